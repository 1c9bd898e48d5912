package formats

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"iter"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
)

// A sparse is the simplest Matrix.
type sparse struct {
	rows, cols int
	float      bool
	at         map[listing.Position]numeral.Word // without zeros
}

func (s sparse) Size() (rows, cols int) { return s.rows, s.cols }

func (s sparse) IsFloat() bool { return s.float }

func (s sparse) Holders() int { return 1 }

func (s sparse) CountListed() int64 { return int64(len(s.at)) }

func (s sparse) Listed() iter.Seq[listing.Entry] {
	return func(yield func(listing.Entry) bool) {
		for _, p := range slices.Sorted(maps.Keys(s.at)) {
			if !yield(listing.Entry{Row: int(p.Row()), Col: int(p.Col()), Value: s.at[p]}) {
				return
			}
		}
	}
}

func (s sparse) Absent() numeral.Word { return 0 }

func (s sparse) IsSymmetric() bool {
	for p, w := range s.at {
		if s.at[p.Mirror()] != w {
			return false
		}
	}
	return s.rows == s.cols
}

func (s sparse) add(p listing.Position, w numeral.Word) {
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
	value := func(p listing.Position) string { return string(numeral.Append(nil, s.at[p], s.float && s.at[p] != 0)) }
	var parts []string
	if min(s.rows, s.cols) == 0 || max(s.rows, s.cols) > 6 {
		for _, p := range slices.Sorted(maps.Keys(s.at)) {
			parts = append(parts, fmt.Sprintf(" %d,%d=%s", p.Row(), p.Col(), value(p)))
		}
		return fmt.Sprintf("%dx%d%s", s.rows, s.cols, strings.Join(parts, ""))
	}
	for row := range s.rows {
		var cells []string
		for col := range s.cols {
			cells = append(cells, value(listing.At(uint32(row), uint32(col))))
		}
		parts = append(parts, strings.Join(cells, " "))
	}
	return strings.Join(parts, "; ")
}

// gather adds up a listing as load does, and checks the promises of its type.
func gather(t testing.TB, m *listing.Listing) sparse {
	t.Helper()
	s := sparse{m.Rows, m.Cols, m.Float, map[listing.Position]numeral.Word{}}
	if min(m.Rows, m.Cols) < 0 || m.IsDense && len(m.Dense) != m.Rows*m.Cols || m.Symmetric && m.Rows != m.Cols {
		t.Fatalf("a %dx%d listing has %d dense entries, and Symmetric is %v", m.Rows, m.Cols, len(m.Dense), m.Symmetric)
	}
	if m.Compressed != nil {
		m.ListNonZeros()
	}
	for k, w := range m.Dense {
		s.add(listing.At(uint32(k/m.Cols), uint32(k%m.Cols)), w)
	}
	for _, b := range m.Batches {
		if len(b.Col) != len(b.Row) || b.Values != nil && len(b.Values) != len(b.Row) {
			t.Fatalf("a batch has %d rows, %d columns and %d values", len(b.Row), len(b.Col), len(b.Values))
		}
		for k, row := range b.Row {
			p, w := listing.At(row, b.Col[k]), numeral.Word(1)
			if int64(p.Row()) >= int64(m.Rows) || int64(p.Col()) >= int64(m.Cols) {
				t.Fatalf("entry (%d, %d) is outside %dx%d", p.Row(), p.Col(), m.Rows, m.Cols)
			}
			if b.Values != nil {
				w = b.Values[k]
			} else if m.Float {
				w = numeral.IntToFloat(1)
			}
			if s.add(p, w); (m.Symmetric || b.Both != nil && b.Both[k]) && p != p.Mirror() {
				s.add(p.Mirror(), w)
			}
		}
	}
	return s
}

func showNames(t testing.TB, names *listing.Names, want int) string {
	t.Helper()
	if names.Len() != want {
		t.Fatalf("%d names for %d vertices", names.Len(), want)
	}
	var list []string
	for i := range want {
		list = append(list, string(names.At(i)))
	}
	return strings.Join(list, "|")
}

// show describes a listing: its names, if it has them, and then its entries.
func show(t testing.TB, m *listing.Listing) string {
	t.Helper()
	names := ""
	if m.RowNames != m.ColNames {
		names = showNames(t, m.RowNames, m.Rows) + " by "
	}
	if m.ColNames != nil {
		names += showNames(t, m.ColNames, m.Cols) + ": "
	}
	return names + gather(t, m).String()
}

func readMatrix(src input.Source) (*listing.Listing, error) { return Read(src, input.AsMatrix) }

func readGraph(src input.Source) (*listing.Listing, error) { return Read(src, input.AsGraph) }

func write(w io.Writer, name string, m listing.Matrix) error {
	write, err := Prepare(name, listing.Graph{Matrix: m})
	if err != nil {
		return err
	}
	return write(w)
}

// outcome reads data and describes the result or the error.
func outcome(t testing.TB, name string, data []byte, goal input.Purpose, blockSize int) string {
	t.Helper()
	m, err := read(input.Source{Name: name, Reader: bytes.NewReader(data)}, goal, blockSize)
	if err != nil {
		return err.Error()
	}
	return show(t, m)
}

// An example is a file, and what it loads as or how its error begins.
type example struct{ about, text, want string }

// tinyBlock makes nearly every line a block of its own.
const tinyBlock = 5

func testExamples(t *testing.T, name string, goal input.Purpose, examples []example) {
	for _, e := range examples {
		t.Run(e.about, func(t *testing.T) {
			for _, size := range []int{input.BlockSize, tinyBlock} {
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
