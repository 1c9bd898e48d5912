package parse

import (
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/scan"
)

// This file decides the spellings that the scanner cannot: `-1`, `||` and `--`.

// atNumber reports whether a number starts here, given that an operand is due.
func (p *parser) atNumber() bool {
	if !p.at("-") {
		return p.at(scan.Number)
	}
	t := p.peek(1)
	return t.Kind == scan.Number && touch(p.tok, t)
}

// binaryOp reads the current token as a binary operator. If it is none, the
// result has no precedence.
func (p *parser) binaryOp() ast.Op {
	switch {
	case p.at("--"): // incDec has left it
		return ast.Minus
	case p.at("|") && p.atOr():
		return ast.Or
	}
	return ast.Op(p.tok.Kind)
}

// consumeOp consumes the characters of op, which binaryOp has returned.
func (p *parser) consumeOp(op ast.Op) {
	switch {
	case p.at("--"):
		p.tok.Kind, p.tok.Raw = "-", "-"
		p.tok.From.Col++
	case op == ast.Or:
		p.next()
		p.next()
	default:
		p.next()
	}
}

// atOr reports whether the bar after an operand starts `||`, rather than
// closing a size.
func (p *parser) atOr() bool {
	second := p.peek(1)
	if !isNextBar(p.tok, second) {
		return false
	}
	switch third := p.peek(2); p.openBars() {
	case 0:
		return true
	case 1:
		return !isNextBar(second, third) // |a || b|, but |a|||b
	default:
		return onlyStartsOperand(third) // ||a || b||, but ||a|| - b
	}
}

func isNextBar(bar, t scan.Token) bool { return t.Kind == "|" && touch(bar, t) }

// atDoubleMinus reports whether the `--` after x subtracts a negative, as in
// `a--1`, rather than decrementing x.
func (p *parser) atDoubleMinus(x ast.Expr) bool {
	switch t := p.peek(1); t.Kind {
	case "[":
		return true
	case "-":
		return !isTarget(x)
	case "|":
		return !isTarget(x) || p.openBars() == 0 && !isNextBar(t, p.peek(2))
	default:
		// On another line, it is far likelier that a semicolon is missing.
		return onlyStartsOperand(t) && t.From.Line == p.tok.To.Line
	}
}

// onlyStartsOperand reports whether t can start an operand but not follow one.
func onlyStartsOperand(t scan.Token) bool {
	switch t.Kind {
	case scan.Name, scan.Number, scan.Text, "(", "{", "!", "+%", "*%":
		return true
	}
	return false
}
