package algebra

import (
	"math"
	"math/bits"

	"github.com/blastoff-lang/bl2go/rtlib/internal/elementary"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
)

// The functions that loops call for each entry must stay small enough to
// inline. Those that can fail take the position to blame, or "".

// AddInt returns a + b.
func AddInt(at string, a, b int64) int64 {
	c := a + b
	if (c > a) != (b > 0) { // one comparison, if b is a constant
		panic(fault.Overflow(at))
	}
	return c
}

// SubInt returns a - b.
func SubInt(at string, a, b int64) int64 {
	c := a - b
	if (c < a) != (b > 0) {
		panic(fault.Overflow(at))
	}
	return c
}

// MulInt returns a × b.
func MulInt(at string, a, b int64) int64 {
	// Most factors fit in 32 bits, and testing that of a constant costs nothing.
	if uint64((a+1<<31)|(b+1<<31)) >= 1<<32 {
		if hi, lo := bits.Mul64(uint64(a), uint64(b)); int64(hi)-a>>63&b-b>>63&a != int64(lo)>>63 {
			panic(fault.Overflow(at))
		}
	}
	return a * b
}

// MulFloat returns a × b, where 0 × anything is 0.
func MulFloat(a, b float64) float64 {
	c := float64(a * b) // the conversion forbids fusing with a later addition
	// Loops over numbers are bound by their branches, and this has just one.
	if !(c >= c) {
		w := math.Float64bits(c)
		if min(math.Float64bits(a)<<1, math.Float64bits(b)<<1) == 0 {
			w = 0
		}
		c = math.Float64frombits(w)
	}
	return c
}

// Divide returns a / b, where 0 / anything is 0 and a zero b has no sign.
func Divide(a, b float64) float64 {
	if a == 0 {
		return 0
	}
	if b == 0 {
		return a * math.Inf(1)
	}
	return a / b
}

// Bit returns 1 for true and 0 for false, without a branch.
func Bit(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

// addToInf is ⊗ in min-plus, where inf absorbs even -inf and nan.
func addToInf(a, b float64) float64 {
	c := a + b
	if c != c && (a > math.MaxFloat64 || b > math.MaxFloat64) {
		return math.Inf(1)
	}
	return c
}

// addToNegInf is ⊗ in max-plus.
func addToNegInf(a, b float64) float64 {
	c := a + b
	if c != c && (a < -math.MaxFloat64 || b < -math.MaxFloat64) {
		return math.Inf(-1)
	}
	return c
}

// minToNegInf is ⊗ in max-min, where -inf absorbs even nan.
func minToNegInf(a, b float64) float64 {
	c := min(a, b)
	if c != c && (a < -math.MaxFloat64 || b < -math.MaxFloat64) {
		return math.Inf(-1)
	}
	return c
}

// maxToInf is ⊗ in min-max.
func maxToInf(a, b float64) float64 {
	c := max(a, b)
	if c != c && (a > math.MaxFloat64 || b > math.MaxFloat64) {
		return math.Inf(1)
	}
	return c
}

// FloorDivInt returns a / b rounded down.
func FloorDivInt(at string, a, b int64) int64 {
	if b == 0 {
		panic(fault.ZeroDivisor(at))
	}
	if b == -1 {
		return SubInt(at, 0, a)
	}
	return a/b - Bit(a^b < 0 && a%b != 0)
}

// ModInt returns what FloorDivInt leaves over.
func ModInt(at string, a, b int64) int64 {
	if b == 0 {
		panic(fault.ZeroDivisor(at))
	}
	r := a % b
	if r^b < 0 && r != 0 { // the signs first, since they are well predicted
		r += b
	}
	return r
}

func modFloat(a, b float64) float64 {
	r := math.Mod(a, b)
	if r != 0 && (r < 0) != (b < 0) {
		r += b
	}
	return r
}

// floorDivFloat agrees with modFloat, which rounding a/b first would not:
// 1/0.1 rounds up to 10, yet almost 0.1 is left over.
func floorDivFloat(a, b float64) float64 {
	r := math.Mod(a, b)
	if r != r {
		return a / b
	}
	return math.Round((a-r)/b) - float64(Bit(r != 0 && (r < 0) != (b < 0)))
}

// powInt returns a to the power of b, which is not negative.
func powInt(a, b int64) int64 {
	c := int64(1)
	for ; b > 0; b >>= 1 {
		if b&1 == 1 {
			c = MulInt("", c, a)
		}
		if b > 1 {
			a = MulInt("", a, a)
		}
	}
	return c
}

// powFloat keeps the commonest power within the loop.
func powFloat(a, b float64) float64 {
	if b == 2 {
		return a * a
	}
	return elementary.Pow(a, b)
}

func toInteger(a float64) int64 {
	if !isWhole(a) {
		fault.Raise("%v is not a whole number within 64 bits", FloatNum(a))
	}
	return int64(a)
}
