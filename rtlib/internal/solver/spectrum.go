package solver

import (
	"fmt"
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/balanced"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Eigs returns k eigenvalues of a symmetric matrix, as a column, and their vectors.
func Eigs(env *store.Env, a System, k int64, which string) (values, vectors *store.Matrix) {
	sign, known := map[string]float64{"largest": 1, "smallest": -1, "magnitude": 1}[which]
	if !known {
		fault.Raise(`eigs: which must be "largest", "smallest" or "magnitude", not %q`, which)
	}
	sizes := mustBeSymmetric(env, a, "eigs: A")
	s := newSearch(env, "eigs", a, k, len(sizes))
	s.unit = unitOf(sizes)
	s.times = s.scaled(s.space.times(a), s.unit)
	s.startsFromOnes = k == 1 && sign > 0 && hasNoNegatives(env, a, sizes)
	if s.find(sign, func(value float64) float64 { return sign * value }); which == "magnitude" && !s.startsFromOnes {
		s.keepBest(math.Abs)
		s.find(-1, math.Abs)
	}
	s.report()
	vectors = s.columns(s.wanted)
	orient(vectors, nil)
	return unscaled(store.NewColumn(algebra.Float, algebra.Words(s.values)), s.unit), vectors
}

// Svd returns the k largest singular values of a, as a column, and their left and right vectors.
func Svd(env *store.Env, a System, k int64) (u, values, v *store.Matrix) {
	sizes := rowSizes(env, a)
	mustBeFinite(env, sizes, "svd: A")
	startsFromOnes := k == 1 && hasNoNegatives(env, a, sizes)
	l := a.Layout()
	// The search is among the shorter vectors, unless it matters where it starts.
	isWide := l.Rows < l.Cols && !startsFromOnes
	unit := min(unitOf(sizes), unitOf(rowSizes(env, a.Transposed())))
	if isWide {
		a, l = a.Transposed(), l.Flipped()
	}
	s, left := newSearch(env, "svd", a.Gram(), k, min(l.Rows, l.Cols)), space{env, l.Rows, 1}
	there := left.scaled(left.timesFrom(s.space, a), unit)
	s.times = left.then(there, s.scaled(s.timesFrom(left, a.Transposed()), unit))
	s.unit, s.isGram, s.startsFromOnes = unit*unit, true, startsFromOnes
	if s.unit == 0 || math.IsInf(s.unit, 0) { // the Gram matrix cannot be formed
		s.exceeds = math.Inf(1)
	}
	s.find(1, func(value float64) float64 { return value })
	s.report()

	images := newBasis(left, s.wanted)
	for j := range s.values {
		there(images.vector(j), s.vector(j))
		if s.values[j] = images.orthonormalise(j) / unit; s.values[j] == 0 {
			copy(images.vector(j), left.random(uint64(j)))
			images.orthonormalise(j)
		}
		s.values[j] = slices.Min(s.values[max(j-1, 0) : j+1]) // equals may have changed places in their last bits
	}
	if u, v = images.columns(s.wanted), s.columns(s.wanted); isWide {
		u, v = v, u
	}
	orient(v, u)
	return u, store.NewColumn(algebra.Float, algebra.Words(s.values)), v
}

func newSearch(env *store.Env, name string, a System, k int64, most int) *search {
	if k < 1 || k > int64(most) {
		fault.Raise("%s: k must be from 1 to %d, not %d", name, most, k)
	}
	n := a.Layout().Rows
	return &search{basis: newBasis(space{env, n, 1}, min(int(k)+runLength(int(k)), n)+1), wanted: int(k), name: name, a: a}
}

func (s *search) report() {
	s.a.Report(func() string {
		if s.inverse == nil {
			return fmt.Sprintf("found in %d products", s.steps)
		}
		return fmt.Sprintf("found in %d products and solves, with sparse factors of %.0f entries", s.steps, s.analysis.Fill)
	})
}

// unitOf returns the power of two that brings the largest of some sizes below 1.
func unitOf(sizes []float64) float64 {
	_, exponent := math.Frexp(balanced.Largest(sizes))
	return math.Ldexp(1, -max(exponent, -1000))
}

// hasNoNegatives is given a's rowSizes. By Perron's theorem, all ones are then sure to have a part along the first eigenvector.
func hasNoNegatives(env *store.Env, a System, sizes []float64) bool {
	for i, sum := range ownFloats(env, a.Times(ones(a.Layout().Cols))) {
		if sum < sizes[i]*(1-slack) {
			return false
		}
	}
	return true
}

// mustBeSymmetric raises a fault unless a is finite, and symmetric to within rounding. It returns the sum of each row's magnitudes.
func mustBeSymmetric(env *store.Env, a System, what string) (sizes []float64) {
	mustBeSquare(a.Layout(), what)
	sizes = rowSizes(env, a)
	if mustBeFinite(env, sizes, what); len(sizes) == 0 {
		return sizes
	}
	s := space{env, len(sizes), 1}
	x, row, column := s.random(1), s.zero(), s.zero()
	differs := func() int {
		s.times(a)(row, x)
		s.times(a.Transposed())(column, x)
		worst, most := -1, 0.0
		for i, size := range sizes {
			if gap := math.Abs(row[i] - column[i]); gap > 1e-12*size && gap > most {
				worst, most = i, gap
			}
		}
		return worst
	}
	if i := differs(); i >= 0 {
		clear(x)
		x[i] = 1
		if j := differs(); j >= 0 {
			fault.Raise("%s must be symmetric, but has %v at [%d, %d] and %v at [%d, %d]; `(A + A^T) / 2` is symmetric", what, column[j], i, j, row[j], j, i)
		}
	}
	return sizes
}

// orient negates each column whose largest entry is negative, and the same column of partners, unless that is nil.
// Of entries that are equal but for rounding, the first counts.
func orient(vectors, partners *store.Matrix) {
	entries, cols := floats(vectors), vectors.Cols
	if len(entries) == 0 {
		return
	}
	signs, largest := make([]float64, cols), space{cols: cols}.largest(entries)
	for row := range slices.Chunk(entries, cols) {
		for j, x := range row {
			if signs[j] == 0 && math.Abs(x) >= largest[j]*(1-1e-9) {
				signs[j] = math.Copysign(1, x)
			}
		}
	}
	if scaleColumns(vectors, signs); partners != nil {
		scaleColumns(partners, signs)
	}
}

func scaleColumns(m *store.Matrix, by []float64) {
	for row := range slices.Chunk(floats(m), max(m.Cols, 1)) {
		for j := range row {
			row[j] = row[j]*by[j] + 0 // there is no -0
		}
	}
}
