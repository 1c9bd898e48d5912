package product

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// pull computes each wanted entry of the result from its row.
func (v *matVec) pull(wanted *filter) *store.Matrix {
	if v.ring == algebra.Logical {
		return v.reached(wanted)
	}
	x, release := v.denseVector()
	if wanted.applies() {
		rows := wanted.rows(v.env, v.length())
		vals := v.pullRows(rows, x)
		release()
		return v.env.Vector(v.over(v.zero), rows, vals, wanted.listed() && !slices.IsSorted(rows))
	}
	a := view(v.ring, v.a.formed(v.env), v.onRight)
	out, pull := v.env.Alloc(v.layout), v.ring.Products[v.layout.Kind].Pull
	if !v.pullTiles(out.Vals, a, x) {
		v.env.Rows(a.Ptr, func(_, lo, hi int) { pull(out.Vals[lo:hi], a, lo, x, v.zero) })
	}
	release()
	return out
}

// pullTiles sets y to the product by way of the matrix's tiles, and reports whether it has them.
func (v *matVec) pullTiles(y []word, a *algebra.Sparse, x []word) bool {
	loops := v.ring.Products[v.layout.Kind]
	if loops.PullTile == nil || a.Vals == nil && !a.Unit {
		return false
	}
	strips := v.env.Strips(v.a.formed(v.env))
	v.env.Each(len(strips), func(_, k int) {
		s := strips[k]
		store.Fill(y[s.Lo:s.Hi], v.zero)
		for t := range s.Tiles {
			tile := &s.Tiles[t]
			if part := x[tile.Col:min(len(x), tile.Col+store.TileWidth())]; len(tile.Idx) > len(part)/4 {
				stream(part)
			}
			loops.PullTile(y, tile, x)
		}
		if a.Unit || v.layout.Kind == algebra.Int {
			return
		}
		for i, sum := range algebra.As[float64](y[s.Lo:s.Hi]) {
			if math.IsNaN(sum) {
				loops.Pull(y[s.Lo+i:][:1], a, s.Lo+i, x, v.zero)
			}
		}
	})
	return len(strips) > 0
}

// stream brings words into the cache in order, which is several times quicker than
// meeting them at random.
//
//go:noinline
func stream(words []word) (ignored word) {
	const perLine = 8
	for p := 0; p < len(words); p += perLine {
		ignored += words[p]
	}
	return ignored
}

// denseVector returns every entry of x, until release is called. A short list
// is spread over a clean array, at the cost of its length alone.
func (v *matVec) denseVector() (entries []word, release func()) {
	x := v.x
	if x.Form == store.Dense {
		return x.Vals, func() {}
	}
	if x.Form != store.List || x.Back != v.zero {
		dense := v.env.AsDense(x)
		return dense.Vals, func() { v.env.Recycle(dense) }
	}
	entries = v.env.Scratch(0).TakeAccumulator(int(x.Size()), v.zero)
	for p, i := range x.Idx {
		entries[i] = x.Value(p)
	}
	return entries, func() {
		for _, i := range x.Idx {
			entries[i] = v.zero
		}
		v.env.Scratch(0).PutAccumulator(entries)
	}
}

// pullRows returns the dot products of x and the listed rows.
func (v *matVec) pullRows(rows []uint32, x []word) []word {
	m := v.a.formed(v.env)
	a, pull := view(v.ring, m, v.onRight), v.ring.Products[m.Kind].Pull
	vals := store.Uncleared[word](v.env, store.Layout{Rows: len(rows), Cols: 1}, len(rows))
	v.env.Ranges(len(rows), work.Chunk()/4/(filteredRowCost+m.Stored()/m.Rows), func(_, first, last int) {
		rows, vals := rows[first:last], vals[first:last]
		band{a.Ptr, rows, rowEntries(a.Ptr, rows)}.inRuns(v.env, a.Idx, a.Vals, func(lo, hi int) {
			for end := lo + 1; lo < hi; lo, end = end, end+1 {
				for end < hi && rows[end] == rows[end-1]+1 {
					end++
				}
				pull(vals[lo:end], a, int(rows[lo]), x, v.zero)
			}
		})
	})
	return vals
}
