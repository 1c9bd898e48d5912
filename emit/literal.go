package emit

import (
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

const entriesPerLine = 24

func (g *function) matrixLiteral(x *ir.Expr) value {
	if isNone(x) {
		return value{code: g.rt("None").Call(), repr: asMatrix}
	}
	entries, r := x.Args, reprOfKind(x.Type.Kind)
	args := []jen.Code{jen.Lit(x.Shape[0]), jen.Lit(x.Shape[1])}
	// Go takes far longer over a long list than over a string, above all if it holds inf.
	if len(x.Numbers) > 10*entriesPerLine {
		return value{code: g.rt("Parse" + suffixes[r] + "s").Call(append(args, jen.Op(spelled(x.Numbers)))...), repr: asMatrix}
	}
	for _, n := range x.Numbers {
		entries = append(entries, ir.NewConst(n))
	}
	for k, entry := range entries {
		arg := g.as(entry, r).code
		if len(entries) > entriesPerLine && k%entriesPerLine == 0 {
			arg = jen.Line().Add(arg)
		}
		args = append(args, arg)
	}
	return value{code: g.rt(suffixes[r] + "s").Call(args...), repr: asMatrix}
}

// spelled returns numbers as a raw string literal.
func spelled(numbers []ir.Number) string {
	var text strings.Builder
	for k, n := range numbers {
		if k%entriesPerLine == 0 {
			text.WriteByte('\n')
		} else {
			text.WriteByte(' ')
		}
		text.WriteString(n.String())
	}
	return "`" + text.String() + "`"
}
