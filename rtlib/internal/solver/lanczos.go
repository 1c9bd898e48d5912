package solver

import (
	"cmp"
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/dense"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// A search finds a few eigenpairs at one end of a symmetric matrix, by Lanczos's method with thick restarts.
//
// One run of that finds just one vector for a repeated eigenvalue. So the pairs that a run finds are
// locked, and further runs search at right angles to them, until one shows that nothing has been missed.
// Where the eigenvalues lie close together, runs use the inverse of a shifted matrix instead (shift.go).
type search struct {
	basis            // the locked vectors, and then those of the run
	values []float64 // of the locked vectors, the most wanted first
	wanted int
	name   string // of the function, for a message

	a                      System
	times                  operator // by a, scaled so that no eigenvalue is above 1 in magnitude
	unit                   float64  // that scale
	sign                   float64  // 1 or -1, for the end that is searched
	isGram, startsFromOnes bool

	shifter
	runs, steps int
	spent       float64 // since the operator last changed
}

// runLength is how many vectors a run for that many pairs may have.
func runLength(pairs int) int { return 2*pairs + stress.Threshold(16, 4) }

// find locks the wanted pairs with the largest keys. If some are locked already, they are from the other end.
func (s *search) find(sign float64, key func(value float64) float64) {
	isSecond := len(s.values) > 0
	s.sign, s.inverse = sign, nil
	for len(s.values) < s.rows {
		floor := math.Inf(-1) // only an eigenvalue above it would be news
		if len(s.values) == s.wanted {
			floor = key(s.values[s.wanted-1]) + s.resolution()
		}
		if len(s.values) == s.wanted && !isSecond {
			// What has been missed is a repeat, and one of the last would change nothing.
			above := slices.IndexFunc(s.values, func(value float64) bool { return key(value) <= floor }) - 1
			if above < 0 {
				return
			}
			floor = key(s.values[above]) - s.resolution()/2
		}
		if !s.run(floor) {
			return
		}
		s.keepBest(key)
	}
}

// resolution is the gap below which eigenvalues near the last count as one.
func (s *search) resolution() float64 {
	largest := max(math.Abs(s.values[0]), math.Abs(s.values[len(s.values)-1]))
	if s.isGram {
		return 64 * roundoff * math.Sqrt(largest) * (math.Sqrt(math.Abs(s.values[len(s.values)-1])) + 64*roundoff*math.Sqrt(largest))
	}
	return 64 * roundoff * max(largest, s.spread)
}

// keepBest sorts the locked pairs, and unlocks those that are no longer wanted.
func (s *search) keepBest(key func(float64) float64) {
	for j := 1; j < len(s.values); j++ {
		for k := j; k > 0 && cmp.Less(key(s.values[k-1]), key(s.values[k])); k-- {
			s.values[k-1], s.values[k] = s.values[k], s.values[k-1]
			rotate(s.vector(k-1), s.vector(k), 0, 1)
		}
	}
	s.values = s.values[:min(len(s.values), s.wanted)]
}

// A run is the Lanczos vectors after the locked ones, and the operator's matrix in them.
type run struct {
	*search
	tridiagonal
	floor float64 // in the operator's terms

	// gains[j] is how much of an eigenvector at the floor vector j would have, for each unit of it in the start.
	gains []float64

	lastResidual, lastSpent float64 // at the last restart
}

// run locks pairs that are above floor, or changes the operator. It returns false if there is none.
func (s *search) run(floor float64) bool {
	first, need := len(s.values), s.wanted
	if first < s.wanted {
		need -= first
	}
	length := min(runLength(need), s.rows-first)
	if s.runs++; s.startsFromOnes {
		fill(s.vector(first), 1)
	} else {
		copy(s.vector(first), s.random(uint64(s.runs)))
	}
	s.orthonormalise(first)
	r := run{search: s, floor: s.inverted(floor), gains: []float64{1}, lastSpent: s.spent}
	for unchecked := 0.0; ; {
		unchecked += r.step()
		j := len(r.diagonal)
		// A random start has a millionth of its fair share of a given eigenvector once in a million times.
		isAbsent := !math.IsInf(floor, 0) && math.Abs(r.gains[j]) > 1e6*math.Sqrt(float64(s.rows))
		// Of the vectors for a repeated value, a run finds the one nearest its start, until rounding lets in others.
		// They come only once that one has converged, so a run from all ones stops at the first chance.
		hasEnded, checkIsCheap := j == length || r.beside[j-1] == 0, unchecked > 20*math.Pow(float64(j), 3)
		isDue := hasEnded || checkIsCheap || s.startsFromOnes
		if !isDue && !isAbsent {
			continue
		}
		unchecked = 0
		pairs := r.pairs()
		sought, settled := r.judge(pairs, need)
		switch {
		case sought == 0 && (isAbsent || settled > 0):
			return false
		case sought > 0 && settled >= sought:
			r.lock(pairs[:sought])
			return true
		case j < length:
		case s.reshifts(pairs, settled, r.forecast(pairs[:max(sought, 1)]), func() { r.lock(pairs[:settled]) }):
			return true
		default:
			r.restart(pairs[:max(sought, 1)+(length-max(sought, 1))/3])
		}
	}
}

func fill(x []float64, value float64) {
	for i := range x {
		x[i] = value
	}
}

// step adds a vector, and returns the cost.
func (r *run) step() (cost float64) {
	if r.steps++; r.steps > stress.Threshold(30_000, 3000)+4*r.rows {
		fault.Raise("%s did not converge in %d products: the wanted values lie too close to the others", r.name, r.steps-1)
	}
	j, at := len(r.diagonal), len(r.values)+len(r.diagonal)
	next, sign := r.vector(at+1), r.sign
	if cost = r.a.Cost(); r.inverse != nil {
		sign, cost = 1, r.inverse.solving(1)/2
		r.inverse.apply(r.env, next, r.vector(at))
	} else {
		r.times(next, r.vector(at))
	}
	// The vectors are the same for either end, and only their matrix is negated.
	alpha := r.dot(next, r.vector(at))
	known, before := []float64{-alpha}, 0.0
	if j > 0 {
		known, before = []float64{-sign * r.beside[j-1], -alpha}, r.beside[j-1]*r.gains[j-1]
	}
	beta := r.orthonormalise(at+1, known...)
	if at+1 == r.rows {
		beta = 0
	}
	r.diagonal, r.beside = append(r.diagonal, sign*alpha), append(r.beside, sign*beta)
	r.gains = append(r.gains, ((r.floor-sign*alpha)*r.gains[j]-before)/(sign*beta))
	cost += float64(r.rows) * (4 + float64(at)/3)
	r.spent += cost
	return cost
}

// judge returns how many of the first pairs are sought, and how many have converged.
func (r *run) judge(pairs []ritzPair, need int) (sought, settled int) {
	top := max(pairs[0].value, -pairs[len(pairs)-1].value)
	if r.inverse == nil {
		r.spread = max(r.spread, top)
	}
	// The small eigenvalues of an inverse or a square are lost in the rounding of the large, until those are locked.
	isGraded := r.inverse != nil || r.isGram
	for sought = 0; sought < min(need, len(pairs)) && pairs[sought].value > r.floor; sought++ {
		if isGraded && sought > 0 && pairs[sought].value < 0x1p-12*top {
			break
		}
	}
	if isShort := sought == len(pairs) && sought < need; isShort && r.beside[len(pairs)-1] != 0 {
		return need, 0
	}
	for _, p := range pairs[:max(sought, 1)] {
		tolerance := roundoff * r.spread
		switch {
		case r.inverse != nil && r.startsFromOnes: // any closer, and rounding would part a repeated value in two
			tolerance *= 16 * p.value * p.value
		case r.inverse != nil: // lock divides the residual by the value twice
			tolerance = p.value * max(roundoff, min(16*tolerance*p.value, 1e-7))
		case r.startsFromOnes:
			tolerance *= 64
		case r.isGram:
			tolerance = roundoff * max(top, tolerance)
		}
		if !(math.Abs(p.spike) <= 4*tolerance) {
			break
		}
		settled++
	}
	return sought, settled
}

// forecast returns what some pairs have yet to cost, if their residual goes on falling as it has since the last restart.
func (r *run) forecast(pairs []ritzPair) float64 {
	residual := 0.0
	for _, p := range pairs {
		residual = max(residual, math.Abs(p.spike))
	}
	rate := math.Log(max(1, cmp.Or(r.lastResidual, r.spread)/residual)) / (r.spent - r.lastSpent)
	r.lastResidual, r.lastSpent = residual, r.spent
	return math.Log(max(2, residual/(roundoff*r.spread))) / rate
}

// lock ends the run, and keeps some of its pairs.
func (r *run) lock(pairs []ritzPair) {
	first := len(r.values)
	for k, p := range pairs {
		if r.inverse != nil && p.spike != 0 { // this is the vector times the operator, which is much nearer
			pairs[k].vector = append(slices.Clone(p.vector), p.spike/p.value)
		}
	}
	r.combine(first, pairs)
	for k := range pairs {
		r.orthonormalise(first + k)
		x, image := r.vector(first+k), r.vector(first+len(pairs))
		r.times(image, x)
		value := r.dot(x, image)
		if r.add(image, -value, x); !(r.norm(image) <= 1e-10*r.spread) {
			fault.Raise("%s did not converge: rounding has spoilt its vectors", r.name)
		}
		r.values = append(r.values, value)
	}
}

// restart keeps only some pairs, and the last vector.
func (r *run) restart(kept []ritzPair) {
	first, last := len(r.values), len(r.diagonal)
	r.tridiagonal = tridiagonalOf(kept)
	r.combine(first, kept)
	copy(r.vector(first+len(kept)), r.vector(first+last))
	gains := make([]float64, 0, len(r.gains))
	for _, p := range kept {
		gains = append(gains, dense.Dot(p.vector, r.gains))
	}
	r.gains = append(gains, r.gains[last])
}
