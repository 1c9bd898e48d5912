package parts

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A mirror keeps the transpose of one of the matrices that share it. Those are guises
// of each other, like G and G .!= 0, so one all-to-all serves them all.
type mirror struct{ of *Matrix }

// Transpose returns the transpose of m.
func Transpose(env *store.Env, m *store.Matrix) *store.Matrix {
	if p := Of(m.Computed()); p != nil {
		return p.transposed().header()
	}
	return env.Transpose(m)
}

// HasTranspose reports whether transposing m sends nothing.
func (m *Matrix) HasTranspose() bool { return m.mirror().of != nil }

func (m *Matrix) mirror() *mirror {
	if m.alike {
		return m.places
	}
	return m.values
}

func (m *Matrix) noteMirrors(t *Matrix) {
	for _, side := range [][2]*Matrix{{m, t}, {t, m}} {
		if side[0].values.of = side[1]; side[0].places.of == nil {
			side[0].places.of = side[1]
		}
	}
}

func (m *Matrix) transposed() *Matrix {
	if !m.HasTranspose() {
		m.noteMirrors(m.turn())
	}
	if m.flipped == nil {
		m.flipped = m.dress(m.mirror().of)
	}
	return m.flipped
}

// dress returns t, which is the transpose of some guise of m, as the transpose of m itself.
func (m *Matrix) dress(t *Matrix) *Matrix {
	if t.layout == m.layout.Flipped() && t.alike == m.alike && (!m.alike || t.iso == m.iso) {
		return t
	}
	guise := &Matrix{env: m.env, layout: m.layout.Flipped(), cuts: t.cuts, starts: t.starts, alike: m.alike, iso: m.iso, places: t.places, values: t.values}
	if guise.block = t.block.Copy(); m.alike {
		guise.block, guise.values = store.NewRows(t.block.Layout, t.block.Pattern, nil, m.iso), new(mirror)
	}
	guise.block.Kind, guise.block.Back = m.layout.Kind, m.layout.Back
	return guise
}

// turn makes the transpose. It is a counting sort by column, like that of one process,
// in which the counts and then the entries go to the ranks that will own them. If a
// guise of m has been transposed, only the values are new.
func (m *Matrix) turn() *Matrix {
	l, known := m.layout.Flipped(), m.places.of
	count := newCensus(l.Rows)
	s := m.columnSlab(count)
	next := m.columnCounts(s)
	var ptr []int
	var all entries
	stored := each(m.env, func() int {
		ptr = m.queueUp(next)
		total := ptr[s.len()]
		if known == nil {
			all = m.room(total)
		} else {
			all = entries{known.block.Pattern.Idx, store.Uncleared[word](m.env, l, total)}
		}
		return total
	})
	m.dealColumns(newDealer(m.env, count, s.cuts, !m.alike), func(from int, b store.Batch) {
		next := next[from]
		for p, i := range b.Row {
			i -= uint32(s.lo)
			q := ptr[i] + int(next[i])
			if next[i]++; all.vals != nil {
				all.vals[q] = b.Values[p]
			}
			if known == nil {
				all.idx[q] = b.Col[p]
			}
		}
	})
	sameRows := l.Rows == l.Cols && slices.Equal(s.cuts, m.cuts) && slices.Equal(ptr, m.block.Pattern.Ptr)
	symmetric := sameRows && slices.Equal(all.idx, m.block.Pattern.Idx) && slices.Equal(all.vals, m.block.Vals)
	if !slices.Contains(collective.Each(m.env.Ranks, symmetric), false) {
		return m
	}
	pattern, own := &store.Pattern{Ptr: ptr, Idx: all.idx}, l
	if own.Rows = s.len(); known != nil {
		pattern = known.block.Pattern
	}
	whole := summary{report: report{alike: m.alike, iso: m.iso}, starts: store.PrefixSums(append([]int{0}, stored...))}
	t := newMatrix(m.env, l, s.cuts, store.NewRows(own, pattern, all.vals, m.iso), whole)
	if known != nil {
		t.places = known.places
	}
	return t
}

// columnSlab returns the rows that this rank is to have of the transpose. count is an empty census of those.
func (m *Matrix) columnSlab(count *census) slab {
	if known := m.places.of; known != nil {
		return known.slab()
	}
	count.add(m.block.Pattern.Idx)
	count.pool(m.env.Ranks)
	balanced := count.balanced(m.env.Ranks.Size)
	// Equal cuts make G + G^T local, which is worth some imbalance.
	if m.layout.Rows == m.layout.Cols && count.heaviest(m.cuts) <= count.heaviest(balanced)*9/8 {
		return m.slab()
	}
	return newSlab(m.env, balanced)
}

// queueUp returns the offsets of rows in which the ranks' entries follow each other. It
// turns each rank's counts into where in the row its entries start.
func (m *Matrix) queueUp(counts [][]uint32) []int {
	lengths := make([]uint32, len(counts[0]))
	for _, ofRank := range counts {
		for i, n := range ofRank {
			ofRank[i], lengths[i] = lengths[i], lengths[i]+n
		}
	}
	return m.offsets(lengths)
}

// columnCounts returns, for each rank, how many exceptions it has in each of the columns in s.
func (m *Matrix) columnCounts(s slab) [][]uint32 {
	g, mine := m.env.Ranks, store.Make[uint32](m.env, m.layout, m.layout.Cols)
	for _, j := range m.block.Pattern.Idx {
		mine[j]++
	}
	send, counts := make([][]uint32, g.Size), make([][]uint32, g.Size)
	for r := range g.Size {
		send[r], counts[r] = mine[s.cuts[r]:s.cuts[r+1]], store.Uncleared[uint32](m.env, m.layout, s.len())
	}
	collective.AllToAll(g, send, counts)
	return counts
}

// dealColumns deals the entries of the transpose.
func (m *Matrix) dealColumns(d *dealer, take func(from int, b store.Batch)) {
	first, i := m.cuts[m.env.Ranks.Rank], 0
	d.deal(func() bool {
		for ; i < m.block.Rows && !d.full(); i++ {
			line := m.block.Line(i)
			for p, j := range line.Idx {
				d.add(j, uint32(first+i), line.Value(p))
			}
		}
		return i < m.block.Rows
	}, take)
}
