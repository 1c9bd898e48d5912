package format

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"iter"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
)

// A sparse is the simplest Matrix.
type sparse struct {
	rows, cols int
	float      bool
	at         map[position]Word // without zeros
}

func (s sparse) Size() (rows, cols int) { return s.rows, s.cols }
func (s sparse) IsFloat() bool          { return s.float }
func (s sparse) CountNonZeros() int64   { return int64(len(s.at)) }

func (s sparse) NonZeros() iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		for _, p := range slices.Sorted(maps.Keys(s.at)) {
			if !yield(Entry{int(p.row()), int(p.col()), s.at[p]}) {
				return
			}
		}
	}
}

func (s sparse) add(p position, w Word) {
	if s.float {
		w = math.Float64bits(math.Float64frombits(s.at[p]) + math.Float64frombits(w))
	} else {
		w += s.at[p]
	}
	if s.at[p] = w; w == 0 {
		delete(s.at, p)
	}
}

// String shows a small matrix whole, and a large one as its non-zeros.
func (s sparse) String() string {
	value := func(p position) string { return string(appendNumber(nil, s.at[p], s.float && s.at[p] != 0)) }
	var parts []string
	if min(s.rows, s.cols) == 0 || max(s.rows, s.cols) > 6 {
		for _, p := range slices.Sorted(maps.Keys(s.at)) {
			parts = append(parts, fmt.Sprintf(" %d,%d=%s", p.row(), p.col(), value(p)))
		}
		return fmt.Sprintf("%dx%d%s", s.rows, s.cols, strings.Join(parts, ""))
	}
	for row := range s.rows {
		var cells []string
		for col := range s.cols {
			cells = append(cells, value(at(uint32(row), uint32(col))))
		}
		parts = append(parts, strings.Join(cells, " "))
	}
	return strings.Join(parts, "; ")
}

// gather adds up a listing as load does, and checks the promises of its type.
func gather(t testing.TB, m *Listing) sparse {
	t.Helper()
	s := sparse{m.Rows, m.Cols, m.Float, map[position]Word{}}
	if min(m.Rows, m.Cols) < 0 || m.IsDense && len(m.Dense) != m.Rows*m.Cols || m.Symmetric && m.Rows != m.Cols {
		t.Fatalf("a %dx%d listing has %d dense entries, and Symmetric is %v", m.Rows, m.Cols, len(m.Dense), m.Symmetric)
	}
	for k, w := range m.Dense {
		s.add(at(uint32(k/m.Cols), uint32(k%m.Cols)), w)
	}
	for _, b := range m.Batches {
		if len(b.Col) != len(b.Row) || b.Values != nil && len(b.Values) != len(b.Row) {
			t.Fatalf("a batch has %d rows, %d columns and %d values", len(b.Row), len(b.Col), len(b.Values))
		}
		for k, row := range b.Row {
			p, w := at(row, b.Col[k]), Word(1)
			if int64(p.row()) >= int64(m.Rows) || int64(p.col()) >= int64(m.Cols) {
				t.Fatalf("entry (%d, %d) is outside %dx%d", p.row(), p.col(), m.Rows, m.Cols)
			}
			if b.Values != nil {
				w = b.Values[k]
			} else if m.Float {
				w = intToFloat(1)
			}
			if s.add(p, w); m.Symmetric && p != p.mirror() {
				s.add(p.mirror(), w)
			}
		}
	}
	return s
}

// showLabels writes numeric labels and rows of bytes alike as a list.
func showLabels(labels *Listing, text bool) string {
	var list []string
	for row := range slices.Chunk(labels.Dense, max(1, labels.Cols)) {
		var s []byte
		for _, w := range row {
			if !text {
				s = appendNumber(s, w, labels.Float)
			} else if w != 0 {
				s = append(s, byte(w))
			}
		}
		list = append(list, string(s))
	}
	return strings.Join(list, "|")
}

// outcome reads data and describes the result or the error.
func outcome(t testing.TB, name string, data []byte, goal purpose, blockSize int) string {
	t.Helper()
	m, labels, err := read(Source{Name: name, Reader: bytes.NewReader(data)}, goal, blockSize)
	if err != nil {
		return err.Error()
	}
	if labels == nil {
		return gather(t, m).String()
	}
	if labels.Rows != m.Rows || len(labels.Dense) != labels.Rows*labels.Cols {
		t.Fatalf("%dx%d labels for %d vertices", labels.Rows, labels.Cols, m.Rows)
	}
	return showLabels(labels, labels.Cols > 1) + ": " + gather(t, m).String()
}

// An example is a file, and what it loads as or how its error begins.
type example struct{ about, text, want string }

// tinyBlock makes nearly every line a block of its own.
const tinyBlock = 5

func testExamples(t *testing.T, name string, goal purpose, examples []example) {
	for _, e := range examples {
		t.Run(e.about, func(t *testing.T) {
			for _, size := range []int{blockSize, tinyBlock} {
				got := outcome(t, name, []byte(e.text), goal, size)
				if got != e.want && !(strings.HasPrefix(e.want, name+":") && strings.HasPrefix(got, e.want)) {
					t.Errorf("in blocks of %d:\n got %s\nwant %s", size, got, e.want)
				}
			}
		})
	}
}

func gzipped(text string) string {
	var buf bytes.Buffer
	z := gzip.NewWriter(&buf)
	z.Write([]byte(text))
	z.Close()
	return buf.String()
}
