package rt

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/product"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// A product with a frontier must cost the frontier and its edges. Two things
// stand in the way: a graph that has been written since it was last tidy, and
// the offsets of a frontier that is n×k. This file restates such a product as
// one that the kernels do at that cost.

// A side is an operand of a product, as Task.factor gives it.
type side struct {
	x       *entrywise.Expr
	flipped bool
}

func sideOf(x Operand) side {
	if t, ok := x.(store.Flipped); ok {
		return side{entrywise.Of(t.Of), true}
	}
	return side{entrywise.Of(x), false}
}

func (s side) operand() Operand {
	if s.flipped {
		return store.Flipped{Of: s.x}
	}
	return s.x
}

func (s side) transposed() side { return side{s.x, !s.flipped} }

func (s side) layout() store.Layout {
	if s.flipped {
		return entrywise.Layout(s.x).Flipped()
	}
	return entrywise.Layout(s.x)
}

// edited returns a matrix in s that has writes to merge, if there is one.
func (s side) edited() (m *Matrix) {
	entrywise.HasLeaf(s.x, func(leaf *Matrix) bool {
		if leaf.IsEdited() {
			m = leaf
		}
		return m != nil
	})
	return m
}

// value evaluates s, once for all later uses, and returns it without its flip.
func (r *Task) value(s *side) *Matrix {
	m, own := entrywise.TakeUntidy(r.env, s.x)
	if s.x = entrywise.Of(m); own {
		s.x = entrywise.Of(Spent(m))
	}
	return m
}

// restated returns the factors of a product that equals a * b or, if turned is
// set, its transpose.
func (r *Task) restated(ring *Ring, a, b Operand) (_, _ Operand, turned bool) {
	left, right := sideOf(a), sideOf(b)
	if left.layout().Cols != right.layout().Rows || entrywise.HasDeferred(left.x) || entrywise.HasDeferred(right.x) {
		return a, b, false
	}
	if parts.Has(r.env, a) || parts.Has(r.env, b) {
		return a, b, false
	}
	if turned = !ring.Declared && r.goesByColumns(left, right); turned {
		frontier := side{x: entrywise.Of(Spent(r.env.Turned(r.value(&right))))}
		left, right = frontier, left.transposed()
	}
	if graph := right.edited(); graph != nil && left.layout().Rows < right.layout().Cols {
		left, right = r.narrowed(ring, left, right, graph)
	} else if graph := left.edited(); graph != nil && right.layout().Cols == 1 {
		right, left = r.narrowed(ring, right.transposed(), left.transposed(), graph)
		left, right = left.transposed(), right.transposed()
	}
	return left.operand(), right.operand(), turned
}

// goesByColumns reports whether frontier is tall and sparse, and graph can be read by columns.
func (r *Task) goesByColumns(graph, frontier side) bool {
	l := frontier.layout()
	result := store.Layout{Rows: graph.layout().Rows, Cols: l.Cols}
	if frontier.flipped || !l.IsTall() || !result.IsTall() {
		return false
	}
	f, _ := entrywise.Leaf(frontier.x)
	light := f != nil && f.HasLines() && f.Stored() < f.Rows
	if !light && !entrywise.HasLeaf(frontier.x, (*Matrix).IsTurned) {
		return false
	}
	return !entrywise.HasLeaf(graph.x, func(m *Matrix) bool {
		if m.Form == store.Compressed && !graph.flipped {
			return !m.WorthTransposing(m.Stored() + m.Rows)
		}
		return m.Form == store.Dense
	})
}

// narrowed returns frontier * graph as a product over only those rows of graph
// that the frontier names. The other terms are zero, and these keep their order.
// It changes nothing if tidying edited, which is in graph, has come to pay.
func (r *Task) narrowed(ring *Ring, frontier, graph side, edited *Matrix) (_, _ side) {
	l := graph.layout()
	// gf2 and powerset must see every float, to refuse those that are not whole.
	if ring.Domain > algebra.Truths && l.Kind == algebra.Float {
		return frontier, graph
	}
	named, entries := r.named(ring, &frontier, l.Rows/stress.Threshold(8, 1))
	const fixedCost, rowCost = 256, 16 // in entries merged
	cost := stress.Threshold(fixedCost, 0) + len(named)*(stress.Threshold(rowCost, 0)+edited.Stored()/l.Rows)
	if entries == nil || edited.WorthMerging(cost) {
		return frontier, graph
	}
	rows, cols := shape.Axis{Len: len(named), At: named}, shape.Run(0, l.Cols)
	part := entrywise.Substitute(graph.x, rows.Len, cols.Len, func(m *Matrix) *Matrix {
		if graph.flipped {
			return shape.SelectTransposed(r.env, m, rows.Unless(m.Cols == 1), cols.Unless(m.Rows == 1))
		}
		return shape.Select(r.env, m, rows.Unless(m.Rows == 1), cols.Unless(m.Cols == 1))
	})
	return side{x: entrywise.Of(entries)}, side{x: part}
}

// named returns the columns in which a frontier is not zero, and those columns
// of it. There are none if they are too many, or not quickly found.
func (r *Task) named(ring *Ring, frontier *side, most int) (named []uint32, entries *Matrix) {
	f := r.env.Settle(r.value(frontier))
	if f.Form == store.Dense && f.IsVector() && ring.Zero.Kind()|f.Kind == f.Kind {
		f = r.env.Sparsify(f, ring.Zero.Word(f.Kind), most)
	}
	switch {
	case f == nil || f.Form == store.Dense || f.Stored() > most || !ring.Zero.Equal(f.Kind.Num(f.Back)):
		return nil, nil
	case f.Stored() == 0: // one term keeps the product from being an empty sum, whose kind may differ
		return []uint32{0}, store.NewUniform(store.Layout{Rows: frontier.layout().Rows, Cols: 1, Kind: f.Kind, Back: f.Back})
	case frontier.layout().Rows == 1:
		f = f.AsList()
		return f.Idx, store.Line{Idx: shape.Run(0, len(f.Idx)).List(), Vals: f.Vals, Iso: f.Iso}.
			Vector(store.Layout{Rows: 1, Cols: len(f.Idx), Kind: f.Kind, Back: f.Back})
	case frontier.flipped:
		f = r.env.Transpose(f)
	}
	if f.Form != store.Compressed {
		return nil, nil
	}
	named = slices.Clone(f.Pattern.Idx)
	r.env.Scratch(0).SortIndices(named, f.Cols)
	named = slices.Compact(named)
	return named, shape.Select(r.env, f, shape.Run(0, f.Rows), shape.Axis{Len: len(named), At: named})
}

// takesMask reports whether x is a product that gains by being given that mask.
// It would have to compute all of the mask, so a frontier's is looked up at the
// entries of the result instead, unless it is at hand.
func (r *Task) takesMask(x, mask Operand) bool {
	p, ok := x.(pendingProduct)
	if !ok {
		return false
	}
	plain := parts.Plain(p.Product)
	if rows, cols := p.Dims(); plain == nil || !(store.Layout{Rows: cols, Cols: rows}).IsTall() {
		return true
	}
	switch mask := mask.(type) {
	case *Matrix:
		return !mask.IsEdited()
	case *entrywise.Expr:
		if entrywise.HasLeaf(mask, (*Matrix).IsEdited) {
			return false
		}
		return !product.IsLight(plain) || entrywise.HasDeferred(mask) || parts.Has(r.env, mask) || entrywise.PeekFree(r.env, mask) != nil
	}
	return true
}
