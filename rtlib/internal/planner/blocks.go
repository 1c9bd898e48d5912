package planner

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/reduce"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// A use that works row by row needs every entry of a formula, but never all at once.
// So it takes a block of rows at a time, which also stays in the cache.

// A RowKernel finds each row of its result from that row of x.
type RowKernel func(x *entrywise.Expr) *store.Matrix

// ByRows returns kernel(x).
func (p *Planner) ByRows(x *entrywise.Expr, kernel RowKernel) *store.Matrix {
	if m := p.inBlocks(x, kernel); m != nil {
		return m
	}
	return parts.ByRows(p.env, x, kernel)
}

// RowsInBlocks combines each row of x, or returns nil if x is no formula that is better taken in blocks.
func (p *Planner) RowsInBlocks(o reduce.Monoid, x store.Operand) *store.Matrix {
	e, ok := x.(*entrywise.Expr)
	if !ok {
		return nil
	}
	return p.inBlocks(e, func(block *entrywise.Expr) *store.Matrix { return reduce.Rows(p.env, o, block) })
}

// SumInBlocks is RowsInBlocks for the ⊕ of all entries.
func (p *Planner) SumInBlocks(ring *algebra.Ring, x *entrywise.Expr) (sum algebra.Num, ok bool) {
	// Sums of rows may overflow, or meet as inf and -inf, where the entries in order would not.
	fault.Overflows(func() {
		if sums := p.RowsInBlocks(reduce.Plus(ring), x); sums != nil {
			sum = reduce.All(p.env, reduce.Plus(ring), entrywise.Of(sums))
			ok = ring != algebra.Arithmetic || sum.Float()-sum.Float() == 0
		}
	})
	return sum, ok
}

// thresholded returns all of x if that compares a dense formula with something, as in `U * V^T .> 5`.
// Such a result is often sparse, and then the formula need never be whole. It returns nil for any other x.
func (p *Planner) thresholded(x, keep *entrywise.Expr) *store.Matrix {
	if keep != nil || !comparesFormula(x) {
		return nil
	}
	return p.inBlocks(x, func(block *entrywise.Expr) *store.Matrix {
		m := entrywise.Eval(p.env, block)
		if m.Form != store.Dense || m.CountUnlike(0) > m.Size()/4 {
			return m
		}
		defer p.env.Recycle(m)
		return p.env.AsRows(m, 0).Normal()
	})
}

func comparesFormula(x *entrywise.Expr) bool {
	op, args := entrywise.Parts(x)
	return entrywise.HasDeferred(x) && (op != nil && op.Gives == algebra.Boolean || slices.ContainsFunc(args, comparesFormula))
}

func (p *Planner) inBlocks(x *entrywise.Expr, kernel RowKernel) (result *store.Matrix) {
	if !entrywise.HasDeferred(x) || !mayBeLarge(x) || p.env.Ranks != nil {
		return nil
	}
	// Each block reads the operands again, so it must be at least their size.
	formed, block := 0.0, float64(stress.Threshold(1<<19, 4))
	for m := range leavesOf(x) {
		if f := p.unformed(m); f != nil && !stress.Defer {
			formed, block = max(formed, p.forecast(f).entries), max(block, p.forecast(f).held)
		} else if f != nil {
			formed = float64(m.Size())
		}
	}
	const fewestBlocks = 8
	if formed < fewestBlocks*block {
		return nil
	}
	rows, cols := x.Dims()
	height, before := max(1, int(float64(rows)*block/formed)), p.spent
	for top := 0; top < rows; top += height {
		part := p.partOfExpr(x, shape.Run(top, min(height, rows-top)), shape.Run(0, cols))
		if next := kernel(part); top == 0 {
			result = next.Copy()
		} else {
			result = shape.Concat(p.env, result, next, true)
		}
		entrywise.Retire(p.env, part)
	}
	// Only a second such use shows that forming a variable would pay.
	for m := range leavesOf(x) {
		if f := p.unformed(m); f != nil {
			p.charge(f, min(p.spent-before, p.price(f))*2/3)
		}
	}
	return result
}
