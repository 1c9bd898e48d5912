package edgelist

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/labels"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/sample"
)

// A part is what one block of rows lists.
type part struct {
	*listing.Entries
	events     []event // one for each entry, in a dynamic file
	rows, cols int     // how many its numbered entries need

	// Lines that were dropped as comments, but have the fields of an edge.
	dropped, firstDropped int
}

// takeEdge reads the next row, adds all but its ends to p, and returns those.
// They are nil if the row has no edge.
func (l *layout) takeEdge(b *input.Block, p *part) (from, to []byte, err error) {
	cells := b.TakeFields(l.sep.Spacing(), l.width)
	if cells == nil {
		if cells, err = l.takeAnyRow(b, p); cells == nil {
			return nil, nil, err
		}
	}
	if l.header != nil && slices.EqualFunc(cells, l.header, bytes.Equal) {
		return nil, nil, nil // the header again, as in joined files
	}
	if l.konect.isDynamic() {
		e, err := parseEvent(cells)
		if err != nil {
			return nil, nil, err
		}
		p.events = append(p.events, e)
	}
	if l.weight >= 0 {
		weight, err := l.parseWeight(b, cells[l.weight])
		if err != nil {
			return nil, nil, err
		}
		p.Add(weight)
	}
	if l.direction >= 0 {
		var cell []byte
		if l.direction < len(cells) {
			cell = cells[l.direction]
		}
		undirected, ok := isUndirected(cell, l.saysDirected)
		if !ok {
			return nil, nil, fmt.Errorf("%s is not a direction, as the rows above have in this column; undirected => 0 or 1 passes over it", report.Quote(cell))
		}
		p.Both = append(p.Both, undirected)
	}
	return cells[l.source], cells[l.target], nil
}

// takeAnyRow returns the fields of a row that is not plain, or nil if it is no edge.
func (l *layout) takeAnyRow(b *input.Block, p *part) ([][]byte, error) {
	s, raw := b.TakeRecord(l.sep)
	if text := input.Trim(s); input.IsComment(text) {
		if isEdge, err := l.isEdgeAfterAll(b, p, text); !isEdge {
			return nil, err
		}
	}
	cells, err := b.Split(s, l.sep)
	if err != nil {
		return nil, err
	}
	all := len(cells)
	cells = input.Filled(cells)
	switch n, lastEnd := len(cells), max(l.source, l.target); {
	case n == 0:
		return nil, nil
	case n > lastEnd && n <= l.weight && l.weight < all:
		return nil, errors.New("the weight is empty")
	case n == 1 && l.sep == input.Blanks, n == 1 && l.width == 2:
		return nil, fmt.Errorf("an edge needs two ends, but this line has only %s", report.Quote(cells[0]))
	case n > l.width, n <= max(lastEnd, l.weight), n < l.width && l.sep == input.Blanks:
		return nil, fmt.Errorf("line %d has %s, but this line has %d", l.model, report.Fields(l.width), n)
	case len(cells[l.source]) == 0 || len(cells[l.target]) == 0:
		return nil, errors.New("one end of the edge is empty")
	case !l.named:
		return cells, nil
	}
	if err := input.CheckLegacy(raw); err != nil {
		return nil, err
	}
	for _, end := range [2]int{l.source, l.target} {
		if cells[end], err = labels.Tidy(cells[end]); err != nil {
			return nil, err
		}
	}
	return cells, nil
}

// isEdgeAfterAll decides about a line such as "#go,#rust" among the edges.
// Under a header it is a row like any other; without one there is no telling.
func (l *layout) isEdgeAfterAll(b *input.Block, p *part, comment []byte) (bool, error) {
	if input.IsRemark(comment) || !l.named && !l.textual {
		return false, nil
	}
	cells, err := b.Split(comment, l.sep)
	if n := len(input.Filled(cells)); err != nil || n > l.width || n <= max(l.source, l.target, l.weight) {
		return false, nil
	}
	if l.textual && l.header == nil {
		return false, fmt.Errorf("%s may be a name or begin a comment; quote the name, or put a space after %c", report.Quote(cells[0]), comment[0])
	}
	// Among numbers it may also be an edge that was commented out, or prose.
	prose := l.sep == input.Blanks || bytes.Contains(comment, []byte{byte(l.sep), ' '})
	if l.textual || l.header != nil && !prose && !input.IsNumber(cells[0][1:]) {
		return true, nil
	}
	if p.dropped++; p.firstDropped == 0 {
		p.firstDropped = b.Line
	}
	return false, nil
}

func (l *layout) parseWeight(b *input.Block, cell []byte) (numeral.Number, error) {
	if len(cell) > 1 && cell[0] == '{' && cell[len(cell)-1] == '}' {
		return l.weightIn(b, cell)
	}
	n, err := b.Value(cell, l.sep, listing.AsWritten)
	if err != nil && l.header == nil && b.Line == l.model && sample.IsWord(cell) {
		err = fmt.Errorf(`%w; the third field is the weight unless a header row, such as source,target,label, or weight => "" says otherwise`, err)
	}
	return n, err
}

// weightIn finds the weight among the attributes of an edge. Without one it is 1, as in NetworkX.
func (l *layout) weightIn(b *input.Block, dictionary []byte) (numeral.Number, error) {
	for key, value := range attributes(dictionary) {
		if string(key) == l.key {
			return b.Value(value, l.sep, listing.AsWritten)
		}
	}
	return numeral.One, nil
}
