// Package market reads and writes Matrix Market.
package market

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/mark"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

// A market is the header of a Matrix Market file.
type market struct {
	array      bool
	vector     bool // entries have one index
	values     listing.Kind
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

// Read reads a matrix or a vector in either layout.
func Read(t *input.Text) (*listing.Listing, error) {
	var h market
	if err := h.readHeader(t); err != nil {
		return nil, err
	}
	if h.array {
		return h.readArray(t)
	}
	ranks := t.Divide()
	parts, err := input.ParseBody(t, h.parseCoordinates)
	if err != nil {
		return nil, err
	}
	m := listing.JoinAmong(ranks, h.rows, h.cols, parts)
	if n := listing.CountEntries(m); n != h.entries {
		return nil, report.Miscount(h.sizeLine, h.entries, n, "entry", "entries")
	}
	// A graph may list an edge from both of its ends, but a matrix would add the two.
	if h.symmetry == skewSymmetric || h.symmetry == symmetric && (t.Goal == input.AsMatrix || t.Goal == input.AsItIs) {
		if err := h.checkOneTriangle(m); err != nil {
			return nil, err
		}
	}
	if m.Symmetric = h.symmetry == symmetric; h.values != listing.NoValues {
		m.Repeats = algebra.Sum
	}
	if h.symmetry == skewSymmetric {
		return m, addNegatedMirror(m)
	}
	return m, nil
}

func (h *market) readHeader(t *input.Text) error {
	for ln := range t.Lines() {
		s := input.Trim(ln.Text)
		if words := mark.BannerWords(s); words != nil {
			h.bannerLine = ln.Number
			if err := h.parseBanner(words); err != nil {
				return report.AtLine(ln.Number, err)
			}
			break
		}
		if len(s) > 0 && !input.IsComment(s) {
			break
		}
	}
	if h.bannerLine == 0 {
		return report.ErrorAt(1, "expected a banner such as %q", "%%MatrixMarket matrix coordinate real general")
	}
	words, line, err := t.TakeHeader("size line", input.IsComment)
	if err != nil {
		return err
	}
	h.sizeLine = line
	if err := h.parseSize(words); err != nil {
		return report.AtLine(line, err)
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
			h.values, hasField = listing.Floats, true
		case "integer", "unsigned-integer":
			h.values, hasField = listing.Integers, true
		case "pattern":
			h.values, hasField = listing.NoValues, true
		case "symmetric", "hermitian":
			h.symmetry = symmetric
		case "skew-symmetric":
			h.symmetry = skewSymmetric
		case "complex":
			return errors.New("the values are complex, and a matrix holds only real numbers")
		default:
			return fmt.Errorf("the banner has the unknown word %s", report.Quote([]byte(word)))
		}
	}
	switch {
	case !hasLayout:
		return errors.New("the banner says neither coordinate nor array")
	case !hasField:
		return errors.New("the banner says none of real, integer and pattern")
	case h.values == listing.NoValues && (h.array || h.symmetry == skewSymmetric):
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
		return fmt.Errorf("the size line needs %s (%s), but has %d", report.Fields(len(names)), strings.Join(names, ", "), len(words))
	}
	sizes := map[string]int64{"columns": 1}
	for i, name := range names {
		most := int64(listing.MaxDimension)
		if name == "entries" {
			most = math.MaxInt64
		}
		var err error
		if sizes[name], err = input.ParseCount(words[i], name, most); err != nil {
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

func (h *market) parseCoordinates(b *input.Block) (*listing.Entries, error) {
	e, err := listing.NewEntries(b.Lines, h.values)
	plain := input.Pattern{Spacing: input.Blanks.Spacing(), Values: h.values}
	for err == nil && b.More() {
		if !h.vector && h.symmetry != skewSymmetric {
			b.TakePlain(e, &plain, input.Grid{Base: 1, Rows: uint64(h.rows), Cols: uint64(h.cols)})
		}
		if b.More() {
			err = h.takeEntry(b, e)
		}
	}
	return e, err
}

func (h *market) takeEntry(b *input.Block, e *listing.Entries) error {
	s := input.Trim(b.Take())
	if len(s) == 0 || input.IsComment(s) {
		return nil
	}
	cells, err := b.Split(s, input.Blanks)
	if err != nil {
		return err
	}
	want := 2
	if h.vector {
		want--
	}
	if h.values != listing.NoValues {
		want++
	}
	if len(cells) != want {
		return fmt.Errorf("the banner calls for %s in an entry, but this line has %d", report.Fields(want), len(cells))
	}
	var row, col uint32
	if row, err = input.ParseIndex(cells[0], "row", h.rows); err == nil && !h.vector {
		col, err = input.ParseIndex(cells[1], "column", h.cols)
	}
	if err != nil {
		return err
	}
	e.AddPosition(row, col)
	if h.values == listing.NoValues {
		return nil
	}
	value, err := b.Value(cells[want-1], input.Blanks, h.values)
	if err != nil {
		return err
	}
	e.Add(value)
	if h.symmetry == skewSymmetric {
		if whole, ok := value.Whole(); row == col && (!ok || whole != 0) {
			return errors.New("the diagonal of a skew-symmetric matrix must be 0")
		}
		_, err = negate(e.Words[len(e.Words)-1], e.Float)
	}
	return err
}

// checkOneTriangle refuses a symmetric file that lists an entry and its mirror
// image, which would be doubled.
func (h *market) checkOneTriangle(m *listing.Listing) error {
	if listing.IsTriangular(m) {
		return nil
	}
	p, found, err := listing.FindByMirror(m, true)
	if found {
		return report.ErrorAt(h.bannerLine, "the banner implies one triangle, but both (%d, %d) and (%[2]d, %[1]d) are listed; call it general, or leave one out", p.Row()+1, p.Col()+1)
	}
	return err
}

func negate(w numeral.Word, float bool) (numeral.Word, error) {
	switch {
	case float:
		return math.Float64bits(0 - math.Float64frombits(w)), nil
	case int64(w) == math.MinInt64:
		return 0, fmt.Errorf("the mirror image of %d does not fit in 64 bits", int64(w))
	}
	return -w, nil
}

// addNegatedMirror completes a skew-symmetric matrix.
func addNegatedMirror(m *listing.Listing) error {
	for _, b := range m.Batches {
		mirror, err := listing.NewEntries(len(b.Row), listing.AsWritten)
		if err != nil {
			return err
		}
		for k, w := range b.Values {
			if b.Row[k] != b.Col[k] {
				w, _ = negate(w, m.Float) // takeEntry has tried it
				mirror.AddPosition(b.Col[k], b.Row[k])
				mirror.Words = append(mirror.Words, w)
			}
		}
		m.Batches = append(m.Batches, listing.Batch{Row: mirror.Row, Col: mirror.Col, Values: mirror.Words})
	}
	return nil
}

// readArray reads values that run down the columns; from the diagonal down if
// the matrix is symmetric, and from below it if skew-symmetric.
func (h *market) readArray(t *input.Text) (*listing.Listing, error) {
	parts, n, err := input.ReadRows(t, input.RowShape{Sep: input.Blanks, Values: h.values, Width: 1, Reason: "an array has one value on each line"})
	if err != nil {
		return nil, err
	}
	if n != h.entries {
		return nil, report.Miscount(h.sizeLine, h.entries, n, "entry", "entries")
	}
	m, err := listing.NewDense(h.rows, h.cols, h.values == listing.Floats)
	if err != nil {
		return nil, report.AtLine(h.sizeLine, err)
	}
	row, col := h.firstRow(0), 0
	for _, part := range parts {
		for _, w := range part.Words {
			m.Dense[row*h.cols+col] = w
			if h.symmetry == skewSymmetric {
				if w, err = negate(w, m.Float); err != nil {
					return nil, report.AtLine(h.bannerLine, err)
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
