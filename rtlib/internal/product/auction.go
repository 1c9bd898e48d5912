package product

import (
	"slices"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/dense"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// floodWitnesses is bulkWitnesses by a push. Every column bids for all its rows,
// the lowest last, so that nothing is read or tested on the way.
func (v *matVec) floodWitnesses(witnesses []word, from *store.Matrix, pushes int, wanted *filter) []uint64 {
	a, n, columns := v.a.transposed().formed(v.env).Pattern, v.length(), slices.Clone(v.env.Settle(from).Idx)
	slices.Reverse(columns)

	// Workers divide long columns into bands. Short ones they share out, and then each needs an
	// array of bids to itself, of which too many would cost more to combine than to make.
	shares, bands := min(v.env.Size(), 1+pushes/n), bandCount(v.env.Size(), len(columns), pushes)
	if bands >= shares {
		shares = 1
	}
	c := auction{witnesses: witnesses, bids: make([][]uint32, shares), found: store.Uncleared[uint64](v.env, v.layout, store.BitWords(n))}
	c.wanted, c.flip = wanted.bits(n)
	for k := range c.bids {
		c.bids[k] = v.env.Scratch(k).TakePlaces(n)
	}
	if shares == 1 && bands > 1 {
		v.eachBand(a, columns, bands, func(k int, b band, _ *store.Scratch) {
			b.inRuns(v.env, a.Idx, nil, func(lo, hi int) { bid(c.bids[0], b.ptr, a.Idx, b.rows[lo:hi], columns[lo:hi]) })
			c.close(min(n, k*v.bandWidth(bands)), min(n, (k+1)*v.bandWidth(bands)))
		})
	} else {
		c.bidInShares(v.env, a, v.bandOf(a, columns))
		v.env.Ranges(n, work.Chunk(), func(_, lo, hi int) { c.close(lo, hi) })
	}
	for k, bids := range c.bids {
		v.env.Scratch(k).PutPlaces(bids)
	}
	return c.found
}

type auction struct {
	bids      [][]uint32 // by share and row, the complement of the lowest column, so that 0 is none
	wanted    []uint64   // wanted ^ flip has the rows that may be won
	flip      uint64
	witnesses []word
	found     []uint64
}

// bidInShares has each share take the next columns in turn, so that its own keep their order.
func (c *auction) bidInShares(env *store.Env, a *store.Pattern, all band) {
	var taken atomic.Int64
	length := all.rowsFor(work.Chunk() / 2)
	next := func() int { return int(taken.Add(int64(length))) - length }
	env.Each(len(c.bids), func(_, share int) {
		for first := next(); first < len(all.rows); first = next() {
			some := all.part(first, min(first+length, len(all.rows)))
			some.inRuns(env, a.Idx, nil, func(lo, hi int) { bid(c.bids[share], a.Ptr, a.Idx, some.rows[lo:hi], some.rows[lo:hi]) })
		}
	})
}

// bid writes each column's bid to the rows that its line lists.
//
//go:noinline
func bid(bids []uint32, ptr []int, idx, lines, columns []uint32) {
	for q, line := range lines {
		offer := ^columns[q]
		for _, i := range idx[ptr[line]:ptr[line+1]] {
			bids[i] = offer
		}
	}
}

// close awards the rows from lo, a multiple of 64, up to hi, and clears their bids.
func (c *auction) close(lo, hi int) {
	first, last := c.bids[0], c.bids[len(c.bids)-1]
	for _, share := range c.bids[1:max(1, len(c.bids)-1)] {
		for i := lo; i < hi; i++ {
			first[i] = max(first[i], share[i])
		}
	}
	for top := lo; top < hi; top += 64 {
		c.found[top>>6] = dense.Award(c.witnesses[top:], first[top:min(top+64, hi)], last[top:], c.wanted[top>>6]^c.flip)
	}
	for _, share := range c.bids {
		clear(share[lo:hi])
	}
}
