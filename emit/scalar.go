package emit

import (
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

// mixed returns the Go type in which those numbers meet.
func mixed(list []*ir.Expr) repr {
	k := ir.Int
	for _, x := range list {
		k = ir.Mix(k, x.Type.Kind)
	}
	return reprOfKind(k)
}

func infix(a value, op string, b value, r repr) value {
	return value{code: a.operandOf(op).Op(op).Add(b.operandOf(op)), repr: r, operator: op}
}

// onNumbers returns x without a kernel, if it works on numbers or single entries.
func (g *function) onNumbers(x *ir.Expr) (v value, ok bool) {
	switch {
	case x.ReadsEntry():
		return g.entry(x, reprOfKind(x.Type.Kind)), true
	case x.SelectsEntry() && x.Args[0].Op != ir.Product:
		return value{code: task("Pick").Call(g.place(x, g.as(x.Args[0], asOperand), x.Args[1:])...), repr: asNum}, true
	case x.WritesEntry():
		return g.setEntry(x), true
	case x.Op == ir.Concat && x.Args[0].Op == ir.Spent && x.Args[1].Type.IsScalar():
		return value{code: task("Append").Call(g.at(x.Pos), g.name(x.Args[0].Args[0].Var), g.as(x.Args[1], asNum).code), repr: asMatrix}, true
	case len(x.Args) == 0 || !ir.AllScalar(x.Args):
		return value{}, false
	case x.Op == ir.Plus || x.Op == ir.Times:
		return g.inRing(x), true
	case x.Op == ir.Not:
		return g.compare("==", x.Args[0], ir.NewInt(0)), true
	case x.Op == ir.AnyNonZero || x.Op == ir.Nnz:
		return g.compare("!=", x.Args[0], ir.NewInt(0)), true
	case x.Op == ir.Neg:
		return g.arithmetic(x, subtract, ir.NewInt(0), x.Args[0]), true
	case operations[x.Op] != nil:
		return g.arithmetic(x, operations[x.Op], x.Args...), true
	case strings.ContainsAny(x.Op.Symbol, "<=>") && !x.Op.Stores:
		return g.compare(strings.TrimPrefix(x.Op.Symbol, "."), x.Args[0], x.Args[1]), true
	}
	return g.realFunction(x)
}

var suffixes = map[repr]string{asInt: "Int", asFloat: "Float", asNum: "Num"}

func (g *function) realFunction(x *ir.Expr) (v value, ok bool) {
	a, name := x.Args[0], x.Op.Name
	rounds := name == "Floor" || name == "Round"
	switch {
	case x.Op == ir.Divide && x.MayFail():
		return value{code: g.rt("Quotient").Call(g.at(x.Pos), g.as(a, asFloat).code, g.as(x.Args[1], asFloat).code), repr: asFloat}, true
	case x.Op == ir.Divide || x.Op == ir.DotDivide:
		return value{code: g.rt("Divide").Call(g.as(a, asFloat).code, g.as(x.Args[1], asFloat).code), repr: asFloat}, true
	case x.Op == ir.DotPower:
		return value{code: task("PowNum").Call(g.at(x.Pos), g.as(a, asNum).code, g.as(x.Args[1], asNum).code), repr: asNum}, true
	case name == "ToFloat":
		return g.as(a, asFloat), true
	case (rounds || name == "ToInteger") && a.Type.Kind == ir.Int:
		return g.as(a, asInt), true
	case name == "ToInteger":
		return value{code: task("ToInt").Call(g.at(x.Pos), g.as(a, asNum).code), repr: asInt}, true
	case name == "IsNan":
		return value{code: jen.Qual("math", "IsNaN").Call(g.as(a, asFloat).code), repr: asBool}, true
	case slices.Contains([]string{"Sqrt", "Expm1", "Log1p", "Tanh"}, name), rounds && a.Type.Kind == ir.Float:
		return value{code: jen.Qual("math", name).Call(g.as(a, asFloat).code), repr: asFloat}, true
	case slices.Contains([]string{"Exp", "Log", "Sin", "Cos", "Tan"}, name):
		return value{code: g.rt(name).Call(g.as(a, asFloat).code), repr: asFloat}, true
	case name == "Atan2":
		return value{code: g.rt(name).Call(g.as(a, asFloat).code, g.as(x.Args[1], asFloat).code), repr: asFloat}, true
	case name == "Where":
		r := mixed(x.Args[1:])
		if r != asNum {
			return value{code: g.rt("Choose").Call(g.compare("!=", a, ir.NewInt(0)).code, g.as(x.Args[1], r).typed(), g.as(x.Args[2], r).typed()), repr: r}, true
		}
	}
	return value{}, false
}

func (g *function) compare(op string, x, y *ir.Expr) value {
	if y.IsInt(0) && x.Type.Kind == ir.Either {
		return comparison(g.as(x, asFloat), op, g.as(y, asInt)) // no rounding can cross 0
	}
	r, a := mixed([]*ir.Expr{x, y}), value{}
	if r == asFloat {
		a = g.as(x, r)
	} else {
		a = g.expr(x)
	}
	// A condition is 1 or 0, so comparing it with 0 is the condition or its opposite.
	if a.repr == asBool && y.IsInt(0) {
		switch op {
		case "!=", ">":
			return a
		case "==":
			return a.not()
		}
	}
	a, b := g.convert(a, r), g.as(y, r)
	if r != asNum {
		if a.constant && b.constant {
			a.code = jen.Add(a.typed())
		}
		return comparison(a, op, b)
	}
	if op[0] == '>' {
		a, b = b, a
	}
	code := g.rt(map[string]string{"<": "Less", ">": "Less", "<=": "LessEq", ">=": "LessEq", "==": "Equal", "!=": "Equal"}[op]).Call(a.code, b.code)
	v := value{code: code, repr: asBool}
	if op == "!=" {
		return v.not()
	}
	return v
}

var oppositeComparisons = map[string]string{"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}

// comparison compares two Go numbers.
func comparison(a value, op string, b value) value {
	v := infix(a, op, b, asBool)
	// With a nan, an order and its opposite are both false.
	if a.repr == asInt || op == "==" || op == "!=" {
		opposite := infix(a, oppositeComparisons[op], b, asBool)
		v.opposite, opposite.opposite = &opposite, &v
	}
	return v
}

// truth returns whether x is true, as a Go bool.
func (g *function) truth(x *ir.Expr) value {
	if !x.Type.IsScalar() {
		return value{code: task("True").Call(g.as(x, asOperand).code), repr: asBool}
	}
	v := g.expr(x)
	switch v.repr {
	case asBool:
		return v
	case asInt:
	default:
		v = g.convert(v, asFloat)
	}
	return comparison(v, ">", literal(ir.Number{}))
}
