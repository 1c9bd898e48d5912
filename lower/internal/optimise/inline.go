package optimise

import (
	"cmp"

	"github.com/blastoff-lang/bl2go/lower/internal/usage"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// inlineCalls replaces calls of small, straight functions by their statements,
// so that fusion sees through helpers. The statements go just before the
// caller's, which is safe because they can have no effect but to fail. One that
// writes to its arguments is inlined only where the call is the whole statement.
func inlineCalls(f *ir.Func) {
	f.Body = ir.RewriteBlocks(f.Body, func(block []*ir.Stmt) (out []*ir.Stmt) {
		for _, s := range block {
			var expand func(x *ir.Expr) *ir.Expr
			expand = func(x *ir.Expr) *ir.Expr {
				for k := range x.Certain() {
					x.Args[k] = expand(x.Args[k])
				}
				if x.Op != ir.Call || !inlinableIn(x, s) {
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

// inlinableIn reports whether the callee's statements can stand for a call in s.
func inlinableIn(call *ir.Expr, s *ir.Stmt) bool {
	if !inlinable(call.Func) {
		return false
	}
	wholeStatement := s.Kind == ir.Do && s.X == call
	return !call.Func.WritesAny() || wholeStatement && writesInPlace(call)
}

func inlinable(f *ir.Func) bool {
	const largest = 80
	if f.Cycle != 0 || f.DoesIO {
		return false
	}
	if len(f.Body) > largest || f.Body[len(f.Body)-1].Kind != ir.Return {
		return false
	}
	for _, s := range f.Body {
		if s.Kind == ir.If || s.Kind == ir.Loop || s.Kind == ir.SetRing {
			return false
		}
	}
	return !f.TakesRing && f.Size() <= largest
}

// writesInPlace reports whether the callee's statements can work on the caller's own variables.
// Then two parameters that are one variable still see each other's writes.
func writesInPlace(call *ir.Expr) bool {
	usages := usage.Of(call.Func)
	for k, p := range call.Func.Params {
		isVariable := call.Args[k].Op == ir.Ref
		if isVariable && usages[p].Assignments > 1 {
			return false // assigning the parameter would assign the caller's variable
		}
		if !isVariable && call.Func.Writes[k] {
			return false // no variable of the caller's is there to take the writes
		}
	}
	return true
}

// inlined returns the statements and the result that stand for a call in s.
func inlined(call *ir.Expr, s *ir.Stmt) (body []*ir.Stmt, result *ir.Expr) {
	f := call.Func.Clone()
	callers := make(map[*ir.Var]*ir.Var) // by the parameter that stands for each
	for k, p := range f.Params {
		if arg := call.Args[k]; f.WritesAny() && arg.Op == ir.Ref {
			callers[p] = arg.Var
		} else {
			body = append(body, ir.NewAssign(s.Pos, p, arg))
		}
	}
	for _, inner := range f.Body {
		for x := range inner.X.All() {
			x.Var = cmp.Or(callers[x.Var], x.Var)
			if x.Pos.File != nil && x.Pos.File.Library {
				x.Pos = call.Pos
			}
		}
		if inner.Pos = s.Pos; inner.Kind == ir.Return {
			result = inner.X
		} else {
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
