package solver

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// slack is by how much, beside its size, a row's sum may be off through rounding.
const slack = 0x1p-44

// isDominant reports whether each pivot outweighs the rest of its row, or each the rest of its column. That
// proves regular most matrices that come from graphs: I - αP, and Laplacians with something on the diagonal.
func (it *iteration) isDominant(env *store.Env, a System, what string) bool {
	margin := least(it.diagonal, it.sizes)
	if margin <= slack && !it.symmetric {
		if it.columnSizes = rowSizes(env, a.Transposed()); slices.Contains(it.columnSizes, 0) {
			singular(what)
		}
		margin = least(it.diagonal, it.columnSizes)
	}
	it.condition = 1 / margin
	return margin > slack
}

// isRegular reports whether a matrix that is not dominant has been shown to have an
// inverse, and raises a fault if it has been shown to have none.
func (it *iteration) isRegular(env *store.Env, a System, what string) bool {
	for k, sizes := range [][]float64{it.sizes, it.columnSizes} {
		switch side := []System{a, a.Transposed()}[k]; {
		case sizes == nil, least(it.diagonal, sizes) < -slack:
		case rowsCancel(env, side, sizes):
			singular(what)
		case allReachDominantRows(env, side.Sparse(true), it.diagonal, sizes):
			it.condition = math.Inf(1) // there is no telling how weak the links to those rows are
			return true
		}
	}
	return it.solvesRandomSide(env, a)
}

// dominance is by how much a pivot exceeds the rest of its row, beside the row's size.
func dominance(pivot, size float64) float64 { return 2*math.Abs(pivot)/size - 1 }

func least(diagonal, sizes []float64) float64 {
	margin := math.Inf(1)
	for i, size := range sizes {
		margin = min(margin, dominance(diagonal[i], size))
	}
	return margin
}

// rowsCancel reports whether every row adds up to 0, as a Laplacian's do.
func rowsCancel(env *store.Env, a System, sizes []float64) bool {
	for i, sum := range ownFloats(env, a.Times(ones(len(sizes)))) {
		if math.Abs(sum) > 0x1p-50*sizes[i] {
			return false
		}
	}
	return true
}

// allReachDominantRows reports whether a path leads from every row to one whose
// pivot outweighs the rest. If no pivot is outweighed, m is then regular.
func allReachDominantRows(env *store.Env, m *store.Matrix, diagonal, sizes []float64) bool {
	if m == nil {
		return false
	}
	into, reached := env.Transpose(m.Revalued(algebra.Int, 0, 1)).Pattern, make([]bool, m.Rows)
	var queue []uint32
	for i, size := range sizes {
		if reached[i] = dominance(diagonal[i], size) > 0x1p-30; reached[i] {
			queue = append(queue, uint32(i))
		}
	}
	for next := 0; next < len(queue); next++ {
		for _, i := range into.Row(int(queue[next])) {
			if !reached[i] {
				reached[i], queue = true, append(queue, i)
			}
		}
	}
	return len(queue) == m.Rows
}

// solvesRandomSide looks for an inverse by using it. If a is singular, a random
// right side has a part of about unit length that no x can reach, and that part
// is a million times shorter only about once in a million matrices.
func (it *iteration) solvesRandomSide(env *store.Env, a System) bool {
	const unlikely, rare = 1e-6, 1e-3
	s := space{env, len(it.sizes), 1}
	b := s.random(5)
	s.scaling(it.sizes)(b, b)
	// Before scaling, b is about 0.6√n long, so this goal leaves a third of what the test allows.
	x, _, err := it.refine(s, a, b, unlikely/2/math.Sqrt(float64(s.rows)), func(x, r []float64) float64 {
		// An ill-conditioned matrix has a long x, whose rounding leaves a residual too.
		return it.scaledNorm(s, r) / min(rare, max(unlikely, 0x1p-50*s.norm(x)))
	})
	it.condition = s.norm(x)
	return err <= 1
}

// scaledNorm is the length of r with each row in units of its size.
func (it *iteration) scaledNorm(s space, r []float64) float64 {
	squares := 0.0
	for p, x := range r {
		x /= it.sizes[p/s.cols]
		squares += x * x
	}
	return math.Sqrt(squares)
}
