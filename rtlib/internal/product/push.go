package product

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// push sends the exceptions of from along their columns, about pushes entries
// in all. It reports whether it applied the filter.
func (v *matVec) push(from *store.Matrix, pushes int, wanted *filter) (*store.Matrix, bool) {
	a, n, kind := v.a.transposed().formed(v.env), v.length(), v.layout.Kind
	if wanted.listed() && pushes < n/64 {
		wanted = nil
	}
	if v.ring == algebra.Logical {
		return v.reach(a.Pattern, from.Idx, wanted), wanted.applies()
	}
	if v.ring.Rounds(kind) {
		v.env.Settle(from)
	}
	scratch := v.env.Scratch(0)
	sparse, push := view(v.ring, a, v.onRight), v.ring.Products[kind].Push
	values := storedValues(from.Line(0), &scratch.Words)
	if pushes > n/2 { // listing what was touched would cost more than it saves
		out := v.env.Alloc(v.layout)
		store.Fill(out.Vals, v.zero)
		v.eachBatch(a.Pattern, from.Idx, func(lo, hi, entries int) {
			push(out.Vals, scratch.Indices.Get(entries), sparse, from.Idx[lo:hi], values[lo:hi], v.zero)
		})
		return out, false
	}
	acc := scratch.TakeAccumulator(n, v.zero)
	touched, count := scratch.Indices.Get(rowEntries(a.Pattern, from.Idx)), 0
	v.eachBatch(a.Pattern, from.Idx, func(lo, hi, _ int) {
		count += push(acc, touched[count:], sparse, from.Idx[lo:hi], values[lo:hi], v.zero)
	})
	touched = touched[:count]
	if wanted.applies() {
		set, flip := wanted.bits(n)
		count = 0
		for _, j := range touched {
			kept := store.BitAt(set, j) ^ flip&1
			acc[j] = v.zero ^ (acc[j]^v.zero)&-kept
			touched[count] = j
			count += int(kept)
		}
		touched = touched[:count]
	}
	if v.ring.Rounds(kind) { // the next product would sort it, with its values in tow
		scratch.SortIndices(touched, n)
	}
	vals := store.Make[word](v.layout, count)
	drain(vals, touched, acc, v.zero)
	scratch.PutAccumulator(acc)
	return v.env.Fit(store.NewList(v.over(v.zero), slices.Clone(touched), vals, 0, !v.ring.Rounds(kind))), wanted.applies()
}

// drain moves the touched sums out of acc. A column that was listed twice,
// because its sum came back to zero, gives zero the second time and is dropped.
func drain(vals []word, touched []uint32, acc []word, zero word) {
	for p, j := range touched {
		vals[p], acc[j] = acc[j], zero
	}
}

func storedValues(line store.Line, buffer *store.Buffer[word]) []word {
	if line.Vals != nil {
		return line.Vals
	}
	values := buffer.Get(len(line.Idx))
	store.Fill(values, line.Iso)
	return values
}

// eachBatch cuts rows into batches, between which the product can be cancelled.
func (v *matVec) eachBatch(p *store.Pattern, rows []uint32, do func(lo, hi, entries int)) {
	for lo := 0; lo < len(rows); {
		hi, entries := lo, 0
		for ; hi < len(rows) && entries < work.Grain; hi++ {
			entries += p.Ptr[rows[hi]+1] - p.Ptr[rows[hi]]
		}
		v.env.Poll()
		do(lo, hi, entries)
		lo = hi
	}
}

// reach is push in the logical semiring, where there is nothing to add up: it
// lists each wanted column the first time that it sees it.
func (v *matVec) reach(p *store.Pattern, rows []uint32, wanted *filter) *store.Matrix {
	n, scratch := v.length(), v.env.Scratch(0)
	seen := scratch.TakeMarks(n)
	set, flip := seen, ^uint64(0)
	if wanted.applies() {
		set, flip = wanted.bits(n)
	}
	found, count := scratch.Indices.Get(min(n, rowEntries(p, rows))+1), 0
	for batch := range slices.Chunk(rows, 1<<10) {
		v.env.Poll()
		count = reachRows(found, count, p, batch, seen, set, flip)
	}
	found = found[:count]
	if count > n/32 {
		return store.NewBits(v.over(0), seen, 1)
	}
	for _, j := range found {
		seen[j>>6] = 0
	}
	scratch.PutMarks(seen)
	return store.NewList(v.over(0), slices.Clone(found), nil, 1, true)
}

func reachRows(found []uint32, count int, p *store.Pattern, rows []uint32, seen, set []uint64, flip uint64) int {
	set = set[:len(seen)]
	for _, i := range rows {
		for _, j := range p.Row(int(i)) {
			k := j >> 6
			fresh := (set[k] ^ flip) &^ seen[k] & (1 << (j & 63))
			seen[k] |= fresh
			found[count] = j
			count += int(algebra.Bit(fresh != 0))
		}
	}
	return count
}
