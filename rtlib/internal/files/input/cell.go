package input

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

var unicodeMinus = []byte("−")

// readCell is readNumber with the spellings of spreadsheets and word processors.
func readCell(cell []byte) (n numeral.Number, decimalComma bool) {
	if n = numeral.Read(cell); n.Form != numeral.NotNumber {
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
	return numeral.Read(cell), comma >= 0
}

func IsNumber(cell []byte) bool {
	n, _ := readCell(cell)
	return n.Form != numeral.NotNumber
}

// IsNothing reports whether a cell is empty, or holds what programs write for a missing value.
func IsNothing(cell []byte) bool {
	switch string(cell) {
	case "", "NA", "N/A", "n/a", "#N/A", "<NA>", `\N`, "NULL", "null", "None", "NaN", "nan":
		return true
	}
	return false
}

// Value reads a field of the line taken last.
func (b *Block) Value(cell []byte, sep Separator, k listing.Kind) (numeral.Number, error) {
	n, comma := readCell(cell)
	if n.Form == numeral.HugeInteger && k == listing.Floats {
		n, _ = readCell(append(bytes.Clone(cell), "e0"...))
	}
	switch {
	case len(cell) == 0:
		return n, errors.New("a field is empty where a number is due")
	case n.Form == numeral.NotNumber && len(bytes.Trim(cell, "+-0123456789.,' \u00a0\u202f")) == 0 && numeral.IsDigit(cell[len(cell)-1]):
		return n, fmt.Errorf("%w; write numbers without thousands separators", numeral.Error(cell, n))
	case !n.Valid():
		return n, numeral.Error(cell, n)
	case comma && sep != ';' && MayGroupThousands(cell, ','):
		if b.marks.doubt == 0 {
			b.marks.doubt, b.marks.doubtful = b.Line, string(cell)
		}
	case comma:
		b.marks.comma = cmp.Or(b.marks.comma, b.Line)
	default:
		b.NotePoint(n)
	}
	if !k.Admits(n) {
		whole, ok := n.Whole()
		if !ok {
			return n, fmt.Errorf("expected an integer, as the header declares, found %s", report.Quote(cell))
		}
		n = numeral.Number{Bits: numeral.Word(whole), Form: numeral.Integer}
	}
	return n, nil
}

// MayGroupThousands reports whether a number with one such mark is like 12,345.
func MayGroupThousands(cell []byte, mark byte) bool {
	before, after, _ := bytes.Cut(bytes.TrimLeft(cell, "+-−"), []byte{mark})
	_, digits := numeral.ScanDigits(after, 0, 0)
	return 1 <= len(before) && len(before) <= 3 && before[0] != '0' && len(after) == 3 && digits == 3
}

// marks holds the first lines with each kind of decimal mark, or 0. What a comma
// means can be settled only when the whole file has been seen.
type marks struct {
	point, comma int
	doubt        int // a comma that may also separate thousands
	doubtful     string
}

func (b *Block) NotePoint(n numeral.Number) {
	if n.Form == numeral.Pointed && b.marks.point == 0 {
		b.marks.point = b.Line
	}
}

func (m *marks) merge(later marks) {
	m.point, m.comma = cmp.Or(m.point, later.point), cmp.Or(m.comma, later.comma)
	m.doubt, m.doubtful = cmp.Or(m.doubt, later.doubt), cmp.Or(m.doubtful, later.doubtful)
}

func (m marks) check() error {
	switch {
	case m.comma != 0 && m.point != 0:
		return report.ErrorAt(max(m.comma, m.point), "line %d has a decimal comma and line %d a point, so one of them may separate thousands; use one mark throughout", m.comma, m.point)
	case m.comma == 0 && m.doubt != 0:
		return report.ErrorAt(m.doubt, "the comma in %q may be a decimal mark or separate thousands; write a point or leave it out", m.doubtful)
	}
	return nil
}

// ParseCount reads a number in a header, which must be from 0 to most.
func ParseCount(cell []byte, what string, most int64) (int64, error) {
	n := numeral.Read(cell)
	whole, ok := n.Whole()
	if n.Form == numeral.HugeInteger || ok && whole > most {
		return 0, fmt.Errorf("the number of %s, %s, is above the limit of %d", what, report.Quote(cell), most)
	}
	if !ok || whole < 0 {
		return 0, fmt.Errorf("expected the number of %s, found %s", what, report.Quote(cell))
	}
	return whole, nil
}

// ParseGraphSize reads the numbers of vertices and edges in a header.
func ParseGraphSize(vertices, edges []byte) (n int, m int64, err error) {
	v, errV := ParseCount(vertices, "vertices", listing.MaxDimension)
	m, errE := ParseCount(edges, "edges", math.MaxInt64/2)
	return int(v), m, cmp.Or(errV, errE)
}

// ParseIndex reads an index from 1 to size, and returns it counted from 0.
func ParseIndex(cell []byte, what string, size int) (uint32, error) {
	n := numeral.Read(cell)
	if n.Form == numeral.HugeInteger {
		return 0, fmt.Errorf("%s %s is out of range: the header declares %d", what, report.Quote(cell), size)
	}
	whole, ok := n.Whole()
	if !ok {
		return 0, fmt.Errorf("expected a %s number, found %s", what, report.Quote(cell))
	}
	return CheckIndex(whole, what, size)
}

func CheckIndex(i int64, what string, size int) (uint32, error) {
	switch {
	case i < 1:
		return 0, fmt.Errorf("%s %d is out of range: this format counts from 1", what, i)
	case i > int64(size):
		return 0, fmt.Errorf("%s %d is out of range: the header declares %d", what, i, size)
	}
	return uint32(i - 1), nil
}
