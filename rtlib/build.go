package rtlib

import (
	"context"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Number is the Go type of an entry. float64 makes a float matrix, and the
// others an integer one.
type Number interface{ int | int64 | float64 }

func num[T Number](x T) algebra.Num {
	if T(1)/2 == 0 {
		return algebra.IntNum(int64(x))
	}
	return algebra.FloatNum(float64(x))
}

func words[T Number](dst []algebra.Word, values []T, k algebra.Kind) []algebra.Word {
	for _, x := range values {
		dst = append(dst, num(x).Word(k))
	}
	return dst
}

func freeze(m *store.Matrix) *Matrix { return (*Matrix)(store.Freeze(m)) }

// build runs a kernel that may raise a fault.
func build(kernel func(*store.Env) *store.Matrix) (m *Matrix, err error) {
	err = under(context.Background(), func(env *store.Env) { m = freeze(kernel(env)) })
	return m, err
}

// Scalar returns the 1×1 matrix that holds x.
func Scalar[T Number](x T) *Matrix { return Column(x) }

// Column returns the matrix with those values as its one column.
func Column[T Number](values ...T) *Matrix {
	k := num(T(0)).Kind()
	return freeze(store.NewColumn(k, words(nil, values, k)))
}

// Text returns s as BLAStoff has text: a column of its bytes.
func Text(s string) *Matrix {
	bytes := make([]int, len(s))
	for i := range bytes {
		bytes[i] = int(s[i])
	}
	return Column(bytes...)
}

// FromRows returns the matrix with those rows, which must be equally long.
func FromRows[T Number](rows [][]T) (*Matrix, error) {
	return build(func(env *store.Env) *store.Matrix {
		if len(rows) == 0 {
			return store.NewUniform(store.Layout{Kind: num(T(0)).Kind()})
		}
		m := env.Alloc(store.Shaped(int64(len(rows)), int64(len(rows[0])), num(T(0)).Kind(), 0))
		for i, row := range rows {
			if len(row) != m.Cols {
				fault.Raise("row %d has %d entries, but row 0 has %d", i, len(row), m.Cols)
			}
			words(m.Vals[:i*m.Cols], row, m.Kind)
		}
		return m
	})
}

// FromEdges returns the rows×cols matrix with those entries, in any order. As in a graph
// file, an edge that is listed twice needs [Repeats], unless all values are 1 or this is a cost matrix.
func FromEdges[T Number](rows, cols int, edges []Entry[T], options ...Option) (*Matrix, error) {
	return fromEntries("FromEdges", rows, cols, len(edges), func(p int) Entry[T] { return edges[p] }, options)
}

// FromCompressedRows returns the matrix whose row i has the entries values[p]
// in the columns columns[p], for p from offsets[i] up to offsets[i+1]. If values
// is nil, each is 1. Otherwise it is like FromEdges.
func FromCompressedRows[T Number](cols int, offsets, columns []int, values []T, options ...Option) (*Matrix, error) {
	if err := fault.Catch(func() { checkOffsets(offsets, len(columns), len(values), values != nil) }); err != nil {
		return nil, fault.As(ErrArgument, err)
	}
	row := 0
	return fromEntries("FromCompressedRows", len(offsets)-1, cols, len(columns), func(p int) Entry[T] {
		for offsets[row+1] <= p {
			row++
		}
		if values == nil {
			return Entry[T]{row, columns[p], 1}
		}
		return Entry[T]{row, columns[p], values[p]}
	}, options)
}

func checkOffsets(offsets []int, columns, values int, weighted bool) {
	if len(offsets) == 0 || offsets[0] != 0 || offsets[len(offsets)-1] != columns {
		fault.Raise("the offsets must run from 0 to %d, the number of column indices", columns)
	}
	if weighted && values != columns {
		fault.Raise("there are %d values for %d column indices", values, columns)
	}
	for i, next := range offsets[1:] {
		if next < offsets[i] {
			fault.Raise("offset %d is below the one before it", i+1)
		}
	}
}

// fromEntries calls entry for 0 up to count, in order.
func fromEntries[T Number](function string, rows, cols, count int, entry func(p int) Entry[T], options []Option) (*Matrix, error) {
	m, err := build(func(env *store.Env) *store.Matrix {
		s := settle(options, building)
		k := num(T(0)).Kind() | s.absent.Kind()
		l := store.Shaped(int64(rows), int64(cols), k, s.absent.Word(k))
		b := store.Batch{Row: store.Make[uint32](env, l, count), Col: store.Make[uint32](env, l, count), Values: store.Make[algebra.Word](env, l, count)}
		weighted := false
		for p := range count {
			e := entry(p)
			weighted = weighted || e.Value != 1
			if e.Row < 0 || e.Row >= rows || e.Col < 0 || e.Col >= cols {
				fault.Raise("entry %d, at (%d, %d), is out of range for a %s matrix", p, e.Row, e.Col, l.Shape())
			}
			b.Row[p], b.Col[p], b.Values[p] = uint32(e.Row), uint32(e.Col), num(e.Value).Word(k)
		}
		if !weighted || s.source.Repeats == algebra.Tally {
			b.Values = nil
		}
		if l.SparesRows(count) {
			if m := fromFewRows(env, l, b, s.source.Repeats); m != nil {
				return m
			}
		}
		return shape.FromBatch(env, l, b, s.source.Repeats, function)
	})
	if err != nil {
		return nil, inOptions(err)
	}
	return m, nil
}

// fromFewRows builds only the rows that have entries. It returns nil in place of an error, which would misname them.
func fromFewRows(env *store.Env, l store.Layout, b store.Batch, rule algebra.Repeats) (m *store.Matrix) {
	rows := slices.Compact(slices.Sorted(slices.Values(b.Row)))
	few := store.Batch{Row: make([]uint32, len(b.Row)), Col: slices.Clone(b.Col), Values: slices.Clone(b.Values)}
	for p, i := range b.Row {
		k, _ := slices.BinarySearch(rows, i)
		few.Row[p] = uint32(k)
	}
	short := l
	short.Rows = len(rows)
	fault.Catch(func() { m = env.Spaced(l, rows, shape.FromBatch(env, short, few, rule, "")) })
	return m
}
