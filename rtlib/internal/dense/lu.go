package dense

import (
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/balanced"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

const (
	// panelCols columns, a cache line of each row, are eliminated one by one.
	panelCols = 8

	// A row keeps its place unless another offers a pivot over pivotSlack times
	// as large. After balancing, that leaves triangular matrices triangular.
	pivotSlack = 2

	// Small is the order up to which people may read an answer, and expect its last digit to be right.
	Small = 32
)

// An LU is a square matrix, balanced by powers of two and with its rows
// reordered, as the product of a unit lower triangle L and an upper triangle U.
type LU struct {
	balanced.System
	n      int
	swaps  []swap // the reordering, in the order it was made
	origin []int  // of each row of the factors, in the matrix

	// factors holds both triangles. Entries off the diagonal are negated,
	// because elimination subtracts products and the kernels only add them.
	factors  view
	singular bool
}

type swap struct{ i, j int }

// Factor factors the n×n matrix a, whose entries must be finite. The result
// takes over a.
func Factor(t *work.Team, a []float64, n int) *LU {
	f := &LU{n: n}
	if n == 0 {
		return f
	}
	f.factors = viewOf(a, n, n)
	given := balanced.DenseRows(a, n)
	var match []uint32
	if f.Scaling, match = balanced.ByMatching(t, given, 0); match == nil {
		f.singular = true
		return f
	}
	f.Matrix, f.Substitute = f.Apply(t, given, make([]float64, n*n)), f.substitute
	copy(a, f.Matrix.Vals)
	for i := range n {
		f.origin = append(f.origin, i)
	}
	f.placeMatches(match)
	if !f.eliminate(t, 0, n, make([]float64, n*min(n, panelCols))) {
		f.singular = true
		return f
	}
	for i := range n {
		negate(f.factors.row(i)[i+1:])
	}
	f.singular = f.hasFalsePivot(t)
	return f
}

// Singular reports whether the matrix is singular to working precision: whether
// a pivot is no more than the rounding errors in the entries and the elimination.
// The scale of the rows and columns plays no part.
func (f *LU) Singular() bool { return f.singular }

// Det returns the determinant, which is 0 if the matrix is Singular.
func (f *LU) Det() float64 {
	if f.singular {
		return 0
	}
	pivots, excess := make([]float64, f.n), 0.0
	for i := range pivots {
		pivots[i] = f.factors.at(i, i)
	}
	if 0 < f.n && f.n <= Small {
		excess = f.detError()
	}
	return f.System.Det(pivots, excess, len(f.swaps)%2 == 1)
}

// detError returns the relative amount by which the matrix's determinant exceeds
// that of the factors. To first order it is the trace of (LU)⁻¹ (matrix - LU).
func (f *LU) detError() float64 {
	a := f.factors
	residual := viewOf(make([]float64, f.n*f.n), f.n, f.n)
	for i, origin := range f.origin {
		_, given := f.Matrix.Row(origin)
		for j := range f.n {
			s := balanced.WideSum{}.Plus(given[j], 1)
			for p := range min(i, j) + 1 {
				minusL, u := a.at(i, p), -a.at(p, j)
				if p == i {
					minusL = -1
				}
				if p == j {
					u = -u
				}
				s = s.Plus(minusL, u)
			}
			residual.row(origin)[j] = s.Value()
		}
	}
	f.substitute(work.NewTeam(), residual.data, f.n)
	trace := 0.0
	for i := range f.n {
		trace += residual.at(i, i)
	}
	if !(math.Abs(trace) < 1) {
		return 0 // the inverse overflowed
	}
	return trace
}

// placeMatches brings the entries that balancing matched onto the diagonal.
func (f *LU) placeMatches(home []uint32) {
	for i := range home {
		for j := int(home[i]); j != i; j = int(home[i]) {
			f.swapRows(i, j)
			home[i], home[j] = home[j], home[i]
		}
	}
}

func (f *LU) swapRows(i, j int) {
	f.swaps = append(f.swaps, swap{i, j})
	f.origin[i], f.origin[j] = f.origin[j], f.origin[i]
	exchange(f.factors.row(i), f.factors.row(j))
}

// eliminate factors the columns from lo to hi, and reports whether it found a
// pivot for each. Halving the range leaves nearly all the work to large products.
func (f *LU) eliminate(t *work.Team, lo, hi int, scratch []float64) bool {
	if hi-lo <= panelCols {
		return f.eliminatePanel(lo, hi, scratch)
	}
	left := ceilDiv((hi-lo)/2, panelCols) * panelCols
	mid := lo + left
	if !f.eliminate(t, lo, mid, scratch) {
		return false
	}
	a, below, right := f.factors, f.n-mid, hi-mid
	u := a.part(lo, mid, left, right)
	solveLower(t, a.part(lo, lo, left, left), u)
	addProduct(t, a.part(mid, mid, below, right), a.part(mid, lo, below, left), u)
	return f.eliminate(t, mid, hi, scratch)
}

// eliminatePanel works on a transposed copy, in which columns are contiguous.
func (f *LU) eliminatePanel(lo, hi int, scratch []float64) bool {
	a := f.factors.part(lo, lo, f.n-lo, hi-lo)
	panel := viewOf(scratch, a.cols, a.rows)
	for i := range a.rows {
		for j, x := range a.row(i) {
			panel.row(j)[i] = x
		}
	}
	for j := range panel.rows {
		column := panel.row(j)
		if p := j + choosePivot(column[j:]); p != j {
			f.swapRows(lo+j, lo+p)
			for q := range panel.rows {
				other := panel.row(q)
				other[j], other[p] = other[p], other[j]
			}
		}
		pivot, multipliers := column[j], column[j+1:]
		if pivot == 0 {
			return false
		}
		for i := range multipliers {
			multipliers[i] /= -pivot
		}
		for q := j + 1; q < panel.rows; q++ {
			other := panel.row(q)
			addMultiple(other[j+1:], other[j:], multipliers)
		}
	}
	for i := range a.rows {
		row := a.row(i)
		for j := range row {
			row[j] = panel.at(j, i)
		}
	}
	return true
}

func choosePivot(column []float64) int {
	best, size := 0, pivotSlack*math.Abs(column[0])
	for i, x := range column {
		if x = math.Abs(x); x > size {
			best, size = i, x
		}
	}
	return best
}
