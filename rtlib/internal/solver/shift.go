package solver

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/balanced"
	"github.com/blastoff-lang/bl2go/rtlib/internal/frontal"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// Lanczos's method crawls where the wanted eigenvalues are close beside the width of the spectrum, as
// they are for a mesh. The inverse of shift × I - A, for a shift just above them, sets them far apart.
// Its pivots show that the shift is above them, since as many are negative as there are eigenvalues above it.

// A shifter is what a search knows of such inverses.
type shifter struct {
	spread   float64 // the largest magnitude of an eigenvalue, as far as has been seen
	inverse  *inverse
	matrix   balanced.Rows // scaled, and with all of the diagonal
	analysis *frontal.Analysis
	exceeds  float64 // the cost of factors is known to
}

type inverse struct {
	factors
	shift      float64
	isDefinite bool
}

func (v *inverse) apply(env *store.Env, y, x []float64) {
	copy(y, x)
	v.Solve(env.Team, y, 1, !v.isDefinite)
}

// inverted returns the operator's eigenvalue for one of the matrix.
func (s *search) inverted(value float64) float64 {
	if s.inverse == nil || math.IsInf(value, 0) {
		return value
	}
	return 1 / max(s.inverse.shift-value, 0x1p-200)
}

// reshifts changes the operator if that would pay, given a run's pairs and how many have converged,
// and what the run has ahead of it. It calls lock before it does.
func (s *search) reshifts(pairs []ritzPair, settled int, ahead float64, lock func()) bool {
	value, doubt := pairs[settled].value, math.Abs(pairs[settled].spike)
	highest := math.Inf(1)
	if s.inverse != nil {
		shift := s.inverse.shift
		value, doubt = shift-1/value, 1/value-1/(value+doubt)
		if highest = value + (shift-value)/8; s.spent < 2*s.costOf(s.inverse.size) || value+doubt > highest {
			return false
		}
	} else if !s.inversePays(2 * min(ahead, 3*s.spent)) {
		return false
	}
	locked := s.values
	for _, p := range pairs[:settled] {
		if locked = append(slices.Clip(locked), s.sign*p.value); s.inverse != nil {
			locked[len(locked)-1] = s.sign * (s.inverse.shift - 1/p.value)
		}
	}
	s.spent = 0
	for _, shift := range s.shiftsAbove(value, doubt) {
		if shift > highest {
			break
		}
		if v := s.inverseAt(shift, locked); v != nil {
			lock()
			s.inverse = v
			return true
		}
	}
	return false
}

// inversePays reports whether factors would cost less than that.
func (s *search) inversePays(cost float64) bool {
	if stress.Factors {
		cost = math.MaxFloat32
	}
	if s.analysis == nil {
		if cost <= max(s.exceeds, 3*analysisPrice*(s.a.Cost()+float64(s.rows))) {
			return false
		}
		m := s.a.Sparse(true)
		if m == nil {
			s.exceeds = math.Inf(1)
			return false
		} else if !isPromising(m, cost/4) {
			s.exceeds = 2 * cost
			return false
		}
		rows := withDiagonal(rowsOf(s.env, m), s.unit)
		if s.matrix, s.exceeds = rows, 8*cost; !isSymmetric(rows, math.Inf(1)) { // rounding has left a zero on one side only
			s.exceeds = math.Inf(1)
			return false
		}
		if s.analysis, _ = frontal.Analyse(s.env, s.shifted(2), true, within(s.env, 8*cost)); s.analysis == nil {
			return false
		}
	}
	return s.costOf(size{s.rows, s.analysis}) < cost
}

// costOf returns that of a usual search with such factors.
func (s *search) costOf(z size) float64 {
	return z.making() + z.solving(float64(2*runLength(s.wanted)))
}

// withDiagonal returns a times unit, with an entry in each place of the diagonal.
func withDiagonal(a balanced.Rows, unit float64) balanced.Rows {
	room := len(a.Idx) + a.N
	b := balanced.Rows{N: a.N, Ptr: make([]int, 1, a.N+1), Idx: make([]uint32, 0, room), Vals: make([]float64, 0, room)}
	for i := range a.N {
		cols, vals := a.Row(i)
		b.Idx, b.Vals = append(b.Idx, cols...), append(b.Vals, vals...)
		if p, found := slices.BinarySearch(cols, uint32(i)); !found {
			b.Idx, b.Vals = slices.Insert(b.Idx, b.Ptr[i]+p, uint32(i)), slices.Insert(b.Vals, b.Ptr[i]+p, 0)
		}
		b.Ptr = append(b.Ptr, len(b.Idx))
	}
	scale(b.Vals, unit)
	return b
}

// shifted returns shift × I less the matrix of the end that is searched.
func (s *search) shifted(shift float64) balanced.Rows {
	b := s.matrix
	b.Vals = slices.Clone(b.Vals)
	scale(b.Vals, -s.sign)
	for i := range b.N {
		cols, vals := b.Row(i)
		p, _ := slices.BinarySearch(cols, uint32(i))
		vals[p] += shift
	}
	return b
}

// shiftsAbove returns rising shifts to try, for an eigenvalue that is at least value, and probably within doubt of it.
func (s *search) shiftsAbove(value, doubt float64) (shifts []float64) {
	margin, bound := 0x1p-40*s.spread, math.Inf(-1) // Gershgorin's
	for i := range s.rows {
		cols, vals := s.matrix.Row(i)
		reach := margin
		for p, j := range cols {
			if int(j) == i {
				reach += s.sign * vals[p]
			} else {
				reach += math.Abs(vals[p])
			}
		}
		bound = max(bound, reach)
	}
	// The small end of a stiffness matrix is far nearer to 0 than a run can tell.
	if value < 0 && value+4*doubt > 0 && bound > 2*margin {
		shifts = []float64{0, margin}
	}
	for doubt = max(doubt, margin); value+2*doubt < bound; doubt *= 8 {
		shifts = append(shifts, value+doubt)
	}
	return append(shifts, bound)
}

// inverseAt returns nil unless the locked eigenvalues are the only ones above shift.
func (s *search) inverseAt(shift float64, locked []float64) *inverse {
	analysis := s.analysis.With(s.shifted(shift))
	if analysis == nil {
		return nil
	}
	f, above := analysis.Factor(s.env), 0
	if f == nil {
		return nil
	}
	for _, value := range locked {
		if s.sign*value > shift {
			above++
		}
	}
	isDefinite := above == 0
	for _, pivot := range f.Pivots() {
		if math.Abs(pivot) < 0x1p-44 {
			return nil
		} else if pivot < 0 {
			above--
		}
	}
	if above != 0 {
		return nil
	}
	return &inverse{factors{System: &f.System, size: size{s.rows, analysis}}, shift, isDefinite}
}
