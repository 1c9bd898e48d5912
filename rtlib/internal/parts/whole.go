package parts

import (
	"errors"
	"fmt"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// This file serves the uses that want a matrix, or some of its rows, on every rank.

// A TooLarge is the error for a matrix that is needed whole, and does not fit one rank.
type TooLarge struct {
	Operation string // that needs it; the runtime fills this in
	shape     string
	ranks     int
	cause     error
}

func (e *TooLarge) Error() string {
	return fmt.Sprintf("%s needs all of a %s matrix on each rank, but it is spread over %d: %v", e.Operation, e.shape, e.ranks, e.cause)
}

func (e *TooLarge) Unwrap() error { return e.cause }

// allocateWhole runs allocate, which makes room for all of a matrix, and fails on all ranks or none.
func (s slab) allocateWhole(l store.Layout, allocate func()) {
	err := fault.Catch(func() { Agree(s.env, allocate) })
	if errors.Is(err, fault.ErrMemory) {
		err = &TooLarge{"this operation", l.Shape(), s.env.Ranks.Size, err}
	}
	fault.Check(err)
}

// Form implements store.Formula, by gathering the matrix once.
func (m *Matrix) Form() *store.Matrix {
	if m.whole == nil {
		if stress.Apart {
			fault.Check(&TooLarge{"this operation", m.layout.Shape(), m.env.Ranks.Size, errors.New("a test forbids gathering")})
		}
		m.whole = m.gather()
	}
	return m.whole.Copy()
}

func (m *Matrix) gather() *store.Matrix {
	var all entries
	m.slab().allocateWhole(m.layout, func() {
		store.Reserve(m.env, m.layout, m.wholeBytes())
		all = m.room(m.Stored())
	})
	g := m.env.Ranks
	all.slice(m.starts[g.Rank], m.starts[g.Rank+1]).copyFrom(entriesOf(m.block))
	all.complete(g, m.starts)
	return m.rows(m.allOffsets(), all)
}

func (m *Matrix) wholeBytes() float64 {
	return float64(m.entryBytes())*float64(m.Stored()) + 8*float64(m.layout.Rows)
}

// fitsEasily reports whether gathering m would leave most of memory for the program's own needs.
func (m *Matrix) fitsEasily() bool {
	const share = 8
	return m.env.Fits(share * m.wholeBytes())
}

// A window is consecutive rows that their owner has sent to every rank. A loop that
// reads rows one at a time, in rising order, gets ever larger ones.
type window struct {
	first int
	rows  *store.Matrix // nil before the first
	reach int           // how many exceptions it was allowed
	rent  int           // what all windows have cost, in exceptions sent
}

// Line returns the exceptions of a row (dim 0) or a column (dim 1).
func (m *Matrix) Line(dim, index int) store.Line {
	if dim == 1 {
		m = m.transposed()
	}
	return m.Row(index)
}

// Row returns the exceptions of row i. All ranks must ask for the same rows in the same order.
func (m *Matrix) Row(i int) store.Line {
	w := &m.window
	if m.whole == nil && (w.rows == nil || i < w.first || i >= w.first+w.rows.Rows) {
		m.slide(i)
	}
	if m.whole != nil {
		return m.whole.Line(i)
	}
	return w.rows.Line(i - w.first)
}

// Entry implements store.Formula.
func (m *Matrix) Entry(i, j int) word {
	line := m.Row(i)
	return line.At(uint32(j))
}

// slide moves the window to row i, or gathers the matrix once windows have cost as much.
func (m *Matrix) slide(i int) {
	const latency = 1 << 10 // in exceptions sent
	least, most := stress.Threshold(1<<8, 1), stress.Threshold(1<<20, 16)
	g, w := m.env.Ranks, &m.window
	if w.rent > 2*m.Stored() && m.fitsEasily() && !stress.Parts && !stress.Apart {
		m.Form()
		return
	}
	reach := least
	if w.rows != nil && i >= w.first && i-w.first < 8*w.rows.Rows {
		reach = min(2*w.reach, most)
	}
	owner := m.cuts.owner(i)
	var lengths []uint32
	var sent entries
	if g.Rank == owner {
		lo, ptr := i-m.cuts[owner], m.block.Pattern.Ptr
		beyond, _ := slices.BinarySearch(ptr, ptr[lo]+reach+1)
		rows := rowRange(m.block, lo, min(max(beyond-1, lo+1), lo+reach))
		lengths, sent = rowLengths(rows), entriesOf(rows)
	}
	ptr := m.offsets(collective.Share(g, lengths, owner))
	if g.Rank != owner {
		sent = m.room(ptr[len(ptr)-1]) // new arrays, since a loop may still be reading a row of the last
	}
	if collective.Broadcast(g, sent.idx, owner); !m.alike {
		collective.Broadcast(g, sent.vals, owner)
	}
	*w = window{i, m.rows(ptr, sent), reach, w.rent + latency + len(ptr) + len(sent.idx)}
}
