package emit

import (
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

func (g *function) matrixLiteral(x *ir.Expr) value {
	if isNone(x) {
		return value{code: g.rt("None").Call(), repr: asMatrix}
	}
	entries, r := x.Args, reprOfKind(x.Type.Kind)
	args := []jen.Code{jen.Lit(x.Shape[0]), jen.Lit(x.Shape[1])}
	// Go takes far longer over a long list than over a string, above all if it holds inf.
	const longList = 240
	if len(x.Numbers) > longList {
		return value{code: g.rt("Parse" + suffixes[r] + "s").Call(append(args, jen.Op(spelled(x.Numbers)))...), repr: asMatrix}
	}
	for _, n := range x.Numbers {
		entries = append(entries, ir.NewConst(n))
	}
	for _, entry := range entries {
		args = append(args, g.as(entry, r).code)
	}
	return value{code: g.rt(suffixes[r] + "s").Call(args...), repr: asMatrix}
}

// spelled returns numbers as a raw string literal.
func spelled(numbers []ir.Number) string {
	var text strings.Builder
	column := lineWidth
	for _, n := range numbers {
		word, separator := n.String(), " "
		if column += len(separator + word); column > lineWidth {
			separator, column = "\n", len(word)
		}
		text.WriteString(separator + word)
	}
	return "`" + text.String() + "`"
}
