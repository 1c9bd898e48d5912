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
	skipped int      // how many rows are titles or the header
	names   [][]byte // the headings, or nil
	line    int      // where they are
	isRow   bool     // they are the last skipped row, and not a comment
	basis   report.Basis
	suspect int // the line of a first edge that might be a header, or 0
}

func headerAt(s *sample.Sample, i int, basis report.Basis) top {
	return top{skipped: i + 1, names: s.Rows[i].Cells, line: s.Rows[i].Number, isRow: true, basis: basis}
}

// findTop decides what stands above the edges, and accounts for it. A file
// whose comments declare its format has no titles.
func findTop(t *input.Text, s *sample.Sample, declared bool) (found top, err error) {
	args := t.In.Src.Arguments
	switch {
	case args.Header == input.No:
		found.basis = report.Told
	case args.Header == input.Yes || isHeading(args.Source) || isHeading(args.Target):
		if found, err = toldTop(s, args); err != nil {
			return found, err
		}
	case declared && (len(s.Rows) == 0 || isNumericEdge(s.Rows[0])):
		found = commentTop(s, top{basis: report.Shown})
	default:
		if found, err = toldTop(s, input.Arguments{Weight: args.Weight}); !isHeading(args.Weight) || err != nil {
			found = guessTop(t, s)
		}
	}
	answer := "none"
	if found.names != nil {
		answer = fmt.Sprint("line ", found.line)
	}
	t.Account.Find("header", answer, found.basis)
	return found, nil
}

// isHeading reports whether an argument can only be a heading.
func isHeading(c input.Column) bool {
	return c.Heading != "" && (c.Number < 0 || !input.IsNumber([]byte(c.Heading)))
}

// settleColumn decides about an argument that is both a letter and the number of a column.
func settleColumn(c *input.Column, s *sample.Sample) {
	head := s.Rows[:min(len(s.Rows), sample.MaxHeadings)]
	has := func(r sample.Row) bool { return slices.ContainsFunc(r.Cells, c.IsHeadedBy) }
	if c.Number >= 0 && len(head) > 0 && c.Number < head[len(head)-1].Width && !slices.ContainsFunc(head, has) {
		c.Heading = ""
	}
}

// toldTop finds the header that the program says there is: the first row with
// the headings that it has named, or else the first that is no title.
func toldTop(s *sample.Sample, args input.Arguments) (top, error) {
	wanted := slices.DeleteFunc([]input.Column{args.Source, args.Target, args.Weight}, func(c input.Column) bool { return !isHeading(c) })
	hasWanted := func(cells [][]byte) bool {
		return len(wanted) > 0 && slices.ContainsFunc(cells, wanted[0].IsHeadedBy)
	}
	head := s.Rows[:min(len(s.Rows), sample.MaxHeadings)]
	if i := slices.IndexFunc(head, func(r sample.Row) bool { return hasWanted(r.Cells) }); i >= 0 {
		return headerAt(s, i, report.Told), nil
	}
	if names, line := commentHeadings(s, 0, hasWanted); names != nil {
		return top{names: names, line: line, basis: report.Told}, nil
	}
	if len(s.Rows) == 0 || args.Header != input.Yes && !isHeading(args.Source) && !isHeading(args.Target) {
		return top{}, report.ErrorAt(1, "the file has no header")
	}
	if i := knownHeader(s); i >= 0 && !slices.ContainsFunc(s.Rows[:i], func(r sample.Row) bool { return isEdgeAbove(s, r, i) }) {
		return headerAt(s, i, report.Told), nil
	}
	return headerAt(s, countTitles(s), report.Told), nil
}

// guessTop weighs the evidence of the sample, where the program has said nothing.
func guessTop(t *input.Text, s *sample.Sample) top {
	found := top{basis: report.Shown}
	if len(s.Rows) == 0 {
		return found
	}
	if i := knownHeader(s); i >= 0 {
		if !slices.ContainsFunc(s.Rows[:i], func(r sample.Row) bool { return isEdgeAbove(s, r, i) }) {
			found = headerAt(s, i, report.Shown)
			noteTitles(t, s, i)
			return found
		}
		if !recursBelow(s.Rows[:i], s.Rows[i+1:]) {
			noteKept(t, s.Rows[i], "edges stand above it")
			found.basis = report.Guessed
			return found
		}
	}
	if first := firstOfNumbers(s); first > 0 {
		found = topAboveNumbers(t, s, first)
	} else if first < 0 {
		found = topAboveNames(t, s)
	} else if len(s.Rows) > 1 && s.Rows[0].HeadsAnIndex() {
		found = headerAt(s, 0, report.Shown)
	}
	if found.names == nil {
		found = commentTop(s, found)
	}
	return found
}

// knownHeader returns the first row that names the parts of an edge, or -1.
func knownHeader(s *sample.Sample) int {
	for i, r := range s.Rows[:min(len(s.Rows), sample.MaxHeadings)] {
		if isNumericEdge(r) {
			break
		}
		// Between blanks, prose such as "trips from A to B" has such words too.
		fits := s.Sep != input.Blanks || startsWithParts(r.Cells) || len(r.Cells) == len(s.Rows[len(s.Rows)-1].Cells)
		if !fits || !namesParts(r.Cells) || slices.ContainsFunc(r.Cells, input.IsNumber) {
			continue
		}
		// A flow network can have a vertex called source.
		if below := s.Rows[i+1:]; !recurs(r, below) || wordAboveNumber(r, below) >= 0 {
			return i
		}
	}
	return -1
}

// fitsAnEdge reports whether r has as many fields as one of the rows below.
func fitsAnEdge(s *sample.Sample, r sample.Row, below []sample.Row) bool {
	return s.HasColumns(r) && slices.ContainsFunc(below, func(b sample.Row) bool { return len(b.Cells) == len(r.Cells) }) && !isSetOff(s, r)
}

// isSetOff reports whether r is the first row, and an empty line follows it.
func isSetOff(s *sample.Sample, r sample.Row) bool {
	return len(s.Rows) > 1 && r.Number == s.Rows[0].Number && !r.Adjoins(s.Rows[1].Line)
}

// isEdgeAbove tells an edge from a title, above row i that looks like a header.
func isEdgeAbove(s *sample.Sample, r sample.Row, i int) bool {
	below := s.Rows[i+1:]
	switch {
	case !fitsAnEdge(s, r, below):
		return false
	case recurs(r, below):
		return true
	}
	// Only a row of one kind with those below can be one of them.
	unlike := wordAboveNumber(r, below) >= 0 || wordAboveNumber(s.Rows[i], below) >= 0 || isNumericEdge(below[0])
	punctuated := s.Sep != input.Blanks && bytes.Contains(r.Text, []byte{byte(s.Sep), ' '}) && !bytes.Contains(below[0].Text, []byte{byte(s.Sep), ' '})
	return !unlike && !punctuated
}

// countTitles returns how many rows at the top cannot be rows of the table.
func countTitles(s *sample.Sample) int {
	titles := slices.IndexFunc(s.Rows, s.HasColumns)
	if titles < 0 || titles > sample.MaxHeadings {
		return 0
	}
	if titles+1 < len(s.Rows) && isSetOff(s, s.Rows[0]) && len(s.Rows[0].Cells) != len(s.Rows[1].Cells) {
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
func topAboveNumbers(t *input.Text, s *sample.Sample, first int) top {
	width, full := len(s.Rows[first].Cells), 0
	for _, r := range s.Rows[:first] {
		if s.HasColumns(r) && len(r.Cells) == width && !isSetOff(s, r) {
			full++
		}
	}
	// Two rows of the full width are more likely edges between names.
	if full > 1 || recurs(s.Rows[first-1], s.Rows[first:]) {
		return top{basis: report.Shown}
	}
	skipped := s.Headings(first)
	if skipped == 0 {
		return top{basis: report.Shown}
	}
	last := s.Rows[skipped-1]
	if !last.IsHeader() || !s.HasColumns(last) || s.Sep == input.Blanks && len(last.Cells) != width {
		noteTitles(t, s, skipped)
		return top{skipped: skipped, basis: report.Shown}
	}
	noteTitles(t, s, skipped-1)
	// Where names are allowed, two unknown words could be the only named edge.
	if t.Goal.WantsNames() && !looksLikeHeadings(last) && wordAboveNumber(last, s.Rows[skipped:]) < 0 {
		noteDropped(t, last)
		return headerAt(s, skipped-1, report.Guessed)
	}
	return headerAt(s, skipped-1, report.Shown)
}

// topAboveNames is for a list with names, and no header that names its ends.
func topAboveNames(t *input.Text, s *sample.Sample) top {
	titles := countTitles(s)
	r, below := s.Rows[titles], s.Rows[titles+1:]
	if basis, ok := judgeHeader(r, below); ok {
		noteTitles(t, s, titles)
		if basis == report.Guessed {
			noteDropped(t, r)
		}
		return headerAt(s, titles, basis)
	}
	found := top{basis: report.Shown}
	if titles > 0 && s.Rows[titles-1].Adjoins(r.Line) {
		return found // with no empty line below it, a lone word may be half an edge
	}
	noteTitles(t, s, titles)
	switch found.skipped = titles; {
	case len(below) == 0 || !r.IsHeader():
	case namesParts(r.Cells):
		noteKept(t, r, "its words are vertices in other rows")
		found.basis = report.Guessed
	case !recurs(r, below):
		found.suspect = r.Number
	}
	return found
}

// judgeHeader reports whether r is a header above those rows of names, and how sure that is.
func judgeHeader(r sample.Row, below []sample.Row) (basis report.Basis, isHeader bool) {
	if len(below) == 0 || len(r.Cells) < 2 {
		return 0, false
	}
	if r.HeadsAnIndex() {
		return report.Shown, true
	}
	if sample.Counts(r.Cells) && !slices.ContainsFunc(below, func(b sample.Row) bool { return !isNamedEdge(b) }) {
		return report.Guessed, true // pandas' headings for columns without names
	}
	if !r.IsHeader() {
		return 0, false
	}
	if i := wordAboveNumber(r, below); i >= 0 {
		if looksLikeHeadings(r) || heading.Of(r.Cells[i]).Role != heading.Unknown {
			return report.Shown, true
		}
		// With a digit, as in "about 2", it is more likely a weight that was mistyped.
		return report.Guessed, !recurs(r, below) && !bytes.ContainsAny(r.Cells[i], "0123456789")
	}
	// The words u and v, or node1 and node2, head nothing if the vertices are like them.
	alike := func(cell []byte) bool {
		h, first := heading.Of(cell), heading.Of(r.Cells[0])
		return len(cell) == 1 && len(r.Cells[0]) == 1 || h.Stem() == first.Stem() || h.NamesVertices()
	}
	if !looksLikeHeadings(r) || recurs(r, below) {
		return 0, false
	}
	if slices.ContainsFunc(below, func(b sample.Row) bool { return slices.ContainsFunc(ends(b), alike) }) {
		return 0, false
	}
	return report.Shown, true
}

// looksLikeHeadings reports whether two neighbouring cells of r are usual headings for ends.
func looksLikeHeadings(r sample.Row) bool { return findPair(heading.OfAll(r.Cells)) >= 0 }

// wordAboveNumber returns a column, after the first two, in which r has a word
// and the next row a number; or -1.
func wordAboveNumber(r sample.Row, below []sample.Row) int {
	for i := 2; len(below) > 0 && i < min(len(r.Cells), len(below[0].Cells)); i++ {
		if sample.IsWord(r.Cells[i]) && input.IsNumber(below[0].Cells[i]) {
			return i
		}
	}
	return -1
}

// commentTop adds the headings of a comment such as "# src dst time".
func commentTop(s *sample.Sample, found top) top {
	if names, line := commentHeadings(s, found.skipped, startsWithParts); names != nil {
		return top{skipped: found.skipped, names: names, line: line, basis: report.Shown}
	}
	return found
}

// commentHeadings returns the words of the last comment above the rows, if
// there is one for each field of that row and accept agrees.
func commentHeadings(s *sample.Sample, row int, accept func([][]byte) bool) (names [][]byte, line int) {
	if len(s.Comments) == 0 || row >= len(s.Rows) {
		return nil, 0
	}
	last := s.Comments[len(s.Comments)-1]
	text := bytes.TrimLeft(input.Trim(last.Text), "#% \t")
	for _, sep := range []input.Separator{s.Sep, ',', input.Blanks} {
		if cells, _ := sep.Split(text, nil); len(cells) == len(s.Rows[row].Cells) && accept(cells) {
			return cells, last.Number
		}
	}
	return nil, 0
}

// namesParts reports whether names has two of source, target and weight.
func namesParts(names [][]byte) bool {
	headings := heading.OfAll(names)
	if source, _, _ := heading.FindEnds(headings); source >= 0 {
		return true
	}
	isEnd := func(h heading.Heading) bool { return h.NamesAnEnd(heading.Source) || h.NamesAnEnd(heading.Target) }
	isWeight := func(h heading.Heading) bool { return h.Role == heading.Weight }
	return slices.ContainsFunc(headings, isEnd) && slices.ContainsFunc(headings, isWeight)
}

func startsWithParts(names [][]byte) bool { return len(names) >= 2 && namesParts(names[:2]) }

func ends(r sample.Row) [][]byte { return r.Cells[:min(2, len(r.Cells))] }

func isNumericEdge(r sample.Row) bool { return len(r.Cells) >= 2 && input.AllNumbers(ends(r)) }

func isNamedEdge(r sample.Row) bool {
	return len(r.Cells) >= 2 && !slices.ContainsFunc(ends(r), input.IsNumber)
}

// recurs reports whether one of the first two cells of r is a vertex in other rows.
func recurs(r sample.Row, others []sample.Row) bool {
	for _, other := range others {
		if slices.EqualFunc(other.Cells, r.Cells, bytes.Equal) {
			continue // the header again, as in joined files
		}
		for _, cell := range ends(r) {
			if len(cell) > 0 && slices.ContainsFunc(ends(other), func(c []byte) bool { return bytes.Equal(c, cell) }) {
				return true
			}
		}
	}
	return false
}

func recursBelow(above, below []sample.Row) bool {
	return slices.ContainsFunc(above, func(r sample.Row) bool { return recurs(r, below) })
}

// noteTitles owns up to those of the first n rows that had the fields of an edge.
func noteTitles(t *input.Text, s *sample.Sample, n int) {
	note := report.Note{Remedy: "begin a title with #, or say header => 1 or header => 0"}
	for _, r := range s.Rows[:n] {
		// Where vertices must be numbers, a title could not have been an edge.
		if t.Goal.WantsNames() && s.HasColumns(r) {
			if note.Rows++; note.Line == 0 {
				note.Line, note.Assumed = r.Number, report.Quote(input.Trim(r.Text))+" was dropped as a title"
			}
		}
	}
	if note.Rows > 0 {
		t.Account.Add(note)
	}
}

func noteDropped(t *input.Text, r sample.Row) {
	t.Account.Add(report.Note{
		Line: r.Number, Rows: 1, Assumed: report.Quote(input.Trim(r.Text)) + " was taken for a header, though it could be an edge",
		Remedy: "settle it with header => 1 or header => 0",
	})
}

func noteKept(t *input.Text, r sample.Row, because string) {
	t.Account.Add(report.Note{
		Line: r.Number, Rows: 1, Assumed: report.Quote(input.Trim(r.Text)) + " was taken for an edge, not a header, as " + because,
		Remedy: "settle it with header => 0, or name the columns with source and target",
	})
}
