package algebra

import "github.com/blastoff-lang/bl2go/rtlib/internal/simd"

// vectorised lists the loops whose Zip is replaced where the processor has a vector one.
var vectorised = map[*Loops]simd.Operator{
	addFloats: simd.Add, subFloats: simd.Sub, mulFloats: simd.Mul, divideFloats: simd.Div,
	minFloats: simd.Min, maxFloats: simd.Max, lessFloats: simd.Less, lessEqFloats: simd.LessEq,
	addToInfFloats: simd.AddToInf, addToNegInfFloats: simd.AddToNegInf,
	equalFloats: simd.Equal, notEqualFloats: simd.NotEqual, equalInts: simd.SameBits, notEqualInts: simd.OtherBits,
	absFloats: simd.Abs,
}

func init() {
	for loops, op := range vectorised {
		if vector := simd.Zip(op); vector != nil {
			loops.Zip = withVectors(vector, loops.Zip)
		}
	}
}

func withVectors(vector func(c, a, b []float64), rest func(dst, a, b []Word)) func(dst, a, b []Word) {
	return func(dst, a, b []Word) {
		if b == nil { // a unary operator's
			b = a
		}
		n := len(dst) / simd.ZipLanes * simd.ZipLanes
		if n > 0 {
			vector(As[float64](dst[:n]), As[float64](a[:n]), As[float64](b[:n]))
		}
		if n < len(dst) {
			rest(dst[n:], a[n:], b[n:])
		}
	}
}
