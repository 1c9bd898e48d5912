package vet

import (
	"fmt"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/format"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// checkIndices refuses what other languages would take for a range, a mask or a sum.
func (fr *frame) checkIndices(x *ir.Expr, args []value) {
	var numbers []value // that must be indices or sizes
	switch {
	case x.Op == ir.Concat:
		fr.checkColon(x, args)
	case x.Op == ir.Select:
		numbers = args[1:]
	case x.Op.Stores:
		numbers = args[2:]
	case calls(x, "range", "Zero", "One", "I"):
		numbers = args
	case calls(x, "full", "random"):
		numbers = args[:1]
	}
	selection := fr.selectionAt(x)
	for k, n := range numbers {
		if n.misstep != nil {
			fr.misstep(n.misstep, n.ring)
		}
		if selection != nil && k < 2 {
			fr.checkMask(selection.Args[k], n, [2]int{args[0].Type.Rows, args[0].Type.Cols}[k])
			fr.checkSum(selection.Args[k], n.Expr)
		}
	}
}

// selectionAt returns the selection that x reads or writes, if the program spells one.
func (fr *frame) selectionAt(x *ir.Expr) *ast.Select {
	node := fr.written[x.Pos]
	switch n := node.(type) {
	case *ast.Assign:
		node = n.Target
	case *ast.IncDec:
		node = n.Target
	}
	selection, _ := node.(*ast.Select)
	return selection
}

// checkMask looks at an index into a dimension of that length.
func (fr *frame) checkMask(index ast.Expr, n value, length int) {
	choosesOfTwo := n.Type.IsScalar() || length == 2 && n.Type.Rows != 2
	if n.bits && !choosesOfTwo {
		fix := replace(index, "rangeFromVector("+format.Expr(ast.Unparen(index))+")")
		fr.refuse(index.Extent().From, fmt.Sprintf("this index holds only 1s and 0s, so it selects just entries 1 and 0; to select where it is 1, write `%s`", fix.Text), fix)
	}
}

// checkSum finds `v[i + j]`. With no constant in it, only its place gives it away.
func (fr *frame) checkSum(index ast.Expr, n *ir.Expr) {
	if op := fr.foreignOperator(n); op != nil && op == ast.Unparen(index) && n.Type.IsScalar() && n.Args[0].Type.IsScalar() {
		fr.misstep(op, fr.ring)
	}
}

func (fr *frame) misstep(op *ast.Binary, ring *ir.Ring) {
	fix := replace(op, format.Expr(dotted(op)))
	fr.refuse(op.OpPos, fmt.Sprintf("under %s, %s is %s, but this makes an index or a size; write `%s`", ring, op.Op, meaning(ring, op.Op), fix.Text), fix)
}

// dotted returns x with ordinary arithmetic for its chain of + and *.
func dotted(x ast.Expr) ast.Expr {
	b, ok := x.(*ast.Binary)
	if !ok || b.Op != ast.Plus && b.Op != ast.Product {
		return x
	}
	return &ast.Binary{Op: "." + b.Op, X: dotted(b.X), Y: dotted(b.Y)}
}

// checkColon looks at a `:` that is the whole of an index or of a loop's rows.
func (fr *frame) checkColon(x *ir.Expr, args []value) {
	colon, ok := fr.written[x.Pos].(*ast.Binary)
	if !ok || !fr.listed[colon] {
		return
	}
	lo, hi := args[0], args[1]
	if first, ok := colon.X.(*ast.Binary); ok && first.Op == ast.Concat {
		if _, literal := first.X.(*ast.Number); literal && !hi.isMatrix() {
			a, step, b := format.Expr(first.X), format.Expr(ast.Unparen(first.Y)), format.Expr(ast.Unparen(colon.Y))
			steps, three := replace(colon, "range("+a+", "+b+", "+step+")"), replace(colon, "["+a+"; "+step+"; "+b+"]")
			fr.refuse(x.Pos, fmt.Sprintf("`:` stacks, so this is just three numbers; write `%s` for steps that stop before %s, or `%s` for the three", steps.Text, b, three.Text), steps, three)
		}
		return
	}
	_, fromLiteral := colon.X.(*ast.Number)
	twoNumbers := lo.Type.IsScalar() && hi.Type.IsScalar() || fromLiteral && !hi.isMatrix()
	falls := lo.Op == ir.Const && hi.Op == ir.Const && hi.Number.AsFloat() < lo.Number.AsFloat()
	if twoNumbers && !falls {
		a, b := format.Expr(ast.Unparen(colon.X)), format.Expr(ast.Unparen(colon.Y))
		all, two := replace(colon, "range("+a+", "+b+")"), replace(colon, "["+a+"; "+b+"]")
		fr.refuse(x.Pos, fmt.Sprintf("`:` stacks, so this is just two numbers; write `%s` for all from %s up to but not including %s, or `%s` for the two", all.Text, a, b, two.Text), all, two)
	}
}

// checkCounts warns of a sum of bits that x takes for more than true or false.
func (fr *frame) checkCounts(x *ir.Expr, args []value) {
	againstZero := len(args) == 2 && (args[0].is(0) || args[1].is(0)) &&
		(isComparison(x.Op) || isOneOf(x.Op, ir.Equal, ir.NotEqual, ir.Less, ir.Greater))
	if againstZero || isOneOf(x.Op, ir.And, ir.Or, ir.Not) || x.Op.InRing && isRing(fr.ring, "logical") {
		return
	}
	if calls(x, "where") {
		args = args[1:]
	}
	for _, arg := range args {
		fr.usedAsNumber(arg)
	}
}

func (w *Report) usedAsNumber(v value) {
	var bits ast.Expr
	switch total := v.miscount.(type) {
	case *ast.Call:
		bits = total.Args[0]
	case *ast.Unary:
		bits = ast.Unparen(total.X)
	default:
		return
	}
	fix := replace(v.miscount, "nnz("+format.Expr(bits)+")")
	w.advise(fix.From, fix, "under %s, a sum is %s, so this is 1 or 0; to count, write `%s`", v.ring, meaning(v.ring, ast.Plus), fix.Text)
}
