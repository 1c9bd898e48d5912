package optimise

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/lower/internal/usage"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// screen finds the products that matter only where they improve on a vector, as in
//
//	reach = C^T * near;
//	near = where(reach .< dist, reach, inf);
//
// and tells their kernel of that vector. If `dist += near` comes next, the kernel does all three.
func screen(f *ir.Func) {
	uses := usage.Of(f)
	f.Body = ir.RewriteBlocks(f.Body, func(block []*ir.Stmt) []*ir.Stmt {
		for k := 0; k < len(block); k++ {
			s := block[k]
			if s.Kind != ir.Assign || s.X.Op != ir.Product || !s.Var.IsMatrix() {
				continue
			}
			better, u := choosers[s.X.Ring.Name], uses[s.Var]
			if better == nil || s.X.Ring.Declared != nil || u.Assignments != 1 || u.Changed {
				continue
			}
			c := contest{product: s.Var, ring: s.X.Ring, better: better}
			if reads := c.readsIn(f, block[k+1:]); reads == 0 || reads != u.Reads {
				continue
			}
			s.X.Fused = true
			// A write in place to a parameter would reach the caller.
			if u.Reads == 2 && !slices.Contains(f.Params, c.best) && c.relax(block[k:]) {
				block = slices.Replace(block, k, k+3, block[k+1])
			} else {
				s.X = ir.New(ir.Improving, s.X.Pos, s.X, ir.NewRef(c.best))
			}
		}
		return block
	})
}

// choosers has, for each semiring whose ⊕ chooses, the comparison that holds of what it prefers.
var choosers = map[string]*ir.Op{"minplus": ir.DotLess, "minmax": ir.DotLess, "maxplus": ir.DotGreater, "maxmin": ir.DotGreater}

// A contest is between a product and the best so far.
type contest struct {
	product, best *ir.Var // best is nil until a read has named it
	ring          *ir.Ring
	better        *ir.Op
}

// readsIn counts the reads of the product that cannot tell a losing entry from the
// semiring's zero. It goes on while the statements run straight, and best is as it was.
func (c *contest) readsIn(f *ir.Func, block []*ir.Stmt) (reads int) {
	for k, s := range block {
		straight := s.Kind == ir.Assign || s.Kind == ir.Do || s.Kind == ir.Return
		if !straight || s.X.Op == ir.Assigned { // best may be the variable that has no value yet
			break
		}
		before, more := c.best, 0
		for x := range s.X.All() {
			switch {
			case c.compares(x), c.chooses(x):
				more++
			case x.Op == ir.Builtin("where") && c.compares(x.Args[0]) && x.Args[1].Var == c.product:
				more++ // and the comparison counts for itself
			}
		}
		if more > 0 && usage.ChangesOf(f, block[:k]...).Affect(ir.NewRef(c.best)) {
			c.best = before
			break
		}
		reads += more
	}
	return reads
}

// compares reports whether x asks where the product is better.
func (c *contest) compares(x *ir.Expr) bool {
	switch x.Op {
	case c.better:
		return c.between(x.Args[0], x.Args[1])
	case ir.DotLess, ir.DotGreater:
		return c.between(x.Args[1], x.Args[0])
	}
	return false
}

// chooses reports whether x is the better of the two.
func (c *contest) chooses(x *ir.Expr) bool {
	return c.adds(x) && (c.between(x.Args[0], x.Args[1]) || c.between(x.Args[1], x.Args[0]))
}

// adds reports whether x is the product's ⊕, by any name.
func (c *contest) adds(x *ir.Expr) bool {
	byName := map[*ir.Op]*ir.Op{ir.DotLess: ir.Builtin("min"), ir.DotGreater: ir.Builtin("max")}[c.better]
	return x.Op == byName || x.Op == ir.Plus && x.Ring == c.ring
}

// relax reports whether a block starts with the product, its winners, and their addition into best.
// If so, it makes the second of those statements do the work of all three.
func (c *contest) relax(block []*ir.Stmt) bool {
	if len(block) < 3 || block[1].Kind != ir.Assign || block[2].Kind != ir.Assign {
		return false
	}
	product, winners, update := block[0].X, block[1], block[2]
	if winners.X.Type != c.best.Type || !c.picksWinners(winners.X) || !c.takesIn(update, winners.Var) {
		return false
	}
	test := winners.X.Args[0]
	pair := []*ir.Expr{product, ir.NewRef(c.best)}
	if test.Args[0].Var == c.best {
		slices.Reverse(pair)
	}
	rivals := ir.New(ir.Rivals, test.Pos, pair...)
	winners.X = ir.New(ir.Relax, update.X.Pos, ir.NewRef(c.best), rivals)
	rivals.Fused, winners.X.Ring, winners.X.Text = true, c.ring, update.X.Op.Symbol
	return true
}

// picksWinners reports whether x is the product where that is better, and the semiring's zero elsewhere.
func (c *contest) picksWinners(x *ir.Expr) bool {
	if x.Op != ir.Builtin("where") || x.Args[2].Op != ir.Const {
		return false
	}
	sign := map[*ir.Op]int{ir.DotLess: 1, ir.DotGreater: -1}[c.better]
	return c.compares(x.Args[0]) && x.Args[1].Var == c.product && math.IsInf(x.Args[2].Number.Float, sign)
}

// takesIn reports whether s adds a variable into best.
func (c *contest) takesIn(s *ir.Stmt, winners *ir.Var) bool {
	if s.Var != c.best || winners == c.best || !c.adds(s.X) {
		return false
	}
	a, b := s.X.Args[0].Var, s.X.Args[1].Var
	// Only + can fail here, and its message gives the shapes in order.
	return a == c.best && b == winners || a == winners && b == c.best && s.X.Op != ir.Plus
}

// between reports whether a is the product and b is best, which the first such b becomes.
func (c *contest) between(a, b *ir.Expr) bool {
	if a.Var != c.product || b.Op != ir.Ref || b.Var == c.product || !b.Var.IsMatrix() {
		return false
	}
	if c.best == nil {
		c.best = b.Var
	}
	return b.Var == c.best
}
