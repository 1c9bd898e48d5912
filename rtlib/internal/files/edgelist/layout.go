// Package edgelist reads and writes tables with a row for each edge.
//
// Such a table has no specification, so reading has two steps. The first decides
// the layout from the program's arguments and a sample of rows, and refuses a file
// that leaves it open, with the argument that would settle it. The second parses
// every row by that layout.
package edgelist

import (
	"bytes"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/sample"
)

// A layout is what the head of an edge list says about its rows.
type layout struct {
	columns
	sep     input.Separator
	header  [][]byte // the header row, if there is one
	model   int      // the line that set the width
	textual bool     // the first edge has a name at one end
	named   bool     // vertices are to be numbered by their names
	base    int      // otherwise, the number of the first vertex
	konect  konect
	stamp   sample.Stamp
	stamped bool
	ranks   *collective.Group // that divide the rows, or nil

	counts     counts
	suspect    *sample.Row // see top
	undirected bool        // by a comment, or a file beside this one
	saved      bool        // it is just as save writes it
	guarded    bool        // against spreadsheets
	weightName string
	missing    numeral.Number
	incomplete input.Flag
}

// decide works out the layout of t, and skips its headings.
func decide(t *input.Text, s *sample.Sample) (*layout, error) {
	args := &t.In.Src.Arguments
	for _, c := range []*input.Column{&args.Source, &args.Target, &args.Weight} {
		settleColumn(c, s)
	}
	l := &layout{sep: s.Sep, konect: readKonect(s), saved: isSaved(s), missing: args.Missing, incomplete: args.Incomplete}
	l.stamp, l.stamped = s.Stamp()
	if args.FromOne == input.Yes || args.FromOne == input.Unsaid && (t.In.Ext == ".e" || l.konect.structure != "") && !l.stamped {
		l.base = 1
	}
	if s.Rival != 0 {
		return nil, report.ErrorAt(s.Rows[0].Number, "the fields could be separated by %v or by %v; add separator => %[1]v, or separator => %[2]v", s.Sep, s.Rival)
	}
	t.Account.Find("separator", s.Sep.String(), args.Separator != 0)
	undirected, err := hasUndirectedProperty(t)
	if err != nil {
		return nil, err
	}
	l.undirected = undirected || l.konect.structure == "sym" || slices.ContainsFunc(s.Comments, saysUndirected)

	top, err := findTop(t, s, l.konect.structure != "" || l.stamped)
	if err != nil {
		return nil, err
	}
	rows := s.Rows[top.skipped:]
	if len(rows) > 0 {
		l.model = rows[0].Number
	}
	if top.skipped > 0 {
		t.SkipThrough(s.Rows[top.skipped-1].Line)
	} else if n := len(s.Comments); n > 0 && (top.names != nil || l.konect.structure != "") {
		t.SkipThrough(s.Comments[n-1])
	}
	if top.isRow && input.AllNumbers(top.names) && !sample.Counts(top.names) {
		l.counts, top.names = countsIn(top.names, top.line), nil
	} else if top.isRow {
		// Below a header, a row that begins with # is evidence like any other.
		for _, r := range rows { // the last headings may be empty
			top.names = append(top.names, make([][]byte, max(0, min(len(r.Cells), s.Rows[top.skipped-1].Width)-len(top.names)))...)
		}
		l.header, l.model, l.guarded = top.names, top.line, input.HasGuards(s.Rows[top.skipped-1].Text, s.Sep)
		fits := func(r sample.Row) bool { return r.Number > top.line && r.Width == len(top.names) }
		rows = slices.Concat(rows, slices.DeleteFunc(s.Hashed, func(r sample.Row) bool { return !fits(r) }))
	}
	if l.suspect = top.suspect; l.saved && top.isRow && recurs(s.Rows[0], rows) {
		l.header = nil // a row like it is an edge
	}

	if l.couldBeTable(t, top) && sample.IsAdjacencyTable(rows, top.names) {
		return nil, report.ErrorAt(l.model, "this looks like a square table, not a list of edges; read it with load, or add a header row such as source,target,weight")
	}
	if err := l.chooseColumns(t, top.names, rows); err != nil {
		return nil, report.AtLine(l.model, err)
	}
	if len(rows) > 0 && len(rows[0].Cells) > max(l.source, l.target) {
		l.textual = !input.IsNumber(rows[0].Cells[l.source]) || !input.IsNumber(rows[0].Cells[l.target])
	}
	// A file that declares its vertices has them whether or not they have edges.
	declares := l.stamped || l.konect.countLine > 0 && (t.Goal == input.AsBipartite) == (l.konect.structure == "bip")
	l.named = t.Goal.WantsNames() && !declares || t.Goal == input.AsItIs && !l.endsAreIndices(rows)
	return l, nil
}

// saysUndirected knows the comment with which SNAP's undirected graphs begin.
func saysUndirected(comment input.Line) bool {
	return bytes.HasPrefix(bytes.ToLower(bytes.TrimLeft(comment.Text, "#% \t")), []byte("undirected graph"))
}

// couldBeTable reports whether nothing says that the rows are edges.
func (l *layout) couldBeTable(t *input.Text, top top) bool {
	args := t.In.Src.Arguments
	declared := l.stamped || l.konect.structure != "" || slices.Contains(listing.EdgeExtensions, t.In.Ext)
	return !declared && !args.Source.Given && !args.Target.Given && !namesParts(top.names)
}

// endsAreIndices reports whether the sample's vertices could be kept as they are numbered.
func (l *layout) endsAreIndices(rows []sample.Row) bool {
	for _, r := range rows {
		for _, i := range [2]int{l.source, l.target} {
			if i >= len(r.Cells) || input.IsNothing(r.Cells[i]) {
				continue
			}
			cell := r.Cells[i]
			padded := len(cell) > 1 && cell[0] == '0' && cell[1] != '.'
			if _, err := l.vertexIndex(cell); err != nil || padded {
				return false
			}
		}
	}
	return true
}

func (l *layout) weights() listing.Kind {
	if l.weight < 0 {
		return listing.NoValues
	}
	return listing.AsWritten
}
