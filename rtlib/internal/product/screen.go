package product

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/simd"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// In a search for shortest paths, most terms of a product lose to what is known
// already. Dropping those only reads memory, so threads can share the rows in any
// way. The few that are left are then merged by ranges of columns, in any order, since ⊕ chooses.

// A screen drops the terms of a product that do not beat the best so far.
type screen struct {
	best    *store.Matrix
	inPlace bool // those that do may be written to best
	applied bool
}

// Done says what a kernel has done of what it was allowed to.
type Done struct {
	Masked   bool // the result is the empty sum wherever keep is 0
	Screened bool // and wherever it would not have beaten best
	Written  bool // its other entries are in the target too
}

// Improving returns the product, but may leave the semiring's zero wherever ⊕
// would choose the entry of best.
func (p *Product) Improving(best *store.Matrix) *store.Matrix {
	m, _ := p.Screened(nil, best, false)
	return m
}

// Screened is Within and Improving at once. keep and best may be nil. With inPlace, best is the target.
func (p *Product) Screened(keep *entrywise.Expr, best *store.Matrix, inPlace bool) (m *store.Matrix, done Done) {
	if best == nil || best.Rows != p.layout.Rows || best.Cols != p.layout.Cols || best.Kind != algebra.Float {
		m, done.Masked = p.compute(keep)
		return m, done
	}
	p.screen = &screen{best: best, inPlace: inPlace && keep == nil} // the screened push takes no mask
	m, done.Masked = p.compute(keep)
	done.Screened, done.Written = p.screen.applied, p.screen.applied && p.screen.inPlace
	return m, done
}

// screens reports whether a push can drop the terms that do not improve on best.
func (v *matVec) screens() bool {
	c, kind := v.screen, v.layout.Kind
	if c == nil || v.ring.Products[kind].Improving == nil || !v.ring.Zero.Equal(kind.Num(v.zero)) {
		return false
	}
	return c.inPlace || c.best.Form == store.Dense
}

// admits readies best for about that many terms, and reports whether they can be screened.
func (v *matVec) admits(from *store.Matrix, pushes int) bool {
	// A nan would have to spoil its column, after the other terms had been taken as improvements.
	if from.HasNaN() || math.IsNaN(v.env.StoredBounds(v.a.Matrix).Least.Float()) {
		return false
	}
	const termsPerWrite = 8
	c := v.screen
	if c.inPlace {
		v.env.Prepare(c.best, int64(pushes/termsPerWrite), 0, false)
	}
	return c.best.Form == store.Dense
}

// A screening is a screened push as its workers see it.
type screening struct {
	env      *store.Env
	sparse   *algebra.Sparse
	loops    *algebra.ProductLoops
	best     []word
	sums     []word     // where the terms that pass go: best itself, or an accumulator
	marks    []uint64   // the columns that have had one
	sign     word       // with this bit flipped, less is better
	improved [][]uint32 // the marked columns, by the worker that marked them
}

// pushScreened is push for a matVec that screens.
func (v *matVec) pushScreened(from *store.Matrix) *store.Matrix {
	a, n, scratch := v.a.transposed().formed(v.env), v.length(), v.env.Scratch(0)
	t := &screening{env: v.env, sparse: view(v.ring, a, v.onRight), loops: v.ring.Products[algebra.Float], best: v.screen.best.Vals}
	t.improved = make([][]uint32, v.env.Size())
	if t.sums, t.marks, t.sign = t.best, scratch.TakeMarks(n), v.zero&(1<<63); !v.screen.inPlace {
		t.sums = scratch.TakeAccumulator(n, v.zero)
	}
	all := v.bandOf(a.Pattern, from.Idx)
	values := storedValues(from.Line(0), &scratch.Words)
	// Batches bound the memory for survivors, and each raises the bar for the next.
	for lo, length := 0, all.rowsFor(stress.Threshold(1<<19, 64)); lo < len(all.rows); lo += length {
		hi := min(lo+length, len(all.rows))
		t.filter(all, lo, hi, values)
		t.mergeAll()
	}

	improved, jumbled := v.takeMarked(t.improved, t.marks)
	scratch.PutMarks(t.marks)
	if v.screen.applied = true; v.screen.inPlace {
		return store.NewExceptions(v.over(v.zero), improved, v.env.Gathered(v.screen.best, improved), jumbled)
	}
	sums := store.Uncleared[word](v.env, v.layout, len(improved))
	v.env.Ranges(len(improved), work.ScatteredChunk(), func(_, lo, hi int) { drain(sums[lo:hi], improved[lo:hi], t.sums, v.zero) })
	scratch.PutAccumulator(t.sums)
	return store.NewExceptions(v.over(v.zero), improved, sums, jumbled)
}

// takeMarked joins the workers' lists of the marks, and clears those. It lists many
// again from the marks, since all that reads them is quicker if they are in order.
func (v *matVec) takeMarked(lists [][]uint32, marks []uint64) (marked []uint32, jumbled bool) {
	count := 0
	for _, list := range lists {
		count += len(list)
	}
	if count > len(marks) {
		marked = v.env.ListBits(marks)
		clear(marks)
		return marked, false
	}
	if marked = lists[0]; count > len(marked) {
		marked = slices.Concat(lists...)
	}
	for _, j := range marked {
		marks[j>>6] = 0
	}
	return marked, true
}

// filter leaves the survivors from rows lo up to hi of a band in the workers' Kept.
func (t *screening) filter(b band, lo, hi int, x []word) {
	for worker := range t.env.Size() {
		t.env.Scratch(worker).Kept.Empty()
	}
	t.env.Ranges(hi-lo, b.rowsFor(work.ScatteredChunk()), func(worker, first, end int) {
		s := t.env.Scratch(worker)
		cols, terms := t.survivors(s, b.part(lo+first, lo+end), x[lo+first:lo+end])
		s.Kept.AddLine(store.Line{Idx: cols, Vals: terms}, 0)
	})
}

// mergeAll merges what filter has left. If that is much, each worker picks out a range of columns.
func (t *screening) mergeAll() {
	total, workers := 0, t.env.Size()
	for worker := range workers {
		total += len(t.env.Scratch(worker).Kept.Idx)
	}
	ranges := max(1, min(workers, total/(work.ScatteredChunk()/4)))
	width := 64 * (len(t.marks)/ranges + 1) // whole words of marks
	t.env.Ranges(len(t.best), width, func(worker, lo, hi int) {
		s := t.env.Scratch(worker)
		for source := range workers {
			kept := &t.env.Scratch(source).Kept
			cols, terms := kept.Idx, kept.Vals
			if hi-lo < len(t.best) {
				cols, terms = within(s.Indices.Get(len(cols)), s.Blocks.Get(len(cols)), kept, uint32(lo), uint32(hi-lo))
			}
			t.improved[worker] = append(t.improved[worker], t.merge(cols, terms)...)
		}
	})
}

// within copies out the entries that are in so many columns from first on.
func within(cols []uint32, terms []word, all *store.Run, first, width uint32) ([]uint32, []word) {
	n, vals := 0, all.Vals[:len(all.Idx)]
	for k, j := range all.Idx {
		cols[n], terms[n] = j, vals[k]
		n += int(algebra.Bit(j-first < width))
	}
	return cols[:n], terms[:n]
}

// survivors returns the terms of some rows that beat best, and their columns, in scratch memory.
func (t *screening) survivors(s *store.Scratch, b band, x []word) (cols []uint32, terms []word) {
	rows, n := b.rows, 0
	cols, terms = s.Indices.Get(b.entries+4), s.Blocks.Get(b.entries+4)
	if b.isShort() && t.sparse.Vals != nil {
		simd.FetchRows(t.sparse.Idx, t.sparse.Vals, b.ptr, rows)
		t.loops.Terms(cols, terms, t.sparse, rows, x)
		n = t.sift(cols[:b.entries], terms, s.Table.Get(b.entries))
	} else {
		b.inRuns(t.env, t.sparse.Idx, t.sparse.Vals, func(lo, hi int) {
			n += t.loops.Improving(cols[n:], terms[n:], t.sparse, rows[lo:hi], x[lo:hi], t.best)
		})
	}
	return cols[:n], terms[:n]
}

func beats(term, bar, sign word) bool {
	return math.Float64frombits(term^sign) < math.Float64frombits(bar^sign)
}

// sift keeps the terms that beat best. It reads best in a loop of its own, where the cache misses overlap.
func (t *screening) sift(cols []uint32, terms, bars []word) (n int) {
	best, sign, terms, bars := t.best, t.sign, terms[:len(cols)], bars[:len(cols)]
	for k, j := range cols {
		bars[k] = best[j]
	}
	for k, term := range terms {
		cols[n], terms[n] = cols[k], term
		n += int(algebra.Bit(beats(term, bars[k], sign)))
	}
	return n
}

// merge adds survivors into the sums, and returns the columns that had no improvement before.
func (t *screening) merge(cols []uint32, terms []word) []uint32 {
	sums, marks, sign, terms, n := t.sums, t.marks, t.sign, terms[:len(cols)], 0
	for k, j := range cols {
		sum := sums[j]
		sums[j] = sum ^ (sum^terms[k])&-word(algebra.Bit(beats(terms[k], sum, sign)))
	}
	for _, j := range cols {
		set := marks[j>>6]
		marks[j>>6], cols[n] = set|1<<(j&63), j
		n += int(^set >> (j & 63) & 1)
	}
	return cols[:n]
}
