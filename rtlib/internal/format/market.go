package format

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strings"
)

// A market is the header of a Matrix Market file.
type market struct {
	array      bool
	vector     bool // entries have one index
	values     kind
	symmetry   symmetry
	rows, cols int
	entries    int64

	bannerLine, sizeLine int
}

type symmetry int

const (
	general symmetry = iota
	symmetric
	skewSymmetric
)

// bannerWords returns the words after %%MatrixMarket, or nil if s is no banner.
func bannerWords(s []byte) []string {
	if len(s) == 0 || s[0] != '%' || len(s) > 1024 {
		return nil
	}
	words := strings.Fields(strings.ToLower(string(bytes.TrimLeft(s, "% \t"))))
	if len(words) > 2 && words[0] == "matrix" && words[1] == "market" && (words[2] == "matrix" || words[2] == "vector") {
		return words[2:]
	}
	if len(words) == 0 || words[0] != "matrixmarket" {
		return nil
	}
	return words[1:]
}

func readMarket(t *text, goal purpose) (*Listing, error) {
	var h market
	if err := h.readHeader(t); err != nil {
		return nil, err
	}
	if h.array {
		return h.readArray(t)
	}
	parts, err := parseBody(t, h.parseCoordinates)
	if err != nil {
		return nil, err
	}
	m := listEntries(h.rows, h.cols, parts)
	if n := countEntries(m); n != h.entries {
		return nil, miscount(h.sizeLine, h.entries, n, "entry", "entries")
	}
	// A graph keeps one of two equal edges, but a matrix would add them.
	if h.symmetry == skewSymmetric || h.symmetry == symmetric && goal == asMatrix {
		if err := h.checkOneTriangle(m); err != nil {
			return nil, err
		}
	}
	m.Symmetric = h.symmetry == symmetric
	if h.symmetry == skewSymmetric {
		return m, addNegatedMirror(m)
	}
	return m, nil
}

func (h *market) readHeader(t *text) error {
	for ln := range t.lines() {
		s := trim(ln.text)
		if words := bannerWords(s); words != nil {
			h.bannerLine = ln.number
			if err := h.parseBanner(words); err != nil {
				return atLine(ln.number, err)
			}
			break
		}
		if len(s) > 0 && !isComment(s) {
			break
		}
	}
	if h.bannerLine == 0 {
		return errorAt(1, "expected a banner such as %q", "%%MatrixMarket matrix coordinate real general")
	}
	words, line, err := t.takeHeader("size line", isComment)
	if err != nil {
		return err
	}
	h.sizeLine = line
	if err := h.parseSize(words); err != nil {
		return atLine(line, err)
	}
	return nil
}

func (h *market) parseBanner(words []string) error {
	hasLayout, hasField := false, false
	for _, word := range words {
		switch word {
		case "matrix", "general":
		case "vector":
			h.vector = true
		case "coordinate", "array":
			h.array, hasLayout = word == "array", true
		case "real", "double":
			h.values, hasField = floats, true
		case "integer", "unsigned-integer":
			h.values, hasField = integers, true
		case "pattern":
			h.values, hasField = noValues, true
		case "symmetric", "hermitian":
			h.symmetry = symmetric
		case "skew-symmetric":
			h.symmetry = skewSymmetric
		case "complex":
			return errors.New("the values are complex, and a matrix holds only real numbers")
		default:
			return fmt.Errorf("the banner has the unknown word %s", quote([]byte(word)))
		}
	}
	switch {
	case !hasLayout:
		return errors.New("the banner says neither coordinate nor array")
	case !hasField:
		return errors.New("the banner says none of real, integer and pattern")
	case h.values == noValues && (h.array || h.symmetry == skewSymmetric):
		return errors.New("a pattern has no values, so it cannot be an array or skew-symmetric")
	}
	return nil
}

func (h *market) parseSize(words [][]byte) error {
	names := []string{"rows", "columns", "entries"}
	if h.array {
		names = names[:2]
	}
	// Some writers give a vector two dimensions.
	if h.vector = h.vector && len(words) != len(names); h.vector {
		names = append(names[:1], names[2:]...)
	}
	if len(words) != len(names) {
		return fmt.Errorf("the size line needs %s (%s), but has %d", fields(len(names)), strings.Join(names, ", "), len(words))
	}
	sizes := map[string]int64{"columns": 1}
	for i, name := range names {
		most := int64(maxDimension)
		if name == "entries" {
			most = math.MaxInt64
		}
		var err error
		if sizes[name], err = parseCount(words[i], name, most); err != nil {
			return err
		}
	}
	rows, cols := sizes["rows"], sizes["columns"]
	h.rows, h.cols = int(rows), int(cols)
	switch {
	case h.symmetry != general && rows != cols:
		return fmt.Errorf("a %dx%d matrix cannot be symmetric, as the banner says", rows, cols)
	case !h.array:
		h.entries = sizes["entries"]
	case h.symmetry == symmetric:
		h.entries = rows * (rows + 1) / 2
	case h.symmetry == skewSymmetric:
		h.entries = rows * (rows - 1) / 2
	default:
		h.entries = rows * cols
	}
	return nil
}

func (h *market) parseCoordinates(b *block) (*entries, error) {
	e, err := newEntries(b.lines, h.values)
	plain := pattern{spacing: blanks.spacing(), values: h.values}
	for err == nil && b.more() {
		if !h.vector && h.symmetry != skewSymmetric {
			e.takePlain(b, &plain, grid{1, uint64(h.rows), uint64(h.cols)})
		}
		if b.more() {
			err = h.takeEntry(b, e)
		}
	}
	return e, err
}

func (h *market) takeEntry(b *block, e *entries) error {
	s := trim(b.take())
	if len(s) == 0 || isComment(s) {
		return nil
	}
	cells, err := b.split(s, blanks)
	if err != nil {
		return err
	}
	want := 2
	if h.vector {
		want--
	}
	if h.values != noValues {
		want++
	}
	if len(cells) != want {
		return fmt.Errorf("the banner calls for %s in an entry, but this line has %d", fields(want), len(cells))
	}
	var row, col uint32
	if row, err = parseIndex(cells[0], "row", h.rows); err == nil && !h.vector {
		col, err = parseIndex(cells[1], "column", h.cols)
	}
	if err != nil {
		return err
	}
	e.addPosition(row, col)
	if h.values == noValues {
		return nil
	}
	value, err := b.value(cells[want-1], blanks, h.values)
	if err != nil {
		return err
	}
	e.add(value)
	if h.symmetry == skewSymmetric {
		if whole, ok := value.whole(); row == col && (!ok || whole != 0) {
			return errors.New("the diagonal of a skew-symmetric matrix must be 0")
		}
		_, err = negate(e.words[len(e.words)-1], e.float)
	}
	return err
}

// checkOneTriangle refuses a symmetric file that lists an entry and its mirror
// image, which would be doubled.
func (h *market) checkOneTriangle(m *Listing) error {
	above, below := false, false
	for _, b := range m.Batches {
		for k, row := range b.Row {
			above, below = above || row < b.Col[k], below || row > b.Col[k]
		}
	}
	if !above || !below {
		return nil
	}
	p, found, err := findByMirror(m, true)
	if found {
		return errorAt(h.bannerLine, "the banner implies one triangle, but both (%d, %d) and (%[2]d, %[1]d) are listed; call it general, or leave one out", p.row()+1, p.col()+1)
	}
	return err
}

func negate(w Word, float bool) (Word, error) {
	switch {
	case float:
		return math.Float64bits(0 - math.Float64frombits(w)), nil
	case int64(w) == math.MinInt64:
		return 0, fmt.Errorf("the mirror image of %d does not fit in 64 bits", int64(w))
	}
	return -w, nil
}

// addNegatedMirror completes a skew-symmetric matrix.
func addNegatedMirror(m *Listing) error {
	for _, b := range m.Batches {
		mirror, err := newEntries(len(b.Row), asWritten)
		if err != nil {
			return err
		}
		for k, w := range b.Values {
			if b.Row[k] != b.Col[k] {
				w, _ = negate(w, m.Float) // takeEntry has tried it
				mirror.addPosition(b.Col[k], b.Row[k])
				mirror.words = append(mirror.words, w)
			}
		}
		m.Batches = append(m.Batches, Batch{mirror.row, mirror.col, mirror.words})
	}
	return nil
}

// readArray reads values that run down the columns; from the diagonal down if
// the matrix is symmetric, and from below it if skew-symmetric.
func (h *market) readArray(t *text) (*Listing, error) {
	parts, n, err := readRows(t, rowShape{blanks, h.values, 1, "an array has one value on each line"})
	if err != nil {
		return nil, err
	}
	if n != h.entries {
		return nil, miscount(h.sizeLine, h.entries, n, "entry", "entries")
	}
	m, err := newDense(h.rows, h.cols, h.values == floats)
	if err != nil {
		return nil, atLine(h.sizeLine, err)
	}
	row, col := h.firstRow(0), 0
	for _, part := range parts {
		for _, w := range part.words {
			m.Dense[row*h.cols+col] = w
			if h.symmetry == skewSymmetric {
				if w, err = negate(w, m.Float); err != nil {
					return nil, atLine(h.bannerLine, err)
				}
			}
			if h.symmetry != general {
				m.Dense[col*h.cols+row] = w
			}
			if row++; row == h.rows {
				col++
				row = h.firstRow(col)
			}
		}
	}
	return m, nil
}

func (h *market) firstRow(col int) int {
	switch h.symmetry {
	case symmetric:
		return col
	case skewSymmetric:
		return col + 1
	}
	return 0
}
