package format

import (
	"fmt"
	"slices"
)

// readTable reads rows of numbers, below an optional title and header.
func readTable(t *text) (*Listing, error) {
	s := takeSample(t)
	if len(s.rows) == 0 {
		if st, ok := s.stamp(); ok && min(st.rows, st.cols) == 0 {
			return newDense(st.rows, st.cols, st.float)
		}
		return nil, errorAt(t.linesRead, "the file has no numbers")
	}
	skipped := s.headings(slices.IndexFunc(s.rows, func(r row) bool { return !r.isHeader() && !r.isTitle() }))
	if skipped == 0 && len(s.rows) > 1 && s.rows[0].isHeader() {
		skipped = 1 // so that the complaint is about the data
	}
	first := s.rows[skipped]
	width := len(first.cells)
	if skipped > 0 {
		header := s.rows[skipped-1]
		if err := checkHeader(s, header, s.rows[skipped:]); err != nil {
			return nil, err
		}
		t.skipThrough(header.line)
	}
	parts, n, err := readRows(t, rowShape{s.sep, asWritten, width, fmt.Sprintf("line %d has %s", first.number, fields(width))})
	if err != nil {
		return nil, err
	}
	if n/int64(width) > maxDimension {
		return nil, fmt.Errorf("the table has more rows than the limit of %d", maxDimension)
	}
	m, err := newDense(int(n/int64(width)), width, slices.ContainsFunc(parts, func(v values) bool { return v.float }))
	if err != nil {
		return nil, err
	}
	rest := m.Dense
	for _, part := range parts {
		if m.Float {
			part.toFloat()
		}
		rest = rest[copy(rest, part.words):]
	}
	return m, nil
}

// checkHeader refuses a header that does not fit its rows, since that is how a
// decimal comma or an empty column shows. Between blanks a name may be several
// words, so nothing can be told.
func checkHeader(s *sample, header row, rows []row) error {
	named, width := len(header.cells), len(rows[0].cells)
	if s.sep == blanks || named == width {
		return nil
	}
	if s.hasColumns(header) {
		return errorAt(rows[0].number, "the header on line %d has %s, but this line has %d", header.number, fields(named), width)
	}
	oneWord := skipWord(header.cells[0], 0) == len(header.cells[0])
	if oneWord && s.sep == ',' && header.width == 1 && !slices.ContainsFunc(rows, func(r row) bool { return !isNumber(trim(r.text)) }) {
		return errorAt(rows[0].number, "%s under one heading may be two numbers or one with a decimal comma; name both columns, or write a point", quote(trim(rows[0].text)))
	}
	return nil
}

// A rowShape says what each line of a dense matrix must hold.
type rowShape struct {
	sep    separator
	values kind
	width  int
	reason string // why it must have that width
}

// readRows reads the rest of t, and returns its n numbers block by block.
func readRows(t *text, shape rowShape) (parts []values, n int64, err error) {
	parts, err = parseBody(t, shape.parse)
	for _, part := range parts {
		n += int64(len(part.words))
	}
	return parts, n, err
}

func (r rowShape) parse(b *block) (values, error) {
	most := min(int64(b.lines)*int64(r.width), int64(len(b.data)/2))
	if err := reserve(8 * float64(most)); err != nil {
		return values{}, err
	}
	v := values{make([]Word, 0, most), r.values == floats}
	for b.more() {
		if _, err := b.takeRow(r.sep, r.values); err != nil {
			return v, err
		}
		if len(b.row) != r.width && len(b.row) > 0 {
			return v, fmt.Errorf("%s, but this line has %d", r.reason, len(b.row))
		}
		for _, n := range b.row {
			v.add(n)
		}
	}
	return v, nil
}

// takeRow reads the numbers of the next line into b.row.
func (b *block) takeRow(sep separator, k kind) (comment bool, err error) {
	if b.plainRow(sep.spacing(), k) {
		return false, nil
	}
	s := b.take()
	b.row = b.row[:0]
	if isComment(trim(s)) {
		return true, nil
	}
	cells, err := b.split(s, sep)
	if err != nil {
		return false, err
	}
	for _, cell := range filled(cells) {
		n, err := b.value(cell, sep, k)
		if err != nil {
			return false, err
		}
		b.row = append(b.row, n)
	}
	return false, nil
}
