package format

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
)

// A number is a value and the way it was written.
type number struct {
	bits Word
	form form
}

type form uint8

const (
	notNumber form = iota
	hugeInteger
	hugeFloat
	integer
	pointed   // a float with a decimal point
	unpointed // any other float
)

var one = number{1, integer}

func (n number) valid() bool   { return n.form >= integer }
func (n number) isFloat() bool { return n.form > integer }

func floatNumber(x float64, f form) number { return number{math.Float64bits(x), f} }

func intToFloat(w Word) Word { return math.Float64bits(float64(int64(w))) }

// whole returns n as an integer, if it is one or a float that surely stands for one.
func (n number) whole() (int64, bool) {
	if !n.isFloat() {
		return int64(n.bits), n.form == integer
	}
	x := math.Float64frombits(n.bits)
	return int64(x), x == math.Trunc(x) && math.Abs(x) < 1<<53
}

// ParseNumber reads text that is one number and nothing else, not even space:
// a decimal integer, a float with a point or an exponent (E or Fortran's D),
// inf, infinity or nan. A value too large for its kind is an error.
func ParseNumber(text []byte) (w Word, isFloat bool, err error) {
	n := readNumber(text)
	if !n.valid() {
		return 0, false, numberError(text, n)
	}
	return n.bits, n.isFloat(), nil
}

// readNumber reads the whole of s as a number.
func readNumber(s []byte) number {
	if n, end := scanNumber(s, 0); end == len(s) {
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
		return floatNumber(math.Inf(sign), unpointed)
	case bytes.EqualFold(s, []byte("nan")):
		return floatNumber(math.NaN(), unpointed)
	}
	return number{}
}

// numberError says why s, which was read as n, is not a valid number.
func numberError(s []byte, n number) error {
	switch {
	case n.form == hugeInteger:
		return fmt.Errorf("the integer %s does not fit in 64 bits; add .0 to read it as a float", quote(s))
	case n.form == hugeFloat:
		return fmt.Errorf("the number %s is too large for a float", quote(s))
	case isComplex(s):
		return fmt.Errorf("%s is complex, and a matrix holds only real numbers", quote(s))
	}
	return fmt.Errorf("expected a number, found %s", quote(s))
}

func isComplex(s []byte) bool {
	s = bytes.Trim(s, "()")
	_, end := scanNumber(s, 0)
	_, end = scanNumber(s, end)
	return end > 0 && end == len(s)-1 && (s[end] == 'i' || s[end] == 'j')
}

// exactPowers are the powers of ten that a float64 holds exactly.
var exactPowers = [...]float64{
	1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

// scanDigits appends the digits at s[i:] to n, which wraps if they are many.
func scanDigits(s []byte, i int, n uint64) (_ uint64, end int) {
	for ; i < len(s) && isDigit(s[i]); i++ {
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

// scanNumber reads the longest decimal number at s[start:].
func scanNumber(s []byte, start int) (n number, end int) {
	negative, first := scanSign(s, start)
	mantissa, end := scanDigits(s, first, 0)
	form, digits, exponent := integer, end-first, 0
	if end < len(s) && s[end] == '.' {
		first = end + 1
		mantissa, end = scanDigits(s, first, mantissa)
		form, digits, exponent = pointed, digits+end-first, first-end
	}
	if digits == 0 {
		return number{}, start
	}
	short, letter := digits <= 18, 0
	if end < len(s) && (s[end]|0x20 == 'e' || s[end]|0x20 == 'd') {
		down, first := scanSign(s, end+1)
		if e, last := scanDigits(s, first, 0); last > first {
			if down {
				e = -e
			}
			exponent += int(e)
			short, letter, end = short && last-first <= 4, end-start, last
			if form == integer {
				form = unpointed
			}
		}
	}
	switch {
	case short && form == integer:
		if negative {
			mantissa = -mantissa
		}
		return number{mantissa, integer}, end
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
func longNumber(s []byte, f form, letter int) number {
	if f == integer {
		n, err := strconv.ParseInt(string(s), 10, 64)
		if err != nil {
			return number{form: hugeInteger}
		}
		return number{Word(n), integer}
	}
	if letter > 0 && s[letter]|0x20 == 'd' {
		s = bytes.Clone(s)
		s[letter] = 'e'
	}
	x, err := strconv.ParseFloat(string(s), 64)
	if err != nil {
		return number{form: hugeFloat}
	}
	return floatNumber(x, f)
}

// appendNumber writes w so that ParseNumber gives back its value and its kind.
func appendNumber(buf []byte, w Word, isFloat bool) []byte {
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
