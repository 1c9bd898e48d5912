// Package listing is what passes between the formats and the rest of the
// runtime: a Listing from a reader, and a Matrix or a Graph to a writer.
package listing

import (
	"fmt"
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/spread"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Reserve is memory.Check for a matrix whose shape is not known yet.
func Reserve(bytes float64) error {
	if memory.Check(0, 0, bytes) == nil {
		return nil
	}
	return fault.As(fault.ErrMemory, fmt.Errorf("out of memory: the contents do not fit in the limit of %s; set %s to change it",
		memory.FormatSize(float64(memory.Limit())), memory.Variable))
}

// A Listing is a matrix as a file gives it: every entry, or a list of some.
type Listing struct {
	Rows, Cols int
	Float      bool

	// Dense holds every entry, row by row, when IsDense is set.
	IsDense bool
	Dense   []numeral.Word

	// Batches hold the listed entries otherwise: in any order, with repeats and
	// explicit zeros as the file has them, and all within Rows and Cols.
	Batches []Batch
	// Ranks, if not nil, each have the batches of one run of the file's lines. All else is alike on them.
	Ranks *collective.Group

	// Compressed holds them instead, if it is not nil.
	Compressed *Compressed

	// Symmetric says that each listed entry off the diagonal stands for its
	// mirror image too.
	Symmetric bool
	// Mirrored says that the format lists every edge from both of its ends.
	Mirrored bool
	// Repeats is how the format itself merges entries for one place, if it says.
	Repeats algebra.Repeats
	// Multigraph says that each listing of an undirected edge counts, from whichever end.
	Multigraph bool

	// RowNames and ColNames are one list unless the sides were numbered apart.
	// They are nil if the file numbers its vertices, which it does from First.
	RowNames, ColNames *Names
	First              int
	// MayCountFromOne says that vertex 0 has no edge, and each of the others has one.
	MayCountFromOne bool

	// IsGraph tells a file of edges from one that holds a matrix.
	IsGraph bool
	Account *report.Account
}

// A Batch is a run of listed entries. If Values is nil, each is 1.
type Batch struct {
	Row, Col []uint32
	Values   []numeral.Word
	// Both marks the undirected edges of a graph that also has directed ones.
	Both []bool
}

// Compressed is entries in row order, with no repeats and none that is 0. Those
// of row i are in the columns Idx[Ptr[i]:Ptr[i+1]].
type Compressed struct {
	Ptr    []int
	Idx    []uint32
	Values []numeral.Word // nil if each is Iso
	Iso    numeral.Word
}

// batch lists the entries one by one.
func (c *Compressed) batch() Batch {
	b := Batch{Row: make([]uint32, len(c.Idx)), Col: c.Idx, Values: c.Values}
	for i := range len(c.Ptr) - 1 {
		for k := c.Ptr[i]; k < c.Ptr[i+1]; k++ {
			b.Row[k] = uint32(i)
		}
	}
	if b.Values == nil {
		b.Values = slices.Repeat([]numeral.Word{c.Iso}, len(c.Idx))
	}
	return b
}

// Renumber replaces each row index i by rows[i], and each column index j by cols[j].
func (m *Listing) Renumber(team *work.Team, rows, cols []uint32) {
	team.Each(len(m.Batches), func(_, i int) {
		b := m.Batches[i]
		for k := range b.Row {
			b.Row[k], b.Col[k] = rows[b.Row[k]], cols[b.Col[k]]
		}
	})
}

// SetUndirected overrules what the file says about direction.
func (m *Listing) SetUndirected(undirected bool) {
	m.Symmetric = undirected && !m.Mirrored
	for i := range m.Batches {
		m.Batches[i].Both = nil
	}
}

// DropValues makes every listed entry the integer 1.
func (m *Listing) DropValues() {
	m.Float, m.Repeats = false, ""
	for i := range m.Batches {
		m.Batches[i].Values = nil
	}
}

// IsMixed reports whether only some of the edges are undirected.
func (m *Listing) IsMixed() bool {
	return spread.Any(m.Ranks, slices.ContainsFunc(m.Batches, func(b Batch) bool { return b.Both != nil }))
}

// HasValues reports whether the entries are listed with values.
func (m *Listing) HasValues() bool {
	return spread.Any(m.Ranks, slices.ContainsFunc(m.Batches, func(b Batch) bool { return b.Values != nil }))
}

// ListNonZeros turns a dense or compressed listing into batches of its entries other than 0.
func (m *Listing) ListNonZeros() error {
	if c := m.Compressed; c != nil {
		if err := Reserve(12 * float64(len(c.Idx))); err != nil {
			return err
		}
		m.Compressed, m.Batches = nil, []Batch{c.batch()}
	}
	if !m.IsDense {
		return nil
	}
	if err := Reserve(16 * float64(len(m.Dense))); err != nil {
		return err
	}
	var b Batch
	for k, w := range m.Dense {
		if !IsZero(w, m.Float) {
			b.Row, b.Col, b.Values = append(b.Row, uint32(k/m.Cols)), append(b.Col, uint32(k%m.Cols)), append(b.Values, w)
		}
	}
	m.IsDense, m.Dense, m.Batches = false, nil, []Batch{b}
	return nil
}

// IsZero reports whether w is 0, or the float -0.
func IsZero(w numeral.Word, float bool) bool { return w == 0 || float && w<<1 == 0 }

// MaxDimension is the most rows or columns that a matrix can have.
const MaxDimension = math.MaxInt32

// EdgeExtensions are those that only edge lists have.
var EdgeExtensions = []string{".el", ".wel", ".e", ".edges", ".edgelist", ".konect", ".ncol"}
