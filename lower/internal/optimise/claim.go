package optimise

import (
	"slices"

	"github.com/blastoff-lang/bl2go/lower/internal/usage"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// claim finds the searches that keep their witnesses, as in
//
//	from = witnesses(G^T, frontier, !seen);
//	frontier = from .!= -1;
//	parent = where(frontier, from, parent);
//
// with the last two in either order, and has the kernel write to parent itself.
func claim(f *ir.Func) {
	uses := usage.Of(f)
	f.Body = ir.RewriteBlocks(f.Body, func(block []*ir.Stmt) []*ir.Stmt {
		for k := 0; k+3 <= len(block); k++ {
			if s := block[k]; s.Kind == ir.Assign && s.X.Op == ir.Witnesses && uses[s.Var].Assignments == 1 {
				if fused := asClaim(f, block[k:k+3], uses[s.Var].Reads); fused != nil {
					block = slices.Replace(block, k, k+3, fused)
				}
			}
		}
		return block
	})
}

// asClaim returns one statement for those three, or nil. The witnesses are read so many times in all.
func asClaim(f *ir.Func, three []*ir.Stmt, reads int) *ir.Stmt {
	search, test, update := three[0], three[1], three[2]
	if test.Kind != ir.Assign || update.Kind != ir.Assign {
		return nil
	}
	asks := func(x *ir.Expr) bool { return asksIfIndex(x) && x.Args[0].Var == search.Var }
	if !asks(test.X) {
		test, update = update, test
	}
	if !asks(test.X) || update.X.Op != ir.Builtin("where") {
		return nil
	}
	owners, condition := update.Var, update.X.Args[0]
	keepsOthers := update.X.Args[1].Var == search.Var && update.X.Args[2].Var == owners
	byName := condition.Var == test.Var && test == three[1] && reads == 2
	if !keepsOthers || !byName && !(asks(condition) && reads == 3) {
		return nil
	}
	// A write in place to a parameter would reach the caller.
	if owners == test.Var || slices.Contains(f.Params, owners) || !owners.IsMatrix() || !test.Var.IsMatrix() {
		return nil
	}
	found := ir.New(ir.Witnessed, search.X.Pos, search.X.Args...)
	found.Fused = true
	fused := ir.New(ir.Claim, update.X.Pos, ir.NewRef(owners), found)
	if test.X.Type != fused.Type { // a small matrix of known shape is not worth it
		return nil
	}
	test.X = fused
	return test
}
