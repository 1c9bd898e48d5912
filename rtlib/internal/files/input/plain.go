package input

import (
	"encoding/binary"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
)

// This file is the fast path. It recognises plain lines without allocating and
// declines all others. It relies on every line ending in LF, which stops each
// of its loops.

// A Grid is the range of the indices that plain lines may have.
type Grid struct{ Base, Rows, Cols uint64 }

// TakePlain takes lines from b for as long as they match p and lie in g.
func (b *Block) TakePlain(e *listing.Entries, p *Pattern, g Grid) {
	onlyIntegers := p.Prefix == 0 && p.Ignored == 0
	for b.More() {
		if onlyIntegers && !e.Float {
			taken := b.takeIntegers(e, p, g)
			// A file that is padded or signed throughout should not be tried twice.
			if onlyIntegers = taken > 0; !b.More() {
				return
			}
		}
		u, v, value, length := p.Match(b.Data)
		if u, v = u-g.Base, v-g.Base; length == 0 || u >= g.Rows || v >= g.Cols {
			return
		}
		b.Advance(length)
		e.AddPosition(uint32(u), uint32(v))
		if p.Values != listing.NoValues {
			b.NotePoint(value)
			e.Add(value)
		}
	}
}

// takeIntegers is TakePlain for the commonest lines of all: unsigned integers of up to
// eight digits, with one byte between them. It returns how many it took.
func (b *Block) takeIntegers(e *listing.Entries, p *Pattern, g Grid) (taken int) {
	const longest = 32 // of what is read for a line
	s, hasValues := b.Data, p.Values != listing.NoValues
	rows, cols, values := e.Row, e.Col, e.Words
	for ; len(s) >= longest; taken++ {
		line := (*[longest]byte)(s)
		u, first := numeral.Digits(binary.LittleEndian.Uint64(line[:]))
		v, second := numeral.Digits(binary.LittleEndian.Uint64(line[first+1:]))
		end := first + 1 + second
		plain := isUsual(line[0], first) && p.separates(line[first]) && isUsual(line[first+1], second)
		var value uint64
		if hasValues {
			var third uint
			value, third = numeral.Digits(binary.LittleEndian.Uint64(line[end+1:]))
			plain, end = plain && p.separates(line[end]) && third > 0, end+1+third
		}
		if line[end] == '\r' {
			end++
		}
		if u, v = u-g.Base, v-g.Base; !plain || line[end] != '\n' || u >= g.Rows || v >= g.Cols {
			break
		}
		if rows, cols, s = append(rows, uint32(u)), append(cols, uint32(v)), s[end+1:]; hasValues {
			values = append(values, value)
		}
	}
	if taken > 0 {
		e.Row, e.Col, e.Words = rows, cols, values
		b.Advance(len(b.Data) - len(s))
		b.Line += taken - 1
	}
	return taken
}

// isUsual is IsPlainIndex for a few digits, given the first.
func isUsual(first byte, digits uint) bool { return digits > 0 && (first != '0' || digits == 1) }

// A Spacing is a separator in the form that the fast path wants.
type Spacing struct {
	sep, alt byte // either one ends a field
	pad      byte // may surround fields, as a space may
}

func (sep Separator) Spacing() Spacing {
	if sep == Blanks {
		return Spacing{' ', '\t', '\t'}
	}
	return Spacing{byte(sep), byte(sep), ' '}
}

func (p Spacing) separates(c byte) bool { return c == p.sep || c == p.alt }

func (p Spacing) skipPadding(s []byte, i int) int {
	for s[i] == ' ' || s[i] == p.pad {
		i++
	}
	return i
}

// lineEnd returns the length of the line if it ends at s[i], and otherwise 0.
func (p Spacing) lineEnd(s []byte, i int) int {
	if s[i] != '\n' {
		if i = p.skipPadding(s, i); s[i] == '\r' {
			i++
		}
		if s[i] != '\n' {
			return 0
		}
	}
	return i + 1
}

// A Pattern describes a plain entry: two indices, then perhaps a value, then
// perhaps fields that are ignored.
type Pattern struct {
	Spacing
	Prefix  byte // the letter that begins the line, or 0
	Values  listing.Kind
	Ignored int
}

// Match reads the first line of s and returns its length, or 0 if it is not plain.
func (p *Pattern) Match(s []byte) (u, v uint64, value numeral.Number, length int) {
	i := 0
	if p.Prefix != 0 {
		if s[0] != p.Prefix || !p.separates(s[1]) {
			return
		}
		i = 2
	}
	start := p.skipPadding(s, i)
	u, i = numeral.ScanDigits(s, start, 0)
	if !IsPlainIndex(s, start, i) || !p.separates(s[i]) {
		return
	}
	start = p.skipPadding(s, i+1)
	v, i = numeral.ScanDigits(s, start, 0)
	if !IsPlainIndex(s, start, i) {
		return
	}
	if p.Values != listing.NoValues {
		if !p.separates(s[i]) {
			return
		}
		if value, i = numeral.Scan(s, p.skipPadding(s, i+1)); !p.Values.Admits(value) {
			return
		}
	}
	for range p.Ignored {
		if !p.separates(s[i]) {
			return
		}
		start = p.skipPadding(s, i+1)
		for i = start; '+' <= s[i] && s[i] <= 'z' && s[i] != p.sep; {
			i++
		}
		if i == start {
			return
		}
	}
	return u, v, value, p.lineEnd(s, i)
}

// IsPlainIndex reports whether the digits s[start:end] fit in 63 bits and are
// the usual spelling of their number, which matters for labels.
func IsPlainIndex(s []byte, start, end int) bool {
	return uint(end-start-1) < 18 && (s[start] != '0' || end == start+1)
}

// plainRow takes the next line into b.row if it is nothing but plain numbers.
func (b *Block) plainRow(p Spacing, k listing.Kind) bool {
	s, row, seen := b.Data, b.Row[:0], numeral.Number{}
	for i := p.skipPadding(s, 0); ; i = p.skipPadding(s, i+1) {
		var n numeral.Number
		if n, i = numeral.Scan(s, i); !k.Admits(n) {
			return false
		}
		if row = append(row, n); n.Form == numeral.Pointed {
			seen = n
		}
		if length := p.lineEnd(s, i); length > 0 {
			b.Row = row
			b.Advance(length)
			b.NotePoint(seen)
			return true
		}
		if !p.separates(s[i]) {
			return false
		}
	}
}

// ordinary marks the bytes that mean nothing special within a field.
var ordinary = func() (table [256]bool) {
	for c := range table {
		table[c] = isGraphic(byte(c)) && c != '"' && c != '{'
	}
	return table
}()

// TakeFields takes the next line if it is width fields of plain ASCII, none empty
// or padded, and returns them until the next call. Otherwise it returns nil.
func (b *Block) TakeFields(p Spacing, width int) [][]byte {
	s, cells := b.Data, b.cells[:0]
	for i := 0; ; i++ {
		start := i
		for {
			for ordinary[s[i]] && s[i] != p.sep {
				i++
			}
			if innerSpace := s[i] == ' ' && p.sep != ' ' && i > start; !innerSpace {
				break
			}
			i++
		}
		if i == start || s[i-1] == ' ' || s[start] == '#' || s[start] == '%' {
			return nil
		}
		if cells = append(cells, s[start:i]); len(cells) < width {
			if !p.separates(s[i]) {
				return nil
			}
			continue
		}
		// Between blanks, a date and a time of day are one field.
		joined := p.sep == ' ' && width > 3 && slices.ContainsFunc(cells[3:], IsClock)
		length := p.lineEnd(s, i)
		if length == 0 || joined {
			return nil
		}
		b.cells = cells
		b.Advance(length)
		return cells
	}
}
