package dense

import (
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/simd"
)

// kernels are the inner loops of one ring on one unit. Each overwrites c, or
// with add set combines its result with c by ⊕. Every sum has at least one term.
type kernels struct {
	// tile multiplies tileRows×depth entries of a by a packed panel b of
	// depth×tileCols, with all of c in registers.
	tile func(c []float64, cStride int, a []float64, aStride int, b []float64, depth int, add bool)

	// slide moves a window w with rows of length wCols along a:
	// c[j] is the ⊕ of w[r*wCols+s] ⊗ a[r*stride+s+j], in the order of w.
	slide func(c, a []float64, stride int, w []float64, wCols int, add bool)

	// dots multiplies rows by a vector: c[i] is the ⊕ of a[i*stride+p] ⊗ x[p].
	dots func(c, a []float64, stride int, x []float64, add bool)

	// gather adds up the listed rows of b, which are as long as c: c[j] is the ⊕ of
	// w[p*wStep] ⊗ b[rows[p]*len(c)+j]. It always overwrites, and may have no terms.
	gather func(c, b []float64, rows []uint32, w []float64, wStep int)
}

// A unit is one instruction set's kernels.
type unit struct {
	name               string
	lanes              int // entries in a register
	tileRows, tileCols int
	rings              [ringCount]kernels
}

var (
	// units lists what this processor can run, slowest first.
	units = allUnits[:simd.Best+1]

	override atomic.Pointer[unit]
)

func currentUnit() *unit {
	if u := override.Load(); u != nil {
		return u
	}
	return units[len(units)-1]
}

// UseVectorUnit makes the whole process use the "portable", "avx2" or "avx512"
// kernels until restore is called. If this build or processor lacks them, ok is
// false and nothing changes. It is meant for tests and benchmarks.
func UseVectorUnit(name string) (restore func(), ok bool) {
	for _, u := range units {
		if u.name == name {
			old := override.Swap(u)
			return func() { override.Store(old) }, true
		}
	}
	return func() {}, false
}
