package rt

import "github.com/blastoff-lang/bl2go/rtlib/internal/shape"

// FromTriplets is fromTriplets(rows, cols, values, size, repeats), whose last argument may be left out.
func (r *Task) FromTriplets(at Pos, rows, cols, values, size Operand, repeats ...Operand) *Matrix {
	i, j := r.matrices(at, rows, cols)
	x, rule := r.matrix(values), "sum"
	if len(repeats) > 0 {
		rule = string(r.text(at, repeats[0], "repeats"))
	}
	return shape.FromTriplets(r.env, i, j, x, r.size(at, size), rule)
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
