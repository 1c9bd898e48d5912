package shape

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// map and zip apply a function without effects to the samples of their
// operands: each place where one has an exception, in row order, and then one
// place that stands for all the rest.

// Places returns a matrix that is not 0 where a or b, of one shape, has to be sampled.
func Places(env *store.Env, a, b *store.Matrix) *store.Matrix {
	marks := func(m *store.Matrix) *entrywise.Expr {
		if m.Tidy().Form == store.Dense {
			return entrywise.Spread(entrywise.Of(algebra.IntNum(1)), m.Rows, m.Cols)
		}
		return entrywise.Of(m.Revalued(algebra.Int, 0, 1))
	}
	return entrywise.Eval(env, entrywise.Apply("", algebra.Or, marks(a), marks(b)))
}

// Samples returns the column of m's samples. It goes by m's values alone: m may
// have changed its form, and so its background, since places were found.
func Samples(env *store.Env, m, places *store.Matrix) *store.Matrix {
	n := env.Settle(places).CountUnlike(0)
	if n == m.Size() {
		return Reshape(env, env.AsDense(m), store.Shaped(n, 1, m.Kind, 0))
	}
	env.Settle(m)
	words, cols := store.Make[word](env, m.Layout, n+1)[:0], int64(m.Cols)
	var gap int64 // the number of the first entry that is not among the places
	for c := range places.Unlike(0) {
		words = append(words, m.Entry(c.Row, c.Col))
		if int64(c.Row)*cols+int64(c.Col) == gap {
			gap++
		}
	}
	return store.NewColumn(m.Kind, append(words, m.Entry(int(gap/cols), int(gap%cols))))
}

// FromSamples returns the matrix whose samples those are.
func FromSamples(env *store.Env, samples, places *store.Matrix) *store.Matrix {
	if env.Settle(places).CountUnlike(0) == places.Size() {
		return Reshape(env, env.AsDense(samples), places.Layout)
	}
	words, p := env.AsDense(samples).Vals, env.AsRows(places, 0).Pattern
	l := store.Layout{Rows: places.Rows, Cols: places.Cols, Kind: samples.Kind, Back: words[len(words)-1]}
	return env.BuildWithin(l, p, func(_, lo, _ int, vals []word) { copy(vals, words[p.Ptr[lo]:]) })
}
