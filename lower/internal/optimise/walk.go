package optimise

import (
	"slices"

	"github.com/blastoff-lang/bl2go/lower/internal/usage"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// walk spares a loop the list that it runs over. Over a range it counts, over
// the rangeFromVector of a row it reads the row where the matrix keeps it, and
// over edges(M) it follows M's rows.
func walk(f *ir.Func) {
	findLines(f)
	usages := usage.Of(f)
	f.Body = ir.RewriteBlocks(f.Body, func(block []*ir.Stmt) (out []*ir.Stmt) {
		for _, s := range block {
			if each, ok := asForEach(s, out, usages); ok {
				out = each.rewrite(f, out)
			}
			out = append(out, s)
		}
		return out
	})
	readOn(f)
}

// A forEach is a loop that begins each round with `item = list[counter]`, where
// the counter runs through the rows of the list and nothing else assigns those two.
type forEach struct {
	loop    *ir.Stmt
	counter *ir.Var
	def     int      // the place of the list's assignment among the statements before the loop
	test    *ir.Stmt // counter < rows(list)
	take    *ir.Stmt // a Do, if the item is never read
	private bool     // the test and take are all that read the list
}

// asForEach recognises such a loop after the statements before it in its block.
func asForEach(loop *ir.Stmt, before []*ir.Stmt, usages map[*ir.Var]*usage.Count) (each forEach, ok bool) {
	if loop.Kind != ir.Loop || len(loop.Body) < 2 || !loop.Body[0].IsTest() || loop.Body[1].X == nil {
		return each, false
	}
	each = forEach{loop: loop, test: loop.Body[0], take: loop.Body[1]}
	test, take := each.test.X, each.take.X
	if test.Op != ir.Less || test.Args[1].Op != ir.Rows && test.Args[1].Op != ir.Degree {
		return each, false
	}
	list := test.Args[1].Args[0].Var
	each.counter = test.Args[0].Var
	if list == nil || each.counter == nil || usages[list] == nil || usages[list].Assignments != 1 || usages[list].Changed {
		return each, false
	}
	takes := take.Op == ir.Select || take.Op == ir.Neighbour
	if takes = takes && (each.take.Kind == ir.Assign || each.take.Kind == ir.Do); !takes || take.Args[0].Var != list || take.Args[1].Var != each.counter || !takesWholeRow(take) {
		return each, false
	}
	each.private = usages[list].Reads == 2
	each.def = slices.IndexFunc(before, func(s *ir.Stmt) bool { return s.Var == list })
	return each, each.def >= 0 && countsFromZero(loop, each.counter, before[len(before)-1], usages)
}

func takesWholeRow(take *ir.Expr) bool {
	cols := take.Args[0].Type.Cols
	if len(take.Args) == 2 {
		return cols == 1
	}
	return len(take.Args) == 5 && take.Args[2].IsInt(0) && take.Args[3].IsInt(1) && take.Args[4].IsInt(int64(cols))
}

// countsFromZero reports whether start and the loop's step are all that assign
// the counter, and make it 0, 1, 2 and so on.
func countsFromZero(loop *ir.Stmt, counter *ir.Var, start *ir.Stmt, usages map[*ir.Var]*usage.Count) bool {
	if u := usages[counter]; u == nil || u.Assignments != 2 || u.Changed || len(loop.Else) != 1 {
		return false
	}
	return start.Var == counter && start.X.IsInt(0) && unitStep(loop.Else[0], counter) == 1
}

// unitStep returns 1 or -1 if s adds that to the counter, and otherwise 0.
func unitStep(s *ir.Stmt, counter *ir.Var) int64 {
	if s.Kind != ir.Assign || s.Var != counter {
		return 0
	}
	var step int64
	switch next := s.X; {
	case next.Op == ir.DotPlus, next.Op == ir.Plus && next.Ring == ir.Arithmetic:
		step = 1
	case next.Op == ir.DotMinus, next.Op == ir.Minus:
		step = -1
	default:
		return 0
	}
	if s.X.Args[0].Var != counter || !s.X.Args[1].IsInt(1) {
		return 0
	}
	return step
}

// rewrite changes the loop, and returns the statements that are to come before it.
func (each forEach) rewrite(f *ir.Func, before []*ir.Stmt) []*ir.Stmt {
	def := before[each.def]
	var setUp []*ir.Stmt
	switch list := def.X; {
	case list.Op.IsLine():
		each.readWeights(f, def, before[each.def+1:])
		return slices.Insert(before, each.def+1, each.readAhead(def)...)
	case each.private && list.Op == ir.Range && ir.AllScalar(list.Args):
		setUp = each.count(def)
	case each.private && list.Op == ir.Edges:
		setUp = each.followRows(def)
	default:
		return before
	}
	return slices.Replace(before, each.def, each.def+1, setUp...)
}

// count makes a loop over a range compute each entry from its counter.
func (each forEach) count(def *ir.Stmt) []*ir.Stmt {
	b, pos := &builder{pos: def.Pos}, def.X.Pos
	bounds := []*ir.Expr{ir.NewInt(0), nil, ir.NewInt(1)}
	for k, arg := range def.X.Args {
		if len(def.X.Args) == 1 {
			k = 1
		}
		bounds[k] = integer(arg, pos, "an argument of range")
	}
	lo, hi, step := b.keep("first", bounds[0]), bounds[1], bounds[2]
	if step.Op != ir.Const {
		hi, step = b.keep("limit", hi), b.keep("step", step)
	}
	each.test.X.Args[1] = b.keep("count", ir.New(ir.Steps, pos, lo, hi, step))
	if each.take.X = ir.NewRef(each.counter); !lo.IsInt(0) || !step.IsInt(1) {
		each.take.X = ir.New(ir.Nth, pos, lo.Clone(), step.Clone(), each.take.X)
	}
	return b.block
}

// followRows makes a loop over edges(M) keep track of the row that it has reached.
func (each forEach) followRows(def *ir.Stmt) []*ir.Stmt {
	b, pos := &builder{pos: def.Pos}, def.X.Pos
	rows := b.temp("edges", ir.New(ir.EdgeRows, pos, def.X.Args[0]))
	tail := b.temp("tail", ir.NewInt(0))
	ofEdge := func(op *ir.Op, more ...*ir.Expr) *ir.Expr {
		return ir.New(op, pos, append([]*ir.Expr{ir.NewRef(rows), ir.NewRef(each.counter)}, more...)...)
	}
	each.test.X.Args[1] = ir.New(ir.EdgeCount, pos, ir.NewRef(rows))
	each.take.X = literal(pos, ir.Type{Rows: 1, Cols: 3}, []*ir.Expr{ir.NewRef(tail), ofEdge(ir.EdgeHead), ofEdge(ir.EdgeWeight)})
	each.loop.Body = slices.Insert(each.loop.Body, 1, ir.NewAssign(each.take.Pos, tail, ofEdge(ir.EdgeTail, ir.NewRef(tail))))
	return b.block
}

// readWeights replaces the search for M[v, u], in a loop that takes u from row v
// of M, by a read at the loop's counter. between follows def up to the loop.
func (each forEach) readWeights(f *ir.Func, def *ir.Stmt, between []*ir.Stmt) {
	line, item, rest := def.X, each.take.Var, each.loop.Body[2:]
	m, index := line.Args[0], line.Args[1]
	if index.Op == ir.Integer {
		index = index.Args[0]
	}
	if item == nil {
		return
	}
	throughout := usage.ChangesOf(f, append(slices.Clip(between), each.loop)...)
	stale := throughout.Affect(m) || throughout.Affect(index) || usage.ChangesOf(f, rest...).Affect(ir.NewRef(item))
	if stale || index.Has(isCostly) {
		return
	}
	for s := range ir.Stmts(rest) {
		s.X = s.X.Rewrite(func(x *ir.Expr) *ir.Expr {
			if x.Op != ir.Select || len(x.Args) != 3 || x.Args[0].Var != m.Var {
				return x
			}
			across, along := x.Args[1], x.Args[2]
			if line.Op == ir.ColumnLine || line.Op == ir.ColumnLineWhere {
				across, along = along, across
			}
			if along.Var != item || !sameValue(across, index) {
				return x
			}
			return ir.New(ir.Weight, x.Pos, x.Args[0], ir.NewRef(def.Var), ir.NewRef(each.counter))
		})
	}
}

// sameValue reports whether a and b are the same variable, constant, or entry of a variable.
func sameValue(a, b *ir.Expr) bool {
	plain := a.Op == ir.Ref || a.Op == ir.Const || a.Op == ir.Select
	return plain && a.Op == b.Op && a.Var == b.Var && a.Number == b.Number && slices.EqualFunc(a.Args, b.Args, sameValue)
}
