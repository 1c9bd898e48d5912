package planner

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// Select returns those rows and columns of x, which holds a formula, and computes no others.
func (p *Planner) Select(x store.Operand, rows, cols shape.Axis) (result *store.Matrix) {
	e := entrywise.Of(x)
	l := entrywise.Layout(e)
	if part := (store.Layout{Rows: rows.Len, Cols: cols.Len, Kind: l.Kind}); part.Size() == 0 {
		return store.NewUniform(part)
	} else if part.Size() >= l.Size()/2 && !stress.Defer {
		return parts.Select(p.env, parts.Peek(p.env, e), rows, cols)
	}
	before := p.spent
	result = parts.Eval(p.env, p.partOfExpr(e, rows, cols))
	for m := range leavesOf(e) {
		if f := p.unformed(p.operandOf(m).matrix); f != nil {
			p.charge(f, p.spent-before+planningCost)
		}
	}
	return result
}

func (p *Planner) partOfExpr(x *entrywise.Expr, rows, cols shape.Axis) *entrywise.Expr {
	return entrywise.Substitute(x, rows.Len, cols.Len, func(m *store.Matrix) *store.Matrix {
		part := p.part(p.operandOf(m), rows.Unless(m.Rows == 1), cols.Unless(m.Cols == 1))
		if part.matrix == m || part.flipped { // the expression will spend it
			return p.hold(p.matrixOf("", part)).Copy()
		}
		return part.matrix
	})
}

// part returns those rows and columns of o, still as a formula if o is one.
func (p *Planner) part(o operand, rows, cols shape.Axis) operand {
	m := o.matrix
	if o.flipped {
		return p.part(operand{matrix: m}, cols, rows).flippedIf(true)
	}
	allRows, allCols := shape.Run(0, m.Rows), shape.Run(0, m.Cols)
	f := p.unformed(m)
	switch {
	case rows.Covers(m.Rows) && cols.Covers(m.Cols):
		return o
	case f == nil:
	case f.op == transposeOf:
		return p.part(f.a, rows, cols)
	case f.op == entrywiseOf:
		x := p.partOfExpr(f.expr, rows, cols)
		if isVector(x) {
			return operand{matrix: parts.Eval(p.env, x)}
		}
		return operand{matrix: p.entrywise(f.at, x)}
	case f.op == productOf:
		_, inner := f.a.dims()
		return operand{matrix: p.product(f.at, f.ring, p.part(f.a, rows, shape.Run(0, inner)), p.part(f.b, shape.Run(0, inner), cols))}
	case f.op == inverseOf && rows.Len < cols.Len:
		picked := p.product(f.at, algebra.Arithmetic, p.part(identity(m.Rows), rows, allCols), o)
		return p.part(operand{matrix: p.formed(picked)}, shape.Run(0, rows.Len), cols)
	case f.op == inverseOf:
		picked := p.product(f.at, algebra.Arithmetic, o, p.part(identity(m.Rows), allRows, cols))
		return p.part(operand{matrix: p.formed(picked)}, rows, shape.Run(0, cols.Len))
	case rows.Covers(m.Rows):
		return operand{matrix: p.product(f.at, f.ring, p.power(f.at, f.ring, f.a, f.exponent-1), p.part(f.a, allRows, cols))}
	case f.exponent <= mostSteps:
		// From left to right, as a power is defined, so that no guard is needed.
		walks := p.part(f.a, rows, allCols)
		for range f.exponent - 2 {
			walks = operand{matrix: p.product(f.at, f.ring, walks, f.a)}
		}
		return operand{matrix: p.product(f.at, f.ring, walks, p.part(f.a, allRows, cols))}
	}
	part := parts.Select(p.env, p.formed(m), rows, cols)
	p.spent += p.sizeOf(operand{matrix: part}).entries * selectCost
	return operand{matrix: part}
}

func identity(n int) operand {
	return operand{matrix: shape.Identity(store.Layout{Rows: n, Cols: n}, 1)}
}
