package assist

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// A mender changes a tree so that some errors go away, and as much as possible
// still holds of the rest. A faulty statement becomes one that gives its
// variables values of which nothing is known, and a faulty declaration is dropped.
type mender struct {
	home   *source.File
	names  *names
	errors source.Diagnostics // those not yet dealt with
	kept   map[*ast.Return]bool
}

func (m *mender) program(p *ast.Program) {
	for _, f := range filesOf(p) {
		if f.Source.Library && f.Source != m.home {
			continue
		}
		// From here the checker holds the file to every rule.
		f.Broken, f.Partial = false, false
		var kept []ast.Stmt
		for _, s := range f.Stmts {
			switch s := s.(type) {
			case *ast.Func:
				if m.function(s) {
					kept = append(kept, s)
				}
			case *ast.Semiring, *ast.Import:
				if m.take(s.Extent()) == nil {
					kept = append(kept, s)
				}
			default:
				kept = append(kept, m.stmt(s))
			}
		}
		f.Stmts = kept
	}
}

// function mends the body of f, and reports whether its head is sound.
func (m *mender) function(f *ast.Func) bool {
	m.block(f.Body)
	if m.take(f.Body.Span) != nil { // it can reach its end without a return
		f.Body.Stmts = append(f.Body.Stmts, do(madeUp, builtinCall("error", &ast.Text{Span: madeUp})))
	}
	return m.take(f.Span) == nil && !f.Broken
}

func (m *mender) block(b *ast.Block) {
	for k, s := range b.Stmts {
		b.Stmts[k] = m.stmt(s)
		if _, ok := b.Stmts[k].(*ast.Return); ok {
			m.take(ast.Span{From: s.Extent().To, To: b.Stmts[len(b.Stmts)-1].Extent().To})
			b.Stmts = b.Stmts[:k+1]
			return
		}
	}
}

func (m *mender) stmt(s ast.Stmt) ast.Stmt {
	switch s := s.(type) {
	case nil:
		return nil
	case *ast.Block:
		m.block(s)
		return s
	case *ast.If:
		s.Cond, s.Then, s.Else = m.expr(s.Cond), m.stmt(s.Then), m.stmt(s.Else)
	case *ast.While:
		s.Cond, s.Body = m.expr(s.Cond), m.stmt(s.Body)
	case *ast.For:
		s.Init, s.Cond, s.Post, s.Body = m.expr(s.Init), m.expr(s.Cond), m.expr(s.Post), m.stmt(s.Body)
	case *ast.ForIn:
		s.Rows, s.Body = m.expr(s.Rows), m.stmt(s.Body)
	case *ast.Return:
		if faults := m.take(s.Span); faults != nil {
			return m.standIn(s.Span, faults)
		}
		return m.keepResults(s)
	case *ast.Bad:
		if s.Body == nil {
			return m.standIn(s.Span, nil)
		}
		// Whatever the head was, a loop has all the paths that it could have had.
		m.block(s.Body)
		head := m.standIn(ast.Span{From: s.From, To: s.Body.From}, nil)
		head.Stmts = append(head.Stmts, &ast.While{Span: s.Span, Cond: unknown(), Body: s.Body})
		return head
	}
	if faults := m.take(s.Extent()); faults != nil {
		return m.standIn(s.Extent(), faults)
	}
	return s
}

// keepResults gives each of several results a use. The compiler would drop one
// that no caller takes, and with it all that is known of the code that serves it.
func (m *mender) keepResults(s *ast.Return) ast.Stmt {
	results, several := s.X.(*ast.Tuple)
	if !several || m.kept[s] {
		return s
	}
	m.kept[s] = true
	use := builtinCall("error", append([]ast.Expr{&ast.Text{Span: madeUp}}, results.Items...)...)
	return &ast.Block{Span: s.Span, Stmts: []ast.Stmt{maybe(do(s.Span, use)), s}}
}

func (m *mender) expr(x ast.Expr) ast.Expr {
	if x == nil {
		return nil
	}
	if faults := m.take(x.Extent()); faults != nil {
		return m.forget(x.Extent(), faults)
	}
	return x
}

// take removes and returns the places of the errors in a span.
func (m *mender) take(s ast.Span) (faults []source.Pos) {
	m.errors = slices.DeleteFunc(m.errors, func(e source.Diagnostic) bool {
		inside := holds(s, e.Pos)
		if inside {
			faults = append(faults, e.Pos)
		}
		return inside
	})
	return faults
}

// standIn returns a statement in place of the one in a span. It starts with a
// `+`, so that the semiring there is still found.
func (m *mender) standIn(s ast.Span, faults []source.Pos) *ast.Block {
	probe := &ast.Binary{Span: madeUp, OpPos: s.From, Op: ast.Plus, X: unknown(), Y: unknown()}
	return &ast.Block{Span: s, Stmts: []ast.Stmt{do(s, probe), do(s, m.forget(s, faults))}}
}

// forget returns an assignment of an unknown value to the variables that a span
// assigns, and to those at fault, whose every later read would be an error too.
func (m *mender) forget(s ast.Span, faults []source.Pos) ast.Expr {
	x := unknown()
	for _, o := range m.names.within(s) {
		if o.kind == Variable && !isReserved(o.name) && (o.defines || slices.Contains(faults, o.From)) {
			x = &ast.Assign{Span: madeUp, Target: &ast.Ident{Span: madeUp, Name: o.name}, Value: x}
		}
	}
	return x
}

func isReserved(name string) bool {
	b := symbol{kind: Function, name: name}.asBuiltin()
	return b != nil && b.Reserved
}

// madeUp is the span of nodes that no source has. As part of the library, they
// mean the built-in functions even where the program hides those.
var madeUp = func() ast.Span {
	pos := source.Pos{File: &source.File{Library: true}, Line: 1, Col: 1}
	return ast.Span{From: pos, To: pos}
}()

func builtinCall(name string, args ...ast.Expr) ast.Expr {
	return &ast.Call{Span: madeUp, Callee: &ast.FuncName{Span: madeUp, Name: name}, Args: args}
}

// unknown returns an expression whose kind and shape could be any. It reads no
// input, which the functions of a semiring may not.
func unknown() ast.Expr {
	number := func() ast.Expr { return builtinCall("toNumber", &ast.Text{Span: madeUp}) }
	size := &ast.Matrix{Span: madeUp, Rows: [][]ast.Expr{{number()}, {number()}}}
	return builtinCall("full", size, number())
}

func do(s ast.Span, x ast.Expr) ast.Stmt { return &ast.ExprStmt{Span: s, X: x} }

func maybe(body ...ast.Stmt) ast.Stmt {
	return &ast.If{Span: madeUp, Cond: unknown(), Then: &ast.Block{Span: madeUp, Stmts: body}}
}
