package emit

import (
	"math"
	"reflect"

	"github.com/dave/jennifer/jen"

	"github.com/blastoff-lang/bl2go/lower/ir"
	"github.com/blastoff-lang/bl2go/rtlib/rt"
)

// as returns x as that Go type.
func (g *function) as(x *ir.Expr, to repr) value {
	switch {
	case to == asFloat && x.Op == ir.Const:
		return literal(ir.Number{IsFloat: true, Float: x.Number.AsFloat()})
	case (to == asNum || to == asOperand) && x.Op == ir.Const && math.IsInf(x.Number.Float, 1):
		return value{code: g.rt("Inf"), repr: asNum}
	case to == asFloat && x.ReadsEntry():
		return g.entry(x, asFloat)
	}
	v := g.expr(x)
	if v.repr == asOperand && to == asOperand && !staysOperand(x) {
		v = g.convert(v, asMatrix)
	}
	return g.convert(v, to)
}

func staysOperand(x *ir.Expr) bool { return x.Fused || x.Op == ir.Spent || x.Op == ir.All }

// expr returns x as whatever Go type comes most naturally.
func (g *function) expr(x *ir.Expr) value {
	switch x.Op {
	case ir.Const:
		return literal(x.Number)
	case ir.Ref:
		return value{code: g.name(x.Var), repr: reprOfVar(x.Var)}
	case ir.Copy:
		return value{code: g.rt("Copy").Call(g.name(x.Args[0].Var)), repr: asMatrix}
	case ir.Spent:
		return value{code: g.rt("Spent").Call(g.name(x.Args[0].Var)), repr: asOperand}
	case ir.All:
		return value{code: g.rt("All"), repr: asOperand}
	case ir.Text:
		return value{code: g.rt("Text").Call(jen.Lit(x.Text)), repr: asMatrix}
	case ir.Table, ir.Matrix:
		return g.matrixLiteral(x)
	case ir.Call:
		return g.call(x)
	case ir.And, ir.Or:
		return infix(g.truth(x.Args[0]), x.Op.Symbol, g.truth(x.Args[1]), asBool)
	}
	if v, ok := g.onNumbers(x); ok {
		return v
	}
	return g.method(x)
}

// call passes what function.signature declares.
func (g *function) call(x *ir.Expr) value {
	f, args := x.Func, []jen.Code{jen.Id("r")}
	if f.InLibrary() {
		args = append(args, g.at(x.Pos))
	}
	if f.Cycle != 0 && f.Cycle == g.f.Cycle {
		args = append(args, jen.Id("calls").Op("+").Lit(g.f.StackCost()))
	} else if f.Cycle != 0 {
		args = append(args, jen.Lit(0))
	}
	if f.TakesRing {
		args = append(args, g.ring(x.Ring))
	}
	for k, arg := range x.Args {
		args = append(args, g.as(arg, reprOfVar(f.Params[k])).code)
	}
	results := reprsOfResults(f)
	return value{code: jen.Id(g.funcName(f)).Call(args...), repr: results[0], later: results[1:]}
}

var reprs = map[reflect.Type]repr{
	reflect.TypeFor[bool]():       asBool,
	reflect.TypeFor[int64]():      asInt,
	reflect.TypeFor[float64]():    asFloat,
	reflect.TypeFor[rt.Num]():     asNum,
	reflect.TypeFor[*rt.Matrix](): asMatrix,
	reflect.TypeFor[rt.Operand](): asOperand,
	reflect.TypeFor[rt.Line]():    asLine,
	reflect.TypeFor[error]():      asNothing,
}

// method calls the method of rt.Task that has the name of x's operator. Each
// parameter's type says whether it takes the position, the semiring, the text
// for a message, the options, the number of results taken, or the next operand.
func (g *function) method(x *ir.Expr) value {
	m, ok := reflect.TypeFor[*rt.Task]().MethodByName(x.Op.Name)
	if !ok {
		panic("rt.Task has no method " + x.Op.Name)
	}
	var args []jen.Code
	operands := x.Args[:len(x.Args)-len(x.Names)]
	for k := 1; k < m.Type.NumIn(); k++ {
		switch t := m.Type.In(k); t {
		case reflect.TypeFor[rt.Pos]():
			args = append(args, g.at(x.Pos))
		case reflect.TypeFor[*rt.Ring]():
			args = append(args, g.ring(x.Ring))
		case reflect.TypeFor[string]():
			args = append(args, jen.Lit(x.Text))
		case reflect.TypeFor[rt.Taken]():
			args = append(args, jen.Lit(1+x.Later))
		case reflect.TypeFor[rt.Options]():
			args = append(args, g.options(x))
		case reflect.TypeFor[[]rt.Operand]():
			for _, operand := range operands {
				args = append(args, g.as(operand, asOperand).code)
			}
		default:
			args, operands = append(args, g.as(operands[0], reprs[t]).code), operands[1:]
		}
	}
	v := value{code: task(m.Name).Call(args...), repr: asNothing}
	if m.Type.NumOut() > 0 {
		v.repr = reprs[m.Type.Out(0)]
	}
	for k := 1; k < m.Type.NumOut(); k++ {
		v.later = append(v.later, reprs[m.Type.Out(k)])
	}
	if x.Later == 0 && v.later != nil {
		v.code, v.later = g.rt("First").Call(v.code), nil
	}
	return v
}

func (g *function) options(x *ir.Expr) jen.Code {
	if len(x.Names) == 0 {
		return jen.Nil()
	}
	return g.rt("Options").ValuesFunc(func(list *jen.Group) {
		for k, arg := range x.Args[len(x.Args)-len(x.Names):] {
			list.Add(g.rt("Named").Call(jen.Lit(x.Names[k]), g.as(arg, asOperand).code))
		}
	})
}
