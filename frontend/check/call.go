package check

import (
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
)

func (r *resolver) call(call *ast.Call) {
	callee := call.Callee
	known := !r.explainUnknown(call) && r.bindFunc(callee)
	matched := known && r.matchArguments(call)
	if known && !matched {
		r.explainMisuse(call)
	}
	r.use(callee)
	if matched && callee.Builtin == builtin.Given {
		r.ask(call.Args[0])
	}
	for i, arg := range call.Args {
		_, isLambda := arg.(*ast.Lambda)
		switch {
		case i == 0 && isHigherOrder(callee) && !matched && call.NameOf(0) != nil: // `x => …` for a function, which has been reported
		case i == 0 && isHigherOrder(callee):
			call.Args[0] = r.callback(arg, callee.Name, callee.Builtin.Callback)
		case i == 0 && isLambda && !known: // the misspelt name is error enough
		default:
			r.walk(arg)
		}
		if id, ok := ast.Unparen(arg).(*ast.Ident); ok && matched && callee.Func != nil {
			r.pass(id, parameter{callee.Func, call.Slots[i]})
		}
	}
}

// ask records the argument of `_given`.
func (r *resolver) ask(arg ast.Expr) {
	if id, ok := arg.(*ast.Ident); ok && !r.lambda {
		if i, isParam := r.params[id.Name]; isParam {
			r.fn.Asks[r.fn.Params[i]] = true
			return
		}
	}
	r.errorf(arg, "_given takes the name of one of the function's parameters")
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
	case *ast.FuncName: // the tree has been checked before
		r.bindCallback(arg, caller, n)
		r.use(arg)
	case *ast.Lambda:
		if len(arg.Params) != n {
			r.errorf(arg, "%s calls its function with %s, but this `fn` takes %d", caller, count(n, "argument"), len(arg.Params))
		}
		inner := &resolver{checker: r.checker, fn: r.fn, params: r.parameters(arg.Params), lambda: true, variables: r.variables}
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
	case !formalsOf(name).Accepts(n):
		c.errorf(name, "%s calls its function with %s, but %s takes %s", caller, count(n, "argument"), signature(name), arity(formalsOf(name)))
	}
}

func isHigherOrder(f *ast.FuncName) bool { return f.Builtin != nil && f.Builtin.Callback > 0 }
