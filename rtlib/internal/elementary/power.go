package elementary

import "math"

// Pow returns x to the power of y. It is exact wherever the result is a float.
//
// It takes 2 to the power of y·log₂x. That exponent may be a thousand, so for a
// result that is right in its last place the logarithm is kept in two floats.
func Pow(x, y float64) float64 {
	size := math.Abs(x)
	switch {
	case x == 0:
		return math.Pow(0, y)
	case y == 1, y == -1, y == 0.5, y == -0.5: // a division or a root
		return math.Pow(x, y)
	case !(size <= math.MaxFloat64 && math.Abs(y) < 0x1p63): // the result is 0, 1, infinite or nan
		return math.Pow(x, y)
	case x < 0 && y != math.Trunc(y):
		return math.NaN()
	}
	power := exp2(log2(size).times(wide{y, 0}))
	if x < 0 && int64(y)&1 == 1 {
		return -power
	}
	return power
}

// A wide is the sum of a float and a far smaller one.
type wide struct{ head, tail float64 }

// sum returns a + b exactly, where a is 0 or the larger.
func sum(a, b float64) wide {
	head := a + b
	return wide{head, b - (head - a)}
}

// plus is for a b that is smaller than a, unless a is 0.
func (a wide) plus(b wide) wide {
	s := sum(a.head, b.head)
	return sum(s.head, s.tail+a.tail+b.tail)
}

func (a wide) times(b wide) wide {
	head := float64(a.head * b.head) // the conversion forbids fusing with a later addition
	return wide{head, math.FMA(a.head, b.head, -head) + (a.head*b.tail + a.tail*b.head)}
}

var (
	ln2        = wide{math.Ln2, 0x1.abc9e3b39803fp-56}
	twoOverLn2 = wide{2 / math.Ln2, 0x1.777d0ffda0d24p-55}
	third      = wide{1.0 / 3, 0x1.5555555555555p-56}
)

// log2 is for a positive x. With x = m·2^k and s = (m-1)/(m+1), the logarithm of m is 2(s + s³/3 + s⁵/5 + …).
func log2(x float64) wide {
	m, k := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, k = 2*m, k-1
	}
	above := sum(1, m) // exact, since m has no higher bit than 1
	s := wide{head: (m - 1) / above.head}
	s.tail = (math.FMA(-s.head, above.head, m-1) - s.head*above.tail) / above.head

	square := s.times(s)
	z := square.head
	z2 := z * z
	z4 := z2 * z2
	later := (1.0/5 + z/7) + z2*(1.0/9+z*(1.0/11)) + z4*((1.0/13+z*(1.0/15))+z2*(1.0/17+z*(1.0/19))+z4*((1.0/21+z*(1.0/23))+z2*(1.0/25)))
	series := s.plus(s.times(square).times(third.plus(wide{head: z * later})))
	return wide{head: float64(k)}.plus(series.times(twoOverLn2))
}

// exp2 returns 2 to the power of t, by the series of e^r for the part r that is no whole power.
func exp2(t wide) float64 {
	if math.Abs(t.head) > 1100 {
		return math.Exp2(t.head)
	}
	whole := math.RoundToEven(t.head)
	fraction := t.head - whole
	r := ln2.times(wide{fraction + t.tail, t.tail - ((fraction + t.tail) - fraction)})
	x := r.head
	x2 := x * x
	x4 := x2 * x2
	later := (1.0/6 + x*(1.0/24)) + x2*(1.0/120+x*(1.0/720)) +
		x4*((1.0/5040+x*(1.0/40320))+x2*(1.0/362880+x*(1.0/3628800))+x4*((1.0/39916800+x*(1.0/479001600))+x2*(1.0/6227020800+x*(1.0/87178291200))))
	first := sum(1, x)
	return math.Ldexp(first.head+(first.tail+r.tail*first.head+x2*(0.5+x*later)), int(whole))
}
