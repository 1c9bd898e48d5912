package solver

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// slack is by how much, beside its size, a row's sum may be off through rounding.
const slack = 0x1p-44

// isRegular reports whether a has been shown to have an inverse, and raises a fault
// if it has been shown to have none. The cheap proofs cover most matrices that
// come from graphs: I - αP, and Laplacians with something on the diagonal.
func (it *iteration) isRegular(env *store.Env, a System, what string) bool {
	if least(it.diagonal, it.sizes) > slack {
		return true
	}
	sides := []System{a}
	if !it.symmetric {
		sides = append(sides, a.Transposed())
	}
	for k, side := range sides {
		sizes := it.sizes
		if k > 0 {
			sizes = floats(floatCopy(env, side.RowSizes()))
		}
		switch margin := least(it.diagonal, sizes); {
		case slices.Contains(sizes, 0):
			singular(what)
		case margin > slack:
			return true
		case margin < -slack:
		case rowsCancel(env, side, sizes):
			singular(what)
		case allReachDominantRows(env, side.Sparse(true), it.diagonal, sizes):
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
	ones := store.NewUniform(store.Layout{Rows: len(sizes), Cols: 1, Kind: algebra.Float, Back: math.Float64bits(1)})
	for i, sum := range floats(floatCopy(env, a.Times(ones))) {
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
	_, err := it.refine(s, a, b, unlikely/2/math.Sqrt(float64(s.rows)), func(x, r []float64) float64 {
		squares := 0.0
		for i, size := range it.sizes {
			squares += r[i] / size * r[i] / size
		}
		// An ill-conditioned matrix has a long x, whose rounding leaves a residual too.
		return math.Sqrt(squares) / min(rare, max(unlikely, 0x1p-50*s.norm(x)))
	})
	return err <= 1
}
