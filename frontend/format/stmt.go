package format

import "github.com/blastoff-lang/bl2go/frontend/ast"

func (p *printer) stmts(list []ast.Stmt) {
	sep := firstLine
	for _, s := range list {
		p.stmt(sep, s)
		sep = ownLine
	}
}

func (p *printer) stmt(sep separation, s ast.Stmt) {
	p.hang = p.indent + step
	switch s := s.(type) {
	case *ast.Func:
		p.function(sep, s)
	case *ast.Semiring:
		p.token(sep, "semiring")
		p.token(space, s.Name.Name)
		list(p, "(", []ast.Expr{s.Plus, s.Times, s.Zero, s.One}, ")")
		p.token(tight, ";")
	case *ast.Import:
		p.token(sep, "import")
		p.expr(space, s.Path)
		p.token(tight, ";")
	case *ast.Block:
		p.block(sep, s)
	case *ast.Empty:
		p.token(sep, ";")
	case *ast.ExprStmt:
		p.expr(sep, s.X)
		p.token(tight, ";")
	case *ast.UseSemiring:
		p.token(sep, "#")
		p.token(tight, s.Name.Name)
		p.token(tight, ";")
	case *ast.If:
		p.ifStmt(sep, s)
	case *ast.While:
		p.head(sep, "while")
		p.expr(tight, s.Cond)
		p.body(s.Body)
	case *ast.For:
		p.head(sep, "for")
		p.expr(tight, s.Init)
		p.token(tight, ";")
		p.expr(spaceWrap, s.Cond)
		p.token(tight, ";")
		p.expr(spaceWrap, s.Post)
		p.body(s.Body)
	case *ast.ForIn:
		p.head(sep, "for")
		p.expr(tight, s.Var)
		p.token(space, "in")
		p.expr(space, s.Rows)
		p.body(s.Body)
	case *ast.Return:
		p.token(sep, "return")
		p.expr(space, s.X)
		p.token(tight, ";")
	case *ast.Break:
		p.token(sep, "break")
		p.token(tight, ";")
	case *ast.Continue:
		p.token(sep, "continue")
		p.token(tight, ";")
	}
}

func (p *printer) function(sep separation, f *ast.Func) {
	p.token(sep, "def")
	p.signature(space, f)
	if !isOneLiner(f.Body) {
		p.block(space, f.Body)
		return
	}
	p.token(space, "{")
	p.stmt(space, f.Body.Stmts[0])
	p.token(space, "}")
}

func (p *printer) signature(sep separation, f *ast.Func) {
	p.token(sep, f.Name.Name)
	p.bracketed("(", len(f.Params), ")", func(sep separation, k int) {
		param := f.Params[k]
		p.expr(sep, param)
		if t := f.Types[param]; t != nil {
			p.token(tight, ":")
			p.token(space, string(t.Name))
		}
		if value := f.Defaults[param]; value != nil {
			p.token(space, "=")
			p.expr(space, value)
		}
	})
	if f.Results == nil {
		return
	}
	types := f.Results.Types
	typeName := func(sep separation, k int) { p.token(sep, string(types[k].Name)) }
	p.token(spaceWrap, "->")
	if f.Results.Bracketed {
		p.token(space, "(")
		p.commas(tightWrap, len(types), typeName)
		p.token(tight, ")")
	} else {
		p.commas(space, len(types), typeName)
	}
}

// isOneLiner reports whether a function's body is one simple statement, written
// on one line with its braces.
func isOneLiner(body *ast.Block) bool {
	if len(body.Stmts) != 1 || body.From.Line != body.To.Line {
		return false
	}
	switch body.Stmts[0].(type) {
	case *ast.Return, *ast.ExprStmt:
		return true
	}
	return false
}

func (p *printer) block(sep separation, b *ast.Block) {
	outer := p.indent
	p.hang = outer // a comment may push the brace onto a line of its own
	p.token(sep, "{")
	if len(b.Stmts) == 0 && len(p.cursor.nextGap().comments) == 0 {
		p.token(tight, "}")
		return
	}
	p.setIndent(outer + step)
	p.stmts(b.Stmts)
	p.closer("}", outer)
}

func (p *printer) ifStmt(sep separation, s *ast.If) {
	p.head(sep, "if")
	p.expr(tight, s.Cond)
	p.body(s.Then)
	if s.Else == nil {
		return
	}
	p.hang = p.indent
	if _, braced := s.Then.(*ast.Block); braced {
		p.token(space, "else")
	} else {
		p.token(spaceWrap, "else")
	}
	if chained, ok := s.Else.(*ast.If); ok {
		p.stmt(space, chained)
	} else {
		p.branch(s.Else)
	}
}

// head opens the parentheses after a keyword, which body closes.
func (p *printer) head(sep separation, keyword string) {
	p.token(sep, keyword)
	p.token(space, "(")
}

func (p *printer) body(s ast.Stmt) {
	p.token(tight, ")")
	p.branch(s)
}

// branch writes a statement that another controls. Without braces, it stays
// on the line if the author had it there.
func (p *printer) branch(s ast.Stmt) {
	if _, braced := s.(*ast.Block); braced || !p.cursor.atLineBreak() {
		p.stmt(space, s)
		return
	}
	p.indent += step
	p.stmt(firstLine, s)
	p.indent -= step
}
