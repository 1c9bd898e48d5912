package progen

// lambda returns `fn(…) => body` with parameters like the given values, and
// with the shape and bound of the body, which is called that many times.
func (g *generator) lambda(times int, params []value, body func(params []value) value) (f value) {
	trips, pure := g.trips, g.pure
	g.trips, g.pure = trips*max(times, 1), true
	g.scoped(func() {
		for i, p := range params {
			params[i] = g.introduce(g.fresh("e"), constant, p.shape, p.bound).value
		}
		f = body(params)
	})
	g.trips, g.pure = trips, pure
	f.text = "fn(" + list(params) + ") => " + f.text
	return f
}

// mix combines the parameters of a lambda with what it can capture.
func (g *generator) mix(s shape, params []value) value {
	next := 0
	return g.entrywise(s, func(t shape) value {
		if next < len(params) && params[next].shape == t {
			next++
			return params[next-1]
		}
		return g.expr(t, 1)
	})
}

func entryOf(a value) value { return value{shape: scalar, bound: a.bound} }
func rowOf(a value) value   { return value{shape: shape{1, a.cols}, bound: a.bound} }

func (g *generator) higherOrder(s shape, d int) value {
	onEntries := func(params []value) value { return g.mix(scalar, params) }
	return choose(g, values{
		{4, func() value {
			a := g.expr(s, d)
			f := g.lambda(s.entries(), []value{entryOf(a)}, onEntries)
			return call(s, f.bound, "map", f, a)
		}},
		{2, func() value {
			a, name := g.within(g.expr(s, d), modest), pick(g, "twice", "noisy", "abs")
			if name == "noisy" && g.pure {
				name = "twice"
			}
			if name != "abs" {
				g.helper(name)
			}
			return atom(s, a.plus(a.bound), "map(%s, %s)", name, a)
		}},
		{2, func() value {
			a, b := g.expr(s, d), g.expr(s, d)
			f := g.lambda(s.entries(), []value{entryOf(a), entryOf(b)}, onEntries)
			return call(s, f.bound, "zip", f, a, b)
		}},
		{1, func() value {
			a, b := g.admit(g.within(g.expr(s, d), modest)), g.admit(g.within(g.expr(s, d), modest))
			return atom(s, g.rings.plus(a.bound, b.bound), "zip(%s, %s, %s)", g.helper("oplus"), a, b)
		}},
		{when(s.rows == 1, 3), func() value {
			n := g.dimWhere(func(n int) bool { return g.affords(200 * n * max(s.cols, 1)) })
			return g.fold("reduce", s, g.expr(shape{n, s.cols}, d))
		}},
		{when(!s.isEmpty(), 2), func() value { return g.fold("scan", s, g.expr(s, d)) }},
	})()
}

// fold returns a reduce or a scan of the rows of v, with the result shape s.
func (g *generator) fold(name string, s shape, v value) value {
	state := value{shape: shape{1, v.cols}, bound: pick(g, mutableBounds...)}
	f := g.lambda(v.rows, []value{state, rowOf(v)}, func(params []value) value {
		return g.within(g.mix(state.shape, params), state.bound)
	})
	return call(s, state.bound, name, f, g.within(g.leaf(state.shape), state.bound), v)
}

// filter keeps some rows of a matrix of shape s.
func (g *generator) filter(s shape, d int) value {
	v := g.expr(s, d)
	f := g.lambda(s.rows, []value{rowOf(v)}, func(params []value) value {
		return g.binary("."+pick(g, relationOps...), params[0], g.leaf(scalar))
	})
	return call(shape{}, v.bound, "filter", f, v)
}
