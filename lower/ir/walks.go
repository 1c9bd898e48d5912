package ir

import "github.com/blastoff-lang/bl2go/frontend/builtin"

// What the optimiser puts in place of a column of indices that is never listed.
var (
	// Span and Ranking are range and argsort, fused into a selection.
	Span    = &Op{Name: "Span", Kind: builtin.Int, Shape: builtin.Column}
	Ranking = &Op{Name: "Ranking", Kind: builtin.Int, Shape: builtin.Column}

	// Steps is the length of range(lo, hi, step), and Nth(lo, step, k) its entry k.
	Steps = quick("Steps", builtin.Int, builtin.Scalar, mayFail)
	Nth   = quick("Nth", builtin.Int, builtin.Scalar, total)
	// Integer passes on a number that is whole, and fails otherwise.
	Integer = quick("Integer", builtin.Int, builtin.Scalar, mayFail)
)

// A line is the rangeFromVector of a row or a column, left where the matrix keeps
// it. It is no matrix: only a variable marked as a Line holds one, and only the
// operators below read one.
var (
	// RowLine(M, i, n) is that of M[i, 0, 1, n], and ColumnLine(M, j, n) that of M[0, j, n, 1].
	RowLine    = quick("RowLine", builtin.Int, builtin.Column, mayFail)
	ColumnLine = quick("ColumnLine", builtin.Int, builtin.Column, mayFail)
	// These take a number k too, and are the lines of where the comparison in their Text holds with k.
	RowLineWhere    = quick("RowLineWhere", builtin.Int, builtin.Column, mayFail)
	ColumnLineWhere = quick("ColumnLineWhere", builtin.Int, builtin.Column, mayFail)
	// Prefix(M, dim, n) is the n for those, of an index range(n). It fails as that would.
	Prefix = quick("Prefix", builtin.Int, builtin.Scalar, mayFail)

	Degree    = quick("Degree", builtin.Int, builtin.Scalar, total)      // rows(line)
	Neighbour = quick("Neighbour", builtin.Int, builtin.Scalar, mayFail) // line[k]
	// Weight(M, line, k) is the entry of M at line[k], which exists.
	Weight = quick("Weight", builtin.FirstKind, builtin.Scalar, total)
	// ReadAhead(M, line) brings the rows of M that the line names into the cache. It
	// cannot fail, but is marked so that no pass removes it for doing nothing.
	ReadAhead = quick("ReadAhead", builtin.Int, builtin.Nothing, mayFail)
	// ReadOn(M, list, k, step) is that for the rows that a column names from list[k] on, by steps of 1 or -1.
	ReadOn = quick("ReadOn", builtin.Int, builtin.Nothing, mayFail)
)

// IsLine reports whether op gives a line.
func (op *Op) IsLine() bool { return op.Quick && op.Shape == builtin.Column }

// SelectRow(M, i, n) is M[i, 0, 1, n], and SelectColumn(M, j, n) is M[0, j, n, 1].
var (
	SelectRow    = &Op{Name: "SelectRow", Kind: builtin.FirstKind}
	SelectColumn = &Op{Name: "SelectColumn", Kind: builtin.FirstKind, Shape: builtin.Column}
)

// These walk edges(M) in order. EdgeRows(M) is a matrix that only they read.
var (
	EdgeRows  = &Op{Name: "EdgeRows", Kind: builtin.FirstKind, Shape: builtin.FirstShape, Total: true}
	EdgeCount = quick("EdgeCount", builtin.Int, builtin.Scalar, total)
	// EdgeTail(rows, k, i) is the row of edge k, which is row i or a later one.
	EdgeTail   = quick("EdgeTail", builtin.Int, builtin.Scalar, total)
	EdgeHead   = quick("EdgeHead", builtin.Int, builtin.Scalar, total)
	EdgeWeight = quick("EdgeWeight", builtin.FirstKind, builtin.Scalar, total)
)

// These let a small matrix be taken apart into numbers.
var (
	// Widened(a, b) is a, as a float if b is one.
	Widened = quick("Widened", builtin.MixedKind, builtin.Scalar, total)
	// Within(M, i, j, h, w) fails unless M has that block.
	Within = quick("Within", builtin.Int, builtin.Nothing, mayFail)
)

// HasFloats tells whether a matrix is of floats. KnownFloats is then that very
// matrix, under a type that says so, to be passed to a call that writes to it.
var (
	HasFloats   = quick("HasFloats", builtin.Int, builtin.Scalar, total)
	KnownFloats = quick("KnownFloats", builtin.Float, builtin.FirstShape, total)
)

const total, mayFail = true, false

func quick(name string, kind builtin.Kind, shape builtin.Shape, total bool) *Op {
	return &Op{Name: name, Kind: kind, Shape: shape, Total: total, Quick: true}
}

// The built-in functions that the operators above stand in for.
var Range, Argsort = Builtin("range"), Builtin("argsort")
