package order

import (
	"slices"
	"sort"

	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// Sortable returns v, and raises a fault unless Argsort takes it.
func Sortable(env *store.Env, v *store.Matrix) *store.Matrix { return vector(env, v, "argsort") }

// ArgsortAt returns the listed entries of Argsort, at the cost of v's exceptions.
func ArgsortAt(env *store.Env, v *store.Matrix, ranks []uint32) *store.Matrix {
	v = Sortable(env, v)
	out := env.Alloc(store.Layout{Rows: len(ranks), Cols: 1})
	if len(ranks) == 0 {
		return out
	}
	vals := v.StoredValues()
	places := lowest(env, v, vals, int(slices.Max(ranks))+1)
	if v.Form == store.Dense {
		for k, rank := range ranks {
			out.Vals[k] = word(places[rank])
		}
		return out
	}
	// The background comes between the smaller exceptions and the larger, and
	// with it any that rank as it does, such as another nan.
	back := key(v.Kind, v.Back)
	smaller := sort.Search(len(places), func(k int) bool { return key(v.Kind, vals[places[k]]) >= back })
	if smaller < len(places) && key(v.Kind, vals[places[smaller]]) == back {
		return ArgsortAt(env, env.AsDense(v), ranks)
	}
	copies := int(v.Size()) - len(vals)
	for k, rank := range ranks {
		switch rank := int(rank); {
		case rank < smaller:
			out.Vals[k] = word(v.Idx[places[rank]])
		case rank >= smaller+copies:
			out.Vals[k] = word(v.Idx[places[rank-copies]])
		default: // the gap of that number lies beyond each exception that has no more gaps before it
			gap := rank - smaller
			out.Vals[k] = word(gap + sort.Search(len(v.Idx), func(p int) bool { return int(v.Idx[p])-p > gap }))
		}
	}
	return out
}

// lowest returns the places of vals from the least on: all of them, or at least that many.
func lowest(env *store.Env, v *store.Matrix, vals []word, count int) []uint32 {
	const few = 16
	if count > stress.Threshold(few, 3) {
		return rising(env, keysOf(v.Kind, vals))
	}
	// Most entries are no better than the last that is kept, and cost one test.
	var keys [few + 1]word
	places := make([]uint32, 0, count+1)
	for p, w := range vals {
		k, n := key(v.Kind, w), len(places)
		if n == count && k >= keys[n-1] {
			continue
		}
		for places = places[:n+1]; n > 0 && keys[n-1] > k; n-- {
			keys[n], places[n] = keys[n-1], places[n-1]
		}
		keys[n], places[n] = k, uint32(p)
		places = places[:min(len(places), count)]
	}
	return places
}
