package optimise

import (
	"math/big"
	"slices"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

// Every variable owns its matrix, but for a parameter, which borrows the
// caller's. Every operator returns a matrix of its own. So only a bare variable
// on the right of = or after return needs a Copy. That is cheap, since the two
// share their arrays until one is written to.

// insertCopies keeps variables from sharing a matrix.
func insertCopies(p *ir.Program) {
	p.Moves = true
	for _, f := range p.Funcs {
		for s := range ir.Stmts(f.Body) {
			if s.Kind == ir.Return && s.X.Op == ir.Tuple {
				copyResults(s)
			}
			if s.X == nil || s.X.Op != ir.Ref || !s.X.Var.IsMatrix() {
				continue
			}
			keptTwice := s.Kind == ir.Assign && s.Var.IsMatrix()
			returnsBorrowed := s.Kind == ir.Return && slices.Contains(f.Params, s.X.Var)
			if keptTwice || returnsBorrowed {
				s.X = ir.New(ir.Copy, s.Pos, s.X)
			}
		}
	}
}

// copyResults copies every variable among several results, since two may be the same.
func copyResults(s *ir.Stmt) {
	for k, x := range s.X.Args {
		if x.Op == ir.Ref && x.Var.IsMatrix() {
			s.X.Args[k] = ir.New(ir.Copy, s.Pos, x)
		}
	}
}

// reuseMemory lets operators overwrite the matrices that nothing reads again.
func reuseMemory(p *ir.Program) {
	owned := make(map[*ir.Var]bool)
	for _, f := range p.Funcs {
		ownParameters(f, owned)
	}
	for _, f := range p.Funcs {
		for x := range ir.Exprs(f.Body) {
			for k, arg := range x.Args {
				if x.Op == ir.Call && owned[x.Func.Params[k]] && arg.Op == ir.Ref && arg.Var.IsMatrix() {
					x.Args[k] = ir.New(ir.Copy, x.Pos, arg)
				}
			}
		}
		reuseLastUses(f, owned)
	}
}

// ownParameters picks the parameters that f is better off owning: those that it
// assigns, copies or appends to. Callers then pass a Copy, or move a dead
// variable in. If f writes through any parameter, all stay borrowed.
func ownParameters(f *ir.Func, owned map[*ir.Var]bool) {
	own := func(v *ir.Var) {
		if !f.WritesAny() && slices.Contains(f.Params, v) && v.IsMatrix() {
			owned[v] = true
		}
	}
	for s := range ir.Stmts(f.Body) {
		for _, v := range s.Defines() {
			own(v)
		}
		for x := range s.X.All() {
			if x.Op == ir.Copy || x.Op == ir.Concat {
				own(x.Args[0].Var)
			}
		}
	}
}

// reuseLastUses finds the reads after which a variable is dead. A Copy there
// becomes a move, and an operator is told that it may overwrite the matrix.
func reuseLastUses(f *ir.Func, owned map[*ir.Var]bool) {
	l := &liveness{index: make(map[*ir.Var]int), tops: make(map[*ir.Stmt]*big.Int)}
	for x := range ir.Exprs(f.Body) {
		if v := x.Var; v != nil && v.IsMatrix() && l.index[v] == 0 && (owned[v] || !slices.Contains(f.Params, v)) {
			l.index[v] = len(l.index) + 1
		}
	}
	for l.changed = true; l.changed; {
		l.changed = false
		l.block(f.Body, new(big.Int))
	}
	l.mark = true
	l.block(f.Body, new(big.Int))
}

// liveness works backwards with sets of variables, which it never changes once made.
type liveness struct {
	index             map[*ir.Var]int // of the variables that own a matrix, from 1
	tops              map[*ir.Stmt]*big.Int
	breaks, continues *big.Int // what is live where those lead
	changed, mark     bool
}

func (l *liveness) block(block []*ir.Stmt, live *big.Int) *big.Int {
	for _, s := range slices.Backward(block) {
		for _, v := range s.Defines() {
			live = new(big.Int).SetBit(live, l.index[v], 0)
		}
		switch s.Kind {
		case ir.If:
			live = new(big.Int).Or(l.block(s.Body, live), l.block(s.Else, live))
		case ir.Loop:
			live = l.loop(s, live)
		case ir.Break:
			live = l.breaks
		case ir.Continue:
			live = l.continues
		case ir.Return:
			live = new(big.Int)
		}
		if l.mark && s.X != nil {
			l.markLastUses(s, live)
		}
		for x := range s.X.All() {
			if i := l.index[x.Var]; i != 0 && live.Bit(i) == 0 {
				live = new(big.Int).SetBit(live, i, 1)
			}
		}
	}
	return live
}

func (l *liveness) loop(s *ir.Stmt, after *big.Int) *big.Int {
	if l.tops[s] == nil {
		l.tops[s] = new(big.Int)
	}
	outerBreaks, outerContinues := l.breaks, l.continues
	l.breaks, l.continues = after, l.block(s.Else, l.tops[s])
	top := l.block(s.Body, l.continues)
	l.changed, l.tops[s] = l.changed || top.Cmp(l.tops[s]) != 0, top
	l.breaks, l.continues = outerBreaks, outerContinues
	return top
}

// markLastUses gives away the matrices that are dead once s has been evaluated.
//
// It keeps this invariant: a matrix is given to a kernel only if no kernel that
// runs later, in s or after it, reads that matrix.
func (l *liveness) markLastUses(s *ir.Stmt, after *big.Int) {
	u := &lastUses{reads: make(map[*ir.Var]int), dead: func(x *ir.Expr) bool {
		return x.Op == ir.Ref && l.index[x.Var] != 0 && after.Bit(l.index[x.Var]) == 0
	}}
	if s.X.Op == ir.Copy {
		// `b = a` becomes a move. `a = a` stays, since Go would refuse it.
		if from := s.X.Args[0]; u.dead(from) && from.Var != s.Var {
			s.X = from
		}
		return
	}
	for x := range s.X.All() {
		u.reads[x.Var]++
	}
	u.mark(s.X, isChain(s.X) || s.X.Op == ir.Concat || trims(s.X))
}

// lastUses is what is known of the variables that one statement reads.
type lastUses struct {
	reads map[*ir.Var]int       // in the statement
	dead  func(x *ir.Expr) bool // x is a variable that nothing after the statement reads
}

// mark rewrites the operands of x. If final is set, x is part of the kernel that
// runs last in its statement, and which copes with one matrix in several places.
func (u *lastUses) mark(x *ir.Expr, final bool) {
	onlyRead := func(arg *ir.Expr) bool { return u.dead(arg) && u.reads[arg.Var] == 1 }
	for k, arg := range x.Args {
		lastRead := onlyRead(arg) || final && u.dead(arg)
		switch {
		case arg.Op == ir.Copy && onlyRead(arg.Args[0]):
			// f(a), where f owns its parameter: it can have a itself.
			x.Args[k] = arg.Args[0]
		case lastRead && overwrites(x, k):
			x.Args[k] = ir.New(ir.Spent, arg.Pos, arg)
		default:
			// The links of one chain are one kernel; any other operand runs before it.
			sameKernel := arg.Fused && isChain(x) && isChain(arg)
			u.mark(arg, final && sameKernel)
		}
	}
}

// overwrites reports whether x's kernel has a use for the memory of its k-th operand.
func overwrites(x *ir.Expr, k int) bool {
	if x.Type.IsScalar() {
		return false
	}
	resizes := k == 0 && (x.Op == ir.Concat || trims(x))
	return isChain(x) || x.Op == ir.Product || resizes
}

// trims reports whether x may select many consecutive rows, as in popping a stack.
func trims(x *ir.Expr) bool {
	if x.Op != ir.Select {
		return false
	}
	rows := axesOf(x.Args[1:])[0]
	// In `q[list]` the column is left out, while `G[list, v]` names one.
	oneOfSeveral := len(x.Args) > 2 && x.Args[2].Op != ir.Const && x.Args[2].Type.IsScalar()
	return !oneOfSeveral && (rows.corners.Op == ir.Span || rows.corners.Op == ir.Range || rows.size.Op != ir.Const)
}

// isChain reports whether x is a link in a chain that the entry-wise kernel runs.
func isChain(x *ir.Expr) bool { return x.Op.Entrywise() && x.Op != ir.Masked && x.Op != ir.DotMasked }
