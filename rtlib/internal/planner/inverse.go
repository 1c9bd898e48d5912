package planner

import (
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/solver"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Solve returns the x for which a × x is b.
func (p *Planner) Solve(at string, a, b *store.Matrix) *store.Matrix {
	if a.Rows != b.Rows {
		fault.Raise("solve: A is %s and B is %s, but they need as many rows", a.Shape(), b.Shape())
	}
	s := system{p, at, p.operandOf(a)}
	return solver.New(p.env, s, "the first argument of solve").Solve(p.env, s, p.formed(b).Tidy())
}

// invert returns the inverse of a square matrix. Even if that is left unformed, a singular one fails here.
func (p *Planner) invert(at string, a *store.Matrix) *store.Matrix {
	s, l := system{p, at, p.operandOf(a)}, store.Layout{Rows: a.Rows, Cols: a.Cols, Kind: algebra.Float}
	d := definition{op: inverseOf, a: s.operand, solver: solver.New(p.env, s, "the matrix to invert")}
	m := p.define(at, l, false, d)
	if !p.Rearranges || !mayBeLarge(m) || d.solver.IsDiagonal() || !isLarge(d.solver.Cost(a.Cols)) {
		return p.formed(m)
	}
	return m
}

func (p *Planner) inverse(f *formula) *store.Matrix {
	if f.solver.IsDiagonal() {
		return shape.Diag(p.env, f.solver.Solve(p.env, system{p, f.at, f.a}, floatOnes(f.layout.Rows)))
	}
	p.spent += f.solver.Cost(f.layout.Cols)
	return f.solver.Solve(p.env, system{p, f.at, f.a}, identity(f.layout.Rows).matrix)
}

func (pl *plan) solve(inverse operand, f *formula, other *step, onRight bool) *step {
	return pl.step(recipe{action: solve, operand: inverse, b: other, onRight: onRight}, func() (size, float64) {
		return denseSize(other.rows, other.cols), f.solver.Cost(int(other.flippedIf(onRight).cols))
	})
}

// solved returns inverse × b, or b × inverse if onRight is set.
func (p *Planner) solved(inverse operand, b *store.Matrix, onRight bool) *store.Matrix {
	f := p.unformed(inverse.matrix)
	b.Formed() // the solver reads all of it
	switch {
	case onRight:
		return parts.Transpose(p.env, p.solved(inverse.flippedIf(true), parts.Transpose(p.env, b), false))
	case f == nil: // another step of the plan has formed it
		return p.times(algebra.Arithmetic, p.factor(inverse), b).Eval()
	case inverse.flipped:
		s := system{p, f.at, f.a.flippedIf(true)}
		return f.solver.Transposed(p.env, s).Solve(p.env, s, b)
	}
	return f.solver.Solve(p.env, system{p, f.at, f.a}, b)
}

// A system shows an operand to the solver.
type system struct {
	*Planner
	at string
	operand
}

func (s system) Layout() store.Layout {
	l := s.matrix.Layout
	l.Rows, l.Cols = s.dims()
	return l
}

func (s system) Transposed() solver.System { return system{s.Planner, s.at, s.flippedIf(true)} }

func (s system) Times(x *store.Matrix) *store.Matrix {
	return s.product(s.at, algebra.Arithmetic, s.operand, operand{matrix: x}).Formed()
}

func (s system) Cost() float64 {
	own := s.sizeOf(s.operand)
	if own.backgroundCounts() {
		own.entries *= backgroundCost
	}
	return min(own.entries, s.held(s.matrix))
}

func (s system) Diagonal() *store.Matrix { return s.Planner.Diagonal(s.matrix) }

func (s system) Formed() *store.Matrix { return s.formed(s.matrixOf(s.at, s.operand)).Tidy() }

func (s system) Magnitudes() solver.System { return system{s.Planner, s.at, s.magnitudes(s.operand)} }

func floatOnes(n int) *store.Matrix {
	return store.NewUniform(store.Layout{Rows: n, Cols: 1, Kind: algebra.Float, Back: math.Float64bits(1)})
}

func (s system) Sparse(force bool) *store.Matrix {
	if f := s.unformed(s.matrix); f != nil {
		own := s.forecast(f)
		if own.dense || own.backgroundCounts() || own.entries > dearness*own.held || !force && !s.mayBeTriangular(f) {
			return nil
		}
	}
	if m := s.formed(s.matrix).Tidy(); m.Form != store.Compressed || m.Kind.Num(m.Back).Float() != 0 {
		return nil
	} else if below, above := solver.Sides(m); below && above && !force {
		return nil
	}
	return s.Formed()
}

// mayBeTriangular reports whether every matrix that f is made from is triangular.
func (p *Planner) mayBeTriangular(f *formula) bool {
	for m := range f.operands() {
		if inner := p.unformed(m); inner != nil {
			if !p.mayBeTriangular(inner) {
				return false
			}
		} else if m.Tidy().Form == store.Compressed {
			if below, above := solver.Sides(m); below && above {
				return false
			}
		}
	}
	return true
}

// magnitudes returns a formula like o, with nothing in it that could cancel.
func (s system) magnitudes(o operand) operand {
	switch f := s.unformed(o.matrix); {
	case f != nil && f.op == productOf && f.ring == algebra.Arithmetic:
		return operand{matrix: s.product(s.at, f.ring, s.magnitudes(f.a), s.magnitudes(f.b)), flipped: o.flipped}
	case f != nil && f.op == powerOf && f.ring == algebra.Arithmetic:
		return s.power(s.at, f.ring, s.magnitudes(f.a), f.exponent).flippedIf(o.flipped)
	case f != nil && f.op == entrywiseOf:
		return s.admit(s.at, algebra.Arithmetic, s.magnitudesIn(f.expr)).flippedIf(o.flipped)
	}
	if m := s.formed(o.matrix).Tidy(); m.Bounds().Least.Float() >= 0 {
		return o
	}
	return operand{matrix: entrywise.Eval(s.env, magnitude(entrywise.Of(o.matrix))), flipped: o.flipped}
}

func (s system) magnitudesIn(x *entrywise.Expr) *entrywise.Expr {
	op, args := entrywise.Parts(x)
	switch m, _ := entrywise.Leaf(x); {
	case m != nil:
		return spreadLike(entrywise.Of(s.matrixOf(s.at, s.magnitudes(s.operandOf(m)))), x)
	case op == algebra.ToFloat:
		return spreadLike(s.magnitudesIn(args[0]), x)
	case op == algebra.Sub:
		op = algebra.Add
	case op != algebra.Add && op != algebra.Mul && !(op == algebra.Div && isVector(args[1])):
		return magnitude(x)
	}
	// In floats, since the magnitudes may overflow where the entries do not.
	return spreadLike(entrywise.Apply("", op, entrywise.AsKind(s.magnitudesIn(args[0]), algebra.Float), s.magnitudesIn(args[1])), x)
}

func magnitude(x *entrywise.Expr) *entrywise.Expr {
	return entrywise.Apply("", algebra.Abs, entrywise.AsKind(x, algebra.Float), nil)
}
