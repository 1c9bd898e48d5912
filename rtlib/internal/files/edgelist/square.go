package edgelist

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/network"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/sample"
)

// headsOfSquare returns the header of an adjacency matrix whose rows have the names of its columns, without the
// corner. It returns nil for anything else.
func headsOfSquare(s *sample.Sample) (top int, heads [][]byte) {
	top = slices.IndexFunc(s.Head(), s.HasColumns)
	if top < 0 || top+2 >= len(s.Rows) {
		return 0, nil
	}
	header, rows := s.Rows[top], s.Rows[top+1:]
	heads = header.Cells[max(0, len(header.Cells)-(rows[0].Width-1)):]
	if len(heads) != rows[0].Width-1 || len(rows) != min(len(heads), sample.MostRows-1-top) {
		return 0, nil
	}
	for _, r := range rows {
		isNamed := slices.ContainsFunc(heads, func(head []byte) bool { return bytes.Equal(head, r.Cells[0]) })
		if !isNamed || slices.ContainsFunc(r.Cells[1:], sample.IsWord) {
			return 0, nil
		}
	}
	// Rows of numbers alone may be edges that happen to match, unless the corner is empty.
	if input.AllNumbers(header.Cells) {
		return 0, nil
	}
	return top, heads
}

// readSquare reads such a matrix. An empty cell is no edge, and nor is a 0.
func readSquare(t *input.Text, s *sample.Sample, top int, heads [][]byte) (*listing.Listing, error) {
	header, places, vertices := s.Rows[top], make(map[string]uint32), make([]network.Vertex, len(heads))
	for v, head := range heads {
		if _, repeated := places[string(head)]; repeated {
			return nil, report.ErrorAt(header.Number, "two columns are headed %s", report.Quote(head))
		}
		places[string(head)], vertices[v].ID = uint32(v), string(head)
	}
	t.SkipThrough(header.Line)
	t.Account.Find("layout", "an adjacency matrix with names along its sides", false)
	type part struct {
		*listing.Entries
		rows, lines []int
	}
	parts, err := input.ParseBody(t, func(b *input.Block) (p part, err error) {
		p.Entries = new(listing.Entries)
		for b.More() {
			record := b.TakeRecord(s.Sep)
			cells, err := b.Split(record, s.Sep)
			if err == nil && (len(input.Filled(cells)) == 0 || input.IsRemark(record)) {
				continue
			} else if err != nil || len(cells) <= len(heads) || len(input.Filled(cells)) > len(heads)+1 {
				return p, cmp.Or(err, fmt.Errorf("a row needs a name and %d numbers, but this one has %s", len(heads), report.Fields(len(cells))))
			}
			row, known := places[string(cells[0])]
			if p.rows, p.lines = append(p.rows, int(row)), append(p.lines, b.Line); !known {
				return p, fmt.Errorf("no column is headed %s, as this row is", report.Quote(cells[0]))
			}
			for col, cell := range input.Filled(cells)[1:] {
				if len(cell) == 0 {
					continue
				} else if n, err := b.Value(cell, s.Sep, listing.AsWritten); err != nil {
					return p, err
				} else if n.Float() != 0 {
					p.AddPosition(row, uint32(col))
					p.Values.Add(n)
				}
			}
		}
		return p, listing.Reserve(16 * float64(len(p.Row)))
	})
	if err != nil {
		return nil, err
	}
	var entries []*listing.Entries
	hasRow := make([]bool, len(heads))
	for _, p := range parts {
		entries = append(entries, p.Entries)
		for k, row := range p.rows {
			if hasRow[row] {
				return nil, report.ErrorAt(p.lines[k], "a second row is called %q", vertices[row].ID)
			}
			hasRow[row] = true
		}
	}
	if v := slices.Index(hasRow, false); v >= 0 {
		return nil, report.ErrorAt(t.LinesRead, "the matrix has no row for %q", vertices[v].ID)
	}
	m := listing.Join(len(heads), len(heads), entries)
	m.IsGraph = true
	return m, network.Name(t, m, vertices, false)
}
