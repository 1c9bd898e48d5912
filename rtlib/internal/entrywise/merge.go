package entrywise

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A placing records where a merge put the exceptions of a pattern, so that
// their values can follow without another merge.
type placing struct {
	pattern *store.Pattern
	first   int      // the number of the first exception
	places  []uint32 // of each from there on
}

// block returns the entries of m at the places from lo on, as a loader does.
func (pl placing) block(m *store.Matrix, lo int, buf []word) []word {
	store.Fill(buf, m.Back)
	from, _ := slices.BinarySearch(pl.places, uint32(lo))
	to, _ := slices.BinarySearch(pl.places, uint32(lo+len(buf)))
	if m.Vals == nil {
		for _, k := range pl.places[from:to] {
			buf[int(k)-lo] = m.Iso
		}
		return buf
	}
	vals := m.Vals[pl.first+from : pl.first+to]
	for p, k := range pl.places[from:to] {
		buf[int(k)-lo] = vals[p]
	}
	return buf
}

// mergeTwo fills an empty run with the columns that rows lo up to hi have in a or in b.
func mergeTwo(run *store.Run, a, b *store.Pattern, lo, hi int, spare *store.Buffer[uint32]) []placing {
	x, y := a.Idx[a.Ptr[lo]:a.Ptr[hi]], b.Idx[b.Ptr[lo]:b.Ptr[hi]]
	places := spare.Get(len(x) + len(y))
	ofX, ofY := places[:len(x)], places[len(x):]
	cols, n := slices.Grow(run.Idx, len(places))[:len(places)], 0
	for i := lo; i < hi; i++ {
		n = mergeRow(cols, n, a.Row(i), b.Row(i), ofX[a.Ptr[i]-a.Ptr[lo]:], ofY[b.Ptr[i]-b.Ptr[lo]:])
		run.Ends = append(run.Ends, n)
	}
	run.Idx = cols[:n]
	return []placing{{a, a.Ptr[lo], ofX}, {b, b.Ptr[lo], ofY}}
}

// mergeRow is union, into cols from n on, with the place of each index noted. It returns the new n.
func mergeRow(cols []uint32, n int, a, b, ofA, ofB []uint32) int {
	ofA, ofB = ofA[:len(a)], ofB[:len(b)]
	p, q := 0, 0
	for ; p < len(a) && q < len(b); n++ {
		i, j := a[p], b[q]
		cols[n], ofA[p], ofB[q] = min(i, j), uint32(n), uint32(n) // the one that waits is noted again
		p += int(algebra.Bit(i <= j))
		q += int(algebra.Bit(j <= i))
	}
	if a, ofA = a[p:], ofA[p:]; len(a) == 0 {
		a, ofA = b[q:], ofB[q:]
	}
	for p, i := range a {
		cols[n+p], ofA[p] = i, uint32(n+p)
	}
	return n + len(a)
}

// mergeMany fills a run with the columns that rows lo up to hi have in any of the patterns.
func mergeMany(run *store.Run, patterns []*store.Pattern, lo, hi int, spare *store.Buffer[uint32]) {
	for i := lo; i < hi; i++ {
		start, row := len(run.Idx), patterns[0].Row(i)
		for k, other := range patterns[1:] {
			if k > 0 {
				row = append(spare.Get(len(run.Idx) - start)[:0], run.Idx[start:]...)
			}
			run.Idx = union(run.Idx[:start], row, other.Row(i))
		}
		run.EndRow()
	}
}

// union appends the indices that are in either rising list.
func union(dst, a, b []uint32) []uint32 {
	n := len(dst)
	dst = slices.Grow(dst, len(a)+len(b))[:n+len(a)+len(b)]
	p, q := 0, 0
	for p < len(a) && q < len(b) {
		i, j := a[p], b[q]
		dst[n] = min(i, j)
		n++
		p += int(algebra.Bit(i <= j))
		q += int(algebra.Bit(j <= i))
	}
	return append(append(dst[:n], a[p:]...), b[q:]...)
}
