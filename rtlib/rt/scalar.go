package rt

import (
	"fmt"
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Values that the compiler knows to be 1×1 are Go numbers, and use these.

// Int returns i as a Num.
func Int(i int64) Num { return algebra.IntNum(i) }

// Float returns f as a Num.
func Float(f float64) Num { return algebra.FloatNum(f) }

// Inf is inf.
var Inf = Float(math.Inf(1))

// Bit returns 1 for true and 0 for false.
func Bit(b bool) int64 { return algebra.Bit(b) }

// Choose is where(c, a, b).
func Choose[T int64 | float64](c bool, a, b T) T {
	if c {
		return a
	}
	return b
}

// AsInt returns n, which is known to be an integer.
func AsInt(n Num) int64 {
	if n.Kind() != algebra.Int {
		panic(misinferred)
	}
	return n.Int()
}

const misinferred = "the compiler took a float for an integer; generate this code again"

// IsInt reports whether n is an integer rather than a float.
func (r *Task) IsInt(n Num) bool { return n.Kind() == algebra.Int }

// HasFloats reports whether m is a matrix of floats.
func (r *Task) HasFloats(m *Matrix) bool { return m.Kind == algebra.Float }

// KnownFloats returns m itself, which is known to be of floats.
func (r *Task) KnownFloats(m *Matrix) *Matrix { return m }

// ToInt is toInteger(n).
func (r *Task) ToInt(at Pos, n Num) int64 {
	r.at = at
	return n.Integer()
}

// AsFloat returns n as a float64.
func AsFloat(n Num) float64 { return n.Float() }

// Less reports whether a < b.
func Less(a, b Num) bool { return a.Less(b) }

// LessEq reports whether a <= b.
func LessEq(a, b Num) bool { return a.LessEq(b) }

// Equal reports whether a == b.
func Equal(a, b Num) bool { return a.Equal(b) }

// Whole returns n as an index.
func Whole(at Pos, n Num) int64 {
	i, ok := n.Whole()
	if !ok {
		panic(notWhole{at, "an index", n})
	}
	return i
}

// notWhole is the panic for a number that must be whole. It is no call, so that its function can inline.
type notWhole struct {
	at   Pos
	what string
	n    Num
}

func (f notWhole) err() error { return fault.Catch(func() { shape.Whole(f.n, f.what) }) }

func failAt(at Pos, format string, args ...any) {
	panic(&fault.Error{At: string(at), Err: fmt.Errorf(format, args...)})
}

// AddInt returns a + b.
func AddInt(at Pos, a, b int64) int64 { return algebra.AddInt(string(at), a, b) }

// SubInt returns a - b.
func SubInt(at Pos, a, b int64) int64 { return algebra.SubInt(string(at), a, b) }

// MulInt returns a × b.
func MulInt(at Pos, a, b int64) int64 { return algebra.MulInt(string(at), a, b) }

// AbsInt returns the magnitude of a.
func AbsInt(at Pos, a int64) int64 { return max(a, SubInt(at, 0, a)) }

// DivInt returns a / b rounded down.
func DivInt(at Pos, a, b int64) int64 { return algebra.FloorDivInt(string(at), a, b) }

// ModInt returns what DivInt leaves over.
func ModInt(at Pos, a, b int64) int64 { return algebra.ModInt(string(at), a, b) }

// MulFloat returns a × b, where 0 × anything is 0.
func MulFloat(a, b float64) float64 { return algebra.MulFloat(a, b) }

// Divide returns a / b, where 0 / anything is 0.
func Divide(a, b float64) float64 { return algebra.Divide(a, b) }

// Quotient is Divide for the operator /, which refuses 0 / 0.
func Quotient(at Pos, a, b float64) float64 {
	if b == 0 && a == 0 {
		panic(undefinedQuotient(at))
	}
	return algebra.Divide(a, b)
}

// undefinedQuotient is the panic for 0 / 0.
type undefinedQuotient Pos

func bothInts(a, b Num) bool { return a.Kind()|b.Kind() == algebra.Int }

// AddNum returns a + b.
func AddNum(at Pos, a, b Num) Num {
	if bothInts(a, b) {
		return Int(AddInt(at, a.Int(), b.Int()))
	}
	return Float(a.Float() + b.Float())
}

// SubNum returns a - b.
func SubNum(at Pos, a, b Num) Num {
	if bothInts(a, b) {
		return Int(SubInt(at, a.Int(), b.Int()))
	}
	return Float(a.Float() - b.Float())
}

// MulNum returns a × b.
func MulNum(at Pos, a, b Num) Num {
	if bothInts(a, b) {
		return Int(MulInt(at, a.Int(), b.Int()))
	}
	return Float(MulFloat(a.Float(), b.Float()))
}

// DivNum returns a / b rounded down.
func DivNum(at Pos, a, b Num) Num {
	if bothInts(a, b) {
		return Int(DivInt(at, a.Int(), b.Int()))
	}
	return algebra.FloorDiv.Apply(a, divisor(at, b))
}

// ModNum returns what DivNum leaves over.
func ModNum(at Pos, a, b Num) Num { return algebra.Mod.Apply(a, divisor(at, b)) }

func divisor(at Pos, n Num) Num {
	if n.Float() == 0 {
		panic(fault.ZeroDivisor(at))
	}
	return n
}

// MinNum returns the smaller of a and b.
func MinNum(a, b Num) Num { return algebra.Min.Apply(a, b) }

// MaxNum returns the larger of a and b.
func MaxNum(a, b Num) Num { return algebra.Max.Apply(a, b) }

// AbsNum returns the magnitude of a.
func AbsNum(at Pos, a Num) Num {
	if a.Kind() == algebra.Int {
		return Int(AbsInt(at, a.Int()))
	}
	return Float(math.Abs(a.Float()))
}

// PowNum returns a to the power of b.
func (r *Task) PowNum(at Pos, a, b Num) Num {
	if r.at = at; b.Float() < 0 {
		b = Float(b.Float())
	}
	return algebra.Pow.Apply(a, b)
}

// PlusNum returns a ⊕ b.
func (r *Task) PlusNum(at Pos, ring *Ring, a, b Num) Num { return r.inRing(at, ring, ring.Plus, a, b) }

// TimesNum returns a ⊗ b.
func (r *Task) TimesNum(at Pos, ring *Ring, a, b Num) Num {
	return r.inRing(at, ring, ring.Times, a, b)
}

func (r *Task) inRing(at Pos, ring *Ring, op *algebra.Op, a, b Num) Num {
	r.at = at
	a, b = ring.Admit(a), ring.Admit(b)
	return algebra.In(ring, a.Kind()|b.Kind(), func(k algebra.Kind) Num {
		return k.Num(op.For[k].One(a.Word(k), b.Word(k)))
	})
}

// Number returns the value of x, which is known to be 1×1.
func (r *Task) Number(x Operand) Num {
	if n, ok := x.(Num); ok {
		return n
	}
	m := r.matrix(x)
	return m.Kind.Num(m.Vals[0])
}

// Scalar returns the value of x, and fails unless that is 1×1. what says what it is for.
func (r *Task) Scalar(at Pos, x Operand, what string) Num {
	if rows, cols := x.Dims(); rows != 1 || cols != 1 {
		failAt(at, "%s must be 1x1, not %s", what, store.ShapeOf(x))
	}
	n := r.Number(x)
	r.at = at
	return n
}
