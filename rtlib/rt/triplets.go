package rt

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
)

// FromEdges is fromEdges(list, size, repeats), whose last argument may be left out.
func (r *Task) FromEdges(at Pos, list, size Operand, repeats ...Operand) *Matrix {
	m, rule := r.operand(at, list), r.rule(at, repeats, "")
	return shape.FromEdges(r.env, m, r.size(at, size), rule)
}

// FromTriplets is fromTriplets(rows, cols, values, size, repeats), whose last argument may be left out.
func (r *Task) FromTriplets(at Pos, rows, cols, values, size Operand, repeats ...Operand) *Matrix {
	i, j := r.matrices(at, rows, cols)
	x, rule := r.matrix(values), r.rule(at, repeats, algebra.Sum)
	return shape.FromTriplets(r.env, i, j, x, r.size(at, size), rule)
}

func (r *Task) rule(at Pos, optional []Operand, otherwise algebra.Repeats) algebra.Repeats {
	if len(optional) == 0 {
		return otherwise
	}
	rule, err := algebra.ParseRepeats(string(r.text(at, optional[0], "repeats")))
	fault.Check(err)
	return rule
}

// RowIndices is rowIndices(a).
func (r *Task) RowIndices(at Pos, a Operand) *Matrix {
	return shape.NonZeroIndices(r.env, r.operand(at, a), 0)
}

// ColIndices is colIndices(a).
func (r *Task) ColIndices(at Pos, a Operand) *Matrix {
	return shape.NonZeroIndices(r.env, r.operand(at, a), 1)
}

// ValuesAt is valuesAt(a, mask).
func (r *Task) ValuesAt(at Pos, a, mask Operand) *Matrix {
	x, y := r.matrices(at, a, mask)
	return shape.ValuesAt(r.env, x, y)
}
