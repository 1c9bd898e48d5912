package elementary

import (
	"math"
	"math/bits"
)

// Sin returns the sine of x.
func Sin(x float64) float64 { return sineAfter(reduce(x)) }

// Cos returns the cosine of x.
func Cos(x float64) float64 {
	quarters, rest := reduce(x)
	return sineAfter(quarters+1, rest)
}

// Tan returns the tangent of x.
func Tan(x float64) float64 {
	quarters, rest := reduce(x)
	tangent := rest + rest*rest*rest/3
	if math.Abs(rest) > 1e-6 { // below, math.Tan leaves out the second term too soon
		tangent = math.Tan(rest)
	}
	if quarters&1 == 1 {
		return -1 / tangent
	}
	return tangent
}

// sineAfter returns the sine of some quarter turns and a small angle.
func sineAfter(quarters int, rest float64) float64 {
	sign := float64(1 - quarters&2)
	if quarters&1 == 1 {
		return sign * math.Cos(rest)
	}
	return sign * math.Sin(rest)
}

// twoOverPi is the bits of 2/π, with 64 before the point.
var twoOverPi = [...]uint64{
	0,
	0xa2f9836e4e441529, 0xfc2757d1f534ddc0, 0xdb6295993c439041, 0xfe5163abdebbc561, 0xb7246e3a424dd2e0,
	0x06492eea09d1921c, 0xfe1deb1cb129a73e, 0xe88235f52ebb4484, 0xe99c7026b45f7e41, 0x3991d639835339f4,
	0x9c845f8bbdf9283b, 0x1ff897ffde05980f, 0xef2f118b5a0a6d1f, 0x6d367ecf27cb09b7, 0x4f463f669e5fea2d,
	0x7527bac7ebe5f17b, 0x3d0739f78a5292ea, 0x6bfb5fb11f8d5d08, 0x56033046fc7b6bab,
}

// reduce returns x as quarter turns and a rest within ±π/4, by Payne and Hanek's method. The
// bits of 2/π that would only add whole turns are skipped, so 192 are enough for any float.
func reduce(x float64) (quarters int, rest float64) {
	if size := math.Abs(x); size <= math.Pi/4 || !(size <= math.MaxFloat64) {
		return 0, x
	}
	word := math.Float64bits(x)
	mantissa, exponent := word&(1<<52-1)|1<<52, int(word>>52&0x7ff)-1075
	first := uint(exponent + 62)
	window := func(k uint) uint64 { return twoOverPi[first/64+k]<<(first%64) | twoOverPi[first/64+k+1]>>(64-first%64) }

	// The quarter turns in fixed point, modulo 4: two bits before the point, and 126 after it.
	fromLow, _ := bits.Mul64(mantissa, window(2))
	high, low := bits.Mul64(mantissa, window(1))
	low, carry := bits.Add64(low, fromLow, 0)
	high += mantissa*window(0) + carry

	quarters = int((high + 1<<61) >> 62)
	fraction := int64(high<<2) >> 2
	head := float64(fraction)
	tail := float64(fraction-int64(head)) + float64(low>>1)*0x1p-63
	const halfPi, halfPiTail = math.Pi / 2, 0x1.1a62633145c07p-54
	rest = math.FMA(head, halfPi, head*halfPiTail+tail*halfPi) * 0x1p-62
	if x < 0 {
		return -quarters, -rest
	}
	return quarters, rest
}
