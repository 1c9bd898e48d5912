package text

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/labels"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Rows reads a settled matrix of names: a column of numbers, or for each name a
// row of bytes that is padded with zeros.
type Rows struct {
	m     *store.Matrix
	what  string
	words []algebra.Word
	name  []byte
}

// NewRows returns the names in m. what says what they are for.
func NewRows(m *store.Matrix, what string) *Rows { return &Rows{m: m, what: what} }

// At returns name i, which lasts until the next call.
func (r *Rows) At(i int) []byte {
	m := r.m
	if r.name = r.name[:0]; m.Cols == 1 {
		r.name = numeral.Append(r.name, m.Entry(i, 0), m.Kind == algebra.Float)
		return r.name
	}
	// A piece at a time, since the padding may be far longer than the name.
	const piece = 64
	for lo := 0; lo < m.Cols; lo += piece {
		r.words = slices.Grow(r.words[:0], piece)[:min(piece, m.Cols-lo)]
		m.Read(r.words, int64(i)*int64(m.Cols)+int64(lo))
		for _, w := range r.words {
			c, ok := m.Kind.Num(w).Whole()
			if !ok || c < 0 || c > 255 {
				fault.Raise("%s must be one column of numbers or rows of text, but is %s and holds %v, which is not a byte", r.what, m.Shape(), m.Kind.Num(w))
			}
			if c == 0 {
				return r.name
			}
			r.name = append(r.name, byte(c))
		}
	}
	return r.name
}

// Bisect looks for a name in both orders that loaders sort by.
func (r *Rows) Bisect(name []byte) (row int, ok bool) {
	is := func(i int) bool { return i < r.m.Rows && bytes.Equal(r.At(i), name) }
	if i := sort.Search(r.m.Rows, func(i int) bool { return bytes.Compare(r.At(i), name) >= 0 }); is(i) {
		return i, true
	}
	if value, ok := labels.Value(name); ok {
		i := sort.Search(r.m.Rows, func(i int) bool { return compareNumeral(r.At(i), value) >= 0 })
		// A column holds just the value, and rows of bytes may have several spellings of it.
		for ; i < r.m.Rows && compareNumeral(r.At(i), value) == 0; i++ {
			if r.m.Cols == 1 || is(i) {
				return i, true
			}
		}
	}
	return 0, false
}

// Find returns the row that has a name. It goes through them all only if bisection fails. The error
// for a name that is not there quotes near ones only if suggests is set, since they may be secret.
func (r *Rows) Find(name []byte, suggests bool, poll func()) int {
	if i, ok := r.Bisect(name); ok {
		return i
	}
	near := nearest{name: labels.Fold(nil, name)}
	for i := range r.m.Rows {
		if poll(); bytes.Equal(r.At(i), name) {
			return i
		}
		if suggests {
			near.consider(r.name)
		}
	}
	fault.Check(NoSuchName(name, near.advice()))
	return -1
}

// NoSuchName returns the error for a name that is not there.
func NoSuchName(name []byte, advice string) error {
	return fault.As(fault.ErrArgument, fmt.Errorf("no vertex is called %s%s", report.Quote(name), advice))
}

// compareNumeral orders a name by its value. One that has none comes last.
func compareNumeral(name []byte, value numeral.Number) int {
	n, ok := labels.Value(name)
	if !ok {
		return 1
	}
	if !n.IsFloat() && !value.IsFloat() {
		return cmp.Compare(int64(n.Bits), int64(value.Bits))
	}
	return cmp.Compare(n.Float(), value.Float())
}

// nearest keeps the few names that are most like one that is not there.
type nearest struct {
	name   []byte // folded
	found  []candidate
	folded []byte
	costs  []int
}

type candidate struct {
	name     string
	distance int
}

func (n *nearest) consider(name []byte) {
	const offered, longest = 3, 200
	if len(n.name) > longest {
		return
	}
	n.folded = labels.Fold(n.folded[:0], name)
	allowed := min(3, (len(n.name)+1)/3)
	distance := allowed + 1
	if gap := len(n.folded) - len(n.name); -allowed <= gap && gap <= allowed {
		distance = n.distanceTo(n.folded)
	}
	// A part of a name, such as a surname, counts as the furthest of slips.
	if distance > allowed && (len(n.name) < 3 || !bytes.Contains(n.folded, n.name)) {
		return
	}
	distance = min(distance, allowed+1)
	at := sort.Search(len(n.found), func(k int) bool { return n.found[k].distance > distance })
	if at < offered {
		n.found = slices.Insert(n.found, at, candidate{report.Quote(name), distance})
		n.found = n.found[:min(len(n.found), offered)]
	}
}

// distanceTo counts the bytes to add, drop or change to get from n's name to other.
func (n *nearest) distanceTo(other []byte) int {
	n.costs = n.costs[:0]
	for j := range len(other) + 1 {
		n.costs = append(n.costs, j)
	}
	for i, a := range n.name {
		diagonal := n.costs[0]
		n.costs[0] = i + 1
		for j, b := range other {
			diagonal, n.costs[j+1] = n.costs[j+1], min(n.costs[j]+1, n.costs[j+1]+1, diagonal+int(algebra.Bit(a != b)))
		}
	}
	return n.costs[len(other)]
}

func (n *nearest) advice() string {
	if len(n.found) == 0 {
		return ""
	}
	var names []string
	for _, c := range n.found {
		names = append(names, c.name)
	}
	return "; did you mean " + strings.Join(names, " or ") + "?"
}
