package format

import "iter"

// A Word is an int64 or the bits of a float64.
type Word = uint64

// A Listing is a matrix as a file gives it: every entry, or a list of some.
type Listing struct {
	Rows, Cols int
	Float      bool

	// Dense holds every entry, row by row, when IsDense is set.
	IsDense bool
	Dense   []Word

	// Batches hold the listed entries otherwise: in any order, with repeats and
	// explicit zeros as the file has them, and all within Rows and Cols.
	Batches []Batch

	// Symmetric says that each listed entry off the diagonal stands for its
	// mirror image too.
	Symmetric bool
}

// A Batch is a run of listed entries. If Values is nil, each is 1.
type Batch struct {
	Row, Col []uint32
	Values   []Word
}

// A Matrix is what the writers need to know about the matrix that they write.
type Matrix interface {
	Size() (rows, cols int)
	IsFloat() bool
	// CountNonZeros returns how many entries NonZeros yields.
	CountNonZeros() int64
	// NonZeros yields the entries that are not 0, in row order.
	NonZeros() iter.Seq[Entry]
}

// An Entry is one entry of a Matrix.
type Entry struct {
	Row, Col int
	Value    Word
}
