package explain

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// A section is the report on one body of code.
type section struct {
	title string
	home  *source.File // where it starts
	files []*source.File
	lines map[source.Pos]*notes // by lineOf
}

// A row is a kind of note on a line.
type row int

const (
	semiringRow row = iota
	typeRow
	codeRow
)

var rowLabels = [...]string{semiringRow: "semiring", typeRow: "type", codeRow: "code"}

type notes [len(rowLabels)][]string

func lineOf(pos source.Pos) source.Pos { return source.Pos{File: pos.File, Line: pos.Line} }

// add puts text under the line of pos, unless it is empty or already there.
func (s *section) add(pos source.Pos, r row, text string) {
	if text == "" {
		return
	}
	if n := s.notesAt(pos); !slices.Contains(n[r], text) {
		n[r] = append(n[r], text)
	}
}

// addKernel lists a kernel of stmt. One that makes a matrix is listed each time
// it runs, and with the matrix's type unless that is the statement's own.
func (s *section) addKernel(stmt *ir.Stmt, k kernel) {
	t := k.root.Type
	if t.IsScalar() || isNothing(t) {
		s.add(stmt.Pos, codeRow, k.text)
		return
	}
	if k.root != stmt.X || typeNote(stmt) == "" {
		k.text += " (" + t.String() + ")"
	}
	n := s.notesAt(stmt.Pos)
	n[codeRow] = append(n[codeRow], k.text)
}

func (s *section) notesAt(pos source.Pos) *notes {
	if s.lines == nil {
		s.lines = make(map[source.Pos]*notes)
	}
	if !slices.Contains(s.files, pos.File) {
		s.files = append(s.files, pos.File)
	}
	line := lineOf(pos)
	if s.lines[line] == nil {
		s.lines[line] = new(notes)
	}
	return s.lines[line]
}

// compare orders positions by line, and files as they first got a note.
func (s *section) compare(a, b source.Pos) int {
	byNote := slices.Index(s.files, a.File) - slices.Index(s.files, b.File)
	return cmp.Or(byNote, cmp.Compare(a.File.Name, b.File.Name), cmp.Compare(a.Line, b.Line))
}

func (s *section) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s: %s\n", s.home.Name, s.title)
	file := s.home
	for _, pos := range slices.SortedFunc(maps.Keys(s.lines), s.compare) {
		if pos.File != file {
			file = pos.File
			fmt.Fprintf(&b, "%s:\n", file.Name)
		}
		fmt.Fprintf(&b, "%5d  %s\n", pos.Line, strings.TrimSpace(file.Line(int(pos.Line))))
		for r, texts := range s.lines[pos] {
			label := rowLabels[r]
			for _, text := range texts {
				fmt.Fprintf(&b, "%9s%-10s%s\n", "", label, text)
				label = ""
			}
		}
	}
	return b.String()
}

// places names lines, as in "line 4" or "lines 4, 9 and other.bl:2"; it returns "" for none.
func (s *section) places(list []source.Pos) string {
	var names []string
	for _, pos := range slices.SortedStableFunc(slices.Values(list), s.compare) {
		name := fmt.Sprint(pos.Line)
		if pos.File != s.home {
			name = pos.File.Name + ":" + name
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	switch last := len(names) - 1; last {
	case -1:
		return ""
	case 0:
		return "line " + names[0]
	default:
		return "lines " + strings.Join(names[:last], ", ") + " and " + names[last]
	}
}

// ringNote names the semiring of an operator in f, and says why if that is not known.
func (s *section) ringNote(f *ir.Func, ring *ir.Ring) string {
	switch {
	case ring == nil:
		return ""
	case !ring.Dynamic():
		return ring.String() + ", static"
	}
	var choices []string
	for _, c := range ring.Choices {
		from := s.places([]source.Pos{c.Pos})
		switch {
		case c.Ring == ir.Caller:
			choices = append(choices, "the caller's, which varies, from "+from)
		case c.Ring == ir.Arithmetic && c.Pos == f.Pos:
			choices = append(choices, "#arithmetic from the start")
		default:
			choices = append(choices, c.Ring.String()+" from "+from)
		}
	}
	return "chosen at run time: " + strings.Join(choices, ", or ")
}

// staticSelections explains each `#name;` below n that has left no code.
func (s *section) staticSelections(n ast.Node) {
	ast.Inspect(n, func(n ast.Node) bool {
		if use, ok := n.(*ast.UseSemiring); ok {
			if s.lines[lineOf(use.From)] == nil {
				s.add(use.From, codeRow, "none: the semiring is settled at compile time")
			}
		}
		return true
	})
}
