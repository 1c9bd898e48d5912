package solver

import (
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A Block is a dense matrix with entries, row after row.
type Block struct {
	Entries    []float64
	Rows, Cols int
}

// Lapack is set by package decompose, which a program imports if it needs it.
// Each routine overwrites a, whose largest entry is about 1, and reports whether it has converged.
var Lapack interface {
	// Eig gives the eigenvalues in rising order, and may leave their vectors in a's columns.
	Eig(a Block, values []float64, withVectors bool) bool
	Svd(a, u Block, values []float64, vt Block) bool
	// Qr leaves R in the upper triangle of a.
	Qr(a, q Block) bool
}

func blockOf(m *store.Matrix) Block { return Block{floats(m), m.Rows, m.Cols} }

func newDense(env *store.Env, rows, cols int) *store.Matrix {
	return env.Filled(store.Layout{Rows: rows, Cols: cols, Kind: algebra.Float}, 0)
}

// decompose runs a routine on a copy of a, unless that is empty, and returns the copy and what it was scaled by.
// A routine cannot be interrupted, so a call that is cancelled leaves it to finish alone.
func decompose(env *store.Env, name string, a System, routine func(Block) bool) (m *store.Matrix, unit float64) {
	m = floatCopy(env, a.Formed())
	if mustBeFinite(env, floats(m), name+": A"); m.Size() == 0 {
		return m, 1
	}
	unit = unitOf(floats(m))
	scale(floats(m), unit)
	converged, done := false, make(chan struct{})
	go func() {
		defer close(done)
		defer func() { converged = recover() == nil && converged }() // or it would end the whole process
		converged = routine(blockOf(m))
	}()
	if env.Await(done); !converged {
		fault.Raise("%s did not converge", name)
	}
	return m, unit
}

// Eig returns all the eigenvalues of a symmetric matrix, as a rising column, and their vectors if those are wanted.
func Eig(env *store.Env, a System, withVectors bool) (values, vectors *store.Matrix) {
	values = newDense(env, len(mustBeSymmetric(env, a, "eig: A")), 1)
	vectors, unit := decompose(env, "eig", a, func(b Block) bool { return Lapack.Eig(b, floats(values), withVectors) })
	orient(vectors, nil)
	return unscaled(values, unit), vectors
}

// FullSvd is Svd for all the singular values.
func FullSvd(env *store.Env, a System) (u, values, v *store.Matrix) {
	l := a.Layout()
	k := min(l.Rows, l.Cols)
	u, values, v = newDense(env, l.Rows, k), newDense(env, k, 1), newDense(env, k, l.Cols)
	_, unit := decompose(env, "svd", a, func(b Block) bool { return Lapack.Svd(b, blockOf(u), floats(values), blockOf(v)) })
	v = floatCopy(env, env.Transpose(v))
	orient(v, u)
	return u, unscaled(values, unit), v
}

// Qr returns the thin factors of a, with no negative entry on the diagonal of r.
func Qr(env *store.Env, a System) (q, r *store.Matrix) {
	l := a.Layout()
	k := min(l.Rows, l.Cols)
	q, r = newDense(env, l.Rows, k), newDense(env, k, l.Cols)
	both, unit := decompose(env, "qr", a, func(b Block) bool { return Lapack.Qr(b, blockOf(q)) })
	packed, signs := floats(both), make([]float64, k)
	for i := range k {
		signs[i] = math.Copysign(1, packed[i*l.Cols+i])
		for p := i*l.Cols + i; p < (i+1)*l.Cols; p++ {
			floats(r)[p] = packed[p] * signs[i]
		}
	}
	scaleColumns(q, signs)
	return q, unscaled(r, unit)
}

func unscaled(m *store.Matrix, unit float64) *store.Matrix {
	for p, x := range floats(m) {
		floats(m)[p] = x/unit + 0 // there is no -0
	}
	return m
}
