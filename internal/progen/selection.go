package progen

import (
	"fmt"

	"github.com/blastoff-lang/bl2go/frontend/ast"
)

// A selection is the brackets that follow a matrix.
type selection struct {
	text  string
	shape       // of what it reads
	block shape // of one block
}

// selection selects a matrix of shape s from one of shape from, which has entries.
func (g *generator) selection(from, s shape, d int) selection {
	rows, height := g.axis(from.rows, s.rows, d)
	cols, width := g.axis(from.cols, s.cols, d)
	args := []value{rows, cols, integer(height), integer(width)}
	defaults := []string{1: "0", 2: "1", 3: "1"}
	for last := 3; args[last].text == defaults[last] && g.chance(92); last-- {
		args = args[:last]
	}
	return selection{"[" + list(args) + "]", s, shape{height, width}}
}

// axis returns corners and a span that cover n indices below limit.
func (g *generator) axis(limit, n, d int) (corners value, span int) {
	if n == 0 && g.chance(30) {
		return integer(g.between(0, limit)), 0
	}
	if n == limit && g.chance(50) {
		return value{text: ":", level: atomLevel}, 1
	}
	if span = g.divisor(n); span > limit {
		span = 1
	}
	return g.indices(n/span, limit-span+1, d), span
}

// indices returns a column of n indices below limit.
func (g *generator) indices(n, limit, d int) value {
	s := shape{n, 1}
	switch n {
	case 0:
		return atom(s, bit, "%s", pick(g, "[]", "range(0)"))
	case 1:
		return g.index(limit, d)
	}
	return choose(g, values{
		{when(n <= 6, 6), func() value { return table(s, func() value { return g.index(limit, 0) }) }},
		{when(n <= limit, 3), func() value {
			lo := g.between(0, limit-n)
			return atom(s, count(limit), "range(%d, %d)", lo, lo+n)
		}},
		{when(n <= limit, 1), func() value { return atom(s, count(limit), "range(%d, -1, -1)", n-1) }},
		{when(n <= limit, 1), func() value { return call(s, count(limit), "argsort", g.expr(s, d)) }},
		{1, func() value { return call(s, bit, "Zero", g.size(s)) }},
		{2, func() value { return modulo(g.within(g.expr(s, d), whole), limit) }},
	})()
}

func (g *generator) index(limit, d int) value {
	if i := g.counter(limit); i != nil && g.chance(60) {
		return i.value
	}
	if d > 0 && limit > 1 && g.chance(30) {
		return modulo(g.within(g.expr(scalar, d), whole), limit)
	}
	return integer(g.between(0, limit-1))
}

func (sel selection) of(a value) value {
	return value{a.at(selectLevel) + sel.text, selectLevel, sel.shape, a.bound}
}

func (g *generator) selected(s shape, d int) value {
	var a value
	if x := g.find(func(x *variable) bool { return x.entries() > 1 }); x != nil && g.chance(60) {
		a = x.value
	} else {
		a = g.expr(g.nonEmptyShape(), d)
	}
	return g.selection(a.shape, s, d).of(a)
}

// part returns a selection to write to, in a matrix of shape from.
func (g *generator) part(from shape) selection {
	few := shape{g.between(0, 4), min(from.cols, g.between(1, 2))}
	s := pick(g, scalar, scalar, few, few, shape{1, from.cols}, shape{from.rows, 1})
	return g.selection(from, s, 1)
}

// operandFor returns something that may be assigned to sel.
func (g *generator) operandFor(sel selection, limit bound, d int) value {
	return g.within(g.expr(pick(g, sel.block, sel.shape), d), limit)
}

// support returns the brackets that select, in a matrix of shape from, the
// first column of those rows where some vector is not zero.
func (g *generator) support(from shape) string {
	v := g.leaf(shape{from.rows, 1})
	if g.chance(50) {
		v = g.binary(ast.DotGreater, v, integer(g.between(0, 2)))
	}
	return fmt.Sprintf("[rangeFromVector(%s)]", v)
}
