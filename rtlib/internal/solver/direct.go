package solver

import (
	"errors"
	"fmt"
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/balanced"
	"github.com/blastoff-lang/bl2go/rtlib/internal/dense"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/frontal"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
	"github.com/blastoff-lang/bl2go/rtlib/internal/ordering"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// Costs are in the units of System.Cost.
const (
	// denseAdvantage is about how many terms the dense kernels add in the time that a sparse product adds one.
	denseAdvantage = 16
	// analysisPrice is, for each entry of a matrix, about the least that sparse factors cost.
	analysisPrice = 300

	// harmless is a condition number that leaves many more digits than are needed.
	harmless = 1e6
)

// A size says what factors cost.
type size struct {
	n      int
	sparse *frontal.Analysis // nil if they are dense
}

func (z size) making() float64 {
	if z.sparse == nil {
		return math.Pow(float64(z.n), 3) / denseAdvantage
	}
	return z.sparse.Terms/denseAdvantage + 15*z.sparse.Entries + 200*float64(z.n)
}

func (z size) solving(cols float64) float64 {
	if z.sparse == nil {
		return float64(z.n) * float64(z.n) * (1 + cols/denseAdvantage)
	}
	return 4 * (z.sparse.Entries + 10*float64(z.n)) * cols
}

// denseBytes is the memory for dense factors and for the copy that they are checked against.
func denseBytes(n int) float64 { return 16 * float64(n) * float64(n) }

// factorsPay reports whether making factors, and solving for that many columns, would cost less than iteration does.
func (s *Solver) factorsPay(env *store.Env, a System, cost, columns float64) bool {
	switch {
	case stress.Tiny:
		return cost > 1e6
	case s.analysis == nil && cost <= max(s.exceeds, analysisPrice*(a.Cost()+float64(s.n))):
		return false
	}
	m := a.Bordered()
	if m == nil && !env.Fits(denseBytes(s.n)) {
		s.exceeds = math.Inf(1)
		return false
	}
	if m != nil && s.analysis == nil {
		if !isPromising(m, cost) {
			s.exceeds = 2 * cost
			return false
		}
		// Looking beyond what is needed now saves looking again and again.
		if s.analysis, s.exceeds = s.analyse(env, m, true, 8*cost), 8*cost; s.analysis == nil {
			return false
		}
	}
	z := size{s.n, s.analysis}
	return z.making()+z.solving(columns) < cost
}

// isPromising reports whether it is worth an analysis to learn if m has factors below that cost.
func isPromising(m *store.Matrix, cost float64) bool {
	isCheap := m.Stored() < 1<<16 || cost > 8*analysisPrice*float64(m.Stored())
	return isCheap || ordering.Guess(ordering.Graph{Ptr: m.Pattern.Ptr, Idx: m.Pattern.Idx}) < cost*denseAdvantage
}

// rowsOf returns compressed rows over 0 as floats.
func rowsOf(env *store.Env, m *store.Matrix) balanced.Rows {
	vals := algebra.As[float64](env.AsKind(m, algebra.Float).StoredValues())
	return balanced.Rows{N: m.Rows, Ptr: m.Pattern.Ptr, Idx: m.Pattern.Idx, Vals: vals}
}

// isSymmetric reports whether a is its transpose, but for that share of each entry.
func isSymmetric(a balanced.Rows, tolerance float64) bool {
	next := append([]int(nil), a.Ptr...) // in each row, the first entry that its mirror has not met
	for i := range a.N {
		for p := next[i]; p < a.Ptr[i+1]; p++ {
			j, x := a.Idx[p], a.Vals[p]
			q := next[j]
			if q == a.Ptr[j+1] || int(a.Idx[q]) != i || math.Abs(x-a.Vals[q]) > tolerance*math.Abs(x) {
				return false
			}
			next[j]++
		}
	}
	return true
}

// within returns the bounds on factors that cost no more than that, and leave some memory for the rest.
func within(env *store.Env, cost float64) ordering.Cost {
	return ordering.Cost{Entries: float64(env.Limit()) / 12, Terms: cost * denseAdvantage}
}

// analyse returns nil if the factors of m would not fit, or cost more than that.
func (s *Solver) analyse(env *store.Env, m *store.Matrix, mayBeSymmetric bool, cost float64) *frontal.Analysis {
	rows := rowsOf(env, m)
	mustBeFinite(env, rows.Vals, s.what)
	analysis, err := frontal.Analyse(env, rows, mayBeSymmetric && isSymmetric(rows, 8*roundoff), within(env, cost))
	if errors.Is(err, frontal.ErrSingular) {
		singular(s.what)
	}
	return analysis
}

// factors are dense or sparse ones, of a matrix of order n that may have been given a border.
type factors struct {
	*balanced.System
	size
	det       func() float64
	condition float64
}

func (f *factors) String() string {
	switch {
	case f.sparse == nil:
		return "solved by dense factors"
	case f.sparse.Symmetric:
		return fmt.Sprintf("solved by sparse LDL factors with %.0f entries", f.sparse.Fill)
	}
	return fmt.Sprintf("solved by sparse LU factors with %.0f entries", f.sparse.Fill)
}

// factor gives up iterating. It raises a fault unless a is regular, and far enough from singular.
func (s *Solver) factor(env *store.Env, a System) {
	m := s.factorise(env, a, harmless)
	// Exact entries leave only the elimination's own errors, which refinement takes out.
	if f := s.factors; f.condition*roundoff > mostDoubt && !f.IsExact() {
		illConditioned(s.what, f.condition)
	}
	if s.krylov = nil; s.slots != nil {
		s.of = store.Freeze(m.Tidy())
		s.remember()
	}
}

// factorise makes the factors, with a condition that is precise if it is above enough. It returns the matrix that they are of.
func (s *Solver) factorise(env *store.Env, a System, enough float64) (m *store.Matrix) {
	if stress.Factors && s.n > 1 {
		m = a.Bordered()
		if m == nil {
			m = env.AsRows(env.AsKind(a.Formed(), algebra.Float), 0)
		}
	} else if !isDense(a) {
		m = a.Bordered()
	}
	if m != nil {
		s.factors = s.sparseFactors(env, m)
	} else {
		if !isDense(a) && !env.Fits(denseBytes(s.n)) {
			s.tooLarge(memory.FormatSize(denseBytes(s.n)))
		}
		m = a.Formed()
		entries := floats(floatCopy(env, m))
		mustBeFinite(env, entries, s.what)
		lu := dense.Factor(env.Team, entries, s.n)
		if lu.Singular() {
			singular(s.what)
		}
		s.factors = &factors{System: &lu.System, size: size{n: s.n}, det: lu.Det}
	}
	f := s.factors
	f.condition = f.Condition(env.Team, enough)
	if isSuspect := f.sparse != nil && f.condition*roundoff > mostDoubt; isSuspect && !(f.Doubt(env.Team) < 0.01) {
		singular(s.what)
	}
	return m
}

func (s *Solver) sparseFactors(env *store.Env, m *store.Matrix) *factors {
	for mayBeSymmetric := true; ; mayBeSymmetric, s.analysis = false, nil {
		if s.analysis == nil {
			if s.analysis = s.analyse(env, m, mayBeSymmetric, math.Inf(1)); s.analysis == nil {
				s.tooLarge("more than the " + memory.FormatSize(float64(env.Limit())) + " of memory")
			}
		}
		if f := s.analysis.Factor(env); f != nil {
			return &factors{System: &f.System, size: size{s.n, s.analysis}, det: f.Det}
		} else if !s.analysis.Symmetric {
			singular(s.what)
		}
	}
}

func (s *Solver) tooLarge(memory string) {
	switch {
	case s.krylov == nil:
		fault.Raise("the factors of %s would take %s", s.what, memory)
	case s.krylov.refuted > 0:
		illConditioned(s.what, s.krylov.refuted)
	}
	fault.Raise("%s is singular, or too ill-conditioned to solve by iteration; factoring it would take %s", s.what, memory)
}

// solve overwrites b, which has that many columns, with the solution.
func (f *factors) solve(env *store.Env, b []float64, cols int, what string) {
	// Refining a column costs as much as a dozen that dense factors solve together, and their pivots are the safest.
	const few = 4
	refine := f.sparse != nil || f.condition > harmless || f.n <= dense.Small || cols <= few
	x := b
	if f.Matrix.N > f.n {
		x = newFloats(env, f.Matrix.N*cols)
		copy(x, b)
	}
	if doubt := f.Solve(env.Team, x, cols, refine); doubt > mostDoubt {
		illConditioned(what, max(f.condition, doubt/roundoff))
	}
	copy(b, x)
}
