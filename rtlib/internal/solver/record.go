package solver

import (
	"fmt"
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/dense"
	"github.com/blastoff-lang/bl2go/rtlib/internal/frontal"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A record is what one solver passes on to the next for the same matrix.
type record struct {
	// Charges steer only the choice of method, so a fingerprint is enough to claim them.
	fingerprint    float64
	spent, columns float64 // on iteration so far, and for how many
	exceeds        float64 // the cost of factors is known to
	analysis       *frontal.Analysis

	factors *factors
	of      *store.Frozen // the very matrix that those are of
}

func (s *Solver) remember() {
	kept := s.record
	for _, slot := range s.slots {
		slot.Store(&kept)
	}
}

// recallFactors reports whether an earlier solver has factored the same matrix.
func (s *Solver) recallFactors(a System) bool {
	if s.n <= dense.Small {
		return false
	}
	s.slots = a.Slots()
	for _, slot := range s.slots {
		old, _ := slot.Load().(*record)
		if old == nil || old.factors == nil || old.factors.n != s.n {
			continue
		}
		m := a.Bordered()
		if m == nil && isDense(a) {
			m = a.Formed()
		}
		if m != nil && isSame(m, old.of.Peek()) {
			s.record = *old
			s.remember()
			return true
		}
	}
	return false
}

func isSame(a, b *store.Matrix) bool {
	isAlike := a.Layout == b.Layout && a.Form == b.Form && (a.Vals != nil || a.Iso == b.Iso) && areEqual(a.Vals, b.Vals)
	return isAlike && (a.Form != store.Compressed || isSamePattern(a.Pattern, b.Pattern))
}

func isSamePattern(a, b *store.Pattern) bool { return areEqual(a.Ptr, b.Ptr) && areEqual(a.Idx, b.Idx) }

func areEqual[T comparable](a, b []T) bool {
	return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0] || slices.Equal(a, b))
}

// recallCharges takes over what iteration has cost earlier solvers.
func (s *Solver) recallCharges() {
	s.fingerprint = s.krylov.fingerprint
	for _, slot := range s.slots {
		old, _ := slot.Load().(*record)
		if old != nil && math.Abs(old.fingerprint-s.fingerprint) < 1e-12*math.Abs(s.fingerprint) {
			s.spent, s.columns, s.exceeds = old.spent, old.columns, old.exceeds
			return
		}
	}
}

// expect has the iteration stop as soon as factors would be cheaper than that many more solves, of that many columns.
func (s *Solver) expect(env *store.Env, a System, solves float64, cols int) {
	it := s.krylov
	it.isWorthwhile = func(steps float64) bool {
		return !s.factorsPay(env, a, s.spent+solves*steps*it.costOfStep(a)*shares(cols), s.columns+float64(cols))
	}
}

// iterate overwrites b with the solution, unless that fails or factors are cheaper.
func (s *Solver) iterate(env *store.Env, a System, b *store.Matrix) bool {
	if s.factorsPay(env, a, s.spent+s.Cost(b.Cols), s.columns+float64(b.Cols)) {
		return false
	}
	if s.expect(env, a, 1, b.Cols); !s.krylov.solve(env, a, b) {
		return false
	}
	steps := s.krylov.steps
	s.spent, s.columns = s.spent+float64(steps)*s.krylov.costOfStep(a)*shares(min(b.Cols, widestBlock)), s.columns+float64(b.Cols)
	s.krylov.steps = 0
	s.remember()
	a.Report(func() string { return fmt.Sprintf("solved by iteration, in %d products", steps) })
	return true
}
