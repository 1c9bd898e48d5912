package store

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
)

// This file has what package parts needs of the store.

// NewParted returns the matrix whose rows f has spread over the ranks.
func NewParted(l Layout, f Formula) *Matrix { return &Matrix{Layout: l, Form: Parted, Formula: f} }

// NewRows is NewCompressed for a result that is Compressed whatever its shape, like that of AsRows.
func NewRows(l Layout, p *Pattern, vals []Word, iso Word) *Matrix { return newRows(l, p, vals, iso) }

// Join makes e's call a rank of g, if that is not nil. All ranks must call it together.
func (e *Env) Join(g *collective.Group) {
	if e.Ranks = g; g != nil {
		e.leastLimit = slices.Min(collective.Each(g, e.Budget().Limit()))
	}
}

// Limit returns the most bytes that the call may hold. Ranks all go by the least of
// their limits, so that they choose alike on machines that differ.
func (e *Env) Limit() int64 {
	if e.leastLimit > 0 {
		return e.leastLimit
	}
	return e.Budget().Limit()
}

// Apart returns a View of m that shares nothing derived from the arrays. What one rank
// does with it leaves no trace on m, which must look the same to every rank.
func (m *Matrix) Apart() *Matrix {
	v := m.View(m.Rows, m.Cols)
	if v.Form == Compressed {
		v.Pattern = &Pattern{Ptr: v.Pattern.Ptr, Idx: v.Pattern.Idx, diagonal: v.Pattern.diagonal}
		if v.memo != nil {
			v.memo = new(memo)
		}
	}
	return v
}

// ForgoTranspose keeps the transpose of compressed rows from ever seeming worth making.
func (m *Matrix) ForgoTranspose() { m.Pattern.rent.Store(math.MinInt64) }
