package edgelist

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/labels"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/spread"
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
	if l.suspect == 0 {
		return m, nil
	}
	if from, to, isolated := firstEdge(t, m); isolated {
		t.Account.Add(report.Note{
			Line: l.suspect, Rows: 1, Remedy: "settle it with header => 0 or header => 1",
			Assumed: fmt.Sprintf("%s and %s were taken for an edge, though they occur nowhere else and could be headings",
				report.Quote(rowNames.At(int(from))), report.Quote(colNames.At(int(to)))),
		})
	}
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
		if from, to, err = l.takeEdge(b, p); from == nil {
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

// firstEdge returns the ends of the first edge, and whether there is one and no other edge has either.
func firstEdge(t *input.Text, m *listing.Listing) (from, to uint32, isolated bool) {
	type edge struct {
		exists   bool
		from, to uint32
		rank     int
	}
	var own edge
	if len(m.Batches) > 0 && len(m.Batches[0].Row) > 0 {
		own = edge{exists: true, from: m.Batches[0].Row[0], to: m.Batches[0].Col[0]}
		if m.Ranks != nil {
			own.rank = m.Ranks.Rank
		}
	}
	first := spread.First(m.Ranks, own)
	if !first.exists {
		return 0, 0, false
	}
	from, to = first.from, first.to
	oneSide := m.RowNames == m.ColNames
	var joined atomic.Bool
	t.In.Team.Each(len(m.Batches), func(_, i int) {
		rows, cols := m.Batches[i].Row, m.Batches[i].Col
		if i == 0 && own == first {
			rows, cols = rows[1:], cols[1:]
		}
		if joined.Load() {
			return
		}
		crossed := oneSide && (slices.Contains(rows, to) || slices.Contains(cols, from))
		if crossed || slices.Contains(rows, from) || slices.Contains(cols, to) {
			joined.Store(true)
		}
	})
	return from, to, !spread.Any(m.Ranks, joined.Load())
}

// declareVertices fills and closes the table, if a file lists the vertices.
func declareVertices(t *input.Text, table *labels.Table) error {
	batch, token := table.NewBatch(), new(uint32)
	file, err := eachVertex(t, func(label []byte, line int) error {
		label, err := labels.Tidy(label)
		if err != nil {
			return err
		}
		return batch.Add(bytes.Clone(label), line, token)
	})
	err = cmp.Or(err, batch.Close())
	table.ListedIn = file
	return err
}

// eachVertex goes through the LDBC .v file beside an .e file, and returns its
// name, if there is one. Properties may follow a vertex on its line.
func eachVertex(edges *input.Text, do func(label []byte, line int) error) (file string, err error) {
	src := edges.In.Src
	dot := max(strings.LastIndex(src.Name, ".e"), strings.LastIndex(src.Name, ".E"))
	if edges.In.Ext != ".e" || src.Reader != nil || dot < 0 {
		return "", nil
	}
	for _, ext := range []string{".v", ".v.gz", ".v.bz2", ".V"} {
		file = src.Name[:dot] + ext
		in, err := input.Open(input.Source{Name: file, Team: src.Team})
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return "", report.InFile(file, err)
		}
		defer in.Close()
		var cells [][]byte
		err = input.NewText(in, edges.Goal, edges.BlockSize).EachLine(func(line []byte, number int) (err error) {
			if line = input.Trim(line); len(line) == 0 || input.IsComment(line) {
				return nil
			}
			if cells, err = input.Blanks.Split(line, cells[:0]); err != nil || len(cells[0]) == 0 {
				return err
			}
			return do(cells[0], number)
		})
		if err != nil {
			return "", report.InFile(file, err)
		}
		return file, nil
	}
	return "", nil
}
