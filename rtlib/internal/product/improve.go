package product

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// In a search for shortest paths, most terms of a product lose to what is known
// already. Dropping those only reads memory, so threads can share the rows in any
// way, and just the few that are left are scattered.

// Improving returns the product, but may leave the semiring's zero wherever ⊕
// would choose the entry of best.
func (p *Product) Improving(best *store.Matrix) *store.Matrix {
	fits := best.Rows == p.layout.Rows && best.Cols == p.layout.Cols
	if fits && best.Form == store.Dense && best.Kind == algebra.Float {
		p.best = best.Vals
	}
	return p.Eval()
}

// screens reports whether a push can drop the terms that do not improve on best.
func (v *matVec) screens() bool {
	return v.best != nil && v.ring.Products[v.layout.Kind].Improving != nil && v.ring.Zero.Equal(v.layout.Kind.Num(v.zero))
}

// A share is some of the rows to push, and where their terms go in the buffers.
type share struct{ lo, hi, offset, kept int }

// pushImproving is push for a matVec that screens.
func (v *matVec) pushImproving(from *store.Matrix) *store.Matrix {
	a, scratch := v.a.transposed().formed(v.env), v.env.Scratch(0)
	loops, sparse := v.ring.Products[algebra.Float], view(v.ring, a, v.onRight)
	values, one := storedValues(from.Line(0), &scratch.Words), []word{v.neutral()}
	acc := scratch.TakeAccumulator(v.length(), v.zero)
	var touched []uint32
	for next := 0; next < len(from.Idx); {
		shares, room := nextShares(a.Pattern, from.Idx, next)
		cols, terms := scratch.Indices.Get(room), scratch.Blocks.Get(room)
		v.env.Each(len(shares), func(_, k int) {
			s := &shares[k]
			for lo := s.lo; lo < s.hi; lo += prefetchRows {
				rows, at := from.Idx[lo:min(lo+prefetchRows, s.hi)], s.offset+s.kept
				prefetch(a, sparse.Ptr, rows)
				s.kept += loops.Improving(cols[at:], terms[at:], sparse, rows, values[lo:], v.best)
			}
		})
		// What is left of each share is one more row to push.
		kept, ends := 0, scratch.Offsets.Get(2)
		for _, s := range shares {
			kept += s.kept
		}
		fresh, count := scratch.Slots.Get(kept), 0
		scratch.Sifted = algebra.Sparse{Ptr: ends, Idx: cols, Vals: terms}
		for _, s := range shares {
			ends[0], ends[1] = s.offset, s.offset+s.kept
			if store.OutgrowsCache(len(acc)) {
				store.Warm(acc, cols[ends[0]:ends[1]])
			}
			count += loops.Push(acc, fresh[count:], &scratch.Sifted, onlyRow, one, v.zero)
		}
		touched, next = append(touched, fresh[:count]...), shares[len(shares)-1].hi
	}
	sums := store.Uncleared[word](v.env, v.layout, len(touched))
	drain(sums, touched, acc, v.zero)
	scratch.PutAccumulator(acc)
	return store.NewList(v.over(v.zero), touched, sums, 0, true)
}

var onlyRow = []uint32{0}

// nextShares divides up the rows from number first on, as many as are worth having buffers for at once.
func nextShares(p *store.Pattern, rows []uint32, first int) (shares []share, entries int) {
	grain, most := work.Chunk()/4, stress.Threshold(1<<20, 64)
	s := share{lo: first, hi: first}
	for s.hi < len(rows) && entries < most {
		i := rows[s.hi]
		entries += p.Ptr[i+1] - p.Ptr[i]
		if s.hi++; entries-s.offset+pushRowCost*(s.hi-s.lo) >= grain {
			shares, s = append(shares, s), share{lo: s.hi, hi: s.hi, offset: entries}
		}
	}
	if s.lo < s.hi {
		shares = append(shares, s)
	}
	return shares, entries
}

// neutral returns the float that ⊗ leaves any other alone with. The empty product of
// #minmax is 0, which is no such number.
func (v *matVec) neutral() word {
	if v.ring == algebra.MinMax {
		return algebra.MaxMin.Zero.Word(algebra.Float)
	}
	return v.ring.One.Word(algebra.Float)
}
