package dense

import (
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Answers are corrected by residuals of twice the precision. That gives a small entry its own digits,
// and people who read the answer to a small system -2 rather than -1.9999999999999996.
const (
	maxRefinedSize     = 32
	mostRefinedColumns = 4 // of a larger system, where each costs as much as a dozen that are not
	maxRefinements     = 20

	// Refinement shrinks an entry that should be 0 without reaching it. One that
	// is this small beside the largest of its column is tried as 0.
	dust = 0x1p-70
)

func (f *LU) isSmall() bool { return 0 < f.n && f.n <= maxRefinedSize }

// refine improves x as a solution for the right-hand sides b, and returns the largest share that is left in doubt.
func (f *LU) refine(t *work.Team, x, b view) (doubt float64) {
	scratch := make([]float64, 3*f.n)
	xj, bj, spare := scratch[:f.n], scratch[f.n:2*f.n], scratch[2*f.n:]
	for j := range x.cols {
		for i := range f.n {
			xj[i], bj[i] = x.at(i, j), b.at(i, j)
		}
		change := math.Inf(1)
		for step := 0; step < maxRefinements && change > 16*epsilon; step++ {
			before := change
			if change = f.correct(t, xj, bj, spare); change > before/2 {
				break
			}
		}
		doubt = max(doubt, change)
		f.sweep(xj, bj, spare)
		for i, v := range xj {
			x.row(i)[j] = v
		}
	}
	return doubt
}

// excess returns row i of the matrix times x, less b.
func (f *LU) excess(i int, x, b []float64) wideSum {
	s := wideDot(x, f.matrix.row(i))
	s.add(-1, b[i])
	return s
}

// correct takes one step of refinement, and returns by what share that has changed x.
func (f *LU) correct(t *work.Team, x, b, errs []float64) float64 {
	t.Ranges(f.n, 1+work.Grain/f.n, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			errs[i] = f.excess(i, x, b).value()
		}
	})
	f.substitute(t, viewOf(errs, f.n, 1))
	worst := largest(errs)
	if worst == 0 || !(worst <= math.MaxFloat64) { // an answer that overflows shows that by itself
		return 0
	}
	subtract(x, errs)
	return worst / largest(x)
}

// sweep clears the dust from x, if every equation then holds to within rounding.
func (f *LU) sweep(x, b, swept []float64) {
	limit, dusty := dust*largest(x), false
	for i, v := range x {
		if swept[i] = v; v != 0 && math.Abs(v) < limit {
			swept[i], dusty = 0, true
		}
	}
	if !dusty {
		return
	}
	for i := range x {
		if s := f.excess(i, swept, b); !(math.Abs(s.value()) <= epsilon*s.size) {
			return
		}
	}
	copy(x, swept)
}

// detError returns the relative amount by which the matrix's determinant exceeds
// that of the factors. To first order it is the trace of (LU)⁻¹ (matrix - LU).
func (f *LU) detError() float64 {
	a := f.factors
	residual := viewOf(make([]float64, f.n*f.n), f.n, f.n)
	for i := range f.n {
		for j := range f.n {
			s := wideSum{hi: f.matrix.at(i, j)}
			for p := range min(i, j) + 1 {
				minusL, u := a.at(i, p), -a.at(p, j)
				if p == i {
					minusL = -1
				}
				if p == j {
					u = -u
				}
				s.add(minusL, u)
			}
			residual.row(i)[j] = s.value()
		}
	}
	f.substitute(work.NewTeam(), residual)
	trace := 0.0
	for i := range f.n {
		trace += residual.at(i, i)
	}
	if !(math.Abs(trace) < 1) {
		return 0 // the inverse overflowed
	}
	return trace
}
