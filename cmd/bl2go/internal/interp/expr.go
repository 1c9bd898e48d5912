package interp

import (
	"github.com/blastoff-lang/bl2go/lower/ir"
	"github.com/blastoff-lang/bl2go/rtlib/rt"
)

func num(n ir.Number) rt.Num {
	if n.IsFloat {
		return rt.Float(n.Float)
	}
	return rt.Int(n.Int)
}

// operand gives an *rt.Matrix or an rt.Num, unless x is fused or spent.
func (f *function) operand(x *ir.Expr) func(*frame) rt.Operand {
	if number := f.onNumbers(x); number != nil {
		return func(fr *frame) rt.Operand { return number(fr) }
	}
	return f.checked(x)
}

// checked is operand for what onNumbers has no way for.
func (f *function) checked(x *ir.Expr) func(*frame) rt.Operand {
	compute := f.onMatrices(x)
	return func(fr *frame) rt.Operand {
		value := compute(fr)
		assertType(x.Op, x.Type, value)
		return value
	}
}

func (f *function) matrix(x *ir.Expr) func(*frame) *rt.Matrix {
	if x.Op == ir.Ref && x.Var.IsMatrix() {
		slot := f.slot(x.Var)
		return func(fr *frame) *rt.Matrix { return fr.vars[slot].matrix }
	}
	if x.Op == ir.Concat && x.Args[0].Op == ir.Spent && x.Args[1].Type.IsScalar() {
		at, m, n := f.at(x.Pos), f.matrix(x.Args[0].Args[0]), f.number(x.Args[1])
		return func(fr *frame) *rt.Matrix { return fr.r.Append(fr.at(at), m(fr), n(fr)) }
	}
	operand := f.operand(x)
	return func(fr *frame) *rt.Matrix { return fr.matrix(operand(fr)) }
}

func (f *function) line(x *ir.Expr) func(*frame) rt.Line {
	if x.Op == ir.Ref {
		slot := f.slot(x.Var)
		return func(fr *frame) rt.Line { return fr.vars[slot].line }
	}
	return method[rt.Line](f, x)
}

// value gives x as a number if it is known to be one, and otherwise as a matrix. A variable keeps its own form.
func (f *function) value(x *ir.Expr) func(*frame) variable {
	if isOwn := x.Op == ir.Ref && x.Var.IsMatrix(); x.Type.IsScalar() && !isOwn {
		number := f.number(x)
		return func(fr *frame) variable { return variable{number: number(fr)} }
	}
	matrix := f.matrix(x)
	return func(fr *frame) variable { return variable{matrix: matrix(fr)} }
}

func (f *function) onMatrices(x *ir.Expr) func(*frame) rt.Operand {
	switch x.Op {
	case ir.Ref:
		slot := f.slot(x.Var)
		return func(fr *frame) rt.Operand { return fr.vars[slot].matrix }
	case ir.Copy:
		m := f.matrix(x.Args[0])
		return func(fr *frame) rt.Operand { return rt.Copy(m(fr)) }
	case ir.Spent:
		m := f.matrix(x.Args[0])
		return func(fr *frame) rt.Operand { return rt.Spent(m(fr)) }
	case ir.Text:
		return func(*frame) rt.Operand { return rt.Text(x.Text) }
	case ir.All:
		return func(*frame) rt.Operand { return rt.All }
	case ir.Table, ir.Matrix:
		numbers := each(x.Args, f.number)
		return func(fr *frame) rt.Operand {
			entries := make([]rt.Num, 0, len(x.Numbers)+len(numbers))
			for _, n := range x.Numbers {
				entries = append(entries, num(n))
			}
			for _, number := range numbers {
				entries = append(entries, number(fr))
			}
			return rt.Nums(x.Shape[0], x.Shape[1], entries...)
		}
	case ir.Call:
		call := f.call(x)
		return func(fr *frame) rt.Operand { return call(fr)[0].operand() }
	}
	if carried := f.carried(x); carried != nil {
		return carried
	}
	return f.anyMethod(x)
}

// results gives those that are taken from a function or a method.
func (f *function) results(x *ir.Expr) func(*frame) []variable {
	if x.Op == ir.Call {
		return f.call(x)
	}
	call := f.reflected(x)
	return func(fr *frame) (all []variable) {
		for _, result := range call(fr)[:1+x.Later] {
			all = append(all, variable{matrix: result.Interface().(*rt.Matrix)})
		}
		return all
	}
}

func (f *function) call(x *ir.Expr) func(*frame) []variable {
	callee, at, args := f.functions[x.Func], f.at(x.Pos), each(x.Args, f.value)
	inherited := func(*frame) *rt.Ring { return nil }
	if callee.TakesRing {
		inherited = f.ring(x.Ring)
	}
	return func(fr *frame) []variable {
		inner := callee.newFrame(fr.r)
		for k, arg := range args {
			inner.vars[k] = fr.hold(callee.Params[k], arg(fr))
		}
		if inner.blame, inner.inherited = fr.at(at), inherited(fr); callee.Cycle == f.Cycle {
			inner.calls = fr.calls + f.cost
		}
		return callee.enter(inner)
	}
}
