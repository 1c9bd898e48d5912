package store

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Scatter writes vals[p] to entry at[p] of a vector, in order. A single value
// is written at every index.
func (e *Env) Scatter(m *Matrix, at []uint32, vals []Word) {
	if len(at) > 0 {
		e.prepareFor(m, len(at), vals)
		e.putAll(m, at, vals)
	}
}

// ScatterApart is Scatter for indices that are distinct, which threads can share.
func (e *Env) ScatterApart(m *Matrix, at []uint32, vals []Word) {
	if len(at) < 2*work.ScatteredChunk() {
		e.Scatter(m, at, vals)
		return
	}
	switch e.prepareFor(m, len(at), vals); m.Form {
	case Dense:
		e.Ranges(len(at), work.ScatteredChunk(), func(_, lo, hi int) { scatter(m.Vals, at[lo:hi], vals[lo&stride(vals):]) })
	case Bits:
		e.Ranges(len(at), work.ScatteredChunk(), func(_, lo, hi int) { scatterShared(m.Bits, at[lo:hi], vals[lo&stride(vals):], m.Iso) })
	default:
		e.putAll(m, at, vals)
	}
}

// putAll is Put for a list, in a prepared vector.
func (e *Env) putAll(m *Matrix, at []uint32, vals []Word) {
	switch each := stride(vals); m.Form {
	case Dense:
		scatter(m.Vals, at, vals)
	case Bits:
		set, iso := m.Bits, m.Iso
		for p, i := range at {
			set[i>>6] = set[i>>6]&^(1<<(i&63)) | uint64(algebra.Bit(vals[p&each] == iso))<<(i&63)
		}
	default:
		for p, i := range at { // either way round, a vector's place is the sum of row and column
			e.Put(m, 0, int(i), vals[p&each])
		}
	}
}

// prepareFor is Prepare for writes of those values. Those that are the background need no room,
// so flags that are both set and cleared become Bits, and stay so.
func (e *Env) prepareFor(m *Matrix, writes int, vals []Word) {
	w := vals[max(0, slices.IndexFunc(vals, func(w Word) bool { return m.Form == Dense || w != m.Back }))]
	e.Prepare(m, int64(writes), w, m.Form != Dense && e.allAreEither(vals, w, m.Back))
}

func (e *Env) allAreEither(vals []Word, a, b Word) bool {
	if len(vals) <= work.Chunk()/2 {
		return areEither(vals, a, b)
	}
	var other atomic.Bool
	e.Ranges(len(vals), work.Chunk()/2, func(_, lo, hi int) {
		if !areEither(vals[lo:hi], a, b) {
			other.Store(true)
		}
	})
	return !other.Load()
}

func areEither(vals []Word, a, b Word) bool {
	var others Word
	for _, w := range vals {
		others |= min(w^a, w^b)
	}
	return others == 0
}

// stride returns the mask that makes every index 0, if there is only one value, and otherwise leaves it alone.
func stride(vals []Word) int { return -int(algebra.Bit(len(vals) > 1)) }

func scatter(dst []Word, at []uint32, vals []Word) {
	each := stride(vals)
	for p, i := range at {
		dst[i] = vals[p&each]
	}
}

// scatterShared sets the listed bits whose value is iso, and clears the rest. Other threads may
// write to the same words, so it collects neighbours in the list, to need fewer atomic steps.
func scatterShared(set []uint64, at []uint32, vals []Word, iso Word) {
	for p, each := 0, stride(vals); p < len(at); {
		var listed, ones uint64
		k := at[p] >> 6
		for ; p < len(at) && at[p]>>6 == k; p++ {
			listed |= 1 << (at[p] & 63)
			ones |= uint64(algebra.Bit(vals[p&each] == iso)) << (at[p] & 63)
		}
		for old := atomic.LoadUint64(&set[k]); !atomic.CompareAndSwapUint64(&set[k], old, old&^listed|ones); {
			old = atomic.LoadUint64(&set[k])
		}
	}
}

// FillWhere writes w to the entries of a Dense vector that are in a set.
func (e *Env) FillWhere(m *Matrix, set []uint64, w Word) {
	e.Prepare(m, 0, w, true)
	e.Ranges(len(set), work.Chunk()/64, func(_, lo, hi int) {
		for k := lo; k < hi; k++ {
			for open := set[k]; open != 0; open &= open - 1 {
				m.Vals[k<<6+bits.TrailingZeros64(open)] = w
			}
		}
	})
}
