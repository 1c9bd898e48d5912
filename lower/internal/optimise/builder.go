package optimise

import (
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// A builder collects the statements that a pass puts in place of one, after inference.
type builder struct {
	pos   source.Pos
	block []*ir.Stmt
}

func (b *builder) assign(v *ir.Var, x *ir.Expr) { b.block = append(b.block, ir.NewAssign(b.pos, v, x)) }

func (b *builder) do(x *ir.Expr) { b.block = append(b.block, &ir.Stmt{Kind: ir.Do, Pos: b.pos, X: x}) }

func (b *builder) temp(name string, x *ir.Expr) *ir.Var {
	v := &ir.Var{Name: name, Type: x.Type, Temp: true}
	b.assign(v, x)
	return v
}

// keep returns the value that x has now, in a form that later statements cannot change.
func (b *builder) keep(name string, x *ir.Expr) *ir.Expr {
	if x.Op == ir.Const {
		return x
	}
	return ir.NewRef(b.temp(name, x))
}

// integer returns a 1×1 x as an integer; what names it, should it not be whole.
func integer(x *ir.Expr, pos source.Pos, what string) *ir.Expr {
	if x.Type.Kind == ir.Int {
		return x
	}
	whole := ir.New(ir.Integer, pos, x)
	whole.Text = what
	return whole
}

// literal returns the matrix of that shape with those entries.
func literal(pos source.Pos, shape ir.Type, entries []*ir.Expr) *ir.Expr {
	return (&ir.Expr{Op: ir.Matrix, Pos: pos, Args: entries, Shape: [2]int{shape.Rows, shape.Cols}}).Retyped()
}
