package parse

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/scan"
)

// recovering returns the statement that parse does. After a syntax error, it
// skips the rest of the statement and returns a stand-in for it.
func (p *parser) recovering(parse func() ast.Stmt) ast.Stmt {
	first, rest := p.tok, p.scanner
	outer, nesting, spoilt := p.open, p.nesting, p.spoilt
	p.open, p.spoilt = nil, false
	defer func() { p.open, p.spoilt = outer, spoilt }()
	s := attempt(parse)
	if s != nil && !p.spoilt {
		return s
	}

	atBody := false
	if s == nil {
		p.nesting = nesting
		if p.tok.From == first.From {
			p.next()
		}
		atBody = first.Kind != "}" && p.skipStatement()
	}
	bad := &ast.Bad{Span: ast.Span{From: first.From, To: first.From}}
	for t := first; t.From.Before(p.tok.From) && !p.gaveUp; t = rest.Next() {
		if t.Kind == scan.Name {
			bad.Names = append(bad.Names, &ast.Ident{Span: spanOf(t), Name: t.Raw})
		}
	}
	if atBody {
		bad.Body, _ = p.recovering(func() ast.Stmt { return nested(p, p.block) }).(*ast.Block)
	}
	if first.From.Before(p.prev.To) { // at the end of the input it has no tokens
		bad.To = p.prev.To
	}
	if s == nil && first.Kind == "if" {
		p.accept("else")
	}
	p.partial = p.partial || first.Raw == "import"
	return bad
}

// recoveringDeclaration is recovering at top level. A function with an error in
// its head still has a name, and variables of its own.
func (p *parser) recoveringDeclaration() ast.Stmt {
	isFunc := p.at("def") && p.peek(1).Kind == scan.Name
	s := p.recovering(p.topLevel)
	bad, isBad := s.(*ast.Bad)
	if !isBad || !isFunc || p.gaveUp {
		return s
	}
	name := bad.Names[0]
	bad.Names = bad.Names[1:]
	return &ast.Func{Span: bad.Span, Name: name, Broken: true, Body: &ast.Block{Span: bad.Span, Stmts: []ast.Stmt{bad}}}
}

// atLostEnd reports whether the current token shows that the open blocks should
// have ended: it starts a line with `def`, and the file is short of `}`.
func (p *parser) atLostEnd() bool { return p.at("def") && p.tok.From.Col == 1 && p.lacksBraces() }

// lacksBraces reports whether more braces open than close from s on.
func lacksBraces(s scan.Scanner) bool {
	open := 0
	for t := s.Next(); t.Kind != scan.EOF; t = s.Next() {
		switch t.Kind {
		case "{":
			open++
		case "}":
			open--
		}
	}
	return open > 0
}

func attempt(parse func() ast.Stmt) ast.Stmt {
	defer func() {
		if r := recover(); r != nil && r != (abandon{}) {
			panic(r)
		}
	}()
	return parse()
}

// skipStatement skips to the likely end of an abandoned statement, or to a
// block that is its body, which is worth parsing for errors of its own.
func (p *parser) skipStatement() (atBody bool) {
	// Only brackets that hide a semicolon matter. Others are often left unclosed.
	open := slices.DeleteFunc(p.open, func(b bracket) bool { return !b.semicolons })
	for ; !p.at(scan.EOF); p.next() {
		switch kind := p.tok.Kind; {
		case len(open) > 0 && kind == closers[open[len(open)-1].kind]:
			open = open[:len(open)-1]
		case kind == "[", kind == "(" && len(open) > 0, kind == "{" && operandDue(p.prev):
			open = append(open, bracket{kind: kind})
		case kind == "{":
			return true
		case kind == "}", startsStatement(p.tok) && p.onNewLine():
			return false
		case kind == ";" && len(open) == 0:
			p.next()
			return false
		}
	}
	return false
}

func (p *parser) onNewLine() bool { return p.tok.From.Line > p.prev.To.Line }

func operandDue(after scan.Token) bool {
	return after.Kind == "=" || after.Kind == "(" || after.Kind == "," || after.Kind == "return"
}

func startsStatement(t scan.Token) bool {
	switch t.Kind {
	case "def", "if", "while", "for", "return", "break", "continue", "#":
		return true
	}
	return false
}
