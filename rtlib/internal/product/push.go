package product

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Workers that push different ranges of columns never write to the same place, and
// each sum still gets its terms in order.

// bandCount returns how many bands pay for finding where they begin in each row.
func bandCount(threads, rows, pushes int) int {
	shortestPart := stress.Threshold(48, 1)
	return max(1, min(threads, pushes/work.Chunk(), pushes/(shortestPart*rows)))
}

// bandWidth returns how many columns each of so many bands has: whole words of a set of bits.
func (v *matVec) bandWidth(count int) int {
	return 64 * ((store.BitWords(v.length()) + count - 1) / count)
}

// eachBand calls do for each of count bands of those rows, in parallel.
func (v *matVec) eachBand(p *store.Pattern, rows []uint32, count int, do func(k int, b band, s *store.Scratch)) {
	if count == 1 {
		do(0, v.bandOf(p, rows), v.env.Scratch(0))
		return
	}
	width := v.bandWidth(count)
	v.env.Each(count, func(worker, k int) {
		s := v.env.Scratch(worker)
		b := band{s.Offsets.Get(2 * len(rows)), s.Slots.Get(len(rows)), 0}
		for q, i := range rows {
			row := p.Row(int(i))
			lo, hi := 0, len(row)
			if k > 0 {
				lo = countBelow(row, uint32(k*width))
			}
			if k < count-1 {
				hi = countBelow(row, uint32((k+1)*width))
			}
			b.ptr[2*q], b.ptr[2*q+1], b.rows[q] = p.Ptr[i]+lo, p.Ptr[i]+hi, uint32(2*q)
			b.entries += hi - lo
		}
		do(k, b, s)
	})
}

// countBelow is a binary search that does not branch on what it finds.
func countBelow(row []uint32, limit uint32) (n int) {
	for length := len(row); length > 0; length /= 2 {
		n += (length - length/2) & -int(algebra.Bit(row[n+length/2] < limit))
	}
	return n
}

// push sends the exceptions of from along their columns, about pushes entries
// in all. It reports whether it applied the filter.
func (v *matVec) push(from *store.Matrix, pushes int, wanted *filter) (*store.Matrix, bool) {
	a, n, kind := v.a.transposed().formed(v.env), v.length(), v.layout.Kind
	if wanted.listed() && pushes < n/64 {
		wanted = nil
	}
	if v.ring == algebra.Logical {
		return v.reach(a.Pattern, from.Idx, pushes, wanted), wanted.applies()
	}
	bands := bandCount(v.env.Size(), len(from.Idx), pushes)
	ordered := v.ring.Rounds(kind)
	if ordered || v.signsMatter(from) {
		v.env.Settle(from)
	}
	values, whole := storedValues(from.Line(0), &v.env.Scratch(0).Words), view(v.ring, a, v.onRight)
	pushBand := func(acc []word, b band, touched []uint32) (count int) {
		part := *whole
		part.Ptr = b.ptr
		b.inRuns(v.env, part.Idx, part.Vals, func(lo, hi int) {
			if touched != nil && store.OutgrowsCache(n) {
				for _, i := range b.rows[lo:hi] {
					store.Warm(acc, part.Idx[b.ptr[i]:b.ptr[i+1]])
				}
			}
			count += v.ring.Products[kind].Push(acc, touched[count:], &part, b.rows[lo:hi], values[lo:hi], v.zero)
		})
		return count
	}
	if pushes > n/2 { // listing what was touched would cost more than it saves
		out := v.env.Filled(v.layout, v.zero)
		v.eachBand(a.Pattern, from.Idx, bands, func(_ int, b band, _ *store.Scratch) { pushBand(out.Vals, b, nil) })
		return out, false
	}
	var set []uint64
	var flip uint64
	if wanted.applies() {
		set, flip = wanted.bits(n)
	}
	acc, indices, sums := v.env.Scratch(0).TakeAccumulator(n, v.zero), make([][]uint32, bands), make([][]word, bands)
	v.eachBand(a.Pattern, from.Idx, bands, func(k int, b band, s *store.Scratch) {
		touched := s.Indices.Get(b.entries)
		if touched = touched[:pushBand(acc, b, touched)]; set != nil {
			touched = v.keepWanted(touched, acc, set, flip)
		}
		if ordered && store.SuitsList(bands*len(touched), n) { // cheaper now than with the values in tow
			s.SortIndices(touched, n)
		}
		indices[k], sums[k] = slices.Clone(touched), store.Make[word](v.env, v.layout, len(touched))
		drain(sums[k], touched, acc, v.zero)
	})
	v.env.Scratch(0).PutAccumulator(acc)
	at := joined(indices)
	out := v.env.Fit(store.NewList(v.over(v.zero), at, joined(sums), 0, !ordered || !slices.IsSorted(at)))
	if ordered { // the bands, and so the threads, must not show in the order
		v.env.Settle(out)
	}
	return out, wanted.applies()
}

// signsMatter reports whether a sum of integers could overflow in the order of a
// jumbled list, and yet not in the written one. That takes terms of both signs.
func (v *matVec) signsMatter(from *store.Matrix) bool {
	negative := func(m *store.Matrix) bool { return m.StoredBounds().Least.Float() < 0 }
	return v.ring == algebra.Arithmetic && from.Jumbled() && (negative(from) || negative(v.a.Matrix))
}

func joined[T uint32 | word](parts [][]T) []T {
	if len(parts) == 1 {
		return parts[0]
	}
	return slices.Concat(parts...)
}

// keepWanted drops the unwanted columns from touched, and their sums from acc.
func (v *matVec) keepWanted(touched []uint32, acc []word, set []uint64, flip uint64) []uint32 {
	count, zero := 0, v.zero
	for _, j := range touched {
		kept := store.BitAt(set, j) ^ flip&1
		acc[j] = zero ^ (acc[j]^zero)&-kept
		touched[count] = j
		count += int(kept)
	}
	return touched[:count]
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
