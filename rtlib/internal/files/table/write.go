package table

import (
	"bufio"
	"fmt"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/sample"
)

// Check refuses a matrix with too many entries, or with lines that could be too long to read back.
func Check(m listing.Graph) error {
	if err := listing.CheckDense(m); err != nil {
		return err
	}
	const zero, longest = int64(len("0.0,")), int64(len("-1.2345678901234567e-308,"))
	rows, cols := m.Size()
	head := int64(min(rows, sample.FewestRows)) * int64(cols)
	if head*zero+min(head, m.CountListed())*(longest-zero) > int64(input.LongestLine()) {
		return fmt.Errorf("lines of %d numbers would be too long to load again; save the transpose, or use .npy", cols)
	}
	return nil
}

// Write writes every entry of m.
func Write(w *bufio.Writer, m listing.Graph) error {
	sep := input.SeparatorOf(m.Ext)
	rows, cols := m.Size()
	float := m.IsFloat()
	if rows == 0 || cols == 0 {
		_, err := fmt.Fprintln(w, sample.Stamp{Rows: rows, Cols: cols, Float: float})
		return err
	}
	var buf []byte
	col := 0
	for value := range listing.EveryEntry(m) {
		buf = append(numeral.Append(buf[:0], value, float), byte(sep))
		if col++; col == cols {
			buf[len(buf)-1], col = '\n', 0
		}
		if _, err := w.Write(buf); err != nil {
			return err
		}
	}
	return nil
}
