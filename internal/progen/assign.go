package progen

import "github.com/blastoff-lang/bl2go/frontend/ast"

func assignment(target string, op ast.Op, w value, s shape, b bound) value {
	v := value{target + " " + string(op) + "= " + w.text, assignLevel, s, b}
	if op == ast.Convolve { // bare, or as an operand of &&, it could be a slip for !=
		return atom(s, b, "((%s))", v)
	}
	return v
}

// effect returns an expression of shape s that changes a variable or prints, if one can be had.
func (g *generator) effect(s shape, d int) value {
	same := g.find(func(x *variable) bool { return x.role == mutable && x.shape == s })
	other := g.find(func(x *variable) bool { return x.role == mutable && !x.isEmpty() })
	total := g.find(func(x *variable) bool { return x.role == accumulator && x.shape == s })
	return choose(g, values{
		{when(same != nil, 4), func() value { return g.rebind(same, d) }},
		{when(other != nil && s.entries() <= 6, 2), func() value {
			w := g.within(g.expr(s, d), other.bound)
			return assignment(g.selection(other.shape, s, 0).of(other.value).text, ast.NoOp, w, s, w.bound)
		}},
		{when(total != nil, 6), func() value { return g.accumulate(total, g.expr(s, d)) }},
		{when(total != nil, 4), func() value { return g.step(total.value) }},
		{3, func() value { return g.invocation(s, d) }},
	})()
}

// rebind gives a mutable variable a new value, often one made from the old.
func (g *generator) rebind(x *variable, d int) value {
	v := g.expr(x.shape, d)
	if g.chance(50) {
		op := pick(g, ast.Plus, ast.Plus, ast.Times, ast.Minus)
		if domain := g.rings.domain(); x.fits(domain) && v.fits(domain) && g.infix(op, x.value, v).fits(x.bound) {
			return assignment(x.text, op, v, x.shape, x.bound)
		}
		v = g.binary(op, x.value, v)
	}
	return assignment(x.text, ast.NoOp, g.within(v, x.bound), x.shape, x.bound)
}

// change returns an assignment to all or part of a mutable variable.
func (g *generator) change(x *variable) value {
	return choose(g, values{
		{3, func() value { return g.rebind(x, 2) }},
		{when(!x.isEmpty(), 5), func() value {
			sel := g.part(x.shape)
			w := g.operandFor(sel, x.bound, 1)
			return assignment(x.text+sel.text, ast.NoOp, w, w.shape, w.bound)
		}},
		{when(!x.isEmpty(), 1), func() value {
			w := g.within(g.leaf(scalar), x.bound)
			return assignment(x.text+g.support(x.shape), ast.NoOp, w, w.shape, w.bound)
		}},
	})()
}

// accumulate adds v, which has its shape, to an accumulator.
func (g *generator) accumulate(x *variable, v value) value {
	v = g.within(v, x.increment())
	plus := x.fits(g.rings.domain()) && v.fits(g.rings.domain())
	assign := func(op ast.Op, w value) value { return assignment(x.text, op, w, x.shape, x.bound) }
	return choose(g, values{
		{when(plus, 8), func() value { return assign(ast.Plus, v) }},
		{when(plus, 1), func() value { return assign(ast.NoOp, g.infix(ast.Plus, x.value, v)) }},
		{when(plus, 1), func() value { return assign(ast.NoOp, g.infix(ast.Plus, v, x.value)) }},
		{1, func() value { return assign(ast.NoOp, g.infix(ast.DotPlus, x.value, v)) }},
		{2, func() value { return assign(ast.Minus, v) }},
	})()
}

// step returns `target++` or `target--`.
func (g *generator) step(target value) value {
	return value{target.text + pick(g, "++", "--"), assignLevel, target.shape, target.bound}
}

// grow returns an addition to all or part of an accumulator.
func (g *generator) grow(x *variable) value {
	if x.isEmpty() || g.chance(55) {
		return g.accumulate(x, g.expr(x.shape, 1))
	}
	sel := g.part(x.shape)
	if g.chance(30) {
		return g.step(sel.of(x.value))
	}
	op, w := ast.Minus, g.operandFor(sel, x.increment(), 1)
	if domain := g.rings.domain(); x.fits(domain) && w.fits(domain) && g.chance(75) {
		op = ast.Plus
	}
	return assignment(x.text+sel.text, op, w, sel.shape, x.bound)
}

// copyAndUpdate copies a value and applies a compound assignment to the copy.
// The copy is not in scope until afterwards, so the update may widen its bound.
func (g *generator) copyAndUpdate() {
	original := g.leaf(g.nonEmptyShape())
	if x := g.find(func(x *variable) bool { return !x.isEmpty() && g.affordsShape(x.shape) }); x != nil {
		original = x.value
	}
	op := pick(g, ast.NoOp, ast.Plus, ast.Minus, ast.Times, ast.Times, ast.Product, ast.Divide, ast.Convolve, ast.Power, ast.Concat)
	limit := bound{max: 99, frac: 2, wild: true}
	if op == ast.Power {
		limit = powerBase
	}
	start := g.admit(g.within(original, limit))
	name := g.fresh("t")
	g.emit("%s = %s;", name, start)

	// At most four blocks, which is how often one entry can be combined.
	sel := g.selection(start.shape, shape{g.between(1, 2), min(start.cols, g.between(1, 2))}, 1)
	target := sel.of(atom(start.shape, start.bound, "%s", name))
	partial := g.chance(60) || start.entries() > 36
	if !partial {
		target = atom(start.shape, start.bound, "%s", name)
	}
	update := g.update(target, op, partial)
	if g.chance(25) {
		g.show(update)
	} else {
		g.emit("%s;", update)
	}
	if !partial {
		start.shape = update.shape
	}
	g.show(g.introduce(name, constant, start.shape, start.or(update.bound)).value)
	if g.chance(50) {
		g.show(original)
	}
}

// update returns `target op= w` for a suitable w, or with another operator if
// op would give a selection the wrong shape.
func (g *generator) update(target value, op ast.Op, partial bool) value {
	operand := func(s shape) value { return g.admit(g.within(g.expr(s, 1), bound{max: 15, frac: 1, wild: true})) }
	s, b := target.shape, target.bound
	switch {
	case op == ast.Power && s.isSquare():
		k := g.between(0, 3)
		return assignment(target.text, op, integer(k), s, g.powerBound(target, k))
	case op == ast.Power || op == ast.Divide:
		return assignment(target.text, ast.Divide, integer(pick(g, 2, -4)), s, bound{max: b.max, frac: b.frac + 2, wild: b.wild})
	case op == ast.Product:
		s = shape{s.cols, s.cols}
	case op == ast.Convolve:
		s = scalar
	case op == ast.Concat && partial:
		s = shape{}
	}
	w := operand(s)
	if op == ast.NoOp {
		return assignment(target.text, op, w, s, w.bound)
	}
	result := g.infix(op, target, w)
	if partial && (op == ast.Plus || op == ast.Minus || op == ast.Times) {
		for range target.entries() - 1 {
			result = g.infix(op, result, w)
		}
	}
	return assignment(target.text, op, w, result.shape, result.bound)
}
