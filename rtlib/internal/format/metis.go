package format

import (
	"errors"
	"fmt"
	"strings"
)

// A metisHeader is the first line of a METIS graph. Each later line, even a blank
// one, belongs to the next vertex and lists its neighbours.
type metisHeader struct {
	line     int
	vertices int
	edges    int64
	skipped  int // the size and weights of a vertex, which come first
	weights  kind
}

// A metisBlock has its rows counted from the start of the block.
type metisBlock struct {
	*entries
	vertices int // how many lines are not comments
	filled   int // the same, up to the last that is not blank
}

func readMETIS(t *text) (*Listing, error) {
	words, line, err := t.takeHeader("header", isComment)
	if err != nil {
		return nil, err
	}
	h := metisHeader{line: line}
	if err := h.parse(words); err != nil {
		return nil, atLine(line, err)
	}
	blocks, err := parseBody(t, h.parseBlock)
	if err != nil {
		return nil, err
	}
	var parts []*entries
	var lines, filled int64
	for _, b := range blocks {
		for k := range b.row {
			b.row[k] += uint32(lines)
		}
		if b.filled > 0 {
			filled = lines + int64(b.filled)
		}
		parts, lines = append(parts, b.entries), lines+int64(b.vertices)
	}
	// A blank last line without a final newline leaves no trace.
	switch n := int64(h.vertices); {
	case filled > n:
		return nil, miscount(line, n, filled, "vertex", "vertices")
	case lines < n-1, lines < n && h.skipped > 0:
		return nil, miscount(line, n, lines, "vertex", "vertices")
	}
	m := listEntries(h.vertices, h.vertices, parts)
	if err := h.checkEdges(m); err != nil {
		if lines < int64(h.vertices) {
			err = miscount(line, int64(h.vertices), lines, "vertex", "vertices")
		}
		return nil, err
	}
	return m, nil
}

func (h *metisHeader) parse(words [][]byte) (err error) {
	if len(words) < 2 || len(words) > 4 {
		return fmt.Errorf("a METIS header has 2 to 4 fields (vertices, edges, format, weights per vertex), but this line has %d", len(words))
	}
	if h.vertices, h.edges, err = parseGraphSize(words[0], words[1]); err != nil || len(words) == 2 {
		return err
	}
	flags := string(words[2])
	if len(flags) > 3 || strings.Trim(flags, "01") != "" {
		return fmt.Errorf("a METIS format is up to three digits, each 0 or 1, not %s", quote(words[2]))
	}
	flags = strings.Repeat("0", 3-len(flags)) + flags
	var perVertex int64
	if len(words) == 4 {
		if perVertex, err = parseCount(words[3], "weights per vertex", maxDimension-1); err != nil {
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
		h.weights = asWritten
	}
	return nil
}

func (h *metisHeader) parseBlock(b *block) (m metisBlock, err error) {
	step := 1
	if h.weights != noValues {
		step = 2
	}
	if m.entries, err = newEntries(countWords(b.data)/step, h.weights); err != nil {
		return m, err
	}
	for b.more() {
		if comment, err := b.takeRow(blanks, asWritten); err != nil {
			return m, err
		} else if comment {
			continue
		}
		if m.vertices++; len(b.row) == 0 {
			continue
		}
		m.filled = m.vertices
		if len(b.row) < h.skipped {
			return m, fmt.Errorf("the header calls for %s before a vertex's neighbours, but this line has %d", fields(h.skipped), len(b.row))
		}
		list := b.row[h.skipped:]
		if len(list)%step != 0 {
			return m, errors.New("the last neighbour has no weight")
		}
		for ; len(list) > 0; list = list[step:] {
			whole, ok := list[0].whole()
			if !ok {
				return m, fmt.Errorf("expected a vertex number, found %s", appendNumber(nil, list[0].bits, true))
			}
			neighbour, err := checkIndex(whole, "vertex", h.vertices)
			if err != nil {
				return m, err
			}
			if m.addPosition(uint32(m.vertices-1), neighbour); step == 2 {
				m.add(list[1])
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
func (h *metisHeader) checkEdges(m *Listing) error {
	var loops int64
	var imbalance uint64 // each edge cancels its mirror image
	for _, b := range m.Batches {
		for k, row := range b.Row {
			p := at(row, b.Col[k])
			if imbalance += scramble(p) - scramble(p.mirror()); row == b.Col[k] {
				loops++
			}
		}
	}
	if n := countEntries(m); n != 2*h.edges && n+loops != 2*h.edges {
		return errorAt(h.line, "this line declares %s, which makes %d neighbours, but the file has %d", count(h.edges, "edge", "edges"), 2*h.edges, n)
	}
	if imbalance == 0 {
		return nil
	}
	p, found, err := findByMirror(m, false)
	if found {
		return errorAt(h.line, "a METIS graph is undirected, but vertex %d lists %d and not the reverse", p.row()+1, p.col()+1)
	}
	return err
}

func scramble(p position) uint64 {
	x := uint64(p) * 0x9e3779b97f4a7c15
	return (x ^ x>>29) * (x | 1)
}
