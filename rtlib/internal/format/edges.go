package format

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
)

// An edgeLayout is what the head of an edge list says about its lines.
type edgeLayout struct {
	columns
	sep       separator
	header    [][]byte // the header row, if there is one
	model     int      // the line that set the width
	textual   bool     // the first edge has a name at one end
	structure string   // KONECT's sym, asym or bip
	stamp     stamp
	stamped   bool
	base      int // the number of the first vertex
}

// konectStructure returns the first word of a comment such as "% sym weighted".
func konectStructure(comment []byte) string {
	if len(comment) == 0 || comment[0] != '%' || len(comment) > 100 {
		return ""
	}
	words := strings.Fields(strings.ToLower(strings.Trim(string(comment), "%,;")))
	if len(words) == 0 || !slices.Contains([]string{"sym", "asym", "bip"}, words[0]) {
		return ""
	}
	isWeightType := func(suffix string) bool { return strings.HasSuffix(words[1], suffix) }
	if len(words) > 1 && !slices.ContainsFunc([]string{"weighted", "signed", "positive", "dynamic"}, isWeightType) {
		return ""
	}
	return words[0]
}

func isEdgeExtension(ext string) bool {
	return slices.Contains([]string{".el", ".wel", ".e", ".edges", ".edgelist", ".konect"}, ext)
}

func readEdgeList(t *text, goal purpose) (m, labels *Listing, err error) {
	l, err := studyEdges(t)
	if err != nil {
		return nil, nil, err
	}
	declared, err := readVertexFile(t)
	if err != nil {
		return nil, nil, err
	}
	switch {
	case goal != asLabelled || l.stamped:
		m, err = l.readNumbered(t, declared)
	case l.structure == "bip":
		err = errorAt(1, "the two sides of a bipartite KONECT graph share their numbers, so these are not labels; use loadGraph")
	default:
		m, labels, err = l.readLabelled(t, declared)
	}
	if err != nil {
		return nil, nil, err
	}
	m.Symmetric = l.structure == "sym" || l.structure == "bip"
	return m, labels, nil
}

// studyEdges works out the layout of t, and skips its headings.
func studyEdges(t *text) (*edgeLayout, error) {
	s := takeSample(t)
	l := &edgeLayout{sep: s.sep}
	if l.stamp, l.stamped = s.stamp(); t.in.ext == ".e" && !l.stamped {
		l.base = 1
	}
	for _, ln := range s.comments {
		if l.structure == "" {
			l.structure = konectStructure(trim(ln.text))
		}
	}
	skipped, names := findHeader(s)
	rows := s.rows[skipped:]
	if len(rows) > 0 {
		l.model = rows[0].number
	}
	if skipped > 0 {
		last := s.rows[skipped-1]
		if t.skipThrough(last.line); slices.EqualFunc(names, last.cells, bytes.Equal) {
			l.header, l.model = names, last.number
		}
	} else if n := len(s.comments); n > 0 && (names != nil || l.structure != "") {
		t.skipThrough(s.comments[n-1])
	}
	if names != nil {
		var err error
		if l.columns, err = columnsByName(names, l.model, rows); err != nil {
			return nil, err
		}
	} else if l.columns = columnsByPosition(rows); !l.stamped && l.structure == "" && !isEdgeExtension(t.in.ext) && isAdjacencyTable(rows) {
		return nil, errorAt(l.model, "this looks like a square table, not a list of edges; read it with load, or add a header row such as source,target,weight")
	}
	if len(rows) > 0 && len(rows[0].cells) > max(l.source, l.target) {
		l.textual = !isNumber(rows[0].cells[l.source]) || !isNumber(rows[0].cells[l.target])
	}
	return l, nil
}

func (l *edgeLayout) weights() kind {
	if l.weight < 0 {
		return noValues
	}
	return asWritten
}

// plain returns the pattern of plain lines, or nil if the columns are in an
// order that patterns cannot describe.
func (l *edgeLayout) plain() *pattern {
	if l.source != 0 || l.target != 1 || l.weight > 2 {
		return nil
	}
	return &pattern{spacing: l.sep.spacing(), values: l.weights(), ignored: l.width - 1 - max(1, l.weight)}
}

// takeEdge reads the next line, adds its weight to weights and returns its ends,
// which are nil if the line has no edge.
func (l *edgeLayout) takeEdge(b *block, weights *values) (from, to []byte, err error) {
	s := b.take()
	if text := trim(s); isComment(text) {
		if isEdge, err := l.isEdgeAfterAll(b, text); !isEdge {
			return nil, nil, err
		}
	}
	cells, err := b.split(s, l.sep)
	if err == nil && l.weight > max(l.source, l.target) && l.weight < len(cells) && len(filled(cells)) == l.weight {
		return nil, nil, errors.New("the weight is empty")
	}
	if cells = filled(cells); err != nil || len(cells) == 0 || slices.EqualFunc(cells, l.header, bytes.Equal) {
		return nil, nil, err
	}
	switch n := len(cells); {
	case n == 1 && l.sep == blanks, n == 1 && l.width == 2:
		return nil, nil, fmt.Errorf("an edge needs two ends, but this line has only %s", quote(cells[0]))
	case n > l.width, n <= max(l.source, l.target, l.weight), n < l.width && l.sep == blanks:
		return nil, nil, fmt.Errorf("line %d has %s, but this line has %d", l.model, fields(l.width), n)
	case len(cells[l.source]) == 0 || len(cells[l.target]) == 0:
		return nil, nil, errors.New("one end of the edge is empty")
	}
	if l.weight >= 0 {
		weight, err := l.parseWeight(b, cells[l.weight])
		if err != nil {
			return nil, nil, err
		}
		weights.add(weight)
	}
	return cells[l.source], cells[l.target], nil
}

// isEdgeAfterAll decides about a line such as "#go,#rust" among named edges.
// Under a header it is a row like any other; without one there is no telling.
func (l *edgeLayout) isEdgeAfterAll(b *block, comment []byte) (bool, error) {
	if !l.textual || len(comment) < 2 || isBlank(comment[1]) || isComment(comment[1:]) {
		return false, nil
	}
	cells, err := b.split(comment, l.sep)
	if n := len(filled(cells)); err != nil || n > l.width || n <= max(l.source, l.target, l.weight) {
		return false, nil
	}
	if l.header == nil {
		return false, fmt.Errorf("%s may be a name or begin a comment; quote the name, or put a space after %c", quote(cells[0]), comment[0])
	}
	return true, nil
}

func (l *edgeLayout) parseWeight(b *block, cell []byte) (number, error) {
	if bytes.HasPrefix(cell, []byte("{")) && bytes.HasSuffix(cell, []byte("}")) {
		// NetworkX writes an edge's attributes as a Python dictionary.
		_, rest, ok := bytes.Cut(cell, []byte("'weight':"))
		if !ok {
			return one, nil
		}
		cell = trim(rest[:bytes.IndexAny(rest, ",}")])
	}
	n, err := b.value(cell, l.sep, asWritten)
	if err != nil && l.header == nil && b.line == l.model && isWord(cell) {
		err = fmt.Errorf("%w; the third field is the weight unless a header row, such as source,target,label, says otherwise", err)
	}
	return n, err
}

// A numberedBlock knows how many rows and columns its entries need.
type numberedBlock struct {
	*entries
	rows, cols int
}

// readNumbered reads a list in which vertices are indices.
func (l *edgeLayout) readNumbered(t *text, declared *vertexSet) (*Listing, error) {
	blocks, err := parseBody(t, l.parseNumbered)
	if err != nil {
		return nil, err
	}
	rows, cols := l.stamp.rows, l.stamp.cols
	var parts []*entries
	for _, b := range blocks {
		parts, rows, cols = append(parts, b.entries), max(rows, b.rows), max(cols, b.cols)
	}
	if declared != nil {
		n, err := declared.span(l.vertexIndex)
		if err != nil {
			return nil, err
		}
		rows = max(rows, n)
	}
	if l.structure == "bip" {
		if rows, err = separateSides(parts, rows, cols); err != nil {
			return nil, err
		}
		cols = rows
	}
	if l.stamp.rows == l.stamp.cols || l.structure != "" {
		rows, cols = max(rows, cols), max(rows, cols)
	}
	m := listEntries(rows, cols, parts)
	m.Float = m.Float || l.stamp.float && len(m.Batches) == 0
	return m, nil
}

// vertexLimit returns the most vertices that a graph can have. The offsets of
// its rows must fit in memory.
func (l *edgeLayout) vertexLimit() int64 {
	if l.stamped {
		return maxDimension
	}
	return min(maxDimension, memory.Limit()/16)
}

func (l *edgeLayout) parseNumbered(b *block) (numberedBlock, error) {
	e, err := newEntries(b.lines, l.weights())
	plain, limit := l.plain(), uint64(l.vertexLimit())
	for err == nil && b.more() {
		if plain != nil {
			e.takePlain(b, plain, grid{uint64(l.base), limit, limit})
		}
		if b.more() {
			err = l.takeNumbered(b, e)
		}
	}
	if err != nil || len(e.row) == 0 {
		return numberedBlock{entries: e}, err
	}
	return numberedBlock{e, int(slices.Max(e.row)) + 1, int(slices.Max(e.col)) + 1}, nil
}

func (l *edgeLayout) takeNumbered(b *block, e *entries) error {
	from, to, err := l.takeEdge(b, &e.values)
	if from == nil {
		return err
	}
	row, err := l.vertexIndex(from)
	if err != nil {
		return err
	}
	col, err := l.vertexIndex(to)
	e.addPosition(row, col)
	return err
}

func (l *edgeLayout) vertexIndex(cell []byte) (uint32, error) {
	n := readNumber(cell)
	whole, ok := n.whole()
	switch {
	case n.form == hugeInteger || ok && whole >= l.vertexLimit()+int64(l.base):
		return 0, fmt.Errorf("the vertex number %s is too large to be an index; loadLabelled renumbers the vertices", quote(cell))
	case ok && whole == 0 && l.base == 1:
		return 0, errors.New("vertex 0 is out of range: this format counts from 1; loadLabelled takes any numbers")
	case !ok || whole < 0:
		return 0, fmt.Errorf("expected a vertex number, found %s; loadLabelled reads names and other labels", quote(cell))
	}
	return uint32(whole - int64(l.base)), nil
}

// separateSides moves the right side of a bipartite graph behind the left one,
// since each has its own numbers, and returns how many vertices that makes.
func separateSides(parts []*entries, left, right int) (int, error) {
	shift := max(left-1, 0) // KONECT counts from 1
	if slices.ContainsFunc(parts, func(e *entries) bool { return slices.Contains(e.col, 0) }) {
		shift = left
	}
	if right > maxDimension-shift {
		return 0, fmt.Errorf("the two sides together have more vertices than the limit of %d", maxDimension)
	}
	for _, e := range parts {
		for k := range e.col {
			e.col[k] += uint32(shift)
		}
	}
	return max(left, shift+right), nil
}
