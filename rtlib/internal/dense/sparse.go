package dense

import "github.com/blastoff-lang/bl2go/rtlib/internal/work"

// Rows are a sparse matrix over a ring's zero: row i has the columns Idx[Ptr[i]:Ptr[i+1]].
type Rows struct {
	Ptr  []int
	Idx  []uint32
	Vals []float64 // one for each of Idx, or one for all
}

// SparseProduct overwrites c with a times b; both have n columns. It reads a once,
// and keeps a row of c in registers while the rows of b that it needs go by.
func SparseProduct(t *work.Team, ring Ring, c []float64, a Rows, b []float64, n int) {
	gather, step := currentUnit().rings[ring].gather, 1
	if len(a.Vals) < len(a.Idx) {
		step = 0
	}
	cuts := work.Split(a.Ptr, 1+work.Chunk()/(1+n/8))
	t.Each(len(cuts)-1, func(_, chunk int) {
		for i := cuts[chunk]; i < cuts[chunk+1]; i++ {
			lo, hi := a.Ptr[i], a.Ptr[i+1]
			gather(c[i*n:][:n], b, a.Idx[lo:hi], a.Vals[lo*step:], step)
		}
	})
}
