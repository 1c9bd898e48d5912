package dense

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// topExponent leaves the solution some room to grow before it overflows.
const topExponent = 1000

// Solve overwrites b, which is n×cols, with the x for which the matrix times x
// is b. The matrix must not be Singular. Many columns are refined only if careful is
// set. It returns the share of a column that refinement has left in doubt.
func (f *LU) Solve(t *work.Team, b []float64, cols int, careful bool) (doubt float64) {
	if f.singular {
		panic("dense: Solve with a singular matrix")
	}
	if f.n == 0 || cols == 0 {
		return 0
	}
	x := viewOf(b, f.n, cols)
	centres := f.centres(x)
	scaling{rows: f.scale.rows, cols: centres}.apply(x)
	f.reorder(x)
	if careful || f.isSmall() || cols <= mostRefinedColumns {
		rhs := viewOf(slices.Clone(x.data), f.n, cols)
		f.substitute(t, x)
		doubt = f.refine(t, x, rhs)
	} else {
		f.substitute(t, x)
	}
	for j := range centres {
		centres[j] = -centres[j]
	}
	scaling{rows: f.scale.cols, cols: centres}.apply(x)
	return doubt
}

// centres returns a shift for each column of b that centres its exponents on 0
// once the rows are scaled, so that scaling them neither overflows nor underflows.
func (f *LU) centres(b view) []int {
	lo, hi := slices.Repeat([]int{math.MaxInt}, b.cols), slices.Repeat([]int{math.MinInt}, b.cols)
	for i, by := range f.scale.rows {
		for j, x := range b.row(i) {
			if x != 0 {
				e := exponent(x) + by
				lo[j], hi[j] = min(lo[j], e), max(hi[j], e)
			}
		}
	}
	shifts := make([]int, b.cols)
	for j := range shifts {
		if lo[j] <= hi[j] {
			shifts[j] = min(-(lo[j]+hi[j])/2, topExponent-hi[j])
		}
	}
	return shifts
}

// substitute multiplies b by the inverses of L and then of U.
func (f *LU) substitute(t *work.Team, b view) {
	solveLower(t, f.factors, b)
	solveUpper(t, f.factors, b)
}

// solveLower multiplies b by the inverse of the L that is stored in l.
func solveLower(t *work.Team, l, b view) {
	if l.rows == 1 {
		return
	}
	half := l.rows / 2
	rest := l.rows - half
	top, bottom := b.split(half)
	solveLower(t, l.part(0, 0, half, half), top)
	addProduct(t, bottom, l.part(half, 0, rest, half), top)
	solveLower(t, l.part(half, half, rest, rest), bottom)
}

// solveUpper multiplies b by the inverse of the U that is stored in u.
func solveUpper(t *work.Team, u, b view) {
	if u.rows == 1 {
		pivot := u.data[0]
		for j := range b.data {
			b.data[j] /= pivot
		}
		return
	}
	half := u.rows / 2
	rest := u.rows - half
	top, bottom := b.split(half)
	solveUpper(t, u.part(half, half, rest, rest), bottom)
	addProduct(t, top, u.part(0, half, half, rest), bottom)
	solveUpper(t, u.part(0, 0, half, half), top)
}
