package store

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
)

// A List gives way to another form when more than one entry in so many is an
// exception: from there on, a pass over the whole vector costs about the same.
const (
	listToBits  = 32
	listToDense = 6
)

// NewList returns the vector with the given entries, whose arrays it takes
// over. The indices are distinct. If vals is nil, every entry is iso.
func NewList(l Layout, idx []uint32, vals []Word, iso Word, jumbled bool) *Matrix {
	if len(idx) == 0 {
		return NewUniform(l)
	}
	if vals != nil {
		if c := count(l, vals); c.kept < len(vals) {
			keptIdx, keptVals := c.alloc(true)
			compact(l, keptIdx, keptVals, idx, vals)
			idx, vals, iso = keptIdx[:c.kept], keptVals[:min(c.kept, len(keptVals))], c.first
		} else if c.equal {
			vals, iso = nil, c.first
		}
	}
	switch {
	case len(idx) == 0 || vals == nil && algebra.Same(l.Kind, iso, l.Back):
		return NewUniform(l)
	case l.IsScalar() && vals != nil:
		return NewScalar(l.Kind.Num(vals[0]))
	case l.IsScalar():
		return NewScalar(l.Kind.Num(iso))
	}
	return &Matrix{Layout: l, Form: List, Idx: idx, Vals: vals, Iso: iso, jumbled: jumbled}
}

// ListOf is NewList for values in scratch memory, which it overwrites. Only those that are kept are copied out.
func (e *Env) ListOf(l Layout, idx []uint32, vals []Word, jumbled bool) *Matrix {
	kept := e.Scratch(0).Keys.Get(len(idx))
	n := compact(l, kept, vals, idx, vals)
	if n == 0 {
		return NewUniform(l)
	}
	if n < len(idx) {
		idx = append(Uncleared[uint32](e, l, n)[:0], kept[:n]...)
	}
	if first := vals[0]; l.IsScalar() || !slices.ContainsFunc(vals[:n], func(w Word) bool { return w != first }) {
		return NewList(l, idx, nil, first, jumbled)
	}
	return &Matrix{Layout: l, Form: List, Idx: idx, Vals: e.clone(l, vals[:n]), jumbled: jumbled}
}

// NewBits returns the vector that has iso at the set bits, which it takes over.
func NewBits(l Layout, set []uint64, iso Word) *Matrix {
	if l.IsScalar() {
		return NewScalar(l.Kind.Num([2]Word{l.Back, iso}[set[0]&1]))
	}
	return &Matrix{Layout: l, Form: Bits, Bits: set, Iso: iso}
}

// SuitsList reports whether Fit keeps so many unequal exceptions among n entries as a List.
func SuitsList(exceptions, n int) bool { return exceptions <= n/listToDense }

// Fit returns a new result in the form that suits its number of exceptions.
func (e *Env) Fit(m *Matrix) *Matrix {
	switch n := int(m.Size()); {
	case m.Form != List:
	case m.Vals == nil && len(m.Idx) > n/listToBits:
		return m.AsBits()
	case m.Vals != nil && !SuitsList(len(m.Idx), n):
		return e.AsDense(m)
	}
	return m
}

// Jumbled reports whether a List's indices are out of order.
func (m *Matrix) Jumbled() bool { return m.jumbled }

// Settle merges pending writes and sorts a List, so that the exported fields
// can be read in order. It returns m.
func (m *Matrix) Settle() *Matrix {
	m.Tidy()
	if m.jumbled {
		m.sort(new(Scratch))
	}
	return m
}

// Settle is m.Settle without allocating scratch memory.
func (e *Env) Settle(m *Matrix) *Matrix {
	m.Tidy()
	if m.jumbled {
		m.sort(e.Scratch(0))
	}
	return m
}

func (m *Matrix) sort(s *Scratch) {
	m.Idx, m.Vals, m.jumbled, m.roomy = slices.Clone(m.Idx), slices.Clone(m.Vals), false, false
	s.SortEntries(m.Idx, m.Vals, int(m.Size()))
}

// AsBits returns a Uniform vector, or a List without Vals, as Bits.
func (m *Matrix) AsBits() *Matrix {
	if m.Form == Bits {
		return m
	}
	set := Make[uint64](nil, m.Layout, BitWords(int(m.Size())))
	SetBits(set, m.Idx)
	return NewBits(m.Layout, set, m.Iso)
}

// AsList returns a sparse vector as a List, perhaps with no exceptions.
func (m *Matrix) AsList() *Matrix {
	if m.Form == List {
		return m
	}
	idx := Make[uint32](nil, m.Layout, CountBits(m.Bits))
	return &Matrix{Layout: m.Layout, Form: List, Idx: ListBits(idx[:0], m.Bits), Iso: m.Iso}
}

// Sparsify returns a Dense vector as a List over that background, or nil if
// it has more than limit exceptions.
func (m *Matrix) Sparsify(back Word, limit int) *Matrix {
	l := m.Layout
	l.Back = back
	kept, significant := 0, algebra.Significant(l.Kind, back)
	for block := range slices.Chunk(m.Vals, 1<<10) {
		for _, w := range block {
			kept += int(algebra.Bit((w^back)&significant != 0))
		}
		if kept > limit {
			return nil
		}
	}
	idx, vals := Make[uint32](nil, l, kept+1), Make[Word](nil, l, kept+1)
	n := 0
	for i, w := range m.Vals {
		idx[n], vals[n] = uint32(i), w
		n += int(algebra.Bit((w^back)&significant != 0))
	}
	return &Matrix{Layout: l, Form: List, Idx: idx[:n], Vals: vals[:n]}
}

// A census describes the words of an array that are not the background.
type census struct {
	kept  int
	first Word
	equal bool // they are all first
}

func count(l Layout, vals []Word) census {
	back, significant := l.Back, algebra.Significant(l.Kind, l.Back)
	start := slices.IndexFunc(vals, func(w Word) bool { return (w^back)&significant != 0 })
	if start < 0 {
		return census{equal: true}
	}
	first, kept, alike := vals[start], 0, 0
	for _, w := range vals[start:] {
		kept += int(algebra.Bit((w^back)&significant != 0))
		alike += int(algebra.Bit(w == first))
	}
	return census{kept, first, alike == kept}
}

// alloc returns arrays for compact, with the one spare slot that it needs.
func (c census) alloc(withIdx bool) (idx []uint32, vals []Word) {
	if withIdx {
		idx = make([]uint32, c.kept+1)
	}
	if !c.equal {
		vals = make([]Word, c.kept+1)
	}
	return idx, vals
}

// compact copies the entries that are not the background, without branching
// on them, and returns their number. dstVals may be nil.
func compact(l Layout, dstIdx []uint32, dstVals []Word, idx []uint32, vals []Word) (n int) {
	back, significant := l.Back, algebra.Significant(l.Kind, l.Back)
	idx = idx[:len(vals)]
	if dstVals == nil {
		for p, w := range vals {
			dstIdx[n] = idx[p]
			n += int(algebra.Bit((w^back)&significant != 0))
		}
		return n
	}
	for p, w := range vals {
		dstIdx[n], dstVals[n] = idx[p], w
		n += int(algebra.Bit((w^back)&significant != 0))
	}
	return n
}
