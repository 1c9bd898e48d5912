package solver

import (
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/dense"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// A basis is room for some orthonormal vectors of a space of columns, one after another.
type basis struct {
	space
	entries []float64
	stride  int
}

func newBasis(s space, count int) basis {
	stride := (s.rows+7)&^7 | 8 // whole cache lines, and an odd number of them
	words := store.Uncleared[word](s.env, store.Layout{Rows: s.rows, Cols: count}, int64(stride)*int64(count))
	return basis{s, algebra.As[float64](words), stride}
}

func (b basis) vector(j int) []float64 { return b.entries[j*b.stride:][:b.rows] }

// piece is how many rows of all the vectors stay in the cache together.
func piece() int { return stress.Threshold(2048, 8) }

// inPieces returns the sum of the count numbers that do gives for each piece of the rows, in an order that threads do not change.
func (b basis) inPieces(count int, do func(sums []float64, lo, hi int)) []float64 {
	length := piece()
	parts := make([]float64, (b.rows/length+1)*count)
	b.env.Ranges(b.rows, length, func(_, lo, hi int) { do(parts[lo/length*count:][:count], lo, hi) })
	for k := count; k < len(parts); k++ {
		parts[k%count] += parts[k]
	}
	return parts[:count]
}

// orthonormalise makes vector j a unit at right angles to those before it, and returns the length that it then had.
// Its parts along the last few are known beforehand, as their negations.
func (b basis) orthonormalise(j int, known ...float64) (length float64) {
	x := b.vector(j)
	// subtract takes some parts out of x, and returns its products with the vectors from first on, itself among them.
	subtract := func(minus []float64, first int) []float64 {
		return b.inPieces(j+1-first, func(sums []float64, lo, hi int) {
			dense.AddRows(x[lo:hi], b.entries[(j-len(minus))*b.stride+lo:], b.stride, minus)
			dense.AddDots(sums, b.entries[first*b.stride+lo:], b.stride, x[lo:hi])
		})
	}
	// A pass that takes out most of x leaves its own rounding, which needs another.
	for pass, parts := 0, subtract(known, 0); ; pass, parts = pass+1, subtract(nil, 0) {
		before := parts[j]
		if length = math.Sqrt(before); j == 0 || !(length > 0) {
			break
		}
		scale(parts, -1)
		if length = math.Sqrt(subtract(parts[:j], j)[0]); length*length > before/2 {
			break
		} else if pass == 2 {
			return 0
		}
	}
	if length > 0 {
		b.each(func(lo, hi int) { scale(x[lo:hi], 1/length) })
	}
	return length
}

func scale(x []float64, by float64) {
	for i := range x {
		x[i] *= by
	}
}

// combine replaces the vectors from first on by those combinations of them.
func (b basis) combine(first int, pairs []ritzPair) {
	length := piece() / 8
	b.env.Ranges(b.rows, 4*length, func(worker, from, to int) {
		sums := algebra.As[float64](b.env.Scratch(worker).Words.Get(len(pairs) * length))
		for lo := from; lo < to; lo += length {
			clear(sums)
			width := min(length, to-lo)
			for k, p := range pairs {
				dense.AddRows(sums[k*length:][:width], b.entries[first*b.stride+lo:], b.stride, p.vector)
			}
			for k := range pairs {
				copy(b.vector(first + k)[lo:], sums[k*length:][:width])
			}
		}
	})
}

// columns returns the first vectors as a matrix.
func (b basis) columns(count int) *store.Matrix {
	m := b.env.Alloc(store.Layout{Rows: b.rows, Cols: count, Kind: algebra.Float})
	b.env.Ranges(b.rows, piece(), func(_, lo, hi int) {
		for j := range count {
			for i, x := range b.vector(j)[lo:hi] {
				floats(m)[(lo+i)*count+j] = x
			}
		}
	})
	return m
}
