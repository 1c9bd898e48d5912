package session

import (
	"strconv"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/kernel"
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A declared semiring's function comes as a formula in postfix order, whose words are the
// names of the compiler's operators. This file gives each its meaning.

type expr = *entrywise.Expr

// The operators that are one of package algebra's.
var (
	unaries = map[string]*algebra.Op{
		"Abs": algebra.Abs, "Sqrt": algebra.Sqrt, "Exp": algebra.Exp, "Expm1": algebra.Expm1, "Log": algebra.Log,
		"Log1p": algebra.Log1p, "Sin": algebra.Sin, "Cos": algebra.Cos, "IsNan": algebra.IsNan,
	}
	roundings = map[string]*algebra.Op{"Floor": algebra.Floor, "Round": algebra.Round, "ToInteger": algebra.ToInteger}
	binaries  = map[string]*algebra.Op{
		"Plus": algebra.Add, "Minus": algebra.Sub, "Times": algebra.Mul, "Min": algebra.Min, "Max": algebra.Max,
		"Equal": algebra.Equal, "NotEqual": algebra.NotEqual, "Less": algebra.Less, "LessEq": algebra.LessEq,
		"And": algebra.And, "Or": algebra.Or,
	}
)

var zero, one = entrywise.Of(algebra.IntNum(0)), entrywise.Of(algebra.IntNum(1))

func kindOf(x expr) algebra.Kind { return entrywise.Layout(x).Kind }

func apply(op *algebra.Op, a, b expr) expr { return entrywise.Apply("", op, a, b) }

// expand returns a formula applied to a and b, or nil if it has a word that is not known here.
func expand(formula string, a, b expr) expr {
	var stack []expr
	pop := func() (top expr) {
		top, stack = stack[len(stack)-1], stack[:len(stack)-1]
		return top
	}
	for word := range strings.FieldsSeq(formula) {
		x := operand(word, a, b)
		if x == nil {
			x = operation(word, pop)
		}
		if x == nil {
			return nil
		}
		stack = append(stack, x)
	}
	if len(stack) != 1 {
		return nil
	}
	return entrywise.AsKind(stack[0], kindOf(stack[0])|kindOf(a))
}

func operand(word string, a, b expr) expr {
	if i, err := strconv.ParseInt(word, 10, 64); err == nil {
		return entrywise.Of(algebra.IntNum(i))
	}
	if f, err := strconv.ParseFloat(word, 64); err == nil {
		return entrywise.Of(algebra.FloatNum(f))
	}
	return map[string]expr{"a": a, "b": b}[word]
}

func operation(word string, pop func() expr) expr {
	name, ringName, inRing := strings.Cut(strings.TrimPrefix(word, "Dot"), "#")
	last := pop()
	switch {
	case inRing:
		return inBuiltinRing(algebra.Builtin(ringName), name == "Plus", pop(), last)
	case unaries[name] != nil:
		return apply(unaries[name], last, nil)
	case roundings[name] != nil:
		return ofFloats(roundings[name], last)
	case binaries[name] != nil:
		return apply(binaries[name], pop(), last)
	}
	switch word {
	case "Neg":
		return apply(algebra.Sub, zero, last)
	case "Not":
		return entrywise.Not(last)
	case "ToFloat":
		return entrywise.AsKind(last, algebra.Float)
	case "Greater", "DotGreater":
		return apply(algebra.Less, last, pop())
	case "GreaterEq", "DotGreaterEq":
		return apply(algebra.LessEq, last, pop())
	case "DotDivide":
		return apply(algebra.Div, pop(), last)
	case "Divide":
		dividend := pop()
		return requiring(apply(algebra.Or, entrywise.Truth(dividend), entrywise.Truth(last)), apply(algebra.Div, dividend, last))
	case "Div":
		return requiring(last, apply(algebra.FloorDiv, pop(), last))
	case "Mod":
		return requiring(last, apply(algebra.Mod, pop(), last))
	case "DotPower":
		base := pop()
		exponent, isFixed := entrywise.Constant(last)
		if kindOf(base)|kindOf(last) == algebra.Float || isFixed && int64(exponent) >= 0 { // or its kind is not known
			return apply(algebra.Pow, base, last)
		}
	case "Where", "If":
		if yes := pop(); word == "Where" || kindOf(yes) == kindOf(last) {
			return entrywise.Where(pop(), yes, last)
		}
	}
	return nil
}

func inBuiltinRing(ring *algebra.Ring, plus bool, a, b expr) expr {
	op := ring.Times
	if plus {
		op = ring.Plus
	}
	if ring.Domain > algebra.Truths { // or admitting floats would compute at once
		a, b = ofFloats(algebra.ToInteger, a), ofFloats(algebra.ToInteger, b)
	}
	return entrywise.InRing(nil, "", ring, op, a, b)
}

// ofFloats applies an operator that leaves integers as they are.
func ofFloats(op *algebra.Op, x expr) expr {
	if kindOf(x) == algebra.Int {
		return x
	}
	return apply(op, x, nil)
}

// requiring returns x, and makes the kernel give up where condition is 0, by dividing by it.
func requiring(condition, x expr) expr {
	return entrywise.Where(apply(algebra.FloorDiv, one, entrywise.Truth(condition)), x, x)
}

// applied returns op on two matrices that stand for its operands, or nil if the device cannot compute that.
func applied(op *algebra.Op, k algebra.Kind) (x expr, operands [2]*store.Matrix) {
	for i := range operands {
		operands[i] = store.NewColumn(k, make([]algebra.Word, 2))
	}
	a, b := entrywise.Of(operands[0]), entrywise.Of(operands[1])
	if op.For[k].Name != "" {
		return apply(op, a, b), operands
	}
	// Constants are folded as the formula is read, and may fail though they are never reached.
	if !algebra.Succeeds(func() { x = expand(op.For[k].Formula, a, b) }) || x == nil || kindOf(x) != k {
		return nil, operands
	}
	return x, operands
}

// canApply reports whether the device has op for operands of that kind.
func canApply(op *algebra.Op, k algebra.Kind) bool {
	if op.For[k].Name != "" {
		return true
	}
	x, _ := applied(op, k)
	return x != nil
}

// function returns op as a node of two arguments, which it takes the other way round if swapped is set.
func function(op *algebra.Op, k algebra.Kind, swapped bool) *kernel.Node {
	x, operands := applied(op, k)
	argument := func(m *store.Matrix, _ bool) *kernel.Node {
		return kernel.Argument(int(algebra.Bit((m == operands[1]) != swapped)))
	}
	return translate(x, argument, func(join joiner, args ...*kernel.Node) *kernel.Node { return join(args...) })
}
