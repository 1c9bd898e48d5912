package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

func (g *function) block(block []*ir.Stmt) (code []jen.Code) {
	for k := 0; k < len(block); k++ {
		s := block[k]
		code = append(code, g.commentsBefore(block[k:])...)
		ringIsSettled := s.Kind == ir.SetRing && !g.choosesRing
		isUnreadConstant := s.Kind == ir.Assign && s.X.Op == ir.Const && !g.isRead(s.Var)
		if ringIsSettled || isUnreadConstant {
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

// commentsBefore returns the comments, not yet written, that stand above the first of some statements.
func (g *function) commentsBefore(rest []*ir.Stmt) (code []jen.Code) {
	pos := rest[0].Pos
	isAbove := func(c ir.Comment) bool { return c.Before.File == pos.File && c.Before.Line <= pos.Line }
	isHoisted := func(s *ir.Stmt) bool { return s.Kind == ir.Loop && s.Pos.File == pos.File && s.Pos.Line < pos.Line }
	if !slices.ContainsFunc(g.comments, isAbove) || slices.ContainsFunc(rest, isHoisted) {
		return nil
	}
	g.comments = slices.DeleteFunc(g.comments, func(c ir.Comment) bool {
		if isAbove(c) {
			code = append(code, comment(c.Text)...)
		}
		return isAbove(c)
	})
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
	case ir.Unpack:
		return g.unpack(s)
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
	if g.f.Signature != nil {
		return g.exportResults(s.X)
	}
	if g.results[0] == asNothing {
		return jen.Return()
	}
	return jen.ReturnFunc(func(list *jen.Group) {
		for k, x := range s.X.Values() {
			list.Add(g.as(x, g.results[k]).code)
		}
	})
}

// unpack assigns a call's results. Go converts none of them on the way, and with
// := would hide an outer variable, so some pass through a variable of their own.
func (g *function) unpack(s *ir.Stmt) jen.Code {
	call := g.expr(s.X)
	results := append([]repr{call.repr}, call.later...)
	fits := func(k int) bool { return reprOfVar(s.Vars[k]) == results[k] }
	op := "="
	for k, v := range s.Vars {
		if g.isRead(v) && (g.declares(s, v) || !fits(k)) {
			op = ":="
		}
	}
	targets, rest := make([]jen.Code, len(results)), jen.Null()
	for k := range targets {
		switch {
		case k >= len(s.Vars) || !g.isRead(s.Vars[k]):
			targets[k] = jen.Id("_")
		case fits(k) && (op == "=" || g.declares(s, s.Vars[k])):
			targets[k] = g.name(s.Vars[k])
		default:
			temp := ir.NewTemp("result")
			targets[k] = g.name(temp)
			rest.Line().Add(g.set(s, s.Vars[k], g.convert(value{code: g.name(temp), repr: results[k]}, reprOfVar(s.Vars[k]))))
		}
	}
	return jen.List(targets...).Op(op).Add(call.code, rest)
}

func (g *function) declares(s *ir.Stmt, v *ir.Var) bool {
	return g.scopes[v] != nil && g.scopes[v].declaredBy == s
}

func (g *function) assign(s *ir.Stmt) jen.Code {
	if !g.isRead(s.Var) {
		return g.discard(s.X)
	}
	return g.set(s, s.Var, g.as(s.X, reprOfVar(s.Var)))
}

// set is the part of s that gives v its value.
func (g *function) set(s *ir.Stmt, v *ir.Var, to value) jen.Code {
	if g.declares(s, v) {
		return g.name(v).Op(":=").Add(to.typed())
	}
	return g.name(v).Op("=").Add(to.code)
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
		return jen.If(g.truth(s.X).not().code).Block(g.block(s.Else)...)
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
