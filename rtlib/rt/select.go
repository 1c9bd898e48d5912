package rt

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/order"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// axes returns what the one to four arguments of a selection take from x.
func (r *Task) axes(at Pos, x Operand, args []Operand) (rows, cols shape.Axis) {
	all := [4]Operand{nil, Int(0), Int(1), Int(1)}
	copy(all[:], args)
	r.stir(x)
	i, j := r.indices(all[0]), r.indices(all[1])
	r.at = at
	height, width := r.whole(at, all[2], "the height of a selection"), r.whole(at, all[3], "the width of a selection")
	return r.axis(x, 0, i, height), r.axis(x, 1, j, width)
}

// All is a lone `:` among the arguments of a selection.
var All Operand = everyIndex{}

type everyIndex struct{}

func (everyIndex) Dims() (rows, cols int) { return 0, 1 }

// indices returns the value of a selection's rows or columns, unless that can do without a list.
func (r *Task) indices(x Operand) Operand {
	switch x.(type) {
	case everyIndex, span, Num:
		return x
	}
	return r.matrix(x)
}

// axis lists no indices that are consecutive, unless blocks that overlap leave it no choice.
func (r *Task) axis(of Operand, dim int, corners Operand, block int64) shape.Axis {
	run := span{at: r.at}
	switch x := corners.(type) {
	case everyIndex:
		run.step, run.n = 1, [2]int64{r.Rows(of), r.Cols(of)}[dim]
		corners = run
	case span:
		run = x
	case Num:
		if i, whole := x.Whole(); whole {
			run.first, run.step, run.n = i, 1, 1
		}
	}
	if run.step == 1 {
		if a, ok := shape.RunWithin(of, dim, run.first, run.n, block); ok {
			return a
		}
	}
	list, ok := corners.(*Matrix)
	if !ok {
		list = r.Eval(corners)
	}
	return shape.NewAxis(r.env, of, dim, list, block)
}

// Select is x[args]. It computes only the selected entries of an x that is not yet evaluated.
func (r *Task) Select(at Pos, x Operand, args ...Operand) *Matrix {
	if m := r.gatheredOnDevice(x, args); m != nil {
		return m
	}
	rows, cols := r.axes(at, x, args)
	return r.selected(at, x, rows, cols)
}

func (r *Task) selected(at Pos, x Operand, rows, cols shape.Axis) *Matrix {
	if isUnformed(x) {
		return r.planner.Select(r.exprAt(at, x), rows, cols)
	}
	switch x := x.(type) {
	case pendingProduct:
		return r.within(x.at, func() *Matrix { return x.Select(rows, cols) })
	case store.Flipped:
		if m, ok := x.Of.(*Matrix); ok && r.spreadAt(at, m).Form != store.Parted {
			return shape.SelectTransposed(r.env, m, rows, cols)
		}
		return parts.Transpose(r.env, r.selected(at, x.Of, cols, rows))
	case *Matrix:
		if x.HasLines() && min(rows.Len, cols.Len) == 1 {
			r.env.ChargeLine(x, max(rows.Len, cols.Len))
		}
	case store.Spent:
		if x.Form != store.Parted {
			return shape.Trim(r.env, x.Matrix, rows, cols)
		}
	case ranking:
		if cols.Len == 1 {
			return order.ArgsortAt(r.env, x.of, rows.List())
		}
	case *entrywise.Expr:
		if int64(rows.Len)*int64(cols.Len) < entrywise.Layout(x).Size()/2 {
			return parts.Eval(r.env, entrywise.Substitute(x, rows.Len, cols.Len, func(m *Matrix) *Matrix {
				return parts.Select(r.env, m, rows.Unless(m.Rows == 1), cols.Unless(m.Cols == 1))
			}))
		}
	}
	return parts.Select(r.env, r.spreadAt(at, x), rows, cols)
}

// Spread is x[args] as an operand of an entry-wise operator. If that repeats
// one row or column, the copies are never made.
func (r *Task) Spread(at Pos, x Operand, args ...Operand) Operand {
	if m := r.gatheredOnDevice(x, args); m != nil {
		return Spent(m)
	}
	rows, cols := r.axes(at, x, args)
	if !rows.Same && !cols.Same {
		return Spent(r.selected(at, x, rows, cols))
	}
	once := func(a shape.Axis) shape.Axis {
		if a.Same {
			return shape.Run(a.Start, 1)
		}
		return a
	}
	return entrywise.Spread(entrywise.Of(r.selected(at, x, once(rows), once(cols))), rows.Len, cols.Len)
}

// Store is m[args] = value.
func (r *Task) Store(at Pos, m *Matrix, value Operand, args ...Operand) {
	w := r.operand(at, value)
	rows, cols := r.axes(at, m, args)
	shape.Assign(r.env, m, rows, cols, w)
}

// StoreWhere is m[rangeFromVector(mask)] = value.
func (r *Task) StoreWhere(at Pos, m *Matrix, value Num, mask Operand) {
	if places := r.exprAt(at, mask); !r.round.Store(string(at), m, value, places) {
		asWritten{r}.StoreAt(m, value, places)
	}
}

// StorePlus is m[args] += value.
func (r *Task) StorePlus(at Pos, ring *Ring, m *Matrix, value Operand, args ...Operand) {
	r.accumulate(at, ring, ring.Plus, m, value, args)
}

// StoreTimes is m[args] @= value.
func (r *Task) StoreTimes(at Pos, ring *Ring, m *Matrix, value Operand, args ...Operand) {
	r.accumulate(at, ring, ring.Times, m, value, args)
}

// StoreMinus is m[args] -= value.
func (r *Task) StoreMinus(at Pos, m *Matrix, value Operand, args ...Operand) {
	r.accumulate(at, Arithmetic, algebra.Sub, m, value, args)
}

func (r *Task) accumulate(at Pos, ring *Ring, op *algebra.Op, m *Matrix, value Operand, args []Operand) {
	w := r.operand(at, value)
	rows, cols := r.axes(at, m, args)
	shape.Accumulate(r.env, m, rows, cols, ring, op, w)
}
