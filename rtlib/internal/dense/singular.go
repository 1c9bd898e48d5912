package dense

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Rounding seldom leaves a singular matrix a pivot of exactly 0, and a pivot's
// size alone does not say whether it is real. But pivot k equals y·A·x, where y is
// row k of the inverse of L, and x is column k of the inverse of U, scaled to end
// in 1. That form hardly feels errors in x and y, so evaluating it with twice the
// precision gives the true pivot, and |y|·|A|·|x| says how far rounding the entries
// of A can move it. Scaling rows or columns changes all three alike.
//
// The test takes time n² for a pivot, so a cheap estimate picks the suspects.
const (
	suspectGain = 0x1p26 // how much a suspect seems to magnify errors
	maxSuspects = 32
)

func (f *LU) hasFalsePivot(t *work.Team) bool {
	for _, k := range f.suspects() {
		t.Poll()
		if f.isFalsePivot(k) {
			return true
		}
	}
	return false
}

// suspects returns the pivots for which |y||x|/pivot seems large, largest first.
// Solving with L and U for random vectors samples every y and x at once.
func (f *LU) suspects() []int {
	left, right := make([]float64, f.n), make([]float64, f.n)
	var random rand.PCG // with a fixed seed, so that verdicts repeat
	sample := func() float64 { return float64(int64(random.Uint64())) * 0x1p-63 }
	var list []int
	gains := make([]float64, f.n)
	for k := range f.n {
		row := f.factors.row(k)
		left[k] = sample() + dot(row[:k], left)
		right[k] = (sample() + right[k]) / row[k]
		addMultiple(right[k+1:], right[k], row[k+1:])
		if gains[k] = math.Abs(left[k] * right[k]); !(gains[k] < suspectGain) {
			list = append(list, k)
		}
	}
	slices.SortStableFunc(list, func(i, j int) int { return cmp.Compare(gains[j], gains[i]) })
	return list[:min(len(list), maxSuspects)]
}

func (f *LU) isFalsePivot(k int) bool {
	x, y := make([]float64, k+1), make([]float64, k+1)
	x[k], y[k] = 1, 1
	for i := k; i > 0; i-- {
		addMultiple(y[:i], y[i], f.factors.row(i))
		above := f.factors.row(i - 1)
		x[i-1] = dot(x[i:], above[i:]) / above[i-1]
	}
	var pivot, size float64
	for i, weight := range y {
		if weight != 0 {
			s := wideDot(x, f.matrix.row(i))
			pivot += weight * s.value()
			size += math.Abs(weight) * s.size
		}
	}
	if math.IsInf(size, 0) {
		return false // x or y overflowed, which proves nothing
	}
	computed := f.factors.at(k, k)
	return math.Abs(pivot) <= epsilon*size || math.Abs(pivot-computed) >= math.Abs(computed)/2
}

// dot returns the inner product of x and the start of y.
func dot(x, y []float64) (sum float64) {
	for i, v := range y[:len(x)] {
		sum += x[i] * v
	}
	return sum
}

// addMultiple adds s times the start of y to x.
func addMultiple(x []float64, s float64, y []float64) {
	for i, v := range y[:len(x)] {
		x[i] += s * v
	}
}
