package emit

import (
	"github.com/dave/jennifer/jen"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

func (g *function) block(block []*ir.Stmt) (code []jen.Code) {
	for k := 0; k < len(block); k++ {
		s := block[k]
		switch {
		case s.Kind == ir.Comment:
			code = append(code, comment(s.Text)...)
			continue
		case s.Kind == ir.SetRing && !g.choosesRing, s.Kind == ir.Assign && s.X.Op == ir.Const && !g.isRead(s.Var):
			continue
		}
		code = append(code, g.marker(s)...)
		code = append(code, g.directive(s.Pos))
		if k+1 < len(block) && g.startsLoop(s, block[k+1]) {
			k++
			code = append(code, g.loop(g.stmt(s), block[k]))
		} else {
			code = append(code, g.stmt(s))
		}
	}
	return code
}

// marker tells the profiler that s begins.
func (g *function) marker(s *ir.Stmt) []jen.Code {
	if !g.Profile || g.f.InLibrary() {
		return nil
	}
	return []jen.Code{task("Line").Call(jen.Lit(g.mark(s.Pos)))}
}

func (g *function) isRead(v *ir.Var) bool { return g.scopes[v] == nil || g.scopes[v].read }

// startsLoop reports whether s belongs in the head of next.
func (g *function) startsLoop(s, next *ir.Stmt) bool {
	if s.Kind != ir.Assign || next.Kind != ir.Loop || s.Pos != next.Pos || len(next.Else) == 0 {
		return false
	}
	if s.Var != next.Else[0].Var || s.X.HasEffect() { // loop takes its views before the head runs
		return false
	}
	sc := g.scopes[s.Var]
	return sc == nil || sc.declaredBy != s || sc.last == next
}

func (g *function) stmt(s *ir.Stmt) jen.Code {
	switch s.Kind {
	case ir.Assign:
		return g.assign(s)
	case ir.Do:
		return g.discard(s.X)
	case ir.If:
		return g.ifElse(s)
	case ir.Loop:
		return g.loop(jen.Empty(), s)
	case part:
		return jen.Func().Params().Block(g.block(s.Body)...).Call()
	case ir.Break:
		return jen.Break()
	case ir.Continue:
		return jen.Continue()
	case ir.SetRing:
		return jen.Id("semiring").Op("=").Add(g.ring(s.Ring))
	}
	if g.result == asNothing {
		return jen.Return()
	}
	return jen.Return(g.as(s.X, g.result).code)
}

func (g *function) assign(s *ir.Stmt) jen.Code {
	if !g.isRead(s.Var) {
		return g.discard(s.X)
	}
	v := g.as(s.X, reprOfVar(s.Var))
	if sc := g.scopes[s.Var]; sc != nil && sc.declaredBy == s {
		return g.name(s.Var).Op(":=").Add(v.typed())
	}
	return g.name(s.Var).Op("=").Add(v.code)
}

func (g *function) discard(x *ir.Expr) jen.Code {
	switch v := g.expr(x); {
	case x.Op == ir.Error:
		return jen.Panic(v.code)
	case v.repr == asNothing || x.Op == ir.Call:
		return v.code
	default:
		return jen.Id("_").Op("=").Add(v.typed())
	}
}

func (g *function) ifElse(s *ir.Stmt) *jen.Statement {
	if len(s.Body) == 0 {
		return jen.If(g.falsity(s.X).code).Block(g.block(s.Else)...)
	}
	code := jen.If(g.truth(s.X).code).Block(g.block(s.Body)...)
	switch {
	case len(s.Else) == 1 && s.Else[0].Kind == ir.If && !g.Profile:
		code.Else().Add(g.ifElse(s.Else[0]))
	case len(s.Else) > 0:
		code.Else().Block(g.block(s.Else)...)
	}
	return code
}
