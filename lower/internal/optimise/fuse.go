package optimise

import "github.com/blastoff-lang/bl2go/lower/ir"

// fuse marks the operands that their operator can take unevaluated, and picks
// the kernels that make use of that. Its rules look at operators only, so they
// hold however a program spells the expression.
func fuse(f *ir.Func) {
	for x := range ir.Exprs(f.Body) {
		fuseOperands(x)
	}
}

func fuseOperands(x *ir.Expr) {
	masked := false
	for k, arg := range x.Args {
		if !fuses(x, k, arg) {
			continue
		}
		arg.Fused = true
		switch {
		case arg.Op == ir.Product && masks(x, k):
			masked = true
		case arg.Op == ir.Select:
			arg.Op = ir.Spread
		case arg.Op == ir.Range:
			arg.Op = ir.Span
		case arg.Op == ir.Argsort:
			arg.Op = ir.Ranking
		case arg.Op == ir.RangeFromVector:
			x.Op, x.Args[k] = ir.StoreWhere, arg.Args[0]
		}
	}
	switch {
	case masked && x.Op == ir.Times:
		x.Op = ir.Masked
	case masked:
		x.Op = ir.DotMasked
	}
}

// fuseChains marks the products that are factors of others, so that the runtime knows that nothing
// else will use them. One that a loop does not change has gone into a variable by now.
func fuseChains(f *ir.Func) {
	for x := range ir.Exprs(f.Body) {
		for _, arg := range x.Args {
			if x.Op == ir.Product && arg.Op == ir.Product && !arg.Type.IsScalar() {
				arg.Fused = true
			}
		}
	}
}

// masks reports whether the other operand of x can rule out entries of operand k.
func masks(x *ir.Expr, k int) bool {
	return x.Op == ir.Times || x.Op == ir.DotTimes && !x.Args[1-k].Type.IsScalar()
}

// fuses reports whether parent gains by computing its k-th operand itself.
func fuses(parent *ir.Expr, k int, operand *ir.Expr) bool {
	if operand.Type.IsScalar() {
		return false
	}
	op := parent.Op
	chains := op.Entrywise() || op.EqualShapes
	reduces := op == ir.Sum || op == ir.PlusReduce || op == ir.TimesReduce || op == ir.Nnz || op == ir.AnyNonZero
	ranks := op == ir.RowArgmin || op == ir.RowArgmax || op == ir.TopK && k == 0
	selects := (op == ir.Select || op == ir.Spread) && k == 0
	multiplies := op == ir.Product || op == ir.Witnesses
	measures := op == ir.Rows || op == ir.Cols || op == ir.Size
	switch {
	case operand.Op.Entrywise():
		return chains || reduces || ranks || selects || measures || multiplies || op == ir.RangeFromVector || op == ir.Convolve || op == ir.And || op == ir.Or
	case operand.Op == ir.Transpose:
		return chains || reduces || selects || measures || multiplies
	case operand.Op == ir.Product:
		return chains || selects || reduces
	case operand.Op == ir.Witnesses:
		return chains
	case operand.Op == ir.Select:
		return op.Entrywise() && len(operand.Args) > 2
	case operand.Op == ir.Range:
		return isIndex(parent, k)
	case operand.Op == ir.Argsort:
		return op == ir.Select && k == 0
	case operand.Op == ir.RangeFromVector:
		return op == ir.Store && k == 2 && len(parent.Args) == 3 && parent.Args[1].Type.IsScalar()
	}
	return false
}

// isIndex reports whether operand k of x is the rows or the columns of a selection.
func isIndex(x *ir.Expr, k int) bool {
	if x.Op.Stores && x.Op != ir.StoreWhere {
		return k == 2 || k == 3
	}
	return (x.Op == ir.Select || x.Op == ir.Spread) && (k == 1 || k == 2)
}
