package store

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Each As function returns m itself if there is nothing to do, so its result
// is for reading, not for handing to the program.

// AsDense returns m in the Dense form.
func (e *Env) AsDense(m *Matrix) *Matrix {
	if m.Form == Draft && !m.IsTurned() && m.draft.base.Form == Uniform {
		return e.draftAsDense(m.draft)
	}
	if m.Tidy().Form == Dense {
		return m
	}
	if m.Form == List || m.Form == Uniform { // a List may be jumbled
		d := e.Filled(m.Layout, m.Back)
		if m.Vals == nil {
			e.ScatterApart(d, m.Idx, []Word{m.Iso})
		} else {
			e.ScatterApart(d, m.Idx, m.Vals)
		}
		return d
	}
	d := e.Alloc(m.Layout)
	e.Ranges(len(d.Vals), work.Chunk(), func(_, lo, hi int) { m.Read(d.Vals[lo:hi], int64(lo)) })
	return d
}

// draftAsDense spares a table that was written from nothing the offsets of its
// rows and, over 0, touches only the memory of those that were written.
func (e *Env) draftAsDense(d *draft) *Matrix {
	l := d.base.Layout
	vals := Make[Word](e, l, l.Size())
	if l.Back != 0 {
		Fill(vals, l.Back)
	}
	for c := range d.changes {
		vals[c.Row*l.Cols+c.Col] = c.Value
	}
	return NewDense(l, vals)
}

// AsKind returns m with entries of kind k, which is its own or Float.
func (e *Env) AsKind(m *Matrix, k algebra.Kind) *Matrix {
	if m.Tidy().Kind == k {
		return m
	}
	convert := algebra.ToFloat.For[algebra.Int]
	l := Layout{m.Rows, m.Cols, k, convert.One(m.Back, 0)}
	if back := int64(m.Back); m.Form != Dense && m.Form != Uniform && (back >= 1<<53 || back <= -1<<53) {
		return e.roundedOver(m, l)
	}
	if m.Form == Compressed && m.Stored() == 0 { // as Stack leaves it; the caller may have chosen a kernel by that form
		return newRows(l, m.Pattern, nil, l.Back)
	}
	if m.Form != Dense && m.Vals == nil {
		return m.Revalued(k, l.Back, convert.One(m.Iso, 0))
	}
	f := &Matrix{Layout: l, Form: m.Form, Idx: m.Idx, Pattern: m.Pattern, jumbled: m.jumbled}
	if m.memo == nil {
		f.Vals = e.floatValues(m)
		return f
	}
	floats := m.memo.floats.Get(e, m, func(e *Env, m *Matrix) *values {
		floats := &values{e.floatValues(m), new(memo)}
		if b := m.memo.bounds.Load(); b != nil { // rounding keeps the order
			floats.memo.bounds.Store(&Bounds{algebra.FloatNum(b.Least.Float()), algebra.FloatNum(b.Greatest.Float())})
		}
		if m.symmetric() {
			floats.memo.transposed.Know(floats)
		}
		return floats
	})
	f.Vals, f.memo = floats.words, floats.memo
	return f
}

func (e *Env) floatValues(m *Matrix) []Word {
	convert, vals := algebra.ToFloat.For[algebra.Int], Uncleared[Word](e, m.Layout, len(m.Vals))
	e.Ranges(len(vals), 4*work.Chunk(), func(_, lo, hi int) { convert.Zip(vals[lo:hi], m.Vals[lo:hi], nil) })
	return vals
}

// roundedOver converts a sparse matrix whose background is so large that
// exceptions may round to it.
func (e *Env) roundedOver(m *Matrix, l Layout) *Matrix {
	m = e.AsRows(m, m.Back)
	return e.BuildWithin(l, m.Pattern, func(_, lo, hi int, vals []Word) {
		for p := range vals {
			vals[p] = algebra.Int.Num(m.Value(m.Pattern.Ptr[lo] + p)).Word(algebra.Float)
		}
	})
}

// Widen makes m a float matrix if k is Float.
func (e *Env) Widen(m *Matrix, k algebra.Kind) {
	if m.Kind|k == m.Kind {
		return
	}
	if m.Form != Draft || m.IsTurned() || m.draft.base.Form != Uniform {
		m.Become(e.AsKind(m, k))
		return
	}
	// A table that was written from nothing is written again, which costs less than its offsets.
	wider := e.AsKind(m.draft.base, k).Copy()
	for c := range m.draft.changes {
		e.Put(wider, c.Row, c.Col, m.Kind.Num(c.Value).Word(k))
	}
	m.Become(wider)
}

// AsRows returns m as compressed rows over that background. Against the rule
// for other matrices, the result is Compressed whatever its shape.
func (e *Env) AsRows(m *Matrix, back Word) *Matrix {
	e.Settle(m)
	l := Layout{m.Rows, m.Cols, m.Kind, back}
	if m.Form == Dense || !algebra.Same(m.Kind, m.Back, back) {
		Reserve(e, l, 4*float64(m.CountUnlike(back)))
		return e.assemble(l, nil, EvenCuts(m.Rows, m.Cols), func(_, lo, hi int, run *Run) {
			for i := lo; i < hi; i++ {
				idx, vals := run.Extend(m.Cols)
				for j := range idx {
					idx[j] = uint32(j)
				}
				m.Read(vals, int64(i)*int64(m.Cols))
				run.EndRow()
			}
		})
	}
	if m.Form == Compressed {
		return m
	}
	list := m.AsList()
	p := &Pattern{Ptr: Make[int](e, l, int64(m.Rows)+1), Idx: list.Idx}
	if m.Rows == 1 {
		p.Ptr[1] = len(list.Idx)
	} else if len(list.Idx) > 0 {
		for _, i := range list.Idx {
			p.Ptr[i+1] = 1
		}
		p.Ptr, p.Idx = PrefixSums(p.Ptr), Make[uint32](e, l, len(list.Idx))
	}
	return newRows(l, p, list.Vals, list.Iso)
}

// Background returns the background in which m is best compressed.
func (m *Matrix) Background() Word {
	if m.Form == Dense {
		return 0
	}
	return m.Back
}
