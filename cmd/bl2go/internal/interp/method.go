package interp

import (
	"reflect"
	"sync"

	"github.com/blastoff-lang/bl2go/lower/ir"
	"github.com/blastoff-lang/bl2go/rtlib/rt"
)

var methods = sync.OnceValue(func() map[string]reflect.Value {
	byName := make(map[string]reflect.Value)
	for m := range reflect.TypeFor[*rt.Task]().Methods() {
		byName[m.Name] = m.Func
	}
	return byName
})

// A parameter gives an argument of a method: as a func(*frame) of its type, and for reflection.
type parameter struct {
	typed     any
	reflected func(*frame) reflect.Value
}

func parameterOf[T any](give func(*frame) T) parameter {
	return parameter{give, func(fr *frame) reflect.Value { return reflect.ValueOf(give(fr)) }}
}

func constant[T any](value T) parameter { return parameterOf(func(*frame) T { return value }) }

// parameters returns those of the method of rt.Task that has the name of x's operator. Their
// types say what they take, as they do to the emitter.
func (f *function) parameters(x *ir.Expr) (all []parameter) {
	unnamed := len(x.Args) - len(x.Names)
	operands := x.Args[:unnamed]
	next := func() (operand *ir.Expr) {
		operand, operands = operands[0], operands[1:]
		return operand
	}
	for t := range methods()[x.Op.Name].Type().Ins() {
		switch t {
		case reflect.TypeFor[*rt.Task]():
		case reflect.TypeFor[rt.Pos]():
			at := f.at(x.Pos)
			all = append(all, parameterOf(func(fr *frame) rt.Pos { return fr.at(at) }))
		case reflect.TypeFor[*rt.Ring]():
			all = append(all, parameterOf(f.ring(x.Ring)))
		case reflect.TypeFor[string]():
			all = append(all, constant(x.Text))
		case reflect.TypeFor[rt.Taken]():
			all = append(all, constant(rt.Taken(1+x.Later)))
		case reflect.TypeFor[rt.Options]():
			values := each(x.Args[unnamed:], f.operand)
			all = append(all, parameterOf(func(fr *frame) (options rt.Options) {
				for k, value := range values {
					options = append(options, rt.Named(x.Names[k], value(fr)))
				}
				return options
			}))
		case reflect.TypeFor[rt.Num]():
			all = append(all, parameterOf(f.number(next())))
		case reflect.TypeFor[int64]():
			all = append(all, parameterOf(f.integer(next())))
		case reflect.TypeFor[rt.Line]():
			all = append(all, parameterOf(f.line(next())))
		case reflect.TypeFor[*rt.Matrix]():
			all = append(all, parameterOf(f.matrix(next())))
		case reflect.TypeFor[[]rt.Operand]():
			for len(operands) > 0 {
				all = append(all, parameterOf(f.operand(next())))
			}
		default:
			all = append(all, parameterOf(f.operand(next())))
		}
	}
	return all
}

func (f *function) reflected(x *ir.Expr) func(*frame) []reflect.Value {
	m, parameters := methods()[x.Op.Name], f.parameters(x)
	return func(fr *frame) []reflect.Value {
		args := append(make([]reflect.Value, 0, 8), reflect.ValueOf(fr.r))
		for _, p := range parameters {
			args = append(args, p.reflected(fr))
		}
		return m.Call(args)
	}
}

// gives reports whether x's operator is a method whose one result is an R.
func gives[R any](x *ir.Expr) bool {
	m, ok := methods()[x.Op.Name]
	return ok && m.Type().NumOut() == 1 && m.Type().Out(0) == reflect.TypeFor[R]()
}

// method calls one that gives an R. Reflection costs many times what the quickest do, so those are listed by their parameters.
func method[R any](f *function, x *ir.Expr) func(*frame) R {
	switch m := methods()[x.Op.Name].Interface().(type) {
	case func(*rt.Task, rt.Operand) R:
		return bind1(m, f.parameters(x))
	case func(*rt.Task, rt.Line) R:
		return bind1(m, f.parameters(x))
	case func(*rt.Task, rt.Num) R:
		return bind1(m, f.parameters(x))
	case func(*rt.Task, *rt.Matrix) R:
		return bind1(m, f.parameters(x))
	case func(*rt.Task, rt.Pos, rt.Operand) R:
		return bind2(m, f.parameters(x))
	case func(*rt.Task, *rt.Matrix, int64) R:
		return bind2(m, f.parameters(x))
	case func(*rt.Task, rt.Num, rt.Num) R:
		return bind2(m, f.parameters(x))
	case func(*rt.Task, rt.Pos, rt.Line, int64) R:
		return bind3(m, f.parameters(x))
	case func(*rt.Task, *rt.Matrix, rt.Line, int64) R:
		return bind3(m, f.parameters(x))
	case func(*rt.Task, *rt.Matrix, int64, int64) R:
		return bind3(m, f.parameters(x))
	case func(*rt.Task, int64, int64, int64) R:
		return bind3(m, f.parameters(x))
	case func(*rt.Task, rt.Pos, rt.Num, string) R:
		return bind3(m, f.parameters(x))
	case func(*rt.Task, rt.Pos, rt.Operand, string) R:
		return bind3(m, f.parameters(x))
	case func(*rt.Task, rt.Pos, rt.Operand, rt.Operand) R:
		return bind3(m, f.parameters(x))
	case func(*rt.Task, rt.Pos, int64, int64, int64) R:
		return bind4(m, f.parameters(x))
	case func(*rt.Task, rt.Pos, *rt.Matrix, int64, int64) R:
		return bind4(m, f.parameters(x))
	case func(*rt.Task, rt.Pos, *rt.Ring, rt.Operand, rt.Operand) R:
		return bind4(m, f.parameters(x))
	}
	call := f.reflected(x)
	return func(fr *frame) R { return call(fr)[0].Interface().(R) }
}

func typed[T any](p parameter) func(*frame) T { return p.typed.(func(*frame) T) }

func bind1[A, R any](m func(*rt.Task, A) R, p []parameter) func(*frame) R {
	a := typed[A](p[0])
	return func(fr *frame) R { return m(fr.r, a(fr)) }
}

func bind2[A, B, R any](m func(*rt.Task, A, B) R, p []parameter) func(*frame) R {
	a, b := typed[A](p[0]), typed[B](p[1])
	return func(fr *frame) R { return m(fr.r, a(fr), b(fr)) }
}

func bind3[A, B, C, R any](m func(*rt.Task, A, B, C) R, p []parameter) func(*frame) R {
	a, b, c := typed[A](p[0]), typed[B](p[1]), typed[C](p[2])
	return func(fr *frame) R { return m(fr.r, a(fr), b(fr), c(fr)) }
}

func bind4[A, B, C, D, R any](m func(*rt.Task, A, B, C, D) R, p []parameter) func(*frame) R {
	a, b, c, d := typed[A](p[0]), typed[B](p[1]), typed[C](p[2]), typed[D](p[3])
	return func(fr *frame) R { return m(fr.r, a(fr), b(fr), c(fr), d(fr)) }
}

// anyMethod gives the first result of any method.
func (f *function) anyMethod(x *ir.Expr) func(*frame) rt.Operand {
	none := rt.None()
	switch {
	case x.Op == ir.ReadAhead || x.Op == ir.ReadOn: // an interpreter is too slow to wait for memory
		return func(*frame) rt.Operand { return none }
	case gives[rt.Operand](x) && x.Fused:
		return method[rt.Operand](f, x)
	case gives[rt.Operand](x):
		call := method[rt.Operand](f, x)
		return func(fr *frame) rt.Operand { return fr.matrix(call(fr)) }
	case gives[*rt.Matrix](x):
		call := method[*rt.Matrix](f, x)
		return func(fr *frame) rt.Operand { return call(fr) }
	}
	call := f.reflected(x)
	return func(fr *frame) rt.Operand {
		results := call(fr)
		if len(results) == 0 {
			return rt.None()
		} else if err, failed := results[0].Interface().(error); failed {
			panic(err)
		}
		return results[0].Interface().(rt.Operand)
	}
}
