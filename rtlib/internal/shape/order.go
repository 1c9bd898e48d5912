package shape

import (
	"cmp"
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// ArgBest returns the index of the first entry of a vector that equals the
// least, or the greatest, of them. name is the function that asks.
func ArgBest(env *store.Env, v *store.Matrix, greatest bool, name string) int64 {
	if !v.IsVector() || v.Size() == 0 {
		fault.Raise("%s needs a row or a column with entries, not %s", name, v.Shape())
	}
	bounds := env.Settle(v).Bounds()
	best := bounds.Least
	if greatest {
		best = bounds.Greatest
	}
	is := func(w word) bool { n := v.Kind.Num(w); return n.Equal(best) || !n.Equal(n) }
	if v.Form == store.Dense {
		return int64(slices.IndexFunc(v.Vals, is))
	}
	next := 0 // the first index not yet looked at
	for c := range v.Unlike(v.Back) {
		if i := c.Row + c.Col; i > next && is(v.Back) {
			break
		} else if is(c.Value) {
			return int64(i)
		} else {
			next = i + 1
		}
	}
	return int64(next)
}

// Argsort returns the indices that sort a vector, equal entries in their old order.
func Argsort(env *store.Env, v *store.Matrix) *store.Matrix {
	if !v.IsVector() && v.Size() > 0 {
		fault.Raise("argsort needs a row or a column, not %s", v.Shape())
	}
	type entry struct{ key, index word }
	store.Reserve(v.Layout, 24*float64(v.Size()))
	entries := make([]entry, v.Size())
	for i, w := range env.AsDense(v).Vals {
		entries[i] = entry{sortKey(v.Kind, w), word(i)}
	}
	compared := 0
	slices.SortFunc(entries, func(a, b entry) int {
		if compared++; compared&0xffff == 0 {
			env.Poll()
		}
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return cmp.Compare(a.index, b.index)
	})
	out := env.Alloc(store.Layout{Rows: len(entries), Cols: 1})
	for k, e := range entries {
		out.Vals[k] = e.index
	}
	return out
}

// sortKey returns a word whose unsigned order is that of the entries.
func sortKey(k algebra.Kind, w word) word {
	const sign = 1 << 63
	switch f := math.Float64frombits(w); {
	case k == algebra.Int:
		return w ^ sign
	case f != f:
		return math.MaxUint64
	case f < 0:
		return ^w
	}
	return w | sign
}
