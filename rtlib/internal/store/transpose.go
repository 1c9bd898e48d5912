package store

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Transpose returns the transpose of m. That of compressed rows is computed
// once and kept with them, and is m's own arrays if m is symmetric.
func (e *Env) Transpose(m *Matrix) *Matrix {
	switch {
	case m.Tidy().Form == Compressed:
		return e.transposeRows(m)
	case m.Form != Dense || m.IsVector():
		return m.Copy().Reshape(m.Cols, m.Rows)
	}
	const tile = 32
	t := e.Alloc(m.Flipped())
	e.Ranges(m.Cols, max(tile, work.Chunk()/max(m.Rows, 1)), func(_, lo, hi int) {
		for top := 0; top < m.Rows; top += tile {
			for j := lo; j < hi; j++ {
				column := t.Vals[j*m.Rows+top : j*m.Rows+min(m.Rows, top+tile)]
				for i := range column {
					column[i] = m.Vals[(top+i)*m.Cols+j]
				}
			}
		}
	})
	return t
}

// HasTranspose reports whether transposing a Compressed matrix is free.
func (m *Matrix) HasTranspose() bool {
	return m.Pattern.transposed.Peek() != nil && (m.Vals == nil || m.memo.transposed.Peek() != nil)
}

// WorthTransposing notes that a kernel is about to do extra work for want of
// m's transpose, and reports whether such work now adds up to making it.
func (m *Matrix) WorthTransposing(extra int) bool {
	const costPerEntry = 3
	return m.HasTranspose() || m.Pattern.rent.Add(int64(extra)) > costPerEntry*int64(m.Stored()+m.Cols)
}

func (m *Matrix) symmetric() bool {
	if m.Pattern.transposed.Peek() != m.Pattern {
		return false
	}
	return m.Vals == nil || m.HasTranspose() && m.memo.transposed.Peek().memo == m.memo
}

// KnownSymmetric notes that m, which is new, is its own transpose, and returns it.
func (m *Matrix) KnownSymmetric() *Matrix {
	if m.Form == Compressed {
		m.markSymmetric()
	}
	return m
}

func (m *Matrix) markSymmetric() {
	m.Pattern.transposed.Know(m.Pattern)
	if m.Vals != nil {
		m.memo.transposed.Know(&values{m.Vals, m.memo})
	}
}

func (e *Env) transposeRows(m *Matrix) *Matrix {
	t := &Matrix{Layout: m.Flipped(), Form: Compressed, Iso: m.Iso}
	if m.Vals != nil {
		flipped := m.memo.transposed.Get(e, m, (*Env).transposeValues)
		t.Vals, t.memo = flipped.words, flipped.memo
	}
	t.Pattern = m.Pattern.transposed.Get(e, m, func(e *Env, m *Matrix) *Pattern {
		p, _ := e.transposeBoth(m)
		return p
	})
	return t
}

// transposeBoth returns the transposes of m's pattern and values.
func (e *Env) transposeBoth(m *Matrix) (*Pattern, []Word) {
	p, vals := e.byColumns(m)
	if m.Rows == m.Cols && slices.Equal(p.Ptr, m.Pattern.Ptr) && slices.Equal(p.Idx, m.Pattern.Idx) {
		return m.Pattern, vals
	}
	p.transposed.Know(m.Pattern)
	return p, vals
}

// transposeValues transposes the pattern in the same pass, unless a matrix that
// shares the pattern has seen to that.
func (e *Env) transposeValues(m *Matrix) *values {
	var vals []Word
	p := m.Pattern.transposed.Get(e, m, func(e *Env, m *Matrix) (p *Pattern) {
		p, vals = e.transposeBoth(m)
		return p
	})
	if vals == nil {
		_, vals = e.byColumns(m)
	}
	own := &values{m.Vals, m.memo}
	if p == m.Pattern && slices.Equal(vals, m.Vals) {
		return own
	}
	flipped := &values{vals, new(memo)}
	flipped.memo.transposed.Know(own)
	return flipped
}
