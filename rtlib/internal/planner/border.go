package planner

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// widestBorder is how many outer products are worth a row and a column each.
const widestBorder = 64

// A split is a matrix as a sparse one plus the products of some thin ones. All are floats.
type split struct {
	sparse        *entrywise.Expr
	lefts, rights []*entrywise.Expr
}

func (s system) Bordered() *store.Matrix {
	if m := s.Sparse(true); m != nil {
		return m
	}
	l := s.Layout()
	parts, ok := s.splitOperand(s.operand, l)
	if !ok {
		return nil
	}
	env, zero := s.env, func(rows, cols int) *store.Matrix {
		return store.NewUniform(store.Layout{Rows: rows, Cols: cols, Kind: algebra.Float})
	}
	compressed := func(x *entrywise.Expr) *store.Matrix { return env.AsRows(entrywise.Eval(env, x), 0).Normal() }
	below := func(top, bottom *store.Matrix) *store.Matrix { return shape.Concat(env, top, bottom, false) }
	beside := func(left, right *store.Matrix) *store.Matrix {
		return env.Transpose(below(env.Transpose(left), env.Transpose(right)))
	}
	u, minusV := zero(l.Rows, 0), zero(0, l.Cols)
	for k, left := range parts.lefts {
		u = beside(u, compressed(left))
		minusV = below(minusV, compressed(entrywise.Apply("", algebra.Mul, parts.rights[k], constant(-1, 1, 1))))
	}
	if u.Cols > widestBorder {
		return nil
	}
	return env.AsRows(below(beside(compressed(parts.sparse), u), beside(minusV, shape.Diag(env, floatOnes(u.Cols)))), 0)
}

func constant(x float64, rows, cols int) *entrywise.Expr {
	return entrywise.Spread(entrywise.Of(algebra.FloatNum(x)), rows, cols)
}

func asFloats(m *store.Matrix) *entrywise.Expr {
	return entrywise.AsKind(entrywise.Of(m), algebra.Float)
}

// splitOperand splits a matrix that is stretched to the shape of l.
func (s system) splitOperand(o operand, l store.Layout) (parts split, ok bool) {
	whole := func(o operand) *entrywise.Expr { return asFloats(system{s.Planner, s.at, o}.Formed()) }
	outer := func(left, right *entrywise.Expr) split {
		return split{constant(0, l.Rows, l.Cols), []*entrywise.Expr{left}, []*entrywise.Expr{right}}
	}
	f := s.unformed(o.matrix)
	switch rows, cols := o.dims(); {
	case cols == 1:
		return outer(entrywise.Spread(whole(o), l.Rows, 1), constant(1, 1, l.Cols)), true
	case rows == 1:
		return outer(constant(1, l.Rows, 1), whole(o)), true
	case f == nil && s.formed(o.matrix).Tidy().Form != store.Dense:
		back := o.matrix.Kind.Num(o.matrix.Back).Float()
		if back != 0 {
			parts = outer(constant(back, l.Rows, 1), constant(1, 1, l.Cols))
		}
		parts.sparse = entrywise.Apply("", algebra.Sub, whole(o), constant(back, 1, 1))
		return parts, true
	case f == nil:
		return parts, false
	case f.op == transposeOf:
		return s.splitOperand(f.a.flippedIf(o.flipped), l)
	case f.op == entrywiseOf && o.flipped:
		return s.splitExpr(s.transposed(s.at, f.expr), l)
	case f.op == entrywiseOf:
		return s.splitExpr(f.expr, l)
	case f.op == productOf && f.ring == algebra.Arithmetic:
		a, b := f.a, f.b
		if o.flipped {
			a, b = b.flippedIf(true), a.flippedIf(true)
		}
		if _, inner := a.dims(); inner <= widestBorder {
			return outer(whole(a), whole(b)), true
		}
	}
	if m := (system{s.Planner, s.at, o}).Sparse(true); m != nil {
		return split{sparse: asFloats(m)}, true
	}
	return parts, false
}

func (s system) splitExpr(x *entrywise.Expr, l store.Layout) (parts split, ok bool) {
	op, args := entrywise.Parts(x)
	switch m, _ := entrywise.Leaf(x); {
	case m != nil:
		return s.splitOperand(s.operandOf(m), l)
	case len(args) == 0:
		l.Kind, l.Back = entrywise.Layout(x).Kind, entrywise.Layout(x).Back
		return s.splitOperand(operand{matrix: store.NewUniform(l)}, l)
	case op == algebra.ToFloat:
		return s.splitExpr(args[0], l)
	case op == algebra.Add || op == algebra.Sub:
		a, isSplit := s.splitExpr(args[0], l)
		sign := map[*algebra.Op]float64{algebra.Add: 1, algebra.Sub: -1}[op]
		if b, ok := s.splitScaled(algebra.Mul, args[1], constant(sign, 1, 1), l); ok && isSplit {
			return split{entrywise.Apply("", algebra.Add, a.sparse, b.sparse), slices.Concat(a.lefts, b.lefts), slices.Concat(a.rights, b.rights)}, true
		}
		return parts, false
	case (op == algebra.Mul || op == algebra.Div) && isVector(args[1]):
		return s.splitScaled(op, args[0], args[1], l)
	case op == algebra.Mul && isVector(args[0]):
		return s.splitScaled(op, args[1], args[0], l)
	}
	if size := s.estimate(x); size.dense || size.backgroundCounts() {
		return parts, false
	}
	return split{sparse: asFloats(s.entries(s.resolve(x, nil), nil).Tidy())}, true
}

// splitScaled splits x times or over a number, a row or a column.
func (s system) splitScaled(op *algebra.Op, x, by *entrywise.Expr, l store.Layout) (parts split, ok bool) {
	if parts, ok = s.splitExpr(x, l); !ok {
		return parts, false
	}
	by = asFloats(s.entries(by, nil).Tidy())
	parts.sparse = entrywise.Apply("", op, parts.sparse, by)
	side := parts.lefts
	if _, cols := by.Dims(); cols > 1 {
		side = parts.rights
	}
	for k, factor := range side {
		side[k] = entrywise.Apply("", op, factor, by)
	}
	return parts, true
}
