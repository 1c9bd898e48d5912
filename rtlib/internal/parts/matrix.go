// Package parts spreads large sparse matrices over the ranks of a job.
//
// Every rank runs the same program. Numbers, vectors, and small or dense matrices are
// replicated: each rank has its own equal copy. A large sparse matrix is cut into
// blocks of rows with about equal entries, one for each rank, and has the form
// store.Parted. A block is an ordinary matrix, so the kernels do all the arithmetic,
// and add up each row in the order that one process would.
//
// An operation has three steps. It takes the same rows of each operand (slab.go), runs
// a kernel on them, and joins the ranks' pieces: into a replicated result if that is a
// vector, small or dense, and otherwise into another Parted matrix (join.go).
//
// The exported functions stand in for the kernels of the same names, and call those
// straight away unless an operand is Parted. A kernel that is given a Parted matrix
// gathers it, through Tidy, so whatever is not handled here is still right.
//
// The ranks must make the same collective calls, which two rules ensure:
//
//   - Only what all ranks know may steer an operation. That is the fields of a Matrix
//     but for its block, and the reports that ranks exchange on their pieces. Nor may
//     local work change the form of a replicated matrix, since that can change the
//     rounding of a later sum, so kernels get Views.
//   - A kernel's fault is raised on every rank (agree.go), since the caller may
//     recover and try another way.
package parts

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

type word = algebra.Word

// A Matrix is the Formula of a Parted matrix. Its entries never change. It is not a
// vector, and has at least one exception.
type Matrix struct {
	env    *store.Env
	layout store.Layout
	cuts   cuts
	starts []int // the number of exceptions before each rank's, and last of all
	alike  bool  // every exception is iso
	iso    word

	// This rank's rows: Compressed whatever their shape, with Vals unless alike is set.
	block *store.Matrix

	// Matrices whose blocks share their patterns, or their values too, share these.
	places, values *mirror

	flipped *Matrix       // the transpose, once it has been asked for
	whole   *store.Matrix // once it has been gathered
	window  window
	extent  *store.Extent
}

// Of returns what a Parted matrix holds, or nil for any other.
func Of(m *store.Matrix) *Matrix {
	p, _ := m.Formula.(*Matrix)
	return p
}

// Has reports whether x, which may be store.Flipped, is made from a Parted matrix.
func Has(env *store.Env, x store.Operand) bool { return env.Ranks != nil && firstIn(env, x) != nil }

func firstIn(env *store.Env, x store.Operand) *Matrix {
	if t, ok := x.(store.Flipped); ok {
		x = t.Of
	}
	p, _ := entrywise.PartedIn(env, entrywise.Of(x)).(*Matrix)
	return p
}

// Block returns this rank's rows of m, for reading, and the number of the first. It
// reports whether m is Parted. Blocks are in the order of ranks, and may have no rows.
func Block(m *store.Matrix) (block *store.Matrix, first int, ok bool) {
	p := Of(m)
	if p == nil {
		return nil, 0, false
	}
	first, _ = p.cuts.of(p.env.Ranks.Rank)
	return p.local(), first, true
}

// local returns the block as kernels take it.
func (m *Matrix) local() *store.Matrix { return view(m.block.Normal()) }

func view(m *store.Matrix) *store.Matrix { return m.View(m.Rows, m.Cols) }

func (m *Matrix) header() *store.Matrix { return store.NewParted(m.layout, m) }

// Stored returns the number of exceptions on all ranks.
func (m *Matrix) Stored() int { return m.starts[len(m.starts)-1] }

// Alike reports whether the exceptions are known to be equal.
func (m *Matrix) Alike() bool { return m.alike }

// IsBoolean implements entrywise.Parted.
func (m *Matrix) IsBoolean() bool {
	return m.layout.Kind == algebra.Int && m.alike && m.layout.Back|m.iso <= 1
}

// entryBytes returns what an exception takes, in memory and in a message.
func (m *Matrix) entryBytes() int {
	if m.alike {
		return 4
	}
	return 12
}

// isLarge reports whether a sparse matrix with so many exceptions is worth cutting.
func isLarge(l store.Layout, stored int) bool {
	const least = 1 << 16
	return !l.IsVector() && (stored >= least || stress.Parts && stored > 0)
}

// newMatrix returns the Matrix of which block is this rank's part. It has yet to be
// given its mirrors.
func newMatrix(env *store.Env, l store.Layout, c cuts, block *store.Matrix, all summary) *Matrix {
	m := &Matrix{env: env, layout: l, cuts: c, starts: all.starts, alike: all.alike, iso: all.iso, block: block}
	if !m.alike && block.Vals == nil {
		m.block = store.NewRows(block.Layout, block.Pattern, m.room(block.Stored()).vals, 0)
		store.Fill(m.block.Vals, block.Iso)
	}
	// Pushing needs a block's own transpose, which must not take what is left of memory.
	const copies = 6 // of the block: it, the mirror's, their transposes, and room for results
	if !env.Fits(float64(copies * m.entryBytes() * block.Stored())) {
		m.block.ForgoTranspose()
	}
	m.places, m.values = new(mirror), new(mirror)
	return m
}

// entries are exceptions in the order of compressed rows. vals is nil if they are alike.
type entries struct {
	idx  []uint32
	vals []word
}

func entriesOf(m *store.Matrix) entries { return entries{m.Pattern.Idx, m.Vals} }

func (e entries) slice(lo, hi int) entries {
	if e.idx = e.idx[lo:hi:hi]; e.vals != nil {
		e.vals = e.vals[lo:hi:hi]
	}
	return e
}

func (e entries) copyFrom(from entries) {
	copy(e.idx, from.idx)
	copy(e.vals, from.vals)
}

// room returns arrays for n of m's exceptions, to be written in full.
func (m *Matrix) room(n int) entries {
	e := entries{idx: store.Uncleared[uint32](m.env, m.layout, n)}
	if !m.alike {
		e.vals = store.Uncleared[word](m.env, m.layout, n)
	}
	return e
}

// rows returns compressed rows of m's width and kind.
func (m *Matrix) rows(ptr []int, e entries) *store.Matrix {
	l := m.layout
	l.Rows = len(ptr) - 1
	return store.NewRows(l, &store.Pattern{Ptr: ptr, Idx: e.idx}, e.vals, m.iso)
}

// rowRange returns rows lo up to hi of compressed rows, whose exceptions it shares.
func rowRange(m *store.Matrix, lo, hi int) *store.Matrix {
	ptr, l := slices.Clone(m.Pattern.Ptr[lo:hi+1]), m.Layout
	e := entriesOf(m).slice(ptr[0], ptr[hi-lo])
	for i := range ptr {
		ptr[i] -= m.Pattern.Ptr[lo]
	}
	l.Rows = hi - lo
	return store.NewRows(l, &store.Pattern{Ptr: ptr, Idx: e.idx}, e.vals, m.Iso)
}
