package dense

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// HoldsNaN reports whether any of x is NaN.
func HoldsNaN(t *work.Team, x []float64) bool {
	var found atomic.Bool
	t.Ranges(len(x), work.Grain, func(_, lo, hi int) {
		if holdsNaN(x[lo:hi]) {
			found.Store(true)
		}
	})
	return found.Load()
}

func holdsNaN(x []float64) bool {
	const short = 64 // not worth an allocation
	if len(x) <= short {
		return slices.ContainsFunc(x, math.IsNaN)
	}
	// A sum of squares runs at vector speed, and is NaN only if an entry is.
	squares := []float64{0}
	addDot(squares, x, x)
	return math.IsNaN(squares[0])
}
