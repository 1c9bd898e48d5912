package optimise

import (
	"slices"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

// A loop that reads one row after another waits for each, since nothing overlaps those
// cache misses. Where the rows to come are known, a hint has them fetched together.

// readAhead returns a hint for a loop that goes on from each neighbour to that one's row.
func (each forEach) readAhead(def *ir.Stmt) []*ir.Stmt {
	m, item := def.X.Args[0], each.take.Var
	isNextHop := func(x *ir.Expr) bool { return x.Op == ir.RowLine && x.Args[0].Var == m.Var && x.Args[1].Var == item }
	for s := range ir.Stmts(each.loop.Body[2:]) {
		if item != nil && s.X.Has(isNextHop) {
			b := &builder{pos: def.Pos}
			b.do(ir.New(ir.ReadAhead, def.X.Pos, m.Clone(), ir.NewRef(def.Var)))
			return b.block
		}
	}
	return nil
}

// readOn gives a hint to each loop that takes its rows from a queue, as in
//
//	for (k = 0; k < rows(queue); k++) for (u in rangeFromVector(G[queue[k], :])) …
func readOn(f *ir.Func) {
	for loop := range ir.Stmts(f.Body) {
		if loop.Kind != ir.Loop {
			continue
		}
		at := slices.IndexFunc(loop.Body, func(s *ir.Stmt) bool { return s.Kind == ir.Assign && isRow(s.X) })
		if at < 0 {
			continue
		}
		line := loop.Body[at].X
		list, place := listedIn(line.Args[1], loop.Body[:at])
		if list == nil {
			continue
		}
		if step := stepOf(place, loop); step != 0 {
			b := &builder{pos: loop.Body[at].Pos}
			b.do(ir.New(ir.ReadOn, line.Pos, line.Args[0].Clone(), ir.NewRef(list), ir.NewRef(place), ir.NewInt(step)))
			loop.Body = slices.Insert(loop.Body, at, b.block...)
		}
	}
}

func isRow(x *ir.Expr) bool { return x.Op == ir.RowLine || x.Op == ir.RowLineWhere }

// listedIn returns the variables, if an index is list[place] or was assigned that by one of the statements before.
func listedIn(index *ir.Expr, before []*ir.Stmt) (list, place *ir.Var) {
	if index.Op == ir.Integer {
		index = index.Args[0]
	}
	for _, s := range slices.Backward(before) {
		if index.Op == ir.Ref && s.Kind == ir.Assign && s.Var == index.Var {
			index = s.X
		}
	}
	// The hint reads the list and the place again, so both have to be variables.
	isEntry := index.Op == ir.Select && len(index.Args) == 2
	if !isEntry || index.Args[0].Op != ir.Ref || index.Args[1].Op != ir.Ref {
		return nil, nil
	}
	list, place = index.Args[0].Var, index.Args[1].Var
	if !list.IsMatrix() || list.Line || place.Type != ir.NewInt(0).Type {
		return nil, nil
	}
	return list, place
}

// stepOf returns 1 or -1 if a statement of each round adds that to the counter, and otherwise 0.
func stepOf(counter *ir.Var, loop *ir.Stmt) int64 {
	for _, s := range slices.Concat(loop.Body, loop.Else) {
		if step := unitStep(s, counter); step != 0 {
			return step
		}
	}
	return 0
}
