package store

import (
	"slices"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/simd"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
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

// NewExceptions is NewList for values of which none is the background.
func NewExceptions(l Layout, idx []uint32, vals []Word, jumbled bool) *Matrix {
	if len(idx) == 0 {
		return NewUniform(l)
	}
	if first := vals[0]; !slices.ContainsFunc(vals, func(w Word) bool { return w != first }) {
		return NewList(l, idx, nil, first, jumbled)
	}
	return &Matrix{Layout: l, Form: List, Idx: idx, Vals: vals, jumbled: jumbled}
}

// Vector returns the vector that has vals at the distinct indices idx, in the form that suits it.
// It may take idx over. vals may be scratch memory: it is overwritten, and only what is kept is copied out.
func (e *Env) Vector(l Layout, idx []uint32, vals []Word, jumbled bool) *Matrix {
	if len(idx) >= work.Chunk()/2 {
		kept := e.Sparsify(NewColumn(l.Kind, vals), l.Back, len(vals))
		e.Ranges(len(kept.Idx), work.Chunk()/2, func(_, lo, hi int) {
			for k, p := range kept.Idx[lo:hi] {
				kept.Idx[lo+k] = idx[p]
			}
		})
		return e.Fit(NewExceptions(l, kept.Idx, kept.Vals, jumbled))
	}
	kept := e.Scratch(0).Keys.Get(len(idx))
	n := compact(l, kept, vals, idx, vals)
	if n < len(idx) {
		idx = append(Uncleared[uint32](e, l, n)[:0], kept[:n]...)
	}
	m := NewExceptions(l, idx, vals[:n], jumbled)
	if m.Form == List {
		m.Vals = e.clone(l, m.Vals)
	}
	return e.Fit(m)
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
func (m *Matrix) AsList() *Matrix { return (*Env)(nil).AsList(m) }

// AsList is m.AsList, in parallel.
func (e *Env) AsList(m *Matrix) *Matrix {
	if m.Form == List {
		return m
	}
	return &Matrix{Layout: m.Layout, Form: List, Idx: e.ListBits(m.Bits), Iso: m.Iso}
}

// Sparsify returns a Dense vector as a List over that background, or nil if
// it has more than limit exceptions.
func (e *Env) Sparsify(m *Matrix, back Word, limit int) *Matrix {
	const block = 512
	l := m.Layout
	l.Back = back
	// Only among floats that are 0 can different bits be the same number.
	differ := algebra.NotEqual.For[algebra.Bit(algebra.Significant(l.Kind, back) != ^Word(0))].Zip
	set := Uncleared[uint64](e, l, BitWords(len(m.Vals)))
	var found atomic.Int64
	e.Ranges(len(m.Vals), work.Chunk(), func(worker, lo, end int) {
		if found.Load() > int64(limit) {
			return
		}
		size, count := min(block, end-lo), 0
		both := e.Scratch(worker).Table.Get(2 * size)
		Fill(both[size:], back)
		for ; lo < end && count <= limit; lo += block {
			flags := both[:min(size, end-lo)]
			differ(flags, m.Vals[lo:], both[size:])
			simd.Pack(set[lo/64:], flags)
			count += CountBits(set[lo/64:][:BitWords(len(flags))])
		}
		found.Add(int64(count))
	})
	if found.Load() > int64(limit) {
		return nil
	}
	idx := e.ListBits(set)
	return &Matrix{Layout: l, Form: List, Idx: idx, Vals: e.Gathered(m, idx)}
}

// Gathered returns the listed entries of a settled vector.
func (e *Env) Gathered(m *Matrix, at []uint32) []Word {
	vals := Uncleared[Word](e, m.Layout, len(at))
	e.Ranges(len(at), work.ScatteredChunk(), func(_, lo, hi int) { m.Gather(vals[lo:hi], at[lo:hi]) })
	return vals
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
