package solver

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/dense"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// An iteration is what is known of a matrix that is solved by Krylov methods.
type iteration struct {
	diagonal, sizes []float64 // of each row
	columnSizes     []float64 // nil unless they were needed
	symmetric       bool
	indefinite      bool  // it is known to be
	stage           stage // the first that has not failed
	lower, upper    *triangle
	costOfColumn    float64
	condition       float64 // about, as the proof of regularity has found it
	refuted         float64 // a condition that has been found to be too large, or 0
	fingerprint     float64
	steps           int // that have yet to be charged

	// isWorthwhile says whether to go on with a solve that looks like taking that many steps.
	isWorthwhile func(steps float64) bool
}

// The stages are tried in turn, each going on from the best answer so far.
type stage int

const (
	briefly      stage = iota // with the diagonal; most graphs are expanders, and need no more
	withFactors               // with incomplete factors
	patiently                 // with the diagonal, for as long as it makes progress
	withSquaring              // on the normal equations
	exhausted
)

// An answer is good enough if each row's residual is within goal of what rounding
// in that row could give. If no method gets there, within limit is accepted too,
// since a long row's own rounding may be in the way.
const (
	goal  = 0x1p-46
	limit = 0x1p-40
)

// widestBlock is how many columns are solved for at once.
const widestBlock = 32

func newIteration(env *store.Env, a System, what string) *iteration {
	it := &iteration{diagonal: ownFloats(env, a.Diagonal()), sizes: rowSizes(env, a)}
	mustBeFinite(env, it.sizes, what)
	if slices.Contains(it.sizes, 0) {
		singular(what)
	}
	// A wrong verdict on symmetry costs only time, since every answer is checked.
	s := space{env, len(it.sizes), 1}
	u, v, au, av := s.random(3), s.random(4), s.zero(), s.zero()
	s.times(a)(au, u)
	s.times(a)(av, v)
	it.fingerprint = s.dot(v, au)
	it.symmetric = math.Abs(it.fingerprint-s.dot(u, av)) < 1e-12*s.norm(au)
	s.release(u, v, au, av)
	const usualSteps = 40
	it.costOfColumn = usualSteps * it.costOfStep(a)
	return it
}

func (it *iteration) costOfStep(a System) float64 { return a.Cost() + 8*float64(len(it.sizes)) }

// method returns that of the present stage, or nil if the stage does not apply.
func (it *iteration) method(s space, a System) method {
	weights := newFloats(s.env, s.rows)
	for i, size := range it.sizes {
		pivot := it.diagonal[i]
		if it.stage == withSquaring || math.Abs(pivot) < 0x1p-30*size {
			pivot = size
		}
		if weights[i] = 1 / pivot; it.symmetric {
			weights[i] = math.Abs(weights[i])
		}
	}
	precondition, definite := s.scaling(weights), true
	switch it.stage {
	case withSquaring:
		return s.normalEquations(s.times(a), s.times(a.Transposed()), precondition)
	case withFactors:
		if m := a.Sparse(true); it.lower == nil && m != nil {
			it.lower, it.upper = incompleteFactors(s.env, m)
		}
		if it.lower == nil {
			return nil
		}
		definite = slices.Min(it.upper.pivots) > 0
		precondition = func(y, x []float64) {
			copy(y, x)
			it.lower.substitute(s.env, y, s.cols)
			it.upper.substitute(s.env, y, s.cols)
		}
	}
	if !it.symmetric || !definite {
		return s.bicgstab(s.times(a), precondition)
	}
	return func(b []float64, p *progress) []float64 {
		if !it.indefinite {
			if x := s.conjugateGradients(s.times(a), precondition, &it.indefinite)(b, p); !it.indefinite {
				return x
			}
			p.best, p.bestStep = 1, p.steps
		}
		return s.minres(s.times(a), precondition)(b, p)
	}
}

// A test measures the error of x, whose residual is r, in units of what will do.
type test func(x, r []float64) float64

// refine returns the best x that it finds for a × x = b, its residual and its error. Each round
// measures the true residual, and has a method solve for the correction.
func (it *iteration) refine(s space, a System, b []float64, firstGoal float64, errorOf test) (x, r []float64, err float64) {
	r, err = b, math.Inf(1)
	steps := 0
	defer func() { it.costOfColumn, it.steps = float64(steps)*it.costOfStep(a), it.steps+steps }()
	// Looking at factors in vain costs little if the matrix is small, and a residual may be slow to start falling.
	review := min(max(int(a.Cost())>>14, 6), 64)
	isWorthwhile := func(ahead float64) bool {
		if it.stage < exhausted && !it.isWorthwhile(float64(steps)+ahead) {
			it.stage = exhausted
		}
		return it.stage < exhausted
	}
	for ; isWorthwhile(0); it.stage++ {
		solve, allowed := it.method(s, a), math.MaxInt
		if it.stage == briefly {
			allowed = stress.Threshold(300, 4)
		}
		for solve != nil && steps < allowed && it.stage < exhausted {
			p := &progress{goal: max(firstGoal, 1/(16*err)), limit: allowed - steps, best: 1, review: review, isWorthwhile: isWorthwhile}
			next, residual := solve(r, p), s.zero()
			steps += p.steps + 1
			if x != nil {
				s.add(next, 1, x)
			}
			s.residual(a, residual, b, next)
			nextErr, oldErr := errorOf(next, residual), err
			if nextErr < err {
				x, r, err = next, residual, nextErr
			}
			metGoal := p.best <= 2*p.goal
			switch {
			case err <= 1:
				return x, r, err
			case nextErr < oldErr/4:
			case metGoal && err <= limit/goal: // what is left is rounding, which no other method will mend
				return x, r, err
			default:
				solve = nil
			}
		}
	}
	return x, r, err
}

// solve overwrites b with the solution, or reports that it could not find one.
func (it *iteration) solve(env *store.Env, a System, b *store.Matrix) bool {
	entries := floats(b)
	if dense.Overflowed(env.Team, entries) {
		return false
	}
	for lo := 0; lo < b.Cols; lo += widestBlock {
		s := space{env, b.Rows, min(widestBlock, b.Cols-lo)}
		block := entries
		if s.cols < b.Cols {
			block = s.zero()
			for i := range s.rows {
				copy(block[i*s.cols:][:s.cols], entries[i*b.Cols+lo:])
			}
		}
		// Columns must be of like size, to get like shares of one residual.
		scales := s.largest(block)
		for c, size := range scales {
			_, exponent := math.Frexp(size)
			scales[c] = math.Ldexp(1, min(max(exponent, -1000), 1000))
		}
		for row := range slices.Chunk(block, s.cols) {
			for c, scale := range scales {
				row[c] /= scale
			}
		}
		x, r, err := it.refine(s, a, block, goal, it.backwardError(s, block))
		cost := it.costOfColumn
		if !(err <= limit/goal) || !it.polish(s, a, block, x, r) || !it.vouch(s, a, block, x) {
			return false
		}
		it.costOfColumn = max(cost, it.costOfColumn)
		for i := range s.rows {
			for c, scale := range scales {
				entries[i*b.Cols+lo+c] = x[i*s.cols+c] * scale
			}
		}
	}
	return true
}

// backwardError returns the test for a solution for b: by how much the rows and b
// would have to change, each beside its own size, for x to be exact.
func (it *iteration) backwardError(s space, b []float64) test {
	return func(x, r []float64) (worst float64) {
		largest := s.largest(x)
		for i, size := range it.sizes {
			for c, p := 0, i*s.cols; c < s.cols; c, p = c+1, p+1 {
				if scale := size*largest[c] + math.Abs(b[p]); !(math.Abs(r[p]) <= worst*scale) {
					worst = max(worst, math.Abs(r[p])/scale)
				}
			}
		}
		if sum := slices.Max(largest); sum-sum != 0 {
			return math.Inf(1)
		}
		return worst / goal
	}
}
