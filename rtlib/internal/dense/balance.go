package dense

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A scaling multiplies entry i, j by 2^(rows[i]+cols[j]), which is exact. It
// brings every entry below 1, and entry i, match[i] of each row to at least 1/2,
// where match is a permutation.
//
// Dividing rows and then columns by their largest entries is not enough: one
// huge column can leave two rows looking alike. Following Olschowka and Neumaier,
// match is instead the permutation with the greatest sum of exponents, which no
// scaling of the input changes, and the shifts are that problem's dual solution.
type scaling struct{ rows, cols, match []int }

const (
	unmatched   = -1
	unreachable = math.MaxInt
)

// balance finds a scaling for a. There is none if every permutation meets a zero.
func balance(t *work.Team, a view) (s scaling, ok bool) {
	n := a.rows
	ints := make([]int, 7*n)
	take := func(fill int) []int {
		part := ints[:n:n]
		ints = ints[n:]
		for i := range part {
			part[i] = fill
		}
		return part
	}
	m := matcher{
		scaling: scaling{rows: take(unreachable), cols: take(unreachable), match: take(unmatched)},
		a:       a, owner: take(unmatched), distance: take(0), via: take(0), order: take(0),
	}
	for i := range n {
		top := 0.0
		for _, x := range a.row(i) {
			if x = math.Abs(x); x > top {
				top = x
			}
		}
		m.rows[i] = -exponent(top)
		for j, x := range a.row(i) {
			if x != 0 {
				m.cols[j] = min(m.cols[j], -exponent(x)-m.rows[i])
			}
		}
	}
	if slices.Contains(m.cols, unreachable) {
		return s, false
	}
	for i := range n {
		t.Poll()
		if !m.augment(i) {
			return s, false
		}
	}
	return m.scaling, true
}

func (s scaling) apply(a view) {
	for i, by := range s.rows {
		row := a.row(i)
		for j, x := range row {
			row[j] = shift(x, by+s.cols[j])
		}
	}
}

// A matcher runs the Hungarian method. The length of an entry is the number of
// doublings by which, once scaled, it falls short of 1/2.
type matcher struct {
	scaling
	a     view
	owner []int // the inverse of match

	// The state of one search, for each column: its distance and the row that
	// gave it. Order lists the columns, those whose distance is final first.
	distance, via, order []int
}

// augment matches the row start, along a shortest path to a free column.
func (m *matcher) augment(start int) bool {
	for j := range m.order {
		m.order[j], m.distance[j] = j, unreachable
	}
	for row, reach, done := start, 0, 0; ; done++ {
		open := m.order[done:]
		next := m.relax(row, reach, open)
		open[0], open[next] = open[next], open[0]
		col := open[0]
		if reach = m.distance[col]; reach == unreachable {
			return false
		}
		if row = m.owner[col]; row == unmatched {
			m.rescale(start, reach, m.order[:done])
			for col != unmatched {
				row = m.via[col]
				m.owner[col] = row
				col, m.match[row] = m.match[row], col
			}
			return true
		}
	}
}

// relax offers the open columns a path through row, which lies at distance
// reach, and returns the index in open of the nearest. Of equals it prefers a
// free one, so that in most matrices the first row ends the search.
func (m *matcher) relax(row, reach int, open []int) (nearest int) {
	entries, base, least := m.a.row(row), reach-m.rows[row], unreachable
	for at, j := range open {
		if x := entries[j]; x != 0 {
			if d := base - m.cols[j] - exponent(x); d < m.distance[j] {
				m.distance[j], m.via[j] = d, row
			}
		}
		if d := m.distance[j]; d < least || d == least && m.owner[j] == unmatched {
			nearest, least = at, d
			if d == reach && m.owner[j] == unmatched {
				break
			}
		}
	}
	return nearest
}

// rescale shrinks the path just found from length reach to 0, given the columns
// that the search passed, and makes no length negative.
func (m *matcher) rescale(start, reach int, passed []int) {
	m.rows[start] += reach
	for _, j := range passed {
		gap := reach - m.distance[j]
		m.rows[m.owner[j]] += gap
		m.cols[j] -= gap
	}
}
