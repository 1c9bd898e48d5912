package parse

import (
	"cmp"
	"fmt"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/scan"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// abandon is the panic that leaves a statement with an error in it.
type abandon struct{}

// errorf reports an error and carries on with the statement, whose tree is then of no use.
func (p *parser) errorf(pos source.Pos, format string, args ...any) {
	p.spoilt = true
	p.missingf(pos, format, args...)
}

// missingf reports a mark that the parser can do without. A second error on a
// line is nearly always an echo of the first, and is dropped.
func (p *parser) missingf(pos source.Pos, format string, args ...any) {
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
		p.refuseAttribute()
		p.failf(t.From, "%s", t.Value)
	case scan.EOF:
		p.reachedEnd()
		t.From = p.prev.To
	}
	p.failf(t.From, "expected %s, found %s%s", what, describe(t), advice(p.prev, t))
}

// attributes gives the BLAStoff for those of a NumPy array.
var attributes = map[string]string{
	"T": "the transpose is written `A^T`", "shape": "the shape is `|A|`, or `rows(A)` and `cols(A)`",
}

// refuseAttribute explains `A.T` and `np.zeros`, if the current token is such a dot.
func (p *parser) refuseAttribute() {
	dot, name := p.tok, p.peek(1)
	if dot.Raw != "." || !touch(p.prev, dot) || !touch(dot, name) || name.Kind != scan.Name && name.Kind != "T" {
		return
	}
	p.errorf(dot.From, "unexpected `.`; %s", cmp.Or(attributes[name.Raw], "there are no methods or modules, and a function is called as in `sum(A)`"))
	if name.Kind == "T" {
		p.offer(spanOf(dot), "^")
	}
	panic(abandon{})
}

// offer gives the error at the start of span, unless it was dropped, the fix of writing text there.
func (p *parser) offer(span ast.Span, text string) {
	if last := len(p.errors) - 1; last >= 0 && p.errors[last].Pos == span.From {
		p.errors.Offer(source.Fix{From: span.From, To: span.To, Text: text})
	}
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
	case t.Kind == "|", t.Raw == "or":
		return "; \"or\" is `a || b` for two conditions, and `max(a, b)` entry by entry"
	case t.Raw == "and":
		return "; \"and\" is `a && b` for two conditions, and `a .* b` entry by entry"
	case t.Kind == "~", prev.Raw == "not":
		return "; \"not\" is written `!`"
	case t.Kind == scan.Number && prev.Kind == scan.Number:
		return "; entries and arguments are separated by commas"
	case t.Kind == "*" && prev.Kind == "*":
		return "; a power is written `A^k`"
	case t.Kind == ":" && (prev.Kind == "(" || prev.Kind == ","):
		return "; every row or column is selected in square brackets, as in `M[i, :]`"
	case prev.Kind == ":" && (t.Kind == "]" || t.Kind == ","):
		return "; `:` stacks two matrices, and the indices from a up to b are `range(a, b)`"
	}
	return ""
}
