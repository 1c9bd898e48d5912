package format

import (
	"bufio"
	"fmt"
	"strconv"
)

func writeMarket(w *bufio.Writer, m Matrix) error {
	rows, cols := m.Size()
	field := "integer"
	if m.IsFloat() {
		field = "real"
	}
	fmt.Fprintf(w, "%%%%MatrixMarket matrix coordinate %s general\n%d %d %d\n", field, rows, cols, m.CountNonZeros())
	return writeEntries(w, m, 1, true)
}

func writeEdges(w *bufio.Writer, m Matrix) error {
	rows, cols := m.Size()
	fmt.Fprintln(w, stamp{edgeList, rows, cols, m.IsFloat()})
	return writeEntries(w, m, 0, !isPattern(m))
}

// writeEntries writes a line for each non-zero, with indices that count from base.
func writeEntries(w *bufio.Writer, m Matrix, base int64, withValues bool) error {
	float := m.IsFloat()
	var buf []byte
	for e := range m.NonZeros() {
		buf = strconv.AppendInt(buf[:0], int64(e.Row)+base, 10)
		buf = strconv.AppendInt(append(buf, ' '), int64(e.Col)+base, 10)
		if withValues {
			buf = appendNumber(append(buf, ' '), e.Value, float)
		}
		buf = append(buf, '\n')
		if _, err := w.Write(buf); err != nil {
			return err
		}
	}
	return nil
}

func (sep separator) writeTable(w *bufio.Writer, m Matrix) error {
	rows, cols := m.Size()
	float := m.IsFloat()
	if rows == 0 || cols == 0 {
		_, err := fmt.Fprintln(w, stamp{table, rows, cols, float})
		return err
	}
	var buf []byte
	col := 0
	for value := range everyEntry(m) {
		buf = append(appendNumber(buf[:0], value, float), byte(sep))
		if col++; col == cols {
			buf[len(buf)-1], col = '\n', 0
		}
		if _, err := w.Write(buf); err != nil {
			return err
		}
	}
	return nil
}
