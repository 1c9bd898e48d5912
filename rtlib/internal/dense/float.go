package dense

import (
	"math"
	"math/bits"
)

// epsilon is the gap between 1 and the next float64.
const epsilon = 0x1p-52

// exponent is the second result of math.Frexp, but quick for normal numbers.
func exponent(x float64) int {
	if e := int(math.Float64bits(x) >> 52 & 0x7ff); e != 0 {
		return e - 1022
	}
	// A subnormal number is its bits times 2^-1074.
	return bits.Len64(math.Float64bits(x)<<1>>1) - 1074
}

// shift is math.Ldexp, but quick when 2^by is a normal number.
func shift(x float64, by int) float64 {
	if by < -1022 || by > 1023 {
		return math.Ldexp(x, by)
	}
	return x * math.Float64frombits(uint64(by+1023)<<52)
}

// twoProduct returns x×y and its rounding error.
func twoProduct(x, y float64) (p, err float64) {
	p = float64(x * y) // the conversion forbids fusing with a later sum
	return p, math.FMA(x, y, -p)
}

// A wideSum adds up products as if with twice the precision.
type wideSum struct {
	hi, lo float64
	size   float64 // the sum of the products' magnitudes
}

func (s *wideSum) add(x, y float64) {
	p, err := twoProduct(x, y)
	sum := s.hi + p
	kept := sum - s.hi
	s.lo += (s.hi - (sum - kept)) + (p - kept) + err
	s.hi = sum
	s.size += math.Abs(p)
}

func (s wideSum) value() float64 { return s.hi + s.lo }

func wideDot(x, y []float64) (s wideSum) {
	for i := range x {
		s.add(x[i], y[i])
	}
	return s
}
