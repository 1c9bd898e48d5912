// Package table reads and writes rows of numbers, and writes columns under headings.
package table

import (
	"fmt"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/sample"
)

// Read reads rows of numbers, below an optional title and header.
func Read(t *input.Text) (*listing.Listing, error) {
	s := sample.Take(t)
	if len(s.Rows) == 0 {
		if st, ok := s.Stamp(); ok && min(st.Rows, st.Cols) == 0 {
			return listing.NewDense(st.Rows, st.Cols, st.Float)
		}
		return nil, report.ErrorAt(t.LinesRead, "the file has no numbers")
	}
	skipped := countHeadings(s, t.In.Src.Header)
	if skipped == len(s.Rows) {
		return nil, report.ErrorAt(t.LinesRead, "the file has no numbers below its header")
	}
	first := s.Rows[skipped]
	if skipped == 0 && t.In.Src.Header == input.Unsaid && s.MayHeadFloats(first, s.Rows[1:]) {
		return nil, report.ErrorAt(first.Number, "%s could be numbers, or the headings that pandas gives to columns without names; add header => 0 or header => 1", report.Quote(input.Trim(first.Text)))
	}
	shape := input.RowShape{Sep: s.Sep, Values: listing.AsWritten, Width: len(first.Cells)}
	shape.Reason = fmt.Sprintf("line %d has %s", first.Number, report.Fields(shape.Width))
	t.Account.Find("separator", s.Sep.String(), t.In.Src.Separator != 0)
	if skipped > 0 {
		header := s.Rows[skipped-1]
		if err := checkHeader(s, header, s.Rows[skipped:]); err != nil {
			return nil, err
		}
		t.SkipThrough(header.Line)
		t.Account.Find("header", fmt.Sprint("line ", header.Number), t.In.Src.Header != input.Unsaid)
		if shape.Indexed = len(header.Cells[0]) == 0 && shape.Width > 1; shape.Indexed {
			t.Account.Find("index", "the first column, which is left out", false)
		}
	}
	width := shape.Numbers()
	parts, n, err := input.ReadRows(t, shape)
	if err != nil {
		return nil, err
	}
	if n/int64(width) > listing.MaxDimension {
		return nil, fmt.Errorf("the table has more rows than the limit of %d", listing.MaxDimension)
	}
	m, err := listing.NewDense(int(n/int64(width)), width, slices.ContainsFunc(parts, func(v listing.Values) bool { return v.Float }))
	if err != nil {
		return nil, err
	}
	rest := m.Dense
	for _, part := range parts {
		if m.Float {
			part.ToFloat()
		}
		rest = rest[copy(rest, part.Words):]
	}
	return m, nil
}

// checkHeader refuses a header that does not fit its rows, since that is how a
// decimal comma or an empty column shows. Between blanks a name may be several
// words, so nothing can be told.
func checkHeader(s *sample.Sample, header sample.Row, rows []sample.Row) error {
	named, width := len(header.Cells), len(rows[0].Cells)
	if s.Sep == input.Blanks || named == width {
		return nil
	}
	if s.HasColumns(header) {
		return report.ErrorAt(rows[0].Number, "the header on line %d has %s, but this line has %d", header.Number, report.Fields(named), width)
	}
	oneWord := input.SkipWord(header.Cells[0], 0) == len(header.Cells[0])
	if oneWord && s.Sep == ',' && header.Width == 1 && !slices.ContainsFunc(rows, func(r sample.Row) bool { return !input.IsNumber(input.Trim(r.Text)) }) {
		return report.ErrorAt(rows[0].Number, "%s under one heading may be two numbers or one with a decimal comma; name both columns, or write a point", report.Quote(input.Trim(rows[0].Text)))
	}
	return nil
}

// countHeadings returns how many rows are a header and the titles above it.
func countHeadings(s *sample.Sample, header input.Flag) int {
	if header == input.No {
		return 0
	}
	// The rows under an index may begin with words, so only its header shows where they start.
	top := max(0, slices.IndexFunc(s.Rows, s.HasColumns))
	if header == input.Yes || s.Rows[top].HeadsAnIndex() && top+1 < len(s.Rows) && s.Headings(top) == top {
		return top + 1
	}
	skipped := s.Headings(slices.IndexFunc(s.Rows, func(r sample.Row) bool { return !r.IsHeader() && !r.IsTitle() }))
	if skipped == 0 && len(s.Rows) > 1 && s.Rows[0].IsHeader() {
		return 1 // so that the complaint is about the data
	}
	return skipped
}
