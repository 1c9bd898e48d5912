package solver

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/dense"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A space is the matrices of one shape, taken as long vectors. The methods do not
// know that there may be several columns: solving for all of them at once has the
// same spectrum as solving for one, and reads the matrix once for all.
type space struct {
	env        *store.Env
	rows, cols int
}

// An operator sets y to a linear function of x.
type operator func(y, x []float64)

func newFloats(env *store.Env, n int) []float64 {
	return algebra.As[float64](store.Make[word](env, store.Layout{Rows: n, Cols: 1}, n))
}

func (s space) layout() store.Layout {
	return store.Layout{Rows: s.rows, Cols: s.cols, Kind: algebra.Float}
}

func (s space) zero() []float64 {
	x := floats(s.env.Alloc(s.layout()))
	clear(x)
	return x
}

// release gives up vectors, for products and later rounds to use again.
func (s space) release(vectors ...[]float64) {
	for _, x := range vectors {
		s.env.Recycle(store.NewDense(s.layout(), algebra.Words(x)))
	}
}

func (s space) clone(x []float64) []float64 { return append(s.zero()[:0], x...) }

// each calls do for the chunks of a vector, in parallel.
func (s space) each(do func(lo, hi int)) {
	s.env.Ranges(s.rows*s.cols, work.Chunk(), func(_, lo, hi int) { do(lo, hi) })
}

// sum is each that adds up the results, in an order that threads do not change.
func (s space) sum(do func(lo, hi int) float64) (total float64) {
	parts := make([]float64, s.rows*s.cols/work.Chunk()+1)
	s.each(func(lo, hi int) { parts[lo/work.Chunk()] = do(lo, hi) })
	for _, part := range parts {
		total += part
	}
	return total
}

func (s space) dot(x, y []float64) float64 {
	return s.sum(func(lo, hi int) float64 { return dense.Dot(x[lo:hi], y[lo:hi]) })
}

func (s space) norm(x []float64) float64 { return math.Sqrt(s.dot(x, x)) }

// add adds scale × x to y.
func (s space) add(y []float64, scale float64, x []float64) {
	s.each(func(lo, hi int) { dense.AddScaled(y[lo:hi], scale, x[lo:hi]) })
}

// times returns the operator that multiplies by a.
func (s space) times(a System) operator { return s.timesFrom(s, a) }

// timesFrom is times for a matrix that takes the vectors of another space to those of s.
func (s space) timesFrom(other space, a System) operator {
	return func(y, x []float64) {
		product := s.env.Settle(a.Times(store.NewDense(other.layout(), algebra.Words(x)).Copy()))
		s.each(func(lo, hi int) { product.Read(algebra.Words(y[lo:hi]), int64(lo)) })
		s.env.Recycle(product)
	}
}

// residual sets r to b - a × x.
func (s space) residual(a System, r, b, x []float64) {
	s.times(a)(r, x)
	s.each(func(lo, hi int) {
		for i := lo; i < hi; i++ {
			r[i] = b[i] - r[i]
		}
	})
}

// scaling returns the operator that multiplies each row by its weight.
func (s space) scaling(weights []float64) operator {
	return func(y, x []float64) {
		if s.cols == 1 {
			multiply := algebra.Mul.For[algebra.Float].Zip
			s.each(func(lo, hi int) {
				multiply(algebra.Words(y[lo:hi]), algebra.Words(weights[lo:hi]), algebra.Words(x[lo:hi]))
			})
			return
		}
		s.env.Ranges(s.rows, work.Chunk()/s.cols, func(_, lo, hi int) {
			for i, p := lo, lo*s.cols; i < hi; i++ {
				for end, w := p+s.cols, weights[i]; p < end; p++ {
					y[p] = w * x[p]
				}
			}
		})
	}
}

// scaled returns an operator times a number.
func (s space) scaled(apply operator, by float64) operator {
	return func(y, x []float64) {
		apply(y, x)
		s.each(func(lo, hi int) { scale(y[lo:hi], by) })
	}
}

// then returns the operator that applies first and then second.
func (s space) then(first, second operator) operator {
	between := s.zero()
	return func(y, x []float64) {
		first(between, x)
		second(y, between)
	}
}

// largest returns the greatest magnitude in each column, or nan.
func (s space) largest(x []float64) []float64 {
	sizes := make([]float64, s.cols)
	for row := range slices.Chunk(x, s.cols) {
		for c, v := range row {
			if v = math.Abs(v); !(v <= sizes[c]) {
				sizes[c] = max(sizes[c], v)
			}
		}
	}
	return sizes
}

// random returns entries between -1 and 1. They are the same in every run, so that verdicts repeat.
func (s space) random(seed uint64) []float64 {
	x, source := s.zero(), rand.NewPCG(seed, 1)
	for i := range x {
		x[i] = float64(int64(source.Uint64())) * 0x1p-63
	}
	return x
}
