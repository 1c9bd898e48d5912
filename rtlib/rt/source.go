package rt

import (
	"cmp"
	"fmt"
	"strings"
)

// A Pos is "key:col", where the key stands for a line of the Source.
type Pos string

// A Source is what error messages show of a program's text.
type Source struct {
	File  string             // the first file
	Lines map[Pos]SourceLine // by key

	// Rearranged lets the runtime regroup the program's formulas, and leave them unformed.
	Rearranged bool
}

// A SourceLine is a line of a program.
type SourceLine struct {
	File   string // empty for the first
	Number int
	Text   string // empty if it is long
}

func (s *Source) line(key Pos) SourceLine {
	line := s.Lines[key]
	line.File = cmp.Or(line.File, s.File)
	return line
}

func (l SourceLine) place() string { return fmt.Sprintf("%s:%d", l.File, l.Number) }

func cutLast(s string) (before, after string) {
	i := strings.LastIndexByte(s, ':')
	return s[:max(i, 0)], s[i+1:]
}
