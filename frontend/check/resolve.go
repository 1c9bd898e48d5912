package check

import "github.com/blastoff-lang/bl2go/frontend/ast"

// A resolver walks one body. It binds functions and semirings, checks that
// statements and assignments stand where they may, and adds to the call graph.
type resolver struct {
	*checker
	fn     *ast.Func      // nil at top level
	params map[string]int // of fn, or of the innermost lambda
	lambda bool
	loops  int

	variables map[string]bool // those assigned so far
}

func (c *checker) resolveFunc(f *ast.Func) {
	c.checkSignature(f)
	r := &resolver{checker: c, fn: f, params: c.parameters(f.Params), variables: map[string]bool{}}
	r.stmts(f.Body.Stmts)
}

func (c *checker) resolveSemiring(s *ast.Semiring) {
	for _, op := range []*ast.FuncName{s.Plus, s.Times} {
		c.bindCallback(op, "a semiring", 2)
		if op.Func != nil {
			c.graph.link(s, op.Func)
		}
	}
}

// parameters checks a parameter list, and returns each name's place in it.
func (c *checker) parameters(params []*ast.Ident) map[string]int {
	index := make(map[string]int, len(params))
	for i, p := range params {
		if _, ok := index[p.Name]; ok {
			c.errorf(p, "there is already a parameter named %s", p.Name)
		}
		c.allowName(p, "parameter")
		index[p.Name] = i
	}
	return index
}

func (r *resolver) stmts(list []ast.Stmt) {
	for i, s := range list {
		if _, ok := s.(*ast.Return); ok && r.endsFunction(s) && i+1 < len(list) {
			r.errorf(list[i+1], "this statement follows a `return`, so it would never run")
		}
		r.walk(s)
	}
}

// endsFunction reports whether s, a return, is surely in a function.
func (r *resolver) endsFunction(s ast.Stmt) bool { return r.fn != nil && r.isWhole(s) }

func (r *resolver) walk(nodes ...ast.Node) {
	for _, n := range nodes {
		ast.Inspect(n, r.visit)
	}
}

func (r *resolver) visit(n ast.Node) (descend bool) {
	switch n := n.(type) {
	case *ast.Block:
		r.stmts(n.Stmts)
		return false
	case *ast.While:
		r.loop(n.Cond, n.Body)
		return false
	case *ast.For:
		r.loop(n.Init, n.Cond, n.Post, n.Body)
		return false
	case *ast.ForIn:
		r.target(n.Var)
		r.loop(n.Rows, n.Body)
		return false
	case *ast.Break:
		r.requireLoop(n, "break")
	case *ast.Continue:
		r.requireLoop(n, "continue")
	case *ast.Return:
		if !r.isWhole(n) {
			break
		}
		if r.fn == nil {
			r.errorf(n, "`return` is allowed only in a function")
			break
		}
		r.walk(n.X)
		r.checkReturn(n)
		return false
	case *ast.UseSemiring:
		r.bindSemiring(n)
		if r.fn != nil && n.Decl != nil {
			r.graph.link(r.fn, n.Decl)
		}
	case *ast.Assign:
		r.target(n.Target)
		if id, ok := n.Target.(*ast.Ident); ok && n.Op == ast.Concat {
			r.appends[id] = n
		}
	case *ast.Unpack:
		for _, target := range n.Targets {
			r.target(target)
			r.walk(target)
		}
		for _, value := range n.Values {
			r.walk(value)
		}
		r.checkUnpack(n)
		return false
	case *ast.IncDec:
		r.target(n.Target)
	case *ast.Call:
		r.call(n)
		return false
	case *ast.Lambda:
		r.errorf(n, "`fn` is allowed only as the first argument of the built-in map, zip, filter, reduce and scan")
		return false
	}
	return true
}

func (r *resolver) loop(parts ...ast.Node) {
	r.loops++
	r.walk(parts...)
	r.loops--
}

func (r *resolver) requireLoop(n ast.Node, keyword string) {
	if r.loops == 0 && r.isWhole(n) {
		r.errorf(n, "`%s` is allowed only in a loop", keyword)
	}
}

// target checks the left side of an assignment.
func (r *resolver) target(x ast.Expr) {
	id, partial := targetVariable(x)
	if !partial {
		r.allowName(id, "variable")
		r.variables[id.Name] = true
	}
	switch i, isParam := r.params[id.Name]; {
	case r.lambda && !isParam:
		r.errorf(id, "a `fn` may assign only to its own parameters, and %s is not one", id.Name)
	case !r.lambda && isParam && partial:
		r.graph.written = append(r.graph.written, parameter{r.fn, i})
	}
}

// targetVariable returns the variable that an assignment to x changes, and
// whether it changes only a selection.
func targetVariable(x ast.Expr) (id *ast.Ident, partial bool) {
	if s, ok := x.(*ast.Select); ok {
		return s.X.(*ast.Ident), true
	}
	return x.(*ast.Ident), false
}
