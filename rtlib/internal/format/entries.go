package format

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
)

// values collects numbers as integers, until the first float converts them all.
type values struct {
	words []Word
	float bool
}

func (v *values) add(n number) {
	if n.isFloat() != v.float {
		n.bits = v.reconcile(n)
	}
	v.words = append(v.words, n.bits)
}

func (v *values) reconcile(n number) Word {
	if v.float {
		return intToFloat(n.bits)
	}
	v.toFloat()
	return n.bits
}

func (v *values) toFloat() {
	if !v.float {
		for i, w := range v.words {
			v.words[i] = intToFloat(w)
		}
		v.float = true
	}
}

// entries are those that one block lists.
type entries struct {
	row, col []uint32
	values
}

// newEntries makes room for n entries.
func newEntries(n int, k kind) (*entries, error) {
	size := 16.0
	if k == noValues {
		size = 8
	}
	if err := reserve(size * float64(n)); err != nil {
		return nil, err
	}
	e := &entries{row: make([]uint32, 0, n), col: make([]uint32, 0, n)}
	if k != noValues {
		e.values = values{make([]Word, 0, n), k == floats}
	}
	return e, nil
}

// addPosition adds an entry whose value, if it has one, is added separately.
func (e *entries) addPosition(row, col uint32) {
	e.row, e.col = append(e.row, row), append(e.col, col)
}

// A grid is the range of the indices that plain lines may have.
type grid struct{ base, rows, cols uint64 }

// takePlain takes lines from b for as long as they match p and lie in g.
func (e *entries) takePlain(b *block, p *pattern, g grid) {
	for b.more() {
		u, v, value, length := p.match(b.data)
		if u, v = u-g.base, v-g.base; length == 0 || u >= g.rows || v >= g.cols {
			return
		}
		b.advance(length)
		e.addPosition(uint32(u), uint32(v))
		if p.values != noValues {
			b.notePoint(value)
			e.add(value)
		}
	}
}

// listEntries joins the blocks of a file, making all values floats if any is.
func listEntries(rows, cols int, parts []*entries) *Listing {
	m := &Listing{Rows: rows, Cols: cols}
	m.Float = slices.ContainsFunc(parts, func(e *entries) bool { return e.float })
	for _, e := range parts {
		if m.Float {
			e.toFloat()
		}
		if len(e.row) > 0 {
			m.Batches = append(m.Batches, Batch{e.row, e.col, e.words})
		}
	}
	return m
}

func countEntries(m *Listing) (n int64) {
	for _, b := range m.Batches {
		n += int64(len(b.Row))
	}
	return n
}

// A position is a row and a column in one sortable word.
type position uint64

func at(row, col uint32) position { return position(row)<<32 | position(col) }

func (p position) row() uint32      { return uint32(p >> 32) }
func (p position) col() uint32      { return uint32(p) }
func (p position) mirror() position { return at(p.col(), p.row()) }

// findByMirror returns the first position off the diagonal whose mirror image is
// listed, or is not, as wanted. It is slow, and for files that look wrong.
func findByMirror(m *Listing, listed bool) (p position, found bool, err error) {
	n := countEntries(m)
	if err := memory.Check(m.Rows, m.Cols, 8*float64(n)); err != nil {
		return 0, false, err
	}
	all := make([]position, 0, n)
	for _, b := range m.Batches {
		for k, row := range b.Row {
			all = append(all, at(row, b.Col[k]))
		}
	}
	slices.Sort(all)
	for _, p := range all {
		if _, ok := slices.BinarySearch(all, p.mirror()); ok == listed && p != p.mirror() {
			return p, true, nil
		}
	}
	return 0, false, nil
}

// newDense returns a dense matrix of zeros.
func newDense(rows, cols int, float bool) (*Listing, error) {
	if err := memory.Check(rows, cols, 8*float64(rows)*float64(cols)); err != nil {
		return nil, err
	}
	return &Listing{Rows: rows, Cols: cols, Float: float, IsDense: true, Dense: make([]Word, rows*cols)}, nil
}
