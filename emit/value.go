package emit

import (
	"math"

	"github.com/dave/jennifer/jen"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

// A repr is the Go type that stands for a value.
type repr uint8

const (
	asBool    repr = iota // 1 or 0
	asInt                 // int64
	asFloat               // float64
	asNum                 // rt.Num
	asMatrix              // *rt.Matrix
	asOperand             // rt.Operand, perhaps not yet evaluated
	asLine                // rt.Line
	asNothing             // no result, for []
)

func reprOfKind(k ir.Kind) repr {
	switch k {
	case ir.Int:
		return asInt
	case ir.Float:
		return asFloat
	}
	return asNum
}

func reprOfType(t ir.Type) repr {
	if t.IsScalar() {
		return reprOfKind(t.Kind)
	}
	return asMatrix
}

func reprOfVar(v *ir.Var) repr {
	switch {
	case v.Boxed:
		return asMatrix
	case v.Line:
		return asLine
	}
	return reprOfType(v.Type)
}

func isNone(x *ir.Expr) bool { return x.Op == ir.Table && x.Shape == [2]int{} }

// reprsOfResults returns asNothing alone for a function that only returns [].
func reprsOfResults(f *ir.Func) (all []repr) {
	if len(f.Later) == 0 && returnsNothing(f) {
		return []repr{asNothing}
	}
	for _, t := range f.Results() {
		all = append(all, reprOfType(*t))
	}
	return all
}

func returnsNothing(f *ir.Func) bool {
	for s := range ir.Stmts(f.Body) {
		if s.Kind == ir.Return && !isNone(s.X) {
			return false
		}
	}
	return true
}

func (e *file) goType(r repr) jen.Code {
	switch r {
	case asInt:
		return jen.Int64()
	case asFloat:
		return jen.Float64()
	case asNum:
		return e.rt("Num")
	case asLine:
		return e.rt("Line")
	case asNothing:
		return jen.Null()
	}
	return jen.Op("*").Add(e.rt("Matrix"))
}

// A value is a Go expression.
type value struct {
	code     *jen.Statement
	repr     repr
	later    []repr // of a call's further results
	constant bool   // Go would compute with it at compile time, by other rules
	operator string // the outermost one, if it is infix
	opposite *value // of a bool, where there is a plainer way to say it than with !
}

func (v value) operand() *jen.Statement {
	if v.operator != "" {
		return jen.Parens(v.code)
	}
	return jen.Add(v.code)
}

// operandOf is operand for a side of an infix operator. Go's precedence is left to
// speak only for a comparison among conditions, and for a chain of && or of ||.
func (v value) operandOf(op string) *jen.Statement {
	if isLogical(op) && (v.operator == op || !isLogical(v.operator)) {
		return jen.Add(v.code)
	}
	return v.operand()
}

func isLogical(op string) bool { return op == "&&" || op == "||" }

// not returns the opposite of a bool.
func (v value) not() value {
	if v.opposite != nil {
		return *v.opposite
	}
	return value{code: jen.Op("!").Add(v.operand()), repr: asBool, opposite: &v}
}

// typed returns v for a place where Go would give a constant its default type.
func (v value) typed() jen.Code {
	if v.constant && v.repr == asInt {
		return jen.Int64().Call(v.code)
	}
	return v.code
}

func literal(n ir.Number) value {
	switch {
	case math.IsInf(n.Float, 0):
		return value{code: jen.Qual("math", "Inf").Call(jen.Lit(int(math.Copysign(1, n.Float)))), repr: asFloat}
	case n.IsFloat && n.Float == 0:
		return value{code: jen.Op("0.0"), repr: asFloat, constant: true}
	case n.IsFloat:
		return value{code: jen.Op(n.String()), repr: asFloat, constant: true}
	}
	return value{code: jen.Op(n.String()), repr: asInt, constant: true}
}

func task(method string) *jen.Statement { return jen.Id("r").Dot(method) }

// convert returns v as another Go type, which must be able to hold it.
func (e *file) convert(v value, to repr) value {
	via := func(code *jen.Statement, r repr) value { return e.convert(value{code: code, repr: r}, to) }
	switch {
	case v.repr == to, v.repr >= asNum && v.repr <= asMatrix && to == asOperand:
		return v
	case v.repr == asNothing:
		return via(jen.Func().Params().Add(e.goType(asMatrix)).Block(v.code, jen.Return(e.rt("None").Call())).Call(), asMatrix)
	case v.repr == asBool:
		return via(e.rt("Bit").Call(v.code), asInt)
	case v.repr == asInt && to == asFloat:
		return value{code: jen.Float64().Call(v.code), repr: asFloat, constant: v.constant}
	case v.repr == asInt:
		return via(e.rt("Int").Call(v.code), asNum)
	case v.repr == asFloat:
		return via(e.rt("Float").Call(v.code), asNum)
	case to == asMatrix:
		return via(task("Eval").Call(v.code), asMatrix)
	case v.repr != asNum:
		return via(task("Number").Call(v.code), asNum)
	case to == asFloat:
		return via(e.rt("AsFloat").Call(v.code), asFloat)
	}
	return via(e.rt("AsInt").Call(v.code), asInt)
}
