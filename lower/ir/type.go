package ir

import (
	"fmt"
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/builtin"
)

// A Kind is what is known of whether a matrix holds integers or floats.
type Kind uint8

// The kinds. Two together make Either, so | joins them.
const (
	Never Kind = iota // there is no value: inference has yet to reach it
	Int
	Float
	Either
)

// Unknown is a dimension that is known only at run time.
const Unknown = -1

// A Type is what is known of a value.
type Type struct {
	Kind       Kind
	Rows, Cols int
}

// Any is the type of which nothing is known.
var Any = Type{Either, Unknown, Unknown}

// IsScalar reports whether the shape is 1×1.
func (t Type) IsScalar() bool { return t.Rows == 1 && t.Cols == 1 }

// HasShape reports whether both dimensions are known.
func (t Type) HasShape() bool { return t.Rows != Unknown && t.Cols != Unknown }

// Join returns the type of a value that is of t or of u.
func (t Type) Join(u Type) Type {
	if t.Kind == Never {
		return u
	}
	if u.Kind == Never {
		return t
	}
	if t.Rows != u.Rows {
		t.Rows = Unknown
	}
	if t.Cols != u.Cols {
		t.Cols = Unknown
	}
	t.Kind |= u.Kind
	return t
}

// Shape returns the shape as messages give it, with ? for what is unknown.
func (t Type) Shape() string {
	dim := func(n int) string {
		if n == Unknown {
			return "?"
		}
		return fmt.Sprint(n)
	}
	return dim(t.Rows) + "x" + dim(t.Cols)
}

func (t Type) String() string {
	return [...]string{"never", "int", "float", "number"}[t.Kind] + " " + t.Shape()
}

// Mix returns the kind of a result that is float if either operand is.
func Mix(a, b Kind) Kind {
	if a == Float || b == Float {
		return Float
	}
	return a | b
}

// Retyped sets the type of x from those of its operands, and returns x.
func (x *Expr) Retyped() *Expr {
	x.Type = Type{}
	if !slices.ContainsFunc(x.Args, func(a *Expr) bool { return a.Type.Kind == Never }) {
		x.Type.Rows, x.Type.Cols = x.shape()
		x.Type.Kind = x.kind()
	}
	return x
}

func (n Number) kind() Kind {
	if n.IsFloat {
		return Float
	}
	return Int
}

func mixOf(args []*Expr) Kind {
	k := Int
	for _, a := range args {
		k = Mix(k, a.Type.Kind)
	}
	return k
}

func (x *Expr) kind() Kind {
	switch x.Op {
	case Const:
		return x.Number.kind()
	case Ref:
		return x.Var.Type.Kind
	case Call:
		return x.Func.Result.Kind
	case Table:
		return Number{IsFloat: slices.ContainsFunc(x.Numbers, func(n Number) bool { return n.IsFloat })}.kind()
	case Matrix:
		return mixOf(x.Args)
	case FromEdges:
		if list := x.Args[0].Type; list.Kind != Int && list.Cols != 2 {
			return list.Kind | Int
		}
		return Int
	case DotPower:
		if k := mixOf(x.Args); k == Float || x.Args[1].Op == Const && x.Args[1].Number.Int >= 0 {
			return k
		}
	case Power:
		return x.powerKind()
	case Plus, Times, Masked, Convolve:
		return RingKind(x.Ring, mixOf(x.Args))
	case Product, PlusReduce, TimesReduce, Sum:
		k := RingKind(x.Ring, mixOf(x.Args))
		terms := x.Args[0].Type
		if mayBeEmpty := terms.Cols <= 0 || x.Op == Sum && terms.Rows <= 0; mayBeEmpty && k == Int && x.Ring.hasInfinity() {
			return Either
		}
		return k
	}
	switch x.Op.Kind {
	case builtin.Int:
		return Int
	case builtin.Float:
		return Float
	case builtin.FirstKind:
		return x.Args[0].Type.Kind
	case builtin.MixedKind:
		return mixOf(x.Args)
	case builtin.ChosenKind:
		return mixOf(x.Args[1:])
	}
	return Either
}

func (x *Expr) powerKind() Kind {
	base, k := x.Args[0].Type.Kind, x.Args[1]
	switch {
	case k.IsInt(1):
		return base
	case k.IsInt(-1):
		return Float
	case k.Op == Const && k.Number.Int > 1:
		return RingKind(x.Ring, base)
	case x.Ring == Arithmetic && (base == Float || k.Op == Const && k.Number.Int < 0):
		return Float
	}
	return Either
}

// IsIntegral reports whether r is a built-in semiring whose results are always integers.
func (r *Ring) IsIntegral() bool {
	return r != nil && (r.Name == "logical" || r.Name == "gf2" || r.Name == "powerset")
}

func (r *Ring) hasInfinity() bool { return r != Arithmetic && !r.IsIntegral() }

// RingKind returns the kind of a ⊕ or ⊗ of operands whose kinds mix to k.
func RingKind(r *Ring, k Kind) Kind {
	switch {
	case r == nil || r.Dynamic():
		return Either
	case r.IsIntegral():
		return Int
	case r.Declared != nil && k != Float:
		return Either
	}
	return k
}

// count returns the value of x if that is a known dimension.
func (x *Expr) count() int {
	switch f := x.Number.AsFloat(); {
	case x.Op == Const && f >= 0 && f <= math.MaxInt32 && f == math.Trunc(f):
		return int(f)
	case x.Op == Rows:
		return x.Args[0].Type.Rows
	case x.Op == Cols:
		return x.Args[0].Type.Cols
	}
	return Unknown
}

// size returns the shape that x describes as an argument of Zero.
func (x *Expr) size() (rows, cols int) {
	switch {
	case x.Op == Size:
		return x.Args[0].Type.Rows, x.Args[0].Type.Cols
	case x.Op == Table && x.Shape == [2]int{2, 1}:
		return NewConst(x.Numbers[0]).count(), NewConst(x.Numbers[1]).count()
	case x.Op == Matrix && x.Shape == [2]int{2, 1}, x.Op == Concat && x.Args[1].Type.IsScalar():
		return x.Args[0].count(), x.Args[1].count()
	}
	return x.count(), x.count()
}

func dimension(a, b int, combine func(a, b int64) int64) int {
	if n := combine(int64(a), int64(b)); a != Unknown && b != Unknown && 0 <= n && n <= math.MaxInt32 {
		return int(n)
	}
	return Unknown
}

func (x *Expr) shape() (rows, cols int) {
	var a, b Type
	if len(x.Args) > 0 {
		a, b = x.Args[0].Type, x.Args[min(1, len(x.Args)-1)].Type
	}
	switch x.Op {
	case Const:
		return 1, 1
	case Ref:
		return x.Var.Type.Rows, x.Var.Type.Cols
	case Call:
		return x.Func.Result.Rows, x.Func.Result.Cols
	case Table, Matrix:
		return x.Shape[0], x.Shape[1]
	case Text:
		return len(x.Text), 1
	case Size:
		return 2, 1
	case Transpose:
		return a.Cols, a.Rows
	case Product:
		return a.Rows, b.Cols
	case PlusReduce, TimesReduce:
		return a.Rows, 1
	case Convolve:
		slide := func(a, b int64) int64 { return a - b + 1 }
		return dimension(a.Rows, b.Rows, slide), dimension(a.Cols, b.Cols, slide)
	case Concat:
		return concatShape(a, b)
	case Select, Spread:
		return x.selectShape()
	case Divide:
		return a.Rows, a.Cols
	case Edges:
		return Unknown, 3
	case FromSamples:
		return b.Rows, b.Cols
	case FromEdges, Builtin("reshape"):
		return x.Args[1].size()
	case Builtin("solve"):
		return b.Rows, b.Cols
	case Zero:
		if len(x.Args) == 2 {
			return x.Args[0].count(), x.Args[1].count()
		}
	}
	switch x.Op.Shape {
	case builtin.Nothing:
		return 0, 0
	case builtin.Scalar:
		return 1, 1
	case builtin.Column:
		return Unknown, 1
	case builtin.FirstShape:
		return a.Rows, a.Cols
	case builtin.Sized:
		return x.Args[0].size()
	case builtin.Entrywise:
		if x.Op.EqualShapes {
			return max(a.Rows, b.Rows), max(a.Cols, b.Cols)
		}
		rows, cols = 1, 1
		for _, arg := range x.Args {
			rows, cols = stretch(rows, arg.Type.Rows), stretch(cols, arg.Type.Cols)
		}
		return rows, cols
	}
	return Unknown, Unknown
}

func stretch(a, b int) int {
	if a == 1 || a == Unknown && b != 1 {
		return b
	}
	return a
}

func (t Type) mayBeNone() bool { return t.Rows <= 0 && t.Cols <= 0 }

func concatShape(a, b Type) (rows, cols int) {
	rows = dimension(a.Rows, b.Rows, func(a, b int64) int64 { return a + b })
	switch {
	case !a.mayBeNone() && !b.mayBeNone():
		return rows, max(a.Cols, b.Cols)
	case !a.mayBeNone():
		return rows, a.Cols
	case !b.mayBeNone():
		return rows, b.Cols
	}
	return rows, Unknown
}

func (x *Expr) selectShape() (rows, cols int) {
	dims := [2]int{1, 1}
	for k, arg := range x.Args[1:] {
		factor := arg.count()
		if t := arg.Type; k < 2 {
			// A matrix with no entries is an empty list, however many rows it has.
			if factor = t.Rows; t.Cols != 1 && t.Rows != 0 {
				factor = Unknown
			}
		}
		dims[k%2] = dimension(dims[k%2], factor, func(a, b int64) int64 { return a * b })
	}
	return dims[0], dims[1]
}
