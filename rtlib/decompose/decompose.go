// Package decompose is the optional part of the runtime that has eig, qr and the full svd, which are gonum's.
// Generated code imports it if it needs them. It has nothing for people to call.
package decompose

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/blastoff-lang/bl2go/rtlib/internal/solver"
)

func init() { solver.Lapack = routines{} }

type routines struct{}

func general(a solver.Block) blas64.General {
	return blas64.General{Rows: a.Rows, Cols: a.Cols, Stride: a.Cols, Data: a.Entries}
}

// withWork calls a routine twice: to ask how much room it wants, and with that room.
func withWork(routine func(work []float64, length int) bool) bool {
	wanted := []float64{0}
	routine(wanted, -1)
	return routine(make([]float64, int(wanted[0])), int(wanted[0]))
}

func (routines) Eig(a solver.Block, values []float64, withVectors bool) bool {
	n, own := a.Rows, gonum.Implementation{}
	if withVectors {
		return withWork(func(work []float64, length int) bool {
			return own.Dsyev(lapack.EVCompute, blas.Upper, n, a.Entries, n, values, work, length)
		})
	}
	// Dsyev would do the same, but Dsterf panics on a block so small that it has to be scaled.
	beside, tau := make([]float64, n), make([]float64, n)
	withWork(func(work []float64, length int) bool {
		own.Dsytrd(blas.Upper, n, a.Entries, n, values, beside, tau, work, length)
		return true
	})
	for j, x := range beside {
		if math.Abs(x) < 1e-100 {
			beside[j] = 0
		}
	}
	return own.Dsterf(n, values, beside)
}

func (routines) Svd(a, u solver.Block, values []float64, vt solver.Block) bool {
	return withWork(func(work []float64, length int) bool {
		return lapack64.Gesvd(lapack.SVDStore, lapack.SVDStore, general(a), general(u), general(vt), values, work, length)
	})
}

func (routines) Qr(a, q solver.Block) bool {
	tau := make([]float64, q.Cols)
	withWork(func(work []float64, length int) bool { lapack64.Geqrf(general(a), tau, work, length); return true })
	for i := range q.Rows {
		copy(q.Entries[i*q.Cols:][:q.Cols], a.Entries[i*a.Cols:])
	}
	return withWork(func(work []float64, length int) bool { lapack64.Orgqr(general(q), tau, work, length); return true })
}
