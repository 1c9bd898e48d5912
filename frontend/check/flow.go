package check

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
)

// A state is what is known about the variables at one point of a body.
type state struct {
	reachable bool
	surely    *varSet // assigned on every path to here
	possibly  *varSet // assigned on some path that repeats no enclosing loop
}

// join returns the state where two paths meet.
func join(a, b state) state {
	switch {
	case !a.reachable:
		return b
	case !b.reachable:
		return a
	}
	return state{true, intersection(a.surely, b.surely), union(a.possibly, b.possibly)}
}

// A flow follows the paths through one body. A variable never loses its value,
// so one pass is enough: going round a loop again adds nothing to what is surely
// assigned, and a read that only a later round could satisfy waits in doubtful
// until the end of the loop is known.
type flow struct {
	state
	variables variables
	shadowed  map[string]int // by how many enclosing lambdas
	doubtful  []*ast.Ident   // reads of what is not even possibly assigned

	breaks, continues state // the paths that leave the innermost loop's body so
}

// variables holds every name that a body reads or assigns.
type variables map[string]*variable

type variable struct {
	number   int
	assigned bool // anywhere in the body, or before it
}

// followFlow sets MaybeUnset throughout a body, and reports the reads that no
// assignment can come before. It returns the flow at the body's end.
func (c *checker) followFlow(body []ast.Stmt, given []string) *flow {
	f := &flow{state: state{reachable: true}, variables: variables{}, shadowed: map[string]int{}}
	for _, name := range given {
		f.assign(name)
	}
	f.stmts(body)
	c.reportUnassigned(f.doubtful, f.variables)
	return f
}

func (f *flow) stmts(list []ast.Stmt) {
	for _, s := range list {
		f.stmt(s)
	}
}

func (f *flow) stmt(s ast.Stmt) {
	switch s := s.(type) {
	case *ast.Block:
		f.stmts(s.Stmts)
	case *ast.Bad:
		for _, id := range s.Names {
			f.assign(id.Name)
		}
		if s.Body != nil { // a loop has all the paths that any head could give it
			f.loop(func() state { return f.state }, s.Body, nil)
		}
	case *ast.ExprStmt:
		f.expr(s.X)
	case *ast.If:
		yes, no := f.condition(s.Cond)
		f.state = yes
		f.stmt(s.Then)
		afterThen := f.state
		f.state = no
		f.stmt(s.Else)
		f.state = join(afterThen, f.state)
	case *ast.While:
		f.loop(func() state { return f.loopTest(s.Cond) }, s.Body, nil)
	case *ast.For:
		f.expr(s.Init)
		f.loop(func() state { return f.loopTest(s.Cond) }, s.Body, s.Post)
	case *ast.ForIn:
		f.expr(s.Rows)
		f.loop(func() state {
			noRows := f.state
			f.assign(s.Var.Name)
			return noRows
		}, s.Body, nil)
	case *ast.Return:
		f.expr(s.X)
		f.reachable = false
	case *ast.Break:
		f.breaks = join(f.breaks, f.state)
		f.reachable = false
	case *ast.Continue:
		f.continues = join(f.continues, f.state)
		f.reachable = false
	}
}

// loop follows a loop. Its head moves on to the start of the body, and returns
// the state in which the loop ends instead.
func (f *flow) loop(head func() state, body ast.Stmt, step ast.Expr) {
	outerBreaks, outerContinues, outerDoubts := f.breaks, f.continues, len(f.doubtful)
	f.breaks, f.continues = state{}, state{}

	exit := head()
	f.stmt(body)
	f.state = join(f.continues, f.state)
	f.expr(step)
	exit = join(f.breaks, exit)

	if f.reachable { // the loop can go round, and carry its assignments to all of itself
		exit.possibly = union(exit.possibly, f.possibly)
		left := slices.DeleteFunc(f.doubtful[outerDoubts:], func(id *ast.Ident) bool {
			return f.possibly.has(f.variable(id.Name).number)
		})
		f.doubtful = f.doubtful[:outerDoubts+len(left)]
	}
	f.state, f.breaks, f.continues = exit, outerBreaks, outerContinues
}

func (f *flow) loopTest(cond ast.Expr) (exit state) {
	f.state, exit = f.condition(cond)
	exit.reachable = exit.reachable && !alwaysTrue(cond)
	return exit
}

// alwaysTrue reports whether x is a literal whose entries are all above 0.
func alwaysTrue(x ast.Expr) bool {
	switch x := ast.Unparen(x).(type) {
	case *ast.Number:
		return x.Int > 0 || x.Float > 0
	case *ast.Matrix:
		return !slices.ContainsFunc(slices.Concat(x.Rows...), func(entry ast.Expr) bool { return !alwaysTrue(entry) })
	}
	return false
}

// condition follows x, and returns the states in which it is true and false.
func (f *flow) condition(x ast.Expr) (yes, no state) {
	switch x := ast.Unparen(x).(type) {
	case *ast.Unary:
		if x.Op == ast.Not { // yes and no differ only after && and ||, which give 0 or 1
			no, yes = f.condition(x.X)
			return yes, no
		}
	case *ast.Binary:
		var decided state
		switch x.Op {
		case ast.And:
			f.state, decided = f.condition(x.X)
			yes, no = f.condition(x.Y)
			return yes, join(decided, no)
		case ast.Or:
			decided, f.state = f.condition(x.X)
			yes, no = f.condition(x.Y)
			return join(decided, yes), no
		}
	}
	f.expr(x)
	return f.state, f.state
}

// expr follows x, which may be nil, in the order of evaluation.
func (f *flow) expr(x ast.Expr) { ast.Inspect(x, f.visit) }

func (f *flow) exprs(list []ast.Expr) {
	for _, x := range list {
		f.expr(x)
	}
}

func (f *flow) visit(n ast.Node) (descend bool) {
	switch n := n.(type) {
	case *ast.Ident:
		f.read(n)
	case *ast.Binary:
		if n.Op != ast.And && n.Op != ast.Or {
			return true
		}
		f.state = join(f.condition(n))
	case *ast.Assign:
		f.assignment(n.Target, n.Op, n.Value)
	case *ast.Unpack:
		f.unpack(n)
	case *ast.IncDec:
		f.assignment(n.Target, n.Op, nil)
	case *ast.Call:
		f.call(n)
	case *ast.Lambda: // call follows those that stand where they may
	default:
		return true
	}
	return false
}

func (f *flow) assignment(target ast.Expr, op ast.Op, value ast.Expr) {
	switch id, partial := targetVariable(target); {
	case partial:
		f.exprs(target.(*ast.Select).Args)
		f.expr(value)
		f.read(id)
	case op == ast.NoOp:
		f.expr(value)
		f.assign(id.Name)
	default:
		f.read(id)
		f.expr(value)
		// An update cannot be what first gives a variable its value.
		if f.shadowed[id.Name] == 0 {
			f.surely = f.surely.with(f.variable(id.Name).number)
		}
	}
}

func (f *flow) unpack(u *ast.Unpack) {
	for _, target := range u.Targets {
		if s, ok := target.(*ast.Select); ok {
			f.exprs(s.Args)
		}
	}
	f.exprs(u.Values)
	for _, target := range u.Targets {
		if id, partial := targetVariable(target); partial {
			f.read(id)
		} else {
			f.assign(id.Name)
		}
	}
}

func (f *flow) call(call *ast.Call) {
	args := call.Args
	if !isHigherOrder(call.Callee) || len(args) == 0 {
		f.exprs(args)
		if b := call.Callee.Builtin; b != nil && b.Name == "error" {
			f.reachable = false
		}
		return
	}
	f.exprs(args[1:])
	if lambda, ok := args[0].(*ast.Lambda); ok {
		before := f.state // it may never be called
		for _, p := range lambda.Params {
			f.shadowed[p.Name]++
		}
		f.expr(lambda.Body)
		for _, p := range lambda.Params {
			f.shadowed[p.Name]--
		}
		f.state = before
	}
}

func (f *flow) read(id *ast.Ident) {
	if f.shadowed[id.Name] > 0 {
		return
	}
	v := f.variable(id.Name)
	id.MaybeUnset = !f.surely.has(v.number)
	if id.MaybeUnset && f.reachable && !f.possibly.has(v.number) {
		f.doubtful = append(f.doubtful, id)
	}
}

func (f *flow) assign(name string) {
	if f.shadowed[name] > 0 {
		return
	}
	v := f.variable(name)
	v.assigned = true
	f.surely, f.possibly = f.surely.with(v.number), f.possibly.with(v.number)
}

func (f *flow) variable(name string) *variable {
	v := f.variables[name]
	if v == nil {
		v = &variable{number: len(f.variables)}
		f.variables[name] = v
	}
	return v
}
