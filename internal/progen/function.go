package progen

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
)

// A function has been generated for one call, and may serve others that meet
// the same assumptions.
type function struct {
	name     string
	depth    string      // the name of its first parameter, if it is recursive
	params   []*variable // after the depth
	defaults map[*variable]value
	results  []value // their shapes and bounds
	trips    int     // how often it may be called
	callers  ringSet // what it assumes of its caller's semiring; empty if nothing
}

const maxRecursion = 2

// callStatement calls a function, and shows what became of its arguments.
func (g *generator) callStatement() {
	s := g.someShape()
	if len(g.functions) > 0 && g.chance(50) {
		s = pick(g, g.functions...).results[0].shape
	}
	if v := g.invocation(s, 1); g.chance(20) {
		g.discard(v)
	} else {
		g.consume(v)
	}
	if x := g.inRole(mutable); x != nil {
		g.show(x.value)
	}
}

// invocation returns a call whose result has shape s, or a leaf if there is no
// such function and no room for one.
func (g *generator) invocation(s shape, d int) value {
	i := slices.IndexFunc(g.functions, func(f *function) bool { return f.results[0].shape == s && g.mayCall(f) })
	switch {
	case i >= 0:
		return g.callOf(g.functions[i], g.dim(g.between(1, maxRecursion)), d)
	case g.mayDefine():
		return g.callOf(g.define(s, pick(g, 1, 1, 2)), g.dim(maxRecursion), d)
	}
	return g.leaf(s)
}

func (g *generator) mayCall(f *function) bool {
	return g.trips <= f.trips && (f.callers == 0 || g.rings.only(f.callers))
}

func (g *generator) mayDefine() bool { return g.calls < 2 && g.linesLeft > 5 }

// callOf returns a call of f; depth is its first argument if it is recursive.
func (g *generator) callOf(f *function, depth value, d int) value {
	var args []value
	var shared *variable
	for _, p := range f.params {
		passable := func(x *variable) bool { return x.role == mutable && x.shape == p.shape && x.bound == p.bound }
		if shared == nil || !passable(shared) || g.chance(25) {
			shared = g.find(passable)
		}
		if shared != nil && g.chance(85) {
			args = append(args, shared.value)
			continue
		}
		arg := g.within(g.expr(p.shape, d), p.bound)
		if p.role == mutable && g.find(func(x *variable) bool { return x.text == arg.text && !passable(x) }) != nil {
			arg = g.infix(ast.DotPlus, arg, integer(0)) // a value, out of the function's reach
		}
		args = append(args, arg)
	}
	if args = g.withNames(f, args); f.depth != "" {
		args = append([]value{depth}, args...)
	}
	return call(f.results[0].shape, f.results[0].bound, f.name, args...)
}

// parameters returns parameters that mostly suit the variables in scope, and
// often suit one of them twice.
func (g *generator) parameters() []*variable {
	var params []*variable
	like := g.inRole(mutable)
	for range g.between(1, 3) {
		if like == nil || g.chance(40) && len(params) > 0 {
			like = &variable{value: value{shape: g.someShape(), bound: pick(g, mutableBounds...)}}
		}
		params = append(params, &variable{
			value: atom(like.shape, like.bound, "%s", g.fresh("p")),
			role:  pick(g, mutable, mutable, constant),
		})
	}
	return params
}

// define writes a function that can be called here. The first of its n results has shape s.
func (g *generator) define(s shape, n int) *function {
	f := &function{name: g.fresh("f"), params: g.parameters(), defaults: make(map[*variable]value), trips: g.trips}
	for range n {
		f.results = append(f.results, value{shape: s, bound: bound{max: pick(g, 99., 9999), frac: pick(g, 0, 2), wild: g.chance(30)}})
		s = pick(g, s, f.params[0].shape, g.someShape())
	}
	if g.trips*(maxRecursion+1) <= maxTrips && g.chance(25) {
		f.depth = g.fresh("depth")
	}
	g.chooseDefaults(f)
	caller := g.body
	g.body = &body{
		scope: slices.Clone(f.params), trips: caller.trips, calls: caller.calls + 1, results: f.results,
		rings: arithmetic, allowed: g.semirings,
	}
	if g.chance(45) {
		// It switches only among these, so they also cover a call of itself.
		f.callers = caller.rings | g.someRing(builtinRings)
		g.rings, g.allowed, g.inherited = f.callers, f.callers, f.callers
		g.emit("#_;")
	}
	g.functionBody(f)

	g.defs = append(g.defs, "def "+g.signature(f)+" {")
	for _, line := range g.lines {
		g.defs = append(g.defs, "    "+line)
	}
	g.defs = append(g.defs, "}")
	g.linesLeft -= 2
	g.functions = append(g.functions, f)
	g.body = caller
	return f
}

// functionBody writes the statements of f.
func (g *generator) functionBody(f *function) {
	var depth value
	if f.depth != "" {
		g.trips *= maxRecursion + 1
		depth = g.introduce(f.depth, constant, scalar, count(maxRecursion)).value
		g.emit("if (%s <= 0) return %s;", depth, g.returned())
	}
	for _, p := range f.params {
		if p.role == mutable {
			g.changeParameter(p)
		}
	}
	switch {
	case f.depth == "":
	case len(f.results) > 1 && g.chance(60):
		g.takeResults(f, g.infix(ast.Minus, depth, integer(1)))
	default:
		g.consume(g.callOf(f, g.infix(ast.Minus, depth, integer(1)), 1))
	}
	if g.chance(70) {
		g.statements()
	}
	g.emit("return %s;", g.returned())
}

// changeParameter writes to p and rebinds it, in the orders that decide
// whether the caller sees the write.
func (g *generator) changeParameter(p *variable) {
	choose(g, actions{
		{3, func() { g.emit("%s;", g.change(p)) }},
		{1, func() { g.emit("%s; %s;", g.change(p), g.rebind(p, 1)) }},
		{2, func() {
			g.emit("if (%s) %s;", g.condition(), g.rebind(p, 1))
			g.emit("%s;", g.change(p))
		}},
		{1, func() {}},
	})()
}

// returned is what follows a `return`.
func (g *generator) returned() string {
	var items []value
	for _, result := range g.results {
		items = append(items, g.within(g.expr(result.shape, 1), result.bound))
	}
	return list(items)
}
