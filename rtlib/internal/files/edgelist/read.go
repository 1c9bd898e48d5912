package edgelist

import (
	"errors"
	"fmt"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/spread"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
)

// Read reads the edges of t, with their vertices numbered as its goal asks.
func Read(t *input.Text) (*listing.Listing, error) {
	l, err := decide(t)
	if err != nil {
		return nil, err
	}
	if !l.konect.isDynamic() { // there a later row undoes an earlier one
		l.ranks = t.Divide()
	}
	read := l.readNumbered
	if l.named {
		read = l.readNamed
	}
	m, err := read(t)
	if err != nil {
		return nil, err
	}
	m.IsGraph = !l.stamped
	if l.konect.structure == "sym" || l.konect.structure == "bip" && t.Goal != input.AsBipartite {
		m.Symmetric = true
	}
	return m, nil
}

// join puts the parts together, and makes the notes and checks that need them all.
func (l *layout) join(t *input.Text, parts []*part) (*listing.Listing, error) {
	var entries []*listing.Entries
	var events []event
	rows, cols := l.stamp.Rows, l.stamp.Cols
	dropped := report.Note{Assumed: "a line that could be an edge was dropped as a comment", Remedy: "quote a name that begins with # or %, and put a space after the mark of a comment"}
	for _, p := range parts {
		entries, events = append(entries, p.Entries), append(events, p.events...)
		rows, cols = max(rows, p.rows), max(cols, p.cols)
		if dropped.Rows += int64(p.dropped); dropped.Line == 0 {
			dropped.Line = p.firstDropped
		}
	}
	m := listing.JoinAmong(l.ranks, spread.Max(l.ranks, rows), spread.Max(l.ranks, cols), entries)
	dropped.Rows, dropped.Line = spread.Sum(l.ranks, dropped.Rows), spread.First(l.ranks, dropped.Line)
	if dropped.Rows > 0 {
		t.Account.Add(dropped)
	}
	if l.passed != "" {
		t.Account.Add(report.Note{Line: l.model, Assumed: l.passed, Rows: listing.CountEntries(m), Remedy: `pick a column with weight =>, or none with weight => ""`})
	}
	if err := l.konect.checkCount(m); err != nil || !l.konect.isDynamic() {
		return m, err
	}
	t.Account.Find("events", fmt.Sprint(len(events), ", of which the latest for each edge holds"), report.Shown)
	return m, replay(m, events, l.konect.structure == "sym" && t.Goal != input.AsBipartite)
}

// readNumbered reads a list in which vertices are indices.
func (l *layout) readNumbered(t *input.Text) (*listing.Listing, error) {
	declared := 0
	_, err := eachVertex(t, func(label []byte, _ int) error {
		i, err := l.vertexIndex(label)
		declared = max(declared, int(i)+1)
		return err
	})
	if err != nil {
		return nil, err
	}
	parts, err := input.ParseBody(t, l.parseNumbered)
	if err != nil {
		return nil, err
	}
	m, err := l.join(t, parts)
	if err != nil {
		return nil, err
	}
	m.Rows, m.First = max(m.Rows, declared), l.base
	if k := l.konect; k.countLine > 0 {
		if max(k.left, k.right) >= l.vertexLimit() {
			return nil, report.ErrorAt(k.countLine, "this line declares %d vertices, too many to index", max(k.left, k.right))
		}
		m.Rows, m.Cols = max(m.Rows, int(k.left)+1-l.base), max(m.Cols, int(k.right)+1-l.base)
	}
	if l.konect.structure == "bip" {
		if m.Rows, err = separateSides(m, l.base); err != nil {
			return nil, err
		}
	}
	if l.stamp.Rows == l.stamp.Cols || l.konect.structure != "" {
		m.Rows = max(m.Rows, m.Cols)
		m.Cols = m.Rows
	}
	m.Float = m.Float || l.stamp.Float && listing.CountEntries(m) == 0
	return m, nil
}

// vertexLimit returns the most vertices that a graph can have. The offsets of
// its rows must fit in memory.
func (l *layout) vertexLimit() int64 {
	if l.stamped {
		return listing.MaxDimension
	}
	return min(listing.MaxDimension, memory.Limit()/16)
}

// pattern returns that of plain lines of numbers, or nil if the columns are
// more than a pattern can describe.
func (l *layout) pattern() *input.Pattern {
	inOrder := l.source == 0 && l.target == 1 && l.weight <= 2
	if !inOrder || l.direction >= 0 || l.konect.isDynamic() || input.AllNumbers(l.header) {
		return nil
	}
	return &input.Pattern{Spacing: l.sep.Spacing(), Values: l.weights(), Ignored: l.width - 1 - max(1, l.weight)}
}

func (l *layout) parseNumbered(b *input.Block) (*part, error) {
	e, err := listing.NewEntries(b.Lines, l.weights())
	p, pattern, limit := &part{Entries: e}, l.pattern(), uint64(l.vertexLimit())
	for err == nil && b.More() {
		if pattern != nil {
			b.TakePlain(e, pattern, input.Grid{Base: uint64(l.base), Rows: limit, Cols: limit})
		}
		if b.More() {
			err = l.takeNumbered(b, p)
		}
	}
	if err == nil && len(e.Row) > 0 {
		p.rows, p.cols = int(slices.Max(e.Row))+1, int(slices.Max(e.Col))+1
	}
	return p, err
}

func (l *layout) takeNumbered(b *input.Block, p *part) error {
	from, to, err := l.takeEdge(b, p)
	if from == nil {
		return err
	}
	row, err := l.vertexIndex(from)
	if err != nil {
		return err
	}
	col, err := l.vertexIndex(to)
	p.AddPosition(row, col)
	return err
}

func (l *layout) vertexIndex(cell []byte) (uint32, error) {
	n := numeral.Read(cell)
	whole, ok := n.Whole()
	switch {
	case n.Form == numeral.HugeInteger || ok && whole >= l.vertexLimit()+int64(l.base):
		return 0, fmt.Errorf("the vertex number %s is too large to be an index; loadLabelled renumbers the vertices", report.Quote(cell))
	case ok && whole == 0 && l.base == 1:
		return 0, errors.New("vertex 0 is out of range: this format counts from 1; loadLabelled takes any numbers")
	case !ok || whole < 0:
		return 0, fmt.Errorf("expected a vertex number, found %s; loadLabelled reads names and other labels", report.Quote(cell))
	}
	return uint32(whole - int64(l.base)), nil
}
