package edgelist

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/labels"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

// A part is what one block of rows lists.
type part struct {
	*listing.Entries
	events     []event // one for each entry, in a dynamic file
	rows, cols int     // how many its numbered entries need

	weighed   bool // a row has given a weight
	unweighed int  // the first line whose attributes lack it, or 0
}

// takeEdge reads the next row, adds all but its ends to p, and returns those.
// If either is empty the row has no edge, but the other is still a vertex.
func (l *layout) takeEdge(b *input.Block, p *part) (from, to []byte, err error) {
	cells := b.TakeFields(l.sep.Spacing(), l.width)
	if cells == nil {
		if cells, err = l.takeAnyRow(b); cells == nil {
			return nil, nil, err
		}
	}
	if l.header != nil && slices.EqualFunc(cells, l.header, bytes.Equal) {
		return nil, nil, nil // the header again, as in joined files
	}
	if from, to = cells[l.source], cells[l.target]; l.guarded {
		from, to = input.Unguarded(from), input.Unguarded(to)
	}
	if l.lacks(from) || l.lacks(to) {
		switch {
		case l.incomplete == input.No:
			return nil, nil, nil
		case l.incomplete == input.Unsaid:
			return nil, nil, lacksAnEnd(from, to)
		case len(from) == 0 || len(to) == 0:
			return from, to, nil
		}
	}
	if l.konect.isDynamic() {
		e, err := parseEvent(cells)
		if err != nil {
			return nil, nil, err
		}
		p.events = append(p.events, e)
	}
	if l.weight >= 0 {
		if err := l.takeWeight(b, p, cells[l.weight]); err != nil {
			return nil, nil, err
		}
	}
	if l.direction >= 0 {
		cell := cells[l.direction]
		undirected, ok := isUndirected(cell, l.saysDirected)
		if !ok {
			return nil, nil, fmt.Errorf("%s is not a direction, as the rows above have in this column; undirected => 0 or 1 passes over it", report.Quote(cell))
		}
		p.Both = append(p.Both, undirected)
	}
	return from, to, nil
}

// lacks reports whether a cell stands for no vertex. In a file that save wrote, NA is a name like any other.
func (l *layout) lacks(end []byte) bool { return input.IsNothing(end) && (!l.saved || len(end) == 0) }

func lacksAnEnd(from, to []byte) error {
	if !input.IsNothing(from) {
		from = to
	}
	if len(from) == 0 {
		return errors.New(`one end of the edge is empty; add incomplete => "drop" to leave out such rows, or incomplete => "keep" to keep their other end as a vertex`)
	}
	return fmt.Errorf(`%s may be a name, or say that an end is missing; add incomplete => "drop" to leave out such rows, or incomplete => "keep" if it is a name`, report.Quote(from))
}

// takeAnyRow returns the fields of a row that is not plain, or nil if it is no edge.
func (l *layout) takeAnyRow(b *input.Block) ([][]byte, error) {
	s := b.TakeRecord(l.sep)
	if text := input.Trim(s); input.IsComment(text) {
		if isEdge, err := l.isEdgeAfterAll(b, text); !isEdge {
			return nil, err
		}
	}
	cells, err := b.Split(s, l.sep)
	if err != nil {
		return nil, err
	}
	all := len(cells)
	switch n := len(input.Filled(cells)); {
	case n == 0:
		return nil, nil
	case all == 1 && l.incomplete == input.Unsaid && (l.sep == input.Blanks || l.width == 2):
		return nil, fmt.Errorf("an edge needs two ends, but this line has only %s", report.Quote(cells[0]))
	case n == 2 && l.weight == 2 && all == 2 && !l.missing.Valid():
		return nil, report.NoWeight(l.weightName)
	case n > l.width, n > 2 && (all <= max(l.source, l.target) || n < l.width && l.sep == input.Blanks):
		return nil, fmt.Errorf("line %d has %s, but this line has %d", l.model, report.Fields(l.width), n)
	}
	if cells = append(cells, make([][]byte, max(0, l.width-all))...)[:l.width]; !l.named {
		return cells, nil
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
func (l *layout) isEdgeAfterAll(b *input.Block, comment []byte) (bool, error) {
	if input.IsRemark(comment) || !l.named && !l.textual {
		return false, nil
	}
	cells, err := b.Split(comment, l.sep)
	if n := len(input.Filled(cells)); err != nil || n > l.width || n <= max(l.source, l.target, l.weight) {
		return false, nil
	}
	// Among numbers it may also be an edge that was commented out, or prose.
	prose := l.sep == input.Blanks || bytes.Contains(comment, []byte{byte(l.sep), ' '})
	if !l.textual && (prose || input.IsNumber(cells[0][1:])) {
		return false, nil
	} else if l.header == nil {
		return false, fmt.Errorf("%s may be a name or begin a comment; quote the name, or put a space after %c", report.Quote(cells[0]), comment[0])
	}
	return true, nil
}
