package solver

import (
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// A method returns an x for which the matrix times x is nearer to b. It is told
// when to stop, and proves nothing: its own idea of the residual drifts.
type method func(b []float64, p *progress) (x []float64)

// A progress decides when a method has done enough, or all that it will.
type progress struct {
	goal  float64 // the share of the first residual that may be left
	steps int     // taken so far, in products with the matrix
	limit int

	best     float64
	bestStep int

	review       int // the step at which to ask next
	isWorthwhile func(steps float64) bool
}

// goesOn notes a step that has left that share of the residual.
func (p *progress) goesOn(left float64, products int) bool {
	if p.steps += products; left <= p.best/2 {
		p.best, p.bestStep = left, p.steps
	}
	// A residual can stand still for a long time and then fall, so patience grows with the steps that it took to get here.
	stalled := p.steps > stress.Threshold(300, 30)+3*p.bestStep
	if p.steps >= p.review && left > p.goal {
		p.review += p.review / 2
		const stagnant = 100
		if !p.isWorthwhile(float64(p.steps) * min(stagnant, math.Abs(math.Log(p.goal)/math.Log(min(p.best, left))))) {
			return false
		}
	}
	return left > p.goal && left < 1e20 && !stalled && p.steps < p.limit
}

// conjugateGradients is the method of Hestenes and Stiefel, which needs the least
// work and memory. It stops, and says so, on finding that the matrix is not definite.
func (s space) conjugateGradients(times, precondition operator, indefinite *bool) method {
	return func(b []float64, p *progress) []float64 {
		x, r, direction, spare := s.zero(), s.clone(b), s.zero(), s.zero()
		precondition(direction, r)
		first := s.dot(r, direction)
		for rho := first; rho > 0; {
			times(spare, direction)
			curvature := s.dot(direction, spare)
			if *indefinite = !(curvature > 0); *indefinite {
				break
			}
			s.add(x, rho/curvature, direction)
			s.add(r, -rho/curvature, spare)
			precondition(spare, r)
			oldRho := rho
			if rho = s.dot(r, spare); !p.goesOn(math.Sqrt(rho/first), 1) {
				break
			}
			s.add(spare, rho/oldRho, direction)
			direction, spare = spare, direction
		}
		s.release(r, direction, spare)
		return x
	}
}

// minres is the method of Paige and Saunders, for a symmetric matrix, definite or
// not. The preconditioner must be symmetric and positive definite.
func (s space) minres(times, precondition operator) method {
	return func(b []float64, p *progress) []float64 {
		// Lanczos's recurrence needs the last two residuals, and x the last two directions.
		x, before, r, v, next := s.zero(), s.zero(), s.clone(b), s.zero(), s.zero()
		older, newer := s.zero(), s.zero()
		precondition(v, r)
		beta, oldBeta := math.Sqrt(s.dot(r, v)), 1.0
		first, left := beta, beta
		cos, sin, carry, second := -1.0, 0.0, 0.0, 0.0
		for beta > 0 {
			// v is beta times the next basis vector.
			times(next, v)
			alpha := s.dot(v, next) / (beta * beta)
			s.each(func(lo, hi int) {
				a, b, c := 1/beta, alpha/beta, beta/oldBeta
				before, r := before[lo:hi], r[lo:hi]
				for i, product := range next[lo:hi] {
					before[i] = a*product - b*r[i] - c*before[i]
				}
			})
			before, r = r, before
			precondition(next, r)
			oldBeta, beta = beta, math.Sqrt(s.dot(r, next))

			// A rotation keeps the least-squares problem triangular.
			oldSecond, delta, slope := second, cos*carry+sin*alpha, sin*carry-cos*alpha
			second, carry = sin*beta, -cos*beta
			gamma := math.Hypot(slope, beta)
			if !(gamma > 0) {
				break
			}
			cos, sin = slope/gamma, beta/gamma
			s.each(func(lo, hi int) {
				a, b, c, stride := 1/(oldBeta*gamma), oldSecond/gamma, delta/gamma, cos*left
				older, newer, x := older[lo:hi], newer[lo:hi], x[lo:hi]
				for i, basis := range v[lo:hi] {
					older[i] = a*basis - b*older[i] - c*newer[i]
					x[i] += stride * older[i]
				}
			})
			older, newer, v, next = newer, older, next, v
			if left *= sin; !p.goesOn(left/first, 1) {
				break
			}
		}
		return x
	}
}

// bicgstab is van der Vorst's method, for any matrix.
func (s space) bicgstab(times, precondition operator) method {
	return func(b []float64, p *progress) []float64 {
		apply := s.then(times, precondition)
		x, r, v, t := s.zero(), s.zero(), s.zero(), s.zero()
		precondition(r, b)
		// The usual shadow, r itself, breaks down on sparse right sides and bipartite graphs.
		shadow, direction, first := s.random(2), s.clone(r), s.norm(r)
		for rho := s.dot(shadow, r); ; {
			apply(v, direction)
			alpha := rho / s.dot(shadow, v)
			if alpha-alpha != 0 {
				return x
			}
			s.add(x, alpha, direction)
			if s.add(r, -alpha, v); !p.goesOn(s.norm(r)/first, 1) {
				return x
			}
			apply(t, r)
			omega := s.dot(t, r) / s.dot(t, t)
			if omega-omega != 0 || omega == 0 {
				return x
			}
			s.add(x, omega, r)
			if s.add(r, -omega, t); !p.goesOn(s.norm(r)/first, 1) {
				return x
			}
			oldRho := rho
			rho = s.dot(shadow, r)
			s.each(func(lo, hi int) {
				beta, direction, v := rho/oldRho*alpha/omega, direction[lo:hi], v[lo:hi]
				for i, residual := range r[lo:hi] {
					direction[i] = residual + beta*(direction[i]-omega*v[i])
				}
			})
		}
	}
}

// normalEquations solves with the matrix times its transpose. That squares the
// condition number, but cannot break down, and is at once right for a permutation.
func (s space) normalEquations(times, transposed, precondition operator) method {
	return func(b []float64, p *progress) []float64 {
		x := s.zero()
		transposed(x, s.minres(s.then(transposed, times), s.then(precondition, precondition))(b, p))
		return x
	}
}
