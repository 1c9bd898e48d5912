package edgelist

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/heading"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/sample"
)

// This file tells the title and header of an edge list from its edges. Vertices
// can have any names, so a row is dropped only on evidence.

// A top is what stands above the edges.
type top struct {
	skipped int      // how many rows are titles, the header or a count line
	names   [][]byte // the headings, or nil
	line    int      // where they are
	isRow   bool     // they are the last skipped row, and not a comment
	// suspect is a first edge that only the whole file can tell from a header, or nil.
	suspect *sample.Row
}

func headerAt(s *sample.Sample, i int) top {
	return top{skipped: i + 1, names: s.Rows[i].Cells, line: s.Rows[i].Number, isRow: true}
}

func unclearRow(r sample.Row, other string) error {
	return report.ErrorAt(r.Number, "%s could be an edge or %s; add header => 0 if it is an edge, or header => 1 if not", report.Quote(input.Trim(r.Text)), other)
}

// findTop decides what stands above the edges. A file whose comments declare its format has no titles.
func findTop(t *input.Text, s *sample.Sample, declared bool) (found top, err error) {
	args := t.In.Src.Arguments
	byName, isNamed := namedTop(s, args)
	told := args.Header != input.Unsaid || isNamed || isHeading(args.Source) || isHeading(args.Target)
	switch {
	case args.Header == input.No, len(s.Rows) == 0:
	case isNamed:
		found = byName
	case told:
		found = toldTop(s)
	case declared && isNumericEdge(s.Rows[0]):
		found = commentTop(s, found)
	default:
		if found, err = shownTop(s); found.names == nil {
			if found = commentTop(s, found); found.names != nil {
				err = nil // below its header, a row is an edge
			}
		}
	}
	answer := "none"
	if found.names != nil {
		answer = fmt.Sprint("line ", found.line)
	}
	t.Account.Find("header", answer, told)
	return found, err
}

// isHeading reports whether an argument can only be a heading.
func isHeading(c input.Column) bool {
	return c.Heading != "" && (c.Number < 0 || !input.IsNumber([]byte(c.Heading)))
}

// settleColumn decides about an argument that is both a letter and the number of a column.
func settleColumn(c *input.Column, s *sample.Sample) {
	head := s.Head()
	has := func(r sample.Row) bool { return slices.ContainsFunc(r.Cells, c.IsHeadedBy) }
	if c.Number >= 0 && len(head) > 0 && c.Number < head[len(head)-1].Width && !slices.ContainsFunc(head, has) {
		c.Heading = ""
	}
}

// namedTop finds the first row with a heading that the program has named.
func namedTop(s *sample.Sample, args input.Arguments) (top, bool) {
	wanted := slices.DeleteFunc([]input.Column{args.Source, args.Target, args.Weight}, func(c input.Column) bool { return !isHeading(c) })
	hasWanted := func(cells [][]byte) bool { return len(wanted) > 0 && slices.ContainsFunc(cells, wanted[0].IsHeadedBy) }
	if i := slices.IndexFunc(s.Head(), func(r sample.Row) bool { return hasWanted(r.Cells) }); i >= 0 {
		return headerAt(s, i), true
	}
	names, line := commentHeadings(s, 0, func(cells [][]byte, _ bool) bool { return hasWanted(cells) })
	return top{names: names, line: line}, names != nil
}

// toldTop finds the header that the program says there is.
func toldTop(s *sample.Sample) top {
	if i := knownHeader(s); i >= 0 && !anyRecurs(s.Rows[:i], s.Rows[i+1:]) {
		return headerAt(s, i)
	}
	first := countTitles(s)
	if found, _ := shownTop(s); found.isRow {
		return found
	}
	if names, line := commentHeadings(s, first, func(cells [][]byte, tight bool) bool { return tight || startsWithParts(cells) }); names != nil {
		return top{skipped: first, names: names, line: line}
	}
	if input.AllNumbers(s.Rows[0].Cells) { // a count line may be a single number
		first = 0
	}
	return headerAt(s, first)
}

// shownTop reads the top from the words of its rows, and from what stands below them.
func shownTop(s *sample.Sample) (top, error) {
	if i := knownHeader(s); i >= 0 {
		above, below := s.Rows[:i], s.Rows[i+1:]
		if !slices.ContainsFunc(above, func(r sample.Row) bool { return couldBeEdge(s, r, below) }) {
			return headerAt(s, i), nil
		}
		if !anyRecurs(above, below) {
			return top{}, unclearRow(s.Rows[i], "a header below a title")
		}
	}
	if found := topAboveNumbers(s, firstOfNumbers(s)); found.skipped > 0 {
		return found, nil
	}
	titles := countTitles(s)
	r, below := s.Rows[titles], s.Rows[titles+1:]
	switch {
	case len(below) == 0:
	case r.HeadsAnIndex(), sample.Counts(r.Cells) && !slices.ContainsFunc(below, isNumericEdge) && sample.ColumnOf(below, 1).IsText(), isHeaderOfNames(r, below):
		return headerAt(s, titles), nil
	case s.MayHeadFloats(r, below):
		return top{}, unclearRow(r, "the headings that pandas gives to columns without names")
	case titles == 0 && isNumericEdge(r) && len(r.Cells) == 2 && len(below[0].Cells) > 2 && isNumericEdge(below[0]):
		return headerAt(s, 0), nil // a count line, which the rest must bear out
	}
	if titles > 0 && s.Rows[titles-1].Adjoins(r.Line) {
		return top{}, nil // with no empty line below it, a lone word may be half an edge
	}
	found := top{skipped: titles}
	if len(below) > 0 && (input.AllNumbers(r.Cells) || r.IsHeader() && !recurs(r, below) && !resembles(r, below)) {
		found.suspect = &r
	} else if len(below) > 0 && namesParts(r.Cells) && !(recurs(r, below) && resembles(r, below)) {
		return top{}, unclearRow(r, "a header")
	}
	return found, nil
}

// knownHeader returns the first row that names the parts of an edge, or -1.
func knownHeader(s *sample.Sample) int {
	if isSaved(s) && len(s.Comments) == 0 {
		return 0
	}
	for i, r := range s.Head() {
		if isNumericEdge(r) || isSaved(s) {
			break
		}
		// Between blanks, prose such as "trips from A to B" has such words too.
		fits := s.Sep != input.Blanks || startsWithParts(r.Cells) || len(r.Cells) == len(s.Rows[len(s.Rows)-1].Cells)
		if !fits || !namesParts(r.Cells) || slices.ContainsFunc(r.Cells, input.IsNumber) {
			continue
		}
		// A flow network can have a vertex called source.
		if below := s.Rows[i+1:]; wordAboveNumber(r, below) >= 0 || !recurs(r, below) && !resembles(r, below) {
			return i
		}
	}
	return -1
}

// couldBeEdge tells an edge from a title, above a header and those rows.
func couldBeEdge(s *sample.Sample, r sample.Row, below []sample.Row) bool {
	fits := slices.ContainsFunc(below, func(b sample.Row) bool { return len(b.Cells) == len(r.Cells) })
	return fits && s.HasColumns(r) && !isSetOff(s, r) && wordAboveNumber(r, below) < 0 && !isNumericEdge(below[0])
}

// isSetOff reports whether r is the first row, and an empty line follows it.
func isSetOff(s *sample.Sample, r sample.Row) bool {
	return len(s.Rows) > 1 && r.Number == s.Rows[0].Number && !r.Adjoins(s.Rows[1].Line)
}

// countTitles returns how many rows at the top cannot be rows of the table.
func countTitles(s *sample.Sample) int {
	titles := slices.IndexFunc(s.Rows, s.HasColumns)
	if titles < 0 || titles > sample.MaxHeadings {
		return 0
	}
	if titles+1 < len(s.Rows) && isSetOff(s, s.Rows[0]) && s.Rows[0].IsTitle() && len(s.Rows[0].Cells) != len(s.Rows[1].Cells) {
		return max(titles, 1)
	}
	return titles
}

// firstOfNumbers returns the row from which on the vertices are numbers, or -1.
func firstOfNumbers(s *sample.Sample) int {
	first := slices.IndexFunc(s.Rows, isNumericEdge)
	if first < 0 || slices.ContainsFunc(s.Rows[first:], isNamedEdge) {
		return -1
	}
	return first
}

// topAboveNumbers is for a list whose vertices are numbers from row first on.
func topAboveNumbers(s *sample.Sample, first int) top {
	if first <= 0 {
		return top{}
	}
	width, full := len(s.Rows[first].Cells), 0
	for _, r := range s.Rows[:first] {
		if s.HasColumns(r) && len(r.Cells) == width && !isSetOff(s, r) {
			full++
		}
	}
	// Two rows of the full width are more likely edges between names.
	skipped := s.Headings(first)
	if s.Rows[first-1].HeadsAnIndex() {
		return headerAt(s, first-1)
	} else if skipped == 0 || full > 1 || recurs(s.Rows[first-1], s.Rows[first:]) {
		return top{}
	}
	if last := s.Rows[skipped-1]; !last.IsHeader() || !s.HasColumns(last) || s.Sep == input.Blanks && len(last.Cells) != width {
		return top{skipped: skipped}
	}
	return headerAt(s, skipped-1)
}

// isHeaderOfNames reports whether r is plainly a header, above those rows with names.
func isHeaderOfNames(r sample.Row, below []sample.Row) bool {
	if len(r.Cells) < 2 || !r.IsHeader() {
		return false
	}
	gap := slices.IndexFunc(append(slices.Clip(r.Cells), nil), func(cell []byte) bool { return len(cell) == 0 })
	if gap < r.Width && len(below) > 2 && sample.ColumnOf(below, gap).CountsRows() {
		return true // an index has no heading
	}
	h := heading.OfAll(r.Cells)
	areThings := h[0].NamesVertices() && h[1].NamesVertices()
	if i := wordAboveNumber(r, below); i >= 0 {
		// With a digit, as in "about 2", it is more likely a weight that was mistyped.
		return areThings || !recurs(r, below) && !bytes.ContainsAny(r.Cells[i], "0123456789")
	}
	return areThings && !recurs(r, below) && !resembles(r, below)
}

// resembles reports whether the vertices below are words like those of r, as node3 is like node1, or c like u.
func resembles(r sample.Row, below []sample.Row) bool {
	first := heading.Of(r.Cells[0])
	alike := func(cell []byte) bool {
		h := heading.Of(cell)
		return len(cell) == 1 && len(r.Cells[0]) == 1 && !input.IsNumber(cell) || h.Stem() == first.Stem() && bytes.ContainsAny(r.Cells[0], "0123456789")
	}
	return slices.ContainsFunc(below, func(b sample.Row) bool { return slices.ContainsFunc(ends(b), alike) })
}

// wordAboveNumber returns a column in which r has a word and the rows below have numbers, or -1.
func wordAboveNumber(r sample.Row, below []sample.Row) int {
	for i, cell := range r.Cells[:min(len(r.Cells), heading.MostColumns)] {
		if len(r.Cells) > 2 && sample.IsWord(cell) && sample.ColumnOf(below, i).IsNumbers() {
			return i
		}
	}
	return -1
}

// commentTop adds the headings of a comment such as "# src dst time".
func commentTop(s *sample.Sample, found top) top {
	accept := func(cells [][]byte, tight bool) bool { return startsWithParts(cells) || tight && namesParts(cells) }
	if names, line := commentHeadings(s, found.skipped, accept); names != nil {
		return top{skipped: found.skipped, names: names, line: line}
	}
	return found
}

// commentHeadings returns the words of the last comment above the rows, if there is one for
// each field of that row and accept agrees. A tight comment has no space after its mark, as prose does.
func commentHeadings(s *sample.Sample, row int, accept func(cells [][]byte, tight bool) bool) (names [][]byte, line int) {
	if len(s.Comments) == 0 || row >= len(s.Rows) {
		return nil, 0
	}
	last := s.Comments[len(s.Comments)-1]
	text := input.Trim(last.Text)
	for _, sep := range []input.Separator{s.Sep, ',', input.Blanks} {
		if cells, _ := sep.Split(bytes.TrimLeft(text, "#% \t"), nil); len(cells) == len(s.Rows[row].Cells) && accept(cells, !input.IsRemark(text)) {
			return cells, last.Number
		}
	}
	return nil, 0
}

// namesParts reports whether names has two of source, target and weight.
func namesParts(names [][]byte) bool {
	headings := heading.OfAll(names)
	isEnd := func(h heading.Heading) bool { return h.NamesAnEnd(heading.Source) || h.NamesAnEnd(heading.Target) }
	isWeight := func(h heading.Heading) bool { return h.Role == heading.Weight }
	return heading.Pairs(headings) != nil || slices.ContainsFunc(headings, isEnd) && slices.ContainsFunc(headings, isWeight)
}

func startsWithParts(names [][]byte) bool { return len(names) >= 2 && namesParts(names[:2]) }

func ends(r sample.Row) [][]byte { return r.Cells[:min(2, len(r.Cells))] }

func isNumericEdge(r sample.Row) bool { return len(r.Cells) >= 2 && input.AllNumbers(ends(r)) }

func isNamedEdge(r sample.Row) bool {
	return len(r.Cells) >= 2 && !slices.ContainsFunc(ends(r), input.IsNumber)
}

// recurs reports whether one of the first two cells of r is a vertex in other rows.
func recurs(r sample.Row, others []sample.Row) bool {
	isOwn := func(cell []byte) bool {
		return len(cell) > 0 && slices.ContainsFunc(ends(r), func(own []byte) bool { return bytes.Equal(own, cell) })
	}
	return slices.ContainsFunc(others, func(other sample.Row) bool {
		// Joined files have the header again.
		return slices.ContainsFunc(ends(other), isOwn) && !slices.EqualFunc(other.Cells, r.Cells, bytes.Equal)
	})
}

func anyRecurs(above, below []sample.Row) bool {
	return slices.ContainsFunc(above, func(r sample.Row) bool { return recurs(r, below) })
}
