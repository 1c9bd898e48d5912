package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
)

// A kind is what a format says about its values.
type kind uint8

const (
	noValues  kind = iota // every listed entry is 1
	asWritten             // integers, unless one is a float
	integers
	floats
)

// admits reports whether n can be stored as it is.
func (k kind) admits(n number) bool { return n.form == integer || n.isFloat() && k != integers }

var unicodeMinus = []byte("−")

// readCell is readNumber with the spellings of spreadsheets and word processors.
func readCell(cell []byte) (n number, decimalComma bool) {
	if n = readNumber(cell); n.form != notNumber {
		return n, false
	}
	if !bytes.Contains(cell, unicodeMinus) && bytes.IndexByte(cell, ',') < 0 {
		return n, false
	}
	cell = bytes.ReplaceAll(cell, unicodeMinus, []byte("-"))
	comma := bytes.IndexByte(cell, ',')
	if comma == len(cell)-1 {
		return n, false // "1," is a field and its separator
	} else if comma >= 0 {
		cell[comma] = '.'
	}
	return readNumber(cell), comma >= 0
}

func isNumber(cell []byte) bool {
	n, _ := readCell(cell)
	return n.form != notNumber
}

// value reads a field of the line taken last.
func (b *block) value(cell []byte, sep separator, k kind) (number, error) {
	n, comma := readCell(cell)
	if n.form == hugeInteger && k == floats {
		n, _ = readCell(append(bytes.Clone(cell), "e0"...))
	}
	switch {
	case len(cell) == 0:
		return n, errors.New("a field is empty where a number is due")
	case n.form == notNumber && len(bytes.Trim(cell, "+-0123456789.,' \u00a0\u202f")) == 0 && isDigit(cell[len(cell)-1]):
		return n, fmt.Errorf("%w; write numbers without thousands separators", numberError(cell, n))
	case !n.valid():
		return n, numberError(cell, n)
	case comma && sep != ';' && mayGroupThousands(cell):
		if b.marks.doubt == 0 {
			b.marks.doubt, b.marks.doubtful = b.line, string(cell)
		}
	case comma:
		b.marks.comma = cmp.Or(b.marks.comma, b.line)
	default:
		b.notePoint(n)
	}
	if !k.admits(n) {
		whole, ok := n.whole()
		if !ok {
			return n, fmt.Errorf("expected an integer, as the header declares, found %s", quote(cell))
		}
		n = number{Word(whole), integer}
	}
	return n, nil
}

// mayGroupThousands reports whether a number with one comma is like 12,345.
func mayGroupThousands(cell []byte) bool {
	before, after, _ := bytes.Cut(bytes.TrimLeft(cell, "+-−"), []byte(","))
	_, digits := scanDigits(after, 0, 0)
	return 1 <= len(before) && len(before) <= 3 && before[0] != '0' && len(after) == 3 && digits == 3
}

// marks holds the first lines with each kind of decimal mark, or 0. What a comma
// means can be settled only when the whole file has been seen.
type marks struct {
	point, comma int
	doubt        int // a comma that may also separate thousands
	doubtful     string
}

func (b *block) notePoint(n number) {
	if n.form == pointed && b.marks.point == 0 {
		b.marks.point = b.line
	}
}

func (m *marks) merge(later marks) {
	m.point, m.comma = cmp.Or(m.point, later.point), cmp.Or(m.comma, later.comma)
	m.doubt, m.doubtful = cmp.Or(m.doubt, later.doubt), cmp.Or(m.doubtful, later.doubtful)
}

func (m marks) check() error {
	switch {
	case m.comma != 0 && m.point != 0:
		return errorAt(max(m.comma, m.point), "line %d has a decimal comma and line %d a point, so one of them may separate thousands; use one mark throughout", m.comma, m.point)
	case m.comma == 0 && m.doubt != 0:
		return errorAt(m.doubt, "the comma in %q may be a decimal mark or separate thousands; write a point or leave it out", m.doubtful)
	}
	return nil
}

// parseCount reads a number in a header, which must be from 0 to most.
func parseCount(cell []byte, what string, most int64) (int64, error) {
	n := readNumber(cell)
	whole, ok := n.whole()
	if n.form == hugeInteger || ok && whole > most {
		return 0, fmt.Errorf("the number of %s, %s, is above the limit of %d", what, quote(cell), most)
	}
	if !ok || whole < 0 {
		return 0, fmt.Errorf("expected the number of %s, found %s", what, quote(cell))
	}
	return whole, nil
}

// parseGraphSize reads the numbers of vertices and edges in a header.
func parseGraphSize(vertices, edges []byte) (n int, m int64, err error) {
	v, errV := parseCount(vertices, "vertices", maxDimension)
	m, errE := parseCount(edges, "edges", math.MaxInt64/2)
	return int(v), m, cmp.Or(errV, errE)
}

// parseIndex reads an index from 1 to size, and returns it counted from 0.
func parseIndex(cell []byte, what string, size int) (uint32, error) {
	n := readNumber(cell)
	if n.form == hugeInteger {
		return 0, fmt.Errorf("%s %s is out of range: the header declares %d", what, quote(cell), size)
	}
	whole, ok := n.whole()
	if !ok {
		return 0, fmt.Errorf("expected a %s number, found %s", what, quote(cell))
	}
	return checkIndex(whole, what, size)
}

func checkIndex(i int64, what string, size int) (uint32, error) {
	switch {
	case i < 1:
		return 0, fmt.Errorf("%s %d is out of range: this format counts from 1", what, i)
	case i > int64(size):
		return 0, fmt.Errorf("%s %d is out of range: the header declares %d", what, i, size)
	}
	return uint32(i - 1), nil
}
