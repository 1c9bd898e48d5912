package store

import (
	"iter"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
)

// Everything in this file reads a settled matrix and leaves its header alone,
// so workers may call it at the same time.

// Entry returns the entry in row i and column j.
func (m *Matrix) Entry(i, j int) Word {
	switch m.Form {
	case Dense:
		return m.Vals[i*m.Cols+j]
	case Bits:
		if BitAt(m.Bits, uint32(i+j)) != 0 {
			return m.Iso
		}
	case List:
		if p, found := search(m.Idx, uint32(i+j)); found {
			return m.Value(p)
		}
	case Compressed:
		if p, found := search(m.Pattern.Row(i), uint32(j)); found {
			return m.Value(m.Pattern.Ptr[i] + p)
		}
	case versioned:
		line := m.version.line(i)
		return line.At(uint32(j))
	case Draft:
		panic(readBeforeTidy)
	}
	return m.Back
}

// Stored returns the number of exceptions, or of entries if m is Dense.
func (m *Matrix) Stored() int {
	switch m.Form {
	case List:
		return len(m.Idx)
	case Bits:
		return CountBits(m.Bits)
	case Compressed:
		return len(m.Pattern.Idx)
	case Draft:
		if m.IsTurned() {
			return m.draft.mirror.Stored()
		}
		return m.draft.stored
	case versioned:
		return m.version.stored
	}
	return len(m.Vals)
}

// A Line is the exceptions of a List, or of one Compressed row.
type Line struct {
	Idx       []uint32
	Vals      []Word // nil if all are Iso
	Iso, Back Word
}

// Line returns row i of a Compressed matrix, or the whole of a List. A Uniform matrix has empty lines.
func (m *Matrix) Line(i int) Line {
	line := Line{m.Idx, m.Vals, m.Iso, m.Back}
	if m.Form == Compressed {
		line.Idx = m.Pattern.Idx
		return line.Slice(m.Pattern.Ptr[i], m.Pattern.Ptr[i+1])
	} else if m.Form == versioned {
		return m.version.line(i)
	}
	return line
}

// Slice returns the exceptions numbered lo up to hi.
func (l Line) Slice(lo, hi int) Line {
	l.Idx = l.Idx[lo:hi]
	if l.Vals != nil {
		l.Vals = l.Vals[lo:hi]
	}
	return l
}

// Between returns the exceptions at the indices from lo up to hi.
func (l Line) Between(lo, hi int) Line {
	from, to := 0, len(l.Idx)
	if to > 0 && int(l.Idx[0]) < lo {
		from, _ = slices.BinarySearch(l.Idx, uint32(lo))
	}
	if to > 0 && int(l.Idx[to-1]) >= hi {
		to, _ = slices.BinarySearch(l.Idx, uint32(hi))
	}
	return l.Slice(from, to)
}

// Value returns the p-th exception.
func (l Line) Value(p int) Word {
	if l.Vals == nil {
		return l.Iso
	}
	return l.Vals[p]
}

// Lookup sets dst[p] to the entry at index at[p]; at is rising and not empty.
func (l Line) Lookup(dst []Word, at []uint32) {
	if len(l.Idx) > 64+2*len(at) { // otherwise the search costs more than the steps that it saves
		l = l.Between(int(at[0]), int(at[len(at)-1])+1)
	}
	dst = dst[:len(at)]
	Fill(dst, l.Back)
	if len(l.Idx) > 8*len(at) {
		for p, i := range at {
			if q, found := slices.BinarySearch(l.Idx, i); found {
				dst[p] = l.Value(q)
			}
		}
		return
	}
	// Which list advances is a coin toss, so the merge does not branch on it.
	idx, vals, stride, back := l.Idx, l.Vals, -1, l.Back
	if vals == nil {
		vals, stride = []Word{l.Iso}, 0
	}
	// Operands often have much the same exceptions, and while they do a branch is quicker.
	p := 0
	for ; p < len(at) && p < len(idx) && at[p] == idx[p]; p++ {
		dst[p] = vals[p&stride]
	}
	for q := p; p < len(at) && q < len(idx); {
		i, j, w := at[p], idx[q], vals[q&stride]
		if i != j {
			w = back
		}
		dst[p] = w
		p += int(algebra.Bit(i <= j))
		q += int(algebra.Bit(j <= i))
	}
}

func (l Line) expand(dst []Word, lo int) {
	Fill(dst, l.Back)
	l = l.Between(lo, lo+len(dst))
	for p, i := range l.Idx {
		dst[int(i)-lo] = l.Value(p)
	}
}

// Read copies into dst the entries from number lo on, counting row by row.
func (m *Matrix) Read(dst []Word, lo int64) {
	m.mustBeSettled()
	switch m.Form {
	case Dense:
		copy(dst, m.Vals[lo:])
	case Uniform:
		Fill(dst, m.Back)
	case List:
		m.Line(0).expand(dst, int(lo))
	case Bits:
		spellBits(dst, m.Bits, uint32(lo), m.Back, m.Iso)
	case Compressed, versioned:
		for i, j := int(lo/int64(m.Cols)), int(lo%int64(m.Cols)); len(dst) > 0; i, j = i+1, 0 {
			n := min(len(dst), m.Cols-j)
			m.Line(i).expand(dst[:n], j)
			dst = dst[n:]
		}
	}
}

// Gather sets dst[p] to entry at[p] of a vector; at is in any order.
func (m *Matrix) Gather(dst []Word, at []uint32) {
	m.mustBeSettled()
	dst = dst[:len(at)]
	switch m.Form {
	case Dense:
		vals := m.Vals
		for p, i := range at {
			dst[p] = vals[i]
		}
	case Bits:
		set, back, change := m.Bits, m.Back, m.Back^m.Iso
		for p, i := range at {
			dst[p] = back ^ change&-BitAt(set, i)
		}
	default:
		for p, i := range at {
			dst[p] = m.Entry(int(i), 0)
		}
	}
}

// A Cell is an entry and its place.
type Cell struct {
	Row, Col int
	Value    Word
}

// Unlike yields the entries that differ from w, row by row.
func (m *Matrix) Unlike(w Word) iter.Seq[Cell] {
	m.mustBeSettled()
	return func(yield func(Cell) bool) {
		switch {
		case m.Form == Dense || !algebra.Same(m.Kind, m.Back, w):
			var block [256]Word
			for lo := int64(0); lo < m.Size(); lo += int64(len(block)) {
				part := block[:min(int64(len(block)), m.Size()-lo)]
				m.Read(part, lo)
				for p, v := range part {
					if !algebra.Same(m.Kind, v, w) && !yield(m.cell(lo+int64(p), v)) {
						return
					}
				}
			}
		case m.Form == Compressed || m.Form == versioned:
			for i := range m.Rows {
				line := m.Line(i)
				for p, j := range line.Idx {
					if !yield(Cell{i, int(j), line.Value(p)}) {
						return
					}
				}
			}
		case m.Form != Uniform:
			for p, i := range m.AsList().Idx {
				if !yield(m.cell(int64(i), m.Value(p))) {
					return
				}
			}
		}
	}
}

func (m *Matrix) cell(number int64, w Word) Cell {
	return Cell{int(number / int64(m.Cols)), int(number % int64(m.Cols)), w}
}

// CountUnlike returns how many entries differ from w.
func (m *Matrix) CountUnlike(w Word) int64 {
	m.mustBeTidy()
	if m.Form != Dense && algebra.Same(m.Kind, m.Back, w) {
		return int64(m.Stored())
	}
	background := m.Size() - int64(m.Stored())
	switch {
	case m.Form == versioned:
		for i := range m.Rows {
			for line, p := m.Line(i), 0; p < len(line.Idx); p++ {
				background += algebra.Bit(!algebra.Same(m.Kind, line.Value(p), w))
			}
		}
		return background
	case m.Vals != nil:
		return background + int64(count(Layout{Kind: m.Kind, Back: w}, m.Vals).kept)
	case algebra.Same(m.Kind, m.Iso, w):
		return background
	}
	return m.Size()
}
