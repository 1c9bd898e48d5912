package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

// loop returns a loop whose head begins with start. An inner loop that reads
// entries is written twice, first for when its matrices turn out to be dense.
func (g *function) loop(start jen.Code, s *ir.Stmt) jen.Code {
	general := g.forStatement(start, s)
	lines := g.viewable(s)
	if len(lines) == 0 {
		return general
	}
	var names, views []jen.Code
	valid := jen.Null()
	g.views = make(map[line]*ir.Var)
	defer func() { g.views = nil }()
	for k, l := range lines {
		view, index := &ir.Var{Name: l.matrix.Name + l.direction}, literal(ir.Number{Int: l.constant}).code
		if g.views[l] = view; l.variable != nil {
			index = g.name(l.variable)
		}
		names = append(names, g.name(view))
		views = append(views, g.rt(suffixes[reprOfKind(l.matrix.Type.Kind)]+l.direction).Call(g.name(l.matrix), index))
		if k > 0 {
			valid.Op("&&")
		}
		valid.Add(g.name(view).Dot("Valid").Call())
	}
	return jen.If(jen.List(names...).Op(":=").List(views...), valid).
		Block(g.directive(s.Pos), g.forStatement(start, s)).Else().Block(g.directive(s.Pos), general)
}

// A line is a row or a column of a matrix, whose index is a variable or a constant.
type line struct {
	matrix    *ir.Var
	direction string // "Row" or "Column"
	variable  *ir.Var
	constant  int64
}

// linesOf returns the column and the row that an entry is in, as far as their
// indices are plain integers, each with the entry's index along it.
func linesOf(entry *ir.Expr) (lines []line, along []*ir.Expr) {
	indices := append(slices.Clone(entry.Args[1:]), ir.NewInt(0))
	for k, direction := range []string{"Column", "Row"} {
		if index := indices[1-k]; index.Op == ir.Const && index.Type.Kind == ir.Int || index.Op == ir.Ref && reprOfVar(index.Var) == asInt {
			lines, along = append(lines, line{entry.Args[0].Var, direction, index.Var, index.Number.Int}), append(along, indices[k])
		}
	}
	return lines, along
}

// viewed returns the line through which the loop in hand reads an entry, if any.
func (g *function) viewed(x *ir.Expr) (l line, index *ir.Expr) {
	if x.ReadsEntry() {
		lines, along := linesOf(x)
		if k := slices.IndexFunc(lines, func(l line) bool { return g.views[l] != nil }); k >= 0 {
			return lines[k], along[k]
		}
	}
	return line{}, nil
}

// viewable returns the lines that a loop reads along and leaves alone, if it
// counts and has nothing in it but numbers and single entries.
func (g *function) viewable(loop *ir.Stmt) (lines []line) {
	counter, _ := safeCounter(loop)
	if counter == nil {
		return nil
	}
	changed := map[*ir.Var]bool{counter: true}
	var entries []*ir.Expr
	for s := range ir.Stmts(loop.Body) {
		for x := range s.X.All() {
			switch {
			case x.WritesEntry() && g.f.WritesAny(): // it may be another name for a matrix that is read
				return nil
			case x.WritesEntry():
				changed[x.Args[0].Var] = true
			case x.ReadsEntry():
				entries = append(entries, x)
			case x.Op == ir.Call || x.Op != ir.Ref && (!x.Type.IsScalar() || !ir.AllScalar(x.Args) && x.Op != ir.Rows && x.Op != ir.Cols):
				return nil
			}
		}
		if s.Kind == ir.Loop {
			return nil
		}
		for _, v := range s.Defines() {
			changed[v] = true
		}
	}
	for _, entry := range entries {
		candidates, _ := linesOf(entry)
		candidates = slices.DeleteFunc(candidates, func(l line) bool {
			return changed[l.matrix] || changed[l.variable] || l.matrix.Type.Kind == ir.Either || g.flags[l.matrix]
		})
		if len(candidates) > 0 && !slices.Contains(lines, candidates[0]) {
			lines = append(lines, candidates[0])
		}
	}
	return lines
}

func (g *function) forStatement(start jen.Code, s *ir.Stmt) jen.Code {
	body, cond := s.Body, jen.Empty()
	if len(body) > 0 && body[0].IsTest() && !g.Profile {
		body, cond = body[1:], g.truth(body[0].X).code
	}
	head := jen.For(cond)
	if counter, step := safeCounter(s); counter != nil {
		head = jen.For(start, cond, g.name(counter).Op(step))
	} else if len(s.Else) > 0 {
		head = jen.For(start, cond, g.stmt(s.Else[0]))
	}
	var poll []jen.Code
	// A program is stopped by a signal, and a library by its context.
	if g.program.Main == nil && !g.walksView(s) && !walksLine(s) {
		poll = append(poll, task("Poll").Call(g.at(s.Pos)))
	}
	return head.Block(append(poll, g.block(body)...)...)
}

// walksView reports whether each round begins by reading a view at the loop's
// counter, so that the loop is no longer than a row or a column in memory.
func (g *function) walksView(loop *ir.Stmt) bool {
	counter, _ := safeCounter(loop)
	if counter == nil || len(loop.Body) < 2 || loop.Body[1].X == nil {
		return false
	}
	var walks func(x *ir.Expr) bool
	walks = func(x *ir.Expr) bool {
		_, index := g.viewed(x)
		return index != nil && index.Var == counter || slices.ContainsFunc(x.Certain(), walks)
	}
	return walks(loop.Body[1].X)
}

// walksLine reports whether the loop's counter stops at the length of a line that the loop leaves alone.
func walksLine(loop *ir.Stmt) bool {
	if _, step := safeCounter(loop); step != "++" {
		return false
	}
	limit := loop.Body[0].X.Args[1]
	if limit.Op != ir.Degree || limit.Args[0].Op != ir.Ref {
		return false
	}
	// Anything but numbers could make a round slow, and so the loop long.
	for s := range ir.Stmts(loop.Body) {
		if slices.ContainsFunc(s.Defines(), func(v *ir.Var) bool { return !v.Type.IsScalar() }) {
			return false
		}
	}
	return true
}

// safeCounter returns the integer that a loop steps by 1, and "++" or "--", if
// the step cannot overflow because the test has just put another integer beyond it.
func safeCounter(loop *ir.Stmt) (counter *ir.Var, step string) {
	if len(loop.Else) == 0 || len(loop.Body) == 0 || !loop.Body[0].IsTest() || loop.Else[0].Kind != ir.Assign {
		return nil, ""
	}
	test, next, counter := loop.Body[0].X, loop.Else[0].X, loop.Else[0].Var
	switch {
	case test.Op == ir.Less && (next.Op == ir.DotPlus || next.Op == ir.Plus && next.Ring == ir.Arithmetic):
		step = "++"
	case test.Op == ir.Greater && (next.Op == ir.DotMinus || next.Op == ir.Minus):
		step = "--"
	default:
		return nil, ""
	}
	if reprOfVar(counter) != asInt || test.Args[0].Var != counter || test.Args[1].Type.Kind != ir.Int || next.Args[0].Var != counter || !next.Args[1].IsInt(1) {
		return nil, ""
	}
	for s := range ir.Stmts(loop.Body) {
		if slices.Contains(s.Defines(), counter) {
			return nil, ""
		}
	}
	return counter, step
}
