package optimise

import (
	"maps"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

// splitVariables gives unrelated uses of one name variables of their own. Two
// assignments stay together only if some read can see both. Later passes can
// then treat a variable as a whole: one type, and often one assignment.
func splitVariables(f *ir.Func) {
	s := &splitter{reads: make(map[*ir.Expr]*version), writes: make(map[write]*version), reassigned: make(map[*ir.Var]bool)}
	assigned, now := make(map[*ir.Var]bool), versions{}
	for _, p := range f.Params {
		assigned[p], now[p] = true, &version{variable: p}
	}
	for stmt := range ir.Stmts(f.Body) {
		for _, v := range stmt.Defines() {
			s.reassigned[v], assigned[v] = assigned[v], true
		}
	}
	s.block(f.Body, now)
	for _, v := range s.reads {
		v.read()
	}
	for stmt := range ir.Stmts(f.Body) {
		stmt.Redefine(func(original *ir.Var) *ir.Var {
			if v := s.writes[write{stmt, original}]; v != nil {
				return v.final(original)
			}
			return original
		})
		for x := range stmt.X.All() {
			if v := s.reads[x]; v != nil {
				x.Var = v.final(x.Var)
			}
		}
	}
}

// A version is an assignment, or a point where several may arrive. Versions
// that belong together form a union-find tree.
type version struct {
	merges   []*version
	parent   *version
	variable *ir.Var
}

func (v *version) root() *version {
	for v.parent != nil {
		if v.parent.parent != nil {
			v.parent = v.parent.parent
		}
		v = v.parent
	}
	return v
}

// read joins v with every version that flows into it.
func (v *version) read() {
	for todo := []*version{v}; len(todo) > 0; todo = todo[1:] {
		for _, from := range todo[0].merges {
			if from == nil {
				continue
			}
			a, b := v.root(), from.root()
			if b.variable != nil { // a parameter keeps its identity
				a, b = b, a
			}
			if todo = append(todo, from); a != b {
				b.parent = a
			}
		}
		todo[0].merges = nil
	}
}

func (v *version) final(original *ir.Var) *ir.Var {
	if v = v.root(); v.variable == nil {
		c := *original
		v.variable = &c
	}
	return v.variable
}

// versions holds the current version of each variable; it is nil where unreachable.
type versions map[*ir.Var]*version

func (a versions) merge(b versions) versions {
	if a == nil {
		return b
	}
	for v, other := range b {
		if a[v] != other {
			a[v] = &version{merges: []*version{a[v], other}}
		}
	}
	return a
}

// A write is a statement's assignment of one variable.
type write struct {
	stmt     *ir.Stmt
	variable *ir.Var
}

type splitter struct {
	reassigned        map[*ir.Var]bool
	reads             map[*ir.Expr]*version
	writes            map[write]*version
	breaks, continues versions
}

func (s *splitter) block(block []*ir.Stmt, now versions) versions {
	for _, stmt := range block {
		if now == nil {
			now = versions{}
		}
		for x := range stmt.X.All() {
			if x.Op == ir.Ref && s.reassigned[x.Var] && now[x.Var] != nil {
				s.reads[x] = now[x.Var]
			}
		}
		for _, v := range stmt.Defines() {
			if s.reassigned[v] {
				now[v] = new(version)
				s.writes[write{stmt, v}] = now[v]
			}
		}
		switch {
		case stmt.Kind == ir.If:
			now = s.block(stmt.Body, maps.Clone(now)).merge(s.block(stmt.Else, now))
		case stmt.Kind == ir.Loop:
			now = s.loop(stmt, now)
		case stmt.Kind == ir.Break:
			s.breaks, now = s.breaks.merge(now), nil
		case stmt.Kind == ir.Continue:
			s.continues, now = s.continues.merge(now), nil
		case stmt.Leaves():
			now = nil
		}
	}
	return now
}

func (s *splitter) loop(loop *ir.Stmt, now versions) versions {
	top := versions{}
	for stmt := range ir.Stmts([]*ir.Stmt{loop}) {
		for _, v := range stmt.Defines() {
			if s.reassigned[v] && top[v] == nil {
				top[v] = &version{merges: []*version{now[v]}}
				now[v] = top[v]
			}
		}
	}
	outerBreaks, outerContinues := s.breaks, s.continues
	s.breaks, s.continues = nil, nil
	end := s.block(loop.Body, now)
	end = s.block(loop.Else, end.merge(s.continues))
	for v, version := range top {
		version.merges = append(version.merges, end[v])
	}
	after := s.breaks
	s.breaks, s.continues = outerBreaks, outerContinues
	return after
}
