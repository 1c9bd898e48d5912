package product

import (
	"math/bits"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// A pull in the logical semiring is a search of each row, which stops at its first
// hit. In a graph with hubs that is most often the row's first column. So those are
// read from an array of their own, and most rows are never touched.

// reached is pull in the logical semiring.
func (v *matVec) reached(wanted *filter) *store.Matrix { return v.asVector(v.search(wanted, nil)) }

// asVector returns 1 for each member of a set, in the form that suits their number.
func (v *matVec) asVector(set []uint64) *store.Matrix {
	m := store.NewBits(v.over(0), set, 1)
	if m.Stored() <= v.length()/64 {
		return store.NewList(m.Layout, m.AsList().Idx, nil, 1, false)
	}
	return m
}

// search returns the set of the wanted rows that have a column where x is true. If
// witnesses is not nil, it gets the first such column of each of those rows.
func (v *matVec) search(wanted *filter, witnesses []word) (found []uint64) {
	n, a, from := v.length(), v.a.formed(v.env), v.truths()
	rows, firsts := a.Pattern, v.env.FirstColumns(a)
	set, flip := wanted.bits(n)
	found = store.Make[uint64](v.env, v.layout, len(set))
	v.env.Ranges(len(found), stress.Threshold(64, 1), func(_, lo, hi int) {
		var spare [64]word
		credit := stress.Threshold(32, 2) // the rows that first columns have decided, less those that they have not
		for k := lo; k < hi; k++ {
			top, open := k<<6, set[k]^flip
			if rest := n - top; rest < 64 {
				open &= 1<<rest - 1
			}
			hit := spare[:]
			if witnesses != nil {
				hit = witnesses[top:]
			}
			if credit > 0 {
				credit += bits.OnesCount64(open)
				found[k], open = hitsAtFirst(hit, open, firsts[top:], from)
				credit -= 2 * bits.OnesCount64(open)
			}
			if bits.OnesCount64(open) < 32 { // the processor foresees a run of rows by itself
				open, _ = occupied(open, rows.Ptr[top:], rows.Idx)
			}
			found[k] |= hits(hit, open, rows, top, from)
		}
	})
	return found
}

// truths returns the set of the entries of x that are not 0.
func (v *matVec) truths() []uint64 {
	x := entrywise.Peek(v.env, entrywise.Truth(entrywise.Of(v.x)))
	if x.Back != 0 {
		return store.InvertBits(x.AsBits().Bits, int(x.Size()))
	}
	return x.AsBits().Bits
}

// hitsAtFirst returns those of 64 open rows whose first column is in from, and those
// that may have a later one. It does not branch, since neither can be predicted.
//
//go:noinline
func hitsAtFirst(hit []word, open uint64, firsts []store.First, from []uint64) (found, undecided uint64) {
	for ; open != 0; open &= open - 1 {
		i, row := bits.TrailingZeros64(open)&63, open&-open
		first := firsts[i]
		exists := uint64(algebra.Bit(first != store.NoFirst))
		j := first.Column() & -uint32(exists)
		yes := store.BitAt(from, j) & exists
		hit[i] ^= (hit[i] ^ word(j)) & -yes
		found |= row & -yes
		undecided |= row & (yes - 1) & -first.HasMore()
	}
	return found, undecided
}

// occupied returns those of 64 open rows that are not empty. It reads the start of each, so that those misses overlap.
//
//go:noinline
func occupied(open uint64, ptr []int, idx []uint32) (rows uint64, ignored uint32) {
	for last := len(idx) - 1; open != 0 && last >= 0; open &= open - 1 {
		i := bits.TrailingZeros64(open)
		ignored += idx[min(ptr[i], last)]
		rows |= open & -open & -uint64(algebra.Bit(ptr[i] < ptr[i+1]))
	}
	return rows, ignored
}

// hits returns those of the 64 open rows from top on that have a column in from, and notes the first of each.
// Inlined, its loop would lose its registers to the caller.
//
//go:noinline
func hits(hit []word, open uint64, rows *store.Pattern, top int, from []uint64) (found uint64) {
	for ; open != 0; open &= open - 1 {
		i := bits.TrailingZeros64(open) & 63
		for _, j := range rows.Row(top + i) {
			if store.BitAt(from, j) != 0 {
				found, hit[i] = found|open&-open, word(j)
				break
			}
		}
	}
	return found
}
