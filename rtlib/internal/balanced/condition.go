package balanced

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Condition estimates by how many times the rounding of the matrix's entries can grow in a
// solution. It is the spectral radius of |inverse| × |matrix|, which no choice of units for
// rows or columns changes. The power method finds it, with random signs in place of the bars.
// An estimate that falls below harmless is not made more precise.
func (s *System) Condition(t *work.Team, harmless float64) float64 {
	const steps = 5
	n, random := s.Matrix.N, rand.New(rand.NewPCG(2, 2)) // fixed, so that verdicts repeat
	x, next := slices.Repeat([]float64{1}, n), make([]float64, 2*n)
	growth := 0.0
	for step := 0; step < steps && n > 0; step++ {
		// One column of signs may happen to miss the worst direction, so there are two.
		for i := range n {
			size := 0.0
			cols, vals := s.Matrix.Row(i)
			for p, j := range cols {
				size += math.Abs(vals[p]) * x[j]
			}
			next[2*i], next[2*i+1] = size*random.NormFloat64(), size*random.NormFloat64()
		}
		s.Substitute(t, next, 2)
		if growth = Largest(next); !(growth <= math.MaxFloat64) {
			return 0 // the inverse of a long triangle overflows, which proves nothing
		} else if growth < harmless {
			break
		}
		for i := range x {
			x[i] = max(math.Abs(next[2*i]), math.Abs(next[2*i+1])) / growth
		}
	}
	return growth
}

// IsExact reports whether every entry is so short, as integers and halves are, that it cannot have been rounded.
func (s *System) IsExact() bool {
	const lastBits = 1<<12 - 1
	return !slices.ContainsFunc(s.Matrix.Vals, func(x float64) bool { return math.Float64bits(x)&lastBits != 0 })
}

// Doubt returns the share of an answer that refinement leaves in doubt, for a right side that
// suits no matrix. It is large if the matrix is singular and only rounding has given it factors.
func (s *System) Doubt(t *work.Team) float64 {
	b, random := make([]float64, s.Matrix.N), rand.New(rand.NewPCG(3, 3))
	for i := range b {
		b[i] = random.NormFloat64()
	}
	x := slices.Clone(b)
	s.Substitute(t, x, 1)
	return s.refineAll(t, x, b, 1)
}
