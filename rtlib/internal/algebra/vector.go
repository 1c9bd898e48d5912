package algebra

import "github.com/blastoff-lang/bl2go/rtlib/internal/dense"

// vectorised lists the loops whose Zip is replaced where the processor has a vector one.
var vectorised = map[*Loops]dense.Operator{
	addFloats: dense.Add, subFloats: dense.Sub, mulFloats: dense.Mul, divideFloats: dense.Div,
	minFloats: dense.Min, maxFloats: dense.Max, lessFloats: dense.Less, lessEqFloats: dense.LessEq,
	addToInfFloats: dense.AddToInf, addToNegInfFloats: dense.AddToNegInf,
	equalFloats: dense.Equal, notEqualFloats: dense.NotEqual, equalInts: dense.SameBits, notEqualInts: dense.OtherBits,
	absFloats: dense.Abs,
}

func init() {
	for loops, op := range vectorised {
		if vector := dense.Zip(op); vector != nil {
			loops.Zip = withVectors(vector, loops.Zip)
		}
	}
}

func withVectors(vector func(c, a, b []float64), rest func(dst, a, b []Word)) func(dst, a, b []Word) {
	return func(dst, a, b []Word) {
		if b == nil { // a unary operator's
			b = a
		}
		n := len(dst) / dense.ZipLanes * dense.ZipLanes
		if n > 0 {
			vector(As[float64](dst[:n]), As[float64](a[:n]), As[float64](b[:n]))
		}
		if n < len(dst) {
			rest(dst[n:], a[n:], b[n:])
		}
	}
}
