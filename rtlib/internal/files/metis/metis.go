// Package metis reads METIS graphs.
package metis

import (
	"errors"
	"fmt"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

// A metisHeader is the first line of a METIS graph. Each later line, even a blank
// one, belongs to the next vertex and lists its neighbours.
type metisHeader struct {
	line     int
	vertices int
	edges    int64
	skipped  int // the size and weights of a vertex, which come first
	weights  listing.Kind
}

// A metisBlock has its rows counted from the start of the block.
type metisBlock struct {
	*listing.Entries
	vertices int // how many lines are not comments
	filled   int // the same, up to the last that is not blank
}

// Read reads a graph whose edges are all listed from both ends.
func Read(t *input.Text) (*listing.Listing, error) {
	words, line, err := t.TakeHeader("header", input.IsComment)
	if err != nil {
		return nil, err
	}
	h := metisHeader{line: line}
	if err := h.parse(words); err != nil {
		return nil, report.AtLine(line, err)
	}
	blocks, err := input.ParseBody(t, h.parseBlock)
	if err != nil {
		return nil, err
	}
	var parts []*listing.Entries
	var lines, filled int64
	for _, b := range blocks {
		for k := range b.Row {
			b.Row[k] += uint32(lines)
		}
		if b.filled > 0 {
			filled = lines + int64(b.filled)
		}
		parts, lines = append(parts, b.Entries), lines+int64(b.vertices)
	}
	// A blank last line without a final newline leaves no trace.
	switch n := int64(h.vertices); {
	case filled > n:
		return nil, report.Miscount(line, n, filled, "vertex", "vertices")
	case lines < n-1, lines < n && h.skipped > 0:
		return nil, report.Miscount(line, n, lines, "vertex", "vertices")
	}
	m := listing.Join(h.vertices, h.vertices, parts)
	if err := h.checkEdges(m); err != nil {
		if lines < int64(h.vertices) {
			err = report.Miscount(line, int64(h.vertices), lines, "vertex", "vertices")
		}
		return nil, err
	}
	m.Mirrored = true
	return m, nil
}

func (h *metisHeader) parse(words [][]byte) (err error) {
	if len(words) < 2 || len(words) > 4 {
		return fmt.Errorf("a METIS header has 2 to 4 fields (vertices, edges, format, weights per vertex), but this line has %d", len(words))
	}
	if h.vertices, h.edges, err = input.ParseGraphSize(words[0], words[1]); err != nil || len(words) == 2 {
		return err
	}
	flags := string(words[2])
	if len(flags) > 3 || strings.Trim(flags, "01") != "" {
		return fmt.Errorf("a METIS format is up to three digits, each 0 or 1, not %s", report.Quote(words[2]))
	}
	flags = strings.Repeat("0", 3-len(flags)) + flags
	var perVertex int64
	if len(words) == 4 {
		if perVertex, err = input.ParseCount(words[3], "weights per vertex", listing.MaxDimension-1); err != nil {
			return err
		}
	}
	if flags[0] == '1' {
		h.skipped++
	}
	if flags[1] == '1' {
		h.skipped += max(1, int(perVertex))
	} else if perVertex > 0 {
		return errors.New("the header counts weights per vertex, but its format says that there are none")
	}
	if flags[2] == '1' {
		h.weights = listing.AsWritten
	}
	return nil
}

func (h *metisHeader) parseBlock(b *input.Block) (m metisBlock, err error) {
	step := 1
	if h.weights != listing.NoValues {
		step = 2
	}
	if m.Entries, err = listing.NewEntries(countWords(b.Data)/step, h.weights); err != nil {
		return m, err
	}
	for b.More() {
		if comment, err := b.TakeRow(input.Blanks, listing.AsWritten); err != nil {
			return m, err
		} else if comment {
			continue
		}
		if m.vertices++; len(b.Row) == 0 {
			continue
		}
		m.filled = m.vertices
		if len(b.Row) < h.skipped {
			return m, fmt.Errorf("the header calls for %s before a vertex's neighbours, but this line has %d", report.Fields(h.skipped), len(b.Row))
		}
		list := b.Row[h.skipped:]
		if len(list)%step != 0 {
			return m, errors.New("the last neighbour has no weight")
		}
		for ; len(list) > 0; list = list[step:] {
			whole, ok := list[0].Whole()
			if !ok {
				return m, fmt.Errorf("expected a vertex number, found %s", numeral.Append(nil, list[0].Bits, true))
			}
			neighbour, err := input.CheckIndex(whole, "vertex", h.vertices)
			if err != nil {
				return m, err
			}
			if m.AddPosition(uint32(m.vertices-1), neighbour); step == 2 {
				m.Add(list[1])
			}
		}
	}
	return m, nil
}

func countWords(s []byte) (n int) {
	var before int
	for _, c := range s {
		inWord := int((' ' - uint32(c)) >> 31) // c > ' ', without a branch to mispredict
		n, before = n+inWord&^before, inWord
	}
	return n
}

// checkEdges makes sure that each of the declared edges is listed from both ends.
func (h *metisHeader) checkEdges(m *listing.Listing) error {
	var loops int64
	var imbalance, weightImbalance uint64 // each edge cancels its mirror image
	for _, b := range m.Batches {
		for k, row := range b.Row {
			p := listing.At(row, b.Col[k])
			difference := scramble(p) - scramble(p.Mirror())
			imbalance += difference
			if b.Values != nil {
				weightImbalance += difference * (scramble(listing.Position(b.Values[k])) | 1)
			}
			if row == b.Col[k] {
				loops++
			}
		}
	}
	if n := listing.CountEntries(m); n != 2*h.edges && n+loops != 2*h.edges {
		return report.ErrorAt(h.line, "this line declares %s, which makes %d neighbours, but the file has %d", report.Count(h.edges, "edge", "edges"), 2*h.edges, n)
	}
	if imbalance == 0 && weightImbalance == 0 {
		return nil
	}
	p, found, err := listing.FindByMirror(m, false)
	if found {
		return report.ErrorAt(h.line, "a METIS graph is undirected, but vertex %d lists %d and not the reverse", p.Row()+1, p.Col()+1)
	}
	if err != nil || weightImbalance == 0 {
		return err
	}
	return h.findUnequalWeights(m)
}

// findUnequalWeights refuses the first edge whose ends disagree about its weight.
func (h *metisHeader) findUnequalWeights(m *listing.Listing) error {
	if err := listing.Reserve(48 * float64(listing.CountEntries(m))); err != nil {
		return err
	}
	weights := map[listing.Position]numeral.Word{}
	for _, b := range m.Batches {
		for k, w := range b.Values {
			p := listing.At(b.Row[k], b.Col[k])
			if other, ok := weights[p.Mirror()]; ok && other != w {
				return report.ErrorAt(h.line, "a METIS graph is undirected, but the edge from %d to %d weighs %s and the reverse %s",
					p.Col()+1, p.Row()+1, numeral.Append(nil, other, m.Float), numeral.Append(nil, w, m.Float))
			}
			weights[p] = w
		}
	}
	return nil
}

func scramble(p listing.Position) uint64 {
	x := uint64(p) * 0x9e3779b97f4a7c15
	return (x ^ x>>29) * (x | 1)
}
