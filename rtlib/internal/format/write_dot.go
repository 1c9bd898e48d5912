package format

import (
	"bufio"
	"fmt"
)

// maxDOT is far more vertices and edges than Graphviz can lay out.
const maxDOT = 1_000_000

func checkDOT(m Matrix) error {
	rows, cols := m.Size()
	if n := m.CountNonZeros(); n > maxDOT || max(rows, cols) > maxDOT {
		return fmt.Errorf("a %dx%d matrix with %s is too large for Graphviz, as the limit is %d vertices or edges; .png shows any size", rows, cols, count(n, "edge", "edges"), maxDOT)
	}
	return nil
}

// writeDOT draws a square matrix as a graph, undirected if it is symmetric, and
// any other as edges from rows to columns. Nothing but numbers goes into the
// output, not even the file's name, so there is no text to escape.
func writeDOT(w *bufio.Writer, m Matrix) error {
	rows, cols := m.Size()
	undirected := rows == cols && isSymmetric(m)
	keyword, arrow := "digraph", "->"
	if undirected {
		keyword, arrow = "graph", "--"
	}
	fmt.Fprintf(w, "%s {\n", keyword)
	w.WriteString("\tnode [shape=circle, style=filled, fillcolor=\"#dce9f7\", color=\"#08306b\", fontname=Helvetica];\n")
	w.WriteString("\tedge [color=\"#555555\", fontname=Helvetica, fontsize=11];\n")
	from, to := "", ""
	if rows != cols {
		from, to = "r", "c"
		w.WriteString("\trankdir=LR;\n")
		for col := range cols {
			fmt.Fprintf(w, "\tc%d [shape=square];\n", col)
		}
	}
	for row := range rows {
		fmt.Fprintf(w, "\t%s%d;\n", from, row)
	}
	weighted := !isPattern(m)
	for e := range m.NonZeros() {
		if undirected && e.Col < e.Row {
			continue
		}
		fmt.Fprintf(w, "\t%s%d %s %s%d", from, e.Row, arrow, to, e.Col)
		if weighted {
			fmt.Fprintf(w, ` [label=" %s"]`, appendNumber(nil, e.Value, m.IsFloat()))
		}
		w.WriteString(";\n")
	}
	_, err := w.WriteString("}\n")
	return err
}

func isSymmetric(m Matrix) bool {
	unmatched := map[position]Word{}
	for e := range m.NonZeros() {
		switch p := at(uint32(e.Row), uint32(e.Col)); {
		case e.Row < e.Col:
			unmatched[p.mirror()] = e.Value
		case e.Row > e.Col:
			if unmatched[p] != e.Value {
				return false
			}
			delete(unmatched, p)
		}
	}
	return len(unmatched) == 0
}
