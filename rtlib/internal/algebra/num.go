// Package algebra is the arithmetic of single entries, and the innermost loops
// that apply it.
//
// An entry is a 64-bit Word whose meaning its matrix's Kind gives, so code that
// only moves entries is written once for both kinds. Code that computes goes
// through an Op or a Ring, which hold small loops generated from one template
// (see gen). Each loop has its arithmetic inlined, and is called once for a
// block or a run of rows, never for an entry.
package algebra

//go:generate go run ./gen

import (
	"math"
	"strconv"
	"unsafe"
)

// A Word holds an int64 or the bits of a float64.
type Word = uint64

// Kind says what a Word holds. The kind of a mixture is the | of its parts.
type Kind uint8

// The two kinds.
const (
	Int Kind = iota
	Float
)

// Value is the Go type of an entry.
type Value interface{ int64 | float64 }

// As views words as numbers, without copying.
func As[T Value](words []Word) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(words))), len(words))
}

// One views a single word as a slice of one number.
func One[T Value](w *Word) []T { return As[T](unsafe.Slice(w, 1)) }

// Words views numbers as words, without copying.
func Words[T Value](values []T) []Word {
	return unsafe.Slice((*Word)(unsafe.Pointer(unsafe.SliceData(values))), len(values))
}

// Significant returns the bits that decide whether a word equals w. Only the
// two zeros of float64 differ in bits and not in value.
func Significant(k Kind, w Word) Word {
	if k == Float && w<<1 == 0 {
		return math.MaxInt64
	}
	return math.MaxUint64
}

// Same reports whether two words of one kind hold the same entry.
func Same(k Kind, a, b Word) bool { return (a^b)&Significant(k, b) == 0 }

// A Num is one number whose kind is known only at run time. It has a field for
// each kind so that the compiler can keep it in the right registers.
type Num struct {
	i       int64
	f       float64 // for an integer too, so that mixing kinds takes no branch
	isFloat bool
}

// IntNum returns i as a Num.
func IntNum(i int64) Num { return Num{i: i, f: float64(i)} }

// FloatNum returns f as a Num.
func FloatNum(f float64) Num { return Num{f: f, isFloat: true} }

// Num returns the number that w holds.
func (k Kind) Num(w Word) Num {
	if k == Float {
		return FloatNum(math.Float64frombits(w))
	}
	return IntNum(int64(w))
}

// Dims returns 1, 1: a number is a 1×1 matrix.
func (Num) Dims() (rows, cols int) { return 1, 1 }

// Kind returns the kind of n.
func (n Num) Kind() Kind {
	if n.isFloat {
		return Float
	}
	return Int
}

// Word returns n as an entry of kind k, which is its own or Float.
func (n Num) Word(k Kind) Word {
	if k == Float {
		return math.Float64bits(n.Float())
	}
	return Word(n.i)
}

// Int returns n, which must be an integer.
func (n Num) Int() int64 { return n.i }

// Float returns n as a float64.
func (n Num) Float() float64 { return n.f }

// Whole returns n as an int64, if it is one or a float equal to one.
func (n Num) Whole() (i int64, ok bool) {
	if !n.isFloat {
		return n.i, true
	}
	return int64(n.f), isWhole(n.f)
}

// isWhole counts on a float that is out of range turning into the largest integer or the least.
func isWhole(f float64) bool { return float64(int64(f)) == f && f < 1<<63 }

// Integer is Whole that raises a fault if there is no such int64.
func (n Num) Integer() int64 {
	if n.isFloat {
		return toInteger(n.f)
	}
	return n.i
}

// IsInf reports whether n is inf, as the absent entries of a cost matrix are.
func (n Num) IsInf() bool { return n.f > math.MaxFloat64 }

// Less reports whether n < m.
func (n Num) Less(m Num) bool {
	if n.isFloat || m.isFloat {
		return n.Float() < m.Float()
	}
	return n.i < m.i
}

// LessEq reports whether n <= m.
func (n Num) LessEq(m Num) bool {
	if n.isFloat || m.isFloat {
		return n.Float() <= m.Float()
	}
	return n.i <= m.i
}

// Equal reports whether n == m.
func (n Num) Equal(m Num) bool {
	if n.isFloat || m.isFloat {
		return n.Float() == m.Float()
	}
	return n.i == m.i
}

// AppendTo appends n as toString writes it.
func (n Num) AppendTo(text []byte) []byte {
	switch {
	case !n.isFloat:
		return strconv.AppendInt(text, n.i, 10)
	case n.f != n.f:
		return append(text, "nan"...)
	case math.IsInf(n.f, 1):
		return append(text, "inf"...)
	case math.IsInf(n.f, -1):
		return append(text, "-inf"...)
	case n.f == 0:
		return append(text, '0')
	}
	return strconv.AppendFloat(text, n.f, 'g', 15, 64)
}

func (n Num) String() string { return string(n.AppendTo(nil)) }
