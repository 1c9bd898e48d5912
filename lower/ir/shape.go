package ir

import (
	"math"

	"github.com/blastoff-lang/bl2go/frontend/builtin"
)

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
	case Table, Matrix, Recall:
		return x.Shape[0], x.Shape[1]
	case Text:
		return len(x.Text), 1
	case Size:
		return 2, 1
	case Transpose:
		return a.Cols, a.Rows
	case Product:
		return a.Rows, b.Cols
	case PlusReduce, TimesReduce, RowArgmin, RowArgmax:
		return a.Rows, 1
	case Convolve:
		slide := func(a, b int64) int64 { return a - b + 1 }
		return dimension(a.Rows, b.Rows, slide), dimension(a.Cols, b.Cols, slide)
	case Concat:
		return concatShape(a, b)
	case Select, Spread:
		return x.selectShape()
	case SelectRow:
		return 1, Unknown
	case Divide:
		return a.Rows, a.Cols
	case Edges:
		return Unknown, 3
	case FromSamples:
		return b.Rows, b.Cols
	case FromTriplets:
		return x.Args[3].size()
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
		if from := x.Args[0].Type; arg.Op == All {
			factor = [2]int{from.Rows, from.Cols}[k]
		} else if t := arg.Type; k < 2 {
			// A matrix with no entries is an empty list, however many rows it has.
			if factor = t.Rows; t.Cols != 1 && t.Rows != 0 {
				factor = Unknown
			}
		}
		dims[k%2] = dimension(dims[k%2], factor, func(a, b int64) int64 { return a * b })
	}
	return dims[0], dims[1]
}
