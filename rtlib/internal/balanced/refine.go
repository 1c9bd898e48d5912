package balanced

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Answers are corrected by residuals of twice the precision. That gives a small entry its own digits,
// and people who read the answer to a small system -2 rather than -1.9999999999999996.
const (
	maxRefinements = 20

	// Refinement shrinks an entry that should be 0 without reaching it. One that
	// is this small beside the largest of its column is tried as 0.
	dust = 0x1p-70
)

// refineAll improves x as a solution for the right sides b, and returns the largest share that is left in doubt.
func (s *System) refineAll(t *work.Team, x, b []float64, cols int) float64 {
	if cols == 1 {
		return s.refine(t, x, b)
	}
	n, doubts := s.Matrix.N, make([]float64, cols)
	t.Ranges(cols, work.Chunk()/(1+len(s.Matrix.Vals)), func(_, lo, hi int) {
		alone, xj, bj := work.Alone(t), make([]float64, n), make([]float64, n)
		for j := lo; j < hi; j++ {
			for i := range n {
				xj[i], bj[i] = x[i*cols+j], b[i*cols+j]
			}
			doubts[j] = s.refine(alone, xj, bj)
			for i, v := range xj {
				x[i*cols+j] = v
			}
		}
	})
	return slices.Max(doubts)
}

func (s *System) refine(t *work.Team, x, b []float64) (doubt float64) {
	spare := make([]float64, len(x))
	last := change{math.Inf(1), math.Inf(1)}
	for range maxRefinements {
		before := last
		// A correction is about as far off, in proportion, as what it corrects.
		if last = s.correct(t, x, b, spare); last.ofEach < 0x1p-30 {
			last.ofAll = 0
			break
		}
		isImproving := last.ofAll > 16*Epsilon && last.ofAll <= before.ofAll/2 || last.ofEach <= before.ofEach/2
		if !isImproving {
			break
		}
	}
	s.sweep(x, b, spare)
	return last.ofAll
}

// excess returns row i of the matrix times x, less b.
func (s *System) excess(i int, x, b []float64) WideSum {
	cols, vals := s.Matrix.Row(i)
	return WideSum{hi: -b[i], Size: math.Abs(b[i])}.PlusDot(cols, vals, x)
}

// A change is the largest correction beside the largest entry, and the largest beside its own entry.
type change struct{ ofAll, ofEach float64 }

// correct takes one step of refinement.
func (s *System) correct(t *work.Team, x, b, errs []float64) (c change) {
	s.Matrix.inRuns(t, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			errs[i] = s.excess(i, x, b).Value()
		}
	})
	s.Substitute(t, errs, 1)
	worst := Largest(errs)
	if worst == 0 || !(worst <= math.MaxFloat64) { // an answer that overflows shows that by itself
		return c
	}
	for i, err := range errs {
		size := math.Abs(x[i])
		if x[i] -= err; math.Abs(err) > c.ofEach*size {
			c.ofEach = min(1, math.Abs(err)/size)
		}
	}
	c.ofAll = worst / Largest(x)
	return c
}

// sweep clears the dust from x, if every equation then holds to within rounding.
func (s *System) sweep(x, b, swept []float64) {
	limit := dust * Largest(x)
	isDust := func(v float64) bool { return v != 0 && math.Abs(v) < limit }
	if !slices.ContainsFunc(x, isDust) {
		return
	}
	for i, v := range x {
		if swept[i] = v; isDust(v) {
			swept[i] = 0
		}
	}
	for i := range x {
		if sum := s.excess(i, swept, b); !(math.Abs(sum.Value()) <= Epsilon*sum.Size) {
			return
		}
	}
	copy(x, swept)
}
