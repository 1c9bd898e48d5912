package oracle

import (
	"maps"

	"github.com/blastoff-lang/bl2go/frontend/ast"
)

// maxDepth keeps an endless recursion from exhausting Go's stack.
const maxDepth = 20_000

func (f *frame) call(x *ast.Call) *Matrix {
	switch callee := x.Callee; {
	case callee.Func != nil:
		args := f.references(x.Args)
		f.blame(x.From)
		return f.invoke(callee.Func, args)
	case callee.Builtin.Callback > 0:
		args := f.evalAll(x.Args[1:])
		f.blame(x.From)
		return higherOrder(callee.Name, f.callback(x.Args[0]), args)
	default:
		args := f.evalAll(x.Args)
		f.blame(x.From)
		return f.callBuiltin(callee.Name, args)
	}
}

// references evaluates arguments into cells. A variable gives its own cell,
// unless a later argument rebinds it.
func (f *frame) references(args []ast.Expr) []*cell {
	named := func(x ast.Expr) *cell {
		if name, ok := ast.Unparen(x).(*ast.Ident); ok {
			return f.vars[name.Name]
		}
		return nil
	}
	values, cells := make([]*Matrix, len(args)), make([]*cell, len(args))
	for i, x := range args {
		values[i], cells[i] = f.eval(x), named(x)
	}
	for i, x := range args {
		if cells[i] == nil || cells[i] != named(x) {
			cells[i] = &cell{values[i]}
		}
	}
	return cells
}

func (f *frame) invoke(fn *ast.Func, args []*cell) *Matrix {
	if f.depth++; f.depth > maxDepth {
		fail(ErrTooLong)
	}
	callee := f.newFrame(f.current)
	for i, param := range fn.Params {
		callee.vars[param.Name] = args[i]
	}
	callee.exec(fn.Body)
	f.depth--
	if callee.result == nil {
		return nothing()
	}
	return callee.result
}

// A callback is a function that an operation calls with values of its own.
type callback func(args ...*Matrix) *Matrix

// callback makes one from a function's name or a lambda.
func (f *frame) callback(x ast.Expr) callback {
	return func(args ...*Matrix) (result *Matrix) {
		operation := f.pos
		switch x := ast.Unparen(x).(type) {
		case *ast.Lambda:
			inner := *f
			inner.vars = maps.Clone(f.vars)
			for i, param := range x.Params {
				inner.bind(param, args[i])
			}
			result = inner.eval(x.Body)
		case *ast.FuncName:
			result = f.callNamed(x, args)
		}
		f.pos = operation // which may yet refuse the result
		return result
	}
}

func (f *frame) callNamed(name *ast.FuncName, args []*Matrix) *Matrix {
	if name.Func == nil {
		return f.callBuiltin(name.Name, args)
	}
	cells := make([]*cell, len(args))
	for i, arg := range args {
		cells[i] = &cell{arg}
	}
	return f.invoke(name.Func, cells)
}

func higherOrder(name string, f callback, args []*Matrix) *Matrix {
	first, last := args[0], args[len(args)-1]
	switch name {
	case "map":
		return first.apply(false, func(x number) number { return f(scalar(x)).only() })
	case "zip":
		needSameShape(first, last)
		return broadcast(func(x, y number) number { return f(scalar(x), scalar(y)).only() }, false, first, last)
	case "filter":
		kept := zeros(0, last.Cols, last.IsFloat)
		for i := range last.Rows {
			if f(last.row(i)).isTrue() {
				kept = concat(kept, last.row(i))
			}
		}
		return kept
	case "reduce":
		soFar := first
		for i := range last.Rows {
			soFar = f(soFar, last.row(i))
		}
		return soFar
	case "scan":
		soFar, stacked := first, nothing()
		for i := range last.Rows {
			soFar = f(soFar, last.row(i))
			stacked = concat(stacked, soFar)
		}
		return stacked
	}
	panic("oracle: unknown higher-order function " + name)
}

// callBuiltin adds the functions that need a running program to the pure ones.
func (m *machine) callBuiltin(name string, args []*Matrix) *Matrix {
	switch name {
	case "print":
		if a := args[0]; a.Cols != 1 && !a.is(0, 0) {
			failf("print needs a column of bytes, not %s", a.shape())
		}
		return m.write(text(args[0]))
	case "printM":
		return m.write(toString(args[0]))
	case "printf":
		return m.write(sprintf(text(args[0]), args[1:]))
	case "argc":
		return scalar(integer(len(m.Args)))
	case "arg":
		i := args[0].only().natural()
		if i >= len(m.Args) {
			failf("there is no argument %d", i)
		}
		return column([]byte(m.Args[i]))
	case "atEnd":
		return scalar(boolean(len(m.unread) == 0))
	case "read":
		if len(m.unread) == 0 {
			failf("standard input has no more numbers")
		}
		word := m.unread[0]
		m.unread = m.unread[1:]
		return scalar(parseNumber(word))
	}
	return callPure(name, args)
}

func (m *machine) write(s string) *Matrix {
	m.stdout.WriteString(s)
	return nothing()
}
