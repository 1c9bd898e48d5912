package assist

import (
	"unicode/utf16"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// A Position is a place between two characters.
type Position struct {
	Line      uint32 `json:"line"`
	Character uint32 `json:"character"`
}

// A Range runs from Start up to End.
type Range struct {
	Start Position `json:"start"`
	End   Position `json:"end"`
}

// A Location is a Range in any file.
type Location struct {
	File  *source.File
	Range Range
}

// Before reports whether p comes before q.
func (p Position) Before(q Position) bool {
	return p.Line < q.Line || p.Line == q.Line && p.Character < q.Character
}

// Touches reports whether two ranges overlap or meet.
func (r Range) Touches(other Range) bool {
	return !r.End.Before(other.Start) && !other.End.Before(r.Start)
}

func positionOf(pos source.Pos) Position {
	p, col := Position{Line: uint32(pos.Line - 1)}, int32(1)
	for _, r := range pos.File.Line(int(pos.Line)) {
		if col >= pos.Col {
			break
		}
		p.Character += uint32(utf16.RuneLen(r))
		col++
	}
	return p
}

// pos is the inverse of positionOf. A place past the end of its line is that end.
func (d *Document) pos(p Position) source.Pos {
	pos, units := source.Pos{File: d.file, Line: int32(min(p.Line, source.MaxSize)) + 1, Col: 1}, uint32(0)
	for _, r := range d.file.Line(int(pos.Line)) {
		if units += uint32(utf16.RuneLen(r)); units > p.Character {
			break
		}
		pos.Col++
	}
	return pos
}

func unitsIn(text string) uint32 { return uint32(len(utf16.Encode([]rune(text)))) }

func rangeOf(s ast.Span) Range { return Range{positionOf(s.From), positionOf(s.To)} }

func locate(s ast.Span) Location { return Location{s.From.File, rangeOf(s)} }

// holds reports whether the character at pos is part of s.
func holds(s ast.Span, pos source.Pos) bool {
	return s.From.File == pos.File && !pos.Before(s.From) && pos.Before(s.To)
}

func compare(p, q source.Pos) int {
	if p.Line != q.Line {
		return int(p.Line - q.Line)
	}
	return int(p.Col - q.Col)
}
