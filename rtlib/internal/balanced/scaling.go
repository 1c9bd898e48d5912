package balanced

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/heap"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A Scaling multiplies entry i, j by 2^(RowShifts[i]+ColShifts[j]), which is exact.
type Scaling struct{ RowShifts, ColShifts []int }

// Apply writes the scaled values of a to scaled, which may be a's own.
func (s Scaling) Apply(t *work.Team, a Rows, scaled []float64) Rows {
	result := a
	result.Vals = scaled
	a.inRuns(t, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			cols, vals := a.Row(i)
			_, into := result.Row(i)
			for p, j := range cols {
				into[p] = Shift(vals[p], s.RowShifts[i]+s.ColShifts[j])
			}
		}
	})
	return result
}

// ByDiagonal returns the symmetric scaling that brings the diagonal near 1, if that leaves
// no entry above 2^favour. It does for any definite matrix.
func ByDiagonal(a Rows, favour int) (s Scaling, ok bool) {
	shifts := make([]int, a.N)
	for i := range shifts {
		cols, vals := a.Row(i)
		diagonal, found := slices.BinarySearch(cols, uint32(i))
		if !found || vals[diagonal] == 0 {
			return s, false
		}
		shifts[i] = -exponent(vals[diagonal]) >> 1
		for p, j := range cols[:diagonal] {
			if vals[p] != 0 && exponent(vals[p])+shifts[i]+shifts[j] > favour {
				return s, false
			}
		}
	}
	return Scaling{shifts, shifts}, true
}

const (
	unmatched   = math.MaxUint32
	unreachable = math.MaxInt32
)

// ByMatching returns a scaling that brings every entry below 1, and entry i, match[i] of each row to at
// least 1/2, where match is a permutation. There is none if every permutation meets a zero.
// An entry on the diagonal counts as 2^favour times what it is.
//
// Dividing rows and then columns by their largest entries is not enough: one
// huge column can leave two rows looking alike. Following Olschowka and Neumaier,
// match is instead the permutation with the greatest sum of exponents, which no
// scaling of the input changes, and the shifts are that problem's dual solution.
func ByMatching(t *work.Team, a Rows, favour int) (s Scaling, match []uint32) {
	n := a.N
	m := matcher{
		Scaling: Scaling{make([]int, n), slices.Repeat([]int{unreachable}, n)}, a: a, favour: favour,
		match: slices.Repeat([]uint32{unmatched}, n), owner: slices.Repeat([]uint32{unmatched}, n),
		distance: slices.Repeat([]int32{unreachable}, n), via: make([]uint32, n),
	}
	for i := range uint32(n) {
		cols, vals := a.Row(int(i))
		top := math.MinInt32
		for p, j := range cols {
			if vals[p] != 0 {
				top = max(top, m.exponent(i, j, vals[p]))
			}
		}
		m.RowShifts[i] = -top
		for p, j := range cols {
			if vals[p] != 0 {
				m.ColShifts[j] = min(m.ColShifts[j], top-m.exponent(i, j, vals[p]))
			}
		}
	}
	for i := range uint32(n) {
		cols, vals := a.Row(int(i))
		if p, found := slices.BinarySearch(cols, i); found && vals[p] != 0 && m.length(i, i, vals[p]) == 0 {
			m.match[i], m.owner[i] = i, i
		}
	}
	// Taking the easy matches first leaves the searches shorter.
	for i := range uint32(n) {
		cols, vals := a.Row(int(i))
		for p := 0; p < len(cols) && m.match[i] == unmatched; p++ {
			if j := cols[p]; m.owner[j] == unmatched && vals[p] != 0 && m.length(i, j, vals[p]) == 0 {
				m.match[i], m.owner[j] = j, i
			}
		}
	}
	for i := range uint32(n) {
		if t.Poll(); m.match[i] == unmatched && !m.augment(i) {
			return s, nil
		}
	}
	return m.Scaling, m.match
}

// A matcher runs the Hungarian method.
type matcher struct {
	Scaling
	a            Rows
	favour       int
	match, owner []uint32 // each the inverse of the other

	// The state of one search: for each column its distance and the row that gave it,
	// the columns that have one, and those that have an owner and are yet to be passed.
	distance []int32
	via      []uint32
	reached  []uint32
	open     heap.Heap
}

func (m *matcher) exponent(i, j uint32, x float64) int {
	if i == j {
		return exponent(x) + m.favour
	}
	return exponent(x)
}

// length is the number of doublings by which an entry, once scaled, falls short of 1/2.
func (m *matcher) length(i, j uint32, x float64) int32 {
	return int32(-m.exponent(i, j, x) - m.RowShifts[i] - m.ColShifts[j])
}

// augment matches the row start, along a shortest path to a free column.
func (m *matcher) augment(start uint32) bool {
	m.reached, m.open = m.reached[:0], m.open[:0]
	free, shortest := m.relax(start, 0, unmatched, unreachable)
	for len(m.open) > 0 {
		reach, col := m.open.Pop()
		if reach >= shortest {
			break
		} else if reach == m.distance[col] {
			free, shortest = m.relax(m.owner[col], reach, free, shortest)
		}
	}
	if free == unmatched {
		return false
	}
	// Shrink the path to length 0, and make no length negative.
	m.RowShifts[start] += int(shortest)
	for _, j := range m.reached {
		if gap := int(shortest - m.distance[j]); gap > 0 {
			m.RowShifts[m.owner[j]] += gap
			m.ColShifts[j] -= gap
		}
		m.distance[j] = unreachable
	}
	for col := free; col != unmatched; {
		row := m.via[col]
		m.owner[col] = row
		col, m.match[row] = m.match[row], col
	}
	return true
}

// relax offers each column a path through row, which lies at distance reach. It is given
// the nearest free column so far and its distance, and returns them renewed.
func (m *matcher) relax(row uint32, reach int32, free uint32, shortest int32) (uint32, int32) {
	cols, vals := m.a.Row(int(row))
	for p, j := range cols {
		d := reach + m.length(row, j, vals[p])
		if vals[p] == 0 || d >= min(shortest, m.distance[j]) {
			continue
		}
		if m.distance[j] == unreachable {
			m.reached = append(m.reached, j)
		}
		if m.distance[j], m.via[j] = d, row; m.owner[j] != unmatched {
			m.open.Push(d, j)
		} else if free, shortest = j, d; d == reach { // as in most rows
			break
		}
	}
	return free, shortest
}
