package parts

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Select is shape.Select.
func Select(env *store.Env, m *store.Matrix, rows, cols shape.Axis) *store.Matrix {
	if env.Ranks == nil || Of(m.Computed()) == nil {
		return shape.Select(env, m, rows, cols)
	}
	p, l := Of(m), store.Layout{Rows: rows.Len, Cols: cols.Len, Kind: m.Kind, Back: m.Back}
	switch {
	case l.Size() == 0:
		return store.NewUniform(l)
	case rows.Covers(m.Rows) && cols.Covers(m.Cols):
		return p.header()
	case rows.Len == 1:
		row := p.Row(rows.Index(0)).Vector(store.Layout{Rows: 1, Cols: m.Cols, Kind: m.Kind, Back: m.Back})
		return shape.Select(env, row, shape.Run(0, 1), cols)
	case p.whole != nil:
		return shape.Select(env, p.whole.Copy(), rows, cols)
	case rows.Covers(m.Rows):
		s := p.slab()
		return s.compute(nil, func() *store.Matrix { return shape.Select(env, p.local(), shape.Run(0, s.len()), cols) })
	}
	return p.scattered(l, rows, cols)
}

// scattered is Select for rows in any order. Each rank lists the entries of those that
// it has, and they are dealt afresh.
func (m *Matrix) scattered(l store.Layout, rows, cols shape.Axis) *store.Matrix {
	s := m.slab()
	var found store.Batch
	Agree(m.env, func() {
		var mine, places []uint32
		for k := range rows.Len {
			if i := rows.Index(k); s.lo <= i && i < s.hi {
				mine, places = append(mine, uint32(i-s.lo)), append(places, uint32(k))
			}
		}
		if len(mine) == 0 {
			return
		}
		piece := m.env.AsRows(shape.Select(m.env, m.local(), shape.Axis{Len: len(mine), At: mine}, cols), l.Back)
		n := piece.Stored()
		found = store.Batch{Row: store.Uncleared[uint32](m.env, l, n)[:0], Col: piece.Pattern.Idx, Values: piece.Vals}
		for k, place := range places {
			for range piece.Pattern.Row(k) {
				found.Row = append(found.Row, place)
			}
		}
		if piece.Vals == nil && piece.Iso != algebra.IntNum(1).Word(l.Kind) {
			found.Values = store.Uncleared[word](m.env, l, n)
			store.Fill(found.Values, piece.Iso)
		}
	})
	return FromTriplets(m.env, l, store.Triplets{Batches: []store.Batch{found}, Repeats: algebra.Max}) // none repeats
}

// Band is shape.Band.
func Band(env *store.Env, m *store.Matrix, lowest, highest int64) *store.Matrix {
	p := Of(m.Computed())
	if p == nil {
		return shape.Band(env, m, lowest, highest)
	}
	s := p.slab()
	inBlock := func(diagonal int64) int64 { return min(diagonal, store.MaxDim) + int64(s.lo) }
	return s.compute(nil, func() *store.Matrix { return shape.Band(env, p.local(), inBlock(lowest), inBlock(highest)) })
}

// Diag is shape.Diag.
func Diag(env *store.Env, m *store.Matrix) *store.Matrix {
	p := Of(m.Computed())
	if p == nil {
		return shape.Diag(env, m)
	}
	var within cuts
	for _, row := range p.cuts {
		within = append(within, min(row, m.Cols))
	}
	s := newSlab(env, within)
	return s.compute(nil, func() *store.Matrix {
		out := env.Alloc(store.Layout{Rows: s.len(), Cols: 1, Kind: m.Kind})
		for i := range out.Vals {
			out.Vals[i] = p.block.Entry(i, s.lo+i)
		}
		return out
	})
}
