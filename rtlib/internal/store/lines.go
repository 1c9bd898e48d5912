package store

import (
	"runtime"
	"slices"
	"unsafe"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/simd"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// The functions here read rows and columns of a matrix that is Compressed,
// Uniform or a Draft, at the cost of what they read. They do not tidy it.

// HasLines reports whether m is such a matrix.
func (m *Matrix) HasLines() bool {
	return m.Form == Compressed || m.Form == Draft || m.Form == Uniform && !m.IsVector()
}

// Row returns the exceptions of row i. No later write changes them.
func (e *Env) Row(m *Matrix, i int) Line {
	if m.Form != Draft {
		return m.Line(i)
	}
	if m.IsTurned() {
		return e.Column(m.draft.mirror, i)
	}
	var line Line
	if r := m.draft.find(i); r != nil {
		line, r.own = r.line(m.Back), false
	} else {
		line = m.draft.base.Line(i)
	}
	m.draft.remember(i, line)
	return line
}

// A Head is the columns of a row of equal exceptions. With a table of them, a row of
// a Draft is one cache miss away, as in compressed rows, and not two.
type Head struct {
	First *uint32 // nil if it is not known
	Len   int
}

func (d *draft) remember(i int, line Line) {
	if d.reads++; d.heads == nil && d.alike && d.reads > d.base.Rows/stress.Threshold(8, 1) {
		Reserve(nil, d.base.Layout, float64(unsafe.Sizeof(Head{}))*float64(d.base.Rows))
		d.heads = make([]Head, d.base.Rows)
	}
	if d.heads != nil && len(line.Idx) > 0 {
		d.heads[i] = Head{&line.Idx[0], len(line.Idx)}
	}
}

// KnownRow returns what Row would, as a Head and the value of its exceptions, if that takes one look.
func (m *Matrix) KnownRow(i int) (h Head, iso Word) {
	if d := m.draft; d != nil && d.alike && i < len(d.heads) {
		return d.heads[i], d.iso
	}
	return Head{}, 0
}

// Column is Row for column j. It searches every row, until that has paid for the transpose.
func (e *Env) Column(m *Matrix, j int) Line {
	if m.Form == Compressed && m.HasTranspose() { // as below, without making a header
		p := m.Pattern.transposed.Peek()
		line := Line{Idx: p.Idx, Iso: m.Iso, Back: m.Back}
		if m.Vals != nil {
			line.Vals = m.memo.transposed.Peek().words
		}
		return line.Slice(p.Ptr[j], p.Ptr[j+1])
	}
	if mirror := e.Mirror(m, stress.Threshold(readCost, 1)*m.Rows); mirror != nil {
		return e.Row(mirror, j)
	}
	line := Line{Back: m.Back}
	for i := range m.Rows {
		if w := e.lookUp(m, i, j); !algebra.Same(m.Kind, w, m.Back) {
			line.Idx, line.Vals = append(line.Idx, uint32(i)), append(line.Vals, w)
		}
	}
	return line
}

// Mirror returns the transpose of m, to be read at once by the functions here.
// It returns nil if the work done for want of it, with extra more, has yet to pay for it.
func (e *Env) Mirror(m *Matrix, extra int) *Matrix {
	worthIt := func(m *Matrix) bool {
		if m.Form == versioned && !m.hasMirror() {
			m = m.version.base
		}
		return m.Form != Compressed || m.WorthTransposing(extra)
	}
	switch d := m.draft; {
	case m.Form != Draft && worthIt(m):
		return e.Transpose(m)
	case m.Form != Draft:
		return nil
	case d.mirror == nil && worthIt(d.base):
		e.startMirror(d)
	}
	return m.draft.mirror
}

// TakeRows returns the listed rows of m, which is not turned, as compressed rows
// whatever their shape.
func (e *Env) TakeRows(m *Matrix, rows []uint32) *Matrix {
	l := Layout{len(rows), m.Cols, m.Kind, m.Back}
	var few [64]Line
	lines := few[:0]
	for _, i := range rows { // a loop so short that its cache misses overlap
		head, iso := m.KnownRow(int(i))
		lines = append(lines, Line{Idx: unsafe.Slice(head.First, head.Len), Iso: iso})
	}
	for k, i := range rows {
		if lines[k].Idx == nil {
			lines[k] = e.Row(m, int(i))
		}
	}
	total := prefetch(lines)
	p := &Pattern{Ptr: Make[int](e, l, len(rows)+1), Idx: Uncleared[uint32](e, l, total)}
	var vals []Word
	iso, alike := m.Alike()
	if !alike && total > 0 {
		vals = Uncleared[Word](e, l, total)
	}
	for k, line := range lines {
		line.copyTo(p.Idx, vals, p.Ptr[k])
		p.Ptr[k+1] = p.Ptr[k] + len(line.Idx)
	}
	return newRows(l, p, vals, iso)
}

// prefetch returns the number of exceptions in some lines. It reads both ends of
// each, so that those cache misses overlap, as they would not between copies.
func prefetch(lines []Line) (total int) {
	var ends uint32
	for k := range lines {
		if idx := lines[k].Idx; len(idx) > 0 {
			total, ends = total+len(idx), ends|idx[0]|idx[len(idx)-1]
		}
	}
	runtime.KeepAlive(ends)
	return total
}

// ReadAhead is prefetch for those of the listed rows that exist and are one look away.
func (m *Matrix) ReadAhead(rows []uint32) {
	if m.Form == Compressed && len(rows) > 0 && int(slices.Max(rows)) < m.Rows {
		simd.FetchRows(m.Pattern.Idx, nil, m.Pattern.Ptr, rows)
		return
	}
	var ends uint32
	for _, i := range rows {
		head, _ := m.KnownRow(int(i))
		if idx := unsafe.Slice(head.First, head.Len); len(idx) > 0 {
			ends |= idx[0] | idx[len(idx)-1]
		}
	}
	runtime.KeepAlive(ends)
}

// ChargeLine notes that a row or a column of that length has been read. That
// counts for the Dense form if it is short, and against it if it is long. It may
// change m's form.
func (e *Env) ChargeLine(m *Matrix, length int) {
	const lineCost = 2 * readCost
	if length < lineCost {
		e.charge(m, int64(lineCost-length))
	} else {
		m.CreditLine(length)
	}
}

// CreditLine is ChargeLine for a read that is quicker while m is sparse.
func (m *Matrix) CreditLine(length int) { m.debt = max(0, m.debt-int64(length)) }

// Vector returns the exceptions as a row or a column of that layout, which shares their arrays.
func (l Line) Vector(layout Layout) *Matrix {
	switch {
	case len(l.Idx) == 0:
		return NewUniform(layout)
	case layout.IsScalar():
		return NewScalar(layout.Kind.Num(l.Value(0)))
	}
	return &Matrix{Layout: layout, Form: List, Idx: l.Idx, Vals: l.Vals, Iso: l.Iso}
}

// At returns the entry at index i.
func (l *Line) At(i uint32) Word {
	if p, found := search(l.Idx, i); found {
		return l.Value(p)
	}
	return l.Back
}

// search is slices.BinarySearch that does not branch on what it finds.
func search(idx []uint32, i uint32) (p int, found bool) {
	for length := len(idx); length > 0; length /= 2 {
		p += (length - length/2) & -int(algebra.Bit(idx[p+length/2] < i))
	}
	return p, p < len(idx) && idx[p] == i
}
