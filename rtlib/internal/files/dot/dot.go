// Package dot writes graphs for Graphviz.
package dot

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

// maxDOT is far more vertices and edges than Graphviz can lay out.
const maxDOT = 1_000_000

// Check refuses a graph that is too large to draw.
func Check(m listing.Graph) error {
	rows, cols := m.Size()
	if n := m.CountListed(); n > maxDOT || max(rows, cols) > maxDOT {
		return fmt.Errorf("a %dx%d matrix with %s is too large for Graphviz, as the limit is %d vertices or edges; .png shows any size", rows, cols, report.Count(n, "edge", "edges"), maxDOT)
	}
	return nil
}

// Write draws a square matrix as a graph, undirected if it is symmetric, and
// any other as edges from rows to columns.
func Write(w *bufio.Writer, m listing.Graph) error {
	rows, cols := m.Size()
	undirected := !m.IsBipartite() && m.IsSymmetric()
	keyword, arrow := "digraph", "->"
	if undirected {
		keyword, arrow = "graph", "--"
	}
	fmt.Fprintf(w, "%s {\n", keyword)
	shape := "circle"
	if m.RowNames != nil {
		shape = "ellipse"
	}
	w.WriteString("\tnode [shape=" + shape + ", style=filled, fillcolor=\"#dce9f7\", color=\"#08306b\", fontname=Helvetica];\n")
	w.WriteString("\tedge [color=\"#555555\", fontname=Helvetica, fontsize=11];\n")
	from, to := "", ""
	if m.IsBipartite() {
		from, to = "r", "c"
		w.WriteString("\trankdir=LR;\n")
		for col := range cols {
			fmt.Fprintf(w, "\tc%d [shape=square]%s;\n", col, label(m.ColNames, col))
		}
	}
	for row := range rows {
		fmt.Fprintf(w, "\t%s%d%s;\n", from, row, label(m.RowNames, row))
	}
	weighted := !listing.IsPattern(m)
	for e := range m.Listed() {
		if undirected && e.Col < e.Row {
			continue
		}
		fmt.Fprintf(w, "\t%s%d %s %s%d", from, e.Row, arrow, to, e.Col)
		if weighted {
			fmt.Fprintf(w, ` [label=" %s"]`, numeral.Append(nil, e.Value, m.IsFloat()))
		}
		w.WriteString(";\n")
	}
	_, err := w.WriteString("}\n")
	return err
}

// label returns the attribute that shows a vertex's name, if it has one.
func label(names *listing.Names, v int) string {
	if names == nil {
		return ""
	}
	return ` [label="` + escaper.Replace(string(names.At(v))) + `"]`
}

var escaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\r", "", "&", "&amp;")
