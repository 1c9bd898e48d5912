package progen

import "github.com/blastoff-lang/bl2go/frontend/ast"

// expr returns an expression of shape s with operators nested up to depth.
func (g *generator) expr(s shape, depth int) value {
	if depth <= 0 || !g.affordsShape(s) {
		return g.leaf(s)
	}
	d := depth - 1
	return choose(g, values{
		{8, func() value { return g.leaf(s) }},
		{14, func() value {
			return g.binary(pick(g, ast.Plus, ast.Plus, ast.Times, ast.Minus), g.expr(s, d), g.expr(s, d))
		}},
		{12, func() value { return g.entrywise(s, func(t shape) value { return g.expr(t, d) }) }},
		{8, func() value {
			k := g.innerDim(s)
			return g.binary(ast.Product, g.expr(shape{s.rows, k}, d), g.expr(shape{k, s.cols}, d))
		}},
		{8, func() value { return g.selected(s, d) }},
		{10, func() value { return g.rearranged(s, d) }},
		{when(s.cols == 1, 4), func() value { return g.reduceRows(g.expr(shape{s.rows, g.otherDim(s.rows)}, d)) }},
		{when(s.rows == 1, 2), func() value { return g.reduceColumns(g.expr(shape{g.otherDim(s.cols), s.cols}, d)) }},
		{when(!s.isEmpty(), 2), func() value {
			k := shape{g.between(1, 2), g.between(1, 2)}
			return g.binary(ast.Convolve, g.expr(shape{s.rows + k.rows - 1, s.cols + k.cols - 1}, d), g.leaf(k))
		}},
		{when(s.isSquare() && g.affords(2*s.rows*s.entries()), 2), func() value { return g.power(g.expr(s, d), g.between(0, 3)) }},
		{when(!s.isEmpty() && s.entries() <= 4, 2), func() value {
			return table(s, func() value { return g.expr(scalar, d) })
		}},
		{when(s == scalar, 20), func() value { return g.summary(d) }},
		{when(s == shape{2, 1}, 2), func() value { return sizeOf(g.expr(g.someShape(), d)) }},
		{when(g.affords(200*s.entries()), 4), func() value { return g.higherOrder(s, d) }},
		{when(!g.pure, 8), func() value { return g.effect(s, d) }},
	})()
}

func (g *generator) leaf(s shape) value {
	if x := g.ofShape(s); x != nil && g.chance(80) {
		return x.value
	}
	if x := g.ofShape(s.flipped()); x != nil && s != scalar && g.chance(60) {
		return g.transpose(x.value)
	}
	return g.literal(s)
}

// innerDim returns an inner dimension for a product of shape s.
func (g *generator) innerDim(s shape) int {
	return g.dimWhere(func(k int) bool { return g.affords(k * max(s.entries(), s.rows, s.cols)) })
}

// otherDim returns a second dimension for a matrix that has one of n.
func (g *generator) otherDim(n int) int {
	return g.dimWhere(func(k int) bool { return g.affordsShape(shape{n, k}) })
}

// entrywise applies an operator or function that ignores the semiring to
// operands from the given source.
func (g *generator) entrywise(s shape, operand func(shape) value) value {
	pair := func() (a, b value) {
		t := g.stretchable(s)
		shapes := pick(g, [2]shape{s, t}, [2]shape{s, t}, [2]shape{t, s}, [2]shape{{s.rows, 1}, {1, s.cols}})
		return operand(shapes[0]), operand(shapes[1])
	}
	return choose(g, values{
		{10, func() value {
			a, b := pair()
			return g.binary(pick(g, ast.DotPlus, ast.DotMinus, ast.DotTimes), a, b)
		}},
		{4, func() value {
			a, b := pair()
			return g.binary("."+pick(g, relationOps...), a, b)
		}},
		{3, func() value {
			a, b := pair()
			return call(s, a.or(b.bound), pick(g, "min", "max"), a, b)
		}},
		{3, func() value {
			c := operand(g.stretchable(s))
			a, b := pair()
			return call(s, a.or(b.bound), "where", c, a, b)
		}},
		{2, func() value { return g.division(operand(s)) }},
		{1, func() value { return g.dotPower(pair()) }},
		{2, func() value { return g.halve(operand(s)) }},
		{2, func() value { return negate(operand(s)) }},
		{3, func() value { return g.not(operand(s)) }},
		{3, func() value {
			a := operand(s)
			return call(s, a.bound, pick(g, "abs", "floor", "toFloat"), a)
		}},
		{2, func() value {
			a := g.within(operand(s), whole)
			return call(s, a.bound, "toInteger", a)
		}},
	})()
}

func (g *generator) division(a value) value {
	t := scalar
	if !a.isEmpty() && a.cols <= 6 && g.chance(30) {
		t.cols = a.cols
	}
	divisor := table(t, func() value { return integer(pick(g, 2, 3, 5, -2, -3, -1)) })
	a = g.within(a, finite)
	return call(a.shape, a.or(count(5)), pick(g, "div", "mod"), a, divisor)
}

// rearranged returns an expression that moves entries about.
func (g *generator) rearranged(s shape, d int) value {
	return choose(g, values{
		{5, func() value { return g.transpose(g.expr(s.flipped(), d)) }},
		{3, func() value {
			k := g.between(0, s.rows)
			top := shape{k, s.cols}
			if k == 0 && g.chance(50) {
				top.cols = 0 // neutral
			}
			return g.binary(ast.Concat, g.expr(top, d), g.expr(shape{s.rows - k, s.cols}, d))
		}},
		{when(s.cols > 1 && s.rows > 0, 1), func() value {
			k := g.between(1, s.cols-1)
			a, b := g.expr(shape{s.rows, k}, d), g.expr(shape{s.rows, s.cols - k}, d)
			return call(s, a.or(b.bound), "horizontalConcat", a, b)
		}},
		{1, func() value {
			a := g.expr(s.flipped(), d)
			return call(s, a.bound, "reshape", a, g.size(s))
		}},
		{2, func() value {
			a := g.expr(s, d)
			return call(s, a.bound, pick(g, "tril", "triu"), a, integer(g.between(-2, 2)))
		}},
		{when(s.isSquare(), 2), func() value {
			a := g.expr(pick(g, shape{s.rows, 1}, shape{1, s.rows}), d)
			return call(s, a.bound, "diag", a)
		}},
		{when(s.cols == 1 && s.rows > 1 && g.affordsShape(shape{s.rows, s.rows}), 2), func() value {
			a := g.expr(shape{s.rows, s.rows}, d)
			return call(s, a.bound, "diag", a)
		}},
		{1, func() value {
			t := shape{g.divisor(s.rows), g.divisor(s.cols)}
			a := g.within(g.expr(t, d), modest)
			b := g.within(g.expr(shape{s.rows / t.rows, s.cols / t.cols}, d), modest)
			return call(s, a.times(b.bound), "kron", a, b)
		}},
		{5, func() value { return g.ranked(s, d) }},
		{when(!s.isEmpty(), 1), func() value { return g.fromTriplets(s, d) }},
	})()
}

// divisor returns a positive divisor of n.
func (g *generator) divisor(n int) int {
	if k := pick(g, 2, 3, n); k > 0 && n%k == 0 {
		return k
	}
	return 1
}

// summary returns a number that says something about a matrix.
func (g *generator) summary(d int) value {
	s := g.someShape()
	return choose(g, values{
		{5, func() value { return g.total(g.expr(s, d)) }},
		{3, func() value { return g.comparison(s, d) }},
		{2, func() value { return g.binary(pick(g, ast.And, ast.Or), g.expr(scalar, d), g.expr(s, d)) }},
		{3, func() value {
			return call(scalar, count(max(s.entries(), s.rows, s.cols)), pick(g, "nnz", "any", "rows", "cols"), g.expr(s, d))
		}},
		{2, func() value {
			v := g.expr(g.vectorShape(), d)
			return call(scalar, count(v.entries()), pick(g, "argmin", "argmax"), v)
		}},
		{when(s.isSquare() && !s.isEmpty(), 1), func() value {
			// The bound holds whichever semiring trace works in.
			a := g.admit(g.within(g.expr(s, d), modest))
			return call(scalar, (g.rings|arithmetic).sum(s.rows, a.bound), "trace", a)
		}},
		{2, func() value { return call(scalar, count(1<<20), pick(g, "rows", "nnz"), g.ragged(d)) }},
		{1, func() value {
			x := g.within(g.expr(scalar, d), bound{max: modest.max, frac: modest.frac})
			return atom(scalar, x.bound, "toNumber(toString(%s))", x)
		}},
	})()
}

func (g *generator) comparison(s shape, d int) value {
	return g.binary(pick(g, relationOps...), g.expr(s, d), g.expr(s, d))
}

// ragged returns an expression whose height depends on the data, so that its
// shape field is not to be used.
func (g *generator) ragged(d int) value {
	s := g.someShape()
	return choose(g, values{
		{when(s.entries() <= 200, 1), func() value { return call(shape{}, exact, "edges", g.expr(s, d)) }},
		{when(s.entries() <= 200, 2), func() value { return g.listed(s, d) }},
		{1, func() value { return call(shape{}, exact, "rangeFromVector", g.expr(g.vectorShape(), d)) }},
		{when(g.affords(200*s.entries()), 1), func() value { return g.filter(s, d) }},
	})()
}

// condition returns something to test, which is neither always true nor always false.
func (g *generator) condition() value {
	return choose(g, values{
		{6, func() value { return g.comparison(scalar, 1) }},
		{2, func() value { return g.summary(1) }},
		{1, func() value { return g.expr(g.someShape(), 1).unassigning() }},
		{1, func() value { return g.binary(pick(g, ast.And, ast.Or), g.comparison(scalar, 0), g.expr(scalar, 1)) }},
		{when(g.counter(maxTrips) != nil, 6), func() value {
			return g.binary(pick(g, relationOps...), g.counter(maxTrips).value, integer(1))
		}},
	})()
}
