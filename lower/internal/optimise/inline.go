package optimise

import "github.com/blastoff-lang/bl2go/lower/ir"

// inlineCalls replaces calls of small, straight functions by their statements,
// so that fusion sees through helpers. The statements go just before the
// caller's, which is safe because they can have no effect but to fail.
func inlineCalls(f *ir.Func) {
	f.Body = ir.RewriteBlocks(f.Body, func(block []*ir.Stmt) (out []*ir.Stmt) {
		for _, s := range block {
			var expand func(x *ir.Expr) *ir.Expr
			expand = func(x *ir.Expr) *ir.Expr {
				for k := range x.Certain() {
					x.Args[k] = expand(x.Args[k])
				}
				if x.Op != ir.Call || !inlinable(x.Func) {
					return x
				}
				body, result := inlined(x, s)
				out = append(out, body...)
				return result
			}
			if s.X != nil {
				s.X = expand(s.X)
			}
			if s.Kind != ir.Unpack || s.X.Op != ir.Tuple {
				out = append(out, s)
				continue
			}
			// The results read only the callee's variables, so they can be assigned in turn.
			for k, v := range s.Vars {
				out = append(out, ir.NewAssign(s.Pos, v, s.X.Args[k]))
			}
		}
		return out
	})
}

func inlinable(f *ir.Func) bool {
	const largest = 80
	if f.Cycle != 0 || f.DoesIO || f.WritesAny() || len(f.Body) > largest || f.Body[len(f.Body)-1].Kind != ir.Return {
		return false
	}
	for _, s := range f.Body {
		if s.Kind == ir.If || s.Kind == ir.Loop || s.Kind == ir.SetRing {
			return false
		}
	}
	return !f.TakesRing && f.Size() <= largest
}

// inlined returns the statements and the result that stand for a call in s.
func inlined(call *ir.Expr, s *ir.Stmt) (body []*ir.Stmt, result *ir.Expr) {
	f := call.Func.Clone()
	for k, p := range f.Params {
		body = append(body, ir.NewAssign(s.Pos, p, call.Args[k]))
	}
	for _, inner := range f.Body {
		for x := range inner.X.All() {
			if x.Pos.File != nil && x.Pos.File.Library {
				x.Pos = call.Pos
			}
		}
		if inner.Pos = s.Pos; inner.Kind == ir.Return {
			result = inner.X
		} else if inner.Kind != ir.Comment {
			body = append(body, inner)
		}
	}
	for _, assignment := range body {
		for _, v := range assignment.Defines() {
			v.Temp = true
		}
	}
	return body, result
}
