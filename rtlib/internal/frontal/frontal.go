// Package frontal factors sparse square matrices, by the multifrontal method of Duff and Reid.
//
// Balancing puts large entries on the diagonal. The strong components of the rest are the only
// blocks that need factors, and package ordering makes those a tree of fronts (analysis.go). A front
// is a small dense matrix. It gathers its children's leftovers and some entries of the matrix,
// eliminates its own unknowns with dense kernels, and leaves the rest to its parent (front.go).
// An unknown without a safe pivot is left too, and tried again there. Threads take whole subtrees,
// and then share each of the large fronts at the top (factor.go).
//
// The result is L × D⁻¹ × U, where D is the diagonal of both. For a symmetric matrix L is the transpose of U,
// and half the work is saved: that is LDL, and Cholesky's method but for its roots if the matrix is definite.
package frontal

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/balanced"
)

// Factors are those of a regular matrix. They never change, so goroutines may share them.
type Factors struct {
	balanced.System
	*Analysis
	panels []panel // in the order of elimination
	runs   []run
	widest int // of the panels
}

// A run is consecutive fronts. Unless it is shared, they make whole subtrees, and need nothing from any other run.
type run struct {
	first, last int
	isShared    bool

	panels   []panel
	from, to uint32   // the places that its fronts begin with
	beyond   []uint32 // the later places that they have
}

// A panel is some consecutive rows of U, and the same columns of L as rows, on the places that their front
// had left. Its pivots come first among those; what would be below them holds any value.
type panel struct {
	rows, cols   []uint32
	pivots       int
	lower, upper []float64
}

// Pivots returns the diagonal of the factors of the balanced matrix.
func (f *Factors) Pivots() []float64 {
	pivots := make([]float64, 0, f.Matrix.N)
	for _, p := range f.panels {
		for k := range p.pivots {
			pivots = append(pivots, p.upper[k*len(p.cols)+k])
		}
	}
	return pivots
}

// Det returns the determinant.
func (f *Factors) Det() float64 {
	match := slices.Clone(f.match)
	for _, p := range f.panels {
		for k := range p.pivots {
			match[f.Order[p.rows[k]]] = f.match[f.Order[p.cols[k]]]
		}
	}
	return f.System.Det(f.Pivots(), 0, balanced.IsOdd(match))
}
