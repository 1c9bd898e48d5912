package listing

import (
	"bufio"
	"fmt"
	"iter"
	"strconv"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A Matrix is what the writers need to know about the matrix that they write.
type Matrix interface {
	Size() (rows, cols int)
	IsFloat() bool
	// CountListed returns how many entries Listed yields.
	CountListed() int64
	// Listed yields the entries that are not Absent, in row order.
	Listed() iter.Seq[Entry]
	Absent() numeral.Word
	IsSymmetric() bool
	// Holders returns how many processes hold the entries between them.
	Holders() int
}

// A Graph is a matrix to be written, with all that is said about how.
type Graph struct {
	Matrix
	// The names may be nil. They are one list unless the sides are numbered apart.
	RowNames, ColNames *Names

	Colours []float64 // of the vertices in a drawing, or nil

	Ext          string // that of the format
	AsEdges      bool   // a table is to have a row for each edge, even without names
	Uncompressed bool   // of a format that is compressed otherwise

	// Team, if not nil, ends a wait for a pipe when it stops.
	Team *work.Team
}

// IsBipartite reports whether rows and columns stand for different vertices.
func (g Graph) IsBipartite() bool {
	rows, cols := g.Size()
	return rows != cols || g.RowNames != g.ColNames
}

// An Entry is one entry of a Matrix.
type Entry struct {
	Row, Col int
	Value    numeral.Word
}

// CheckDense refuses to spell out more entries than could be loaded again.
func CheckDense(m Graph) error {
	rows, cols := m.Size()
	size := 8 * float64(rows) * float64(cols)
	// Past a billion entries a file that is nearly all zeros is surely a mistake.
	if size > float64(memory.Limit()) || size > 8e9 && float64(m.CountListed()) < size/8/1000 {
		return fmt.Errorf("this format spells out every entry, and a %dx%d matrix has %s of them; .mtx and .npz list only those that are not 0", rows, cols, memory.FormatSize(size))
	}
	return nil
}

// CheckListed refuses more non-zeros than memory could hold one by one, as a
// huge matrix that is stored as a single value has.
func CheckListed(m Graph) error {
	if n := m.CountListed(); n/int64(m.Holders()) > memory.Limit()/4 {
		rows, cols := m.Size()
		return fmt.Errorf("the %dx%d matrix has %d entries that are not 0, too many to go through one by one", rows, cols, n)
	}
	return nil
}

// EveryEntry yields the values of m row by row, absent ones included.
func EveryEntry(m Matrix) iter.Seq[numeral.Word] {
	return func(yield func(numeral.Word) bool) {
		rows, cols := m.Size()
		next, absent := int64(0), m.Absent()
		absentUpTo := func(end int64) bool {
			for ; next < end; next++ {
				if !yield(absent) {
					return false
				}
			}
			return true
		}
		for e := range m.Listed() {
			if !absentUpTo(int64(e.Row)*int64(cols)+int64(e.Col)) || !yield(e.Value) {
				return
			}
			next++
		}
		absentUpTo(int64(rows) * int64(cols))
	}
}

// IsPattern reports whether m is an integer matrix of zeros and ones.
func IsPattern(m Matrix) bool {
	if m.IsFloat() {
		return false
	}
	for e := range m.Listed() {
		if e.Value != 1 {
			return false
		}
	}
	return true
}

// WriteEntries writes a line for each non-zero, with indices that count from base.
func WriteEntries(w *bufio.Writer, m Matrix, base int64, withValues bool) error {
	float := m.IsFloat()
	var buf []byte
	for e := range m.Listed() {
		buf = strconv.AppendInt(buf[:0], int64(e.Row)+base, 10)
		buf = strconv.AppendInt(append(buf, ' '), int64(e.Col)+base, 10)
		if withValues {
			buf = numeral.Append(append(buf, ' '), e.Value, float)
		}
		buf = append(buf, '\n')
		if _, err := w.Write(buf); err != nil {
			return err
		}
	}
	return nil
}
