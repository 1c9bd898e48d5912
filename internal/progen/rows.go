package progen

import "fmt"

// The statements here treat a matrix as a graph that is read and changed a row
// at a time, and use small matrices as records. They print what they read.

// byRows declares a matrix that is mostly background, and works on it in a loop.
func (g *generator) byRows() {
	s := shape{g.between(2, 12), g.between(2, 12)}
	if g.chance(60) {
		s.cols = s.rows
	}
	m := g.declareMutable(g.fresh("x"), choose(g, values{
		{3, func() value { return g.stridedEdges(s) }},
		{1, func() value { return g.uniform(s) }},
		{1, func() value { return g.leaf(s) }},
	})())
	g.loop(func() {
		for range g.between(2, 4) {
			pick(g, g.walkLine, g.walkLine, g.editGraph, g.editGraph, g.askOfLine, g.walkEdges, g.moveRecords, g.multiplyLine, g.walkQueue, g.tradeRows)(m)
		}
	})
	g.show(m.value)
}

// line returns a row or a column of m in one of its spellings, and how an entry of it is spelt.
func (g *generator) line(m *variable) (text string, entry func(along string) string) {
	if g.chance(60) {
		i := g.index(m.rows, 0)
		return fmt.Sprintf(pick(g, "%s[%s, :]%.0s", "%s[%s, range(%s)]", "%s[%s, 0, 1, %s]", "(%s^T)[:, %s]%.0s"), m.text, i, g.dim(m.cols)),
			func(j string) string { return fmt.Sprintf("%s[%s, %s]", m.text, i, j) }
	}
	j := g.index(m.cols, 0)
	return fmt.Sprintf(pick(g, "%s[:, %[3]s]", "%s[range(%s), %s]", "%[1]s[0, %[3]s, %[2]s, 1]", "(%s^T)[%[3]s, :]"), m.text, g.dim(m.rows), j),
		func(i string) string { return fmt.Sprintf("%s[%s, %s]", m.text, i, j) }
}

func (g *generator) lineTest() string {
	return pick(g, "", "", "", "^T", " .!= 0", " .> 0", " .< inf", " .>= 2", " .== 1", " .<= 0.5", " .!= 1")
}

func (g *generator) someEntry(m *variable) value { return g.within(g.number(g.somePalette()), m.bound) }

// walkLine loops over a line, and may change it on the way.
func (g *generator) walkLine(m *variable) {
	line, entry := g.line(m)
	u, change := g.fresh("u"), ""
	if g.chance(30) {
		change = fmt.Sprintf(" %s = %s;", entry(pick(g, u, "0", "1")), pick(g, integer(0), g.someEntry(m)))
	}
	if m.isSquare() && g.chance(30) { // a second hop
		change += fmt.Sprintf(" for (%s in rangeFromVector(%s[%s, :])) printM(%[1]s);", g.fresh("z"), m.text, u)
	}
	g.emit("for (%s in rangeFromVector(%s%s)) { printM([%[1]s, %[4]s]);%s }", u, line, g.lineTest(), entry(u), change)
}

// walkQueue takes rows from a list in either direction. Beyond the part that it takes, the list may hold anything.
func (g *generator) walkQueue(m *variable) {
	queue, k, v, u := g.fresh("queue"), g.fresh("k"), g.fresh("v"), g.fresh("u")
	g.emit("%s = mod(range(9) .* 7, %d) : %s;", queue, m.rows, pick(g, "0", "-1", "4000000000", "0.5"))
	g.emit(pick(g,
		"for (%[2]s = 0; %[2]s < 3; %[2]s++) for (%[4]s in rangeFromVector(%[5]s[%[1]s[%[2]s], :]%[6]s)) printM(%[4]s);",
		"for (%[2]s = 2; %[2]s >= 0; %[2]s--) { %[3]s = %[1]s[%[2]s]; for (%[4]s in rangeFromVector(%[5]s[%[3]s, :]%[6]s)) printM(%[4]s); }",
	), queue, k, v, u, m.text, g.lineTest())
}

func (g *generator) askOfLine(m *variable) {
	line, _ := g.line(m)
	if g.chance(40) {
		g.emit(pick(g, "printM(nnz(%s%s));", "printM(any(%s%s));", "printM(%s%s);", "printM(argsort(%s%s)[range(2)]);", "printM(argsort(%s%s)[1]);"), line, g.lineTest())
		return
	}
	// The list must not see a write that comes after it.
	list := g.fresh("next")
	g.emit("%s = rangeFromVector(%s%s); %s = 0;", list, line, g.lineTest(), g.selection(m.shape, scalar, 0).of(m.value))
	g.emit("if (rows(%[1]s) > 0) printM(%[1]s[rows(%[1]s) - 1]);", list)
}

func (g *generator) editGraph(m *variable) {
	i, j, w := g.index(m.rows, 0), g.index(m.cols, 0), pick(g, integer(0), g.someEntry(m))
	edits := []string{
		"%[1]s[%[2]s, %[3]s] = %[4]s;",
		"%[1]s[%[2]s, :] = 0; %[1]s[:, %[3]s] = 0;",
		"%[1]s[%[2]s, :] = %[1]s[0, :]; %[1]s[1, %[3]s] = %[4]s;",
		"%[1]s[:, [%[3]s; 0]] = %[4]s;",
	}
	if m.isSquare() {
		edits = append(edits, "%[1]s[%[2]s, %[3]s] = %[4]s; %[1]s[%[3]s, %[2]s] = %[4]s;")
	}
	g.emit(pick(g, edits...), m.text, i.at(prefixLevel), j.at(prefixLevel), w)
}

func (g *generator) walkEdges(m *variable) {
	body := pick(g, "printM(%[1]s[0, 0] .* 100 .+ %[1]s[0, 1]);", "printM(%[1]s);", "printM(%[1]s[0, 2]); %[2]s[%[1]s[0, 0], 0] = 0;")
	g.emit("for (%[1]s in edges(%[2]s)) { "+body+" }", g.fresh("e"), m.text)
}

// moveRecords swaps small parts of m by way of variables, and pops a stack or a queue.
func (g *generator) moveRecords(m *variable) {
	g.emit(pick(g,
		"%[2]s = %[1]s[%[3]s, 0, 1, 2]; %[1]s[%[3]s, 0, 1, 2] = %[1]s[%[4]s, 0, 1, 2]; %[1]s[%[4]s, 0, 1, 2] = %[2]s;",
		"%[2]s = [%[1]s[%[3]s, 1], %[5]s]; %[2]s = [%[2]s[0, 1], %[2]s[0, 0]]; printM(%[2]s[0, 0] .^ 2); %[1]s[%[4]s, 0, 1, 2] = %[2]s;",
		"%[1]s[%[3]s : %[4]s, 1] = %[1]s[%[4]s : %[3]s, 0];",
		"%[2]s = %[1]s; %[2]s = %[2]s[range(rows(%[2]s) - 1), :]; %[2]s := %[1]s[%[3]s, :]; printM(%[2]s);",
		"%[2]s = %[1]s[:, 1] : %[5]s; %[2]s = %[2]s[range(1, rows(%[2]s))]; %[2]s := 3; printM(%[2]s);",
	), m.text, g.fresh("pair"), g.index(m.rows, 0).at(prefixLevel), g.index(m.rows, 0).at(prefixLevel), g.someEntry(m).at(prefixLevel))
}

// tradeRows has a helper exchange rows within m, or with a copy of it.
func (g *generator) tradeRows(m *variable) {
	other := m.text
	if g.chance(40) {
		other = g.fresh("other")
		g.emit("%s = %s;", other, m.text)
	}
	g.emit("%s(%s, %s, %s, %s); printM(%[4]s);", g.helper("trade"), m.text, g.index(m.rows, 0), other, g.index(m.rows, 0))
}

// multiplyLine follows the edges from a few vertices, or into them.
func (g *generator) multiplyLine(m *variable) {
	if g.rings != arithmetic || m.wild {
		g.askOfLine(m)
		return
	}
	g.emit(pick(g,
		"printM(I(%[2]d)[%[4]s, :] * %[1]s);",
		"printM(%[1]s * I(%[3]d)[:, %[5]s]);",
		"printM((%[1]s^T * I(%[2]d)[:, [%[4]s; 0]]) @ !I(%[3]d)[:, [%[5]s; 1]]);",
		"printM(I(%[3]d)[[%[5]s; 1], :] * (%[1]s .!= 0)^T);",
	), m.text, m.rows, m.cols, g.index(m.rows, 0).at(prefixLevel), g.index(m.cols, 0).at(prefixLevel))
}
