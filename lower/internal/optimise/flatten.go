package optimise

import "github.com/blastoff-lang/bl2go/lower/ir"

// deepest is how far operators may nest. Later passes, the layout of the Go and Go's own
// compiler all take time that grows faster than the depth.
const deepest = 24

// flatten cuts a very deep expression into statements.
//
//	x = a + b + … + z    →    t = a + b + …; x = t + … + z
func flatten(f *ir.Func) {
	isStep := make(map[*ir.Stmt]bool) // of a loop, which must stay one statement
	for s := range ir.Stmts(f.Body) {
		if s.Kind == ir.Loop && len(s.Else) > 0 {
			isStep[s.Else[0]] = true
		}
	}
	f.Body = ir.RewriteBlocks(f.Body, func(block []*ir.Stmt) (out []*ir.Stmt) {
		for _, s := range block {
			var cut func(x *ir.Expr) (depth int)
			cut = func(x *ir.Expr) (depth int) {
				for k, arg := range x.Certain() {
					below := cut(arg)
					if below >= deepest && arg.Op.Symbol != "" {
						t := ir.NewTemp("part")
						t.Type = arg.Type
						out, x.Args[k], below = append(out, ir.NewAssign(s.Pos, t, arg)), ir.NewRef(t), 1
					}
					depth = max(depth, below)
				}
				return depth + 1
			}
			if s.X != nil && !isStep[s] {
				cut(s.X)
			}
			out = append(out, s)
		}
		return out
	})
}
