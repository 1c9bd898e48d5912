package product

import (
	"slices"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/simd"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// floodWitnesses is bulkWitnesses by a push. Every column writes itself to all its rows,
// the lowest last, so that nothing is read or tested on the way.
func (v *matVec) floodWitnesses(witnesses []word, from *store.Matrix, pushes int, wanted *filter) []uint64 {
	a, n, columns := v.a.transposed().formed(v.env).Pattern, v.length(), slices.Clone(v.env.Settle(from).Idx)
	slices.Reverse(columns)

	// Workers divide long columns into bands. Short ones they share out, and then each needs an
	// array to itself, of which too many would cost more to combine than to make.
	shares, bands := min(v.env.Size(), 1+pushes/n), bandCount(v.env.Size(), len(columns), pushes)
	if bands >= shares {
		shares = 1
	}
	c := flooding{witnesses: witnesses, sources: make([][]uint32, shares), found: store.Uncleared[uint64](v.env, v.layout, store.BitWords(n))}
	c.wanted, c.flip = wanted.bits(n)
	for k := range c.sources {
		c.sources[k] = v.env.Scratch(k).TakePlaces(n)
	}
	if shares == 1 && bands > 1 {
		v.eachBand(a, columns, bands, func(k int, b band, _ *store.Scratch) {
			b.inRuns(v.env, a.Idx, nil, func(lo, hi int) { overwrite(c.sources[0], b.ptr, a.Idx, b.rows[lo:hi], columns[lo:hi]) })
			c.close(min(n, k*v.bandWidth(bands)), min(n, (k+1)*v.bandWidth(bands)))
		})
	} else {
		c.writeInShares(v.env, a, v.bandOf(a, columns))
		v.env.Ranges(n, work.Chunk(), func(_, lo, hi int) { c.close(lo, hi) })
	}
	for k, sources := range c.sources {
		v.env.Scratch(k).PutPlaces(sources)
	}
	return c.found
}

type flooding struct {
	sources   [][]uint32 // by share and row, the complement of the lowest column, so that 0 is none
	wanted    []uint64   // wanted ^ flip has the rows that may have one
	flip      uint64
	witnesses []word
	found     []uint64
}

// writeInShares has each share take the next columns in turn, so that its own keep their order.
func (c *flooding) writeInShares(env *store.Env, a *store.Pattern, all band) {
	var taken atomic.Int64
	length := all.rowsFor(work.Chunk() / 2)
	next := func() int { return int(taken.Add(int64(length))) - length }
	env.Each(len(c.sources), func(_, share int) {
		for first := next(); first < len(all.rows); first = next() {
			some := all.part(first, min(first+length, len(all.rows)))
			some.inRuns(env, a.Idx, nil, func(lo, hi int) { overwrite(c.sources[share], a.Ptr, a.Idx, some.rows[lo:hi], some.rows[lo:hi]) })
		}
	})
}

// overwrite writes the complement of each column to the rows that its line lists.
//
//go:noinline
func overwrite(sources []uint32, ptr []int, idx, lines, columns []uint32) {
	for q, line := range lines {
		source := ^columns[q]
		for _, i := range idx[ptr[line]:ptr[line+1]] {
			sources[i] = source
		}
	}
}

// close finds the witnesses of the rows from lo, a multiple of 64, up to hi, and clears their sources.
func (c *flooding) close(lo, hi int) {
	first, last := c.sources[0], c.sources[len(c.sources)-1]
	for _, share := range c.sources[1:max(1, len(c.sources)-1)] {
		for i := lo; i < hi; i++ {
			first[i] = max(first[i], share[i])
		}
	}
	for top := lo; top < hi; top += 64 {
		c.found[top>>6] = simd.TakeLeast(c.witnesses[top:], first[top:min(top+64, hi)], last[top:], c.wanted[top>>6]^c.flip)
	}
	for _, share := range c.sources {
		clear(share[lo:hi])
	}
}
