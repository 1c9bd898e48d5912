package vet

import (
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
)

// reboundParameters warns of the two ways to waste a parameter: to replace it
// before looking at it, and to replace it for the sake of the caller.
func (w *Report) reboundParameters(f *ast.Func) {
	for _, p := range f.Params {
		if strings.HasPrefix(p.Name, "_") {
			continue
		}
		m := &mentions{name: p.Name}
		m.visit(f.Body)
		for _, r := range m.rebinds {
			if m.reads <= r.readsSoFar {
				w.lostToCaller(r)
				break
			}
		}
		if len(m.rebinds) > 0 && m.rebinds[0].readsSoFar == 0 && slices.Contains(f.Body.Stmts, ast.Stmt(m.rebinds[0].statement)) {
			w.warnf(m.rebinds[0].target.From, "the parameter %s is replaced before it is read, so its argument is never used", p.Name)
		}
	}
}

func (w *Report) lostToCaller(r rebind) {
	const lost = "%s is assigned but never read, and the caller's variable does not change; return the value"
	if a, ok := r.statement.X.(*ast.Assign); ok && a.Op == ast.Concat {
		w.warnf(r.target.From, lost, r.target.Name)
	} else {
		w.advise(r.target.From, insert(r.target.To, "[:, :]"), lost+", or assign to `%[1]s[:, :]`", r.target.Name)
	}
}

// mentions counts the reads of a variable in the order of the source. One in a
// loop is counted again after it, since it may follow anything there.
type mentions struct {
	name     string
	reads    int
	ownReads int // those of them by assignments to the variable itself
	rebinds  []rebind
}

// A rebind is a statement that gives the variable a new matrix.
type rebind struct {
	statement  *ast.ExprStmt
	target     *ast.Ident
	readsSoFar int // its own among them
}

func (m *mentions) visit(n ast.Node) {
	ast.Inspect(n, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			if n.Name == m.name {
				m.reads++
			}
		case *ast.ExprStmt:
			return !m.assignment(n)
		case *ast.While:
			m.loop(n.Cond, n.Body)
			if _, endless := n.Cond.(*ast.Number); endless { // there may be no going back to the caller
				m.reads++
			}
			return false
		case *ast.For:
			m.visit(n.Init)
			m.loop(n.Cond, n.Body, n.Post)
			return false
		case *ast.ForIn:
			m.visit(n.Rows)
			m.loop(n.Body)
			return false
		}
		return true
	})
}

// loop counts one more read if the loop has any. What an assignment reads
// of its own variable is of no use unless something else reads the outcome.
func (m *mentions) loop(parts ...ast.Node) {
	reads, own := m.reads, m.ownReads
	for _, part := range parts {
		m.visit(part)
	}
	if m.reads-reads > m.ownReads-own {
		m.reads++
	}
}

// assignment notes s if it assigns the variable, and reports whether it does.
func (m *mentions) assignment(s *ast.ExprStmt) bool {
	var target, value ast.Expr
	updates := true
	switch x := s.X.(type) {
	case *ast.Assign:
		target, value, updates = x.Target, x.Value, x.Op != ast.NoOp
	case *ast.IncDec:
		target = x.Target
	}
	id, ok := target.(*ast.Ident)
	if !ok || id.Name != m.name {
		return false
	}
	before := m.reads
	if m.visit(value); updates {
		m.reads++
	}
	m.ownReads += m.reads - before
	m.rebinds = append(m.rebinds, rebind{s, id, m.reads})
	return true
}
