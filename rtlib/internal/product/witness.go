package product

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/order"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// A witness is the first term that makes an entry of a logical product true. The
// kernels here are those of the logical product, but note that term as they go.

// noWitness is -1.
const noWitness = ^word(0)

// CheckWitnesses raises a fault unless Witnesses can take operands of these shapes.
func CheckWitnesses(a, x, wanted store.Operand) {
	rows, cols := a.Dims()
	isColumn := func(v store.Operand, length int) bool {
		m, n := v.Dims()
		return m == length && n == 1
	}
	if !isColumn(x, cols) || !isColumn(wanted, rows) {
		fault.Raise("witnesses: for a %s matrix, x must be %dx1 and wanted %dx1, not %s and %s",
			store.ShapeOf(a), cols, rows, store.ShapeOf(x), store.ShapeOf(wanted))
	}
}

// Witnesses returns, for each wanted row of a, the first column in which neither
// it nor the column x is 0. Every other entry is -1. a may be store.Flipped.
//
// It may instead write them to target, a column of integers of their length, and leave that one's other
// entries alone. Then it reports so, and returns 1 where it has written. target may be nil.
func Witnesses(env *store.Env, a store.Operand, x, wanted *entrywise.Expr, target *store.Matrix) (m *store.Matrix, written bool) {
	p, keep := New(env, algebra.Logical, a, x), entrywise.Truth(wanted)
	v := &matVec{env: env, ring: algebra.Logical, a: p.a, x: p.b.Matrix, layout: p.layout}
	var found *entrywise.Expr
	switch {
	case p.inner == 0:
		return store.NewUniform(v.over(noWitness)), false
	case p.a.Form == store.Compressed && p.a.Back == 0:
		from, pushes, filter := v.plan(keep)
		if target != nil && filter.applies() && !filter.listed() {
			return v.writeWitnesses(target, from, pushes, filter), true
		}
		m, masked := v.sparseWitnesses(from, pushes, filter)
		if masked {
			return m, false
		}
		found = entrywise.Of(store.Spent{Matrix: m})
	default:
		terms := entrywise.Apply("", algebra.And, entrywise.Of(p.a.formed(env)), entrywise.Of(v.x.View(1, p.inner)))
		found = entrywise.Of(order.RowArgBest(env, terms, order.Greatest, "witnesses"))
		keep = entrywise.Apply("", algebra.And, keep, entrywise.Of(p.Eval()))
	}
	return entrywise.Eval(env, entrywise.Where(keep, found, entrywise.Of(algebra.IntNum(-1)))), false
}

// isBulk reports whether the plan is to pull, or to push so much that a pass over the result is cheaper than a list.
func (v *matVec) isBulk(from *store.Matrix, pushes int) bool {
	return from == nil || pushes > v.length()/stress.Threshold(16, 1)
}

// sparseWitnesses carries out the plan, and reports whether it applied the filter.
func (v *matVec) sparseWitnesses(from *store.Matrix, pushes int, wanted *filter) (*store.Matrix, bool) {
	switch {
	case v.isBulk(from, pushes):
		out := v.env.Filled(v.layout, noWitness)
		found := v.bulkWitnesses(out.Vals, from, pushes, wanted)
		if v.manyWitnesses(store.CountBits(found)) {
			return out, wanted.applies()
		}
		defer v.env.Recycle(out)
		rows := v.env.ListBits(found)
		return store.NewExceptions(v.over(noWitness), rows, v.env.Gathered(out, rows), false), wanted.applies()
	case len(from.Idx) == 0:
		return store.NewUniform(v.over(noWitness)), true
	case wanted.listed() && pushes < v.length()/64: // making a set of it would cost more than the push
		wanted = nil
	}
	rows, sources := v.pushWitnesses(from, wanted)
	return v.asWitnesses(rows, sources), wanted.applies()
}

// manyWitnesses reports whether so many are better kept dense. Their users then make
// plain passes, where a list would have to be sorted and merged.
func (v *matVec) manyWitnesses(count int) bool { return count > v.length()/16 }

func (v *matVec) writeWitnesses(target, from *store.Matrix, pushes int, wanted *filter) *store.Matrix {
	if !v.isBulk(from, pushes) {
		rows, sources := v.pushWitnesses(from, wanted)
		v.env.ScatterApart(target, rows, sources)
		return v.env.Fit(store.NewList(v.over(0), rows, nil, 1, true))
	}
	// x may be target, whose form is about to change.
	if v.x = v.x.View(v.x.Dims()); from != nil {
		from = from.View(from.Dims())
	}
	v.env.PrepareDense(target)
	return v.asVector(v.bulkWitnesses(target.Vals, from, pushes, wanted))
}

// bulkWitnesses writes the witnesses that there are, and returns the set of their rows.
func (v *matVec) bulkWitnesses(witnesses []word, from *store.Matrix, pushes int, wanted *filter) []uint64 {
	if from == nil {
		return v.search(wanted, witnesses)
	}
	return v.floodWitnesses(witnesses, from, pushes, wanted)
}

// pushWitnesses sends each exception of from to its rows, and returns those with the lowest that reaches each.
func (v *matVec) pushWitnesses(from *store.Matrix, wanted *filter) ([]uint32, []word) {
	a, n := v.a.transposed().formed(v.env).Pattern, v.length()
	if b := v.bandOf(a, from.Idx); v.isNarrow(b) {
		arcs := v.lowestArcs(a, b, wanted)
		return v.heads(arcs), v.tails(arcs)
	}
	seen := v.env.Scratch(0).TakeMarks(n)
	set, flip := seen, ^uint64(0)
	if wanted.applies() {
		set, flip = wanted.bits(n)
	}

	// The columns rise, so the first to reach a row is its witness.
	columns, bands := v.env.Settle(from).Idx, bandCount(v.env.Size(), len(from.Idx), v.counted)
	rows, sources := make([][]uint32, bands), make([][]word, bands)
	v.eachBand(a, columns, bands, func(k int, b band, s *store.Scratch) {
		found, by, count := s.Indices.Get(min(n, b.entries)+1), s.Blocks.Get(min(n, b.entries)+1), 0
		b.inRuns(v.env, a.Idx, nil, func(lo, hi int) {
			for q := lo; q < hi; q++ {
				before := count
				count = reachRows(found, count, b.ptr, a.Idx, b.rows[q:q+1], seen, set, flip)
				store.Fill(by[before:count], word(columns[q]))
			}
		})
		for _, i := range found[:count] {
			seen[i>>6] = 0
		}
		rows[k], sources[k] = slices.Clone(found[:count]), slices.Clone(by[:count])
	})
	v.env.Scratch(0).PutMarks(seen)
	return joined(rows), joined(sources)
}

func (v *matVec) asWitnesses(rows []uint32, sources []word) *store.Matrix {
	if !v.manyWitnesses(len(rows)) {
		return store.NewExceptions(v.over(noWitness), rows, sources, true)
	}
	out := v.env.Filled(v.layout, noWitness)
	v.env.ScatterApart(out, rows, sources)
	return out
}
