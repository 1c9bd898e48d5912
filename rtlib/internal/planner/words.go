package planner

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// The runtime knows no names, so operands are lettered as they come, and their shapes follow.

// A speller writes formulas and plans.
type speller struct {
	*Planner
	named  []*store.Matrix
	legend []string
	length int // of what has been written
}

// longestSpelling cuts short the formulas that a loop has built.
const longestSpelling = 40

func (p *Planner) spell(f *formula) string {
	s := &speller{Planner: p}
	return s.explained(s.formula(f))
}

func (p *Planner) spellPlan(root *step) string {
	s := &speller{Planner: p}
	return s.explained(s.step(root))
}

func (s *speller) explained(text string) string {
	if strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") {
		text = text[1 : len(text)-1]
	}
	if len(s.legend) == 0 {
		return text
	}
	return text + " (" + strings.Join(s.legend, ", ") + ")"
}

var symbols = map[*algebra.Op]string{algebra.Add: ".+", algebra.Sub: ".-", algebra.Mul: ".*", algebra.Div: "./"}

func infix(a, symbol, b string) string { return "(" + a + " " + symbol + " " + b + ")" }

func (s *speller) operand(o operand) string {
	m, text := o.matrix, ""
	switch f := s.unformed(m); {
	case s.isTooLong():
		return "…"
	case o.isOnes:
		return "ones"
	case f != nil:
		text = s.formula(f)
	case m.IsScalar():
		return m.Kind.Num(m.Vals[0]).String()
	case m.Form == store.Uniform:
		return "full(" + m.Kind.Num(m.Back).String() + ")"
	default:
		text = s.letter(m)
	}
	if o.flipped {
		text += "^T"
	}
	return text
}

func (s *speller) isTooLong() bool {
	s.length++
	return s.length > longestSpelling
}

func (s *speller) letter(m *store.Matrix) string {
	i := slices.IndexFunc(s.named, func(n *store.Matrix) bool { return m == n || areCopies(m, n) })
	if i < 0 {
		i, s.named = len(s.named), append(s.named, m)
		entry := fmt.Sprintf("%c is %s", 'a'+i%26, m.Shape())
		if m.Tidy().Form != store.Dense {
			entry += fmt.Sprintf(" with %d stored", m.Stored())
		}
		s.legend = append(s.legend, entry)
	}
	return string(rune('a' + i%26))
}

func (s *speller) formula(f *formula) string {
	switch f.op {
	case productOf:
		return infix(s.operand(f.a), "*", s.operand(f.b))
	case powerOf:
		return fmt.Sprintf("%s^%d", s.operand(f.a), f.exponent)
	case inverseOf:
		return s.operand(f.a) + "^-1"
	case transposeOf:
		return s.operand(f.a)
	}
	return s.expr(f.expr)
}

func (s *speller) expr(x *entrywise.Expr) string {
	if m, _ := entrywise.Leaf(x); m != nil {
		return s.operand(operand{matrix: m})
	}
	op, args := entrywise.Parts(x)
	var parts []string
	for _, arg := range args {
		parts = append(parts, s.expr(arg))
	}
	switch l := entrywise.Layout(x); {
	case len(args) == 0:
		return l.Kind.Num(l.Back).String()
	case op == algebra.ToFloat:
		return parts[0]
	case symbols[op] != "":
		return infix(parts[0], symbols[op], parts[1])
	}
	return "entrywise(" + strings.Join(parts, ", ") + ")"
}

func (s *speller) step(st *step) string {
	switch st.action {
	case give:
		return s.operand(st.operand)
	case hole:
		return "_"
	case multiply:
		return infix(s.step(st.a), "*", s.step(st.b))
	case solve:
		if st.onRight {
			return "solved" + infix(s.step(st.b), "*", s.operand(st.operand))
		}
		return "solved" + infix(s.operand(st.operand), "*", s.step(st.b))
	case repeat:
		return fmt.Sprintf("[%s %d times from %s]", s.step(st.a), st.count, s.step(st.b))
	case sumRows:
		text := "+%" + infix(s.step(st.a), "@", s.step(st.b))
		if st.byColumns {
			text += "^T"
		}
		return text
	}
	if st.b == nil || s.isTooLong() {
		return s.step(st.a)
	}
	symbol := symbols[st.op]
	if slices.ContainsFunc(algebra.Builtins, func(ring *algebra.Ring) bool { return symbol == "" && ring.Plus == st.op }) {
		symbol = "+"
	}
	return infix(s.step(st.a), cmp.Or(symbol, "@"), s.step(st.b))
}
