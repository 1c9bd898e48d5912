package interp

import (
	"github.com/blastoff-lang/bl2go/lower/ir"
	"github.com/blastoff-lang/bl2go/rtlib/rt"
)

// A statement returns the kind of the jump that left it, or onward.
type statement func(*frame) ir.StmtKind

const onward = ir.Do

func (f *function) block(block []*ir.Stmt) statement {
	var all []statement
	for _, s := range block {
		all = append(all, f.statement(s))
	}
	if len(all) == 1 {
		return all[0]
	}
	return func(fr *frame) ir.StmtKind {
		for _, s := range all {
			if jump := s(fr); jump != onward {
				return jump
			}
		}
		return onward
	}
}

func (f *function) statement(s *ir.Stmt) statement {
	switch s.Kind {
	case ir.Assign:
		return f.assignment(s.Var, s.X)
	case ir.Unpack:
		return f.unpacking(s)
	case ir.Do:
		if store := f.entryStore(s.X); store != nil {
			return store
		}
		x := f.operand(s.X)
		return func(fr *frame) ir.StmtKind { x(fr); return onward }
	case ir.If:
		holds, then, otherwise := f.truth(s.X), f.block(s.Body), f.block(s.Else)
		return func(fr *frame) ir.StmtKind {
			if holds(fr) {
				return then(fr)
			}
			return otherwise(fr)
		}
	case ir.Loop:
		return f.loop(s)
	case ir.Return:
		values := each(s.X.Values(), f.value)
		return func(fr *frame) ir.StmtKind {
			fr.results = make([]variable, len(values))
			for k, value := range values {
				fr.results[k] = value(fr)
			}
			return ir.Return
		}
	case ir.SetRing:
		ring := f.ring(s.Ring)
		return func(fr *frame) ir.StmtKind { fr.ring = ring(fr); return onward }
	}
	return func(*frame) ir.StmtKind { return s.Kind }
}

func each[T any](list []*ir.Expr, compile func(*ir.Expr) T) (all []T) {
	for _, x := range list {
		all = append(all, compile(x))
	}
	return all
}

func (f *function) assignment(v *ir.Var, x *ir.Expr) statement {
	slot := f.slot(v)
	switch {
	case v.IsMatrix():
		m := f.matrix(x)
		return func(fr *frame) ir.StmtKind { fr.vars[slot].matrix = m(fr); return onward }
	case v.Line:
		line := f.line(x)
		return func(fr *frame) ir.StmtKind { fr.vars[slot].line = line(fr); return onward }
	}
	number, inferred := f.number(x), x.Type.Kind
	return func(fr *frame) ir.StmtKind {
		n := number(fr)
		if fr.vars[slot].number = n; inferred != ir.Either && inferred != kindOf(n) {
			assertType(x.Op, x.Type, n)
		}
		return onward
	}
}

func (f *function) unpacking(s *ir.Stmt) statement {
	results, types, slots := f.results(s.X), s.X.Types(), make([]int, len(s.Vars))
	for k, v := range s.Vars {
		slots[k] = f.slot(v)
	}
	return func(fr *frame) ir.StmtKind {
		for k, result := range results(fr) {
			assertType(s.X.Op, types[k], result.operand())
			fr.vars[slots[k]] = fr.hold(s.Vars[k], result)
		}
		return onward
	}
}

func (f *function) loop(s *ir.Stmt) statement {
	rest, goesOn := s.Body, func(*frame) bool { return true }
	if len(rest) > 0 && rest[0].IsTest() {
		rest, goesOn = rest[1:], f.truth(rest[0].X)
	}
	at, body, step := f.at(s.Pos), f.block(rest), f.block(s.Else)
	return func(fr *frame) ir.StmtKind {
		for ; goesOn(fr); step(fr) {
			fr.r.Poll(fr.at(at))
			switch body(fr) {
			case ir.Break:
				return onward
			case ir.Return:
				return ir.Return
			}
		}
		return onward
	}
}

// carried returns an operator that reads or writes the state, or nil for any other.
func (f *function) carried(x *ir.Expr) func(*frame) rt.Operand {
	switch x.Op {
	case ir.Recall:
		return func(*frame) rt.Operand { return rt.Copy(f.state.Variables[x.Text]) }
	case ir.Retain:
		value := f.matrix(x.Args[0])
		return func(fr *frame) rt.Operand { f.state.Variables[x.Text] = rt.Copy(value(fr)); return rt.None() }
	case ir.RetainRing:
		return func(*frame) rt.Operand { f.state.Semiring = x.Text; return rt.None() }
	}
	return nil
}
