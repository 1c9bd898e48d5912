package rt

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/elementary"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
)

// Each method is the built-in function of its name, entry by entry.

func (r *Task) Sqrt(at Pos, a Operand) Operand     { return r.unary(at, algebra.Sqrt, a) }
func (r *Task) Exp(at Pos, a Operand) Operand      { return r.unary(at, algebra.Exp, a) }
func (r *Task) Expm1(at Pos, a Operand) Operand    { return r.unary(at, algebra.Expm1, a) }
func (r *Task) Log(at Pos, a Operand) Operand      { return r.unary(at, algebra.Log, a) }
func (r *Task) Log1p(at Pos, a Operand) Operand    { return r.unary(at, algebra.Log1p, a) }
func (r *Task) Sin(at Pos, a Operand) Operand      { return r.unary(at, algebra.Sin, a) }
func (r *Task) Cos(at Pos, a Operand) Operand      { return r.unary(at, algebra.Cos, a) }
func (r *Task) Tan(at Pos, a Operand) Operand      { return r.unary(at, algebra.Tan, a) }
func (r *Task) Tanh(at Pos, a Operand) Operand     { return r.unary(at, algebra.Tanh, a) }
func (r *Task) Atan2(at Pos, y, x Operand) Operand { return r.binary(at, algebra.Atan2, y, x) }
func (r *Task) IsNan(at Pos, a Operand) Operand    { return r.unary(at, algebra.IsNan, a) }
func (r *Task) Floor(at Pos, a Operand) Operand    { return r.rounded(at, algebra.Floor, a) }
func (r *Task) Round(at Pos, a Operand) Operand    { return r.rounded(at, algebra.Round, a) }

func (r *Task) rounded(at Pos, op *algebra.Op, a Operand) Operand {
	x := r.expr(a)
	if entrywise.Layout(x).Kind == algebra.Int {
		return x
	}
	return r.unary(at, op, x)
}

// These serve for numbers, where package math's function of the name is not accurate enough.

func Exp(x float64) float64      { return elementary.Exp(x) }
func Log(x float64) float64      { return elementary.Log(x) }
func Sin(x float64) float64      { return elementary.Sin(x) }
func Cos(x float64) float64      { return elementary.Cos(x) }
func Tan(x float64) float64      { return elementary.Tan(x) }
func Atan2(y, x float64) float64 { return elementary.Atan2(y, x) }
