package product

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/order"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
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
	m, _ := Claim(env, a, x, wanted, nil)
	return m
}

// Claim is Witnesses, unless it reports that it has written them to owners, a column of integers
// of their length, and left its other entries alone. Then it returns 1 where it has written.
func Claim(env *store.Env, a store.Operand, x, wanted *entrywise.Expr, owners *store.Matrix) (m *store.Matrix, claimed bool) {
	p, keep := New(env, algebra.Logical, a, x), entrywise.Truth(wanted)
	v := &matVec{env: env, ring: algebra.Logical, a: p.a, x: p.b.Matrix, layout: p.layout}
	var found *entrywise.Expr
	switch {
	case p.inner == 0:
		return store.NewUniform(v.over(noWitness)), false
	case p.a.Form == store.Compressed && p.a.Back == 0:
		from, pushes, filter := v.plan(keep)
		if owners != nil && filter.applies() && v.isBulk(from, pushes) {
			return v.claim(owners, from, pushes, filter), true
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

// isBulk reports whether the plan takes a pass over the result anyway.
func (v *matVec) isBulk(from *store.Matrix, pushes int) bool { return from == nil || v.floods(pushes) }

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
	return v.pushWitnesses(from, wanted), wanted.applies()
}

// manyWitnesses reports whether so many are better kept dense. Their users then make
// plain passes, where a list would have to be sorted and merged.
func (v *matVec) manyWitnesses(count int) bool { return count > v.length()/16 }

func (v *matVec) claim(owners, from *store.Matrix, pushes int, wanted *filter) *store.Matrix {
	// x may be owners, whose form is about to change.
	if v.x = v.x.View(v.x.Dims()); from != nil {
		from = from.View(from.Dims())
	}
	v.env.PrepareDense(owners)
	return v.asVector(v.bulkWitnesses(owners.Vals, from, pushes, wanted))
}

// bulkWitnesses writes the witnesses that there are, and returns the set of their rows.
func (v *matVec) bulkWitnesses(witnesses []word, from *store.Matrix, pushes int, wanted *filter) []uint64 {
	if from == nil {
		return v.search(wanted, witnesses)
	}
	return v.floodWitnesses(witnesses, from, pushes, wanted)
}

// floodWitnesses is for more entries than there are rows. Each worker writes a share of the columns
// to all their rows in an array of its own, the lowest last, so that nothing is read or tested on the way.
func (v *matVec) floodWitnesses(witnesses []word, from *store.Matrix, pushes int, wanted *filter) []uint64 {
	a, n, columns := v.a.transposed().formed(v.env).Pattern, v.length(), slices.Clone(v.env.Settle(from).Idx)
	slices.Reverse(columns)
	all := v.bandOf(a, columns)
	// More shares than that would cost more to combine than to make.
	shares := make([][]uint32, min(v.env.Size(), 1+pushes/n))
	for k := range shares {
		shares[k] = v.env.Scratch(k).TakePlaces(n)
	}
	var next atomic.Int64
	length := int64(all.rowsFor(work.Chunk() / 2))
	v.env.Each(len(shares), func(_, k int) {
		for lo := next.Add(length) - length; lo < int64(len(columns)); lo = next.Add(length) - length {
			some := all.part(int(lo), min(int(lo+length), len(columns)))
			some.inRuns(v.env, a.Idx, nil, func(lo, hi int) { bid(shares[k], a, some.rows[lo:hi]) })
		}
	})
	set, flip := wanted.bits(n)
	found := store.Uncleared[uint64](v.env, v.layout, len(set))
	v.env.Ranges(n, work.Chunk(), func(_, lo, hi int) {
		bids := shares[0][lo:hi]
		for _, share := range shares[1:] {
			for i, other := range share[lo:hi] {
				bids[i] = max(bids[i], other)
			}
		}
		for top := lo; top < hi; top += 64 {
			found[top>>6] = award(witnesses[top:], shares[0][top:min(top+64, hi)], set[top>>6]^flip)
		}
		for _, share := range shares {
			clear(share[lo:hi])
		}
	})
	for k, share := range shares {
		v.env.Scratch(k).PutPlaces(share)
	}
	return found
}

// bid writes the complement of each column to its rows, so that 0 is no bid and a lower column is a higher one.
//
//go:noinline
func bid(bids []uint32, a *store.Pattern, columns []uint32) {
	for _, j := range columns {
		for _, i := range a.Row(int(j)) {
			bids[i] = ^j
		}
	}
}

// award writes the witnesses of those of up to 64 rows that are wanted and have a bid, and returns them as a set.
func award(witnesses []word, bids []uint32, wanted uint64) (found uint64) {
	for i := len(bids) - 1; i >= 0; i-- {
		found = 2*found + uint64(algebra.Bit(bids[i] != 0))
	}
	found &= wanted
	for rest := found; rest != 0; rest &= rest - 1 {
		i := bits.TrailingZeros64(rest)
		witnesses[i] = word(^bids[i])
	}
	return found
}

// pushWitnesses sends each exception of from to its rows, which keep the lowest that reaches them.
func (v *matVec) pushWitnesses(from *store.Matrix, wanted *filter) *store.Matrix {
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
	columns, bands := v.env.Settle(from).Idx, bandCount(v.env.Size(), len(from.Idx), v.counted)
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
