// Package source holds BLAStoff source files, positions in them, and the
// diagnostics that point at those positions.
package source

import (
	"fmt"
	"sync"
)

// A File is one source file, decoded to UTF-8 with LF line ends.
type File struct {
	Name    string // as shown in messages
	Text    string
	Library bool // part of the built-in library

	split sync.Once
	lines []string
}

// A Pos is a place in a File. Line and Col count from 1, Col in characters.
// The zero Pos is no place.
type Pos struct {
	File      *File
	Line, Col int32
}

func (p Pos) String() string {
	if p.File == nil {
		return "-"
	}
	return fmt.Sprintf("%s:%d:%d", p.File.Name, p.Line, p.Col)
}

// Before reports whether p comes before q, which must be in the same file.
func (p Pos) Before(q Pos) bool {
	return p.Line < q.Line || p.Line == q.Line && p.Col < q.Col
}
