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
// in which the counts and then the entries go to the ranks that will own them.
func (m *Matrix) turn() *Matrix {
	g, l := m.env.Ranks, m.layout.Flipped()
	count := newCensus(l.Rows)
	count.add(m.block.Pattern.Idx)
	count.pool(g)
	s := newSlab(m.env, count.balanced(g.Size))
	// Equal cuts make G + G^T local, which is worth some imbalance.
	if l.Rows == l.Cols && count.heaviest(m.cuts) <= count.heaviest(s.cuts)*9/8 {
		s = m.slab()
	}
	t := &Matrix{env: m.env, layout: l, alike: m.alike, iso: m.iso}
	next := m.columnCounts(s)
	var ptr []int
	var all entries
	stored := each(m.env, func() int {
		// Within a row of the result, the ranks' entries follow each other.
		ptr = store.Make[int](m.env, l, s.len()+1)
		for i := range s.len() {
			var length uint32
			for _, counts := range next {
				counts[i], length = length, length+counts[i]
			}
			ptr[i+1] = ptr[i] + int(length)
		}
		all = t.room(ptr[s.len()])
		return len(all.idx)
	})
	m.dealColumns(newDealer(m.env, count, s.cuts, !m.alike), func(from int, b store.Batch) {
		next := next[from]
		for p, i := range b.Row {
			i -= uint32(s.lo)
			q := ptr[i] + int(next[i])
			if next[i]++; all.vals != nil {
				all.vals[q] = b.Values[p]
			}
			all.idx[q] = b.Col[p]
		}
	})
	sameRows := l.Rows == l.Cols && slices.Equal(s.cuts, m.cuts) && slices.Equal(ptr, m.block.Pattern.Ptr)
	symmetric := sameRows && slices.Equal(all.idx, m.block.Pattern.Idx) && slices.Equal(all.vals, m.block.Vals)
	if !slices.Contains(collective.Each(g, symmetric), false) {
		return m
	}
	starts := store.PrefixSums(append([]int{0}, stored...))
	return newMatrix(m.env, l, s.cuts, t.rows(ptr, all), summary{report: report{alike: m.alike, iso: m.iso}, starts: starts})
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
