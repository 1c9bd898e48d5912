package oracle

import (
	"math"
	"math/big"
)

// unbounded is set within Unbounded and UnboundedIntegers, and boundedFloats within the second.
var unbounded, boundedFloats bool

// Unbounded runs f while integers have any size and floats any exponent. That
// gives the exact answer, which an implementation may give where the written
// order overflows. It holds for sums, differences, products, quotients and
// comparisons, and for the whole process, so no other evaluation may be under way.
func Unbounded(f func()) {
	defer func(outer bool) { unbounded = outer }(unbounded)
	unbounded = true
	f()
}

// UnboundedIntegers is Unbounded while floats keep their range. It gives what an
// implementation that has avoided an integer overflow may go on to print.
func UnboundedIntegers(f func()) {
	defer func(outer bool) { boundedFloats = outer }(boundedFloats)
	boundedFloats = true
	Unbounded(f)
}

// IsWide reports whether entry k, in row order, is beyond the range of its kind.
func (m *Matrix) IsWide(k int) bool { return m.wide[k] != nil }

// nearest returns a float that is on the same side of 0 as a wide x, and as finite.
func (x number) nearest() float64 {
	f, _ := x.wide.Float64()
	return math.Copysign(min(max(math.Abs(f), math.SmallestNonzeroFloat64), math.MaxFloat64), float64(x.wide.Sign()))
}

func (x number) isFinite() bool { return !x.isNaN() && !math.IsInf(x.float64(), 0) }

// exactly returns x, which is not nan, as an operand of the given kind.
func (x number) exactly(isFloat bool) *big.Float {
	switch z := withPrecision(isFloat); {
	case x.wide != nil:
		return z.Set(x.wide)
	case x.isFloat:
		return z.SetFloat64(x.f)
	default:
		return z.SetInt64(x.i)
	}
}

func withPrecision(isFloat bool) *big.Float {
	if isFloat {
		return new(big.Float).SetPrec(53)
	}
	return new(big.Float).SetPrec(big.MaxPrec)
}

// widely applies op without bounds, if that is wanted and both operands are finite.
func widely(op func(z, x, y *big.Float) *big.Float, x, y number) (_ number, ok bool) {
	if !unbounded || !x.isFinite() || !y.isFinite() {
		return number{}, false
	}
	isFloat := mixed(x, y)
	if isFloat && boundedFloats {
		return number{}, false
	}
	return narrowed(isFloat, op(withPrecision(isFloat), x.exactly(isFloat), y.exactly(isFloat))), true
}

// narrowed returns z as a number, which is wide only if it must be.
func narrowed(isFloat bool, z *big.Float) number {
	if !isFloat {
		if i, accuracy := z.Int64(); accuracy == big.Exact {
			return integer(i)
		}
		return number{wide: z}
	}
	z = withPrecision(true).Set(z)
	f, accuracy := z.Float64()
	if accuracy == big.Exact {
		return float(f)
	}
	return number{isFloat: true, f: f, wide: z}
}

func compareWidely(x, y number) (order int, ok bool) {
	if x.wide == nil && y.wide == nil || x.isNaN() || y.isNaN() {
		return 0, false
	}
	return x.exactly(mixed(x, y)).Cmp(y.exactly(mixed(x, y))), true
}

// either returns x or y, in the kind that they mix to.
func either(first bool, x, y number) number {
	if !first {
		x, y = y, x
	}
	if mixed(x, y) {
		return x.toFloat()
	}
	return x
}
