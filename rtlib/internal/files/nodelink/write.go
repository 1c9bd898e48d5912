package nodelink

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"
	"unicode/utf8"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
)

// Check refuses what JSON cannot hold.
func Check(g listing.Graph) error {
	if rows, cols := g.Size(); g.IsBipartite() || int64(rows) > memory.Limit()/256 {
		return fmt.Errorf("node-link JSON lists the vertices of one graph, and a %dx%d matrix has two kinds or too many; use .graphml or .mtx", rows, cols)
	}
	for v := 0; g.RowNames != nil && v < g.RowNames.Len(); v++ {
		if name := g.RowNames.At(v); !utf8.Valid(name) {
			return fmt.Errorf("JSON cannot hold the name %s", report.Quote(name))
		}
	}
	if err := listing.CheckListed(g); err != nil || !g.IsFloat() {
		return err
	}
	for e := range g.Listed() {
		if x := math.Float64frombits(e.Value); x-x != 0 {
			return errors.New("JSON has no inf or nan; for a cost matrix, add absent => inf")
		}
	}
	return nil
}

// Write writes g as NetworkX's node_link_graph reads it, undirected if it is symmetric.
func Write(w *bufio.Writer, g listing.Graph) error {
	n, _ := g.Size()
	undirected, weighted := g.IsSymmetric(), !listing.IsPattern(g)
	id := func(v int) []byte {
		if g.RowNames == nil {
			return strconv.AppendInt(nil, int64(v), 10)
		}
		quoted, _ := json.Marshal(string(g.RowNames.At(v))) // a string cannot fail
		return quoted
	}
	fmt.Fprintf(w, `{"directed": %t, "multigraph": false, "graph": {}, "nodes": [`, !undirected)
	comma := ""
	for v := range n {
		fmt.Fprintf(w, "%s\n  {\"id\": %s}", comma, id(v))
		comma = ","
	}
	w.WriteString("\n], \"links\": [")
	comma = ""
	for e := range g.Listed() {
		if undirected && e.Col < e.Row {
			continue
		}
		if fmt.Fprintf(w, "%s\n  {\"source\": %s, \"target\": %s", comma, id(e.Row), id(e.Col)); weighted {
			fmt.Fprintf(w, `, "weight": %s`, numeral.Append(nil, e.Value, g.IsFloat()))
		}
		if comma = ","; w.WriteByte('}') != nil {
			break
		}
	}
	_, err := w.WriteString("\n]}\n")
	return err
}
