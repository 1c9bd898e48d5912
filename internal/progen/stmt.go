package progen

import "github.com/blastoff-lang/bl2go/frontend/ast"

// statement writes one statement, or a few that belong together.
func (g *generator) statement() {
	changing, growing := g.inRole(mutable), g.inRole(accumulator)
	roomy := g.linesLeft > 3 && g.nesting < 2
	mayLoop := roomy && g.trips*maxRounds <= maxTrips
	choose(g, actions{
		{4, func() { g.declare(g.someShape()) }},
		{6, func() { g.consume(g.expr(g.someShape(), 2)) }},
		{5, func() { g.show(g.expr(g.someShape(), 3)) }},
		{when(changing != nil, 12), func() { g.perform(g.change(changing), changing) }},
		{when(growing != nil, 12), func() { g.perform(g.grow(growing), growing) }},
		{4, g.copyAndUpdate},
		{12, g.fusible},
		{when(roomy, 6), g.callStatement},
		{when(roomy, 4), g.unpackCall},
		{when(changing != nil, 3), g.assignTogether},
		{when(g.nesting == 0 || g.rings&(g.rings-1) != 0, 6), g.switchSemiring},
		{when(roomy, 5), g.branch},
		{when(mayLoop, 7), func() { g.loop(g.statements) }},
		{when(mayLoop, 3), g.accumulatingLoop},
		{when(mayLoop, 2), g.appendingLoop},
		{when(mayLoop, 2), g.shapeShifter},
		{when(mayLoop && !g.pure && g.trips == 1, 5), g.byRows},
		{when(mayLoop && g.nesting == 0 && g.calls == 0, 3), g.traversal},
		{when(g.inLoop, 8), func() { g.emit("if (%s) %s;", g.condition(), pick(g, "break", "continue")) }},
		{when(g.results != nil, 6), func() { g.emit("if (%s) return %s;", g.condition(), g.returned()) }},
		{when(changing != nil && g.nesting == 0, 2), func() { g.declareMutable(changing.text, g.expr(g.someShape(), 2)) }},
		{1, func() { g.discard(g.expr(g.someShape(), 2)) }},
		{1, func() { g.emit("printM(%s);", g.ragged(1)) }},
		{2, g.showInexact},
		{1, g.showNames},
		{1, g.dormantFault},
	})()
}

func (g *generator) statements() {
	g.statement()
	for g.linesLeft > 0 && g.chance(55) {
		g.statement()
	}
}

// perform writes an assignment to x as a statement.
func (g *generator) perform(assignment value, x *variable) {
	g.emit("%s;", assignment)
	if g.chance(30) {
		g.show(x.value)
	}
}

// consume puts v to one of the uses that a value can have.
func (g *generator) consume(v value) {
	x := g.find(func(x *variable) bool { return x.shape == v.shape && x.role >= mutable })
	switch {
	case x == nil && g.chance(50):
		g.show(v)
	case x == nil || g.chance(50):
		g.show(g.bind(v).value)
	case x.role == accumulator:
		g.perform(g.accumulate(x, v), x)
	default:
		g.perform(assignment(x.text, ast.NoOp, g.within(v, x.bound), x.shape, x.bound), x)
	}
}

// discard evaluates v and never uses its value.
func (g *generator) discard(v value) {
	if v.text[0] == '{' || g.chance(40) { // a brace would open a block
		g.emit("%s = %s;", g.fresh("unused"), v)
	} else {
		g.emit("%s;", v)
	}
}

// block writes the inside of a pair of braces.
func (g *generator) block(write func()) {
	g.nesting++
	g.scoped(write)
	g.nesting--
}

func (g *generator) branch() {
	if g.chance(20) {
		g.allowAnother()
	}
	g.emit("if (%s) {", g.condition())
	g.block(g.statements)
	if g.chance(40) {
		g.emit("} else {")
		g.block(g.statements)
	}
	g.emit("}")
}

const maxRounds = 4

// loop writes a loop in one of its forms around what inside writes.
func (g *generator) loop(inside func()) {
	switches := g.nesting == 0 && g.chance(20)
	if switches {
		g.allowAnother()
	}
	trips, inLoop := g.trips, g.inLoop
	rounds := pick(g, 0, 1, 2, 2, 3, 3, 3, maxRounds, maxRounds)
	g.trips *= max(rounds, 1)
	g.scoped(func() {
		g.loopHead(rounds)
		g.inLoop = true
		g.block(func() {
			inside()
			if switches {
				g.switchSemiring()
			}
		})
	})
	g.emit("}")
	g.trips, g.inLoop = trips, inLoop
}

// loopHead opens a loop of at most that many rounds, and introduces its variable.
func (g *generator) loopHead(rounds int) {
	if g.chance(15) {
		rows, name := g.expr(shape{rounds, g.otherDim(rounds)}, 1), g.fresh("row")
		g.emit("for (%s in %s) {", name, rows)
		g.introduce(name, constant, shape{1, rows.cols}, rows.bound)
		return
	}
	i, limit, also := g.fresh("i"), g.dim(rounds), ""
	if g.chance(12) {
		also = " && " + g.condition().at(compareLevel)
	}
	// The limit is read again in each round, but no variable changes its shape in a loop.
	head := choose(g, []choice[string]{
		{5, "for (%[1]s = 0; %[1]s < %[2]s%[3]s; %[1]s++) {"},
		{when(g.rings == arithmetic, 3), "for (%[1]s = 0; %[1]s < %[2]s%[3]s; %[1]s += 1) {"},
		{2, "for (%[1]s = %[2]s - 1; %[1]s >= 0%[3]s; %[1]s--) {"},
		{1, "%[1]s = %[2]s; for (; %[1]s-- > 0%[3]s;) {"},
		{2, "%[1]s = -1; while (%[1]s++ < %[2]s - 1%[3]s) {"},
		{2, "%[1]s = %[2]s; while ((%[1]s -= 1) >= 0%[3]s) {"},
		{1, "%[1]s = -1; while (1%[3]s) { if ((%[1]s = %[1]s .+ 1) == %[2]s) break;"},
		{when(also == "", 3), "for (%[1]s in range(%[2]s)%[3]s) {"},
	})
	g.emit(head, i, limit, also)
	g.introduce(i, counter, scalar, bound{max: maxRounds, nibble: true}).below = rounds
}

// accumulatingLoop adds to a variable in each round, often something that
// does not depend on the round.
func (g *generator) accumulatingLoop() {
	x := g.declareAccumulator(g.someShape())
	g.loop(func() {
		g.emit("%s;", g.grow(x))
		if g.chance(50) {
			g.statement()
		}
	})
	g.show(x.value)
}

func (g *generator) appendingLoop() {
	name, piece := g.fresh("list"), shape{g.between(1, 2), g.between(1, 3)}
	g.emit("%s = [];", name)
	g.loop(func() {
		if g.chance(40) {
			g.statement()
		}
		g.emit(pick(g, "%[1]s := %[2]s;", "%[1]s := %[2]s;", "%[1]s = %[1]s : %[2]s;", "%[1]s = %[2]s : %[1]s;"),
			name, g.expr(piece, 1).at(prefixLevel))
		if g.chance(25) {
			g.emit("%[1]s = %[2]s; %[2]s[0] = 7; printM(%[1]s);", g.fresh("copy"), name)
		}
	})
	g.showUnknown(name)
}

// shapeShifter writes a variable whose shape and kind depend on the path taken.
func (g *generator) shapeShifter() {
	name := g.fresh("z")
	something := func() value { return g.within(g.expr(pick(g, scalar, g.vectorShape(), shape{2, 3}), 1), modest) }
	g.emit("%s = %s;", name, something())
	if g.chance(50) {
		g.emit("if (%s) %s = %s;", g.condition(), name, something())
	} else {
		g.loop(func() {
			g.emit(pick(g, "%[1]s := %[1]s;", "%[1]s = %[1]s^T : %[1]s^T;", "%[1]s /= 2;", "%[1]s = |%[1]s|;"), name)
		})
	}
	g.showUnknown(name)
}
