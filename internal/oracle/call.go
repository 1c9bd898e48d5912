package oracle

import (
	"maps"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
)

// maxDepth keeps an endless recursion from exhausting Go's stack.
const maxDepth = 20_000

// call returns at least the first `taken` results of x.
func (f *frame) call(x *ast.Call, taken int) []*Matrix {
	switch callee := x.Callee; {
	case callee.Func != nil:
		args := make([]*cell, len(callee.Func.Params))
		for k, c := range f.references(x.Args) {
			f.blame(x.Args[k].Extent().From)
			args[x.Slots[k]] = admit(callee.Func, x.Slots[k], c)
		}
		f.blame(x.From)
		return f.invoke(callee.Func, args, taken)
	case callee.Builtin == builtin.Given:
		return []*Matrix{scalar(boolean(!f.omitted[x.Args[0].(*ast.Ident).Name]))}
	case callee.Builtin.Callback > 0:
		args, _ := f.arguments(x, 1)
		return []*Matrix{higherOrder(callee.Name, f.callback(x.Args[0]), args[1:])}
	}
	args, options := f.arguments(x, 0)
	return f.builtinResults(x.Callee.Name, args, options)
}

// arguments evaluates those of a built-in function, from the first-th on, and
// returns them in the order of its parameters, apart from the options.
func (f *frame) arguments(x *ast.Call, first int) (args []*Matrix, options map[string]*Matrix) {
	args, options = make([]*Matrix, len(x.Args)), map[string]*Matrix{}
	for k := first; k < len(x.Args); k++ {
		if value := f.eval(x.Args[k]); x.Slots[k] == ast.Option {
			options[x.NameOf(k).Name] = value
		} else {
			args[x.Slots[k]] = value
		}
	}
	f.blame(x.From)
	return args[:len(args)-len(options)], options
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

// invoke runs fn on admitted arguments, which are nil where they are left out.
func (f *frame) invoke(fn *ast.Func, args []*cell, taken int) []*Matrix {
	if f.depth++; f.depth > maxDepth {
		fail(ErrTooLong)
	}
	callee := f.newFrame(f.current)
	callee.fn, callee.taken, callee.omitted = fn, taken, map[string]bool{}
	for i, param := range fn.Params {
		if args[i] == nil {
			args[i], callee.omitted[param.Name] = admit(fn, i, &cell{f.eval(fn.Defaults[param])}), true
		}
		callee.vars[param.Name] = args[i]
	}
	callee.exec(fn.Body)
	f.depth--
	if callee.results == nil {
		return []*Matrix{nothing()}
	}
	return callee.results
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
		return f.builtinResults(name.Name, args, nil)[0]
	}
	cells := make([]*cell, len(name.Func.Params))
	f.blame(name.From)
	for i, arg := range args {
		cells[i] = admit(name.Func, i, &cell{arg})
	}
	return f.invoke(name.Func, cells, 1)[0]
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

// builtinResults returns all the results of a built-in function.
func (m *machine) builtinResults(name string, args []*Matrix, options map[string]*Matrix) []*Matrix {
	if len(options) > 0 {
		fail(ErrUnsupported)
	}
	if results := decomposition(name, args); results != nil {
		return results
	}
	return []*Matrix{m.callBuiltin(name, args)}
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
