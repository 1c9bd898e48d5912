package parts

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/product"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// In a product of two Parted matrices, the blocks of the right one pass round a ring.
// Multiplying by each as it went by would add a row's terms in another order on every
// rank. So a rank copies out the rows that its own entries name, and multiplies once.
// If those are too many to hold, it takes its rows in bands, with a lap for each.

// roundRing computes the rows in s of a × b, where a is this rank's block and its
// background can be skipped.
func (p *jointProduct) roundRing(s slab, a *store.Matrix, b *Matrix, mask *entrywise.Expr, finish kernel) *store.Matrix {
	env, offsets := p.env, b.allOffsets()
	rows := env.AsRows(a, p.a.Back)
	bands := b.bandsFor(rows.Pattern, offsets)
	var piece *store.Matrix
	for lap := range slices.Max(collective.Each(env.Ranks, len(bands)-1)) {
		lo, hi := bands[min(lap, len(bands)-1)], bands[min(lap+1, len(bands)-1)]
		band := rowRange(rows, lo, hi)
		right := b.lap(band.Pattern.Idx, offsets)
		Agree(env, func() {
			if lo == hi {
				return
			}
			part := slab{env: env, lo: lo, hi: hi}.of(mask)
			result := finish(product.New(env, p.ring, band.Normal(), right.Normal()), part)
			if piece != nil {
				result = shape.Concat(env, piece, result, true)
			}
			piece = result
		})
	}
	return s.compute(nil, func() *store.Matrix { return piece })
}

// bandsFor cuts the rows of a so that what each band names of m takes a small share of memory.
func (m *Matrix) bandsFor(a *store.Pattern, offsets []int) []int {
	const share = 8
	most := stress.Threshold(int(m.env.Limit())/share/m.entryBytes(), 8)
	rows, named := len(a.Ptr)-1, make([]uint64, store.BitWords(m.layout.Rows))
	bands, held := []int{0}, 0
	for i := range rows {
		// As with blocks, a single row would be taken for a vector.
		if held > most && i >= bands[len(bands)-1]+2 && i+2 <= rows {
			bands, held = append(bands, i), 0
			clear(named)
		}
		for _, k := range a.Row(i) {
			if store.BitAt(named, k) == 0 {
				named[k>>6] |= 1 << (k & 63)
				held += offsets[k+1] - offsets[k]
			}
		}
	}
	return append(bands, rows)
}

// lap passes every block to every rank, and returns m with only the named rows.
func (m *Matrix) lap(names []uint32, offsets []int) *store.Matrix {
	g := m.env.Ranks
	var ptr []int
	var kept entries
	var buffers [2]entries
	Agree(m.env, func() {
		ptr = store.Make[int](m.env, m.layout, len(offsets))
		for _, k := range names {
			ptr[k+1] = offsets[k+1] - offsets[k]
		}
		kept = m.room(store.PrefixSums(ptr)[m.layout.Rows])
		largest := 0
		for r := range g.Size {
			largest = max(largest, m.starts[r+1]-m.starts[r])
		}
		for b := range min(len(buffers), g.Size-1) {
			buffers[b] = m.room(largest)
		}
	})
	visiting := entriesOf(m.block)
	for step := range g.Size {
		owner := (g.Rank + step) % g.Size
		if step > 0 {
			arriving := buffers[(step-1)%2].slice(0, m.starts[owner+1]-m.starts[owner])
			if collective.Pass(g, visiting.idx, arriving.idx); !m.alike {
				collective.Pass(g, visiting.vals, arriving.vals)
			}
			visiting = arriving
		}
		for k := m.cuts[owner]; k < m.cuts[owner+1]; k++ {
			if ptr[k] < ptr[k+1] {
				kept.slice(ptr[k], ptr[k+1]).copyFrom(visiting.slice(offsets[k]-m.starts[owner], offsets[k+1]-m.starts[owner]))
			}
		}
	}
	return m.rows(ptr, kept)
}
