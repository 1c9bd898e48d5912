package parse

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/frontend/scan"
)

// parameter adds `name: type = default` to f; the last two parts are optional.
func (p *parser) parameter(f *ast.Func) {
	name := p.name("a parameter's name")
	f.Params = append(f.Params, name)
	if p.accept(":") {
		f.Types[name] = p.typeName()
	}
	if p.at("=>") {
		p.failf(p.tok.From, "a default is written `%s = …`; `=>` names an argument in a call", name.Name)
	}
	if !p.accept("=") {
		return
	}
	value := p.expr()
	if !isLiteral(value) {
		p.failf(start(value), "a default must be a literal, such as 0.85, \"text\" or []")
	}
	f.Defaults[name] = value
}

func isLiteral(x ast.Expr) bool {
	switch x := x.(type) {
	case *ast.Number, *ast.Text, *ast.Graph:
		return true
	case *ast.Matrix:
		return !slices.ContainsFunc(slices.Concat(x.Rows...), func(entry ast.Expr) bool {
			_, isNumber := entry.(*ast.Number)
			return !isNumber
		})
	}
	return false
}

// results parses what follows `->`: a type, or any number of them in brackets.
func (p *parser) results() *ast.Results {
	from, r := p.tok.From, &ast.Results{Bracketed: p.at("(")}
	if r.Bracketed {
		p.enter()
		for more := !p.at(")"); more; more = p.accept(",") {
			r.Types = append(r.Types, p.typeName())
		}
		p.leave("`,` or ")
	} else if r.Types = append(r.Types, p.typeName()); p.at(",") {
		p.failf(from, "the types of several results go in brackets, as in `-> (floats, ints)`")
	}
	r.Span = p.since(from)
	return r
}

// typeName leaves it to the checker to know the name.
func (p *parser) typeName() *ast.Type {
	if !p.at(scan.Name) {
		p.expected("a type, such as int, floats or matrix")
	}
	t := p.next()
	return &ast.Type{Span: spanOf(t), Name: builtin.Type(t.Raw)}
}
