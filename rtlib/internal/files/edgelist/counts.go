package edgelist

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/spread"
)

// This file has the checks on a list's first row and first vertex that take the whole of it.

// counts are the numbers of vertices and edges, as some lists have them in their first row.
type counts struct {
	line            int // 0 if there is no such row
	vertices, edges int64
}

// countsIn reads a row such as "34 78", or "34 34 78".
func countsIn(cells [][]byte, line int) counts {
	var n []int64
	for _, cell := range cells {
		if count, err := input.ParseCount(cell, "", math.MaxInt64); err == nil {
			n = append(n, count)
		}
	}
	if len(n) != len(cells) || len(n) < 2 || len(n) > 3 || len(n) == 3 && n[0] != n[1] {
		return counts{}
	}
	return counts{line, n[0], n[len(n)-1]}
}

// checkFirstRow refuses a count line that is wrong, and a first edge that could be none.
func (l *layout) checkFirstRow(t *input.Text, m *listing.Listing) error {
	edges := listing.CountEntries(m)
	if c := l.counts; c.line > 0 && c.edges != edges && t.In.Src.Header == input.Unsaid {
		return report.ErrorAt(c.line, "if this line counts the vertices and edges, it declares %s, but the file has %d", report.Count(c.edges, "edge", "edges"), edges)
	}
	if l.suspect == nil {
		return nil
	}
	c := countsIn(l.suspect.Cells, l.suspect.Number)
	// As an edge, a count line has the highest vertex at one end.
	isHighest := c.vertices == int64(m.First+max(m.Rows, m.Cols)-1) || c.edges > c.vertices || l.named
	if c.line > 0 && c.edges == edges-1 && c.edges > 1 && isHighest && l.fitsIn(m, c.vertices) {
		return unclearRow(*l.suspect, "the numbers of vertices and edges")
	}
	if l.named && l.suspect.IsHeader() && isFirstEdgeAlone(t, m) {
		return unclearRow(*l.suspect, "a header, as its words occur nowhere else")
	}
	return nil
}

// fitsIn reports whether the edges after the first need no more vertices than that, and nearly all of them.
func (l *layout) fitsIn(m *listing.Listing, vertices int64) bool {
	if l.named {
		return int64(m.RowNames.Len()) <= vertices+2 && int64(m.RowNames.Len()) >= vertices/2
	}
	highest, skip := uint32(0), 0
	if m.Ranks == nil || m.Ranks.Rank == 0 {
		skip = 1
	}
	for _, b := range m.Batches {
		for k := skip; k < len(b.Row); k++ {
			highest = max(highest, b.Row[k], b.Col[k])
		}
		skip = 0
	}
	needed := int64(spread.Max(m.Ranks, int(highest)) + m.First)
	return needed <= vertices && needed >= vertices/2
}

// isFirstEdgeAlone reports whether there is an edge, and no other has either of its ends.
func isFirstEdgeAlone(t *input.Text, m *listing.Listing) bool {
	type edge struct {
		exists   bool
		from, to uint32
		rank     int
	}
	var own edge
	if len(m.Batches) > 0 && len(m.Batches[0].Row) > 0 {
		own = edge{exists: true, from: m.Batches[0].Row[0], to: m.Batches[0].Col[0]}
		if m.Ranks != nil {
			own.rank = m.Ranks.Rank
		}
	}
	first, oneSide := spread.First(m.Ranks, own), m.RowNames == m.ColNames
	var joined atomic.Bool
	t.In.Team.Each(len(m.Batches), func(_, i int) {
		rows, cols := m.Batches[i].Row, m.Batches[i].Col
		if i == 0 && own == first {
			rows, cols = rows[1:], cols[1:]
		}
		if joined.Load() {
			return
		}
		crossed := oneSide && (slices.Contains(rows, first.to) || slices.Contains(cols, first.from))
		if crossed || slices.Contains(rows, first.from) || slices.Contains(cols, first.to) {
			joined.Store(true)
		}
	})
	return !spread.Any(m.Ranks, joined.Load()) && first.exists
}

// mayCountFromOne reports whether vertex 0 has no edge, and each of the others has one.
func mayCountFromOne(m *listing.Listing) bool {
	hasZero := slices.ContainsFunc(m.Batches, func(b listing.Batch) bool { return slices.Contains(b.Row, 0) || slices.Contains(b.Col, 0) })
	if m.Rows < 2 || spread.Any(m.Ranks, hasZero) || 2*listing.CountEntries(m) < int64(m.Rows-1) {
		return false
	}
	seen := make([]uint64, (m.Rows+63)/64)
	for _, b := range m.Batches {
		for k, row := range b.Row {
			seen[row/64] |= 1 << (row % 64)
			seen[b.Col[k]/64] |= 1 << (b.Col[k] % 64)
		}
	}
	if m.Ranks != nil {
		for _, theirs := range collective.AllGather(m.Ranks, seen) {
			for i, bits := range theirs {
				seen[i] |= bits
			}
		}
	}
	for v := 1; v < m.Rows; v++ {
		if seen[v/64]>>(v%64)&1 == 0 {
			return false
		}
	}
	return true
}
