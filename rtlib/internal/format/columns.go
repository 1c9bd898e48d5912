package format

import (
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
	for _, suffix := range []string{"id", "index", "name", "label", "node", "vertex", "user", "station", "airport"} {
		stem = strings.TrimSuffix(stem, suffix)
	}
	switch stem {
	case "source", "src", "from", "fromcity", "origin", "start", "sender":
		return sourceRole
	case "target", "tgt", "trg", "dst", "dest", "destination", "to", "tocity", "end", "receiver", "recipient":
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
		// The first two columns will do, unless a name says otherwise.
		numbersRows := len(names) > 2 && slices.Contains([]string{"", "id", "index"}, strings.ToLower(string(names[0])))
		misplaced := c.source > 0 || c.target >= 0 && c.target != 1 || slices.Contains(roles[:2], weightRole)
		if numbersRows || misplaced {
			return c, errorAt(line, "the header does not show which columns are the ends of an edge; name them source and target")
		}
		c.source, c.target = 0, 1
	}
	holdsNumbers := func(i int) bool {
		return slices.ContainsFunc(rows, func(r row) bool { return i < len(r.cells) && isNumber(r.cells[i]) })
	}
	for _, want := range []role{weightRole, measureRole, unknownRole} {
		for i, r := range roles {
			if r != want || i == c.source || i == c.target || want != weightRole && !holdsNumbers(i) {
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
