package rt

import (
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/offload"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// The results of the entry-wise operators are not yet evaluated.

// sameShape fails unless a and b, the operands of op, have one shape.
func sameShape(at Pos, op string, a, b Operand) {
	aRows, aCols := a.Dims()
	if bRows, bCols := b.Dims(); aRows == bRows && aCols == bCols {
		return
	}
	hint := ""
	if _, ok := entrywise.Broadcast(a, b); ok {
		hint = "; use ." + strings.ReplaceAll(op, "@", "*") + " to broadcast"
		if isSum := op == "+" || op == "-"; isSum && store.ShapeOf(a) == "1x1" && store.ShapeOf(b) == "2x1" {
			hint = "; a size needs brackets, as in `(n " + op + " 1):1`, since `:` binds first" + strings.Replace(hint, ";", "; otherwise", 1)
		}
	}
	failAt(at, "%s needs equal shapes, not %s and %s%s", op, store.ShapeOf(a), store.ShapeOf(b), hint)
}

// LeftOf returns the value of x, the left operand of op beside a 1×1 right one.
func (r *Task) LeftOf(at Pos, x Operand, op string) Num {
	sameShape(at, op, x, oneByOne)
	return r.Number(x)
}

// RightOf returns the value of x, the right operand of op beside a 1×1 left one.
func (r *Task) RightOf(at Pos, x Operand, op string) Num {
	sameShape(at, op, oneByOne, x)
	return r.Number(x)
}

var oneByOne Operand = Int(0)

// exprAt is expr for the only operand of the operation at at.
func (r *Task) exprAt(at Pos, a Operand) *entrywise.Expr {
	x := r.expr(a)
	r.at = at
	return x
}

func (r *Task) exprs(at Pos, a, b Operand) (x, y *entrywise.Expr) {
	x, y = r.expr(a), r.expr(b)
	r.at = at
	return x, y
}

func (r *Task) binary(at Pos, op *algebra.Op, a, b Operand) *entrywise.Expr {
	x, y := r.exprs(at, a, b)
	return entrywise.Apply(string(at), op, x, y)
}

func (r *Task) unary(at Pos, op *algebra.Op, a Operand) Operand {
	return entrywise.Apply(string(at), op, r.exprAt(at, a), nil)
}

// Plus is a + b.
func (r *Task) Plus(at Pos, ring *Ring, a, b Operand) Operand {
	sameShape(at, "+", a, b)
	x, y := r.exprs(at, a, b)
	return entrywise.InRing(r.env, string(at), ring, ring.Plus, x, y)
}

// Times is a @ b.
func (r *Task) Times(at Pos, ring *Ring, a, b Operand) Operand {
	sameShape(at, "@", a, b)
	x, y := r.exprs(at, a, b)
	return entrywise.InRing(r.env, string(at), ring, ring.Times, x, y)
}

// Minus is a - b.
func (r *Task) Minus(at Pos, a, b Operand) Operand {
	sameShape(at, "-", a, b)
	return r.DotMinus(at, a, b)
}

// Divide is a / k.
func (r *Task) Divide(at Pos, a, k Operand) Operand {
	if rows, cols := k.Dims(); rows != 1 || cols != 1 {
		failAt(at, "/ needs a 1x1 divisor, not %s; use ./ to divide entry by entry", store.ShapeOf(k))
	}
	x, divisor := r.expr(a), r.Number(k)
	if divisor.Float() == 0 {
		if x = entrywise.Now(r.env, x); offload.Any(r.env, entrywise.Not(x)) {
			panic(undefinedQuotient(at))
		}
	}
	return r.DotDivide(at, x, divisor)
}

// Neg is -a.
func (r *Task) Neg(at Pos, a Operand) Operand { return r.DotMinus(at, Int(0), a) }

// Not is !a.
func (r *Task) Not(at Pos, a Operand) Operand { return entrywise.Not(r.exprAt(at, a)) }

// DotPlus is a .+ b.
func (r *Task) DotPlus(at Pos, a, b Operand) Operand { return r.binary(at, algebra.Add, a, b) }

// DotMinus is a .- b.
func (r *Task) DotMinus(at Pos, a, b Operand) Operand { return r.binary(at, algebra.Sub, a, b) }

// DotTimes is a .* b.
func (r *Task) DotTimes(at Pos, a, b Operand) Operand { return r.binary(at, algebra.Mul, a, b) }

// DotDivide is a ./ b.
func (r *Task) DotDivide(at Pos, a, b Operand) Operand { return r.binary(at, algebra.Div, a, b) }

// DotPower is a .^ b.
func (r *Task) DotPower(at Pos, a, b Operand) Operand {
	x, y := r.exprs(at, a, b)
	if entrywise.Layout(x).Kind|entrywise.Layout(y).Kind == algebra.Int {
		if y = entrywise.Now(r.env, y); offload.Any(r.env, r.binary(at, algebra.Less, y, Int(0))) {
			y = entrywise.AsKind(y, algebra.Float)
		}
	}
	return r.binary(at, algebra.Pow, x, y)
}

// DotEqual is a .== b.
func (r *Task) DotEqual(at Pos, a, b Operand) Operand { return r.binary(at, algebra.Equal, a, b) }

// DotNotEqual is a .!= b.
func (r *Task) DotNotEqual(at Pos, a, b Operand) Operand { return r.binary(at, algebra.NotEqual, a, b) }

// DotLess is a .< b.
func (r *Task) DotLess(at Pos, a, b Operand) Operand { return r.binary(at, algebra.Less, a, b) }

// DotLessEq is a .<= b.
func (r *Task) DotLessEq(at Pos, a, b Operand) Operand { return r.binary(at, algebra.LessEq, a, b) }

// DotGreater is a .> b.
func (r *Task) DotGreater(at Pos, a, b Operand) Operand { return r.mirrored(at, algebra.Less, a, b) }

// DotGreaterEq is a .>= b.
func (r *Task) DotGreaterEq(at Pos, a, b Operand) Operand {
	return r.mirrored(at, algebra.LessEq, a, b)
}

func (r *Task) mirrored(at Pos, op *algebra.Op, a, b Operand) Operand {
	r.at = at
	entrywise.MustBroadcast(a, b) // so that a message gives the shapes in source order
	return r.binary(at, op, b, a)
}

// Min is min(a, b).
func (r *Task) Min(at Pos, a, b Operand) Operand { return r.binary(at, algebra.Min, a, b) }

// Max is max(a, b).
func (r *Task) Max(at Pos, a, b Operand) Operand { return r.binary(at, algebra.Max, a, b) }

// Div is div(a, b).
func (r *Task) Div(at Pos, a, b Operand) Operand {
	return r.binary(at, algebra.FloorDiv, a, r.divisor(at, b))
}

// Mod is mod(a, b).
func (r *Task) Mod(at Pos, a, b Operand) Operand {
	return r.binary(at, algebra.Mod, a, r.divisor(at, b))
}

func (r *Task) divisor(at Pos, b Operand) Operand {
	x := entrywise.Now(r.env, r.expr(b))
	if offload.Any(r.env, entrywise.Not(x)) {
		panic(fault.ZeroDivisor(at))
	}
	return x
}

// Where is where(c, a, b).
func (r *Task) Where(at Pos, c, a, b Operand) Operand {
	condition := r.expr(c)
	x, y := r.exprs(at, a, b)
	return entrywise.Where(condition, x, y)
}

// Abs is abs(a).
func (r *Task) Abs(at Pos, a Operand) Operand { return r.unary(at, algebra.Abs, a) }

// ToFloat is toFloat(a).
func (r *Task) ToFloat(at Pos, a Operand) Operand {
	return entrywise.AsKind(r.exprAt(at, a), algebra.Float)
}

// ToInteger is toInteger(a).
func (r *Task) ToInteger(at Pos, a Operand) Operand {
	return entrywise.ToInteger(r.env, r.exprAt(at, a))
}
