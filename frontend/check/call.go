package check

import (
	"fmt"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
)

func (r *resolver) call(call *ast.Call) {
	callee, args := call.Callee, call.Args
	known := r.bindFunc(callee)
	if known && !accepts(callee, len(args)) {
		r.errorf(callee, "%s takes %s, but is given %d", signature(callee), arity(callee), len(args))
	}
	r.use(callee)
	if len(args) > 0 {
		_, isLambda := args[0].(*ast.Lambda)
		if isHigherOrder(callee) {
			args[0] = r.callback(args[0], callee.Name, callee.Builtin.Callback)
			args = args[1:]
		} else if isLambda && !known {
			args = args[1:] // the misspelt name is error enough
		}
	}
	for i, arg := range args {
		r.walk(arg)
		if id, ok := ast.Unparen(arg).(*ast.Ident); ok && callee.Func != nil && i < len(callee.Func.Params) {
			r.pass(id, parameter{callee.Func, i})
		}
	}
}

// use records that the body being resolved may call a function.
func (r *resolver) use(name *ast.FuncName) {
	switch {
	case r.fn == nil:
	case name.Func != nil:
		r.graph.link(r.fn, name.Func)
	case name.Builtin != nil && name.Builtin.DoesIO:
		r.fn.DoesIO = true
	}
}

// pass records that a variable is passed by reference.
func (r *resolver) pass(id *ast.Ident, to parameter) {
	switch i, isParam := r.params[id.Name]; {
	case r.lambda && !isParam:
		r.graph.lent = append(r.graph.lent, loan{id, to})
	case !r.lambda && isParam:
		r.graph.passedTo[to] = append(r.graph.passedTo[to], parameter{r.fn, i})
	}
}

// callback resolves the first argument of a higher-order function, which will
// call it with n arguments, and returns what stands in its place.
func (r *resolver) callback(arg ast.Expr, caller string, n int) ast.Expr {
	switch arg := arg.(type) {
	case *ast.Ident:
		name := &ast.FuncName{Span: arg.Span, Name: arg.Name}
		r.bindCallback(name, caller, n)
		r.use(name)
		return name
	case *ast.Lambda:
		if len(arg.Params) != n {
			r.errorf(arg, "%s calls its function with %s, but this `fn` takes %d", caller, count(n, "argument"), len(arg.Params))
		}
		inner := &resolver{checker: r.checker, fn: r.fn, params: r.parameters(arg.Params), lambda: true}
		inner.walk(arg.Body)
	default:
		r.errorf(arg, "the first argument of %s must be a function's name or `fn(x) => expression`", caller)
	}
	return arg
}

// bindCallback resolves a function that caller will call with n values.
func (c *checker) bindCallback(name *ast.FuncName, caller string, n int) {
	switch {
	case !c.bindFunc(name):
	case isHigherOrder(name):
		c.errorf(name, "%s needs a function as its first argument, so %s cannot call it", name.Name, caller)
	case !accepts(name, n):
		c.errorf(name, "%s calls its function with %s, but %s takes %s", caller, count(n, "argument"), signature(name), arity(name))
	}
}

func isHigherOrder(f *ast.FuncName) bool { return f.Builtin != nil && f.Builtin.Callback > 0 }

func accepts(f *ast.FuncName, n int) bool {
	if f.Builtin != nil {
		return f.Builtin.Accepts(n)
	}
	return len(f.Func.Params) == n
}

// signature returns a call of f as the manual would write it.
func signature(f *ast.FuncName) string {
	if f.Builtin != nil {
		return f.Builtin.Signature()
	}
	const longest = 12
	var names []string
	for i, p := range f.Func.Params {
		if i == longest {
			names = append(names, "…")
			break
		}
		names = append(names, p.Name)
	}
	return f.Name + "(" + strings.Join(names, ", ") + ")"
}

// arity says how many arguments f takes.
func arity(f *ast.FuncName) string {
	b := f.Builtin
	if b == nil {
		return count(len(f.Func.Params), "argument")
	}
	switch fewest := len(b.Params) - b.Optional; {
	case b.Variadic:
		return "at least " + count(fewest, "argument")
	case b.Optional > 0:
		return fmt.Sprintf("%d to %d arguments", fewest, len(b.Params))
	default:
		return count(fewest, "argument")
	}
}
