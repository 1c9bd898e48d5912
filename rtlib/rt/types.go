package rt

import (
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Each Check returns its operand as a declared type, or fails; what names the
// parameter or the result.

const mustBe = "%s must be %s, not %v"

// CheckInt converts x to an int.
func (r *Task) CheckInt(at Pos, x Operand, what string) int64 {
	const wanted = "one whole number"
	n := r.oneNumber(at, x, what, wanted)
	i, ok := n.Whole()
	if !ok {
		failAt(at, mustBe, what, wanted, n)
	}
	return i
}

// CheckFloat converts x to a float.
func (r *Task) CheckFloat(at Pos, x Operand, what string) float64 {
	return r.oneNumber(at, x, what, "one number").Float()
}

func (r *Task) oneNumber(at Pos, x Operand, what, wanted string) Num {
	if rows, cols := x.Dims(); rows != 1 || cols != 1 {
		failAt(at, mustBe, what, wanted, store.ShapeOf(x))
	}
	return r.Number(x)
}

// CheckFloats converts x to floats.
func (r *Task) CheckFloats(at Pos, x Operand, what string) *Matrix {
	return r.Eval(r.ToFloat(at, r.oneColumn(at, x, what, "a column of numbers")))
}

// CheckInts converts x to ints.
func (r *Task) CheckInts(at Pos, x Operand, what string) *Matrix {
	const wanted = "a column of whole numbers"
	m := r.oneColumn(at, x, what, wanted)
	if m.Kind == algebra.Int {
		return m.Copy()
	}
	return r.wholeWithin(at, m, Float(math.MinInt64), Float(math.MaxInt64), what, wanted)
}

// CheckText converts x to text.
func (r *Task) CheckText(at Pos, x Operand, what string) *Matrix {
	const wanted = "text, a column of bytes"
	return r.wholeWithin(at, r.oneColumn(at, x, what, wanted), Int(0), Int(math.MaxUint8+1), what, wanted)
}

// CheckNames passes names on. Their bytes are checked as they are read, since a call may use only a few.
func (r *Task) CheckNames(at Pos, x Operand, what string) *Matrix {
	r.at = at
	m := r.form(x)
	if m.Kind == algebra.Float && m.Cols > 1 {
		failAt(at, mustBe, what, "names, a row of bytes or a number for each", m.Shape()+" floats")
	}
	return m
}

// oneColumn takes [] for a column with no entries.
func (r *Task) oneColumn(at Pos, x Operand, what, wanted string) *Matrix {
	switch rows, cols := x.Dims(); {
	case rows == 0 && cols == 0:
		return Ints(0, 1)
	case cols != 1:
		failAt(at, mustBe, what, wanted, store.ShapeOf(x))
	}
	return r.operand(at, x)
}

// wholeWithin returns a column as integers, which must lie from lo up to but not including hi.
func (r *Task) wholeWithin(at Pos, m *Matrix, lo, hi Num, what, wanted string) *Matrix {
	within := r.DotTimes(at, r.DotGreaterEq(at, m, lo), r.DotLess(at, m, hi))
	fits := r.Eval(r.DotTimes(at, within, r.DotEqual(at, m, r.Floor(at, m))))
	if !r.True(fits) {
		row := r.Argmin(at, fits)
		failAt(at, "%s must be %s, but row %d holds %v", what, wanted, row, r.NumAt(at, m, row, 0))
	}
	return r.Eval(r.ToInteger(at, m))
}
