package optimise

import (
	"github.com/blastoff-lang/bl2go/lower/internal/usage"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// screen finds the products that matter only where they improve on a vector, as in
//
//	reach = C^T * near;
//	near = where(reach .< dist, reach, inf);
//
// and tells their kernel of that vector.
func screen(f *ir.Func) {
	uses := usage.Of(f)
	f.Body = ir.RewriteBlocks(f.Body, func(block []*ir.Stmt) []*ir.Stmt {
		for k, s := range block {
			if s.Kind != ir.Assign || s.X.Op != ir.Product || !s.Var.IsMatrix() {
				continue
			}
			better, u := choosers[s.X.Ring.Name], uses[s.Var]
			if better == nil || s.X.Ring.Declared != nil || u.Assignments != 1 || u.Changed {
				continue
			}
			c := contest{product: s.Var, ring: s.X.Ring, better: better}
			if reads := c.readsIn(f, block[k+1:]); reads > 0 && reads == u.Reads {
				s.X.Fused = true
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
	byName := map[*ir.Op]*ir.Op{ir.DotLess: ir.Builtin("min"), ir.DotGreater: ir.Builtin("max")}[c.better]
	adds := x.Op == byName || x.Op == ir.Plus && x.Ring == c.ring
	return adds && (c.between(x.Args[0], x.Args[1]) || c.between(x.Args[1], x.Args[0]))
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
