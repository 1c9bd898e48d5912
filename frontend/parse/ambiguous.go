package parse

import (
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/scan"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// This file decides the spellings that the scanner cannot: `-1`, `||` and `--`.
// It also refuses `[1 -2]`, which the formatter would otherwise decide.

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

// A gap is white space within an entry of a matrix, at which MATLAB would start
// the next: before a sign that clings to its operand, or before a `[`.
type gap struct {
	after source.Pos
	mark  scan.Token
}

// noteGap is called at such a sign or bracket.
func (p *parser) noteGap() {
	if last := len(p.open) - 1; last >= 0 && p.open[last].semicolons && !touch(p.prev, p.tok) {
		p.open[last].gaps = append(p.open[last].gaps, gap{p.prev.To, p.tok})
	}
}

// refuseGaps offers both readings of a literal that has some.
func (p *parser) refuseGaps(m *ast.Matrix, gaps []gap) {
	if len(gaps) == 0 {
		return
	}
	var apart, joined strings.Builder
	from := m.From
	for _, g := range gaps {
		before, space, separator := from.TextUpTo(g.after), g.after.TextUpTo(g.mark.From), ","
		if g.after.Line != g.mark.From.Line {
			separator = ";"
		}
		apart.WriteString(before + separator + space + strings.TrimPrefix(g.mark.Raw, "+"))
		if from = g.mark.To; g.mark.Kind == "[" {
			joined.WriteString(before + "[")
		} else {
			joined.WriteString(before + space + g.mark.Raw + " ")
		}
	}
	rest := from.TextUpTo(m.To)
	fixes := []source.Fix{{From: m.From, To: m.To, Text: apart.String() + rest}, {From: m.From, To: m.To, Text: joined.String() + rest}}
	shown := [2]string{fixes[0].Text, fixes[1].Text}
	if len(shown[0]) > 40 || m.From.Line != m.To.Line {
		shown = [2]string{"[1, -2]", "[1 - 2]"}
	}
	reported := len(p.errors)
	p.missingf(gaps[0].mark.From, "this `%s` may start another entry or go on with the last; write `%s` for the first, or `%s` for the second", gaps[0].mark.Raw, shown[0], shown[1])
	if len(p.errors) > reported {
		p.errors.Offer(fixes...)
	}
}
