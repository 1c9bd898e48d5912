package sample

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
)

// A Column is what some rows have in one place, without the cells that stand for nothing.
type Column [][]byte

// ColumnOf returns column i of rows.
func ColumnOf(rows []Row, i int) (c Column) {
	for _, r := range rows {
		if i < len(r.Cells) && !input.IsNothing(r.Cells[i]) {
			c = append(c, r.Cells[i])
		}
	}
	return c
}

func (c Column) count(is func([]byte) bool) (n int) {
	for _, cell := range c {
		if is(cell) {
			n++
		}
	}
	return n
}

func (c Column) all(is func([]byte) bool) bool { return len(c) > 0 && c.count(is) == len(c) }

func (c Column) IsAllNumbers() bool { return c.all(input.IsNumber) }

// IsNumbers allows for slips, which are refused once the column is read.
func (c Column) IsNumbers() bool { return len(c) > 0 && 2*c.count(input.IsNumber) >= len(c) }

func (c Column) IsText() bool {
	return 2*c.count(func(cell []byte) bool { return IsWord(cell) && !input.IsClock(cell) }) > len(c)
}

func (c Column) IsDates() bool {
	return c.all(func(cell []byte) bool { return input.IsDate(cell) || input.IsClock(cell) })
}

func (c Column) IsTimestamps() bool {
	return c.all(func(cell []byte) bool { return IsTimestamp(numeral.Read(cell)) })
}

// HasFractions reports whether the column is numbers, some of which are not whole.
func (c Column) HasFractions() bool {
	return c.IsAllNumbers() && !c.all(func(cell []byte) bool {
		n := numeral.Read(cell)
		_, whole := n.Whole()
		return whole || n.Form == numeral.HugeInteger
	})
}

func (c Column) HasDigits() bool {
	return slices.ContainsFunc(c, func(cell []byte) bool { return bytes.ContainsAny(cell, "0123456789") })
}

// CountsRows reports whether the column is 0, 1, 2 and so on, or 1, 2, 3.
func (c Column) CountsRows() bool {
	return Counts(c) || len(c) > 0 && Counts(slices.Concat(Column{[]byte("0")}, c))
}

// IsTimestamp reports whether n counts seconds or milliseconds from 1970 to some time between 1990 and 2100.
func IsTimestamp(n numeral.Number) bool {
	t := n.Float()
	return n.Valid() && (63e7 < t && t < 41e8 || 63e10 < t && t < 41e11)
}

// Counts reports whether cells are 0, 1, 2 and so on, as pandas heads columns that have no names.
func Counts(cells [][]byte) bool {
	for i, cell := range cells {
		if string(cell) != strconv.Itoa(i) {
			return false
		}
	}
	return len(cells) > 0
}

// MayHeadFloats reports whether r could be pandas' headings, since it has an integer where all below have a point.
func (s *Sample) MayHeadFloats(r Row, below []Row) bool {
	if s.Sep == input.Blanks || !Counts(r.Cells) {
		return false
	}
	for i := range r.Cells {
		if ColumnOf(below, i).all(func(cell []byte) bool { return numeral.Read(cell).IsFloat() }) {
			return true
		}
	}
	return false
}

// headIndex gives an empty heading to the numbers of the rows, above which R's write.table has none.
func (s *Sample) headIndex() {
	if len(s.Rows) < 2 {
		return
	}
	r, below := &s.Rows[0], s.Rows[1:]
	isWider := func(b Row) bool { return b.Width == r.Width+1 && bytes.HasPrefix(b.Text, []byte(`"`)) }
	if r.IsHeader() && !slices.ContainsFunc(below, func(b Row) bool { return !isWider(b) }) && r.Text[0] == '"' {
		r.Cells, r.Width = slices.Insert(r.Cells, 0, nil), r.Width+1
	}
}
