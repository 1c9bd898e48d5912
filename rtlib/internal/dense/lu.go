package dense

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

const (
	// panelCols columns, a cache line of each row, are eliminated one by one.
	panelCols = 8

	// A row keeps its place unless another offers a pivot over pivotSlack times
	// as large. After balancing, that leaves triangular matrices triangular.
	pivotSlack = 2
)

// An LU is a square matrix, balanced by powers of two and with its rows
// reordered, as the product of a unit lower triangle L and an upper triangle U.
type LU struct {
	n     int
	scale scaling
	swaps []swap // the reordering, in the order it was made

	// matrix is what L times U should be, kept to measure their errors against.
	matrix view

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
	var ok bool
	if f.scale, ok = balance(t, f.factors); !ok {
		f.singular = true
		return f
	}
	f.scale.apply(f.factors)
	f.matrix = viewOf(slices.Clone(f.factors.data), n, n)
	f.placeMatches()
	if !f.eliminate(t, 0, n, make([]float64, n*min(n, panelCols))) {
		f.singular = true
		return f
	}
	f.reorder(f.matrix)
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
	// The product is (hi+lo) × 2^exp, with hi kept near 1.
	hi, lo, exp := 1.0, 0.0, 0
	for i := range f.n {
		pivot, e := math.Frexp(f.factors.at(i, i))
		p, err := twoProduct(hi, pivot)
		frac, carry := math.Frexp(p)
		hi, lo = frac, shift(lo*pivot+err, -carry)
		exp += e + carry - f.scale.rows[i] - f.scale.cols[i]
	}
	if f.isSmall() {
		lo += hi * f.detError()
	}
	if len(f.swaps)%2 == 1 {
		hi, lo = -hi, -lo
	}
	return math.Ldexp(hi+lo, exp)
}

// placeMatches brings the entries that balancing matched onto the diagonal.
func (f *LU) placeMatches() {
	home := f.scale.match
	for i := range home {
		for j := home[i]; j != i; j = home[i] {
			f.swapRows(i, j)
			home[i], home[j] = home[j], home[i]
		}
	}
}

func (f *LU) swapRows(i, j int) {
	f.swaps = append(f.swaps, swap{i, j})
	exchange(f.factors.row(i), f.factors.row(j))
}

// reorder gives the rows of b the order of the factors' rows.
func (f *LU) reorder(b view) {
	for _, s := range f.swaps {
		exchange(b.row(s.i), b.row(s.j))
	}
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
