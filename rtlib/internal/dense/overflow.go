package dense

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Overflowed reports whether any of x is infinite or NaN.
func Overflowed(t *work.Team, x []float64) bool {
	var found atomic.Bool
	t.Ranges(len(x), work.Grain, func(_, lo, hi int) {
		if overflowed(x[lo:hi]) {
			found.Store(true)
		}
	})
	return found.Load()
}

func overflowed(x []float64) bool {
	const short = 64 // not worth an allocation
	notFinite := func(v float64) bool { return v-v != 0 }
	if len(x) > short {
		// A sum of squares runs at vector speed, and if it is finite so is every entry.
		squares := []float64{0}
		if addDot(squares, x, x); !notFinite(squares[0]) {
			return false
		}
	}
	return slices.ContainsFunc(x, notFinite)
}

// Norm returns the length of a vector. It is inf or NaN if an entry is, or if the squares overflow.
func Norm(t *work.Team, x []float64) float64 {
	squares := make([]float64, len(x)/work.Grain+1)
	t.Ranges(len(x), work.Grain, func(_, lo, hi int) { addDot(squares[lo/work.Grain:], x[lo:hi], x[lo:hi]) })
	total := 0.0
	for _, part := range squares {
		total += part
	}
	return math.Sqrt(total)
}
