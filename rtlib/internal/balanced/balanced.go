// Package balanced gets right answers from inexact factors, dense or sparse.
//
// A matrix is first put in units that suit it, by powers of two (scaling.go), so that
// the units of a user's rows and columns play no part. It is kept beside its factors:
// their answers are corrected against it (refine.go), and it shows how far any answer
// can be trusted (condition.go).
package balanced

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Rows are a square matrix whose entries are finite.
type Rows struct {
	N    int
	Ptr  []int    // where each row starts; nil if every row lists every column
	Idx  []uint32 // the columns, which are then listed once
	Vals []float64
}

// DenseRows returns the n×n matrix with those entries.
func DenseRows(entries []float64, n int) Rows {
	r := Rows{N: n, Idx: make([]uint32, n), Vals: entries}
	for j := range r.Idx {
		r.Idx[j] = uint32(j)
	}
	return r
}

// Row returns the columns and the values of row i.
func (r *Rows) Row(i int) (cols []uint32, vals []float64) {
	if r.Ptr == nil {
		return r.Idx, r.Vals[i*r.N:][:r.N]
	}
	return r.Idx[r.Ptr[i]:r.Ptr[i+1]], r.Vals[r.Ptr[i]:r.Ptr[i+1]]
}

// inRuns calls do for runs of rows, in parallel.
func (r *Rows) inRuns(t *work.Team, do func(lo, hi int)) {
	t.Ranges(r.N, work.Chunk()/2/(1+len(r.Vals)/max(r.N, 1)), func(_, lo, hi int) { do(lo, hi) })
}

// A System is a balanced matrix with its factors. It never changes, so goroutines may share it.
type System struct {
	Scaling
	Matrix Rows // as scaled
	// Substitute multiplies b, which has that many columns, by the inverse of the factors.
	Substitute func(t *work.Team, b []float64, cols int)
}

// Solve overwrites b, which has that many columns, with the x for which the matrix as it was given
// times x is b. If it is to refine x, it returns the share of a column that is left in doubt.
func (s *System) Solve(t *work.Team, b []float64, cols int, refine bool) (doubt float64) {
	if len(b) == 0 {
		return 0
	}
	x, centres := b, s.centres(b, cols)
	shiftAll(b, s.RowShifts, centres)
	if refine {
		b = slices.Clone(b)
	}
	if s.Substitute(t, x, cols); refine {
		doubt = s.refineAll(t, x, b, cols)
	}
	for j := range centres {
		centres[j] = -centres[j]
	}
	shiftAll(x, s.ColShifts, centres)
	return doubt
}

func shiftAll(x []float64, rows, cols []int) {
	for j, own := range cols {
		for i, by := range rows {
			x[i*len(cols)+j] = Shift(x[i*len(cols)+j], by+own)
		}
	}
}

// centres returns a shift for each column of b that centres its exponents on 0
// once the rows are scaled, so that scaling them neither overflows nor underflows.
func (s *System) centres(b []float64, cols int) []int {
	const topExponent = 1000 // leaves the solution some room to grow
	lo, hi := slices.Repeat([]int{math.MaxInt}, cols), slices.Repeat([]int{math.MinInt}, cols)
	for i, by := range s.RowShifts {
		for j, x := range b[i*cols:][:cols] {
			if x != 0 {
				e := exponent(x) + by
				lo[j], hi[j] = min(lo[j], e), max(hi[j], e)
			}
		}
	}
	shifts := make([]int, cols)
	for j := range shifts {
		if lo[j] <= hi[j] {
			shifts[j] = min(-(lo[j]+hi[j])/2, topExponent-hi[j])
		}
	}
	return shifts
}

// Det returns the determinant of the matrix as it was given, which is that of the
// pivots times 1 + excess, and negated if the rows' permutation is odd.
func (s *System) Det(pivots []float64, excess float64, odd bool) float64 {
	// The product is (hi+lo) × 2^exp, with hi kept near 1.
	hi, lo, exp := 1.0, 0.0, 0
	for i, whole := range pivots {
		pivot, e := math.Frexp(whole)
		p, err := twoProduct(hi, pivot)
		frac, carry := math.Frexp(p)
		hi, lo = frac, Shift(lo*pivot+err, -carry)
		exp += e + carry - s.RowShifts[i] - s.ColShifts[i]
	}
	if lo += hi * excess; odd {
		hi, lo = -hi, -lo
	}
	return math.Ldexp(hi+lo, exp)
}

// IsOdd reports whether a permutation takes an odd number of exchanges.
func IsOdd(permutation []uint32) (odd bool) {
	home := slices.Clone(permutation)
	for i := range home {
		for j := home[i]; int(j) != i; j = home[i] {
			home[i], home[j], odd = home[j], home[i], !odd
		}
	}
	return odd
}
