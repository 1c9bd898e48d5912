package store

import (
	"math/bits"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Sending each entry straight to its column would miss the cache every time. So a
// transposition deals the entries into a few hundred groups of consecutive columns,
// and then sorts each group within the cache. Both steps are stable, so rows stay in
// order. A group is dealt where it will end up, and an entry's column within it rides
// in the bits that its row does not need, so the result is all the memory it takes.

type transposition struct {
	from   *Matrix
	shift  uint  // a column's group is its number shifted right
	starts []int // of each group, and then the end
	to     *Pattern
	vals   []Word
}

// byColumns returns the pattern and the values of the transpose of compressed rows.
func (e *Env) byColumns(m *Matrix) (*Pattern, []Word) {
	const mostGroups, widest = 1024, 16
	l, total := m.Flipped(), m.Stored()
	groups := min(mostGroups, 1+total/(work.Chunk()/2))
	spareBits := 32 - bits.Len(uint(m.Rows-1))
	t := &transposition{from: m, shift: uint(min(widest, spareBits, bits.Len(uint((m.Cols-1)/groups))))}
	t.starts = Make[int](e, l, (m.Cols-1)>>t.shift+2)
	t.to = &Pattern{Ptr: Uncleared[int](e, l, int64(m.Cols)+1), Idx: Uncleared[uint32](e, l, total)}
	if t.to.Ptr[0] = 0; m.Vals != nil {
		t.vals = Uncleared[Word](e, l, total)
	}
	t.deal(e)
	e.Rows(t.starts, func(worker, lo, hi int) {
		for group := lo; group < hi; group++ {
			t.sort(e.Scratch(worker), group)
		}
	})
	return t.to, t.vals
}

// deal gives each worker a share of the rows, which it counts alone, so that none waits for another.
func (t *transposition) deal(e *Env) {
	src, total, groups := t.from.Pattern, t.from.Stored(), len(t.starts)-1
	shares := max(1, min(e.Size(), total/work.Chunk(), total/groups))
	cuts := work.Split(src.Ptr, (total+t.from.Rows)/shares+1)
	next := make([][]int, len(cuts)-1) // where in each group a share writes next
	e.Each(len(next), func(_, s int) {
		counts, shift := Make[int](e, t.from.Layout, groups), t.shift&31
		for _, j := range src.Idx[src.Ptr[cuts[s]]:src.Ptr[cuts[s+1]]] {
			counts[j>>shift]++
		}
		next[s] = counts
	})
	for group := range groups {
		end := t.starts[group]
		for _, counts := range next {
			counts[group], end = end, end+counts[group]
		}
		t.starts[group+1] = end
	}
	e.Each(len(next), func(_, s int) { t.dealRows(cuts[s], cuts[s+1], next[s]) })
}

func (t *transposition) dealRows(lo, hi int, next []int) {
	ptr, cols, from := t.from.Pattern.Ptr, t.from.Pattern.Idx, t.from.Vals
	keys, vals, shift := t.to.Idx, t.vals, t.shift&31
	for i := lo; i < hi; i++ {
		for p, end := ptr[i], ptr[i+1]; p < end; p++ {
			j := cols[p]
			q := next[j>>shift]
			next[j>>shift], keys[q] = q+1, uint32(i)<<shift|j&(1<<shift-1)
			if vals != nil {
				vals[q] = from[p]
			}
		}
	}
}

// sort is a counting sort of one group, from a copy in scratch memory. It sets where its columns end.
func (t *transposition) sort(s *Scratch, group int) {
	start, end, shift := t.starts[group], t.starts[group+1], t.shift&31
	next := t.to.Ptr[group<<shift+1:]
	next = next[:min(len(next), 1<<shift)]
	keys := append(s.Indices.Get(end - start)[:0], t.to.Idx[start:end]...)
	clear(next)
	for _, key := range keys {
		next[key&(1<<shift-1)]++
	}
	q := start
	for j, count := range next {
		next[j], q = q, q+count
	}
	rows, vals, dealt := t.to.Idx, t.vals, []Word(nil)
	if vals != nil {
		dealt = append(s.Words.Get(end - start)[:0], vals[start:end]...)
	}
	for p, key := range keys {
		j := key & (1<<shift - 1)
		q := next[j]
		if next[j], rows[q] = q+1, key>>shift; vals != nil {
			vals[q] = dealt[p]
		}
	}
}
