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
)

// Sum returns the ⊕ of the entries of x, unless that is best left to a pass over them.
func (p *Planner) Sum(at string, ring *algebra.Ring, x store.Operand) (sum algebra.Num, ok bool) {
	sums := p.sums(at, ring, x, true)
	if sums == nil {
		return sum, false
	}
	// Sums of rows may overflow, or meet as inf and -inf, where the entries in order would not.
	overflowed := fault.Overflows(func() { sum = reduce.All(p.env, reduce.Plus(ring), entrywise.Of(sums)) })
	return sum, !overflowed
}

// RowSums returns the ⊕ of each row of x, or nil if that is best left to a pass over the entries.
func (p *Planner) RowSums(at string, ring *algebra.Ring, x store.Operand) *store.Matrix {
	return p.sums(at, ring, x, false)
}

// sums returns the sums of the rows or, if all is set, any matrix with the same sum as x.
func (p *Planner) sums(at string, ring *algebra.Ring, x store.Operand, all bool) (result *store.Matrix) {
	e, flipped := x, false
	if t, ok := x.(store.Flipped); ok {
		e, flipped = t.Of, true
	}
	expr := entrywise.Of(e)
	if !p.Rearranges || !p.isWorthSumming(ring, expr) {
		return nil
	}
	// Admitting floats to a semiring of integers checks each of them.
	if entrywise.Layout(expr).Kind == algebra.Float && ring.Domain != algebra.Numbers {
		return nil
	}
	o := p.admit(at, ring, expr).flippedIf(flipped)
	f := p.unformed(o.matrix)
	if f == nil {
		return nil
	}
	written := p.forecast(f).cost + p.forecast(f).passCost()
	pl, before := p.newPlan(at, ring, written), p.spent
	choice := chooser{plan: pl}
	rows, cols := o.dims()
	pl.a, pl.b = o, pl.ones(store.Layout{Rows: cols, Cols: 1, Kind: f.layout.Kind})
	chain := append(pl.factors(o), pl.give(pl.b))
	if all {
		pl.b = operand{}
		chain = slices.Insert(chain, 0, pl.give(pl.ones(store.Layout{Rows: 1, Cols: rows, Kind: f.layout.Kind})))
	}
	byOnes := pl.chain(chain, nil)
	if pl.opens(f) || f.op != entrywiseOf || pl.termsOf(f) != nil {
		choice.offer(byOnes)
	}
	choice.offer(pl.maskedSums(f, o.flipped && !all))
	if choice.best == nil {
		return nil
	}
	if result = pl.try(choice.best, written, nil, nil); result != nil {
		if p.charge(f, p.spent-before+planningCost); !f.kept {
			p.chargeOperands(f, p.spent-before+planningCost)
		}
	}
	if pl.unmended != nil { // rows can be mended one by one
		return p.sums(at, ring, x, false)
	}
	return result
}

// isWorthSumming reports whether x holds a formula, or is so much larger than its operands that it should be one.
func (p *Planner) isWorthSumming(ring *algebra.Ring, x *entrywise.Expr) bool {
	if ring.Declared || !mayBeLarge(x) {
		return false
	}
	op, _ := entrywise.Parts(x)
	isLinear := adds(ring, op) || scales(ring, op)
	return entrywise.HasDeferred(x) || isLinear && p.worthKeeping(x) && p.estimate(x).dense
}

// maskedSums returns the row sums of f if it is the entry-wise ⊗ of a product and
// another matrix, and otherwise nil.
func (pl *plan) maskedSums(f *formula, flipped bool) *step {
	if f.op != entrywiseOf {
		return nil
	}
	op, args := entrywise.Parts(f.expr)
	if op != pl.ring.Times || !sameShape(args[0], args[1]) || !sameShape(args[0], f.layout) {
		return nil
	}
	choice := chooser{plan: pl}
	for k, arg := range args {
		if m := whole(arg); m != nil && pl.opens(pl.unformed(pl.operandOf(m).matrix)) {
			mask := pl.admit(pl.at, pl.ring, args[1-k]).flippedIf(flipped)
			choice.offer(pl.sumRows(pl.factors(pl.operandOf(m).flippedIf(flipped)), pl.give(mask), false))
		}
	}
	return choice.best
}

// sumRows returns the sums of the rows, or columns, of the product of a chain ⊗ mask, entry by entry.
func (pl *plan) sumRows(chain []*step, mask *step, byColumns bool) *step {
	a := pl.chain(chain, &mask.size)
	return pl.step(recipe{action: sumRows, a: a, b: mask, byColumns: byColumns}, func() (size, float64) {
		return denseSize(a.flippedIf(byColumns).rows, 1), min(a.entries, mask.entries)
	})
}

// Diagonal is shape.Diag for a matrix that may be unformed.
func (p *Planner) Diagonal(m *store.Matrix) (result *store.Matrix) {
	m = p.operandOf(m).matrix
	f := p.unformed(m)
	if f != nil && f.op != inverseOf {
		defer p.blame(f, false)
		p.using(f, func() { result = p.diagonalOf(m, f) })
	}
	if result == nil {
		return parts.Diag(p.env, p.formed(m))
	}
	return result
}

func (p *Planner) diagonalOf(m *store.Matrix, f *formula) *store.Matrix {
	n := min(m.Rows, m.Cols)
	if f.op == entrywiseOf {
		return parts.Eval(p.env, entrywise.Substitute(f.expr, n, 1, func(m *store.Matrix) *store.Matrix {
			if !m.IsVector() {
				return p.Diagonal(m)
			}
			return parts.Select(p.env, m.View(int(m.Size()), 1), shape.Run(0, n), shape.Run(0, 1))
		}))
	}
	// Entry i of the diagonal of L × R is the sum of row i of L ⊗ R^T. Either
	// may be the mask for the other, and the chain may be cut anywhere.
	square := p.part(operand{matrix: m}, shape.Run(0, n), shape.Run(0, n))
	written := p.forecast(f).cost
	pl := p.newPlan(f.at, f.ring, written)
	choice := chooser{plan: pl}
	for _, flip := range []bool{false, true} {
		chain := pl.factors(square.flippedIf(flip))
		for cut := 1; cut < len(chain); cut++ {
			left, right := chain[:cut:cut], chain[cut:]
			// A wide dense matrix is as a rule the transpose of a tall one, which need not be made.
			if isWide := right[0].rows > float64(n) && left[0].dense; isWide {
				choice.offer(pl.sumRows(pl.transposedChain(left), pl.chain(right, nil), true))
			} else {
				choice.offer(pl.sumRows(left, pl.chain(pl.transposedChain(right), nil), false))
			}
		}
	}
	if choice.best == nil {
		return nil
	}
	pl.a = square
	diagonal := pl.try(choice.best, written, nil, nil)
	if pl.unmended != nil { // entries under a mask can be mended one by one
		doubted := shape.NewAxis(p.env, diagonal, 0, shape.Indices(p.env, shape.NonZeros(p.env, pl.unmended)), 1)
		part := p.matrixOf(f.at, p.part(square, doubted, doubted))
		entries := parts.Diag(p.env, p.within(part, entrywise.Of(identity(doubted.Len).matrix)))
		shape.Assign(p.env, diagonal, doubted, shape.Run(0, 1), entries)
	}
	return diagonal
}

func (pl *plan) transposedChain(chain []*step) (transposed []*step) {
	for _, s := range slices.Backward(chain) {
		transposed = append(transposed, pl.give(s.operand.flippedIf(true)))
	}
	return transposed
}
