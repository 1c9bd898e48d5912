package progen

import (
	"fmt"

	"github.com/blastoff-lang/bl2go/frontend/ast"
)

// A pattern writes one of the computations that the optimiser fuses, with
// variables as its operands.
type pattern struct {
	*generator
	read []*variable // the operands so far
}

func (g *generator) fusible() {
	p := &pattern{generator: g}
	vector, matrix := g.vectorShape(), g.productShape()
	g.consume(choose(g, values{
		{3, func() value { return p.product(pick(g, vector, vector, matrix)) }},
		{6, func() value { return p.masked(vector) }},
		{2, func() value { return p.masked(matrix) }},
		{3, func() value { return g.total(p.stage(p.masked(matrix))) }},
		{1, func() value { return g.reduceRows(p.stage(p.masked(matrix))) }},
		{4, func() value { return p.chain(g.someShape(), 3) }},
		{2, func() value { return g.total(p.stage(p.chain(g.someShape(), 2))) }},
		{2, func() value { return p.sample(g.not(p.operand(vector))) }},
		{1, func() value { return p.sample(p.chain(g.nonEmptyShape(), 2)) }},
		{3, func() value { return p.sample(p.product(vector)) }},
		{3, func() value { return p.repeatedMask(g.nonEmptyShape()) }},
	})())
}

// productShape returns a square shape whose products are affordable.
func (g *generator) productShape() shape {
	n := g.dimWhere(func(n int) bool { return g.affords(n * n * n) })
	return shape{n, n}
}

func (p *pattern) operand(s shape) value {
	x := p.ofShape(s)
	if x == nil || p.chance(15) {
		x = p.declare(s)
	}
	p.read = append(p.read, x)
	return x.value
}

// stage sometimes routes v through a temporary, and may then change an operand
// that v was computed from, or the semiring, after which fusing would be wrong.
// So no other value that follows the semiring may be waiting for its use.
func (p *pattern) stage(v value) value {
	if !p.chance(30) {
		return v
	}
	t := p.bind(v)
	switch x := pick(p.generator, p.read...); {
	case x.role == mutable && p.chance(60):
		p.emit("%s;", p.change(x))
	case x.role == accumulator && p.chance(60):
		p.emit("%s;", p.grow(x))
	case p.nesting == 0 && p.chance(15):
		p.use(p.someRing(p.allowed))
	}
	return t.value
}

// product returns a product of shape s, with transposes in any position.
func (p *pattern) product(s shape) value {
	if p.chance(12) {
		return p.transpose(p.stage(p.product(s.flipped())))
	}
	factor := func(s shape) value {
		if p.chance(30) || p.ofShape(s) == nil && p.ofShape(s.flipped()) != nil {
			return p.stage(p.transpose(p.operand(s.flipped())))
		}
		return p.operand(s)
	}
	k := p.innerDim(s)
	a, b := factor(shape{s.rows, k}), factor(shape{k, s.cols})
	return p.binary(ast.Product, a, b)
}

// masked filters a product by a mask or its complement, on either side.
func (p *pattern) masked(s shape) value {
	if s.cols == 1 && p.affordsShape(shape{s.rows, s.rows}) && p.chance(10) { // the product is stretched to the mask
		stretched := p.eitherOrder(ast.DotTimes, p.stage(p.product(s)), p.operand(shape{s.rows, s.rows}))
		return p.reduceRows(p.stage(stretched))
	}
	mask := p.operand(s)
	switch {
	case p.chance(45):
		mask = p.stage(p.not(mask))
	case p.chance(25):
		mask = p.binary(ast.DotGreater, mask, integer(0))
	}
	return p.eitherOrder(pick(p.generator, ast.Times, ast.Times, ast.Times, ast.DotTimes), p.stage(p.product(s)), mask)
}

func (p *pattern) eitherOrder(op ast.Op, a, b value) value {
	if p.chance(50) {
		return p.binary(op, b, a)
	}
	return p.binary(op, a, b)
}

// chain returns entry-wise operators nested n deep.
func (p *pattern) chain(s shape, n int) value {
	if n == 0 {
		return p.operand(s)
	}
	inner := p.stage(p.chain(s, n-1))
	if p.chance(35) {
		return p.eitherOrder(pick(p.generator, ast.Plus, ast.Times, ast.Minus), inner, p.leaf(s))
	}
	used := false
	return p.entrywise(s, func(t shape) value {
		if t == s && !used {
			used = true
			return inner
		}
		return p.leaf(t)
	})
}

// sample selects a few entries of v, so that the rest need not be computed.
func (p *pattern) sample(v value) value {
	v = p.stage(v)
	few := shape{min(v.rows, p.between(1, 3)), min(v.cols, p.between(1, 3))}
	return p.selection(v.shape, pick(p.generator, scalar, few), 1).of(v)
}

// repeatedMask filters a matrix by a vector that a selection has repeated to its shape.
func (p *pattern) repeatedMask(s shape) value {
	from, brackets := shape{s.rows, 1}, fmt.Sprintf("[0, Zero(%s : 1), %s, 1]", p.dim(s.cols).at(prefixLevel), p.dim(s.rows))
	if p.chance(30) {
		from, brackets = shape{1, s.cols}, fmt.Sprintf("[Zero(%s : 1), 0, 1, %s]", p.dim(s.rows).at(prefixLevel), p.dim(s.cols))
	}
	m, v := p.operand(s), p.operand(from)
	if p.chance(50) {
		v = p.not(v)
	}
	return p.eitherOrder(ast.Times, m, p.stage(selection{text: brackets, shape: s}.of(v)))
}

// traversal writes the loop of a graph search, at top level.
func (g *generator) traversal() {
	n := g.dims[0]
	p := &pattern{generator: g}
	if g.chance(60) {
		p.breadthFirst(p.operand(shape{n, n}))
	} else {
		p.relaxation(p.operand(shape{n, n}))
	}
}

// advance returns one step of v along the edges of a graph.
func (p *pattern) advance(graph, v value) value {
	switch {
	case v.cols > 1:
		return p.binary(ast.Product, v, graph)
	case p.chance(70):
		return p.binary(ast.Product, p.transpose(graph), v)
	}
	return p.binary(ast.Product, graph, v)
}

func (p *pattern) breadthFirst(graph value) {
	s, source := shape{graph.rows, 1}, fmt.Sprint(p.between(0, graph.rows-1))
	if p.chance(25) {
		s, source = s.flipped(), "0, "+source
	}
	frontier, seen := atom(s, bit, "%s", p.fresh("frontier")), atom(s, bit, "%s", p.fresh("seen"))
	level, depth := p.fresh("level"), p.fresh("depth")
	const maxDepth = 5

	p.use(logical)
	p.emit("%[1]s = Zero(%[2]s); %[1]s[%[3]s] = 1; %[4]s = %[1]s;", frontier, p.size(s), source, seen)
	p.emit("%s = full(%s, -1);", level, p.size(shape{graph.rows, 1}))
	var parent string
	if s.cols == 1 && p.chance(40) {
		parent = p.fresh("parent")
		p.emit("%s = full(%s, %s);", parent, p.size(s), pick(p.generator, "-1", "-1", "0", "0.5"))
	}
	p.emit("for (%[1]s = 0; %[2]s(%[3]s) && %[1]s < %[4]d; %[1]s++) {", depth, pick(p.generator, "sum", "any", "nnz"), frontier, maxDepth)
	p.block(func() {
		p.emit("%s[rangeFromVector(%s)] = %s;", level, frontier, depth)
		if parent != "" {
			p.claim(graph, frontier, seen, parent)
		} else {
			reached := p.stage(p.advance(graph, frontier))
			p.emit("%s = %s;", frontier, p.eitherOrder(ast.Times, reached, p.not(seen)))
		}
		p.emit("%s += %s;", seen, frontier)
	})
	p.emit("}")
	p.introduce(seen.text, constant, s, bit)
	if parent != "" {
		p.emit("printM(%s);", parent)
	}
	p.show(p.introduce(level, constant, shape{graph.rows, 1}, count(maxDepth)).value)
}

// claim writes a round that notes where each new vertex was reached from.
func (p *pattern) claim(graph, frontier, seen value, parent string) {
	from := p.fresh("from")
	wanted := pick(p.generator, "!"+seen.text, "!"+seen.text, parent+" .< 1")
	p.emit("%s = witnesses(%s, %s, %s);", from, pick(p.generator, p.transpose(graph), graph), frontier, wanted)
	asks := func() string { return from + pick(p.generator, " .!= -1", " .>= 0", " .> -1", " .!= -1", " .> 0") }
	test := fmt.Sprintf("%s = %s;", frontier, asks())
	update := fmt.Sprintf("%[1]s = where(%[2]s, %[3]s, %[1]s);", parent, pick(p.generator, frontier.text, asks()), from)
	p.emit(pick(p.generator, "%[1]s %[2]s", "%[2]s %[1]s"), test, update)
}

// relaxation writes a few rounds of Bellman-Ford in a semiring whose ⊕ chooses.
func (p *pattern) relaxation(graph value) {
	ring, none, here := minplus, "inf", "0"
	if p.chance(10) {
		ring, here = minmax, "-9"
	} else if p.chance(40) {
		ring, none, here = pick(p.generator, maxplus, maxmin), "-inf", "9"
	}
	p.use(ring)
	graph = p.within(graph, modest)
	costs := p.bind(atom(graph.shape, modest, "where(%[1]s, %[1]s, %[2]s)", graph, none))
	p.read = []*variable{costs}

	// A path has at most maxRounds edges, however generous the bound of one step.
	s, b := shape{graph.rows, 1}, bound{max: (maxRounds + 1) * modest.max, frac: modest.frac, wild: true}
	best := atom(s, b, "%s", p.fresh("best"))
	p.emit("%[1]s = full(%[2]s, %[3]s); %[1]s[%[4]d] = %[5]s;", best, p.size(s), none, p.between(0, s.rows-1), here)
	var front value
	if p.chance(70) {
		front = atom(s, b, "%s", p.fresh("front"))
		p.emit("%s = %s;", front, best)
	}
	p.emit("for (%s in range(%d)) {", p.fresh("round"), p.between(2, maxRounds))
	p.block(func() {
		if front.text == "" {
			p.emit("%s += %s;", best, p.stage(p.advance(costs.value, best)))
		} else {
			p.improve(costs.value, best, front, none)
		}
	})
	p.emit("}")
	p.show(p.introduce(best.text, constant, s, b).value)
}

// improve writes a round that goes on from only the entries that got better. Some
// of its spellings look at the others too, so the product must then be whole.
func (p *pattern) improve(costs, best, front value, none string) {
	reach, better, worse, keep := p.fresh("reach"), ".<", ".>", "min"
	if none != "inf" {
		better, worse, keep = worse, better, "max"
	}
	p.emit("%s = %s;", reach, p.advance(costs, front))
	if p.chance(15) {
		p.emit("%s[%d] = %s;", best, p.between(0, best.rows-1), none)
	}
	test := pick(p.generator, "%[1]s %[2]s %[3]s", "%[3]s %[4]s %[1]s", "%[1]s %[2]s %[3]s", "%[1]s %[2]s= %[3]s", "%[1]s %[4]s %[3]s")
	p.emit("%s = where(%s, %s, %s);", front, fmt.Sprintf(test, reach, better, best, worse), reach, none)
	p.emit(pick(p.generator, "%[1]s += %[2]s;", "%[1]s += %[2]s;", "%[1]s = %[4]s(%[2]s, %[1]s);", "%[1]s += %[3]s;", "%[1]s = %[4]s(%[3]s, %[1]s);"), best, front, reach, keep)
}
