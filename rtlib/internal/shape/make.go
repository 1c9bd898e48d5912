package shape

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Pair returns the one or two whole numbers in a 1×1 or 2×1 matrix; a lone
// number comes back twice. what says what they are for.
func Pair(env *store.Env, m *store.Matrix, what string) (first, second int64) {
	if m.Cols != 1 || m.Rows != 1 && m.Rows != 2 {
		fault.Raise("%s must be one number or a column of two, not %s", what, m.Shape())
	}
	return Whole(m.Kind.Num(env.Get(m, 0, 0)), what), Whole(m.Kind.Num(env.Get(m, m.Rows-1, 0)), what)
}

// RangeLength returns how many of lo, lo+step, … are short of hi.
func RangeLength(lo, hi, step int64) int {
	var count uint64 // unsigned, since hi-lo may not fit otherwise
	switch {
	case step == 0:
		fault.Raise("range needs a step other than 0")
	case step == 1 && lo < hi:
		count = uint64(hi - lo)
	case step > 0 && lo < hi:
		count = (uint64(hi-lo)-1)/uint64(step) + 1
	case step < 0 && lo > hi:
		count = (uint64(lo-hi)-1)/uint64(-step) + 1
	}
	if count > store.MaxDim {
		fault.Raise("a matrix cannot be %dx1: the limit is %d rows and as many columns", count, store.MaxDim)
	}
	return int(count)
}

// Progression returns the column of lo, lo+step, … with n entries.
func Progression(env *store.Env, lo, step int64, n int) *store.Matrix {
	m := env.Alloc(store.Layout{Rows: n, Cols: 1})
	env.Ranges(n, work.Chunk(), func(_, first, end int) {
		for k := first; k < end; k++ {
			m.Vals[k] = word(lo + int64(k)*step)
		}
	})
	return m
}

// Identity returns the square matrix with one on its diagonal, over l.Back.
func Identity(l store.Layout, one word) *store.Matrix {
	if algebra.Same(l.Kind, one, l.Back) {
		return store.NewUniform(l)
	}
	return store.NewDiagonal(l, store.Line{Idx: Run(0, l.Rows).List(), Iso: one})
}

// Random returns floats in [0, 1). Each is SplitMix64's hash of its own
// number, so that threads need no shared state.
func Random(env *store.Env, l store.Layout, seed int64) *store.Matrix {
	m := env.Alloc(l)
	floats := algebra.As[float64](m.Vals)
	env.Ranges(len(floats), work.Chunk(), func(_, lo, hi int) {
		for k := lo; k < hi; k++ {
			z := uint64(seed) + uint64(k+1)*0x9e3779b97f4a7c15
			z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
			z = (z ^ z>>27) * 0x94d049bb133111eb
			floats[k] = float64((z^z>>31)>>11) / (1 << 53)
		}
	})
	return m
}

// FromEdges returns the matrix of that shape with an entry for each row of list.
func FromEdges(env *store.Env, list *store.Matrix, l store.Layout, rule algebra.Repeats) *store.Matrix {
	if list.Cols != 2 && list.Cols != 3 && list.Rows+list.Cols > 0 {
		fault.Raise("fromEdges: E must have 2 or 3 columns, but is %s", list.Shape())
	}
	words := env.AsDense(list).Vals
	b := store.Batch{Row: store.Make[uint32](env, l, list.Rows), Col: store.Make[uint32](env, l, list.Rows)}
	if list.Cols == 3 && rule != algebra.Tally {
		l.Kind, b.Values = list.Kind, store.Make[word](env, l, list.Rows)
	}
	index := func(w word, dim int, limit int) uint32 {
		if list.Kind == algebra.Float || w >= word(limit) {
			i := Whole(list.Kind.Num(w), "a row or column in fromEdges")
			CheckBlock(l, dim, i, 1)
			return uint32(i)
		}
		return uint32(w)
	}
	env.Ranges(list.Rows, work.Chunk(), func(_, lo, hi int) {
		for k := lo; k < hi; k++ {
			edge := words[k*list.Cols:]
			b.Row[k], b.Col[k] = index(edge[0], 0, l.Rows), index(edge[1], 1, l.Cols)
			if b.Values != nil {
				b.Values[k] = edge[2]
			}
		}
	})
	return FromBatch(env, l, b, rule, "fromEdges")
}

// Edges returns the row, column and value of each entry that is not 0.
func Edges(env *store.Env, m *store.Matrix) *store.Matrix {
	out := env.Alloc(store.Shaped(env.Settle(m).CountUnlike(0), 3, m.Kind, 0))
	words := out.Vals[:0]
	for c := range m.Unlike(0) {
		words = append(words, algebra.IntNum(int64(c.Row)).Word(m.Kind), algebra.IntNum(int64(c.Col)).Word(m.Kind), c.Value)
	}
	return out
}
