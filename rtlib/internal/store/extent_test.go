package store

import (
	"math"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
)

func TestExtents(t *testing.T) {
	inf := math.Inf(1)
	ints := func(values ...int64) Extent { return ExtentOf(algebra.Int, algebra.Words(values)...) }
	floats := func(values ...float64) Extent { return ExtentOf(algebra.Float, algebra.Words(values)...) }
	for k, c := range [][2]Extent{
		{ints(), {Smallest: inf}},
		{ints(0, 0), {Smallest: inf}},
		{ints(0, -7, 3, 0), {3, 7, 0}},
		{ints(math.MinInt64, -1), {1, 0x1p63, 0}},
		{floats(0, math.Copysign(0, -1)), {Smallest: inf}},
		{floats(5e-324), {5e-324, 5e-324, 0}},
		{floats(0, 2, -0.5, 0, 1, -8), {0.5, 8, 0}},
		{floats(inf, 0, 2, math.NaN(), -inf), {2, 2, Inf | NaN | NegInf}},
	} {
		if got, want := c[0], c[1]; got != want {
			t.Errorf("case %d: got %v, want %v", k, got, want)
		}
	}
}
