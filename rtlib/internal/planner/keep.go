package planner

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/product"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// This file decides what is worth deferring. It must be quick to say no, since it
// is asked in every round of every search.

// isLarge reports whether that much work is worth planning.
func isLarge(cost float64) bool { return cost > 2*planningCost || stress.Defer }

// mayBeLarge is a first look, at just the shape of a result.
func mayBeLarge(x store.Operand) bool {
	rows, cols := x.Dims()
	return rows > 1 && cols > 1
}

// Product returns a × b as a Deferred matrix for this statement, or nil unless one
// of them is a formula that it could take in.
func (p *Planner) Product(at string, ring *algebra.Ring, a, b store.Operand) *store.Matrix {
	if ring.Declared || !p.isFormula(ring, a) && !p.isFormula(ring, b) {
		return nil
	}
	if product.CheckShapes(a, b); isEmpty(a) || isEmpty(b) {
		return nil
	}
	return p.product(at, ring, p.admit(at, ring, a), p.admit(at, ring, b))
}

func isEmpty(x store.Operand) bool {
	rows, cols := x.Dims()
	return rows == 0 || cols == 0
}

func (p *Planner) isFormula(ring *algebra.Ring, x store.Operand) bool {
	if t, ok := x.(store.Flipped); ok {
		x = t.Of
	}
	e := x.(*entrywise.Expr)
	if !mayBeLarge(e) || entrywise.HasDeferred(e) || hasDraft(e) {
		return mayBeLarge(e) && entrywise.HasDeferred(e)
	}
	op, _ := entrywise.Parts(e)
	return (adds(ring, op) || scales(ring, op)) && isLarge(p.estimate(e).entries*mergeCost) && !p.isFree(e)
}

// Defer returns a product of formed matrices as a Deferred matrix for this
// statement, or nil if it is not worth that.
func (p *Planner) Defer(at string, plain parts.Product) *store.Matrix {
	if !mayBeLarge(plain) {
		return nil
	}
	ring, left, right := plain.Parts()
	if ring.Declared || isEmpty(left) {
		return nil
	}
	a, b := asOperand(left), asOperand(right)
	result, cost := productOfSizes(ring, p.sizeOf(a), p.sizeOf(b))
	// A product with a few sparse vectors is as cheap as one with each, and is a step of some search.
	isFrontier := !result.dense && min(result.rows, result.cols) < max(result.rows, result.cols)/8 && result.entries < p.sizeOf(a).entries+p.sizeOf(b).entries
	if !isLarge(cost) || isFrontier && !stress.Defer {
		return nil
	}
	return p.product(at, ring, a, b)
}

func asOperand(x store.Operand) operand {
	if t, ok := x.(store.Flipped); ok {
		return operand{matrix: t.Of.(*store.Matrix), flipped: true}
	}
	return operand{matrix: x.(*store.Matrix)}
}

// Transpose returns the transpose of m for this statement, unformed, or nil if forming it is cheap.
func (p *Planner) Transpose(at string, m *store.Matrix) *store.Matrix {
	isDear := m.Form == store.Parted || m.Form == store.Compressed && !m.Flipped().IsTall() && isLarge(float64(m.Stored())*transposeCost)
	if p.unformed(m) == nil && !isDear {
		return nil
	}
	return p.matrixOf(at, operand{matrix: m, flipped: true})
}

// hasDraft reports whether x reads a matrix that is being written, which a formula would have to copy.
func hasDraft(x *entrywise.Expr) bool {
	return entrywise.HasLeaf(x, func(m *store.Matrix) bool { return m.Form == store.Draft })
}

// Keep returns x as a Deferred matrix for a variable to own, or nil if it is better formed now.
func (p *Planner) Keep(at string, x *entrywise.Expr) *store.Matrix {
	switch {
	case !mayBeLarge(x):
		return nil
	case whole(x) != nil && p.unformed(whole(x)) != nil:
		return p.name(whole(x))
	case whole(x) == nil && p.worthKeeping(x):
		return p.name(p.entrywise(at, x))
	}
	return nil
}

// name is hold for a variable.
func (p *Planner) name(m *store.Matrix) *store.Matrix {
	if f := p.unformed(m); f != nil {
		f.named = true
	}
	return p.hold(m)
}

// hold returns a copy of m that no later write to its operands can change.
func (p *Planner) hold(m *store.Matrix) *store.Matrix {
	f := p.unformed(m)
	if f == nil || f.kept {
		return m.Copy()
	}
	switch f.kept = true; f.op {
	case entrywiseOf:
		f.expr = entrywise.MapLeaves(f.expr, func(m *store.Matrix) *entrywise.Expr { return entrywise.Of(p.hold(m).Copy()) })
	case productOf:
		f.b.matrix = p.hold(f.b.matrix).Copy()
		fallthrough
	default:
		f.a.matrix = p.hold(f.a.matrix).Copy()
	}
	f.terms = nil // they name the borrowed headers
	return m
}

// worthKeeping reports whether an entry-wise expression is far larger than its
// operands, or is a combination of sparse ones that a product could go through.
func (p *Planner) worthKeeping(x *entrywise.Expr) bool {
	rows, cols := x.Dims()
	if !isLarge(float64(rows)*float64(cols)) || hasDraft(x) {
		return false
	}
	held, reusable := float64(rows+cols), false
	hasDense := !eachLeaf(x, func(m *store.Matrix, spent bool) bool {
		held += p.held(m)
		isWhole := p.unformed(m) == nil && !m.IsVector()
		reusable = reusable || isWhole && spent
		return !isWhole || m.Form != store.Dense || stress.Defer
	})
	if hasDense { // then the result is no larger than an operand
		return false
	}
	result := p.estimate(x)
	switch {
	case !isLarge(result.entries * mergeCost):
		return false
	case result.entries > dearness*held:
		return true
	case !isLinear(x):
		return stress.Defer && entrywise.HasDeferred(x)
	}
	// Keeping an operand that the program has done with would double the memory of a loop that updates it.
	return result.backgroundCounts() || !reusable && !p.isFree(x)
}

// held returns how many entries m keeps in memory.
func (p *Planner) held(m *store.Matrix) float64 {
	if f := p.unformed(m); f != nil {
		return p.forecast(f).held
	}
	return p.sizeOf(operand{matrix: m}).entries
}

// isLinear reports whether x is, in some semiring, a sum or a scaling of matrices.
func isLinear(x *entrywise.Expr) bool {
	op, args := entrywise.Parts(x)
	if op == algebra.ToFloat {
		return whole(args[0]) != nil || isLinear(args[0])
	}
	return slices.ContainsFunc(algebra.Builtins, func(ring *algebra.Ring) bool {
		return adds(ring, op) || scales(ring, op) && (isBroadcast(args[1]) || op != algebra.Div && isBroadcast(args[0]))
	})
}

// isBroadcast reports whether x repeats one row or one column.
func isBroadcast(x *entrywise.Expr) bool {
	rows, cols := 1, 1
	for m := range leavesOf(x) {
		rows, cols = max(rows, m.Rows), max(cols, m.Cols)
	}
	return rows == 1 || cols == 1
}

// Power returns a to the power of k, for a variable to own.
func (p *Planner) Power(at string, ring *algebra.Ring, a *store.Matrix, k int64) *store.Matrix {
	if a.Rows != a.Cols {
		fault.Raise("^ needs a square matrix, not %s; use .^ for a power of each entry", a.Shape())
	}
	count := uint64(k)
	if k < 0 {
		a, count = p.invert(at, a), -count
	}
	if count == 1 {
		return p.name(a)
	}
	if p.Rearranges && count > 1 && !ring.Declared && mayBeLarge(a) {
		m := p.power(at, ring, p.admit(at, ring, a), count).matrix
		if isLarge(p.forecast(p.unformed(m)).cost) {
			return p.name(m)
		}
	}
	return p.raised(ring, p.formed(a), count)
}
