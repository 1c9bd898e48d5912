package interp

import (
	"reflect"
	"sync"

	"github.com/blastoff-lang/bl2go/lower/ir"
	"github.com/blastoff-lang/bl2go/rtlib/rt"
)

func num(n ir.Number) rt.Num {
	if n.IsFloat {
		return rt.Float(n.Float)
	}
	return rt.Int(n.Int)
}

// expr returns an *rt.Matrix or an rt.Num, unless x is fused or spent.
func (fr *frame) expr(x *ir.Expr) rt.Operand {
	value := fr.compute(x)
	assertType(x.Op, x.Type, value)
	return value
}

func (fr *frame) compute(x *ir.Expr) rt.Operand {
	switch x.Op {
	case ir.Const:
		return num(x.Number)
	case ir.Ref:
		return fr.get(x.Var)
	case ir.Copy:
		return rt.Copy(fr.matrix(fr.expr(x.Args[0])))
	case ir.Spent:
		return rt.Spent(fr.matrix(fr.expr(x.Args[0])))
	case ir.Text:
		return rt.Text(x.Text)
	case ir.Table, ir.Matrix:
		var entries []rt.Num
		for _, n := range x.Numbers {
			entries = append(entries, num(n))
		}
		for _, arg := range x.Args {
			entries = append(entries, fr.r.Number(fr.expr(arg)))
		}
		return rt.Nums(x.Shape[0], x.Shape[1], entries...)
	case ir.And:
		return rt.Int(rt.Bit(fr.r.True(fr.expr(x.Args[0])) && fr.r.True(fr.expr(x.Args[1]))))
	case ir.Or:
		return rt.Int(rt.Bit(fr.r.True(fr.expr(x.Args[0])) || fr.r.True(fr.expr(x.Args[1]))))
	case ir.All:
		return rt.All
	}
	return fr.several(x)[0]
}

func (fr *frame) exprs(list []*ir.Expr) []rt.Operand {
	values := make([]rt.Operand, len(list))
	for k, x := range list {
		values[k] = fr.expr(x)
	}
	return values
}

// several returns the results that are taken from a function or a method.
func (fr *frame) several(x *ir.Expr) []rt.Operand {
	if x.Op == ir.Call {
		return fr.call(x)
	}
	return fr.method(x)
}

func (fr *frame) call(x *ir.Expr) []rt.Operand {
	args := fr.exprs(x.Args)
	callee := &frame{machine: fr.machine, r: fr.r, f: x.Func, blame: fr.at(x.Pos)}
	if x.Func.Cycle == fr.f.Cycle {
		callee.calls = fr.calls + fr.costs[fr.f]
	}
	if x.Func.TakesRing {
		callee.inherited = fr.ringOf(x.Ring)
	}
	return callee.enter(args...)
}

var methods = sync.OnceValue(func() map[string]reflect.Value {
	byName := make(map[string]reflect.Value)
	for m := range reflect.TypeFor[*rt.Task]().Methods() {
		byName[m.Name] = m.Func
	}
	return byName
})

// method calls the method of rt.Task that has the name of x's operator, as the
// emitter's function of this name would have generated code do.
func (fr *frame) method(x *ir.Expr) []rt.Operand {
	m := methods()[x.Op.Name]
	unnamed := len(x.Args) - len(x.Names)
	args, operands := []reflect.Value{reflect.ValueOf(fr.r)}, x.Args[:unnamed]
	next := func() (operand rt.Operand) {
		operand, operands = fr.expr(operands[0]), operands[1:]
		return operand
	}
	for k := 1; k < m.Type().NumIn(); k++ {
		switch m.Type().In(k) {
		case reflect.TypeFor[rt.Pos]():
			args = append(args, reflect.ValueOf(fr.at(x.Pos)))
		case reflect.TypeFor[*rt.Ring]():
			args = append(args, reflect.ValueOf(fr.ringOf(x.Ring)))
		case reflect.TypeFor[string]():
			args = append(args, reflect.ValueOf(x.Text))
		case reflect.TypeFor[rt.Taken]():
			args = append(args, reflect.ValueOf(rt.Taken(1+x.Later)))
		case reflect.TypeFor[rt.Options]():
			var options rt.Options
			for k, value := range fr.exprs(x.Args[unnamed:]) {
				options = append(options, rt.Named(x.Names[k], value))
			}
			args = append(args, reflect.ValueOf(options))
		case reflect.TypeFor[rt.Num]():
			args = append(args, reflect.ValueOf(fr.r.Number(next())))
		case reflect.TypeFor[int64]():
			args = append(args, reflect.ValueOf(rt.AsInt(fr.r.Number(next()))))
		case reflect.TypeFor[[]rt.Operand]():
			for len(operands) > 0 {
				args = append(args, reflect.ValueOf(next()))
			}
		default:
			args = append(args, reflect.ValueOf(next()))
		}
	}
	results := m.Call(args)
	if len(results) == 0 {
		return []rt.Operand{rt.None()}
	}
	values := make([]rt.Operand, 1+x.Later)
	for k := range values {
		values[k] = fr.operand(results[k], x.Fused)
	}
	return values
}

// operand converts one result of a method.
func (fr *frame) operand(value reflect.Value, fused bool) rt.Operand {
	switch result := value.Interface().(type) {
	case error:
		panic(result)
	case bool:
		return rt.Int(rt.Bit(result))
	case int64:
		return rt.Int(result)
	case float64:
		return rt.Float(result)
	case rt.Num:
		return result
	case rt.Line:
		return result
	default:
		if fused {
			return result.(rt.Operand)
		}
		return fr.matrix(result.(rt.Operand))
	}
}
