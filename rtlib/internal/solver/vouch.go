package solver

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
)

// An answer is given only if this share of it, at most, is in doubt.
const (
	mostDoubt = 1e-6
	roundoff  = 0x1p-53
)

func illConditioned(what string, condition float64) {
	fault.Raise("%s is singular or nearly so: its condition number is about %.0e, which leaves fewer than six digits of the answer sure", what, condition)
}

// polish makes every row of a × x = b hold to within the rounding of its own terms, and reports whether it
// could. An iteration stops when the largest entries of x are right, which leaves those far below them as
// noise. So each round here solves for just the residuals that are too large, in their own scale.
func (it *iteration) polish(s space, a System, b, x, r []float64) bool {
	const underflow = 0x1p-1000
	// unsettled returns the largest residual that is beyond its limit, or 0, and the least of those limits.
	unsettled := func(termsOf func(p int) float64) (top, strictest float64) {
		strictest = math.Inf(1)
		for p, residual := range r {
			if allowed := limit*(termsOf(p)+math.Abs(b[p])) + underflow; math.Abs(residual) > allowed {
				top, strictest = max(top, math.Abs(residual)), min(strictest, allowed)
			}
		}
		return top, strictest
	}
	// Where no entry of x is much below its neighbours, the diagonal's term is enough to show it.
	if top, _ := unsettled(func(p int) float64 { return math.Abs(it.diagonal[p/s.cols] * x[p]) }); top == 0 {
		return true
	}
	magnitudes, sizes, terms := a.Magnitudes(), s.zero(), s.zero()
	for best, stalls := math.Inf(1), 0; stalls < 3; {
		for p := range x {
			sizes[p] = math.Abs(x[p])
		}
		s.times(magnitudes)(terms, sizes)
		top, strictest := unsettled(func(p int) float64 { return terms[p] })
		if top == 0 {
			return true
		} else if stalls++; top < best/4 {
			best, stalls = top, 0
		}
		// The residuals of larger rows are their own rounding, which would drown the rest.
		for p, residual := range r {
			if r[p] = residual / top; math.Abs(residual) > top || math.Abs(residual) < 4*roundoff*terms[p] {
				r[p] = 0
			}
		}
		enough, errorOf := min(max(goal, strictest/top/16), 0.01), it.backwardError(s, r)
		correction, _, err := it.refine(s, a, r, enough, func(x, r []float64) float64 { return errorOf(x, r) * goal / enough })
		if !(err <= limit/goal) {
			return false
		}
		s.add(x, top, correction)
		s.residual(a, r, b, x)
	}
	return false
}

// vouch reports whether it can show that the rounding in a's entries does not move x too far.
func (it *iteration) vouch(s space, a System, b, x []float64) bool {
	// The size of x beside b is another lower bound on the condition.
	largest, rhs := slices.Max(s.largest(x)), 0.0
	for p, entry := range b {
		rhs = max(rhs, math.Abs(entry)/it.sizes[p/s.cols])
	}
	if largest == 0 || max(it.condition, largest/rhs)*limit < mostDoubt {
		return true
	}
	// One more solution shows what errors of the size of each row's terms come to.
	sizes, noise := s.zero(), s.zero()
	for p := range x {
		sizes[p] = math.Abs(x[p]) / largest
	}
	s.times(a.Magnitudes())(noise, sizes)
	for p, sign := range s.random(6) {
		noise[p] *= sign
	}
	// Only its size matters, but the worst direction has a mere 1/√n of a random side.
	rough := 0.01 / math.Sqrt(float64(len(x)))
	whole := it.scaledNorm(s, noise)
	moved, _, err := it.refine(s, a, noise, rough/4, func(_, r []float64) float64 { return it.scaledNorm(s, r) / (rough * whole) })
	if !(err <= 1) {
		return false
	}
	if condition := slices.Max(s.largest(moved)); condition*roundoff > mostDoubt {
		it.refuted = condition // but factors know whether the entries are exact, and can refine
		return false
	}
	return true
}
