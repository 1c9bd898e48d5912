package rtlib

import (
	"context"
	"iter"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/text"
)

// Ints returns all the entries, row by row. It fails if one is not a whole number
// that an int64 can hold, or if they do not fit in memory.
func (m *Matrix) Ints() ([]int64, error) { return flatten[int64](m) }

// Floats returns all the entries, row by row, as At gives them. It fails if they
// do not fit in memory.
func (m *Matrix) Floats() ([]float64, error) { return flatten[float64](m) }

// Text returns a row or a column of bytes as a string. As in BLAStoff, a 0 ends it.
func (m *Matrix) Text() (s string, err error) {
	err = fault.Catch(func() { s = string(text.Bytes(m.thawed(), "the matrix")) })
	return s, fault.As(ErrArgument, err)
}

func flatten[T Number](m *Matrix) (all []T, err error) {
	err = under(context.Background(), func(env *store.Env) {
		s := m.thawed()
		store.Reserve(env, s.Layout, 8*float64(s.Size()))
		entries := make([]T, s.Size())
		var block [1 << 10]algebra.Word
		for lo := 0; lo < len(entries); lo += len(block) {
			part := block[:min(len(block), len(entries)-lo)]
			s.Read(part, int64(lo))
			for p, w := range part {
				var ok bool
				if entries[lo+p], ok = convert[T](s.Kind.Num(w)); !ok {
					refuseEntry(s, (lo+p)/s.Cols, (lo+p)%s.Cols)
				}
			}
		}
		all = entries
	})
	return all, err
}

// convert returns n as a T, and whether an integer type can hold it.
func convert[T Number](n algebra.Num) (T, bool) {
	if num(T(0)).Kind() == algebra.Float {
		return T(toFloat(n)), true
	}
	i, whole := n.Whole()
	return T(i), whole && int64(T(i)) == i
}

func refuseEntry(s *store.Matrix, row, col int) {
	fault.Raise("entry (%d, %d) is %v, which is not a whole number that the type can hold", row, col, s.Kind.Num(s.Entry(row, col)))
}

// Edges yields the entries that differ from absent, row by row, as At gives them.
// For a cost matrix, Edges(math.Inf(1)) is its edges, with those of cost 0.
func (m *Matrix) Edges(absent float64) iter.Seq[Entry[float64]] {
	s := m.stored()
	cells, _ := unlike(s, algebra.FloatNum(absent))
	return func(yield func(Entry[float64]) bool) {
		for c := range cells {
			if !yield(Entry[float64]{c.Row, c.Col, toFloat(s.Kind.Num(c.Value))}) {
				return
			}
		}
	}
}

// unlike returns the entries that differ from n, and a function that counts them.
func unlike(s *store.Matrix, n algebra.Num) (cells iter.Seq[store.Cell], count func() int64) {
	w, possible := n.Word(algebra.Float), true
	if s.Kind == algebra.Int {
		var i int64
		i, possible = n.Whole()
		w = algebra.Word(i)
	}
	if possible {
		return s.Unlike(w), func() int64 { return s.CountUnlike(w) }
	}
	return func(yield func(store.Cell) bool) {
		for p := range s.Size() {
			row, col := int(p/int64(s.Cols)), int(p%int64(s.Cols))
			if !yield(store.Cell{Row: row, Col: col, Value: s.Entry(row, col)}) {
				return
			}
		}
	}, s.Size
}

// CompressedRows returns the entries of m that are not 0, or not the value of an
// [Absent] option, in the form that [FromCompressedRows] takes. Each row's columns
// rise. An integer T is exact, and fails if it cannot hold an entry.
//
// The results are plain slices, so they can carry a matrix to a package that has
// another copy of this one, and with that another Matrix type.
func CompressedRows[T Number](m *Matrix, options ...Option) (offsets, columns []int, values []T, err error) {
	err = under(context.Background(), func(env *store.Env) {
		s := m.thawed()
		cells, count := unlike(s, settle(options, anyCall).absent)
		n := count()
		store.Reserve(env, s.Layout, 16*float64(n)+8*float64(s.Rows))
		offsets, columns, values = make([]int, s.Rows+1), make([]int, 0, n), make([]T, 0, n)
		for c := range cells {
			value, ok := convert[T](s.Kind.Num(c.Value))
			if !ok {
				refuseEntry(s, c.Row, c.Col)
			}
			offsets[c.Row+1]++
			columns, values = append(columns, c.Col), append(values, value)
		}
		store.PrefixSums(offsets)
	})
	if err != nil {
		return nil, nil, nil, err
	}
	return offsets, columns, values, nil
}
