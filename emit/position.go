package emit

import (
	"bytes"
	"cmp"
	"fmt"
	"hash/fnv"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/dave/jennifer/jen"

	"github.com/blastoff-lang/bl2go/frontend/source"
)

func (e *file) fileName(f *source.File) string {
	if e.Dir == "" || f.Library || strings.HasPrefix(f.Name, "<") {
		return f.Name
	}
	dir, dirErr := filepath.Abs(e.Dir)
	name, nameErr := filepath.Abs(f.Name)
	if relative, err := filepath.Rel(dir, name); dirErr == nil && nameErr == nil && err == nil {
		return filepath.ToSlash(relative)
	}
	return filepath.Base(f.Name)
}

// A sourceLine is a line that some position names.
type sourceLine struct {
	file   *source.File
	number int
}

// line returns the key of pos in the table of source lines, and enters it there. Keys come from
// the lines' text, so a line that moves changes its row of the table and none of the calls.
func (e *file) line(pos source.Pos) string {
	line := sourceLine{pos.File, int(pos.Line)}
	if key, known := e.keys[line]; known {
		return key
	}
	const letters, length = "bcdfghjkmnpqrstvwxz", 3 // without vowels, no key is a word
	hash := fnv.New64a()
	hash.Write([]byte(strings.TrimSpace(line.file.Line(line.number))))
	var stem []byte
	for sum := hash.Sum64(); len(stem) < length; sum /= uint64(len(letters)) {
		stem = append(stem, letters[sum%uint64(len(letters))])
	}
	key := string(stem)
	if e.stems[key]++; e.stems[key] > 1 {
		key += strconv.Itoa(e.stems[key])
	}
	e.keys[line] = key
	return key
}

// sourceTable declares what messages show of the program's text.
func (e *file) sourceTable() jen.Code {
	const longest = 200
	lines := slices.SortedFunc(maps.Keys(e.keys), func(a, b sourceLine) int {
		return cmp.Or(strings.Compare(a.file.Name, b.file.Name), a.number-b.number)
	})
	return jen.Var().Id(e.sourceName()).Op("=").Op("&").Add(e.rt("Source")).Custom(multiline("{", "}"),
		jen.Id("File").Op(":").Lit(e.fileName(e.program.File)),
		jen.Id("Lines").Op(":").Map(e.rt("Pos")).Add(e.rt("SourceLine")).CustomFunc(multiline("{", "}"), func(g *jen.Group) {
			for _, line := range lines {
				var fields []jen.Code
				if line.file != e.program.File {
					fields = append(fields, jen.Id("File").Op(":").Lit(e.fileName(line.file)))
				}
				fields = append(fields, jen.Id("Number").Op(":").Lit(line.number))
				if text := line.file.Line(line.number); len(text) <= longest {
					fields = append(fields, jen.Id("Text").Op(":").Lit(text))
				}
				g.Lit(e.keys[line]).Op(":").Values(fields...)
			}
		}),
		jen.Id("Rearranged").Op(":").Lit(e.program.Rearranged),
	)
}

// position returns pos as an rt.Pos.
func (e *file) position(pos source.Pos) jen.Code {
	return jen.Lit(fmt.Sprintf("%s:%d", e.line(pos), pos.Col))
}

// mark returns the number by which the profiler knows the line of pos.
func (e *file) mark(pos source.Pos) int {
	key := e.line(pos)
	if !slices.Contains(e.marks, key) {
		e.marks = append(e.marks, key)
	}
	return slices.Index(e.marks, key)
}

// printable keeps text from ending a comment, or from being invalid in Go source.
func printable(text string) string {
	return strings.Map(func(c rune) rune {
		if c != '\t' && !unicode.IsGraphic(c) {
			return unicode.ReplacementChar
		}
		return c
	}, strings.ToValidUTF8(text, string(unicode.ReplacementChar)))
}

// comment returns text as line comments. The space after the slashes keeps it
// from being a directive; only the old build constraints need more.
func comment(text string) (lines []jen.Code) {
	for line := range strings.Lines(text) {
		line = printable(strings.TrimRight(line, " \t\n"))
		if strings.HasPrefix(strings.TrimSpace(line), "+build") {
			line = strconv.Quote(line)
		}
		lines = append(lines, jen.Comment(strings.TrimSpace("// "+line)))
	}
	return lines
}

const directivePrefix = "//line "

// directive makes debuggers and profiles show the next line of Go as pos, if that is wanted.
func (e *file) directive(pos source.Pos) jen.Code {
	if !e.Lines {
		return jen.Null()
	}
	name := printable(e.fileName(pos.File))
	if colon := strings.LastIndexByte(name, ':'); colon > 1 { // what follows could be read as the line
		name = strings.ReplaceAll(name, ":", "_")
	}
	return jen.Comment(fmt.Sprintf("%s%s:%d", directivePrefix, name, pos.Line))
}

// dropNeedlessDirectives removes those that name the line that Go would count to anyway.
func dropNeedlessDirectives(text []byte) (out []byte) {
	var name string
	var next int
	for line := range bytes.Lines(text) {
		if place, ok := strings.CutPrefix(string(line), directivePrefix); ok {
			colon := strings.LastIndexByte(place, ':')
			number, _ := strconv.Atoi(strings.TrimSpace(place[colon+1:]))
			// gofmt sets a directive off from any comment above by an empty one. Only
			// above a function does it insist on that, and there the directive stays.
			if bytes.HasSuffix(out, []byte("\t//\n")) {
				out, next = bytes.TrimRight(out[:len(out)-len("//\n")], "\t"), next-1
			}
			if place[:colon] == name && number == next && !bytes.HasSuffix(out, []byte("//\n")) {
				continue
			}
			name, next = place[:colon], number-1
		}
		out = append(out, line...)
		next++
	}
	return out
}
