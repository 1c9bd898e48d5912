package rt

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/order"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
)

// These columns of indices are usually wanted in part, or only as the rows of a
// selection, so they are not listed until something needs that.

// A span is a range whose entries are yet to be listed.
type span struct {
	at             Pos
	first, step, n int64
}

func (s span) Dims() (rows, cols int) { return int(s.n), 1 }

func (s span) eval(r *Task) *Matrix {
	return r.within(s.at, func() *Matrix { return shape.Progression(r.env, s.first, s.step, int(s.n)) })
}

// Span is Range, not yet evaluated.
func (r *Task) Span(at Pos, args ...Operand) Operand { return r.span(at, args) }

func (r *Task) span(at Pos, args []Operand) span {
	const what = "an argument of range"
	bounds := [3]int64{0, 0, 1}
	switch {
	case len(args) > 1:
		for i, arg := range args {
			bounds[i] = r.whole(at, arg, what)
		}
	case r.Rows(args[0]) == 1 && r.Cols(args[0]) == 1:
		bounds[1] = r.whole(at, args[0], what)
	default:
		bounds[0], bounds[1] = shape.Pair(r.env, r.operand(at, args[0]), what)
	}
	return span{at, bounds[0], bounds[2], r.Steps(at, bounds[0], bounds[1], bounds[2])}
}

// Steps is rows(range(lo, hi, step)).
func (r *Task) Steps(at Pos, lo, hi, step int64) int64 {
	r.at = at
	return int64(shape.RangeLength(lo, hi, step))
}

// Nth is range(lo, hi, step)[k], which exists.
func (r *Task) Nth(lo, step, k int64) int64 { return lo + step*k }

// Integer returns n, and fails unless it is whole. what says what it is for.
func (r *Task) Integer(at Pos, n Num, what string) int64 {
	i, ok := n.Whole()
	if !ok {
		panic(notWhole{at, what, n})
	}
	return i
}

// A ranking is the argsort of a vector, not yet evaluated.
type ranking struct {
	at Pos
	of *Matrix
}

func (k ranking) Dims() (rows, cols int) { return int(k.of.Size()), 1 }

func (k ranking) eval(r *Task) *Matrix {
	return r.within(k.at, func() *Matrix { return order.Argsort(r.env, k.of) })
}

// Ranking is Argsort, not yet evaluated.
func (r *Task) Ranking(at Pos, v Operand) Operand {
	return ranking{at, order.Sortable(r.env, r.operand(at, v))}
}
