package rt

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/offload"
)

// True reports whether every entry of x is above 0.
func (r *Task) True(x Operand) bool {
	if rows, cols := x.Dims(); rows == 1 && cols == 1 {
		return r.Number(x).Float() > 0
	}
	return r.all(r.DotLess(r.at, Int(0), x))
}

// Any is any(x).
func (r *Task) Any(x Operand) bool {
	if n, ok := countedNonZeros(x); ok {
		return n > 0
	}
	return r.any(r.expr(x))
}

func (r *Task) any(x *entrywise.Expr) bool {
	if found, ok := r.planner.SumInBlocks(Logical, x); ok {
		return found.Int() != 0
	}
	return offload.Any(r.env, x)
}

// countedNonZeros returns nnz(x) if x keeps count of that, and so need not be tidied.
func countedNonZeros(x Operand) (n int64, ok bool) {
	if m, ok := x.(*Matrix); ok && m.HasLines() && m.Kind.Num(m.Back).Float() == 0 {
		return int64(m.Stored()), true
	}
	return 0, false
}

func (r *Task) all(x Operand) bool { return !r.any(entrywise.Not(r.expr(x))) }

// Equal is a == b.
func (r *Task) Equal(at Pos, a, b Operand) bool {
	sameShape(at, "==", a, b)
	return r.all(r.DotEqual(at, a, b))
}

// NotEqual is a != b.
func (r *Task) NotEqual(at Pos, a, b Operand) bool {
	sameShape(at, "!=", a, b)
	return !r.Equal(at, a, b)
}

// Less is a < b.
func (r *Task) Less(at Pos, a, b Operand) bool {
	sameShape(at, "<", a, b)
	return r.all(r.DotLess(at, a, b))
}

// LessEq is a <= b.
func (r *Task) LessEq(at Pos, a, b Operand) bool {
	sameShape(at, "<=", a, b)
	return r.all(r.DotLessEq(at, a, b))
}

// Greater is a > b.
func (r *Task) Greater(at Pos, a, b Operand) bool {
	sameShape(at, ">", a, b)
	return r.all(r.DotGreater(at, a, b))
}

// GreaterEq is a >= b.
func (r *Task) GreaterEq(at Pos, a, b Operand) bool {
	sameShape(at, ">=", a, b)
	return r.all(r.DotGreaterEq(at, a, b))
}
