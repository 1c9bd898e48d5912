package balanced

import (
	"math"
	"math/bits"
)

// Epsilon is the gap between 1 and the next float64.
const Epsilon = 0x1p-52

// exponent is the second result of math.Frexp, but quick for normal numbers.
func exponent(x float64) int {
	if e := int(math.Float64bits(x) >> 52 & 0x7ff); e != 0 {
		return e - 1022
	}
	// A subnormal number is its bits times 2^-1074.
	return bits.Len64(math.Float64bits(x)<<1>>1) - 1074
}

// Shift is math.Ldexp, but quick when 2^by is a normal number.
func Shift(x float64, by int) float64 {
	if uint(by+1022) > 2045 {
		return math.Ldexp(x, by)
	}
	return x * math.Float64frombits(uint64(by+1023)<<52)
}

// twoProduct returns x×y and its rounding error.
func twoProduct(x, y float64) (p, err float64) {
	p = float64(x * y) // the conversion forbids fusing with a later sum
	return p, math.FMA(x, y, -p)
}

// A WideSum adds up products as if with twice the precision.
type WideSum struct {
	hi, lo float64
	Size   float64 // the sum of the products' magnitudes
}

// Plus returns s + x×y.
func (s WideSum) Plus(x, y float64) WideSum {
	return s.PlusDot([]uint32{0}, []float64{x}, []float64{y})
}

// PlusDot returns s plus the product of a row, given by its columns and values, with x.
func (s WideSum) PlusDot(cols []uint32, vals, x []float64) WideSum {
	vals = vals[:len(cols)]
	for p, j := range cols {
		term, err := twoProduct(vals[p], x[j])
		sum := s.hi + term
		kept := sum - s.hi
		s = WideSum{sum, s.lo + ((s.hi - (sum - kept)) + (term - kept) + err), s.Size + math.Abs(term)}
	}
	return s
}

// Value returns the sum, rounded.
func (s WideSum) Value() float64 { return s.hi + s.lo }

// Largest returns the greatest magnitude in x, or NaN if x holds one.
func Largest(x []float64) float64 {
	most := uint64(0) // magnitudes are in the order of their bits
	for _, v := range x {
		most = max(most, math.Float64bits(v)<<1)
	}
	return math.Float64frombits(most >> 1)
}
