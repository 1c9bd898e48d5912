package store

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// NewCompressed returns the matrix with those exceptions, in the form that its
// shape calls for. It takes the arrays over. If vals is nil, all are iso.
func NewCompressed(l Layout, p *Pattern, vals []Word, iso Word) *Matrix {
	if len(vals) > 0 && !slices.ContainsFunc(vals, func(w Word) bool { return w != vals[0] }) {
		vals, iso = nil, vals[0]
	}
	switch {
	case len(p.Idx) == 0:
		return NewUniform(l)
	case l.Rows == 1:
		return NewList(l, p.Idx, vals, iso, false)
	case l.Cols == 1:
		idx := make([]uint32, 0, len(p.Idx))
		for i := range l.Rows {
			if p.Ptr[i] < p.Ptr[i+1] {
				idx = append(idx, uint32(i))
			}
		}
		return NewList(l, idx, vals, iso, false)
	}
	return newRows(l, p, vals, iso)
}

func newRows(l Layout, p *Pattern, vals []Word, iso Word) *Matrix {
	m := &Matrix{Layout: l, Form: Compressed, Pattern: p, Vals: vals, Iso: iso}
	if vals != nil {
		m.memo = new(memo)
	}
	return m
}

// Normal returns what AsRows made in the form that its shape calls for.
func (m *Matrix) Normal() *Matrix {
	if m.Form == Compressed && (m.IsVector() || len(m.Pattern.Idx) == 0) {
		return NewCompressed(m.Layout, m.Pattern, m.Vals, m.Iso)
	}
	return m
}

// PrefixSums turns counts, each stored one place late, into offsets.
func PrefixSums(counts []int) []int {
	sum := 0
	for i, c := range counts {
		sum += c
		counts[i] = sum
	}
	return counts
}

// EvenCuts cuts rows that each cost about the same into chunks.
func EvenCuts(rows, cost int) []int {
	step := max(1, work.Chunk()/max(cost, 1))
	cuts := make([]int, 0, rows/step+2)
	for i := int64(0); i < int64(rows); i += int64(step) {
		cuts = append(cuts, int(i))
	}
	return append(cuts, rows)
}

// A Run collects consecutive rows of a result. Columns must rise within a row.
// Entries that equal the background may be added; they are dropped later.
type Run struct {
	Idx  []uint32
	Vals []Word // left empty if every entry is Iso
	Iso  Word
	Ends []int // of each finished row, in Idx
}

// Empty drops the entries, but keeps their room.
func (r *Run) Empty() { *r = Run{Idx: r.Idx[:0], Vals: r.Vals[:0], Ends: r.Ends[:0]} }

// Add appends one entry to the current row.
func (r *Run) Add(col uint32, w Word) {
	r.Idx, r.Vals = append(r.Idx, col), append(r.Vals, w)
}

// AddLine appends the line's exceptions, with shift added to their columns.
func (r *Run) AddLine(line Line, shift int) {
	for _, j := range line.Idx {
		r.Idx = append(r.Idx, j+uint32(shift))
	}
	r.Vals, r.Iso = append(r.Vals, line.Vals...), line.Iso
}

// Extend appends n entries and returns them to be filled in.
func (r *Run) Extend(n int) ([]uint32, []Word) {
	start := len(r.Idx)
	if cap(r.Vals) < start+n {
		Reserve(nil, Layout{Rows: 1, Cols: n}, 12*float64(start+n))
	}
	r.Idx, r.Vals = slices.Grow(r.Idx, n)[:start+n], slices.Grow(r.Vals, n)[:start+n]
	return r.Idx[start:], r.Vals[start:]
}

// EndRow finishes the current row.
func (r *Run) EndRow() { r.Ends = append(r.Ends, len(r.Idx)) }

// Build returns the matrix whose rows fill makes, a chunk at a time and in
// parallel. Chunk c is rows cuts[c] up to cuts[c+1].
func (e *Env) Build(l Layout, cuts []int, fill func(worker, lo, hi int, run *Run)) *Matrix {
	return e.assemble(l, nil, cuts, fill).Normal()
}

// BuildWithin is Build for a result that has exceptions only at p, for which
// fill computes the values. If none is the background, the result shares p.
func (e *Env) BuildWithin(l Layout, p *Pattern, fill func(worker, lo, hi int, vals []Word)) *Matrix {
	return e.BuildAt(l, p, work.Split(p.Ptr, work.Chunk()), fill)
}

// BuildAt is BuildWithin for rows whose cost is not their length.
func (e *Env) BuildAt(l Layout, p *Pattern, cuts []int, fill func(worker, lo, hi int, vals []Word)) *Matrix {
	return e.assemble(l, p, cuts, func(worker, lo, hi int, run *Run) {
		_, vals := run.Extend(p.Ptr[hi] - p.Ptr[lo])
		fill(worker, lo, hi, vals)
		for _, end := range p.Ptr[lo+1 : hi+1] {
			run.Ends = append(run.Ends, end-p.Ptr[lo])
		}
	}).Normal()
}

// A piece is a finished Run, cut to size. Keeping pieces, rather than one array
// of the largest possible size, bounds memory at twice the result.
type piece struct {
	idx  []uint32
	vals []Word
	iso  Word
}

func (e *Env) assemble(l Layout, within *Pattern, cuts []int, fill func(worker, lo, hi int, run *Run)) *Matrix {
	ptr := Make[int](e, l, int64(l.Rows)+1)
	pieces := make([]piece, len(cuts)-1)
	var total atomic.Int64
	// A run that keeps every place of within will likely stay where it is, so
	// its values go straight to the array that such a result would have.
	var whole []Word
	makeWhole := sync.OnceFunc(func() { whole = Uncleared[Word](e, l, len(within.Idx)) })
	e.Each(len(pieces), func(worker, c int) {
		lo, hi := cuts[c], cuts[c+1]
		run := &e.Scratch(worker).run
		run.Empty()
		fill(worker, lo, hi, run)
		idx := run.Idx
		if within != nil {
			idx = within.Idx[within.Ptr[lo]:within.Ptr[hi]]
		}
		p, borrowed := seal(l, run, idx, ptr[lo+1:hi+1])
		if borrowed && within == nil {
			p.idx, p.vals = slices.Clone(p.idx), slices.Clone(p.vals)
		} else if borrowed && p.vals != nil {
			makeWhole()
			p.vals = append(whole[within.Ptr[lo]:][:0], p.vals...)
		}
		pieces[c] = p
		every := int64(stress.Threshold(1<<22, 64))
		size := int64(4*len(p.idx) + 8*len(p.vals))
		if sum := total.Add(size); sum/every != (sum-size)/every {
			Reserve(e, l, float64(sum)) // joining the pieces will take as much again
		}
	})
	pattern, vals, iso := e.join(l, within, whole, cuts, pieces, ptr)
	return newRows(l, pattern, vals, iso)
}

// seal drops the background from a run, and sets ends to where its rows end.
// If there is none to drop, the piece borrows idx and the run's values.
func seal(l Layout, run *Run, idx []uint32, ends []int) (p piece, borrowed bool) {
	c := census{len(idx), run.Iso, true}
	if len(run.Vals) > 0 {
		c = count(l, run.Vals)
	} else if algebra.Same(l.Kind, run.Iso, l.Back) {
		c.kept = 0
	}
	p.iso = c.first
	switch c.kept {
	case 0:
	case len(idx):
		copy(ends, run.Ends)
		if p.idx = idx; !c.equal {
			p.vals = run.Vals
		}
		return p, true
	default:
		keptIdx, keptVals := c.alloc(true)
		compact(l, keptIdx, keptVals, idx, run.Vals)
		p.idx, p.vals = keptIdx[:c.kept], keptVals[:min(c.kept, len(keptVals))]
		// A running count, read at the row ends, has no branch on short rows.
		back, significant, kept := l.Back, algebra.Significant(l.Kind, l.Back), Word(0)
		for q, w := range run.Vals {
			kept += Word(algebra.Bit((w^back)&significant != 0))
			run.Vals[q] = kept
		}
		for i, end := range run.Ends {
			if end > 0 {
				ends[i] = int(run.Vals[end-1])
			}
		}
	}
	return p, false
}

func (e *Env) join(l Layout, within *Pattern, whole []Word, cuts []int, pieces []piece, ptr []int) (p *Pattern, vals []Word, iso Word) {
	starts := make([]int, len(pieces)+1)
	alike := true
	for c, piece := range pieces {
		starts[c+1] = starts[c] + len(piece.idx)
		if len(piece.idx) > 0 {
			alike = alike && piece.vals == nil && (starts[c] == 0 || piece.iso == iso)
			iso = piece.iso
		}
	}
	total := starts[len(pieces)]
	if p = within; within == nil || total < len(within.Idx) {
		p = &Pattern{Ptr: ptr, Idx: Uncleared[uint32](e, l, total)}
	}
	inPlace := p == within && whole != nil
	if inPlace {
		vals = whole
	} else if !alike {
		vals = Uncleared[Word](e, l, total)
	}
	e.Each(len(pieces), func(_, c int) {
		if p != within {
			copy(p.Idx[starts[c]:], pieces[c].idx)
			for i := cuts[c] + 1; i <= cuts[c+1]; i++ {
				ptr[i] += starts[c]
			}
		}
		if pieces[c].vals == nil && vals != nil {
			Fill(vals[starts[c]:starts[c+1]], pieces[c].iso)
		} else if pieces[c].vals != nil && !inPlace {
			copy(vals[starts[c]:], pieces[c].vals)
		}
	})
	return p, vals, iso
}
