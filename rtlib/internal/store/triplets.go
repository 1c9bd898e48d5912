package store

import (
	"math/bits"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// This file builds compressed rows from entries in any order, in three parallel
// steps. The entries are dealt into bands of consecutive rows, each small enough
// for a core's cache. Each band is sorted and merged where it lies. Then what is
// left of the bands is copied together.
//
// Each step writes its arrays from a few hundred places onward, so it takes up
// pages no faster than it gives back those that it has read. An unweighted entry
// takes 8 bytes in a batch, 6 in a band and 4 in the end, and never their sum.

// A Batch is a run of entries in any order. If Values is nil, each is 1.
type Batch struct {
	Row, Col []uint32
	Values   []Word
}

// Triplets are the entries of a matrix as a file or a program lists them.
type Triplets struct {
	Batches   []Batch
	Symmetric bool        // each entry off the diagonal stands for its mirror image too
	Repeats   *algebra.Op // combines the values listed for one place
	Spent     bool        // nothing will read the batches' arrays again
	Losses    *Losses     // is filled in, if not nil

	// These are for the rows from Top on of a symmetric matrix, whose batches list
	// mirror images too. Losses then count each pair once, as for Symmetric.
	Mirrored bool
	Top      int
}

// Losses count the listed entries that a matrix does not show as they were listed.
type Losses struct {
	Repeats   Loss // those for a place that had one already
	Differing Loss // all for the places whose values were not all equal
	Absent    Loss // places whose value came to the background
}

// A Loss is a number of entries, and the place of the first in row order.
type Loss struct {
	Count    int64
	Row, Col int
}

func (l *Loss) add(other Loss) {
	if l.Count == 0 {
		*l = other
	} else {
		l.Count += other.Count
	}
}

// Add counts in the losses of later rows, which were numbered from top.
func (l *Losses) Add(later Losses, top int) {
	for k, loss := range []Loss{later.Repeats, later.Differing, later.Absent} {
		if loss.Count > 0 {
			loss.Row += top
			[]*Loss{&l.Repeats, &l.Differing, &l.Absent}[k].add(loss)
		}
	}
}

// FromTriplets returns the matrix with those entries, which are within l.
func (e *Env) FromTriplets(l Layout, t Triplets) *Matrix {
	if l.Cols == 1 && l.Rows > 1 {
		return e.columnFromTriplets(l, t)
	}
	if !slices.ContainsFunc(t.Batches, func(b Batch) bool { return len(b.Row) > 0 }) {
		return NewUniform(l)
	}
	d := e.deal(l, t)
	if t.Spent { // so that a collection can make room for the result
		clear(t.Batches)
	}
	ptr := Uncleared[int](e, l, int64(l.Rows)+1)
	ptr[0] = 0
	e.Each(len(d.bands), func(worker, b int) { d.merge(e.Scratch(worker), b, ptr) })
	m := d.gather(e, ptr)
	if t.Symmetric && m.Form == Compressed {
		m.markSymmetric()
	}
	for _, b := range d.bands {
		if t.Losses != nil {
			t.Losses.Add(b.Losses, 0)
		}
	}
	return m
}

// columnFromTriplets builds a column as a row, which needs no offsets.
func (e *Env) columnFromTriplets(l Layout, t Triplets) *Matrix {
	t.Batches = slices.Clone(t.Batches)
	for b, batch := range t.Batches {
		t.Batches[b] = Batch{batch.Col, batch.Row, batch.Values}
	}
	m := e.FromTriplets(l.Flipped(), t).Reshape(l.Rows, 1)
	if s := t.Losses; s != nil {
		for _, loss := range []*Loss{&s.Repeats, &s.Differing, &s.Absent} {
			loss.Row, loss.Col = loss.Col, loss.Row
		}
	}
	return m
}

// dealt is the entries of a matrix, band by band. Band b has the rows whose
// number, shifted right, is b.
type dealt struct {
	Layout
	shift uint
	bands []band
	low   []uint16 // each entry's row within its band
	idx   []uint32
	vals  []Word // nil if each is one

	one       Word
	combine   func(a, b Word) Word
	symmetric bool
	mirrored  bool // an entry below the diagonal is the image of one above
	top       int
	large     bool // enough to be worth the system calls that give pages back
}

// A band has its entries from start to end. Merging leaves the first kept of
// them. Their values are then in vals or, if that is nil, all iso.
type band struct {
	start, end, kept int
	vals             []Word
	iso              Word
	Losses
}

// bandShift makes bands that fit a cache, unless there would be so many that
// writing to all of them at once would not.
func bandShift(rows, entries int) uint {
	const most = 512
	bands := min(most, entries/(2*work.Chunk())+1)
	return uint(min(16, bits.Len(uint((rows-1)/bands))))
}

// deal is a stable counting sort by band. Each worker takes a share of the
// batches and counts it alone.
func (e *Env) deal(l Layout, t Triplets) *dealt {
	listed, weighted := 0, false
	var batches []Batch
	for _, b := range t.Batches {
		listed += len(b.Row)
		weighted = weighted || b.Values != nil
		for lo, step := 0, 4*work.Chunk(); lo < len(b.Row); lo += step {
			hi := min(len(b.Row), lo+step)
			batches = append(batches, Batch{b.Row[lo:hi], b.Col[lo:hi], b.Values[min(lo, len(b.Values)):min(hi, len(b.Values))]})
		}
	}
	d := &dealt{Layout: l, shift: bandShift(l.Rows, listed), symmetric: t.Symmetric, mirrored: t.Symmetric || t.Mirrored, top: t.Top}
	d.one, d.combine = algebra.IntNum(1).Word(l.Kind), t.Repeats.For[l.Kind].One
	d.bands = make([]band, (l.Rows-1)>>d.shift+1)

	next := make([][]int, max(1, min(e.Size(), listed/(4*work.Chunk()))))
	share := func(s int) []Batch { return batches[s*len(batches)/len(next) : (s+1)*len(batches)/len(next)] }
	e.Each(len(next), func(_, s int) { next[s] = d.count(e, share(s)) })
	total := 0
	for b := range d.bands {
		d.bands[b].start = total
		for _, counts := range next {
			counts[b], total = total, total+counts[b]
		}
		d.bands[b].end = total
	}

	d.large = listed >= stress.Threshold(1<<20, 0)
	discard := t.Spent && memory.CanDiscard && d.large
	d.allocate(e, total, listed, weighted, discard)
	e.Each(len(next), func(_, s int) {
		for _, b := range share(s) {
			e.Poll()
			if d.place(b, next[s]); discard {
				memory.Discard(b.Row)
				memory.Discard(b.Col)
				memory.Discard(b.Values)
			}
		}
	})
	return d
}

// count returns how many entries the batches have for each band.
func (d *dealt) count(e *Env, batches []Batch) []int {
	counts, shift := make([]int, len(d.bands)), d.shift&31
	for _, b := range batches {
		e.Poll()
		for p, i := range b.Row {
			counts[i>>shift]++
			if d.symmetric && b.Col[p] != i {
				counts[b.Col[p]>>shift]++
			}
		}
	}
	return counts
}

// allocate makes room for the bands. If they replace the batches page by page,
// only the difference is asked for, and huge pages would defeat that.
func (d *dealt) allocate(e *Env, total, listed int, weighted, replacing bool) {
	values := 0
	if weighted {
		values = total
	}
	if replacing {
		Reserve(e, d.Layout, 6*float64(total)-8*float64(listed)+8*float64(max(0, values-listed)))
		d.low, d.idx, d.vals = memory.Uncleared[uint16](total), memory.Uncleared[uint32](total), memory.Uncleared[Word](values)
	} else {
		d.low, d.idx, d.vals = Uncleared[uint16](e, d.Layout, total), Uncleared[uint32](e, d.Layout, total), Uncleared[Word](e, d.Layout, values)
	}
	if !weighted {
		d.vals = nil
	}
}

// place moves a batch's entries to where next says that their bands go on.
func (d *dealt) place(b Batch, next []int) {
	low, idx, vals, shift := d.low, d.idx, d.vals, d.shift&31
	put := func(i, j uint32, w Word) {
		q := next[i>>shift]
		next[i>>shift] = q + 1
		low[q], idx[q] = uint16(i&(1<<shift-1)), j
		if vals != nil {
			vals[q] = w
		}
	}
	for p, i := range b.Row {
		j, w := b.Col[p], d.one
		if b.Values != nil {
			w = b.Values[p]
		}
		put(i, j, w)
		if d.symmetric && i != j {
			put(j, i, w)
		}
	}
}

// rowsOf returns the rows of band b.
func (d *dealt) rowsOf(b int) (lo, hi int) {
	lo = b << d.shift
	return lo, lo + min(d.Rows-lo, 1<<d.shift)
}

// merge sorts band b, combines its repeats and drops the background. It sets
// ptr to where each row ends, counted from the start of the band.
func (d *dealt) merge(s *Scratch, b int, ptr []int) {
	band := &d.bands[b]
	lo, hi := d.rowsOf(b)
	ends, idx := ptr[lo+1:hi+1], d.idx[band.start:band.end]
	sorted := d.byRow(s, band, ends)

	// Unweighted entries need values only once their repeats add up to something else.
	var vals []Word
	plain := d.vals == nil && d.combine(d.one, d.one) == d.one && !algebra.Same(d.Kind, d.one, d.Back)
	if d.vals != nil {
		vals = d.vals[band.start:band.end]
	} else if !plain {
		vals = s.Words.Get(len(idx))
	}
	start := 0
	for r, end := range ends {
		line := sorted.Slice(start, end)
		switch s.SortEntries(line.Idx, line.Vals, d.Cols); {
		case plain:
			d.keepDistinct(band, lo+r, line.Idx, idx)
		case line.Vals != nil && d.losesNothing(line):
			copy(vals[band.kept:], line.Vals)
			band.kept += copy(idx[band.kept:], line.Idx)
		default:
			d.keepCombined(band, lo+r, line, idx, vals)
		}
		start, ends[r] = end, band.kept
	}

	band.iso = d.one
	if !plain && band.kept > 0 {
		band.iso, vals = vals[0], vals[:band.kept]
		if slices.ContainsFunc(vals, func(w Word) bool { return w != band.iso }) {
			if band.vals = vals; d.vals == nil {
				band.vals = append(Uncleared[Word](nil, d.Layout, len(vals))[:0], vals...)
			}
		}
	}
}

// byRow is a stable counting sort of a band into scratch memory. It sets where each row ends.
func (d *dealt) byRow(s *Scratch, band *band, ends []int) Line {
	low, idx := d.low[band.start:band.end], d.idx[band.start:band.end]
	clear(ends)
	for _, r := range low {
		ends[r]++
	}
	total := 0
	for r, n := range ends {
		ends[r], total = total, total+n
	}
	sorted := Line{Idx: s.Indices.Get(len(idx)), Iso: d.one}
	if d.vals != nil {
		sorted.Vals = s.Words.Get(len(idx))
	}
	scatterByKey(sorted, ends, low, idx, d.vals[min(band.start, len(d.vals)):])
	if d.large {
		memory.Discard(low)
	}
	return sorted
}

// scatterByKey copies each entry to where next says that its key goes on. vals may be empty.
func scatterByKey(to Line, next []int, keys []uint16, idx []uint32, vals []Word) {
	idx = idx[:len(keys)]
	for p, key := range keys {
		q := next[key]
		if next[key], to.Idx[q] = q+1, idx[p]; len(vals) > 0 {
			to.Vals[q] = vals[p]
		}
	}
}

// lose counts n entries at a place, unless they only mirror others.
func (d *dealt) lose(loss *Loss, n, row int, col uint32) {
	if !d.mirrored || d.top+row <= int(col) {
		loss.add(Loss{int64(n), row, int(col)})
	}
}

// losesNothing reports whether a sorted row with values has neither repeats nor the background.
func (d *dealt) losesNothing(line Line) bool {
	back, significant, last := d.Back, algebra.Significant(d.Kind, d.Back), ^uint32(0)
	for p, w := range line.Vals[:len(line.Idx)] {
		if line.Idx[p] == last || (w^back)&significant == 0 {
			return false
		}
		last = line.Idx[p]
	}
	return true
}

// keepDistinct appends the sorted columns of a row to those that a band has kept.
func (d *dealt) keepDistinct(band *band, row int, cols, idx []uint32) {
	kept := band.kept
	for p, j := range cols {
		if p > 0 && cols[p-1] == j {
			d.lose(&band.Repeats, 1, row, j)
			continue
		}
		idx[kept] = j
		kept++
	}
	band.kept = kept
}

// keepCombined is keepDistinct for a row with values.
func (d *dealt) keepCombined(band *band, row int, line Line, idx []uint32, vals []Word) {
	for p := 0; p < len(line.Idx); {
		j, first := line.Idx[p], line.Value(p)
		w, listed, differ := first, 1, false
		for p++; p < len(line.Idx) && line.Idx[p] == j; p++ {
			w, listed, differ = d.combine(w, line.Value(p)), listed+1, differ || line.Value(p) != first
		}
		if listed > 1 {
			d.lose(&band.Repeats, listed-1, row, j)
		}
		if differ {
			d.lose(&band.Differing, listed, row, j)
		}
		if algebra.Same(d.Kind, w, d.Back) {
			d.lose(&band.Absent, 1, row, j)
			continue
		}
		idx[band.kept], vals[band.kept] = j, w
		band.kept++
	}
}

// gather copies what the bands have kept into arrays of just that size.
func (d *dealt) gather(e *Env, ptr []int) *Matrix {
	starts := make([]int, len(d.bands)+1)
	alike, iso := true, d.one
	for b, band := range d.bands {
		if starts[b+1] = starts[b] + band.kept; band.kept > 0 {
			alike = alike && band.vals == nil && (starts[b] == 0 || band.iso == iso)
			iso = band.iso
		}
	}
	total := starts[len(d.bands)]
	if total == 0 {
		return NewUniform(d.Layout)
	}
	p := &Pattern{Ptr: ptr, Idx: Uncleared[uint32](e, d.Layout, total)}
	var vals []Word
	if !alike {
		vals = Uncleared[Word](e, d.Layout, total)
	}
	e.Each(len(d.bands), func(_, b int) {
		band := d.bands[b]
		lo, hi := d.rowsOf(b)
		for i := lo; i < hi; i++ {
			ptr[i+1] += starts[b]
		}
		copy(p.Idx[starts[b]:starts[b+1]], d.idx[band.start:])
		if band.vals != nil {
			copy(vals[starts[b]:], band.vals)
		} else if vals != nil {
			Fill(vals[starts[b]:starts[b+1]], band.iso)
		}
		if d.large {
			memory.Discard(d.idx[band.start:band.end])
			memory.Discard(d.vals[min(band.start, len(d.vals)):min(band.end, len(d.vals))])
		}
	})
	return newRows(d.Layout, p, vals, iso).Normal()
}
