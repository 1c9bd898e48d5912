package parse

import (
	"fmt"
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/scan"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// abandon is the panic that leaves a statement with an error in it.
type abandon struct{}

// errorf reports an error and carries on. A second error on a line is nearly
// always an echo of the first, and is dropped.
func (p *parser) errorf(pos source.Pos, format string, args ...any) {
	if n := len(p.errors); p.gaveUp || n > 0 && p.errors[n-1].Pos.Line == pos.Line {
		return
	}
	p.errors.Errorf(pos, format, args...)
	if len(p.errors) == maxErrors {
		p.giveUp()
	}
}

// giveUp ends the input here.
func (p *parser) giveUp() {
	p.gaveUp = true
	p.tok.Kind = scan.EOF
}

// failf reports an error and abandons the statement.
func (p *parser) failf(pos source.Pos, format string, args ...any) {
	p.errorf(pos, format, args...)
	panic(abandon{})
}

// expected abandons the statement because the current token is not what it wants.
func (p *parser) expected(what string) {
	t := p.tok
	switch t.Kind {
	case scan.Illegal, scan.Unclosed:
		p.failf(t.From, "%s", t.Value)
	case scan.EOF:
		p.reachedEnd()
		t.From = p.prev.To
	}
	p.failf(t.From, "expected %s, found %s%s", what, describe(t), advice(p.prev, t))
}

func (p *parser) reachedEnd() {
	p.incomplete = p.incomplete || !p.gaveUp
}

// toClose names an opening bracket, if it is too far away to be seen.
func (p *parser) toClose(b bracket) string {
	if b.pos.Line == p.tok.From.Line {
		return ""
	}
	return fmt.Sprintf(" to close the `%s` on line %d", b.kind, b.pos.Line)
}

func describe(t scan.Token) string {
	if t.Kind == scan.EOF || t.Kind == scan.Text || len(t.Raw) > 40 {
		return string(t.Kind)
	}
	return "`" + t.Raw + "`"
}

// advice guesses what was meant by an unexpected token.
func advice(prev, t scan.Token) string {
	switch {
	case t.Kind == "T":
		return "; T is reserved for the transpose, `A^T`"
	case t.Kind == "->":
		return "; an edge joins two numbers in a graph literal, as in `G = [0->1; 1->2];`"
	case t.Kind == "=>":
		return "; write `>=` to compare, or `fn(x) => …` for a function"
	case t.Kind == "+%" || t.Kind == "*%":
		return "; it reduces the one operand that follows it"
	case t.Kind == "*" && prev.Kind == "*":
		return "; a power is written `A^k`"
	case t.Kind == ":" && (prev.Kind == "(" || prev.Kind == ","):
		return "; every row or column is selected in square brackets, as in `M[i, :]`"
	case prev.Kind == ":" && (t.Kind == "]" || t.Kind == ","):
		return "; `:` stacks two matrices, and the indices from a up to b are `range(a, b)`"
	}
	return ""
}

// recovering returns the statement that parse does. After a syntax error, it
// skips the rest of the statement and returns nil.
func (p *parser) recovering(parse func() ast.Stmt) ast.Stmt {
	first, outer, nesting := p.tok, p.open, p.nesting
	p.open = nil
	s := attempt(parse)
	if s == nil {
		p.nesting = nesting
		if p.tok.From == first.From {
			p.next()
		}
		if first.Kind != "}" && p.skipStatement() {
			p.recovering(func() ast.Stmt { return nested(p, p.block) })
		}
		if first.Kind == "if" {
			p.accept("else")
		}
	}
	p.open = outer
	return s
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
