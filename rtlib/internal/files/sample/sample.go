// Package sample cuts the head of a table or an edge list into rows and fields,
// as evidence of its layout.
package sample

import (
	"bytes"
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
)

// A Sample is the head of a table or an edge list: enough to tell how its fields
// are separated and where its data begins.
type Sample struct {
	Sep      input.Separator
	Comments []input.Line // those before the first row
	Rows     []Row
	// Hashed are the lines among the rows that may be comments, or begin with a name such as #go.
	Hashed []Row
	// Rival is another separator that divides the rows as well as Sep, or 0.
	Rival input.Separator
}

// A Row is a line with something in it.
type Row struct {
	input.Line
	Cells [][]byte // without trailing empty ones; the whole line if it cannot be split
	Width int      // with them
}

// The size of a sample.
const (
	MostRows    = 100
	mostBytes   = 1 << 20
	FewestRows  = 3 // however long they are
	MaxHeadings = 10
)

// Take returns the sample of t, and has t keep quoted line breaks within their rows.
func Take(t *input.Text) *Sample {
	s := &Sample{Sep: t.In.Src.Separator}
	if s.Sep == input.DoubleColon || s.Sep == 0 && hasDoubleColons(t) {
		s.Sep = input.DoubleColon
		t.ReplaceDoubleColons()
	}
	var lines, hashed []input.Line
	size := 0
	for ln := range records(t) {
		switch text := input.Trim(ln.Text); {
		case len(bytes.Trim(text, ",;\t\" ")) == 0:
		case input.IsComment(text):
			if len(lines) == 0 && len(s.Comments) < 100*MostRows {
				s.Comments = append(s.Comments, ln)
			} else if len(lines) > 0 && !input.IsRemark(text) {
				hashed, size = append(hashed, ln), size+len(text)
			}
		case len(lines) == 0 && excelSeparator(ln.Text) != 0:
			s.Sep = cmp.Or(s.Sep, excelSeparator(ln.Text))
			t.SkipThrough(ln)
		default:
			lines, size = append(lines, ln), size+len(text)
		}
		if len(lines) == MostRows || size > mostBytes && len(lines)+len(hashed) >= FewestRows {
			break
		}
	}
	if s.Sep == 0 {
		s.Sep, s.Rival = guessSeparator(lines, t.In.Ext)
	}
	t.AllowQuotedBreaks(s.Sep)
	s.Rows, s.Hashed = s.split(lines), s.split(hashed[:min(len(hashed), MostRows)])
	s.headIndex()
	return s
}

// Resplit gives s another separator.
func (s *Sample) Resplit(t *input.Text, sep input.Separator) {
	var lines []input.Line
	for _, r := range s.Rows {
		lines = append(lines, r.Line)
	}
	s.Sep = sep
	s.Rows = s.split(lines)
	t.AllowQuotedBreaks(sep)
}

// LastComment returns the comment above the first row, without its mark, as a row.
func (s *Sample) LastComment() (r Row, ok bool) {
	if len(s.Comments) == 0 {
		return r, false
	}
	last := s.Comments[len(s.Comments)-1]
	if text := input.Trim(last.Text); len(text) > 1 && text[1] != byte(s.Sep) || s.Sep == input.Blanks {
		last.Text = bytes.TrimLeft(text, "#% ")
	}
	rows := s.split([]input.Line{last})
	return append(rows, r)[0], len(rows) > 0
}

// Head returns the rows among which a header can be.
func (s *Sample) Head() []Row { return s.Rows[:min(len(s.Rows), MaxHeadings)] }

func (s *Sample) split(lines []input.Line) (rows []Row) {
	for _, ln := range lines {
		cells, err := s.Sep.Split(ln.Text, nil)
		if err != nil {
			cells = [][]byte{input.Trim(ln.Text)}
		}
		if len(input.Filled(cells)) > 0 {
			rows = append(rows, Row{ln, input.Filled(cells), len(cells)})
		}
	}
	return rows
}

// records yields the lines of t, joined where a quoted field spans them. It
// ends with the first line of a record whose quote does not close.
func records(t *input.Text) iter.Seq[input.Line] {
	separators := candidates
	if told := t.In.Src.Separator; told != 0 {
		separators = string(told)
	}
	return func(yield func(input.Line) bool) {
		var first, record input.Line
		open := false
		for ln := range t.Lines() {
			if open {
				record = record.Join(ln)
			} else {
				first, record = ln, ln
			}
			open = input.EndsInQuotes(ln.Text, separators, open)
			if open && len(record.Text) > mostBytes {
				break
			}
			if !open && !yield(record) {
				return
			}
		}
		if open {
			yield(first)
		}
	}
}

// excelSeparator returns the separator that a line such as "sep=;" names, or 0.
func excelSeparator(s []byte) input.Separator {
	rest, ok := bytes.CutPrefix(bytes.TrimRight(s, "\r"), []byte("sep="))
	if ok && len(rest) == 1 && strings.IndexByte(",;\t| ", rest[0]) >= 0 {
		return input.Separator(rest[0])
	}
	return 0
}

// IsWord reports whether cell is text, rather than a number or a stand-in for
// a missing one.
func IsWord(cell []byte) bool {
	switch strings.ToLower(string(cell)) {
	case "", "na", "n/a", "#n/a", "null", "none", "-", "?", ".", "true", "false":
		return false
	}
	return !input.IsNumber(cell) && !numeral.IsComplex(cell) && !input.IsDate(cell)
}

// IsHeader reports whether r could name columns: it has only words and gaps,
// and not merely mistyped numbers.
func (r Row) IsHeader() bool {
	return !slices.ContainsFunc(r.Cells, func(c []byte) bool { return len(c) > 0 && !IsWord(c) }) &&
		slices.ContainsFunc(r.Cells, func(c []byte) bool { _, end := numeral.Scan(c, 0); return len(c) > 0 && end == 0 })
}

// IsTitle reports whether r could be prose: it begins with a word, or is mostly words.
func (r Row) IsTitle() bool {
	words := 0
	for _, c := range r.Cells {
		if IsWord(c) {
			words++
		}
	}
	return Row{Cells: r.Cells[:1]}.IsHeader() || len(r.Cells) > 1 && 2*words > len(r.Cells)
}

// Headings returns how many rows are a header and the titles above it, given
// the first row that is surely data. If a row before that one is neither, it is
// left in for the parser to refuse.
func (s *Sample) Headings(data int) int {
	if data <= 0 || data > MaxHeadings {
		return 0
	}
	width := len(s.Rows[data].Cells)
	last := s.Rows[data-1]
	hasHeader := last.IsHeader() && len(last.Cells) >= width
	for i, r := range s.Rows[:data] {
		if !r.IsHeader() && !(r.IsTitle() && (hasHeader || len(r.Cells) != width && s.isProse(r))) {
			return i
		}
	}
	return data
}

// isProse tells a title that mentions a number from a row of data with a name.
func (s *Sample) isProse(r Row) bool {
	return !s.HasColumns(r) || s.Sep == input.Blanks && (len(r.Cells) == 2 || !input.AllNumbers(r.Cells[1:]))
}

// HasColumns reports whether the sample's separator divides r.
func (s *Sample) HasColumns(r Row) bool {
	return len(r.Cells) > 1 && (s.Sep == input.Blanks || slices.Contains(r.Text, byte(s.Sep)))
}

// HeadsAnIndex reports whether r is a header whose first heading is empty, as
// pandas and R leave it above the names of the rows.
func (r Row) HeadsAnIndex() bool {
	return len(r.Cells) > 1 && len(r.Cells[0]) == 0 && (r.IsHeader() || Counts(r.Cells[1:]))
}

// IsAdjacencyTable reports whether rows are more likely a square matrix than
// edges with further columns.
func IsAdjacencyTable(rows []Row, names [][]byte) bool {
	if len(rows) < 3 {
		return false
	}
	// pandas and R put the names of the rows in a first column with no heading.
	skip := 0
	if len(names) > 0 && len(names[0]) == 0 {
		skip = 1
	}
	width := len(rows[0].Cells)
	if len(rows) != min(width-skip, MostRows) && !(names != nil && len(rows) == MostRows-1 && width >= MostRows) {
		return false
	}
	zeroDiagonal, onlyBits := true, true
	for i, r := range rows {
		if len(r.Cells) != width || !input.AllNumbers(r.Cells[skip:]) {
			return false
		}
		for j, cell := range r.Cells[skip:] {
			n, ok := numeral.Read(cell).Whole()
			onlyBits = onlyBits && ok && (n == 0 || n == 1)
			zeroDiagonal = zeroDiagonal && (i != j || ok && n == 0)
		}
	}
	return len(rows) > 4 || onlyBits || zeroDiagonal
}
