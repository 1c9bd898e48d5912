package build

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

var unaryOps = map[ast.Op]*ir.Op{
	ast.Neg: ir.Neg, ast.Not: ir.Not, ast.Transpose: ir.Transpose, ast.Size: ir.Size,
	ast.PlusReduce: ir.PlusReduce, ast.TimesReduce: ir.TimesReduce,
}

var binaryOps = func() map[ast.Op]*ir.Op {
	ops := make(map[ast.Op]*ir.Op)
	for _, op := range []*ir.Op{
		ir.Plus, ir.Times, ir.Product, ir.Convolve, ir.Power, ir.Minus, ir.Divide, ir.Concat, ir.And, ir.Or,
		ir.Equal, ir.NotEqual, ir.Less, ir.LessEq, ir.Greater, ir.GreaterEq,
		ir.DotPlus, ir.DotMinus, ir.DotTimes, ir.DotDivide, ir.DotPower,
		ir.DotEqual, ir.DotNotEqual, ir.DotLess, ir.DotLessEq, ir.DotGreater, ir.DotGreaterEq,
	} {
		ops[ast.Op(op.Symbol)] = op
	}
	return ops
}()

func number(n *ast.Number) ir.Number {
	if n.IsFloat {
		return ir.Number{IsFloat: true, Float: n.Float}
	}
	return ir.Number{Int: n.Int}
}

func table(rows, cols int, numbers []ir.Number) *ir.Expr {
	return (&ir.Expr{Op: ir.Table, Shape: [2]int{rows, cols}, Numbers: numbers}).Retyped()
}

func none() *ir.Expr { return table(0, 0, nil) }

// expr emits the effects of x as statements, and returns the rest.
func (b *builder) expr(x ast.Expr) *ir.Expr { return b.pure(b.root(x)) }

func (b *builder) pure(x *ir.Expr) *ir.Expr {
	switch {
	case !x.HasEffect():
		return x
	case x.Type.Rows == 0 && x.Type.Cols == 0:
		b.do(x)
		return none()
	}
	return ir.NewRef(b.temp("result", x))
}

// root is expr for the whole of an assignment, which may be a call with effects.
func (b *builder) root(x ast.Expr) *ir.Expr {
	switch x := ast.Unparen(x).(type) {
	case *ast.Number:
		return ir.NewConst(number(x))
	case *ast.Text:
		return (&ir.Expr{Op: ir.Text, Pos: x.From, Text: x.Value}).Retyped()
	case *ast.Ident:
		v := b.variable(x.Name)
		if flag := b.flags[v]; flag != nil && x.MaybeUnset {
			check := ir.New(ir.Assigned, x.From, ir.NewRef(flag))
			check.Text = x.Name
			b.do(check)
		}
		return ir.NewRef(v)
	case *ast.All:
		return ir.New(ir.All, x.From)
	case *ast.Matrix:
		return b.matrix(x)
	case *ast.Graph:
		return graph(x)
	case *ast.Unary:
		return ir.New(unaryOps[x.Op], x.OpPos, b.expr(x.X))
	case *ast.Binary:
		if x.Op == ast.And || x.Op == ast.Or {
			return b.shortCircuit(x)
		}
		return ir.New(binaryOps[x.Op], x.OpPos, b.operands(x.X, x.Y)...)
	case *ast.Select:
		return ir.New(ir.Select, x.Bracket, b.operands(append([]ast.Expr{x.X}, x.Args...)...)...)
	case *ast.Assign:
		return b.assignment(x.Target, x.Op, x.OpPos, x.Value, newValue)
	case *ast.IncDec:
		return b.assignment(x.Target, x.Op, x.OpPos, nil, oldValue)
	case *ast.Call:
		call := b.call(x, 1)
		if call.Op.Shape == builtin.Nothing {
			return b.pure(call)
		}
		return call
	}
	panic("the checker let an unknown expression through")
}

// snapshot returns the value that x has now, in a form that later statements cannot change.
func (b *builder) snapshot(x *ir.Expr) *ir.Expr {
	if x.Op == ir.Const || x.Op == ir.All || x.Op == ir.Ref && x.Var.Temp {
		return x
	}
	return ir.NewRef(b.temp("value", x))
}

// operands evaluates expressions from left to right.
func (b *builder) operands(list ...ast.Expr) []*ir.Expr {
	return b.inOrder(list, func(int) bool { return false })
}

// inOrder is operands, where those that are byReference keep following their variable.
func (b *builder) inOrder(list []ast.Expr, byReference func(k int) bool) []*ir.Expr {
	values, settled := make([]*ir.Expr, len(list)), 0
	for k, x := range list {
		effects := b.block(func() { values[k] = b.expr(x) })
		for ; len(effects) > 0 && settled < k; settled++ {
			if !byReference(settled) {
				values[settled] = b.snapshot(values[settled])
			}
		}
		for _, s := range effects {
			b.emit(s)
		}
	}
	return values
}

func (b *builder) shortCircuit(x *ast.Binary) *ir.Expr {
	op, left := binaryOps[x.Op], b.expr(x.X)
	var right *ir.Expr
	effects := b.block(func() { right = b.expr(x.Y) })
	if len(effects) == 0 {
		return ir.New(op, x.OpPos, left, right)
	}
	truth := func(x *ir.Expr) *ir.Expr { return ir.New(ir.And, x.Pos, x, ir.NewInt(1)) }
	holds := b.temp("holds", truth(left))
	if !ir.Leaves(effects) {
		effects = append(effects, ir.NewAssign(b.pos, holds, truth(right)))
	}
	if op == ir.And {
		b.emit(&ir.Stmt{Kind: ir.If, X: ir.NewRef(holds), Body: effects})
	} else {
		b.emit(&ir.Stmt{Kind: ir.If, X: ir.NewRef(holds), Else: effects})
	}
	return ir.NewRef(holds)
}

// scalar returns x, checked to be 1×1; what names it in the message.
func (b *builder) scalar(x *ir.Expr, pos source.Pos, what string) *ir.Expr {
	if x.Type.IsScalar() {
		return x
	}
	checked := ir.New(ir.Scalar, pos, x)
	checked.Text = what
	return checked
}

func (b *builder) matrix(x *ast.Matrix) *ir.Expr {
	if len(x.Rows) == 0 {
		return none()
	}
	entries := slices.Concat(x.Rows...)
	values := b.operands(entries...)
	var numbers []ir.Number
	for k, value := range values {
		if values[k] = b.scalar(value, entries[k].Extent().From, "an entry of a matrix literal"); value.Op == ir.Const {
			numbers = append(numbers, value.Number)
		}
	}
	switch {
	case len(values) == 1:
		return values[0]
	case len(numbers) == len(values):
		return table(len(x.Rows), len(x.Rows[0]), numbers)
	}
	return (&ir.Expr{Op: ir.Matrix, Pos: x.From, Args: values, Shape: [2]int{len(x.Rows), len(x.Rows[0])}}).Retyped()
}

func graph(x *ast.Graph) *ir.Expr {
	width, vertices := 2, int64(0)
	if slices.ContainsFunc(x.Edges, func(e ast.Edge) bool { return e.Weight != nil }) {
		width = 3
	}
	var list []ir.Number
	for _, e := range x.Edges {
		if vertices = max(vertices, e.Tail.Int+1); e.Head == nil {
			continue
		}
		vertices = max(vertices, e.Head.Int+1)
		edge := []ir.Number{number(e.Tail), number(e.Head), {Int: 1}}
		if e.Weight != nil {
			edge[2] = number(e.Weight)
		}
		list = append(list, edge[:width]...)
	}
	return ir.New(ir.FromEdges, x.From, table(len(list)/width, width, list), ir.NewInt(vertices))
}
