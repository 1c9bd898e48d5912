package optimise

import (
	"math"
	"math/big"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

// fold computes ordinary arithmetic and comparisons on constants. It leaves to
// run time whatever would overflow or give nan, and so needs none of the
// language's special cases.
func fold(x *ir.Expr) *ir.Expr {
	if len(x.Args) == 0 || len(x.Args) > 2 || x.Op.InRing && x.Ring != ir.Arithmetic {
		return x
	}
	for _, arg := range x.Args {
		if arg.Op != ir.Const {
			return x
		}
	}
	a, b := x.Args[0].Number, x.Args[len(x.Args)-1].Number
	if x.Op == ir.Neg {
		a = ir.Number{}
	}
	if holds, ok := compare(x.Op, a, b); ok {
		return truthValue(holds)
	}
	op, ok := arithmetic[x.Op]
	switch {
	case !ok:
	case a.IsFloat || b.IsFloat || op.ints == nil:
		if f := op.floats(a.AsFloat(), b.AsFloat()); !math.IsNaN(f) && !math.IsInf(f, 0) {
			return ir.NewConst(ir.Number{IsFloat: true, Float: f})
		}
	default:
		if n := op.ints(new(big.Int), big.NewInt(a.Int), big.NewInt(b.Int)); n.IsInt64() {
			return ir.NewInt(n.Int64())
		}
	}
	return x
}

func truthValue(holds bool) *ir.Expr {
	if holds {
		return ir.NewInt(1)
	}
	return ir.NewInt(0)
}

type operator struct {
	ints   func(z, a, b *big.Int) *big.Int
	floats func(a, b float64) float64
}

var (
	add      = operator{(*big.Int).Add, func(a, b float64) float64 { return a + b }}
	subtract = operator{(*big.Int).Sub, func(a, b float64) float64 { return a - b }}
	multiply = operator{(*big.Int).Mul, func(a, b float64) float64 { return a * b }}
	divide   = operator{nil, func(a, b float64) float64 { return a / b }}

	arithmetic = map[*ir.Op]operator{
		ir.Plus: add, ir.DotPlus: add,
		ir.Minus: subtract, ir.DotMinus: subtract, ir.Neg: subtract,
		ir.Times: multiply, ir.DotTimes: multiply,
		ir.Divide: divide, ir.DotDivide: divide,
	}
)

func compare(op *ir.Op, a, b ir.Number) (holds, ok bool) {
	less, equal := a.Int < b.Int, a.Int == b.Int
	if a.IsFloat || b.IsFloat {
		less, equal = a.AsFloat() < b.AsFloat(), a.AsFloat() == b.AsFloat()
	}
	switch op {
	case ir.Equal, ir.DotEqual:
		return equal, true
	case ir.NotEqual, ir.DotNotEqual:
		return !equal, true
	case ir.Less, ir.DotLess:
		return less, true
	case ir.LessEq, ir.DotLessEq:
		return less || equal, true
	case ir.Greater, ir.DotGreater:
		return !less && !equal, true
	case ir.GreaterEq, ir.DotGreaterEq:
		return !less, true
	case ir.Not:
		return a.AsFloat() == 0, true
	case ir.And:
		return a.AsFloat() > 0 && b.AsFloat() > 0, true
	case ir.Or:
		return a.AsFloat() > 0 || b.AsFloat() > 0, true
	}
	return false, false
}
