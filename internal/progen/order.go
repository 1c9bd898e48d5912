package progen

import "github.com/blastoff-lang/bl2go/frontend/ast"

// This file calls the functions that rank a matrix's entries, list them, or make a matrix from lists.

// ranked returns an expression of shape s that depends on the order of some entries.
func (g *generator) ranked(s shape, d int) value {
	isVector := s.rows == 1 || s.cols == 1
	return choose(g, values{
		{when(s.cols == 1, 2), func() value { return call(s, count(s.rows), "argsort", g.expr(s, d)) }},
		{when(s.cols == 1, 4), func() value {
			wide := shape{s.rows, max(g.otherDim(s.rows), 1)}
			return call(s, count(wide.cols), pick(g, "rowArgmin", "rowArgmax"), g.chainOf(wide, d))
		}},
		{when(s.cols == 1, 3), func() value {
			k := g.otherDim(s.rows)
			found := call(s, count(k), "witnesses", g.expr(shape{s.rows, k}, d), g.expr(shape{k, 1}, d), g.expr(s, d))
			if g.chance(50) {
				return g.binary(pick(g, ast.DotNotEqual, ast.DotGreaterEq, ast.DotGreater), found, integer(g.between(-1, 0)))
			}
			return found
		}},
		{2, func() value {
			a := g.chainOf(s, d)
			return call(s, a.bound, "topK", a, integer(g.between(0, 3)))
		}},
		{when(isVector, 2), func() value {
			v := g.expr(s, d)
			return call(s, v.bound, "sort", v)
		}},
		{when(isVector, 2), func() value {
			v := g.within(g.expr(s, d), modest)
			return call(s, v.times(count(s.entries())), "cumsum", v)
		}},
	})()
}

// chainOf returns an expression that is likely to fuse with what takes it.
func (g *generator) chainOf(s shape, d int) value {
	if g.chance(30) || !g.affordsShape(s) {
		return g.expr(s, d)
	}
	return g.entrywise(s, func(t shape) value { return g.expr(t, d-1) })
}

// fromTriplets returns a matrix of shape s, which has entries.
func (g *generator) fromTriplets(s shape, d int) value {
	n := g.between(0, 6)
	length := func() int { return pick(g, n, n, n, 1) }
	listed := g.within(g.expr(shape{length(), 1}, d), modest)
	args := []value{g.indices(length(), s.rows, d), g.indices(length(), s.cols, d), listed, g.size(s)}
	if g.chance(50) {
		args = append(args, atom(shape{}, exact, "%q", pick(g, "sum", "min", "max", "last", "count")))
	}
	return call(s, listed.times(count(n)), "fromTriplets", args...)
}

// listed returns a column with something for each non-zero of a matrix of shape s.
func (g *generator) listed(s shape, d int) value {
	if g.chance(50) {
		return call(shape{}, exact, pick(g, "rowIndices", "colIndices"), g.expr(s, d))
	}
	return call(shape{}, exact, "valuesAt", g.expr(s, d), g.expr(s, d))
}
