package edgelist

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/sample"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/spread"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
)

// Read reads the edges of t, with their vertices numbered as its goal asks.
func Read(t *input.Text) (*listing.Listing, error) {
	s := sample.Take(t)
	if args := t.In.Src.Arguments; !args.Source.Given && !args.Target.Given && args.Header != input.No {
		if top, heads := headsOfSquare(s); heads != nil {
			return readSquare(t, s, top, heads)
		}
	}
	l, err := decide(t, s)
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
	m.Symmetric = m.Symmetric || l.undirected || l.konect.structure == "bip" && t.Goal != input.AsBipartite
	if l.konect.weights == "positive" { // its rows are the edges of a multigraph
		m.Repeats, m.Multigraph = algebra.Sum, true
	}
	return m, l.checkFirstRow(t, m)
}

// join puts the parts together, and makes the checks that need them all.
func (l *layout) join(t *input.Text, parts []*part) (*listing.Listing, error) {
	var entries []*listing.Entries
	var events []event
	rows, cols := l.stamp.Rows, l.stamp.Cols
	for _, p := range parts {
		entries, events = append(entries, p.Entries), append(events, p.events...)
		rows, cols = max(rows, p.rows), max(cols, p.cols)
	}
	m := listing.JoinAmong(l.ranks, spread.Max(l.ranks, rows), spread.Max(l.ranks, cols), entries)
	if err := cmp.Or(l.checkAttributes(m, parts, t.In.Src.Weight.Given), l.konect.checkCount(m, l.weight >= 0)); err != nil || !l.konect.isDynamic() {
		return m, err
	}
	t.Account.Find("events", fmt.Sprint(len(events), ", of which the latest for each edge holds"), false)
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
	k, c := l.konect, l.counts
	if c.line > 0 && c.edges != listing.CountEntries(m) { // they are just headings
		c = counts{}
	}
	if most := max(k.left, k.right, c.vertices); most >= l.vertexLimit() {
		return nil, report.ErrorAt(cmp.Or(k.countLine, c.line), "this line declares %d vertices, too many to index", most)
	}
	if k.countLine > 0 {
		m.Rows, m.Cols = max(m.Rows, int(k.left)+1-l.base), max(m.Cols, int(k.right)+1-l.base)
	}
	twoSided := k.structure == "bip" && t.Goal == input.AsBipartite
	if k.structure == "bip" && !twoSided {
		if m.Rows, err = separateSides(m, l.base); err != nil {
			return nil, err
		}
	}
	if l.stamp.Rows == l.stamp.Cols && !twoSided {
		m.Rows = max(m.Rows, m.Cols, int(c.vertices))
		m.Cols = m.Rows
		m.MayCountFromOne = t.In.Src.FromOne == input.Unsaid && l.base == 0 && !l.stamped && mayCountFromOne(m)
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
	if !inOrder || l.direction >= 0 || l.key != "" || l.missing.Valid() || l.konect.isDynamic() || input.AllNumbers(l.header) {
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
		p.rows, p.cols = max(p.rows, int(slices.Max(e.Row))+1), int(slices.Max(e.Col))+1
	}
	return p, err
}

func (l *layout) takeNumbered(b *input.Block, p *part) error {
	from, to, err := l.takeEdge(b, p)
	if len(from) == 0 || len(to) == 0 {
		if only := slices.Concat(from, to); len(only) > 0 {
			var v uint32
			v, err = l.vertexIndex(only)
			p.rows = max(p.rows, int(v)+1)
		}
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
		return 0, errors.New("vertex 0 is out of range: this format counts from 1; add first => 0 if this file does not")
	case !ok || whole < 0:
		return 0, fmt.Errorf("expected a vertex number, found %s; loadLabelled reads names and other labels", report.Quote(cell))
	}
	return uint32(whole - int64(l.base)), nil
}
