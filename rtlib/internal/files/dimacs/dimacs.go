// Package dimacs reads the graphs of the DIMACS and PACE challenges.
package dimacs

import (
	"bytes"
	"fmt"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/mark"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

// A problem is the "p" line of a DIMACS graph, with what its type implies.
type problem struct {
	prefix     byte // the letter before an edge, or 0
	weights    listing.Kind
	undirected bool
	repeats    algebra.Repeats
	vertices   int
}

func problemOfType(name []byte) (p problem, ok bool) {
	switch string(bytes.ToLower(name)) {
	case "sp": // shortest paths
		return problem{prefix: 'a', weights: listing.AsWritten, repeats: algebra.Least}, true
	case "max": // maximum flow, in which parallel arcs carry the sum of their capacities
		return problem{prefix: 'a', weights: listing.AsWritten, repeats: algebra.Sum}, true
	case "edge", "edges", "col": // cliques, colouring
		return problem{prefix: 'e', undirected: true}, true
	case "tw", "td", "ds": // the PACE challenges, which also use .gr
		return problem{undirected: true}, true
	}
	return p, false
}

// Read reads the graph of a problem.
func Read(t *input.Text) (*listing.Listing, error) {
	words, line, err := t.TakeHeader("problem line", mark.IsDIMACSComment)
	if err != nil {
		return nil, err
	}
	if len(words) != 4 || !bytes.EqualFold(words[0], []byte("p")) {
		return nil, report.ErrorAt(line, `expected a problem line, "p sp VERTICES ARCS"`)
	}
	p, ok := problemOfType(words[1])
	if !ok {
		return nil, report.ErrorAt(line, "the problem type %s is not one of sp, max, edge and tw", report.Quote(words[1]))
	}
	var declared int64
	if p.vertices, declared, err = input.ParseGraphSize(words[2], words[3]); err != nil {
		return nil, report.AtLine(line, err)
	}
	parts, err := input.ParseBody(t, p.parse)
	if err != nil {
		return nil, err
	}
	m := listing.Join(p.vertices, p.vertices, parts)
	if n := listing.CountEntries(m); n != declared {
		return nil, report.Miscount(line, declared, n, "edge", "edges")
	}
	m.Symmetric, m.Repeats = p.undirected, p.repeats
	return m, nil
}

func (p problem) parse(b *input.Block) (*listing.Entries, error) {
	e, err := listing.NewEntries(b.Lines, p.weights)
	plain := input.Pattern{Spacing: input.Blanks.Spacing(), Prefix: p.prefix, Values: p.weights}
	for err == nil && b.More() {
		if b.TakePlain(e, &plain, input.Grid{Base: 1, Rows: uint64(p.vertices), Cols: uint64(p.vertices)}); b.More() {
			err = p.takeEdge(b, e)
		}
	}
	return e, err
}

func (p problem) takeEdge(b *input.Block, e *listing.Entries) error {
	s := input.Trim(b.Take())
	if len(s) == 0 || mark.IsDIMACSComment(s) {
		return nil
	}
	cells, err := b.Split(s, input.Blanks)
	// These describe a vertex, or the geometry and the parameters from which the graph was made.
	if err != nil || len(cells[0]) == 1 && bytes.ContainsAny(cells[0], "ndvxNDVX") {
		return err
	}
	form, want := "FROM TO", 2
	if p.weights != listing.NoValues {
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
		return fmt.Errorf("expected %q, found %s", form, report.Quote(s))
	}
	from, err := input.ParseIndex(cells[0], "vertex", p.vertices)
	if err != nil {
		return err
	}
	to, err := input.ParseIndex(cells[1], "vertex", p.vertices)
	if err != nil {
		return err
	}
	if e.AddPosition(from, to); p.weights == listing.NoValues {
		return nil
	}
	weight, err := b.Value(cells[2], input.Blanks, p.weights)
	e.Add(weight)
	return err
}
