package product

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/order"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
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
func Witnesses(env *store.Env, a store.Operand, x, wanted *entrywise.Expr) *store.Matrix {
	p, keep := New(env, algebra.Logical, a, x), entrywise.Truth(wanted)
	v := &matVec{env: env, ring: algebra.Logical, a: p.a, x: p.b.Matrix, layout: p.layout, witnesses: true}
	var found *entrywise.Expr
	switch {
	case p.inner == 0:
		return store.NewUniform(v.over(noWitness))
	case p.a.Form == store.Compressed && p.a.Back == 0:
		m, masked := v.sparseWitnesses(keep)
		if masked {
			return m
		}
		found = entrywise.Of(store.Spent{Matrix: m})
	default:
		terms := entrywise.Apply("", algebra.And, entrywise.Of(p.a.formed(env)), entrywise.Of(v.x.View(1, p.inner)))
		found = entrywise.Of(order.RowArgBest(env, terms, order.Greatest, "witnesses"))
		keep = entrywise.Apply("", algebra.And, keep, entrywise.Of(p.Eval()))
	}
	return entrywise.Eval(env, entrywise.Where(keep, found, entrywise.Of(algebra.IntNum(-1))))
}

// sparseWitnesses reports whether it applied keep.
func (v *matVec) sparseWitnesses(keep *entrywise.Expr) (*store.Matrix, bool) {
	from, pushes, wanted := v.plan(keep)
	switch {
	case from == nil:
		return v.pullWitnesses(wanted), wanted.applies()
	case len(from.Idx) == 0:
		return store.NewUniform(v.over(noWitness)), true
	case wanted.listed() && pushes < v.length()/64: // making a set of it would cost more than the push
		wanted = nil
	case pushes > v.length():
		return v.floodWitnesses(from, pushes, wanted), wanted.applies()
	}
	return v.pushWitnesses(from, pushes, wanted), wanted.applies()
}

// manyWitnesses reports whether so many are better kept dense. Their users then make
// plain passes, where a list would have to be sorted and merged.
func (v *matVec) manyWitnesses(count int) bool { return count > v.length()/16 }

// pullWitnesses stops each wanted row at its first hit.
func (v *matVec) pullWitnesses(wanted *filter) *store.Matrix {
	out := v.env.Alloc(v.layout)
	found := v.search(wanted, out.Vals)
	if v.manyWitnesses(store.CountBits(found)) {
		return out
	}
	rows := v.env.ListBits(found)
	vals := v.env.Gathered(out, rows)
	v.env.Recycle(out)
	return store.NewExceptions(v.over(noWitness), rows, vals, false)
}

// floodWitnesses is for more entries than there are rows. It writes every column to
// all its rows, the lowest last, so that nothing has to be read or tested on the way.
func (v *matVec) floodWitnesses(from *store.Matrix, pushes int, wanted *filter) *store.Matrix {
	a, columns, out := v.a.transposed().formed(v.env), v.env.Settle(from).Idx, v.env.Filled(v.layout, noWitness)
	columns = slices.Clone(columns)
	slices.Reverse(columns)
	v.eachBand(a.Pattern, columns, bandCount(v.env.Size(), len(columns), pushes), func(_ int, b band, _ *store.Scratch) {
		b.inRuns(v.env, a.Pattern.Idx, nil, func(lo, hi int) {
			idx, winners := a.Pattern.Idx, out.Vals
			for q, line := range b.rows[lo:hi] {
				column := word(columns[lo+q])
				for _, i := range idx[b.ptr[line]:b.ptr[line+1]] {
					winners[i] = column
				}
			}
		})
	})
	if wanted.applies() {
		unwanted, flip := wanted.bits(v.length())
		if flip == 0 {
			unwanted = store.InvertBits(unwanted, v.length())
		}
		v.env.FillWhere(out, unwanted, noWitness)
	}
	return out
}

// pushWitnesses sends each exception of from to its rows, which keep the lowest that reaches them.
func (v *matVec) pushWitnesses(from *store.Matrix, pushes int, wanted *filter) *store.Matrix {
	a, n := v.a.transposed().formed(v.env).Pattern, v.length()
	if b := v.bandOf(a, from.Idx); v.isNarrow(b) {
		arcs := v.lowestArcs(a, b, wanted)
		return v.asWitnesses(v.heads(arcs), v.tails(arcs))
	}
	seen := v.env.Scratch(0).TakeMarks(n)
	set, flip := seen, ^uint64(0)
	if wanted.applies() {
		set, flip = wanted.bits(n)
	}

	// The columns rise, so the first to reach a row has won.
	columns, bands := v.env.Settle(from).Idx, bandCount(v.env.Size(), len(from.Idx), pushes)
	rows, winners := make([][]uint32, bands), make([][]word, bands)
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
		rows[k], winners[k] = slices.Clone(found[:count]), slices.Clone(by[:count])
	})
	v.env.Scratch(0).PutMarks(seen)
	return v.asWitnesses(joined(rows), joined(winners))
}

func (v *matVec) asWitnesses(rows []uint32, winners []word) *store.Matrix {
	if !v.manyWitnesses(len(rows)) {
		return store.NewExceptions(v.over(noWitness), rows, winners, true)
	}
	out := v.env.Filled(v.layout, noWitness)
	v.env.ScatterApart(out, rows, winners)
	return out
}
