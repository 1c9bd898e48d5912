package optimise

import (
	"slices"

	"github.com/blastoff-lang/bl2go/lower/internal/usage"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// propagate moves the value of a variable that is assigned once to where it is
// read: constants and copies always, and other expressions where an operator
// there can fuse with them. The rest keep the names that the program gave them.
func propagate(f *ir.Func) { (&propagator{f: f, named: true}).run() }

// propagateTemps is propagate for just the variables that the compiler made.
func propagateTemps(f *ir.Func) { (&propagator{f: f}).run() }

// These bounds keep the pass linear, and expressions readable.
const (
	propagationReach = 100 // statements
	largestMoved     = 60  // nodes
)

type propagator struct {
	f      *ir.Func
	named  bool
	usages map[*ir.Var]*usage.Count
}

func (p *propagator) run() {
	p.usages = usage.Of(p.f)
	p.constants()
	p.f.Body = ir.RewriteBlocks(p.f.Body, func(block []*ir.Stmt) (out []*ir.Stmt) {
		for k, s := range block {
			if !p.candidate(s) || !p.move(s, block[k+1:min(len(block), k+1+propagationReach)]) {
				out = append(out, s)
			}
		}
		return out
	})
}

func (p *propagator) candidate(s *ir.Stmt) bool {
	if s.Kind != ir.Assign || !p.named && !s.Var.Temp || s.X.HasEffect() {
		return false
	}
	u := p.usages[s.Var]
	return u.Assignments == 1 && !u.Changed && u.Reads > 0
}

// constants needs no look at the paths between: a read that the one assignment
// may not reach has a check before it.
func (p *propagator) constants() {
	values := make(map[*ir.Var]ir.Number)
	for s := range ir.Stmts(p.f.Body) {
		s.X = s.X.Rewrite(func(x *ir.Expr) *ir.Expr {
			if n, ok := values[x.Var]; ok {
				p.usages[x.Var].Reads--
				return ir.NewConst(n)
			}
			return fold(x.Retyped())
		})
		if p.candidate(s) && s.X.Op == ir.Const {
			values[s.Var] = s.X.Number
		}
	}
}

// A site is a read of a variable: operand k of parent or, if that is nil, a statement's X.
type site struct {
	stmt    *ir.Stmt
	parent  *ir.Expr
	k       int
	certain bool // it is evaluated once whenever the outermost statement is
}

func sitesIn(outer *ir.Stmt, v *ir.Var) (sites []site) {
	var visit func(x *ir.Expr, at site)
	visit = func(x *ir.Expr, at site) {
		if x.Var == v {
			sites = append(sites, at)
		}
		for k, arg := range x.Args {
			visit(arg, site{at.stmt, x, k, at.certain && k < len(x.Certain())})
		}
	}
	for s := range ir.Stmts([]*ir.Stmt{outer}) {
		if s.X != nil {
			visit(s.X, site{stmt: s, certain: s == outer})
		}
	}
	return sites
}

// move replaces every read of what def assigns by its value, and reports whether
// it did. It moves all of them or none, so that def can then go.
func (p *propagator) move(def *ir.Stmt, following []*ir.Stmt) bool {
	value, reads := def.X, p.usages[def.Var].Reads
	// Only what is free may be computed twice.
	if !isFree(value) && (reads > 1 || sizeOf(value) > largestMoved) {
		return false
	}
	sites := p.reachable(def, following)
	if len(sites) != reads || slices.ContainsFunc(sites, func(at site) bool { return !welcome(def, at) }) {
		return false
	}
	// The value's own operands are now read once at each site.
	for x := range value.All() {
		if x.Op == ir.Ref {
			p.usages[x.Var].Reads += reads - 1
		}
	}
	for _, at := range sites {
		if at.parent == nil {
			at.stmt.X = value.Clone()
		} else {
			at.parent.Args[at.k] = value.Clone()
		}
	}
	return true
}

// reachable returns the reads of what def assigns, among the following
// statements, at which computing its value would give what it gives now.
func (p *propagator) reachable(def *ir.Stmt, following []*ir.Stmt) (sites []site) {
	for _, s := range following {
		stale := usage.ChangesOf(p.f, s).Affect(def.X)
		if stale && !readsBeforeWriting(s) {
			break
		}
		sites = append(sites, sitesIn(s, def.Var)...)
		// An error must not be put off until after output, nor be jumped over.
		barred := !isFree(def.X) && !passable(s)
		if stale || barred || len(sites) == p.usages[def.Var].Reads {
			break
		}
	}
	return sites
}

// readsBeforeWriting reports whether s has read all that it will before it
// changes anything. A call that writes goes on reading its arguments.
func readsBeforeWriting(s *ir.Stmt) bool {
	if s.Defines() == nil && s.Kind != ir.Do {
		return false
	}
	return s.X.Op != ir.Call || !s.X.Func.WritesAny()
}

// isFree reports whether x costs nothing where it is fused, and cannot fail.
func isFree(x *ir.Expr) bool {
	switch x.Op {
	case ir.Ref:
		return true
	case ir.Transpose, ir.Not, ir.Size:
		return x.Args[0].Op == ir.Ref
	}
	return false
}

// passable reports whether a computation that may fail can wait until after s.
func passable(s *ir.Stmt) bool {
	for inner := range ir.Stmts([]*ir.Stmt{s}) {
		if inner.Kind == ir.Loop || inner.Leaves() || inner.X != nil && inner.X.DoesIO() {
			return false
		}
	}
	return true
}

// welcome reports whether anything is gained by moving the value of def to a site.
// Where nothing is, the program keeps the name that its author chose.
func welcome(def *ir.Stmt, at site) bool {
	value := def.X
	fused := at.parent != nil && fuses(at.parent, at.k, value)
	simplified := at.parent != nil && simplifies(at.parent, value)
	switch {
	case value.Op == ir.Ref:
		// Another name for a variable costs nothing anywhere.
		return true
	case isFree(value):
		// `Gt = G^T` may go even into a loop, if it is never formed there.
		return fused && (at.certain || neverForms(at.parent, value)) || value.Op == ir.Size && def.Var.Temp
	case !at.certain:
		// In a loop it would be repeated, and in a branch its error might be lost.
		return false
	}
	return def.Var.Temp || fused || simplified
}

// neverForms reports whether parent, with a free operand fused into it, is spared
// computing all of that. In a loop it would do so in every round, where a round
// might otherwise cost no more than its other operand.
func neverForms(parent, operand *ir.Expr) bool {
	chains := parent.Op.Entrywise() || parent.Op.EqualShapes
	if operand.Op == ir.Transpose {
		return !chains || operand.Type.Rows == 1 || operand.Type.Cols == 1
	}
	return chains || parent.Op == ir.Select || parent.Op == ir.Rows || parent.Op == ir.Cols
}

// simplifies reports whether simplify or walk has a rule for the pair that fuse lacks.
func simplifies(parent, operand *ir.Expr) bool {
	switch operand.Op {
	case ir.PlusReduce:
		return parent.Op == ir.Transpose || parent.Op == ir.Sum
	case ir.Select:
		return parent.Op == ir.RangeFromVector || parent.Op == ir.Nnz || parent.Op == ir.AnyNonZero
	case ir.ToString:
		return parent.Op == ir.Print
	}
	return false
}

func sizeOf(x *ir.Expr) (n int) {
	for range x.All() {
		n++
	}
	return n
}
