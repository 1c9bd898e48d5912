package build

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// dropSpare removes the statements that serve only the results that are not taken.
//
// Removing dead code would not do: it keeps whatever may fail, as most products
// and calls may, and a variable that a loop builds from itself never looks dead.
// So this slices the function twice. What the untaken results depend on is
// spare; then all that the other statements depend on is needed after all.
func (b *builder) dropSpare() {
	spare := newSlice(b.f.Body)
	ast.Inspect(b.decl.Body, func(n ast.Node) bool {
		if list, ok := n.(*ast.Tuple); ok {
			for _, item := range list.Items[b.taken:] {
				b.addVariables(spare, item)
			}
		}
		return true
	})

	needed := newSlice(b.f.Body)
	for s := range ir.Stmts(b.f.Body) {
		if b.matters(s, spare) {
			needed.addStmt(s)
		}
	}
	unwanted := func(v *ir.Var) bool { return spare.vars[v] && !needed.vars[v] }
	isNeeded := make(map[int32]bool) // by line
	b.f.Body = ir.RewriteBlocks(b.f.Body, func(block []*ir.Stmt) (out []*ir.Stmt) {
		for _, s := range block {
			if isNeeded[s.Pos.Line] = isNeeded[s.Pos.Line] || needed.stmts[s]; needed.stmts[s] {
				out = append(out, b.takeFewer(s, unwanted))
			}
		}
		return out
	})
	b.f.Comments = slices.DeleteFunc(b.f.Comments, func(c ir.Comment) bool {
		needed, isStatement := isNeeded[c.Before.Line]
		return isStatement && !needed
	})
}

func (b *builder) addVariables(to *slice, x ast.Expr) {
	ast.Inspect(x, func(n ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok {
			to.addVar(b.variable(id.Name))
			to.addVar(b.flags[b.variable(id.Name)])
		}
		return true
	})
}

// matters reports whether s must run even if nothing reads what it computes.
func (b *builder) matters(s *ir.Stmt, spare *slice) bool {
	switch s.Kind {
	case ir.Break, ir.Continue:
		return false
	case ir.Loop:
		return !spare.stmts[s] || s.Leaves()
	}
	reachesCaller := slices.ContainsFunc(s.X.Changed(), func(v *ir.Var) bool { return slices.Contains(b.f.Params, v) })
	return !spare.stmts[s] || s.X.DoesIO() || reachesCaller
}

// takeFewer returns s without the last results of its call, if those are unwanted.
func (b *builder) takeFewer(s *ir.Stmt, unwanted func(*ir.Var) bool) *ir.Stmt {
	if s.Kind != ir.Unpack || s.X.Op == ir.Call && (s.X.Func.DoesIO || s.X.Func.WritesAny()) {
		return s
	}
	vars := s.Vars
	for len(vars) > 1 && unwanted(vars[len(vars)-1]) {
		vars = vars[:len(vars)-1]
	}
	if s.X.Op == ir.Call {
		v := b.variants[s.X.Func]
		v.taken = len(vars)
		s.X.Func = b.function(v)
	}
	return ir.NewTake(s.Pos, vars, s.X)
}

// A slice is a set of statements and variables that holds all they depend on.
type slice struct {
	stmts map[*ir.Stmt]bool
	vars  map[*ir.Var]bool

	writers map[*ir.Var][]*ir.Stmt
	decide  map[*ir.Stmt][]*ir.Stmt // how often a statement runs: the one around it, and a loop's jumps
}

func newSlice(body []*ir.Stmt) *slice {
	sl := &slice{
		stmts: make(map[*ir.Stmt]bool), vars: make(map[*ir.Var]bool),
		writers: make(map[*ir.Var][]*ir.Stmt), decide: make(map[*ir.Stmt][]*ir.Stmt),
	}
	sl.index(body, nil, nil)
	return sl
}

func (sl *slice) index(block []*ir.Stmt, parent, loop *ir.Stmt) {
	for _, s := range block {
		if parent != nil {
			sl.decide[s] = append(sl.decide[s], parent)
		}
		for _, v := range slices.Concat(s.Defines(), s.X.Changed()) {
			sl.writers[v] = append(sl.writers[v], s)
		}
		inner := loop
		switch s.Kind {
		case ir.Break, ir.Continue:
			sl.decide[loop] = append(sl.decide[loop], s)
		case ir.Loop:
			inner = s
		}
		sl.index(s.Body, s, inner)
		sl.index(s.Else, s, inner)
	}
}

func (sl *slice) addVar(v *ir.Var) {
	if v == nil || sl.vars[v] {
		return
	}
	sl.vars[v] = true
	for _, s := range sl.writers[v] {
		sl.addStmt(s)
	}
}

func (sl *slice) addStmt(s *ir.Stmt) {
	if sl.stmts[s] {
		return
	}
	sl.stmts[s] = true
	for x := range s.X.All() {
		sl.addVar(x.Var)
	}
	for _, other := range sl.decide[s] {
		sl.addStmt(other)
	}
}
