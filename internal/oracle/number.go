package oracle

import (
	"math"
	"math/big"
)

// A number is one entry: f if isFloat, and otherwise i.
type number struct {
	isFloat bool
	i       int64
	f       float64
	wide    *big.Float // its value, if i or f cannot hold that; see Unbounded
}

type operator func(x, y number) number

func integer[N int | int64 | byte](i N) number { return number{i: int64(i)} }

func float(f float64) number {
	if f == 0 {
		f = 0 // there is one zero
	}
	return number{isFloat: true, f: f}
}

func boolean(b bool) number {
	if b {
		return integer(1)
	}
	return integer(0)
}

func (x number) float64() float64 {
	if x.wide != nil {
		return x.nearest()
	}
	if x.isFloat {
		return x.f
	}
	return float64(x.i)
}

func (x number) toFloat() number {
	if x.wide != nil {
		return narrowed(true, x.wide)
	}
	return float(x.float64())
}

func (x number) isZero() bool     { return x.float64() == 0 }
func (x number) isNonZero() bool  { return x.float64() != 0 }
func (x number) isPositive() bool { return x.float64() > 0 }
func (x number) isNegative() bool { return x.float64() < 0 }
func (x number) isNaN() bool      { return math.IsNaN(x.float64()) }

// whole returns x, which must be a whole number within 64 bits.
func (x number) whole() int64 {
	if x.wide != nil {
		fail(ErrOverflow)
	}
	if !x.isFloat {
		return x.i
	}
	if x.f != math.Floor(x.f) || x.f < -(1<<63) || x.f >= 1<<63 {
		failf("%s is not a whole number within 64 bits", x)
	}
	return int64(x.f)
}

func (x number) toInteger() number { return integer(x.whole()) }

// natural returns x, which must be fit to be an index or a size.
func (x number) natural() int {
	n := x.whole()
	if n < 0 {
		failf("an index or size is negative: %d", n)
	}
	return int(n)
}

func mixed(x, y number) bool { return x.isFloat || y.isFloat }

func equal(x, y number) bool {
	if order, ok := compareWidely(x, y); ok {
		return order == 0
	}
	if mixed(x, y) {
		return x.float64() == y.float64()
	}
	return x.i == y.i
}

func less(x, y number) bool {
	if order, ok := compareWidely(x, y); ok {
		return order < 0
	}
	if mixed(x, y) {
		return x.float64() < y.float64()
	}
	return x.i < y.i
}

func add(x, y number) number {
	if z, ok := widely((*big.Float).Add, x, y); ok {
		return z
	}
	if mixed(x, y) {
		return float(x.float64() + y.float64())
	}
	if y.i > 0 && x.i > math.MaxInt64-y.i || y.i < 0 && x.i < math.MinInt64-y.i {
		fail(ErrOverflow)
	}
	return integer(x.i + y.i)
}

func subtract(x, y number) number {
	if z, ok := widely((*big.Float).Sub, x, y); ok {
		return z
	}
	if mixed(x, y) {
		return float(x.float64() - y.float64())
	}
	if y.i < 0 && x.i > math.MaxInt64+y.i || y.i > 0 && x.i < math.MinInt64+y.i {
		fail(ErrOverflow)
	}
	return integer(x.i - y.i)
}

func negate(x number) number { return subtract(integer(0), x) }

func multiply(x, y number) number {
	if z, ok := widely((*big.Float).Mul, x, y); ok {
		return z
	}
	if mixed(x, y) {
		if x.isZero() || y.isZero() {
			return float(0)
		}
		return float(float64(x.float64() * y.float64())) // the conversion forbids a fused multiply-add
	}
	p := x.i * y.i
	if x.i != 0 && p/x.i != y.i || x.i == -1 && y.i == math.MinInt64 {
		fail(ErrOverflow)
	}
	return integer(p)
}

func divide(x, y number) number {
	if x.isZero() {
		return float(0)
	}
	if y.isNonZero() {
		if z, ok := widely((*big.Float).Quo, x.toFloat(), y); ok {
			return z
		}
	}
	return float(x.float64() / y.float64())
}

// raise returns x to the power y, which is not negative if both are integers.
func raise(x, y number) number {
	if mixed(x, y) {
		return float(math.Pow(x.float64(), y.float64()))
	}
	// By the 64th factor, every base but -1, 0 and 1 has overflowed; for those
	// only the exponent's parity still matters.
	p := integer(1)
	for range min(y.i, 64+y.i%2) {
		p = multiply(p, x)
	}
	return p
}

func smaller(x, y number) number {
	if order, ok := compareWidely(x, y); ok {
		return either(order < 0, x, y)
	}
	if mixed(x, y) {
		return float(min(x.float64(), y.float64()))
	}
	return integer(min(x.i, y.i))
}

func larger(x, y number) number {
	if order, ok := compareWidely(x, y); ok {
		return either(order > 0, x, y)
	}
	if mixed(x, y) {
		return float(max(x.float64(), y.float64()))
	}
	return integer(max(x.i, y.i))
}

// quotient rounds down. The divisor is not zero.
func quotient(x, y number) number {
	switch {
	case mixed(x, y):
		return float(math.Floor(x.float64() / y.float64()))
	case y.i == -1:
		return negate(x)
	case x.i%y.i != 0 && x.isNegative() != y.isNegative():
		return integer(x.i/y.i - 1)
	}
	return integer(x.i / y.i)
}

// remainder has the sign of the divisor, which is not zero.
func remainder(x, y number) number {
	var r number
	if mixed(x, y) {
		r = float(math.Mod(x.float64(), y.float64()))
	} else {
		r = integer(x.i % y.i)
	}
	if r.isNonZero() && r.isNegative() != y.isNegative() {
		return add(r, y)
	}
	return r
}

func magnitude(x number) number {
	if x.isNegative() {
		return negate(x)
	}
	return x
}

func floor(x number) number {
	if x.isFloat {
		return float(math.Floor(x.f))
	}
	return x
}
