package store

import (
	"fmt"
	"math"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
)

// Word is one entry.
type Word = algebra.Word

// MaxDim is the most rows or columns that a matrix can have.
const MaxDim = math.MaxInt32

// A Form is a way of storing a matrix.
type Form uint8

// The forms. A vector is a single row or column; it is never Compressed, and
// nothing else is a List or Bits. A matrix with one entry or none is Dense.
const (
	Dense      Form = iota // Vals holds every entry, row by row
	Uniform                // every entry is Back
	List                   // the exceptions are at Idx
	Bits                   // the exceptions, all Iso, are the set bits of Bits
	Compressed             // the exceptions are at Pattern
	Draft                  // Compressed with rows replaced, or held by columns; Tidy ends it
	Deferred               // the entries are those of Formula, and have yet to be computed
	Parted                 // Compressed rows that Formula has spread over the ranks of a job
	Resident               // the entries are on a GPU, and Formula is a Remote
	Awaited                // the result of a statement in a round, which Formula runs
	versioned              // a version, which only a Frozen or the base of a Draft is
)

// Layout is all there is to know about a matrix, but for its exceptions.
type Layout struct {
	Rows, Cols int
	Kind       algebra.Kind
	Back       Word // the background; it means nothing in a Dense matrix
}

// A Matrix is a matrix in one of the forms. No exception equals Back.
type Matrix struct {
	Gates Gates
	Layout
	Form Form

	// Regrown counts the times in a row that it was built anew from the
	// matrix that it replaced, where another form would have changed in place.
	Regrown uint8

	Vals    []Word // nil in List and Compressed when every exception is Iso
	Iso     Word
	Idx     []uint32
	Bits    []uint64
	Pattern *Pattern
	Formula Formula

	memo    *memo   // of a Compressed matrix's Vals
	origin  *Matrix // of a View
	jumbled bool    // Idx is not sorted
	shared  bool    // another header may see the arrays
	roomy   bool    // the arrays' spare capacity is this header's to append into
	counts  bool    // each entry is 1 more than the one before; only set while shared
	ordered bool    // no entry is nan, and it is shared only so that writes are seen; see ordered.go
	retired bool    // it has been recycled; only tests set this

	draft   *draft
	version *version
	pending map[uint32]Word // writes to a sparse vector that Tidy has yet to merge
	touches int             // single entries of Bits reached since the last Tidy
	debt    int64           // work spent on entry access that a denser form would have saved
}

// A Pattern is where the exceptions are: those of row i are in the columns
// Idx[Ptr[i]:Ptr[i+1]], in rising order. Matrices share patterns.
type Pattern struct {
	Ptr []int
	Idx []uint32

	transposed Derived[Pattern] // itself, if symmetric
	rent       atomic.Int64     // work spent for want of the transpose
	tiling     tiling
	firsts     Derived[[]First]
	diagonal   bool // it is known to be the whole diagonal, and no more

	// Solved has what package solver knows of the last system that was made from it, such as its factors.
	Solved atomic.Value
}

// Row returns the columns of row i.
func (p *Pattern) Row(i int) []uint32 { return p.Idx[p.Ptr[i]:p.Ptr[i+1]] }

// memo remembers what has been derived from a values array.
type memo struct {
	transposed, floats Derived[values]
	tiling             tiling
	bounds             atomic.Pointer[Bounds]
	extremes           atomic.Pointer[extremes]
	extent             atomic.Pointer[Extent]
}

type values struct {
	words []Word
	memo  *memo
}

// Dims returns the numbers of rows and columns.
func (l Layout) Dims() (rows, cols int) { return l.Rows, l.Cols }

// Size returns the number of entries.
func (l Layout) Size() int64 { return int64(l.Rows) * int64(l.Cols) }

// IsVector reports whether there is a single row or a single column.
func (l Layout) IsVector() bool { return l.Rows == 1 || l.Cols == 1 }

// IsScalar reports whether the shape is 1×1.
func (l Layout) IsScalar() bool { return l.Rows == 1 && l.Cols == 1 }

// Shape returns the shape as messages give it.
func (l Layout) Shape() string { return fmt.Sprintf("%dx%d", l.Rows, l.Cols) }

// Flipped returns the layout of the transpose.
func (l Layout) Flipped() Layout {
	l.Rows, l.Cols = l.Cols, l.Rows
	return l
}

// Shaped returns the layout of a rows×cols matrix, if there can be one.
func Shaped(rows, cols int64, kind algebra.Kind, back Word) Layout {
	switch {
	case rows < 0 || cols < 0:
		fault.Raise("a matrix cannot be %dx%d: a size is negative", rows, cols)
	case rows > MaxDim || cols > MaxDim:
		fault.Raise("a matrix cannot be %dx%d: the limit is %d rows and as many columns", rows, cols, MaxDim)
	}
	return Layout{int(rows), int(cols), kind, back}
}

// NewDense returns the matrix with those entries, which it takes over.
func NewDense(l Layout, vals []Word) *Matrix {
	l.Back = 0
	return &Matrix{Layout: l, Vals: vals}
}

// NewColumn returns the column with those entries, which it takes over.
func NewColumn(kind algebra.Kind, vals []Word) *Matrix {
	return NewDense(Shaped(int64(len(vals)), 1, kind, 0), vals)
}

// NewScalar returns n as a 1×1 matrix.
func NewScalar(n algebra.Num) *Matrix {
	both := &struct {
		Matrix
		entry [1]Word
	}{}
	both.entry[0] = n.Word(n.Kind())
	both.Layout, both.Vals = Layout{Rows: 1, Cols: 1, Kind: n.Kind()}, both.entry[:]
	return &both.Matrix
}

// NewUniform returns the matrix that has its background everywhere.
func NewUniform(l Layout) *Matrix {
	switch l.Size() {
	case 0:
		return NewDense(l, nil)
	case 1:
		return NewScalar(l.Kind.Num(l.Back))
	}
	return &Matrix{Layout: l, Form: Uniform}
}

// Copy returns a matrix that no write to m can change, nor the reverse.
func (m *Matrix) Copy() *Matrix {
	if m.Formula == nil {
		m.Tidy()
	}
	for seen := m; seen != nil; seen = seen.origin {
		seen.shared, seen.ordered = true, false
		seen.Gates.closeForWriting()
	}
	c := *m
	c.debt, c.origin = 0, nil
	return &c
}

// View returns m with another shape of the same entries in the same order. It
// is for reading only, and does not make m copy its arrays at the next write,
// so only a Copy of it may outlive the operation that made it.
func (m *Matrix) View(rows, cols int) *Matrix {
	v := *m.Tidy()
	v.shared, v.ordered, v.origin = true, false, m
	return v.Reshape(rows, cols)
}

// IsView reports whether m is a View.
func (m *Matrix) IsView() bool { return m.origin != nil }

// Reshape gives a Dense matrix or a vector another shape of the same entries
// in the same order, and returns it.
func (m *Matrix) Reshape(rows, cols int) *Matrix {
	m.Rows, m.Cols, m.Gates = rows, cols, Gates{}
	return m
}

// Counts reports whether NoteCounting has been called since m was last written.
func (m *Matrix) Counts() bool { return m.counts }

// NoteCounting records that m is a Dense column of consecutive integers. It marks
// the array as shared, so that any write must go by way of Prepare, which forgets it.
func (m *Matrix) NoteCounting() {
	if m.Form == Dense && !m.IsView() {
		m.counts, m.shared, m.ordered = true, true, false
		m.Gates.closeForWriting()
	}
}

// Writable reports whether m's arrays may be changed in place.
func (m *Matrix) Writable() bool { return !m.shared && (m.Form == Dense || m.Form == Bits) }

// Become replaces m's contents with those of n, which is not used again.
func (m *Matrix) Become(n *Matrix) {
	debt := m.debt
	*m = *n
	m.debt, m.origin = debt, nil
}

// Value returns the p-th exception of a List or Compressed matrix.
func (m *Matrix) Value(p int) Word {
	if m.Vals == nil {
		return m.Iso
	}
	return m.Vals[p]
}

// Revalued returns a View that has iso where m has its exceptions, and back
// elsewhere. It shares m's positions, and their cached transpose.
func (m *Matrix) Revalued(kind algebra.Kind, back, iso Word) *Matrix {
	if algebra.Same(kind, iso, back) {
		return NewUniform(Layout{m.Rows, m.Cols, kind, back})
	}
	v := m.View(m.Rows, m.Cols)
	v.Kind, v.Back, v.Iso, v.Vals, v.memo = kind, back, iso, nil, nil
	return v
}

// An Operand is a *Matrix, a Spent one, an algebra.Num, or an entry-wise
// expression that has yet to be evaluated.
type Operand interface{ Dims() (rows, cols int) }

// Spent marks a matrix that nothing will read again, so that the operation it
// is given to may overwrite it.
type Spent struct{ *Matrix }

// Flipped is the transpose of an operand, for the kernels that need not form it.
type Flipped struct{ Of Operand }

// Dims returns the numbers of rows and columns of the transpose.
func (f Flipped) Dims() (rows, cols int) {
	cols, rows = f.Of.Dims()
	return rows, cols
}

// ShapeOf returns an operand's shape as messages give it.
func ShapeOf(x Operand) string {
	rows, cols := x.Dims()
	return Layout{Rows: rows, Cols: cols}.Shape()
}
