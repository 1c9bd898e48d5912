package optimise

import (
	"slices"

	"github.com/blastoff-lang/bl2go/lower/internal/usage"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// removeDead drops branches that cannot be taken and values that are never
// read. Of such a value it keeps the parts that may fail, since optimising must
// not make an error go away.
func removeDead(f *ir.Func) {
	f.Body = ir.RewriteBlocks(f.Body, takeKnownBranches)
	d := &sweeper{usages: usage.Of(f)}
	for d.changed = true; d.changed; {
		d.changed = false
		f.Body = d.block(f.Body)
	}
}

func takeKnownBranches(block []*ir.Stmt) (out []*ir.Stmt) {
	for _, s := range block {
		switch {
		case s.Kind != ir.If || s.X.Op != ir.Const:
			out = append(out, s)
		case s.X.Number.AsFloat() > 0:
			out = append(out, s.Body...)
		default:
			out = append(out, s.Else...)
		}
		if ir.Leaves(out) {
			break
		}
	}
	return out
}

type sweeper struct {
	usages  map[*ir.Var]*usage.Count
	changed bool
}

// block goes backwards, so that one sweep removes a whole chain of dead values.
func (d *sweeper) block(block []*ir.Stmt) (out []*ir.Stmt) {
	for _, s := range slices.Backward(block) {
		s.Else, s.Body = d.block(s.Else), d.block(s.Body)
		switch {
		case s.Kind == ir.Assign && (d.usages[s.Var].Reads == 0 || s.X.Var == s.Var && !s.Var.Boxed),
			s.Kind == ir.If && len(s.Body)+len(s.Else) == 0,
			s.Kind == ir.Do:
			for _, x := range slices.Backward(d.essentials(s.X)) {
				out = append(out, &ir.Stmt{Kind: ir.Do, Pos: s.Pos, X: x})
			}
		default:
			out = append(out, s)
		}
	}
	slices.Reverse(out)
	return out
}

// essentials returns the parts of an unused value that must still be evaluated.
func (d *sweeper) essentials(x *ir.Expr) (parts []*ir.Expr) {
	passes := x.Op == ir.Assigned && x.Args[0].IsInt(1)
	if x.HasEffect() || x.MayFail() && !passes || len(x.Certain()) < len(x.Args) && mayFail(x) {
		return []*ir.Expr{x}
	}
	if x.Op == ir.Ref {
		d.usages[x.Var].Reads--
		d.changed = true
	}
	for _, arg := range x.Args {
		parts = append(parts, d.essentials(arg)...)
	}
	return parts
}

// dropSetRings removes the statements that select a semiring, if no operator needs them.
func dropSetRings(f *ir.Func) {
	if !f.ChoosesRing() {
		f.Body = ir.RewriteBlocks(f.Body, func(block []*ir.Stmt) []*ir.Stmt {
			return slices.DeleteFunc(block, func(s *ir.Stmt) bool { return s.Kind == ir.SetRing })
		})
	}
}

func mayFail(x *ir.Expr) bool { return x.Has((*ir.Expr).MayFail) }
