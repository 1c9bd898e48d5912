package rt

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/order"
	"github.com/blastoff-lang/bl2go/rtlib/internal/reduce"
)

// Argmin is argmin(v).
func (r *Task) Argmin(at Pos, v Operand) int64 {
	return order.ArgBest(r.env, r.operand(at, v), order.Least, "argmin")
}

// Argmax is argmax(v).
func (r *Task) Argmax(at Pos, v Operand) int64 {
	return order.ArgBest(r.env, r.operand(at, v), order.Greatest, "argmax")
}

// RowArgmin is rowArgmin(a).
func (r *Task) RowArgmin(at Pos, a Operand) *Matrix {
	return r.rowArgBest(at, a, order.Least, "rowArgmin")
}

// RowArgmax is rowArgmax(a).
func (r *Task) RowArgmax(at Pos, a Operand) *Matrix {
	return r.rowArgBest(at, a, order.Greatest, "rowArgmax")
}

func (r *Task) rowArgBest(at Pos, a Operand, goal order.Goal, name string) *Matrix {
	return r.planner.ByRows(r.exprAt(at, a), func(x *entrywise.Expr) *Matrix { return order.RowArgBest(r.env, x, goal, name) })
}

// TopK is topK(a, k).
func (r *Task) TopK(at Pos, a, k Operand) *Matrix {
	x, most := r.expr(a), r.whole(at, k, "the k of topK")
	return r.planner.ByRows(x, func(x *entrywise.Expr) *Matrix { return order.TopK(r.env, x, most) })
}

// Argsort is argsort(v).
func (r *Task) Argsort(at Pos, v Operand) *Matrix { return order.Argsort(r.env, r.operand(at, v)) }

// Sort is sort(v).
func (r *Task) Sort(at Pos, v Operand) *Matrix { return order.Sort(r.env, r.operand(at, v)) }

// Cumsum is cumsum(v).
func (r *Task) Cumsum(at Pos, v Operand) *Matrix { return reduce.Cumsum(r.env, r.operand(at, v)) }
