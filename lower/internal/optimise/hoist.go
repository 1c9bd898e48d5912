package optimise

import (
	"github.com/blastoff-lang/bl2go/lower/internal/usage"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// hoist computes only once what every round of a loop would compute alike. It
// does so in the first round that needs the value, not before the loop, which
// might run no round or never reach a computation that fails. Fused operands
// stay where they are: made on their own, they can be vastly larger.
func hoist(f *ir.Func) { f.Body = hoistFromLoops(f, f.Body, make(map[*ir.Stmt]bool)) }

// hoistFromLoops goes from the outside in, so that a value leaves as many loops as it can.
func hoistFromLoops(f *ir.Func, block []*ir.Stmt, once map[*ir.Stmt]bool) (out []*ir.Stmt) {
	for _, s := range block {
		if s.Kind == ir.Loop && !timesItself(s) {
			h := &hoister{changes: usage.ChangesOf(f, s), once: once}
			s.Body = h.block(s.Body)
			out = append(out, h.resets...)
		}
		s.Body, s.Else = hoistFromLoops(f, s.Body, once), hoistFromLoops(f, s.Else, once)
		out = append(out, s)
	}
	return out
}

// timesItself reports whether a loop reads the clock before and after some work.
// Hoisting that work would have every round but the first report no time at all.
func timesItself(loop *ir.Stmt) bool {
	reads := 0
	for s := range ir.Stmts(loop.Body) {
		for x := range s.X.All() {
			if x.Op == clock {
				reads++
			}
		}
	}
	return reads > 1
}

var clock = ir.Builtin("clock")

type hoister struct {
	changes usage.Changes
	once    map[*ir.Stmt]bool // the statements that hoisting has made
	resets  []*ir.Stmt        // to go before the loop
}

func (h *hoister) block(block []*ir.Stmt) (out []*ir.Stmt) {
	for _, s := range block {
		if s.X != nil && s.Kind != ir.Return && !h.once[s] {
			s.X = h.expr(s.X, s, &out)
		}
		if !h.once[s] && !ir.Leaves(s.Body) {
			s.Body = h.block(s.Body)
		}
		if !ir.Leaves(s.Else) {
			s.Else = h.block(s.Else)
		}
		out = append(out, s)
	}
	return out
}

func (h *hoister) expr(x *ir.Expr, s *ir.Stmt, before *[]*ir.Stmt) *ir.Expr {
	if x.Fused || x.HasEffect() || !isCostly(x) || h.changes.Affect(x) {
		for k := range x.Certain() {
			// The runtime leaves a product or a factor unformed for as long as that pays,
			// but can tell only if it is the same one in every round.
			arg := x.Args[k]
			if planned := arg.Op == ir.Product && !narrows(x) || x.Op == ir.Product && arg.Op.Entrywise(); planned && !h.changes.Affect(arg) {
				arg.Fused = false
			}
			x.Args[k] = h.expr(x.Args[k], s, before)
		}
		return x
	}
	pending := &ir.Var{Name: "pending", Type: ir.NewInt(0).Type, Temp: true}
	value := &ir.Var{Name: "invariant", Type: x.Type, Temp: true}
	h.resets = append(h.resets, ir.NewAssign(s.Pos, pending, ir.NewInt(1)))
	*before = append(*before, &ir.Stmt{Kind: ir.If, Pos: s.Pos, X: ir.NewRef(pending), Body: []*ir.Stmt{
		ir.NewAssign(s.Pos, value, x),
		ir.NewAssign(s.Pos, pending, ir.NewInt(0)),
	}})
	h.once[(*before)[len(*before)-1]] = true
	return ir.NewRef(value)
}

func narrows(x *ir.Expr) bool {
	return x.IsMasked() || x.Op == ir.Select || x.Op == ir.Spread
}
