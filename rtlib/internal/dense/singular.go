package dense

import (
	"math"
	"math/rand/v2"

	"github.com/blastoff-lang/bl2go/rtlib/internal/balanced"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Rounding seldom leaves a singular matrix a pivot of exactly 0, and a pivot's
// size alone does not say whether it is real. But pivot k equals y·A·x, where y is
// row k of the inverse of L, and x is column k of the inverse of U, scaled to end
// in 1. That form hardly feels errors in x and y, so evaluating it with twice the
// precision gives the true pivot, and |y|·|A|·|x| says how far rounding the entries
// of A can move it. Scaling rows or columns changes all three alike.
//
// The test takes time n² for a pivot, so a cheap estimate picks the suspects. As
// no balanced entry exceeds 1, a false pivot is at most epsilon·n·‖x‖·‖y‖.
const (
	normSamples = 3
	normMargin  = 1 << 11 // by how much the samples may fall short of ‖x‖·‖y‖
)

func (f *LU) hasFalsePivot(t *work.Team) bool {
	yNorms, xNorms := f.sampleNorms()
	for k := range f.n {
		if yNorms[k]*xNorms[k]*float64(f.n)*balanced.Epsilon*normMargin < 1 {
			continue
		}
		t.Poll()
		if f.isFalsePivot(k) {
			return true
		}
	}
	return false
}

// sampleNorms estimates ‖y‖ and ‖x‖/pivot for all pivots at once, by solving with
// L and with the transpose of U for random vectors.
func (f *LU) sampleNorms() (yNorms, xNorms []float64) {
	scratch := viewOf(make([]float64, 4*f.n), 4, f.n)
	yNorms, xNorms = scratch.row(0), scratch.row(1)
	left, right := scratch.row(2), scratch.row(3)
	random := rand.NewPCG(1, 1) // fixed, so that verdicts repeat
	sample := func() float64 { return float64(int64(random.Uint64())) * 0x1p-63 }
	for range normSamples {
		for k := range f.n {
			left[k], right[k] = sample(), sample()
		}
		for k := range f.n {
			row := f.factors.row(k)
			addDot(left[k:], left[:k], row)
			right[k] /= row[k]
			addMultiple(right[k+1:], right[k:], row[k+1:])
			yNorms[k] = max(yNorms[k], math.Abs(left[k]))
			xNorms[k] = max(xNorms[k], math.Abs(right[k]))
		}
	}
	return yNorms, xNorms
}

func (f *LU) isFalsePivot(k int) bool {
	x, y := make([]float64, k+1), make([]float64, k+1)
	x[k], y[k] = 1, 1
	for i := k - 1; i >= 0; i-- {
		addMultiple(y[:i+1], y[i+1:], f.factors.row(i+1))
		row := f.factors.row(i)
		addDot(x[i:], x[i+1:], row[i+1:])
		x[i] /= row[i]
	}
	first := 0 // in a triangular matrix, x or y is nearly all zeros
	for x[first] == 0 {
		first++
	}
	var pivot, size float64
	for i, weight := range y {
		if weight != 0 {
			cols, vals := f.Matrix.Row(f.origin[i])
			s := balanced.WideSum{}.PlusDot(cols[first:k+1], vals[first:], x)
			pivot += weight * s.Value()
			size += math.Abs(weight) * s.Size
		}
	}
	if math.IsInf(size, 0) {
		return false // x or y overflowed, which proves nothing
	}
	computed := f.factors.at(k, k)
	return math.Abs(pivot) <= balanced.Epsilon*size || math.Abs(pivot-computed) >= math.Abs(computed)/2
}
