package dense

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
func (f *LU) Condition(t *work.Team, harmless float64) float64 {
	const steps = 5
	random := rand.New(rand.NewPCG(2, 2)) // fixed, so that verdicts repeat
	x, next := slices.Repeat([]float64{1}, f.n), make([]float64, 2*f.n)
	growth := 0.0
	for step := 0; step < steps && f.n > 0; step++ {
		// One column of signs may happen to miss the worst direction, so there are two.
		for i := range f.n {
			size := 0.0
			for j, a := range f.matrix.row(i) {
				size += math.Abs(a) * x[j]
			}
			next[2*i], next[2*i+1] = size*random.NormFloat64(), size*random.NormFloat64()
		}
		f.substitute(t, viewOf(next, f.n, 2))
		if growth = largest(next); !(growth <= math.MaxFloat64) {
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
func (f *LU) IsExact() bool {
	const lastBits = 1<<12 - 1
	return !slices.ContainsFunc(f.matrix.data, func(x float64) bool { return math.Float64bits(x)&lastBits != 0 })
}
