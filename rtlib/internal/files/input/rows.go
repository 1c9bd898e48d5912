package input

import (
	"fmt"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
)

// A RowShape says what each line of a dense matrix must hold.
type RowShape struct {
	Sep    Separator
	Values listing.Kind
	Width  int
	Reason string // why it must have that width
	// Indexed says that the first field names the row, and is left out.
	Indexed bool
}

// Numbers returns how many numbers a row holds.
func (r RowShape) Numbers() int {
	if r.Indexed {
		return r.Width - 1
	}
	return r.Width
}

// ReadRows reads the rest of t, and returns its n numbers block by block.
func ReadRows(t *Text, shape RowShape) (parts []listing.Values, n int64, err error) {
	parts, err = ParseBody(t, shape.parse)
	for _, part := range parts {
		n += int64(len(part.Words))
	}
	return parts, n, err
}

func (r RowShape) parse(b *Block) (listing.Values, error) {
	most := min(int64(b.Lines)*int64(r.Width), int64(len(b.Data)/2))
	if err := listing.Reserve(8 * float64(most)); err != nil {
		return listing.Values{}, err
	}
	v := listing.Values{Words: make([]numeral.Word, 0, most), Float: r.Values == listing.Floats}
	for b.More() {
		fields, err := r.take(b)
		if err != nil {
			return v, err
		}
		if fields != r.Width && fields > 0 {
			return v, fmt.Errorf("%s, but this line has %d", r.Reason, fields)
		}
		for _, n := range b.Row {
			v.Add(n)
		}
	}
	return v, nil
}

// take reads the numbers of the next row into b.Row, and returns how many fields it has.
func (r RowShape) take(b *Block) (fields int, err error) {
	if !r.Indexed {
		_, err := b.TakeRow(r.Sep, r.Values)
		return len(b.Row), err
	}
	s := b.TakeRecord(r.Sep)
	b.Row = b.Row[:0]
	cells, err := b.Split(s, r.Sep)
	// A row's name may begin as a comment does.
	if cells = Filled(cells); IsComment(Trim(s)) && len(cells) != r.Width {
		return 0, nil
	}
	if len(cells) == 0 {
		return 0, err
	}
	return len(cells), b.readNumbers(cells[1:], r.Sep, r.Values)
}

// TakeRow reads the numbers of the next line into b.row.
func (b *Block) TakeRow(sep Separator, k listing.Kind) (comment bool, err error) {
	if b.plainRow(sep.Spacing(), k) {
		return false, nil
	}
	s := b.Take()
	b.Row = b.Row[:0]
	if IsComment(Trim(s)) {
		return true, nil
	}
	cells, err := b.Split(s, sep)
	if err != nil {
		return false, err
	}
	return false, b.readNumbers(Filled(cells), sep, k)
}

func (b *Block) readNumbers(cells [][]byte, sep Separator, k listing.Kind) error {
	for _, cell := range cells {
		n, err := b.Value(cell, sep, k)
		if err != nil {
			return err
		}
		b.Row = append(b.Row, n)
	}
	return nil
}
