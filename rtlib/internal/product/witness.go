package product

import (
	"math"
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
	return v.pushWitnesses(from.Idx, pushes, wanted), wanted.applies()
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

// pushWitnesses sends each of the listed columns to its rows. The list may be
// jumbled, so a row keeps the least that reaches it, and not the earliest.
func (v *matVec) pushWitnesses(columns []uint32, pushes int, wanted *filter) *store.Matrix {
	a, n := v.a.transposed().formed(v.env), v.length()
	bands := bandCount(v.env.Size(), len(columns), pushes)
	// A claim is the complement of a column, so that 0 is none and the greatest wins.
	claims, indices, witnesses := v.env.Scratch(0).TakePlaces(n), make([][]uint32, bands), make([][]word, bands)
	var set []uint64
	var flip uint64
	if wanted.applies() {
		set, flip = wanted.bits(n)
	}
	v.eachBand(a.Pattern, columns, bands, func(k int, b band) {
		touched, count := b.Indices.Get(min(n, b.entries)+1), 0
		v.eachBatch(a, b, func(lo, hi int) {
			for q := lo; q < hi; q++ {
				rows := a.Pattern.Idx[b.ptr[b.rows[q]]:b.ptr[b.rows[q]+1]]
				count += claim(touched[count:], claims, rows, ^columns[q], set, flip)
			}
		})
		indices[k], witnesses[k] = slices.Clone(touched[:count]), store.Uncleared[word](v.env, v.layout, count)
		for q, i := range indices[k] {
			witnesses[k][q], claims[i] = word(math.MaxUint32-claims[i]), 0
		}
	})
	v.env.Scratch(0).PutPlaces(claims)
	return store.NewList(v.over(noWitness), joined(indices), joined(witnesses), 0, true)
}

// claim puts a bid on those of the rows that are in set ^ flip, or on all if
// there is no set. It lists the rows that had no claim yet, and returns their number.
func claim(touched, claims, rows []uint32, bid uint32, set []uint64, flip uint64) (count int) {
	for _, i := range rows {
		allowed := uint32(1)
		if set != nil {
			allowed = uint32(store.BitAt(set, i) ^ flip&1)
		}
		old := claims[i]
		claims[i], touched[count] = max(old, bid&-allowed), i
		count += int(allowed) & int(algebra.Bit(old == 0))
	}
	return count
}
