// Package native calls SuiteSparse:GraphBLAS, CHOLMOD and OpenBLAS. They are linked in
// only under the build tag "native", so that nothing else needs a C compiler.
package native

// Libraries are those libraries.
type Libraries interface {
	Versions() (graphBLAS, openBLAS string)
	// Gemm sets c to the product of two n×n matrices.
	Gemm(c, a, b []float64, n int)
	// Cholesky solves with a symmetric matrix, and returns the entries of its factor, or 0 if it is not positive definite.
	Cholesky(offsets, columns []int, values, b []float64) (fill float64)
	// Build returns the matrix with those entries; a repeated one keeps its least value.
	Build(rows, cols int, i, j []uint64, values []float64) Matrix
	// Vector is Build for a vector.
	Vector(n int, i []uint64, values []float64) Matrix
}

// A Matrix is a GraphBLAS matrix or vector of floats. Every operation finishes
// its result, in plus-times, before it returns.
type Matrix interface {
	TimesVector(x Matrix) Matrix
	VectorTimes(x Matrix) Matrix
	// Product computes the entries that mask has, or all if it is nil.
	Product(b, mask Matrix) Matrix
	Plus(b Matrix) Matrix
	Times(b Matrix) Matrix
	Transpose() Matrix
	RowSums() Matrix
	// Entries returns what is stored, in any order. A vector is a column.
	Entries() (i, j []uint64, values []float64)
	Free()
}
