package product

import (
	"math"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/dense"
	"github.com/blastoff-lang/bl2go/rtlib/internal/simd"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

var vectorRings = map[*algebra.Ring]dense.Ring{
	algebra.Arithmetic: dense.PlusTimes,
	algebra.MinPlus:    dense.MinPlus,
	algebra.MaxPlus:    dense.MaxPlus,
	algebra.MaxMin:     dense.MaxMin,
	algebra.MinMax:     dense.MinMax,
}

// denseProduct multiplies two Dense matrices that have entries.
func denseProduct(env *store.Env, ring *algebra.Ring, a, b *store.Matrix) *store.Matrix {
	l := store.Layout{Rows: a.Rows, Cols: b.Cols, Kind: a.Kind}
	if (ring == algebra.Logical || ring == algebra.GF2) && !l.IsVector() {
		return bitProduct(env, ring, a, b, l)
	}
	out := env.Alloc(l)
	if vectorised(env, ring, out, a, b, a.Cols, func(r dense.Ring, c, x, y []float64, check bool) bool {
		dense.Product(env.Team, r, c, x, y, a.Rows, a.Cols, b.Cols)
		return check && dense.Overflowed(env.Team, c)
	}) {
		return out
	}
	plus, times := ring.Plus.For[l.Kind], ring.Times.For[l.Kind]
	env.Ranges(l.Rows, work.Chunk()/len(b.Vals), func(worker, lo, hi int) {
		terms := env.Scratch(worker).Words.Get(max(b.Rows, b.Cols))
		for i := lo; i < hi; i++ {
			row, sums := a.Vals[i*a.Cols:][:a.Cols], out.Vals[i*l.Cols:][:l.Cols]
			if l.Cols == 1 {
				times.Zip(terms[:len(row)], row, b.Vals)
				sums[0] = plus.Fold(terms[0], terms[1:len(row)])
				continue
			}
			for k, w := range row {
				store.Fill(terms[:l.Cols], w)
				addTerms(plus, times, sums, terms, b.Vals[k*b.Cols:], terms, k == 0)
			}
		}
	})
	return out
}

// addTerms adds a ⊗ b into sums, or starts them with it, by way of terms.
func addTerms(plus, times *algebra.Loops, sums, a, b, terms []word, first bool) {
	if first {
		times.Zip(sums, a, b)
		return
	}
	times.Zip(terms[:len(sums)], a, b)
	plus.Zip(sums, sums, terms)
}

// A vectorKernel computes c from a and b. With check set it reports whether c holds inf or nan.
type vectorKernel func(r dense.Ring, c, a, b []float64, check bool) (overflowed bool)

// vectorised fills out by a floating-point vector kernel that adds up terms
// products for each entry, and reports whether that gave the exact semantics.
// Those kernels know nothing of 0 × inf, of nan, or of integer overflow.
func vectorised(env *store.Env, ring *algebra.Ring, out, a, b *store.Matrix, terms int, kernel vectorKernel) bool {
	r, ok := vectorRings[ring]
	floats := algebra.As[float64]
	switch {
	case !ok:
		return false
	case out.Kind == algebra.Int:
		if int64(len(out.Vals))*int64(terms) < 8*int64(len(a.Vals)+len(b.Vals)) || !exactInFloats(ring, a, b, terms) {
			return false
		}
		kernel(r, floats(out.Vals), floats(env.AsKind(a, algebra.Float).Vals), floats(env.AsKind(b, algebra.Float).Vals), false)
		algebra.ToInteger.For[algebra.Float].Zip(out.Vals, out.Vals, nil)
		return true
	case r == dense.PlusTimes: // 0 × inf, or a regrouped sum that overflows, shows in the result
		return !kernel(r, floats(out.Vals), floats(a.Vals), floats(b.Vals), true)
	}
	if found := oddities(env, a) | oddities(env, b); found&hasNaN != 0 || found == hasInf|hasNegInf && (r == dense.MinPlus || r == dense.MaxPlus) {
		return false
	}
	kernel(r, floats(out.Vals), floats(a.Vals), floats(b.Vals), false)
	return true
}

func exactInFloats(ring *algebra.Ring, a, b *store.Matrix, terms int) bool {
	magnitude := func(m *store.Matrix) float64 {
		bounds := m.Bounds()
		return max(-bounds.Least.Float(), bounds.Greatest.Float())
	}
	x, y := magnitude(a), magnitude(b)
	return x+y < 1<<52 && (ring != algebra.Arithmetic || x*y*float64(terms) < 1<<52)
}

const (
	hasNaN = 1 << iota
	hasInf
	hasNegInf
)

func oddities(env *store.Env, m *store.Matrix) uint32 {
	var found atomic.Uint32
	inf, negInf := math.Float64bits(math.Inf(1)), math.Float64bits(math.Inf(-1))
	env.Ranges(len(m.Vals), 2*work.Chunk(), func(_, lo, hi int) {
		var largest, largestSigned, magnitude word // the infinities and nan have the highest bits
		for _, w := range m.Vals[lo:hi] {
			largest, largestSigned, magnitude = max(largest, w), max(largestSigned, w^1<<63), max(magnitude, w<<1)
		}
		found.Or(uint32(hasNaN*algebra.Bit(magnitude > inf<<1) | hasInf*algebra.Bit(largestSigned == negInf) | hasNegInf*algebra.Bit(largest == negInf)))
	})
	return found.Load()
}

func bitProduct(env *store.Env, ring *algebra.Ring, a, b *store.Matrix, l store.Layout) *store.Matrix {
	pack := func(m *store.Matrix) []uint64 {
		width := store.BitWords(m.Cols)
		packed := store.Make[uint64](env, m.Layout, m.Rows*width)
		env.Ranges(m.Rows, work.Chunk()/m.Cols, func(_, lo, hi int) {
			for i := lo; i < hi; i++ {
				simd.Pack(packed[i*width:], m.Vals[i*m.Cols:][:m.Cols])
			}
		})
		return packed
	}
	out, width := env.Alloc(l), store.BitWords(l.Cols)
	packed := store.Make[uint64](env, l, l.Rows*width)
	dense.BitProduct(env.Team, ring == algebra.GF2, packed, pack(a), pack(b), a.Rows, a.Cols, b.Cols)
	env.Ranges(l.Rows, work.Chunk()/l.Cols, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			row, set := out.Vals[i*l.Cols:][:l.Cols], packed[i*width:]
			for j := range row {
				row[j] = store.BitAt(set, uint32(j))
			}
		}
	})
	return out
}
