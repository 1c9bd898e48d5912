package format

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
)

// This file works out which columns of an edge list mean what.

// A role is what a column's name says about it.
type role int

const (
	unknownRole role = iota
	sourceRole
	targetRole
	weightRole
	measureRole // a weight, unless another column is called that
	asideRole   // not a weight, even if it is a number
)

func roleOf(name []byte) role {
	word := strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, string(name))
	stem := strings.TrimPrefix(strings.TrimPrefix(word, "node"), "edge")
	for _, suffix := range []string{"id", "index", "name", "label", "node", "vertex", "user", "station", "airport", "city"} {
		stem = strings.TrimSuffix(stem, suffix)
	}
	switch stem {
	case "source", "src", "from", "origin", "start", "sender":
		return sourceRole
	case "target", "tgt", "trg", "dst", "dest", "destination", "to", "end", "receiver", "recipient":
		return targetRole
	case "weight", "weights":
		return weightRole
	case "w", "value", "val", "cost", "distance", "dist", "length", "capacity", "count", "score", "rating":
		return measureRole
	case "", "ts", "unixts", "t", "epoch", "year", "month", "day", "when", "created", "createdat", "key", "type", "kind", "directed":
		return asideRole
	}
	if strings.Contains(word, "time") || strings.Contains(word, "date") || strings.HasSuffix(word, "id") {
		return asideRole
	}
	return unknownRole
}

func rolesOf(names [][]byte) []role {
	roles := make([]role, len(names))
	for i, name := range names {
		roles[i] = roleOf(name)
	}
	return roles
}

// namesEnds reports whether names has a source and a target column.
func namesEnds(names [][]byte) bool {
	if len(names) > 1000 {
		return false
	}
	roles := rolesOf(names)
	return slices.Contains(roles, sourceRole) && slices.Contains(roles, targetRole)
}

func (r row) isNumericEdge() bool { return len(r.cells) >= 2 && allNumbers(r.cells[:2]) }

// findHeader returns how many rows are headings, and the names of the columns
// if the last of those rows, or a comment, gives them.
func findHeader(s *sample) (skipped int, names [][]byte) {
	for i, r := range s.rows[:min(len(s.rows), maxHeadings)] {
		if namesEnds(r.cells) && !slices.ContainsFunc(r.cells[1:], isNumber) && !recurs(r, s.rows[i+1:]) {
			return i + 1, r.cells
		}
		if r.isNumericEdge() {
			break
		}
	}
	if skipped = unnamedHeadings(s); skipped > 0 {
		if last := s.rows[skipped-1]; last.isHeader() && len(last.cells) >= 2 && (s.sep != blanks || len(last.cells) == len(s.rows[skipped].cells)) && s.sep.separates(last.text) {
			return skipped, last.cells
		}
	}
	if len(s.comments) > 0 && len(s.rows) > skipped {
		text := bytes.TrimLeft(trim(s.comments[len(s.comments)-1].text), "#% \t")
		for _, sep := range []separator{s.sep, ',', blanks} {
			if cells, _ := sep.split(text, nil); len(cells) == len(s.rows[skipped].cells) && namesEnds(cells) {
				return skipped, cells
			}
		}
	}
	return skipped, nil
}

// separates reports whether s has sep in it, as a line of several columns must.
func (sep separator) separates(s []byte) bool {
	return sep == blanks || bytes.IndexByte(s, byte(sep)) >= 0
}

// recurs reports whether one of the first two cells of r is a vertex in other
// rows, as "source" can be in a flow network.
func recurs(r row, others []row) bool {
	return slices.ContainsFunc(others, func(o row) bool {
		return len(o.cells) >= 2 && !slices.EqualFunc(o.cells, r.cells, bytes.Equal) && slices.ContainsFunc(o.cells[:2], func(c []byte) bool {
			return len(c) > 0 && (bytes.Equal(c, r.cells[0]) || bytes.Equal(c, r.cells[1]))
		})
	})
}

// unnamedHeadings counts the headings of a list whose header, if it has one, uses
// no known names. They show as words above a column of numbers.
func unnamedHeadings(s *sample) int {
	data := slices.IndexFunc(s.rows, row.isNumericEdge)
	if data >= 0 && !slices.ContainsFunc(s.rows[data:], func(r row) bool { return len(r.cells) >= 2 && !isNumber(r.cells[0]) && !isNumber(r.cells[1]) }) {
		// Several rows of the full width are edges between names.
		full := 0
		for _, r := range s.rows[:data] {
			if len(r.cells) == len(s.rows[data].cells) && s.sep.separates(r.text) {
				full++
			}
		}
		if full > 1 || data > 0 && recurs(row{cells: append(slices.Clone(s.rows[data-1].cells), nil)}, s.rows[data:]) {
			return 0
		}
		return s.headings(data)
	}
	data = slices.IndexFunc(s.rows, func(r row) bool { return len(r.cells) >= 3 && isNumber(r.cells[2]) })
	if data > 0 && s.rows[data-1].isHeader() && len(s.rows[data-1].cells) == len(s.rows[data].cells) &&
		!slices.ContainsFunc(s.rows[:data-1], func(r row) bool { return len(r.cells) > 1 }) {
		return s.headings(data)
	}
	if len(s.rows) > 1 && isNumberedPair(s.rows[0], s.rows[1:]) {
		return 1
	}
	return 0
}

// isNumberedPair reports whether r is like node1,node2 above other kinds of name.
func isNumberedPair(r row, below []row) bool {
	if len(r.cells) < 2 {
		return false
	}
	stem, ok := bytes.CutSuffix(r.cells[0], []byte("1"))
	if !ok || len(stem) < 2 || string(r.cells[1]) != string(stem)+"2" {
		return false
	}
	return !slices.ContainsFunc(below, func(o row) bool {
		return slices.ContainsFunc(o.cells[:min(2, len(o.cells))], func(c []byte) bool { return len(c) > 0 && isDigit(c[len(c)-1]) })
	})
}

// columns says where in a row the parts of an edge are.
type columns struct {
	source, target int
	weight         int // -1 if there is none
	width          int // the most fields that a row may have
}

// columnsByPosition is for a list without a header.
func columnsByPosition(rows []row) columns {
	c := columns{0, 1, -1, 2}
	if i := slices.IndexFunc(rows, func(r row) bool { return len(r.cells) > 2 }); i == 0 || i > 0 && rows[0].width > 2 {
		c.width = rows[0].width
		if third := rows[i].cells[2]; !isDate(third) && !isClock(third) {
			c.weight = 2
		}
	}
	return c
}

// columnsByName is for a list whose header is on the given line.
func columnsByName(names [][]byte, line int, rows []row) (columns, error) {
	roles := rolesOf(names)
	c := columns{slices.Index(roles, sourceRole), slices.Index(roles, targetRole), -1, len(names)}
	if c.source < 0 || c.target < 0 {
		if len(names) > 2 && roles[0] == asideRole && len(names[0]) <= len("index") || c.source > 0 || c.target == 0 || c.target > 1 || roles[0] == weightRole || roles[1] == weightRole {
			return c, errorAt(line, "the header does not show which columns are the ends of an edge; name them source and target")
		}
		c.source, c.target = 0, 1
	}
	for _, want := range []role{weightRole, measureRole, unknownRole} {
		for i, r := range roles {
			numeric := slices.ContainsFunc(rows, func(r row) bool { return i < len(r.cells) && isNumber(r.cells[i]) })
			if r != want || i == c.source || i == c.target || want != weightRole && !numeric {
				continue
			}
			if c.weight >= 0 {
				return c, errorAt(line, "either %s or %s could be the weight; name one of them weight", quote(names[c.weight]), quote(names[i]))
			}
			c.weight = i
		}
		if c.weight >= 0 {
			break
		}
	}
	return c, nil
}

// isAdjacencyTable reports whether rows are more likely a square matrix than
// edges with further columns.
func isAdjacencyTable(rows []row) bool {
	if len(rows) < 3 || len(rows) != min(len(rows[0].cells), sampleRows) {
		return false
	}
	for _, r := range rows {
		if len(r.cells) != len(rows[0].cells) || !allNumbers(r.cells) {
			return false
		}
	}
	zeroDiagonal, onlyBits := true, true
	for i, r := range rows {
		for j, cell := range r.cells {
			n, ok := readNumber(cell).whole()
			onlyBits = onlyBits && ok && (n == 0 || n == 1)
			zeroDiagonal = zeroDiagonal && (i != j || ok && n == 0)
		}
	}
	return len(rows) > 4 || onlyBits || zeroDiagonal
}
