package format

import (
	"bytes"
	"fmt"
)

// A problem is the "p" line of a DIMACS graph, with what its type implies.
type problem struct {
	prefix     byte // the letter before an edge, or 0
	weights    kind
	undirected bool
	vertices   int
}

func problemOfType(name []byte) (p problem, ok bool) {
	switch string(bytes.ToLower(name)) {
	case "sp", "max": // shortest paths, maximum flow
		return problem{prefix: 'a', weights: asWritten}, true
	case "edge", "edges", "col": // cliques, colouring
		return problem{prefix: 'e', undirected: true}, true
	case "tw", "td", "ds": // the PACE challenges, which also use .gr
		return problem{undirected: true}, true
	}
	return p, false
}

func isDIMACSComment(s []byte) bool {
	return len(s) > 0 && s[0]|0x20 == 'c' && (len(s) == 1 || !isLetter(s[1]) && s[1] != ',' && s[1] != ';') || isComment(s)
}

func isLetter(c byte) bool { return (c|0x20)-'a' < 26 }

func isProblemLine(s []byte) bool {
	if len(s) > 100 || s[0]|0x20 != 'p' {
		return false
	}
	words := bytes.Fields(s)
	if len(words) != 4 || len(words[0]) != 1 || !allNumbers(words[2:]) {
		return false
	}
	_, ok := problemOfType(words[1])
	return ok
}

func readDIMACS(t *text) (*Listing, error) {
	words, line, err := t.takeHeader("problem line", isDIMACSComment)
	if err != nil {
		return nil, err
	}
	if len(words) != 4 || !bytes.EqualFold(words[0], []byte("p")) {
		return nil, errorAt(line, `expected a problem line, "p sp VERTICES ARCS"`)
	}
	p, ok := problemOfType(words[1])
	if !ok {
		return nil, errorAt(line, "the problem type %s is not one of sp, max, edge and tw", quote(words[1]))
	}
	var declared int64
	if p.vertices, declared, err = parseGraphSize(words[2], words[3]); err != nil {
		return nil, atLine(line, err)
	}
	parts, err := parseBody(t, p.parse)
	if err != nil {
		return nil, err
	}
	m := listEntries(p.vertices, p.vertices, parts)
	if n := countEntries(m); n != declared {
		return nil, miscount(line, declared, n, "edge", "edges")
	}
	m.Symmetric = p.undirected
	return m, nil
}

func (p problem) parse(b *block) (*entries, error) {
	e, err := newEntries(b.lines, p.weights)
	plain := pattern{spacing: blanks.spacing(), prefix: p.prefix, values: p.weights}
	for err == nil && b.more() {
		if e.takePlain(b, &plain, grid{1, uint64(p.vertices), uint64(p.vertices)}); b.more() {
			err = p.takeEdge(b, e)
		}
	}
	return e, err
}

func (p problem) takeEdge(b *block, e *entries) error {
	s := trim(b.take())
	if len(s) == 0 || isDIMACSComment(s) {
		return nil
	}
	cells, err := b.split(s, blanks)
	if err != nil || bytes.EqualFold(cells[0], []byte("n")) { // describes a vertex
		return err
	}
	form, want := "FROM TO", 2
	if p.weights != noValues {
		form, want = form+" WEIGHT", 3
	}
	if p.prefix != 0 {
		form = string(p.prefix) + " " + form
		if len(cells[0]) != 1 || cells[0][0]|0x20 != p.prefix {
			want = -1
		}
		cells = cells[1:]
	}
	if len(cells) != want {
		return fmt.Errorf("expected %q, found %s", form, quote(s))
	}
	from, err := parseIndex(cells[0], "vertex", p.vertices)
	if err != nil {
		return err
	}
	to, err := parseIndex(cells[1], "vertex", p.vertices)
	if err != nil {
		return err
	}
	if e.addPosition(from, to); p.weights == noValues {
		return nil
	}
	weight, err := b.value(cells[2], blanks, p.weights)
	e.add(weight)
	return err
}
