package parse

import (
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/scan"
)

func (p *parser) topLevel() ast.Stmt {
	if d := p.declaration(); d != nil {
		return d
	}
	return p.stmt()
}

// declaration parses a function, semiring or import, or returns nil if none
// starts here.
func (p *parser) declaration() ast.Stmt {
	switch {
	case p.at("def"):
		return p.function()
	case p.atWord("semiring") && p.peek(1).Kind == scan.Name:
		return p.semiring()
	case p.atWord("import") && p.peek(1).Kind == scan.Text:
		from := p.next().From
		path := p.text()
		p.endStatement()
		return &ast.Import{Span: p.since(from), Path: path}
	}
	return nil
}

func (p *parser) function() *ast.Func {
	f := &ast.Func{Doc: p.docComment(), Types: map[*ast.Ident]*ast.Type{}, Defaults: map[*ast.Ident]ast.Expr{}}
	from := p.next().From
	f.Name = p.name("the function's name after `def`")
	if !p.at("(") {
		p.expected("`(` and the function's parameters")
	}
	p.enter()
	for more := !p.at(")"); more; more = p.accept(",") {
		p.parameter(f)
	}
	p.leave("`,` or ")
	if p.accept("->") {
		f.Results = p.results()
	}
	if !p.at("{") {
		p.expected("`{` to start the function's body")
	}
	f.Body = nested(p, p.block)
	f.Span = p.since(from)
	return f
}

// docComment returns the text of the comments that have the lines directly
// above the current token to themselves.
func (p *parser) docComment() string {
	var parts []string
	below := p.tok.From.Line
	for _, c := range slices.Backward(p.comments) {
		if c.To.Line != below-1 || c.From.Line <= p.prev.To.Line {
			break
		}
		parts = append(parts, withoutMarks(c.Text))
		below = c.From.Line
	}
	slices.Reverse(parts)
	return strings.TrimSpace(strings.Join(parts, "\n"))
}

func withoutMarks(comment string) string {
	if text, ok := strings.CutPrefix(comment, "//"); ok {
		return strings.TrimRight(strings.TrimPrefix(text, " "), " \t")
	}
	lines := strings.Split(comment[2:len(comment)-2], "\n")
	for i, line := range lines {
		if line = strings.TrimSpace(line); line == "*" {
			line = ""
		}
		lines[i] = strings.TrimPrefix(line, "* ")
	}
	return strings.Join(lines, "\n")
}

func (p *parser) semiring() *ast.Semiring {
	const form = "in `semiring name(plus, times, zero, one);`"
	from := p.next().From
	s := &ast.Semiring{Name: p.name("the semiring's name")}
	if !p.at("(") {
		p.expected("`(` " + form)
	}
	p.enter()
	s.Plus = funcName(p.name("a function's name for plus " + form))
	p.expect(",", form)
	s.Times = funcName(p.name("a function's name for times " + form))
	p.expect(",", form)
	s.Zero = p.number("a number for zero " + form)
	p.expect(",", form)
	s.One = p.number("a number for one " + form)
	p.leave("")
	p.endStatement()
	s.Span = p.since(from)
	return s
}

// name parses an identifier; what describes it for the message.
func (p *parser) name(what string) *ast.Ident {
	if p.tok.IsKeyword() {
		p.failf(p.tok.From, "expected %s, but %s is a reserved word", what, p.tok.Raw)
	}
	if !p.at(scan.Name) {
		p.expected(what)
	}
	t := p.next()
	return &ast.Ident{Span: spanOf(t), Name: t.Raw}
}

func funcName(id *ast.Ident) *ast.FuncName {
	return &ast.FuncName{Span: id.Span, Name: id.Name}
}
