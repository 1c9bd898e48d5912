package format

import (
	"bytes"
	"slices"
)

// This file tells the title and header of an edge list from its edges. Vertices
// can have any names, so a row is dropped only on evidence.

func (r row) isNumericEdge() bool { return len(r.cells) >= 2 && allNumbers(r.cells[:2]) }
func (r row) isNamedEdge() bool {
	return len(r.cells) >= 2 && !isNumber(r.cells[0]) && !isNumber(r.cells[1])
}

// findHeader returns how many rows are headings, and the names of the columns
// if the last of those rows, or a comment, gives them.
func findHeader(s *sample) (skipped int, names [][]byte) {
	for i, r := range s.rows[:min(len(s.rows), maxHeadings)] {
		if r.isNumericEdge() {
			break
		}
		fits := s.sep != blanks || startsWithKnownNames(r.cells) || len(r.cells) == len(s.rows[len(s.rows)-1].cells)
		if fits && hasKnownNames(r.cells) && !slices.ContainsFunc(r.cells, isNumber) && !recurs(r, s.rows[i+1:]) {
			return i + 1, r.cells
		}
	}
	if skipped = otherHeadings(s); skipped > 0 {
		last, width := s.rows[skipped-1], len(s.rows[skipped].cells)
		if last.isHeader() && s.hasColumns(last) && (s.sep != blanks || len(last.cells) == width) {
			return skipped, last.cells
		}
	}
	if len(s.comments) > 0 && len(s.rows) > skipped {
		text := bytes.TrimLeft(trim(s.comments[len(s.comments)-1].text), "#% \t")
		for _, sep := range []separator{s.sep, ',', blanks} {
			if cells, _ := sep.split(text, nil); len(cells) == len(s.rows[skipped].cells) && startsWithKnownNames(cells) {
				return skipped, cells
			}
		}
	}
	return skipped, nil
}

// hasKnownNames reports whether names has two of source, target and weight.
func hasKnownNames(names [][]byte) bool {
	if len(names) > 1000 {
		return false
	}
	roles, known := rolesOf(names), 0
	for _, r := range []role{sourceRole, targetRole, weightRole} {
		if slices.Contains(roles, r) {
			known++
		}
	}
	return known >= 2
}

// startsWithKnownNames tells a header from prose such as "trips from A to B".
func startsWithKnownNames(names [][]byte) bool { return len(names) >= 2 && hasKnownNames(names[:2]) }

// recurs reports whether one of the first two cells of r is a vertex in other
// rows, as "source" can be in a flow network.
func recurs(r row, others []row) bool {
	for _, other := range others {
		if slices.EqualFunc(other.cells, r.cells, bytes.Equal) {
			continue // the header again, as in joined files
		}
		for _, cell := range r.ends() {
			if len(cell) > 0 && slices.ContainsFunc(other.ends(), func(c []byte) bool { return bytes.Equal(c, cell) }) {
				return true
			}
		}
	}
	return false
}

func (r row) ends() [][]byte { return r.cells[:min(2, len(r.cells))] }

// otherHeadings counts the headings of a list that has no header with known names.
func otherHeadings(s *sample) int {
	if first := slices.IndexFunc(s.rows, row.isNumericEdge); first >= 0 && !slices.ContainsFunc(s.rows[first:], row.isNamedEdge) {
		return headingsAboveNumbers(s, first)
	}
	titles := slices.IndexFunc(s.rows, s.hasColumns)
	if titles < 0 || titles > maxHeadings {
		return 0
	}
	top, below := s.rows[titles], s.rows[titles+1:]
	if len(below) > 0 && top.isHeader() && !recurs(top, below) && (namesThirdColumn(top, below[0]) || isNumberedPair(top, below)) {
		return titles + 1
	}
	if titles > 0 && top.number > s.rows[titles-1].number+1 { // set off by an empty line
		return titles
	}
	return 0
}

// headingsAboveNumbers is for a list whose vertices are numbers from row first on.
func headingsAboveNumbers(s *sample, first int) int {
	full := 0
	for _, r := range s.rows[:first] {
		if s.hasColumns(r) && len(r.cells) == len(s.rows[first].cells) {
			full++
		}
	}
	// Two rows of the full width are more likely edges between names.
	if first == 0 || full > 1 || recurs(s.rows[first-1], s.rows[first:]) {
		return 0
	}
	return s.headings(first)
}

// namesThirdColumn reports whether r is like person,friend,weight above a number.
func namesThirdColumn(r, below row) bool {
	return len(r.cells) > 2 && len(below.cells) > 2 && isNumber(below.cells[2]) &&
		len(r.cells[2]) > 0 && roleOf(r.cells[2]) != unknownRole
}

// isNumberedPair reports whether r is like node1,node2 above other kinds of name.
func isNumberedPair(r row, below []row) bool {
	stem, ok := bytes.CutSuffix(r.cells[0], []byte("1"))
	if !ok || len(stem) < 2 || string(r.cells[1]) != string(stem)+"2" {
		return false
	}
	endsInDigit := func(c []byte) bool { return len(c) > 0 && isDigit(c[len(c)-1]) }
	return !slices.ContainsFunc(below, func(r row) bool { return slices.ContainsFunc(r.ends(), endsInDigit) })
}
