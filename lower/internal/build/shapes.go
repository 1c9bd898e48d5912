package build

import (
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// checkShapes reports the shape errors that are certain: those in an expression
// without variables, and those in code that always runs. It does not depend on
// the optimiser, so that the same programs are refused with and without it.
func checkShapes(p *ir.Program, funcs []*ir.Func, errs *source.Diagnostics) {
	for _, f := range append(funcs, p.Roots()...) {
		for x := range ir.Exprs(f.Body) {
			if message := x.Mismatch(); message != "" && !x.Has(func(e *ir.Expr) bool { return e.Op == ir.Ref }) {
				errs.Errorf(x.Pos, "%s", message)
			}
		}
	}
	for _, f := range p.Roots() {
		const budget = 1000
		(&shapeChecker{errs: errs, calls: budget}).run(f, nil, f.Pos)
	}
}

// A shapeChecker runs the unconditional part of a program on shapes.
type shapeChecker struct {
	errs  *source.Diagnostics
	calls int // that it may still follow
}

// A frame holds a stand-in for each variable's value: a constant, or just a type.
type frame struct {
	values map[*ir.Var]*ir.Expr
	blame  source.Pos // the program's call, if this is in the library
}

func unknown(t ir.Type) *ir.Expr { return ir.NewRef(&ir.Var{Type: t}) }

// run returns a stand-in for the result of f.
func (c *shapeChecker) run(f *ir.Func, args []*ir.Expr, call source.Pos) *ir.Expr {
	fr := frame{values: make(map[*ir.Var]*ir.Expr), blame: call}
	for k, arg := range args {
		if fr.values[f.Params[k]] = arg; f.WritesAny() {
			fr.values[f.Params[k]] = unknown(arg.Type)
		}
	}
	for _, s := range f.Body {
		var value *ir.Expr
		if s.X != nil {
			value = c.eval(s.X, fr)
		}
		if s.Kind == ir.Return {
			return value.Values()[0]
		}
		for inner := range ir.Stmts([]*ir.Stmt{s}) {
			if inner.Kind == ir.Return || inner.Kind == ir.Do && inner.Leaves() {
				return unknown(ir.Any) // the rest may not run
			}
			for _, v := range inner.Defines() {
				delete(fr.values, v)
			}
			for _, v := range inner.X.Changed() {
				if old := fr.values[v]; old != nil {
					fr.values[v] = unknown(old.Type)
				}
			}
		}
		if vars := s.Defines(); vars != nil {
			fr.values[vars[0]] = value
		}
	}
	return unknown(ir.Any)
}

func (c *shapeChecker) eval(x *ir.Expr, fr frame) *ir.Expr {
	if x.Op == ir.Ref && fr.values[x.Var] != nil {
		return fr.values[x.Var]
	}
	e := *x
	e.Args = make([]*ir.Expr, len(x.Certain()))
	for k := range e.Args {
		e.Args[k] = c.eval(x.Args[k], fr)
	}
	if e.Pos.File != nil && e.Pos.File.Library {
		e.Pos = fr.blame
	}
	if e.Op == ir.Call && c.calls > 0 {
		c.calls--
		return c.run(e.Func, e.Args, e.Pos)
	}
	if message := e.Mismatch(); message != "" {
		if advice := adviceOnStacking(x, &e); advice != "" {
			problem, _, _ := strings.Cut(message, "; ")
			message = problem + "; " + advice
		}
		c.errs.Errorf(e.Pos, "%s", message)
		return unknown(ir.Any)
	}
	return e.Retyped()
}

// adviceOnStacking is for `0:n - 1` and `One(n - 1:1)`, where the usual advice to broadcast would turn
// an error into a wrong answer. typed is x with the shapes of its operands. It returns "" for anything else.
func adviceOnStacking(x, typed *ir.Expr) string {
	stacksTwo := func(k int) bool { return x.Args[k].Op == ir.Concat && typed.Args[k].Type.Rows == 2 }
	switch {
	case x.Op != ir.Plus && x.Op != ir.Minus:
	case stacksTwo(0):
		return "`a:b` stacks two numbers before " + x.Op.Symbol + " applies, and those from a up to b are `range(a, b)`"
	case stacksTwo(1):
		return "`:` binds before " + x.Op.Symbol + ", so a size needs brackets, as in `(n " + x.Op.Symbol + " 1):1`"
	}
	return ""
}
