package planner

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/solver"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// An inverter is a *solver.Solver. Through it, a copy of the runtime that never inverts needs no solvers.
type inverter interface {
	IsDiagonal() bool
	Cost(cols int) float64
	Solve(env *store.Env, a solver.System, b *store.Matrix) *store.Matrix
	SolveTransposed(env *store.Env, transpose solver.System, b *store.Matrix) *store.Matrix
}

// Solve returns the x for which a × x is b.
func (p *Planner) Solve(at string, a, b *store.Matrix) *store.Matrix {
	if a.Rows != b.Rows {
		fault.Raise("solve: A is %s and B is %s, but they need as many rows", a.Shape(), b.Shape())
	}
	s := system{p, at, p.operandOf(a)}
	return solver.New(p.env, s, "the first argument of solve").Solve(p.env, s, p.formed(b).Tidy())
}

// System returns a as the solvers take it.
func (p *Planner) System(at string, a *store.Matrix) solver.System {
	return system{p, at, p.operandOf(a)}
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
		return f.solver.SolveTransposed(p.env, system{p, f.at, f.a.flippedIf(true)}, b)
	}
	return f.solver.Solve(p.env, system{p, f.at, f.a}, b)
}
