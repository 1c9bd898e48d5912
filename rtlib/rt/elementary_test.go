package rt

import (
	"math"
	"math/big"
	"math/rand/v2"
	"sync"
	"testing"
)

// The judge sums Taylor's series in this many bits. An angle is first reduced with enough for any float.
const precision, anglePrecision = 200, 1400

func wide(x float64) *big.Float { return new(big.Float).SetPrec(precision).SetFloat64(x) }

func add(a, b *big.Float) *big.Float { return new(big.Float).Add(a, b) }
func sub(a, b *big.Float) *big.Float { return new(big.Float).Sub(a, b) }
func mul(a, b *big.Float) *big.Float { return new(big.Float).Mul(a, b) }
func quo(a, b *big.Float) *big.Float { return new(big.Float).Quo(a, b) }

// series adds up terms from first on, each of which is the last times step and ratio(k).
func series(first, step *big.Float, ratio func(k float64) (above, below float64)) *big.Float {
	total, term := first, first
	for k := 1.0; term.Sign() != 0 && term.MantExp(nil) > total.MantExp(nil)-int(first.Prec()); k++ {
		above, below := ratio(k)
		term = quo(mul(mul(term, step), wide(above)), wide(below))
		total = add(total, term)
	}
	return total
}

// oddPowers returns x + step·x/3 + step²·x/5 + …, which is atanh for the step x², and atan for -x².
func oddPowers(x *big.Float, sign float64) *big.Float {
	return series(x, mul(x, x), func(k float64) (float64, float64) { return sign * (2*k - 1), 2*k + 1 })
}

var (
	ln2 = sync.OnceValue(func() *big.Float { return mul(wide(2), oddPowers(quo(wide(1), wide(3)), 1)) })
	pi  = sync.OnceValue(func() *big.Float {
		atanOfOneOver := func(n float64) *big.Float { return oddPowers(quo(wide(1).SetPrec(anglePrecision), wide(n)), -1) }
		return sub(mul(wide(16), atanOfOneOver(5)), mul(wide(4), atanOfOneOver(239)))
	})
)

func trueExpm1(x *big.Float) *big.Float {
	if f, _ := x.Float64(); math.Abs(f) > 1 {
		return sub(trueExp(x), wide(1))
	}
	return series(x, x, func(k float64) (float64, float64) { return 1, k + 1 })
}

func trueExp(x *big.Float) *big.Float {
	f, _ := x.Float64()
	if math.Abs(f) > 2000 { // far beyond the floats either way
		return new(big.Float).SetMantExp(wide(1), int(math.Copysign(2000, f)))
	}
	k := math.Round(f / math.Ln2)
	return new(big.Float).SetMantExp(add(trueExpm1(sub(x, mul(wide(k), ln2()))), wide(1)), int(k))
}

func trueLog1p(x *big.Float) *big.Float {
	if f, _ := x.Float64(); math.Abs(f) > 0.5 {
		return trueLog(add(x, wide(1)))
	}
	return mul(wide(2), oddPowers(quo(x, add(x, wide(2))), 1))
}

func trueLog(x *big.Float) *big.Float {
	k := mul(x, wide(0.75)).MantExp(nil)
	return add(trueLog1p(sub(new(big.Float).SetMantExp(x, -k), wide(1))), mul(wide(float64(k)), ln2()))
}

// trueSine returns the sine of x and some quarter turns.
func trueSine(x *big.Float, quarters float64) *big.Float {
	halfTurns := add(quo(x, pi()), wide(quarters/2))
	nearest, _ := add(halfTurns, wide(math.Copysign(0.5, float64(halfTurns.Sign())))).Int(nil)
	rest := mul(sub(halfTurns, new(big.Float).SetInt(nearest)), pi()).SetPrec(precision)
	if nearest.Bit(0) == 1 {
		rest.Neg(rest)
	}
	return series(rest, mul(rest, rest), func(k float64) (float64, float64) { return -1, 2 * k * (2*k + 1) })
}

// trueAtan2 halves the angle until the series is quick.
func trueAtan2(y, x *big.Float) *big.Float {
	if x.Sign() < 0 {
		return sub(mul(pi(), wide(math.Copysign(1, float64(y.Sign())))), trueAtan2(y, new(big.Float).Neg(x)))
	}
	for range 3 {
		x = add(x, new(big.Float).Sqrt(add(mul(x, x), mul(y, y))))
	}
	return mul(wide(8), oddPowers(quo(y, x), -1))
}

// ulpsOff returns how many units in its last place got is from want.
func ulpsOff(got float64, want *big.Float) float64 {
	rounded, _ := want.Float64()
	if got == rounded {
		return 0
	} else if math.IsNaN(got - got) {
		return math.Inf(1)
	}
	off, _ := new(big.Float).SetMantExp(sub(wide(got), want), 53-max(want.MantExp(nil), -1021)).Float64()
	return math.Abs(off)
}

func TestElementaryFunctionsAreWithinFourUnits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	sign := func() float64 { return float64(1 - 2*random.IntN(2)) }
	between := func(lo, hi float64) float64 { return lo + (hi-lo)*random.Float64() }
	anySize := func() float64 { return math.Ldexp(between(1, 2), random.IntN(2097)-1074) }
	nearOne := func() float64 { return 1 + sign()*math.Ldexp(between(1, 2), -2-random.IntN(50)) }
	oneOf := func(choices ...float64) float64 { return choices[random.IntN(len(choices))] }
	exponent := func() (x, _ float64) {
		return oneOf(sign()*anySize(), between(-746, 710), between(709, 710), between(-3, 3)), 0
	}
	angle := func() (x, _ float64) {
		const nearestToATurn = 6381956970095103 * 0x1p797
		turns := math.Floor(math.Ldexp(between(1, 2), random.IntN(40)))
		return sign() * oneOf(anySize(), between(0, 7), turns*(math.Pi/2), oneOf(anySize(), nearestToATurn)), 0
	}
	unary := func(f func(*Task, Pos, Operand) Operand) func(*Task, Pos, Operand, Operand) Operand {
		return func(r *Task, at Pos, x, _ Operand) Operand { return f(r, at, x) }
	}
	for name, c := range map[string]struct {
		ours  func(r *Task, at Pos, x, y Operand) Operand
		truth func(x, y *big.Float) *big.Float
		draw  func() (x, y float64)
	}{
		"exp":   {unary((*Task).Exp), func(x, _ *big.Float) *big.Float { return trueExp(x) }, exponent},
		"expm1": {unary((*Task).Expm1), func(x, _ *big.Float) *big.Float { return trueExpm1(x) }, exponent},
		"tanh": {unary((*Task).Tanh), func(x, _ *big.Float) *big.Float {
			return quo(trueExpm1(add(x, x)), add(trueExp(add(x, x)), wide(1)))
		}, exponent},
		"log": {unary((*Task).Log), func(x, _ *big.Float) *big.Float { return trueLog(x) },
			func() (x, _ float64) { return oneOf(anySize(), nearOne(), between(0, 1e-308), between(0, 4)), 0 }},
		"log1p": {unary((*Task).Log1p), func(x, _ *big.Float) *big.Float { return trueLog1p(x) },
			func() (x, _ float64) {
				return oneOf(anySize(), -1/(2+anySize()), between(-1, 3), math.Abs(1-nearOne())-1), 0
			}},
		"sin": {unary((*Task).Sin), func(x, _ *big.Float) *big.Float { return trueSine(x, 0) }, angle},
		"cos": {unary((*Task).Cos), func(x, _ *big.Float) *big.Float { return trueSine(x, 1) }, angle},
		"tan": {unary((*Task).Tan), func(x, _ *big.Float) *big.Float { return quo(trueSine(x, 0), trueSine(x, 1)) }, angle},
		"atan2": {(*Task).Atan2, trueAtan2,
			func() (y, x float64) {
				return sign() * oneOf(anySize(), between(0, 3)), sign() * oneOf(anySize(), between(0, 3))
			}},
		".^": {(*Task).DotPower, func(x, y *big.Float) *big.Float { return trueExp(mul(y, trueLog(x))) }, func() (x, y float64) {
			x = oneOf(anySize(), nearOne(), between(0, 4), between(0, 1e-308))
			reach := between(-750, 712) / math.Log(x)
			return x, oneOf(reach, math.Round(reach), between(-3, 3), oneOf(-1, -0.5, 0.5, 2, 3, sign()*anySize()))
		}},
	} {
		t.Run(name, func(t *testing.T) {
			xs, ys := make([]float64, 3000), make([]float64, 3000)
			for k := range xs {
				xs[k], ys[k] = c.draw()
			}
			var got []float64
			err := Run(t.Context(), new(Source), nil, func(r *Task) {
				got = r.ExportFloats(r.Eval(c.ours(r, "", Floats(len(xs), 1, xs...), Floats(len(ys), 1, ys...))))
			})
			if err != nil {
				t.Fatal(err)
			}
			for k, x := range xs {
				want := c.truth(wide(x), wide(ys[k]))
				if off := ulpsOff(got[k], want); !(off <= 4) {
					t.Fatalf("of %v, %v: got %v, which is %.3g units from %.20g", x, ys[k], got[k], off, want)
				}
			}
		})
	}
}

func TestElementaryFunctionsAtExactValues(t *testing.T) {
	r, inf := new(Task), math.Inf(1)
	for _, c := range [][3]float64{
		{10, 15, 1e15}, {3, 33, 5559060566555523}, {9, 1.5, 27}, {0.5, 1074, 5e-324}, {2, 1023, 0x1p1023}, {-2, -3, -0.125},
		{0x1p-1060, 0.25, 0x1p-265}, {-1, 1e300, 1}, {7, 0, 1}, {math.Copysign(0, -1), -3, inf}, {2, 1024, inf}, {-3, 1e9 + 1, -inf},
	} {
		if got := r.PowNum("", Float(c[0]), Float(c[1])).Float(); got != c[2] {
			t.Errorf("%v .^ %v is %v, want %v", c[0], c[1], got, c[2])
		}
	}
	minusZero := math.Copysign(0, -1)
	if Atan2(minusZero, -1) != math.Pi || Atan2(0, minusZero) != 0 || Log(minusZero) != -inf || !math.IsNaN(Sin(inf)+Log(-1)) {
		t.Error("a sign of zero shows, or a function is defined where it should not be")
	}
}
