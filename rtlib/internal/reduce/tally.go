package reduce

import (
	"math"
	"math/bits"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
)

// A tally adds or multiplies numbers in a range so wide that no partial result
// leaves it. Its total therefore does not depend on their order, and overflows
// only if the true answer does.
type tally interface {
	add(w word, count int64) // count is at least 1
	total() word
}

// An intSum is a signed number of 128 bits, enough for 2^62 entries.
type intSum struct{ hi, lo uint64 }

func (s *intSum) add(w word, count int64) {
	hi, lo := bits.Mul64(w, uint64(count))
	if int64(w) < 0 { // as an unsigned number it was 2^64 too large
		hi -= uint64(count)
	}
	var carry uint64
	s.lo, carry = bits.Add64(s.lo, lo, 0)
	s.hi += hi + carry
}

func (s *intSum) total() word {
	if int64(s.hi) != int64(s.lo)>>63 {
		panic(fault.Overflow(""))
	}
	return s.lo
}

// An intProduct keeps a magnitude that stops growing once it is too large.
type intProduct struct {
	magnitude uint64
	negative  bool
}

func (p *intProduct) add(w word, count int64) {
	if int64(w) < 0 {
		w, p.negative = -w, p.negative != (count%2 == 1)
	}
	for range min(count, 64) { // by then any factor but 1 has done all it can
		hi, lo := bits.Mul64(p.magnitude, w)
		if p.magnitude = lo; hi != 0 {
			p.magnitude = math.MaxUint64
		}
	}
}

func (p *intProduct) total() word {
	if p.magnitude > math.MaxInt64+uint64(algebra.Bit(p.negative)) {
		panic(fault.Overflow(""))
	}
	if p.negative {
		return -p.magnitude
	}
	return p.magnitude
}

// A floatSum keeps huge entries scaled down, apart from the rest, which would underflow.
type floatSum struct {
	huge, rest float64
	absorbing  float64 // an infinity that decides the total, as under a min-plus ⊗; or nan
	absorbed   bool
}

func (s *floatSum) add(w word, count int64) {
	x := math.Float64frombits(w)
	if s.absorbed = s.absorbed || x == s.absorbing; math.Abs(x) < 0x1p900 {
		s.rest += x * float64(count)
	} else {
		s.huge += x * 0x1p-64 * float64(count)
	}
}

func (s *floatSum) total() word {
	if s.absorbed {
		return math.Float64bits(s.absorbing)
	}
	return math.Float64bits(s.huge*0x1p64 + s.rest)
}

// A floatProduct is fraction × 2^exponent. The exponent is a float so that it cannot wrap.
type floatProduct struct{ fraction, exponent float64 }

func (p *floatProduct) add(w word, count int64) {
	power := floatProduct{fraction: 1}
	power.multiply(floatProduct{fraction: math.Float64frombits(w)})
	for ; count > 0; count >>= 1 {
		if count&1 == 1 {
			p.multiply(power)
		}
		power.multiply(power)
	}
}

func (p *floatProduct) multiply(q floatProduct) {
	fraction, exponent := math.Frexp(algebra.MulFloat(p.fraction, q.fraction))
	p.fraction, p.exponent = fraction, p.exponent+q.exponent+float64(exponent)
}

func (p *floatProduct) total() word {
	const beyond = 1 << 12 // any float's exponent
	return math.Float64bits(math.Ldexp(p.fraction, int(max(-beyond, min(p.exponent, beyond)))))
}
