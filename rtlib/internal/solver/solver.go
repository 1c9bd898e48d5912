// Package solver solves square linear systems.
//
// Small and dense systems are factored. Of large sparse ones, those that are
// diagonal or triangular are solved by substitution, and the rest by Krylov
// methods, which need only products with the matrix, so it may stay a formula.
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

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/dense"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

type word = algebra.Word

// A System is a square matrix, perhaps not formed.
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
	// Sparse returns the matrix as compressed rows over 0, or nil if it is nothing
	// like that. Unless force is set, it forms only what may be triangular.
	Sparse(force bool) *store.Matrix
	// Formed returns the matrix.
	Formed() *store.Matrix
}

// A Solver has what is known of a regular matrix. It is given the System again
// with each call, since it can outlive the run that made it.
type Solver struct {
	what string // names the matrix in a message
	n    int

	// One of these says how to solve.
	factors  *dense.LU
	triangle *triangle
	krylov   *iteration

	condition float64 // of the factors

	transposed *Solver
}

// factoredUpTo is the order up to which factoring takes about a millisecond.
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
	if s.triangle != nil {
		s.krylov = nil
	} else if !s.krylov.isRegular(env, a, what) {
		s.giveUpIterating(env, a)
	}
	return s
}

func classified(env *store.Env, a System, isTriangle bool, what string) *Solver {
	l := a.Layout()
	mustBeSquare(l, what)
	s := &Solver{what: what, n: l.Rows}
	if s.n <= factoredUpTo() {
		s.factor(env, a)
	} else if s.triangle = asTriangle(env, a.Sparse(isTriangle), what); s.triangle != nil {
		return s
	} else if !stress.Tiny && a.Cost() > float64(l.Size())/denseAdvantage {
		s.factor(env, a)
	} else {
		s.krylov = newIteration(env, a, what)
	}
	return s
}

// Transposed returns the solver for the transpose of s's matrix, given that transpose.
func (s *Solver) Transposed(env *store.Env, transpose System) *Solver {
	if s.transposed == nil {
		s.transposed = classified(env, transpose, s.triangle != nil, s.what)
		if it := s.transposed.krylov; it != nil {
			it.condition = max(s.condition, cmp.Or(s.krylov, it).condition)
		}
	}
	return s.transposed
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
		factoringPays := factorsFit(env, s.n) && s.Cost(b.Cols) > factoringCost(s.n)+float64(b.Size())*float64(s.n)/denseAdvantage
		if (stress.Tiny || !factoringPays) && s.krylov.solve(env, a, x, s.what) {
			return x
		}
		s.giveUpIterating(env, a)
		x = floatCopy(env, b)
	}
	if s.triangle != nil {
		s.triangle.substitute(env, floats(x), x.Cols)
	} else if doubt := s.factors.Solve(env.Team, floats(x), x.Cols, s.condition > harmless); doubt > mostDoubt {
		illConditioned(s.what, max(s.condition, doubt/roundoff))
	}
	return x
}

// IsDiagonal reports whether the inverse is as sparse as the matrix.
func (s *Solver) IsDiagonal() bool { return s.triangle != nil && s.triangle.rows == nil }

// denseAdvantage is about how many terms the dense kernels add in the time that a sparse product adds one.
const denseAdvantage = 16

func factoringCost(n int) float64 { return math.Pow(float64(n), 3) / denseAdvantage }

// factorBytes is the memory for the factors and for the copy that they are checked against.
func factorBytes(n int) float64 { return 16 * float64(n) * float64(n) }

func factorsFit(env *store.Env, n int) bool { return env.Fits(factorBytes(n)) }

// Cost estimates a solve for that many columns, in the units of System.Cost.
func (s *Solver) Cost(cols int) float64 {
	switch {
	case s.krylov != nil:
		return s.krylov.costOfColumn * (1 + float64(cols-1)/4)
	case s.triangle != nil:
		return s.triangle.cost() * float64(cols)
	}
	return float64(s.n) * float64(s.n) * (1 + float64(cols)/denseAdvantage)
}

func (s *Solver) giveUpIterating(env *store.Env, a System) {
	if !factorsFit(env, s.n) {
		fault.Raise("%s is singular, or too ill-conditioned to solve by iteration; factoring it would take %s",
			s.what, memory.FormatSize(factorBytes(s.n)))
	}
	s.factor(env, a)
	s.krylov = nil
}

func (s *Solver) factor(env *store.Env, a System) {
	factors := factorise(env, a.Formed(), s.what)
	if factors.Singular() {
		singular(s.what)
	}
	// Exact entries leave only the elimination's own errors, which refinement takes out.
	if s.condition = factors.Condition(env.Team, harmless); s.condition*roundoff > mostDoubt && !factors.IsExact() {
		illConditioned(s.what, s.condition)
	}
	s.factors = factors
}

// harmless is a condition number that leaves many more digits than are needed.
const harmless = 1e6

func factorise(env *store.Env, a *store.Matrix, what string) *dense.LU {
	entries := floats(floatCopy(env, a))
	mustBeFinite(env, entries, what)
	return dense.Factor(env.Team, entries, a.Rows)
}

func singular(what string) { fault.Raise("%s is singular", what) }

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
	return floats(floatCopy(env, a.Magnitudes().Times(ones(a.Layout().Rows))))
}

func ones(n int) *store.Matrix {
	return store.NewUniform(store.Layout{Rows: n, Cols: 1, Kind: algebra.Float, Back: math.Float64bits(1)})
}

func floats(m *store.Matrix) []float64 { return algebra.As[float64](m.Vals) }

// floatCopy returns the entries of m as dense floats that the caller may overwrite.
func floatCopy(env *store.Env, m *store.Matrix) *store.Matrix {
	c := env.AsDense(env.AsKind(m, algebra.Float))
	if c == m {
		c = env.Alloc(m.Layout)
		copy(c.Vals, m.Vals)
	}
	return c
}
