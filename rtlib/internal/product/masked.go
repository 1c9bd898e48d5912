package product

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/simd"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Under a mask, row i of a × b can be had in two ways. By rows: walk the rows
// of b that row i of a names, and keep the columns that the mask has. By dots:
// for each column of the mask, walk that column of b against row i of a.
//
// Either way two lists meet, and one is walked while the other is marked in an
// array. A hub's row would be walked once for each of its neighbours, so a list
// that is much the longer is searched instead. A meeting then costs about the
// shorter list, and a star is linear.

// searchRatio is about how many entries are walked in the time that one is searched for.
func searchRatio() int { return stress.Threshold(48, 2) }

// eachShared calls found for each index that is both in short, at p, and in long, at q.
func eachShared(short, long []uint32, found func(p, q int)) {
	q := 0
	for p, j := range short {
		if q += countBelow(long[q:], j); q < len(long) && long[q] == j {
			found(p, q)
		}
	}
}

// meetings returns the steps that meeting a marked list of that length with those rows takes.
func meetings(marked int, b *store.Pattern, rows []uint32) (steps int) {
	for _, k := range rows {
		steps += min(b.Ptr[k+1]-b.Ptr[k], marked*searchRatio())
	}
	return steps
}

// method picks the way with fewer steps, and returns b or its transpose to
// suit. cuts divide the rows into chunks of work.
func (p *Product) method(a *store.Matrix, mask *store.Pattern) (b *store.Matrix, byDots bool, cuts []int) {
	operand := func(byDots bool) *store.Matrix {
		if byDots {
			return p.b.transposed().formed(p.env)
		}
		return p.b.formed(p.env)
	}
	// A sample of rows will do: a long row of b matters only if many rows lead to it.
	estimate := func(byDots bool) (steps int64) {
		marked, walked := roles(a.Pattern, mask, byDots)
		b, stride := operand(byDots).Pattern, 1+a.Rows>>12|1
		for i := 0; i < a.Rows; i += stride {
			steps += int64(meetings(len(marked.Row(i)), b, walked.Row(i)))
		}
		return steps * int64(stride)
	}
	byDots = p.b.flipped
	steps, stored := estimate(byDots), int64(p.b.Stored())
	// The other way needs a transpose, which only a lot of work can pay for.
	if p.b.HasTranspose() || steps > 256*(stored+int64(a.Rows)) || steps > 8*stored && len(mask.Idx) < a.Stored()/4 {
		if other := estimate(!byDots); other < steps {
			byDots, steps = !byDots, other
		}
	}
	_, walked := roles(a.Pattern, mask, byDots)
	return operand(byDots), byDots, work.Split(walked.Ptr, 1+int(4*int64(work.Chunk())/(4+steps/int64(1+len(walked.Idx)))))
}

// roles returns the pattern whose row is marked, and the one whose row names the rows to walk.
func roles(a, mask *store.Pattern, byDots bool) (marked, walked *store.Pattern) {
	if byDots {
		return a, mask
	}
	return mask, a
}

// A Counter is a device that can do the work of countMasked.
type Counter interface {
	// Count returns, for each row of walked, how many columns of the rows of b that it names
	// are in that row of marked. It returns nil if that is better left to the host.
	Count(marked, walked, b *store.Pattern) *store.Matrix
}

// countMasked returns how many terms each row of the product has at mask. The
// two ways are then one loop, with the roles of a and mask exchanged.
func (p *Product) countMasked(mask *store.Pattern) *store.Matrix {
	a := p.a.formed(p.env)
	b, byDots, cuts := p.method(a, mask)
	marked, walked := roles(a.Pattern, mask, byDots)
	if device, ok := p.env.Device.(Counter); ok {
		if counts := device.Count(marked, walked, b.Pattern); counts != nil {
			return counts.Fetched()
		}
	}
	counts := p.env.Alloc(store.Layout{Rows: a.Rows, Cols: 1})
	p.env.Each(len(cuts)-1, func(worker, c int) {
		flags := p.env.Scratch(worker).TakeFlags(b.Cols)
		for i := cuts[c]; i < cuts[c+1]; i++ {
			row := marked.Row(i)
			if counts.Vals[i] = 0; len(row) == 0 {
				continue
			}
			for _, j := range row {
				flags[j] = 1
			}
			counts.Vals[i] = word(countFlagged(flags, row, b.Pattern, walked.Row(i)))
			for _, j := range row {
				flags[j] = 0
			}
		}
		p.env.Scratch(worker).PutFlags(flags)
	})
	return counts
}

func countShared(short, long []uint32) (n int) {
	eachShared(short, long, func(_, _ int) { n++ })
	return n
}

// fewRows are not worth fetching.
const fewRows = 3

func countFlagged(flags []uint8, marked []uint32, b *store.Pattern, rows []uint32) (n int) {
	longest, ptr, idx := len(marked)*searchRatio(), b.Ptr, b.Idx
	if len(rows) > fewRows {
		simd.FetchRows(idx, nil, ptr, rows)
	}
	for _, k := range rows {
		row := idx[ptr[k]:ptr[k+1]]
		if len(row) > longest {
			n += countShared(marked, row)
			continue
		}
		for ; len(row) >= 4; row = row[4:] {
			n += int(flags[row[0]]) + int(flags[row[1]]) + int(flags[row[2]]) + int(flags[row[3]])
		}
		for _, j := range row {
			n += int(flags[j])
		}
	}
	return n
}

// maskedProduct computes the entries of the product at mask.
func (p *Product) maskedProduct(mask *store.Pattern, zero word) *store.Matrix {
	env, l := p.env, p.over(zero)
	a := p.a.formed(env)
	b, byDots, cuts := p.method(a, mask)
	sparse, loops := view(p.ring, b, true), p.ring.Products[l.Kind]
	return env.BuildAt(l, mask, cuts, func(worker, lo, hi int, vals []word) {
		scratch := env.Scratch(worker)
		store.Fill(vals, zero)
		for i := lo; i < hi; i++ {
			if len(mask.Row(i)) == 0 || len(a.Pattern.Row(i)) == 0 {
				continue
			}
			out := vals[mask.Ptr[i]-mask.Ptr[lo] : mask.Ptr[i+1]-mask.Ptr[lo]]
			if byDots {
				maskedDots(out, scratch, loops, a.Line(i), sparse, b.Cols, mask.Row(i))
			} else {
				maskedRow(out, scratch, loops, a.Line(i), sparse, b.Cols, mask.Row(i), meetings(len(mask.Row(i)), b.Pattern, a.Pattern.Row(i)))
			}
		}
	})
}

func maskedDots(out []word, scratch *store.Scratch, loops *algebra.ProductLoops, a store.Line, columns *algebra.Sparse, inner int, mask []uint32) {
	x := scratch.TakeAccumulator(inner, a.Back)
	for p, k := range a.Idx {
		x[k] = a.Value(p)
	}
	simd.FetchRows(columns.Idx, columns.Vals, columns.Ptr, mask)
	for q, j := range mask {
		if columns.Ptr[j+1]-columns.Ptr[j] > len(a.Idx)*searchRatio() {
			loops.Pull(out[q:q+1], narrowed(scratch, columns, int(j), a.Idx), 0, x, a.Back)
		} else {
			loops.Pull(out[q:q+1], columns, int(j), x, a.Back)
		}
	}
	for _, k := range a.Idx {
		x[k] = a.Back
	}
	scratch.PutAccumulator(x)
}

// narrowed returns row i of b as a matrix of one row, with only the listed columns.
func narrowed(scratch *store.Scratch, b *algebra.Sparse, i int, cols []uint32) *algebra.Sparse {
	row := &scratch.Sifted
	*row = *b
	row.Idx = scratch.Slots.Get(len(cols))[:0]
	if b.Vals != nil {
		row.Vals = scratch.Blocks.Get(len(cols))[:0]
	}
	eachShared(cols, b.Idx[b.Ptr[i]:b.Ptr[i+1]], func(p, q int) {
		if row.Idx = append(row.Idx, cols[p]); b.Vals != nil {
			row.Vals = append(row.Vals, b.Vals[b.Ptr[i]+q])
		}
	})
	row.Ptr = append(scratch.Offsets.Get(2)[:0], 0, len(row.Idx))
	return row
}

// maskedRow sifts the rows of b down to the mask's columns, without branching,
// and renumbers those by their place in the mask. The plain push loop then adds
// up what is left, straight into the result. Sifting notes where each value is, so
// that only those that are left are read.
func maskedRow(out []word, scratch *store.Scratch, loops *algebra.ProductLoops, a store.Line, b *algebra.Sparse, cols int, mask []uint32, steps int) {
	places := scratch.TakePlaces(cols)
	for q, j := range mask {
		places[j] = uint32(q + 1)
	}
	sifted := algebra.Sparse{Ptr: scratch.Offsets.Get(len(a.Idx) + 1), Idx: scratch.Slots.Get(steps + 1), Iso: b.Iso, OnRight: true}
	if b.Vals != nil {
		sifted.Vals = scratch.Blocks.Get(steps + 1)
	}
	rows, n := scratch.Keys.Get(len(a.Idx)), 0
	sifted.Ptr[0] = 0
	simd.FetchRows(b.Idx, nil, b.Ptr, a.Idx)
	for p, k := range a.Idx {
		if lo, hi := b.Ptr[k], b.Ptr[k+1]; hi-lo > len(mask)*searchRatio() {
			n = siftBySearch(&sifted, n, b, lo, hi, mask)
		} else {
			n = sift(&sifted, n, b, lo, hi, places)
		}
		sifted.Ptr[p+1], rows[p] = n, uint32(p)
	}
	for _, j := range mask {
		places[j] = 0
	}
	scratch.PutPlaces(places)
	if b.Vals != nil {
		for k, p := range sifted.Vals[:n] {
			sifted.Vals[k] = b.Vals[p]
		}
	}
	scratch.Sifted = sifted
	loops.Push(out, nil, &scratch.Sifted, rows, storedValues(a, &scratch.Words), a.Back)
}

func sift(dst *algebra.Sparse, n int, b *algebra.Sparse, lo, hi int, places []uint32) int {
	idx := dst.Idx
	if b.Vals == nil {
		for _, j := range b.Idx[lo:hi] {
			idx[n] = places[j] - 1
			n += int(algebra.Bit(places[j] != 0))
		}
		return n
	}
	vals := dst.Vals[:len(idx)]
	for p, j := range b.Idx[lo:hi] {
		place := places[j]
		idx[n], vals[n] = place-1, word(lo+p)
		n += int(algebra.Bit(place != 0))
	}
	return n
}

func siftBySearch(dst *algebra.Sparse, n int, b *algebra.Sparse, lo, hi int, mask []uint32) int {
	eachShared(mask, b.Idx[lo:hi], func(place, q int) {
		if dst.Idx[n] = uint32(place); b.Vals != nil {
			dst.Vals[n] = word(lo + q)
		}
		n++
	})
	return n
}
