package vet

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

func isRing(r *ir.Ring, names ...string) bool { return r != nil && slices.Contains(names, r.Name) }

// choosesSums reports whether r's ⊕ is min or max.
func choosesSums(r *ir.Ring) bool { return isRing(r, "minplus", "maxplus", "minmax", "maxmin") }

func isOneOf(op *ir.Op, ops ...*ir.Op) bool { return slices.Contains(ops, op) }

func isComparison(op *ir.Op) bool {
	return isOneOf(op, ir.DotEqual, ir.DotNotEqual, ir.DotLess, ir.DotLessEq, ir.DotGreater, ir.DotGreaterEq)
}

// calls reports whether x calls one of those functions of the library or of the runtime.
func calls(x *ir.Expr, names ...string) bool {
	if x.Op == ir.Call {
		return slices.Contains(names, x.Func.Name)
	}
	return x.Op.Builtin != nil && slices.Contains(names, x.Op.Builtin.Name)
}

func (v value) is(number float64) bool { return v.Op == ir.Const && v.Number.AsFloat() == number }

func (v value) isInfinity() bool { return v.is(math.Inf(1)) || v.is(math.Inf(-1)) }

// isMatrix reports whether there is evidence that v is more than a number.
func (v value) isMatrix() bool {
	halfKnown := v.Type.Rows != ir.Unknown || v.Type.Cols != ir.Unknown
	return !v.Type.IsScalar() && (halfKnown || v.absent != unsure || v.infinite || v.Op == ir.Transpose)
}

// traitsOf works out those of x from its operands'.
func (fr *frame) traitsOf(x *ir.Expr, args []value) (t traits) {
	if isOneOf(x.Op, ir.Transpose, ir.Builtin("toFloat")) {
		return args[0].traits
	}
	t.absent, t.bits = fr.backgroundOf(x, args), fr.givesBits(x, args)
	if t.absent != unsure && x.Op != ir.FromEdges {
		t.byHand = x.Op == ir.Table || slices.ContainsFunc(args, func(arg value) bool { return arg.byHand })
	}
	t.infinite = t.absent == infs || x.Op == ir.Full && args[1].isInfinity() ||
		x.Op == ir.Table && slices.ContainsFunc(x.Numbers, func(n ir.Number) bool { return math.IsInf(n.Float, 0) })
	if t.misstep, t.ring = fr.misstepIn(x, args); t.misstep == nil && fr.miscounts(x, args) {
		t.miscount, t.ring = fr.written[x.Pos], fr.ring
	}
	if passesOn := x.Op.InRing || x.Op == ir.Select && !x.Type.IsScalar(); passesOn {
		t.handed = args[0].handed
	}
	return t
}

func (fr *frame) backgroundOf(x *ir.Expr, args []value) background {
	switch {
	case calls(x, "loadGraph", "loadLabelled", "loadBipartite", "load"):
		return loadedBackground(x, args)
	case x.Op == ir.FromEdges && !isComplete(x):
		return zeros
	case x.Op == ir.Table && x.Shape[0] == x.Shape[1]:
		return tableBackground(x)
	case calls(x, "costs"), calls(x, "where") && args[0].absent == zeros && args[2].is(math.Inf(1)):
		return infs
	case calls(x, "tril", "triu") && args[0].absent == zeros:
		return zeros
	case x.Op == ir.Select && slices.ContainsFunc(x.Args, func(arg *ir.Expr) bool { return arg.Op == ir.All }):
		return args[0].absent
	case len(args) != 2:
		return unsure
	}
	a, b := args[0], args[1]
	adds := x.Op == ir.DotPlus || x.Op == ir.Plus && isRing(fr.ring, "arithmetic", "logical")
	switch {
	case (adds || calls(x, "min", "max")) && a.absent == b.absent: // as in G + G^T
		return a.absent
	case isOneOf(x.Op, ir.DotNotEqual, ir.DotGreater) && a.absent == zeros && b.is(0):
		return zeros
	case isOneOf(x.Op, ir.DotTimes, ir.DotDivide, ir.Divide) && b.Op == ir.Const && b.Number.AsFloat() > 0:
		return a.absent
	}
	return unsure
}

func loadedBackground(x *ir.Expr, args []value) background {
	unnamed := len(args) - len(x.Names)
	absent := slices.Index(x.Op.Builtin.Params[:unnamed], "absent")
	if k := slices.Index(x.Names, "absent"); k >= 0 {
		absent = unnamed + k
	}
	switch {
	case absent >= 0 && args[absent].is(math.Inf(1)):
		return infs
	case calls(x, "load"): // it may well list every entry
		return unsure
	case absent < 0 || args[absent].is(0):
		return zeros
	}
	return unsure
}

// tableBackground takes a square literal for a graph if it has no loops, and lacks some other edge.
func tableBackground(x *ir.Expr) background {
	if slices.Contains(x.Numbers, ir.Number{IsFloat: true, Float: math.Inf(1)}) {
		return infs
	}
	found := unsure
	for k, n := range x.Numbers {
		switch onDiagonal := k%(x.Shape[0]+1) == 0; {
		case onDiagonal && n.AsFloat() != 0, math.IsInf(n.Float, 0):
			return unsure
		case !onDiagonal && n.AsFloat() == 0:
			found = zeros
		}
	}
	return found
}

// blank returns the background of a square matrix that is made to have edges written into it.
func (v value) blank() background {
	if v.Op != ir.Zero && v.Op != ir.Full {
		return unsure
	}
	size := v.Args[0]
	sides := size.Args
	if v.Op == ir.Zero && len(v.Args) == 2 {
		sides = v.Args
	} else if size.Op != ir.Concat {
		sides = []*ir.Expr{size, size}
	}
	switch square := v.Type.Rows > 1 && v.Type.Rows == v.Type.Cols || sides[0] == sides[1] && sides[0].Type.IsScalar(); {
	case square && v.Op == ir.Zero:
		return zeros
	case square && (value{Expr: v.Args[1]}).is(math.Inf(1)):
		return infs
	}
	return unsure
}

// isComplete reports whether a graph literal has enough edges to join every pair.
func isComplete(x *ir.Expr) bool {
	n, edges := x.Type.Rows, x.Args[0].Type.Rows
	return n != ir.Unknown && edges != ir.Unknown && edges >= n*(n-1)
}

func (fr *frame) givesBits(x *ir.Expr, args []value) bool {
	switch {
	case isComparison(x.Op), x.Op == ir.Not, x.Op.InRing && isRing(fr.ring, "logical"):
		return true
	case x.Op == ir.DotTimes, x.Op == ir.Times && fr.ring == ir.Arithmetic:
		return args[0].bits && args[1].bits
	}
	return false
}

// afterWriting returns what is known of v once x has changed part of it.
func (fr *frame) afterWriting(v value, x *ir.Expr, args []value) value {
	written := unknown(v.Type)
	// Setting an entry here and there leaves the background, but two loops may set them all.
	setsOne := x.Op == ir.Store && !slices.ContainsFunc(args[2:], func(index value) bool { return !index.Type.IsScalar() })
	if !setsOne || fr.loops > 1 || args[1].isInfinity() {
		return written
	}
	written.absent, written.gaps, written.infinite, written.handed = v.absent, v.gaps, v.infinite, v.handed
	written.byHand = true
	if blank := v.blank(); blank != unsure {
		written.absent, written.gaps = blank, max(v.Type.Rows, 0)*(v.Type.Rows-1)
	}
	if fr.loops == 0 && written.gaps > 0 {
		if written.gaps--; written.gaps == 0 {
			written.absent = unsure
		}
	}
	return written
}

// misstepIn returns the operator, x or one that x computes on from, that
// combines a number with a constant in a semiring where that is no arithmetic.
func (fr *frame) misstepIn(x *ir.Expr, args []value) (*ast.Binary, *ir.Ring) {
	if !isArithmetic(x) {
		return nil, nil
	}
	hasStep := slices.ContainsFunc(args, func(arg value) bool { return arg.Op == ir.Const && !arg.is(0) && !arg.isInfinity() })
	if op := fr.foreignOperator(x); op != nil && hasStep {
		return op, fr.ring
	}
	for _, arg := range args {
		if arg.misstep != nil {
			return arg.misstep, arg.ring
		}
	}
	return nil, nil
}

// isArithmetic reports whether x is of the kind that an index or a size is computed with.
func isArithmetic(x *ir.Expr) bool {
	return isOneOf(x.Op, ir.Plus, ir.Product, ir.Minus, ir.Neg, ir.Divide, ir.DotPlus, ir.DotMinus, ir.DotTimes, ir.Concat, ir.Matrix, ir.Scalar) ||
		calls(x, "div", "mod", "floor", "min", "max")
}

// foreignOperator returns x as written if it is a + or * that the semiring has changed.
// Sets under #powerset make good indices, and a declared ⊗ often does multiply.
func (fr *frame) foreignOperator(x *ir.Expr) *ast.Binary {
	if fr.ring == nil || isRing(fr.ring, "arithmetic", "powerset") {
		return nil
	}
	if x.Op == ir.Plus || x.Op == ir.Product && fr.ring.Declared == nil {
		op, _ := fr.written[x.Pos].(*ast.Binary)
		return op
	}
	return nil
}

// miscounts reports whether x is the ⊕ of all of some bits, where ⊕ does not add.
func (fr *frame) miscounts(x *ir.Expr, args []value) bool {
	total := calls(x, "sum") || x.Op == ir.PlusReduce && x.Type.IsScalar()
	return total && args[0].bits && (isRing(fr.ring, "logical") || choosesSums(fr.ring))
}
