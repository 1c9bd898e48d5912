// Package order finds the best entries of a matrix, and puts entries in order.
//
// Every function here ranks by one rule: the two zeros are equal, nan is above
// inf, and of equal entries the earlier comes first. A background is ranked once,
// however often it occurs, so a sparse operand costs what it stores.
package order

import (
	"math"
	"math/bits"
	"slices"
	"sort"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

type word = algebra.Word

// key returns a word whose unsigned order is that of the entries.
func key(k algebra.Kind, w word) word {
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

func keysOf(k algebra.Kind, vals []word) []word {
	keys := store.Uncleared[word](nil, store.Layout{Rows: len(vals), Cols: 1}, len(vals))
	for p, w := range vals {
		keys[p] = key(k, w)
	}
	return keys
}

// rising returns the places of the keys from the least to the greatest. It uses up keys.
//
// It is a radix sort on just the bits in which the keys differ, so degrees and
// whole weights take one or two passes.
func rising(env *store.Env, keys []word) []uint32 {
	l := store.Layout{Rows: len(keys), Cols: 1}
	places := store.Uncleared[uint32](env, l, len(keys))
	for p := range places {
		places[p] = uint32(p)
	}
	if slices.IsSorted(keys) {
		return places
	}
	least, differing := slices.Min(keys), word(0)
	for p := range keys {
		keys[p] -= least
		differing |= keys[p]
	}
	// A table of counts must not outweigh a short list.
	digit := min(11, bits.Len(uint(len(keys))))
	mask, next := word(1)<<digit-1, make([]uint32, 1<<digit)
	spareKeys, sparePlaces := store.Uncleared[word](env, l, len(keys)), store.Uncleared[uint32](env, l, len(keys))
	for differing != 0 {
		env.Poll()
		shift := bits.TrailingZeros64(differing)
		differing &^= mask << shift
		clear(next)
		for _, k := range keys {
			next[k>>shift&mask]++
		}
		var start uint32
		for d, count := range next {
			next[d], start = start, start+count
		}
		// A pass over a long list takes seconds, so it goes in chunks that can be cancelled.
		env.Serial().Ranges(len(keys), 32*work.Chunk(), func(_, lo, hi int) {
			scatter(spareKeys, sparePlaces, keys[lo:hi], places[lo:hi], next, shift, mask)
		})
		keys, spareKeys, places, sparePlaces = spareKeys, keys, sparePlaces, places
	}
	return places
}

// scatter moves each key and its place to where next says that its digit goes.
func scatter(toKeys []word, toPlaces []uint32, keys []word, places, next []uint32, shift int, mask word) {
	for p, k := range keys {
		to := &next[k>>shift&mask]
		toKeys[*to], toPlaces[*to] = k, places[p]
		*to++
	}
}

// vector returns v, settled and either Dense or a List. name is the function that asks.
func vector(env *store.Env, v *store.Matrix, name string) *store.Matrix {
	if !v.IsVector() && v.Size() > 0 {
		fault.Raise("%s needs a row or a column, not %s", name, v.Shape())
	}
	if env.Settle(v).Form == store.Dense {
		return v
	}
	return v.AsList()
}

// Argsort returns the indices that sort a vector.
func Argsort(env *store.Env, v *store.Matrix) *store.Matrix {
	places := rising(env, keysOf(v.Kind, env.AsDense(vector(env, v, "argsort")).Vals))
	out := env.Alloc(store.Layout{Rows: len(places), Cols: 1})
	for k, p := range places {
		out.Vals[k] = word(p)
	}
	return out
}

// Sort returns the entries of a vector in rising order, in its shape.
func Sort(env *store.Env, v *store.Matrix) *store.Matrix {
	v = vector(env, v, "sort")
	vals := v.StoredValues()
	sorted := store.Uncleared[word](env, v.Layout, len(vals))
	for k, p := range rising(env, keysOf(v.Kind, vals)) {
		sorted[k] = vals[p]
	}
	if v.Form == store.Dense {
		return store.NewDense(v.Layout, sorted)
	}
	// The copies of the background come between the smaller exceptions and the larger.
	smaller := sort.Search(len(sorted), func(k int) bool { return key(v.Kind, sorted[k]) >= key(v.Kind, v.Back) })
	idx, copies := store.Uncleared[uint32](env, v.Layout, len(sorted)), int(v.Size())-len(sorted)
	for k := range idx {
		if idx[k] = uint32(k); k >= smaller {
			idx[k] += uint32(copies)
		}
	}
	return env.Fit(store.NewList(v.Layout, idx, sorted, 0, false))
}
