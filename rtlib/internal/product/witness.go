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
	rows := store.NewBits(v.over(0), found, 1).AsList().Idx
	vals := store.Uncleared[word](v.env, v.layout, len(rows))
	out.Gather(vals, rows)
	v.env.Recycle(out)
	return store.NewList(v.over(noWitness), rows, vals, 0, false)
}

// floodWitnesses is for more entries than there are rows. It writes every column to
// all its rows, the lowest last, so that nothing has to be read or tested on the way.
func (v *matVec) floodWitnesses(from *store.Matrix, pushes int, wanted *filter) *store.Matrix {
	a, columns, out := v.a.transposed().formed(v.env), v.env.Settle(from).Idx, v.env.Filled(v.layout, noWitness)
	v.eachBand(a.Pattern, columns, bandCount(v.env.Size(), len(columns), pushes), func(_ int, b band) {
		idx, winners, last := a.Pattern.Idx, out.Vals, len(columns)
		v.inBatches(b, func(lo, hi int) {
			lo, hi = last-hi, last-lo
			store.WarmRows(idx, b.ptr, b.rows[lo:hi])
			for q, line := range slices.Backward(b.rows[lo:hi]) {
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
	a, n := v.a.transposed().formed(v.env), v.length()
	r := race{seen: v.env.Scratch(0).TakeMarks(n)}
	if r.set, r.flip = r.seen, ^uint64(0); wanted.applies() {
		r.set, r.flip = wanted.bits(n)
	}
	const sortCost = 16 // in pushes
	if pushes > sortCost*len(from.Idx) {
		v.env.Settle(from)
	}
	enter := (*race).inOrder
	if from.Jumbled() {
		enter, r.bids = (*race).bid, v.env.Scratch(0).TakePlaces(n)
	}

	bands := bandCount(v.env.Size(), len(from.Idx), pushes)
	parts := make([]race, bands)
	v.eachBand(a.Pattern, from.Idx, bands, func(k int, b band) {
		part, room := &parts[k], min(n, b.entries)+1
		*part = r
		part.rows, part.winners = b.Indices.Get(room), b.Blocks.Get(room)
		if part.bids != nil {
			room := b.Keys.Get(2 * b.entries)
			part.targets, part.offers = room[:b.entries], room[b.entries:]
		}
		v.eachBatch(a, b, func(lo, hi int) { enter(part, from.Idx[lo:hi], b.rows[lo:hi], b.ptr, a.Pattern.Idx) })
		if part.finish(); bands > 1 { // this worker's scratch may serve another band
			part.rows, part.winners = slices.Clone(part.rows), slices.Clone(part.winners)
		}
	})
	if v.env.Scratch(0).PutMarks(r.seen); r.bids != nil {
		v.env.Scratch(0).PutPlaces(r.bids)
	}
	return v.winnersOf(parts)
}

// A race finds the lowest column that reaches each row of one band.
type race struct {
	set     []uint64 // set ^ flip has the wanted rows
	flip    uint64
	seen    []uint64
	bids    []uint32 // by row, the complement of the lowest column so far; only if columns come in any order
	targets []uint32 // room for the rows that a batch bids on
	offers  []uint32 // and for those bids
	rows    []uint32 // those reached
	winners []word   // of rows
	count   int
}

// inOrder enters rising columns, so the first to reach a row has won.
func (r *race) inOrder(columns, lines []uint32, ptr []int, idx []uint32) {
	seen, set, rows, winners, count := r.seen, r.set[:len(r.seen)], r.rows, r.winners[:len(r.rows)], r.count
	for q := range lines {
		before := count
		count = reachRows(rows, count, ptr, idx, lines[q:q+1], seen, set, r.flip)
		store.Fill(winners[before:count], word(columns[q]))
	}
	r.count = count
}

// bid enters columns in any order. It lists the wanted targets first, from the set
// alone, so that only those are looked up in the far larger bids.
func (r *race) bid(columns, lines []uint32, ptr []int, idx []uint32) {
	targets, offers, set, flip, n := r.targets, r.offers, r.set, r.flip, 0
	for q, line := range lines {
		bid := ^columns[q]
		for _, i := range idx[ptr[line]:ptr[line+1]] {
			targets[n], offers[n] = i, bid
			n += int((set[i>>6] ^ flip) >> (i & 63) & 1)
		}
	}
	bids, rows, count := r.bids, r.rows, r.count
	store.Warm(bids, targets[:n])
	for k, i := range targets[:n] {
		old := bids[i]
		bids[i], rows[count] = max(old, offers[k]), i
		count += int(algebra.Bit(old == 0))
	}
	r.count = count
}

// finish leaves just the results, and the shared arrays clean.
func (r *race) finish() {
	r.rows, r.winners = r.rows[:r.count], r.winners[:r.count]
	for q, i := range r.rows {
		if r.bids == nil {
			r.seen[i>>6] = 0
		} else {
			r.winners[q], r.bids[i] = word(^r.bids[i]), 0
		}
	}
}

func (v *matVec) winnersOf(parts []race) *store.Matrix {
	count := 0
	for _, part := range parts {
		count += part.count
	}
	if v.manyWitnesses(count) {
		out := v.env.Filled(v.layout, noWitness)
		v.env.Each(len(parts), func(_, k int) {
			for q, i := range parts[k].rows {
				out.Vals[i] = parts[k].winners[q]
			}
		})
		return out
	}
	rows, winners := store.Uncleared[uint32](v.env, v.layout, count)[:0], store.Uncleared[word](v.env, v.layout, count)[:0]
	for _, part := range parts {
		rows, winners = append(rows, part.rows...), append(winners, part.winners...)
	}
	return store.NewList(v.over(noWitness), rows, winners, 0, true)
}
