package interp

import (
	"math"
	"strings"

	"github.com/blastoff-lang/bl2go/lower/ir"
	"github.com/blastoff-lang/bl2go/rtlib/rt"
)

// number gives an x that is known to be 1×1.
func (f *function) number(x *ir.Expr) func(*frame) rt.Num {
	if number := f.onNumbers(x); number != nil {
		return number
	}
	if x.Op == ir.Call {
		call := f.call(x)
		return func(fr *frame) rt.Num {
			if result := call(fr)[0]; result.matrix == nil {
				return result.number
			} else {
				return fr.r.Number(result.matrix)
			}
		}
	}
	operand := f.checked(x)
	return func(fr *frame) rt.Num { return fr.r.Number(operand(fr)) }
}

func isNumberVar(x *ir.Expr) bool { return x.Op == ir.Ref && !x.Var.IsMatrix() }

// integer gives an x that is known to be one integer.
func (f *function) integer(x *ir.Expr) func(*frame) int64 {
	switch {
	case isNumberVar(x):
		slot := f.slot(x.Var)
		return func(fr *frame) int64 { return rt.AsInt(fr.vars[slot].number) }
	case x.Op == ir.Const && !x.Number.IsFloat:
		value := x.Number.Int
		return func(*frame) int64 { return value }
	}
	number := f.number(x)
	return func(fr *frame) int64 { return rt.AsInt(number(fr)) }
}

// index gives one of the indices of x.
func (f *function) index(x *ir.Expr, indices []*ir.Expr, k int) func(*frame) int64 {
	switch {
	case k == len(indices):
		return f.integer(ir.NewInt(0))
	case indices[k].Type.Kind == ir.Int:
		return f.integer(indices[k])
	}
	at, number := f.at(x.Pos), f.number(indices[k])
	return func(fr *frame) int64 { return rt.Whole(fr.at(at), number(fr)) }
}

// entryStore returns a statement if x writes a single entry, and otherwise nil.
func (f *function) entryStore(x *ir.Expr) statement {
	if !x.WritesEntry() {
		return nil
	}
	at, slot, value, i, j := f.at(x.Pos), f.slot(x.Args[0].Var), f.number(x.Args[1]), f.index(x, x.Args[2:], 0), f.index(x, x.Args[2:], 1)
	return func(fr *frame) ir.StmtKind {
		fr.r.SetNum(fr.at(at), fr.vars[slot].matrix, i(fr), j(fr), value(fr))
		return onward
	}
}

func infallible(op func(a, b rt.Num) rt.Num) func(rt.Pos, rt.Num, rt.Num) rt.Num {
	return func(_ rt.Pos, a, b rt.Num) rt.Num { return op(a, b) }
}

var arithmetic = map[*ir.Op]func(rt.Pos, rt.Num, rt.Num) rt.Num{
	ir.DotPlus: rt.AddNum, ir.Minus: rt.SubNum, ir.DotMinus: rt.SubNum, ir.DotTimes: rt.MulNum,
	ir.Builtin("div"): rt.DivNum, ir.Builtin("mod"): rt.ModNum,
	ir.Builtin("min"): infallible(rt.MinNum), ir.Builtin("max"): infallible(rt.MaxNum),
	ir.Divide:    func(at rt.Pos, a, b rt.Num) rt.Num { return rt.Float(rt.Quotient(at, a.Float(), b.Float())) },
	ir.DotDivide: func(_ rt.Pos, a, b rt.Num) rt.Num { return rt.Float(rt.Divide(a.Float(), b.Float())) },
}

var realFunctions = map[string]func(float64) float64{
	"Sqrt": math.Sqrt, "Exp": rt.Exp, "Log": rt.Log, "Sin": rt.Sin, "Cos": rt.Cos, "Tanh": math.Tanh, "Log1p": math.Log1p,
	"Floor": math.Floor, "Round": math.Round, "ToFloat": func(x float64) float64 { return x },
}

// onNumbers gives x without a kernel if it works on numbers or single entries, and is otherwise nil.
func (f *function) onNumbers(x *ir.Expr) func(*frame) rt.Num {
	switch {
	case x.Op == ir.Const:
		value := num(x.Number)
		return func(*frame) rt.Num { return value }
	case isNumberVar(x):
		slot := f.slot(x.Var)
		return func(fr *frame) rt.Num { return fr.vars[slot].number }
	case x.ReadsEntry():
		at, slot, i, j := f.at(x.Pos), f.slot(x.Args[0].Var), f.index(x, x.Args[1:], 0), f.index(x, x.Args[1:], 1)
		return func(fr *frame) rt.Num { return fr.r.NumAt(fr.at(at), fr.vars[slot].matrix, i(fr), j(fr)) }
	}
	if holds := f.condition(x); holds != nil {
		return func(fr *frame) rt.Num { return rt.Int(rt.Bit(holds(fr))) }
	}
	if len(x.Args) > 0 && ir.AllScalar(x.Args) {
		if number := f.arithmetic(x); number != nil {
			return number
		}
	}
	switch {
	case gives[rt.Num](x):
		return method[rt.Num](f, x)
	case gives[int64](x):
		call := method[int64](f, x)
		return func(fr *frame) rt.Num { return rt.Int(call(fr)) }
	case gives[float64](x):
		call := method[float64](f, x)
		return func(fr *frame) rt.Num { return rt.Float(call(fr)) }
	}
	return nil
}

// arithmetic is onNumbers for an operator whose operands are all numbers.
func (f *function) arithmetic(x *ir.Expr) func(*frame) rt.Num {
	op, at, args := arithmetic[x.Op], f.at(x.Pos), x.Args
	switch {
	case x.Op == ir.Plus && x.Ring == ir.Arithmetic:
		op = rt.AddNum
	case x.Op == ir.Times && x.Ring == ir.Arithmetic:
		op = rt.MulNum
	case x.Op == ir.Neg:
		op, args = rt.SubNum, []*ir.Expr{ir.NewInt(0), args[0]}
	case x.Op == ir.Plus || x.Op == ir.Times:
		inRing, ring, a, b := (*rt.Task).PlusNum, f.ring(x.Ring), f.number(args[0]), f.number(args[1])
		if x.Op == ir.Times {
			inRing = (*rt.Task).TimesNum
		}
		return func(fr *frame) rt.Num { return inRing(fr.r, fr.at(at), ring(fr), a(fr), b(fr)) }
	case x.Op == ir.DotPower:
		a, b := f.number(args[0]), f.number(args[1])
		return func(fr *frame) rt.Num { return fr.r.PowNum(fr.at(at), a(fr), b(fr)) }
	case x.Op == ir.Builtin("abs"):
		a := f.number(args[0])
		return func(fr *frame) rt.Num { return rt.AbsNum(fr.at(at), a(fr)) }
	case x.Op == ir.Builtin("toInteger"):
		a := f.number(args[0])
		return func(fr *frame) rt.Num { return rt.Int(fr.r.ToInt(fr.at(at), a(fr))) }
	case x.Op == ir.Builtin("where"):
		c, a, b := f.number(args[0]), f.number(args[1]), f.number(args[2])
		return func(fr *frame) rt.Num {
			if c, a, b := c(fr), a(fr), b(fr); c.Float() != 0 {
				return fr.r.Widened(a, b)
			} else {
				return fr.r.Widened(b, a)
			}
		}
	case realFunctions[x.Op.Name] != nil && x.Type.Kind == ir.Float:
		real, a := realFunctions[x.Op.Name], f.number(args[0])
		return func(fr *frame) rt.Num { return rt.Float(real(a(fr).Float())) }
	}
	if op == nil {
		return nil
	}
	a, b := f.number(args[0]), f.number(args[1])
	return func(fr *frame) rt.Num { return op(fr.at(at), a(fr), b(fr)) }
}

// truth gives whether x is true.
func (f *function) truth(x *ir.Expr) func(*frame) bool {
	if holds := f.condition(x); holds != nil {
		return holds
	}
	if x.Type.IsScalar() {
		number := f.number(x)
		return func(fr *frame) bool { return number(fr).Float() > 0 }
	}
	operand := f.operand(x)
	return func(fr *frame) bool { return fr.r.True(operand(fr)) }
}

// condition gives an x that is 1 or 0 by its operator, and is otherwise nil.
func (f *function) condition(x *ir.Expr) func(*frame) bool {
	onNumbers := len(x.Args) > 0 && ir.AllScalar(x.Args)
	switch {
	case x.Op == ir.And:
		a, b := f.truth(x.Args[0]), f.truth(x.Args[1])
		return func(fr *frame) bool { return a(fr) && b(fr) }
	case x.Op == ir.Or:
		a, b := f.truth(x.Args[0]), f.truth(x.Args[1])
		return func(fr *frame) bool { return a(fr) || b(fr) }
	case onNumbers && x.Op == ir.Not:
		return f.comparison("==", x.Args[0], ir.NewInt(0))
	case onNumbers && strings.ContainsAny(x.Op.Symbol, "<=>") && !x.Op.Stores:
		return f.comparison(strings.TrimPrefix(x.Op.Symbol, "."), x.Args[0], x.Args[1])
	case gives[bool](x):
		return method[bool](f, x)
	}
	return nil
}

func (f *function) comparison(test string, x, y *ir.Expr) func(*frame) bool {
	a, b := f.number(x), f.number(y)
	switch test {
	case "<":
		return func(fr *frame) bool { return a(fr).Less(b(fr)) }
	case "<=":
		return func(fr *frame) bool { return a(fr).LessEq(b(fr)) }
	case ">":
		return func(fr *frame) bool { left := a(fr); return b(fr).Less(left) }
	case ">=":
		return func(fr *frame) bool { left := a(fr); return b(fr).LessEq(left) }
	}
	wanted := test == "=="
	return func(fr *frame) bool { return a(fr).Equal(b(fr)) == wanted }
}
