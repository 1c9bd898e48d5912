// Package solver solves square linear systems.
//
// Small and dense systems are factored. Of large sparse ones, those that are triangular
// are solved by substitution. The rest start with Krylov methods, which need only products
// with the matrix, so it may stay a formula. Iteration is charged what it costs, also from one
// call to the next (record.go), and sparse factors take over once they would be cheaper (direct.go).
//
// Iteration can fail, and can succeed on a singular matrix if the right side
// happens to suit. Neither may show in a result. So a Solver is made only once the
// matrix is known to be regular (regular.go), an answer is returned only once its
// backward error has been measured (iterate.go) and each entry can be vouched for
// (vouch.go), and whatever iteration cannot do
// goes to the factors, or is an error if they do not fit in memory.
package solver

import (
	"cmp"
	"math"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/dense"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

type word = algebra.Word

// A System is a matrix, perhaps not formed.
type System interface {
	Layout() store.Layout
	Transposed() System
	// Times returns the product with x.
	Times(x *store.Matrix) *store.Matrix
	// Cost is about how many entries a product with a column reads.
	Cost() float64
	// Diagonal returns the diagonal as a column.
	Diagonal() *store.Matrix
	// Magnitudes has at least the magnitude of each entry, and at least the scale of the rounding errors in Times.
	Magnitudes() System
	// Gram returns the transpose times the matrix.
	Gram() System
	// Sparse returns the matrix as compressed rows over 0, or nil if it is nothing
	// like that. Unless force is set, it forms only what may be triangular.
	Sparse(force bool) *store.Matrix
	// Bordered is Sparse, but may add a row and a column for each of a few outer products: S + U × V
	// becomes [S, U; -V, I]. That has the same determinant, and the inverse in its top left corner.
	Bordered() *store.Matrix
	// Formed returns the matrix.
	Formed() *store.Matrix
	// Slots returns where an earlier solver may have left what it knew of this matrix.
	Slots() []*atomic.Value
	// Report tells a profile how the work was done.
	Report(how func() string)
}

// A Solver has what is known of a regular matrix. It is given the System again
// with each call, since it can outlive the run that made it.
type Solver struct {
	what string // names the matrix in a message
	n    int

	// One of these or the record's factors says how to solve.
	triangle *triangle
	krylov   *iteration
	record
	slots []*atomic.Value

	transposed *Solver
}

// factoredUpTo is the order up to which dense factors take about a millisecond.
func factoredUpTo() int { return stress.Threshold(256, 2) }

// New returns a solver for a, and raises a fault if a is singular.
func New(env *store.Env, a System, what string) *Solver {
	s := classified(env, a, false, what)
	if s.krylov == nil || s.krylov.isDominant(env, a, what) {
		return s
	}
	// Iteration may be slow now, so it is worth forming the matrix to see if it is a shuffled triangle.
	if !s.krylov.symmetric {
		s.triangle = asTriangle(env, a.Sparse(true), what)
	}
	const solves = 3 // this one, the one that is wanted, and one to vouch for it
	if s.triangle != nil {
		s.krylov = nil
	} else if s.expect(env, a, solves, 1); !s.krylov.isRegular(env, a, what) {
		s.factor(env, a)
	}
	return s
}

func classified(env *store.Env, a System, isTriangle bool, what string) *Solver {
	l := a.Layout()
	mustBeSquare(l, what)
	s := &Solver{what: what, n: l.Rows}
	if s.n > factoredUpTo() {
		if s.triangle = asTriangle(env, a.Sparse(isTriangle), what); s.triangle != nil {
			return s
		}
	}
	switch {
	case s.recallFactors(a):
	case isDense(a) || stress.Factors:
		s.factor(env, a)
	default:
		s.krylov = newIteration(env, a, what)
		s.recallCharges()
	}
	return s
}

// isDense reports whether dense factors suit a better than anything else could.
func isDense(a System) bool {
	l := a.Layout()
	return l.Rows <= factoredUpTo() || !stress.Tiny && a.Cost() > float64(l.Size())/denseAdvantage
}

// SolveTransposed is Solve for the transpose of s's matrix, given that transpose.
func (s *Solver) SolveTransposed(env *store.Env, transpose System, b *store.Matrix) *store.Matrix {
	if s.transposed == nil {
		s.transposed = classified(env, transpose, s.triangle != nil, s.what)
		if it := s.transposed.krylov; it != nil && s.factors != nil {
			s.transposed.factor(env, transpose)
		} else if it != nil {
			it.condition = cmp.Or(s.krylov, it).condition
		}
	}
	return s.transposed.Solve(env, transpose, b)
}

// Solve returns the x for which a × x is b.
func (s *Solver) Solve(env *store.Env, a System, b *store.Matrix) *store.Matrix {
	switch {
	case b.Size() == 0:
		return store.NewUniform(store.Layout{Rows: b.Rows, Cols: b.Cols, Kind: algebra.Float})
	case s.IsDiagonal():
		return s.triangle.divide(env, b)
	}
	x := floatCopy(env, b)
	if s.krylov != nil {
		if s.iterate(env, a, x) {
			return x
		}
		s.factor(env, a)
		x = floatCopy(env, b)
	}
	if s.triangle != nil {
		s.triangle.substitute(env, floats(x), x.Cols)
	} else {
		s.factors.solve(env, floats(x), x.Cols, s.what)
		a.Report(s.factors.String)
	}
	return x
}

// IsDiagonal reports whether the inverse is as sparse as the matrix.
func (s *Solver) IsDiagonal() bool { return s.triangle != nil && s.triangle.rows == nil }

// Cost estimates a solve for that many columns, in the units of System.Cost.
func (s *Solver) Cost(cols int) float64 {
	switch {
	case s.krylov != nil:
		return s.krylov.costOfColumn * shares(cols)
	case s.triangle != nil:
		return s.triangle.cost() * float64(cols)
	}
	return s.factors.solving(float64(cols))
}

// shares is how many times as much an iteration costs for that many columns as for one.
func shares(cols int) float64 { return 1 + float64(cols-1)/4 }

// A singularError names a matrix that has no inverse.
type singularError string

func (e singularError) Error() string { return string(e) + " is singular" }

func singular(what string) { fault.Check(singularError(what)) }

func mustBeSquare(l store.Layout, what string) {
	if l.Rows != l.Cols {
		fault.Raise("%s must be square, but is %s", what, l.Shape())
	}
}

func mustBeFinite(env *store.Env, entries []float64, what string) {
	if dense.Overflowed(env.Team, entries) {
		fault.Raise("%s holds inf or nan", what)
	}
}

// rowSizes returns the sum of each row's magnitudes.
func rowSizes(env *store.Env, a System) []float64 {
	return ownFloats(env, a.Magnitudes().Times(ones(a.Layout().Cols)))
}

func ones(n int) *store.Matrix {
	return store.NewUniform(store.Layout{Rows: n, Cols: 1, Kind: algebra.Float, Back: math.Float64bits(1)})
}

func floats(m *store.Matrix) []float64 { return algebra.As[float64](m.Vals) }

// ownFloats returns the entries of a result that nothing else will read.
func ownFloats(env *store.Env, m *store.Matrix) []float64 {
	if m.Tidy().Writable() && m.Form == store.Dense && m.Kind == algebra.Float {
		return floats(m)
	}
	return floats(floatCopy(env, m))
}

// floatCopy returns the entries of m as dense floats that the caller may overwrite.
func floatCopy(env *store.Env, m *store.Matrix) *store.Matrix {
	c := env.AsDense(env.AsKind(m, algebra.Float))
	if c == m {
		c = env.Alloc(m.Layout)
		copy(c.Vals, m.Vals)
	}
	return c
}
