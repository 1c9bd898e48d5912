package parse

import (
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/scan"
)

func (p *parser) stmt() ast.Stmt {
	from := p.tok.From
	if p.declaration() != nil {
		p.errorf(from, "functions, semirings and imports belong at top level, outside every block and statement")
		return &ast.Empty{Span: p.since(from)}
	}
	switch p.tok.Kind {
	case "{":
		return nested(p, p.block)
	case "if":
		return p.ifStmt()
	case "while":
		cond := p.condition()
		body := p.body()
		return &ast.While{Span: p.since(from), Cond: cond, Body: body}
	case "for":
		return p.forStmt()
	case "return":
		p.next()
		var x ast.Expr
		if !p.at(";") && !p.at("}") && !p.at(scan.EOF) {
			x = p.returned()
		}
		p.endStatement()
		return &ast.Return{Span: p.since(from), X: x}
	case "break":
		p.next()
		p.endStatement()
		return &ast.Break{Span: p.since(from)}
	case "continue":
		p.next()
		p.endStatement()
		return &ast.Continue{Span: p.since(from)}
	case "#":
		return p.useSemiring()
	case ";":
		return &ast.Empty{Span: spanOf(p.next())}
	case "else":
		p.failf(from, "this `else` follows no `if`; a branch of several statements needs `{ }` around it")
	case "}":
		p.failf(from, "expected a statement, found `}`; is there one too many?")
	case scan.EOF:
		p.expected("a statement")
	}
	x := p.action()
	p.refuseForeignSyntax(x)
	p.endStatement()
	return &ast.ExprStmt{Span: p.since(from), X: x}
}

// returned parses the one or more results of a return.
func (p *parser) returned() ast.Expr {
	items := p.exprs()
	if len(items) == 1 {
		return items[0]
	}
	return &ast.Tuple{Span: p.since(start(items[0])), Items: items}
}

// action parses an expression whose value is unused, which may be `a, b = …`.
func (p *parser) action() ast.Expr {
	x := p.expr()
	if !p.at(",") {
		return x
	}
	if _, ok := x.(*ast.Assign); ok {
		p.failf(p.tok.From, "expected `;`, found `,`; several variables are assigned as in `a, b = 1, 2`")
	}
	if !isTarget(x) {
		return x
	}
	u := &ast.Unpack{Targets: []ast.Expr{x}}
	for p.accept(",") {
		target := p.binary(1)
		if !isTarget(target) {
			p.failf(start(target), "`=` can change only a variable or a selection from one")
		}
		u.Targets = append(u.Targets, target)
	}
	u.OpPos = p.tok.From
	p.expect("=", "after several variables, as in `a, b = f(x)`")
	u.Values = p.exprs()
	u.Span = p.since(start(x))
	return u
}

// foreignWords gives the BLAStoff for keywords of other languages.
var foreignWords = map[string]string{
	"elseif": "else if", "elif": "else if", "elsif": "else if",
	"func": "def", "function": "def", "fn": "def",
	"var": "x = …;", "let": "x = …;", "int": "x = …;", "float": "x = …;",
	"import": `import "file.bl";`,
}

// refuseForeignSyntax explains a statement that cannot end after x because its
// first word was meant as a keyword.
func (p *parser) refuseForeignSyntax(x ast.Expr) {
	if !p.at("{") && !p.at(scan.Name) || p.onNewLine() {
		return
	}
	var word string
	var at ast.Span
	switch x := x.(type) {
	case *ast.Ident:
		word, at = x.Name, x.Span
	case *ast.Call:
		word, at = x.Callee.Name, x.Callee.Span
	}
	if ours, ok := foreignWords[word]; ok {
		p.errorf(at.From, "a statement cannot start with `%s` like this; write `%s`", word, ours)
		if isKeyword := !strings.HasSuffix(ours, ";"); isKeyword {
			p.offer(at, ours)
		}
		panic(abandon{})
	}
}

// endStatement consumes a `;`. If that is missing at the end of a line or
// block, the parser reports it and carries on as if it were there.
func (p *parser) endStatement() {
	switch {
	case p.accept(";"):
	case p.at(scan.Illegal), p.at(scan.Unclosed), !p.onNewLine() && !p.at("}") && !p.at(scan.EOF):
		p.expected("`;` or an operator")
	default:
		p.missingf(p.prev.To, "missing `;` at the end of the statement")
		p.offer(ast.Span{From: p.prev.To, To: p.prev.To}, ";")
	}
}

func (p *parser) block() *ast.Block {
	from := p.next().From
	var stmts []ast.Stmt
	for !p.accept("}") {
		if p.at(scan.EOF) || p.atLostEnd() {
			p.reachedEnd()
			p.missingf(from, "this `{` is never closed with `}`")
			break
		}
		stmts = append(stmts, p.recovering(p.stmt))
	}
	return &ast.Block{Span: p.since(from), Stmts: stmts}
}

// body parses the statement that an if, else, while or for controls.
func (p *parser) body() ast.Stmt {
	switch {
	case p.at("{"):
		return nested(p, p.block)
	case p.at("}"): // recovery would skip it, but it closes the block around
		return p.stmt()
	}
	return p.recovering(func() ast.Stmt { return nested(p, p.stmt) })
}

// condition parses `if (c)` or `while (c)`.
func (p *parser) condition() ast.Expr {
	keyword := p.next().Raw
	if !p.at("(") {
		p.expected("`(` and a condition after `" + keyword + "`")
	}
	p.enter()
	if p.at(")") {
		p.expected("a condition")
	}
	cond := p.expr()
	p.leave("")
	return cond
}

// ifStmt parses a chain of `else if` in a loop, because a long one is not
// deeply nested to its author.
func (p *parser) ifStmt() *ast.If {
	var chain []*ast.If
	var last ast.Stmt
	for {
		s := &ast.If{Span: spanOf(p.tok)}
		s.Cond = p.condition()
		s.Then = p.body()
		chain = append(chain, s)
		if !p.accept("else") {
			break
		}
		if !p.at("if") {
			last = p.body()
			break
		}
	}
	for i := len(chain) - 1; i >= 0; i-- {
		chain[i].Else, chain[i].To = last, p.prev.To
		last = chain[i]
	}
	return chain[0]
}

func (p *parser) forStmt() ast.Stmt {
	const form = "in `for (start; condition; step)`"
	from := p.next().From
	if !p.at("(") {
		p.expected("`(start; condition; step)` or `(x in v)` after `for`")
	}
	if v := p.peek(1); (v.Kind == scan.Name || v.IsKeyword()) && p.peek(2).Raw == "in" {
		p.enter()
		s := &ast.ForIn{Var: p.name("a variable before `in`")}
		p.next()
		s.Rows = p.expr()
		p.leave("")
		s.Body = p.body()
		s.Span = p.since(from)
		return s
	}
	p.enterList()
	s := &ast.For{}
	if p.at(")") {
		p.expected("`start; condition; step` or `x in v`")
	}
	if !p.at(";") {
		s.Init = p.action()
	}
	p.expect(";", form)
	if p.at(";") {
		p.failf(p.tok.From, "a `for` needs a condition; for an endless loop, write `while (1)`")
	}
	s.Cond = p.expr()
	p.expect(";", form)
	if !p.at(")") {
		s.Post = p.action()
	}
	p.leave("")
	s.Body = p.body()
	s.Span = p.since(from)
	return s
}

func (p *parser) useSemiring() *ast.UseSemiring {
	from := p.next().From
	if !p.at(scan.EOF) && (!p.at(scan.Name) || !touch(p.prev, p.tok) && p.peek(1).Kind != ";") {
		p.errorf(from, "`#` selects a semiring, as in `#logical;`; a comment starts with `//`")
		for !p.at(scan.EOF) && !p.onNewLine() {
			p.next()
		}
		return &ast.UseSemiring{Span: p.since(from)}
	}
	name := p.name("a semiring's name after `#`")
	p.endStatement()
	return &ast.UseSemiring{Span: p.since(from), Name: name}
}
