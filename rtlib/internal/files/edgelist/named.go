package edgelist

import (
	"cmp"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/labels"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

// readNamed reads a list whose vertices are numbered in the order of their names.
func (l *layout) readNamed(t *input.Text) (*listing.Listing, error) {
	sources := labels.NewTable()
	targets := sources
	if t.Goal == input.AsBipartite {
		targets = labels.NewTable()
	} else if l.konect.structure == "bip" {
		return nil, report.ErrorAt(1, "the two sides of a bipartite KONECT graph share their numbers, so these are not labels; use loadBipartite or loadGraph")
	} else if err := declareVertices(t, sources); err != nil {
		return nil, err
	}
	parts, err := input.ParseBody(t, func(b *input.Block) (*part, error) { return l.parseNamed(b, sources, targets) })
	if err != nil {
		return nil, err
	}
	m, err := l.join(t, parts)
	if err != nil {
		return nil, err
	}
	for _, table := range slices.Compact([]*labels.Table{sources, targets}) {
		if err := table.Pool(l.ranks); err != nil {
			return nil, err
		}
	}
	team := t.In.Team
	rowNames, rowRanks, err := sources.Rank(team)
	colNames, colRanks := rowNames, rowRanks
	if targets != sources && err == nil {
		colNames, colRanks, err = targets.Rank(team)
	}
	if err != nil {
		return nil, err
	}
	m.Renumber(team, rowRanks, colRanks)
	m.Rows, m.Cols, m.RowNames, m.ColNames = rowNames.Len(), colNames.Len(), rowNames, colNames
	return m, nil
}

// parseNamed lists a block's edges with tokens in the place of indices.
func (l *layout) parseNamed(b *input.Block, sources, targets *labels.Table) (*part, error) {
	e, err := listing.NewEntries(b.Lines, l.weights())
	if err != nil {
		return nil, err
	}
	p, froms := &part{Entries: e}, sources.NewBatch()
	tos := froms
	if targets != sources {
		tos = targets.NewBatch()
	}
	for err == nil && b.More() {
		var from, to []byte
		if from, to, err = l.takeEdge(b, p); len(from) == 0 || len(to) == 0 {
			if len(from) > 0 {
				err = froms.Add(from, b.Line, new(uint32))
			} else if len(to) > 0 {
				err = tos.Add(to, b.Line, new(uint32))
			}
			continue
		}
		// There is room for every line, so the places of the tokens do not move.
		k := len(e.Row)
		e.AddPosition(0, 0)
		if err = froms.Add(from, b.Line, &e.Row[k]); err == nil {
			err = tos.Add(to, b.Line, &e.Col[k])
		}
	}
	// A name that is still waiting stands on an earlier line than any other error.
	if tos != froms {
		err = cmp.Or(tos.Close(), err)
	}
	return p, cmp.Or(froms.Close(), err)
}
