package store

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// Stack returns top with bottom below it; they have the same width and kind.
// If spent is set, top's arrays grow in place as a Go slice does, so a loop
// that appends takes amortised constant time for each entry.
func (e *Env) Stack(top, bottom *Matrix, spent bool) *Matrix {
	e.Settle(top)
	e.Settle(bottom)
	l := Shaped(int64(top.Rows)+int64(bottom.Rows), int64(top.Cols), top.Kind, top.Background())
	if bottom.Size() > top.Size() {
		l.Back = bottom.Background()
	}
	spent = spent && !top.shared && top != bottom
	dense := func(m *Matrix) int64 {
		return m.Size() * algebra.Bit(m.Form == Dense || !algebra.Same(m.Kind, m.Back, l.Back))
	}
	small := int64(stress.Threshold(64, 1))
	if l.Size() <= small || 4*(dense(top)+dense(bottom)) >= l.Size() {
		return NewDense(l, grow(e, l, e.AsDense(top).Vals, e.AsDense(bottom).Vals, spent))
	}
	spent = spent && top.roomy && algebra.Same(l.Kind, top.Back, l.Back)
	var m *Matrix
	if l.Cols == 1 {
		m = e.stackLists(l, e.asListOver(top, l.Back), e.asListOver(bottom, l.Back), spent)
	} else {
		m = e.stackRows(l, e.AsRows(top, l.Back), e.AsRows(bottom, l.Back), spent)
	}
	m.roomy = true
	return m
}

// Push appends w to a column, if that is Dense and has room, and reports whether it did.
func (m *Matrix) Push(w Word) bool {
	hasRoom := len(m.Vals) < min(cap(m.Vals), MaxDim)
	if m.Form != Dense || m.Cols != 1 || m.shared || !hasRoom {
		return false
	}
	m.Vals = append(m.Vals, w)
	m.Rows++
	if g := &m.Gates; m.Kind == algebra.Int {
		g.ReadInt, g.WriteInt, g.Cols = uint64(m.Rows), uint64(m.Rows), 1
	} else {
		g.ReadFloat, g.WriteFloat, g.Cols = uint64(m.Rows), uint64(m.Rows), 1
	}
	return true
}

// MakeRoom lets a Dense column that is its header's own take more entries, and reports whether m is one.
func (e *Env) MakeRoom(m *Matrix) bool {
	if m.Form != Dense || m.Cols != 1 || m.shared {
		return false
	}
	m.Vals = append(Uncleared[Word](e, m.Layout, 2*len(m.Vals)+stress.Threshold(min(2*len(m.Vals)+16, 1<<10), 1))[:0], m.Vals...)
	return true
}

// Trim keeps n rows of a Dense matrix, from row first on, in its own array.
func (m *Matrix) Trim(first, n int) *Matrix {
	m.Vals = m.Vals[first*m.Cols : (first+n)*m.Cols]
	return m.Reshape(n, m.Cols)
}

// ChargeCopy notes that a sparse matrix has been copied where a Dense one would
// have been trimmed, and carries its debt over to the copy.
func (e *Env) ChargeCopy(from, to *Matrix) {
	if to.Form != Dense && to.Form != Bits {
		to.debt = from.debt
		if to.debt += int64(writeCost + to.Stored()); to.debt > to.Size()/2 && to.affordsDense(0) {
			to.Become(e.AsDense(to))
		}
	}
}

// grow returns a followed by b, in a's own array if that is spent and has room.
func grow[T uint32 | uint64 | int](e *Env, l Layout, a, b []T, spent bool) []T {
	if !spent {
		a = slices.Clip(a)
	}
	if need := len(a) + len(b); need > cap(a) || !spent {
		room := int64(need)
		if spent {
			room += int64(len(a))
		}
		a = append(Uncleared[T](e, l, room)[:0], a...)
	}
	return append(a, b...)
}

func (e *Env) asListOver(m *Matrix, back Word) *Matrix {
	if m.Form == Dense || !algebra.Same(m.Kind, m.Back, back) {
		return e.Sparsify(e.AsDense(m), back, m.Rows)
	}
	return m.AsList()
}

func (e *Env) stackLists(l Layout, top, bottom *Matrix, spent bool) *Matrix {
	idx := grow(e, l, top.Idx, bottom.Idx, spent)
	for p := len(top.Idx); p < len(idx); p++ {
		idx[p] += uint32(top.Rows)
	}
	if len(idx) == 0 {
		return NewUniform(l)
	}
	vals, iso := e.stackValues(l, top, bottom, spent)
	return &Matrix{Layout: l, Form: List, Idx: idx, Vals: vals, Iso: iso}
}

// stackRows leaves even a result with no exceptions Compressed, since its
// offsets are what the next append grows.
func (e *Env) stackRows(l Layout, top, bottom *Matrix, spent bool) *Matrix {
	p := &Pattern{
		Ptr: grow(e, l, top.Pattern.Ptr, bottom.Pattern.Ptr[1:], spent),
		Idx: grow(e, l, top.Pattern.Idx, bottom.Pattern.Idx, spent),
	}
	for i := top.Rows + 1; i <= l.Rows; i++ {
		p.Ptr[i] += top.Stored()
	}
	if l.Rows == 1 {
		vals, iso := e.stackValues(l, top, bottom, false)
		return NewCompressed(l, p, vals, iso)
	}
	vals, iso := e.stackValues(l, top, bottom, spent)
	return newRows(l, p, vals, iso)
}

func (e *Env) stackValues(l Layout, top, bottom *Matrix, spent bool) (vals []Word, iso Word) {
	switch {
	case top.Vals == nil && (bottom.Stored() == 0 || bottom.Vals == nil && bottom.Iso == top.Iso):
		return nil, top.Iso
	case top.Stored() == 0 && bottom.Vals == nil:
		return nil, bottom.Iso
	}
	return grow(e, l, top.StoredValues(), bottom.StoredValues(), spent), 0
}

// StoredValues returns the exceptions of a List or Compressed matrix, to be read only.
func (m *Matrix) StoredValues() []Word {
	if m.Vals != nil {
		return m.Vals
	}
	vals := Make[Word](nil, m.Layout, m.Stored())
	Fill(vals, m.Iso)
	return vals
}
