package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

// An operation is arithmetic on numbers. Package rt has a function for it whose
// name ends in the kind, such as AddInt, except where Go has a way of its own.
type operation struct {
	name    string
	builtin string // Go's function, which serves both kinds and cannot fail
	infix   string // Go's operator, for floats
	math    string // package math's function, for floats
	divides bool   // it can fail on floats too, so those go by way of rt.Num
}

var (
	add      = &operation{name: "Add", infix: "+"}
	subtract = &operation{name: "Sub", infix: "-"}
	multiply = &operation{name: "Mul"} // not Go's *, since 0 × inf is 0
	smaller  = &operation{name: "Min", builtin: "min"}
	larger   = &operation{name: "Max", builtin: "max"}
)

var operations = map[*ir.Op]*operation{
	ir.DotPlus: add, ir.Minus: subtract, ir.DotMinus: subtract, ir.DotTimes: multiply,
	ir.Builtin("min"): smaller, ir.Builtin("max"): larger,
	ir.Builtin("div"): {name: "Div", divides: true},
	ir.Builtin("mod"): {name: "Mod", divides: true},
	ir.Builtin("abs"): {name: "Abs", math: "Abs"},
}

// arithmetic applies op to numbers; x is the expression to blame.
func (g *function) arithmetic(x *ir.Expr, op *operation, operands ...*ir.Expr) value {
	r, constant := mixed(operands), true
	var values []value
	for _, operand := range operands {
		v := g.as(operand, r)
		values, constant = append(values, v), constant && v.constant
	}
	// Go would compute with float constants exactly, and refuse one that overflows.
	if r == asFloat && (constant || op.divides) {
		r = asNum
	}
	var args []jen.Code
	for _, v := range values {
		args = append(args, g.convert(v, r).code)
	}
	switch {
	case op.builtin != "" && r != asNum:
		return value{code: jen.Id(op.builtin).Call(args...), repr: r, constant: constant}
	case op.infix != "" && r == asFloat:
		return infix(values[0], op.infix, values[1], r)
	case op.math != "" && r == asFloat:
		return value{code: jen.Qual("math", op.math).Call(args...), repr: r}
	}
	if mayFail := op.builtin == "" && r != asFloat; mayFail {
		args = slices.Insert(args, 0, g.at(x.Pos))
	}
	return value{code: g.rt(op.name + suffixes[r]).Call(args...), repr: r}
}

// ringOperations are the ⊕ and ⊗ of the semirings that have plain ones.
var ringOperations = map[string]map[*ir.Op]*operation{
	"arithmetic": {ir.Plus: add, ir.Times: multiply},
	"maxmin":     {ir.Plus: larger, ir.Times: smaller},
	"minmax":     {ir.Plus: smaller, ir.Times: larger},
	"maxplus":    {ir.Plus: larger, ir.Times: add},
	"minplus":    {ir.Plus: smaller, ir.Times: add},
}

// bitwise are Go's operators for the ⊕ and ⊗ of sets and of truths.
var bitwise = map[*ir.Op]string{ir.Plus: "|", ir.Times: "&"}

// inRing returns the ⊕ or the ⊗ of two numbers.
func (g *function) inRing(x *ir.Expr) value {
	a, b, integers := x.Args[0], x.Args[1], mixed(x.Args) == asInt
	// An infinite empty sum absorbs even nan, which a plain ⊗ of floats does not know.
	absorbs := x.Op == ir.Times && x.Ring != ir.Arithmetic && !integers
	bothConstant := a.Op == ir.Const && b.Op == ir.Const // Go would give those the type int
	name := x.Ring.Name
	switch plain := ringOperations[name][x.Op]; {
	case plain != nil && !absorbs:
		return g.arithmetic(x, plain, a, b)
	case name == "powerset" && integers && !bothConstant:
		return infix(g.as(a, asInt), bitwise[x.Op], g.as(b, asInt), asInt)
	case name == "logical": // both sides are evaluated, since either may fail
		bit := func(x *ir.Expr) value { return g.convert(g.compare("!=", x, ir.NewInt(0)), asInt) }
		return infix(bit(a), bitwise[x.Op], bit(b), asInt)
	}
	return value{code: task(x.Op.Name+"Num").Call(g.at(x.Pos), g.ring(x.Ring), g.as(a, asNum).code, g.as(b, asNum).code), repr: asNum}
}
