// Package numeral reads and writes single numbers as files spell them.
package numeral

import (
	"bytes"
	"fmt"
	"math"
	"math/bits"
	"strconv"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

func IsDigit(c byte) bool { return c-'0' <= 9 }

// A Word is an int64 or the bits of a float64.
type Word = uint64

// A Number is a value and the way it was written.
type Number struct {
	Bits Word
	Form Form
}

type Form uint8

const (
	NotNumber Form = iota
	HugeInteger
	HugeFloat
	Integer
	Pointed   // a float with a decimal point
	Unpointed // any other float
)

var One = Number{1, Integer}

func (n Number) Valid() bool { return n.Form >= Integer }

func (n Number) IsFloat() bool { return n.Form > Integer }

// Float returns the value of a valid number, rounded if it is a long integer.
func (n Number) Float() float64 {
	if n.IsFloat() {
		return math.Float64frombits(n.Bits)
	}
	return float64(int64(n.Bits))
}

func floatNumber(x float64, f Form) Number { return Number{math.Float64bits(x), f} }

func IntToFloat(w Word) Word { return math.Float64bits(float64(int64(w))) }

// Whole returns n as an integer, if it is one or a float that surely stands for one.
func (n Number) Whole() (int64, bool) {
	if !n.IsFloat() {
		return int64(n.Bits), n.Form == Integer
	}
	x := math.Float64frombits(n.Bits)
	return int64(x), x == math.Trunc(x) && math.Abs(x) < 1<<53
}

// Parse reads text that is one number and nothing else, not even space:
// a decimal integer, a float with a point or an exponent (E or Fortran's D),
// inf, infinity or nan. A value too large for its kind is an error.
func Parse(text []byte) (w Word, isFloat bool, err error) {
	n := Read(text)
	if !n.Valid() {
		return 0, false, Error(text, n)
	}
	return n.Bits, n.IsFloat(), nil
}

// Read reads the whole of s as a number.
func Read(s []byte) Number {
	if n, end := Scan(s, 0); end == len(s) {
		return n
	}
	sign := 1
	if s[0] == '-' {
		sign, s = -1, s[1:]
	} else if s[0] == '+' {
		s = s[1:]
	}
	switch {
	case bytes.EqualFold(s, []byte("inf")), bytes.EqualFold(s, []byte("infinity")):
		return floatNumber(math.Inf(sign), Unpointed)
	case bytes.EqualFold(s, []byte("nan")):
		return floatNumber(math.NaN(), Unpointed)
	}
	return Number{}
}

// Error says why s, which was read as n, is not a valid number.
func Error(s []byte, n Number) error {
	switch {
	case n.Form == HugeInteger:
		return fmt.Errorf("the integer %s does not fit in 64 bits; add .0 to read it as a float", report.Quote(s))
	case n.Form == HugeFloat:
		return fmt.Errorf("the number %s is too large for a float", report.Quote(s))
	case IsComplex(s):
		return fmt.Errorf("%s is complex, and a matrix holds only real numbers", report.Quote(s))
	}
	return fmt.Errorf("expected a number, found %s", report.Quote(s))
}

func IsComplex(s []byte) bool {
	s = bytes.Trim(s, "()")
	_, end := Scan(s, 0)
	_, end = Scan(s, end)
	return end > 0 && end == len(s)-1 && (s[end] == 'i' || s[end] == 'j')
}

// exactPowers are the powers of ten that a float64 holds exactly.
var exactPowers = [...]float64{
	1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

// Digits reads the digits at the start of eight bytes, which are in a word with the first lowest.
// Their number cannot be predicted, so it takes no branch on it.
func Digits(text uint64) (value uint64, count uint) {
	text ^= 0x3030303030303030
	others := (text + 0x7676767676767676 | text) & 0x8080808080808080
	count = uint(bits.TrailingZeros64(others)) / 8
	// With zeros in front, neighbours are joined into pairs, fours and the whole.
	text <<= 64 - 8*count
	text = text * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	text = text * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return text * (10000<<32 + 1) >> 32, count
}

// ScanDigits appends the digits at s[i:] to n, which wraps if they are many.
func ScanDigits(s []byte, i int, n uint64) (_ uint64, end int) {
	for ; i < len(s) && IsDigit(s[i]); i++ {
		n = 10*n + uint64(s[i]-'0')
	}
	return n, i
}

func scanSign(s []byte, i int) (negative bool, end int) {
	if i < len(s) && (s[i] == '-' || s[i] == '+') {
		return s[i] == '-', i + 1
	}
	return false, i
}

// Scan reads the longest decimal number at s[start:].
func Scan(s []byte, start int) (n Number, end int) {
	negative, first := scanSign(s, start)
	mantissa, end := ScanDigits(s, first, 0)
	form, digits, exponent := Integer, end-first, 0
	if end < len(s) && s[end] == '.' {
		first = end + 1
		mantissa, end = ScanDigits(s, first, mantissa)
		form, digits, exponent = Pointed, digits+end-first, first-end
	}
	if digits == 0 {
		return Number{}, start
	}
	short, letter := digits <= 18, 0
	if end < len(s) && (s[end]|0x20 == 'e' || s[end]|0x20 == 'd') {
		down, first := scanSign(s, end+1)
		if e, last := ScanDigits(s, first, 0); last > first {
			if down {
				e = -e
			}
			exponent += int(e)
			short, letter, end = short && last-first <= 4, end-start, last
			if form == Integer {
				form = Unpointed
			}
		}
	}
	switch {
	case short && form == Integer:
		if negative {
			mantissa = -mantissa
		}
		return Number{mantissa, Integer}, end
	case short && mantissa < 1<<53 && -len(exactPowers) < exponent && exponent < len(exactPowers):
		// Both operands are exact, so the one operation rounds correctly.
		x := float64(int64(mantissa))
		if exponent < 0 {
			x /= exactPowers[-exponent]
		} else {
			x *= exactPowers[exponent]
		}
		if negative {
			x = -x
		}
		return floatNumber(x, form), end
	}
	return longNumber(s[start:end], form, letter), end
}

// longNumber converts a well-formed number. If letter is not 0, s[letter]
// starts its exponent.
func longNumber(s []byte, f Form, letter int) Number {
	if f == Integer {
		n, err := strconv.ParseInt(string(s), 10, 64)
		if err != nil {
			return Number{Form: HugeInteger}
		}
		return Number{Word(n), Integer}
	}
	if letter > 0 && s[letter]|0x20 == 'd' {
		s = bytes.Clone(s)
		s[letter] = 'e'
	}
	x, err := strconv.ParseFloat(string(s), 64)
	if err != nil {
		return Number{Form: HugeFloat}
	}
	return floatNumber(x, f)
}

// Append writes w so that Parse gives back its value and its kind.
func Append(buf []byte, w Word, isFloat bool) []byte {
	if !isFloat {
		return strconv.AppendInt(buf, int64(w), 10)
	}
	switch x := math.Float64frombits(w); {
	case math.IsNaN(x):
		return append(buf, "nan"...)
	case math.IsInf(x, 1):
		return append(buf, "inf"...)
	case math.IsInf(x, -1):
		return append(buf, "-inf"...)
	case x == math.Trunc(x) && math.Abs(x) < 1e15:
		return strconv.AppendFloat(buf, x, 'f', 1, 64)
	case math.Abs(x) >= 1e15:
		return strconv.AppendFloat(buf, x, 'e', -1, 64)
	default:
		return strconv.AppendFloat(buf, x, 'g', -1, 64)
	}
}
