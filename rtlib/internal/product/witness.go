package product

import (
	"math/bits"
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
	v := &matVec{env: env, ring: algebra.Logical, a: p.a, x: p.b.Matrix, layout: p.layout}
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
	}
	return v.pushWitnesses(v.env.Settle(from).Idx, pushes, wanted), wanted.applies()
}

// pullWitnesses stops each wanted row at its first hit.
func (v *matVec) pullWitnesses(wanted *filter) *store.Matrix {
	n, p, from := v.length(), v.a.formed(v.env).Pattern, v.truths()
	set, flip := wanted.bits(n)
	found, first := store.Make[uint64](v.env, v.layout, len(set)), v.env.Scratch(0).Keys.Get(n)
	v.env.Ranges(len(found), 64, func(_, lo, hi int) {
		for k := lo; k < hi; k++ {
			open := set[k] ^ flip
			if rest := n - k<<6; rest < 64 {
				open &= 1<<rest - 1
			}
			found[k] = firstHits(first[k<<6:], open, p.Ptr[k<<6:], p.Idx, from)
		}
	})
	rows := store.NewBits(v.over(0), found, 1).AsList().Idx
	vals := store.Uncleared[word](v.env, v.layout, len(rows))
	for q, i := range rows {
		vals[q] = word(first[i])
	}
	return store.NewList(v.over(noWitness), rows, vals, 0, false)
}

// firstHits is hits that also notes the column of each in first.
func firstHits(first []uint32, open uint64, ptr []int, idx []uint32, from []uint64) (found uint64) {
	for ; open != 0; open &= open - 1 {
		i := bits.TrailingZeros64(open)
		for _, j := range idx[ptr[i]:ptr[i+1]] {
			if store.BitAt(from, j) != 0 {
				found, first[i] = found|open&-open, j
				break
			}
		}
	}
	return found
}

// pushWitnesses is reach that also notes which of the columns, which rise, came first to each row.
func (v *matVec) pushWitnesses(columns []uint32, pushes int, wanted *filter) *store.Matrix {
	a, n := v.a.transposed().formed(v.env), v.length()
	bands := bandCount(v.env.Size(), len(columns), pushes)
	seen, indices, witnesses := v.env.Scratch(0).TakeMarks(n), make([][]uint32, bands), make([][]word, bands)
	set, flip := seen, ^uint64(0)
	if wanted.applies() {
		set, flip = wanted.bits(n)
	}
	v.eachBand(a.Pattern, columns, bands, func(k int, b band) {
		room := min(n, b.entries) + 1
		list, by, count := b.Indices.Get(room), b.Blocks.Get(room), 0
		v.eachBatch(a, b, func(lo, hi int) {
			for q := lo; q < hi; q++ {
				rows := a.Pattern.Idx[b.ptr[b.rows[q]]:b.ptr[b.rows[q]+1]]
				count = witness(list, by, count, rows, word(columns[q]), seen, set, flip)
			}
		})
		indices[k], witnesses[k] = slices.Clone(list[:count]), slices.Clone(by[:count])
	})
	list := joined(indices)
	for _, i := range list {
		seen[i>>6] = 0
	}
	v.env.Scratch(0).PutMarks(seen)
	return store.NewList(v.over(noWitness), list, joined(witnesses), 0, true)
}

// witness lists those of the rows that are in set ^ flip and not yet seen, each with the column.
func witness(list []uint32, by []word, count int, rows []uint32, column word, seen, set []uint64, flip uint64) int {
	set, by = set[:len(seen)], by[:len(list)]
	for _, i := range rows {
		k := i >> 6
		fresh := (set[k] ^ flip) &^ seen[k] & (1 << (i & 63))
		seen[k] |= fresh
		list[count], by[count] = i, column
		count += int(algebra.Bit(fresh != 0))
	}
	return count
}
