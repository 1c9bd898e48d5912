package optimise

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// simplify applies the rules of algebra that need no look beyond one expression.
func simplify(f *ir.Func) {
	for s := range ir.Stmts(f.Body) {
		s.X = s.X.Rewrite(simplified)
	}
}

var rules []func(*ir.Expr) *ir.Expr

func init() { // the rules call simplified, which reads this list
	rules = append(rules, simplifyShape, simplifySum, simplifyScalar, simplifySelect, simplifyStore, simplifyPrint, simplifyCheck)
}

// simplified returns x after the first rule that has something to say. A rule
// returns nil otherwise, and simplifies what it builds.
func simplified(x *ir.Expr) *ir.Expr {
	x = fold(x.Retyped())
	for _, rule := range rules {
		if len(x.Args) == 0 {
			break
		}
		if better := rule(x); better != nil {
			return better
		}
	}
	return x
}

// like returns op applied to args, in the place and the semiring of x.
func like(x *ir.Expr, op *ir.Op, args ...*ir.Expr) *ir.Expr {
	e := &ir.Expr{Op: op, Pos: x.Pos, Args: args}
	if op.InRing {
		e.Ring = x.Ring
	}
	return simplified(e)
}

func simplifyShape(x *ir.Expr) *ir.Expr {
	a := x.Args[0]
	switch {
	case x.Op == ir.Transpose && a.Op == ir.Transpose:
		return a.Args[0]
	case (x.Op == ir.Transpose || x.Op == ir.Scalar || x.Op == ir.LeftOf || x.Op == ir.RightOf) && a.Type.IsScalar():
		return a
	case x.Op == ir.Rows && a.Type.Rows != ir.Unknown && !mayFail(a):
		return ir.NewInt(int64(a.Type.Rows))
	case x.Op == ir.Cols && a.Type.Cols != ir.Unknown && !mayFail(a):
		return ir.NewInt(int64(a.Type.Cols))
	case x.Op == ir.Select && a.Op == ir.Size && len(x.Args) == 2 && x.Args[1].IsInt(0):
		return like(x, ir.Rows, a.Args[0])
	case x.Op == ir.Select && a.Op == ir.Size && len(x.Args) == 2 && x.Args[1].IsInt(1):
		return like(x, ir.Cols, a.Args[0])
	case x.Op == ir.Zero && len(x.Args) == 1 && a.Op == ir.Concat && ir.AllScalar(a.Args):
		return like(x, ir.Zero, a.Args...)
	}
	return nil
}

// simplifySum finds the sum of all entries, however it is put together.
func simplifySum(x *ir.Expr) *ir.Expr {
	a := x.Args[0]
	switch {
	case x.Op == ir.PlusReduce && a.Type.Rows == 1:
		return like(x, ir.Sum, a)
	case x.Op != ir.Sum:
	case a.Op == ir.Transpose, a.Op == ir.PlusReduce && sameRing(a.Ring, x.Ring) && x.Ring.Declared == nil:
		return like(x, ir.Sum, a.Args[0])
	}
	return nil
}

// sameRing holds for any two run-time semirings, since within one expression they are the same.
func sameRing(a, b *ir.Ring) bool { return a == b || a.Dynamic() && b.Dynamic() }

// simplifyScalar turns matrix operators into ones on numbers.
func simplifyScalar(x *ir.Expr) *ir.Expr {
	switch {
	case (x.Op == ir.Product || x.Op == ir.Convolve) && ir.AllScalar(x.Args):
		return like(x, ir.Times, x.Args...)
	case x.Op == ir.Power && x.Ring == ir.Arithmetic && x.Args[0].Type.IsScalar() && x.Args[1].Op == ir.Const && x.Args[1].Number.Int > 0:
		return like(x, ir.DotPower, x.Args...)
	case (x.Op == ir.Builtin("floor") || x.Op == ir.Builtin("toInteger")) && x.Args[0].Type.Kind == ir.Int:
		return x.Args[0]
	case len(x.Args) == 2 && x.Args[0].Op == ir.Ref && x.Args[0].Var == x.Args[1].Var && x.Args[0].Type == ir.NewInt(0).Type:
		if holds, ok := compare(x.Op, ir.Number{}, ir.Number{}); ok && x.Op != ir.And && x.Op != ir.Or {
			return truthValue(holds)
		}
	case x.Op.EqualShapes && x.Args[0].Type.IsScalar() != x.Args[1].Type.IsScalar():
		// The other side must be 1×1 too.
		k, side := 0, ir.LeftOf
		if x.Args[0].Type.IsScalar() {
			k, side = 1, ir.RightOf
		}
		x.Args[k] = ir.New(side, x.Pos, x.Args[k])
		x.Args[k].Text = x.Op.Symbol
		return x.Retyped()
	}
	return nil
}

// simplifySelect leaves out default arguments, and takes a selection inside an
// operator that treats all entries alike and cannot fail.
func simplifySelect(x *ir.Expr) *ir.Expr {
	if x.Op != ir.Select {
		return nil
	}
	x.Args = append(x.Args[:1], withoutDefaults(x.Args[1:])...)
	if a := x.Args[0]; a.Op.Entrywise() && a.Op.Total && len(a.Args) == 1 && x.Type.IsScalar() {
		return like(a, a.Op, like(x, ir.Select, append(a.Args[:1:1], x.Args[1:]...)...))
	}
	return nil
}

func withoutDefaults(args []*ir.Expr) []*ir.Expr {
	for defaults := [4]int64{1: 0, 2: 1, 3: 1}; len(args) > 1 && args[len(args)-1].IsInt(defaults[len(args)-1]); {
		args = args[:len(args)-1]
	}
	return args
}

var storeCombines = map[*ir.Op]*ir.Op{ir.StorePlus: ir.Plus, ir.StoreTimes: ir.Times, ir.StoreMinus: ir.Minus}

// simplifyStore turns an update of one entry into a read and a write.
func simplifyStore(x *ir.Expr) *ir.Expr {
	if !x.Op.Stores {
		return nil
	}
	x.Args = append(x.Args[:2], withoutDefaults(x.Args[2:])...)
	combine, indices := storeCombines[x.Op], x.Args[2:]
	costly := func(e *ir.Expr) bool { return e.Has(isCostly) }
	if combine == nil || len(indices) > 2 || !ir.AllScalar(x.Args[1:]) || slices.ContainsFunc(indices, costly) {
		return nil
	}
	old := (&ir.Expr{Op: ir.Select, Pos: x.Pos, Args: append(x.Args[:1:1], indices...)}).Clone().Retyped()
	return like(x, ir.Store, append([]*ir.Expr{x.Args[0], like(x, combine, old, x.Args[1])}, indices...)...)
}

// isCostly reports whether x's own operator may take more than constant time.
func isCostly(x *ir.Expr) bool {
	if x.Op.Quick {
		return false
	}
	switch x.Op {
	case ir.Const, ir.Ref, ir.All, ir.Rows, ir.Cols, ir.Size, ir.Zero, ir.Full, ir.Scalar, ir.LeftOf, ir.RightOf, ir.And, ir.Or, ir.Matrix:
		return false
	case ir.Call:
		return true
	case ir.Select:
		return !x.Type.IsScalar()
	case ir.Table, ir.Text:
		return len(x.Numbers)+len(x.Text) > 64
	}
	return !ir.AllScalar(x.Args) || !x.Type.IsScalar() && x.Op != ir.Concat
}

func simplifyPrint(x *ir.Expr) *ir.Expr {
	if x.Op == ir.Print && x.Args[0].Op == ir.ToString {
		return like(x, ir.PrintM, x.Args[0].Args[0])
	}
	return nil
}

// simplifyCheck leaves of a type's check only what inference has not settled.
func simplifyCheck(x *ir.Expr) *ir.Expr {
	a, t := x.Args[0], x.Op.Checks()
	hasShape := a.Type.IsScalar() || a.Type.Cols == 1 && x.Op.Shape == builtin.Column
	switch {
	case t == "" || t == builtin.NamesType || !hasShape:
	case t == builtin.TextType && a.Op != ir.Text:
	case a.Type.Kind == x.Type.Kind:
		return a
	case x.Type.Kind == ir.Float:
		return like(x, ir.Builtin("toFloat"), a)
	}
	return nil
}
