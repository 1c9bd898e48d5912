package graphml

import (
	"bufio"
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
)

// Check refuses a graph with too many elements to write, or a name that XML cannot hold.
func Check(g listing.Graph) error {
	if rows, cols := g.Size(); int64(rows)+int64(cols) > memory.Limit()/256 {
		return fmt.Errorf("GraphML lists every vertex, and a %dx%d matrix has too many to load again; use .mtx or .npz", rows, cols)
	}
	for _, names := range []*listing.Names{g.RowNames, g.ColNames} {
		for v := 0; names != nil && v < names.Len(); v++ {
			if name := names.At(v); !utf8.Valid(name) || bytes.ContainsFunc(name, isForbidden) {
				return fmt.Errorf("XML cannot hold the name %s", report.Quote(name))
			}
		}
	}
	return listing.CheckListed(g)
}

func isForbidden(c rune) bool {
	return c < ' ' && c != '\t' && c != '\n' && c != '\r' || c == 0xfffe || c == 0xffff
}

var escaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "\t", "&#9;", "\n", "&#10;", "\r", "&#13;")

// Write writes g, as undirected if it is symmetric. A name is both the id of its
// vertex, where NetworkX looks for it, and an attribute, where igraph does.
func Write(w *bufio.Writer, g listing.Graph) error {
	rows, cols := g.Size()
	bipartite, weighted := g.IsBipartite(), !listing.IsPattern(g)
	undirected := !bipartite && g.IsSymmetric()
	w.WriteString(`<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + "\n")
	declare := func(wanted bool, name, domain, kind string) {
		if wanted {
			fmt.Fprintf(w, "  <key id=%q for=%q attr.name=%[1]q attr.type=%[3]q/>\n", name, domain, kind)
		}
	}
	kind, direction := "long", "directed"
	if g.IsFloat() {
		kind = "double"
	}
	if undirected {
		direction = "undirected"
	}
	declare(g.RowNames != nil, "name", "node", "string")
	declare(bipartite, "bipartite", "node", "int")
	declare(weighted, "weight", "edge", kind)
	fmt.Fprintf(w, "  <graph edgedefault=%q>\n", direction)

	from := side{names: g.RowNames}
	to := from
	if bipartite {
		from, to = side{g.RowNames, "r", "0"}, side{g.ColNames, "c", "1"}
	}
	if from.write(w, rows); bipartite {
		to.write(w, cols)
	}
	for e := range g.Listed() {
		if undirected && e.Col < e.Row {
			continue
		}
		end := "/>"
		if weighted {
			end = `><data key="weight">` + spell(e.Value, g.IsFloat()) + "</data></edge>"
		}
		if _, err := fmt.Fprintf(w, "    <edge source=\"%s\" target=\"%s\"%s\n", from.id(e.Row), to.id(e.Col), end); err != nil {
			return err
		}
	}
	_, err := w.WriteString("  </graph>\n</graphml>\n")
	return err
}

// spell writes a number as Java does, whose types GraphML's are.
func spell(w numeral.Word, float bool) string {
	text := string(numeral.Append(nil, w, float))
	return strings.Replace(strings.Replace(text, "inf", "Infinity", 1), "nan", "NaN", 1)
}

// A side is the vertices of the rows or of the columns.
type side struct {
	names          *listing.Names
	prefix, number string // empty unless the graph is bipartite
}

func (s side) id(v int) string {
	if s.names == nil || s.prefix != "" {
		return s.prefix + strconv.Itoa(v)
	}
	return escaper.Replace(string(s.names.At(v)))
}

func (s side) write(w *bufio.Writer, n int) {
	for v := range n {
		data := ""
		if s.names != nil {
			data = `<data key="name">` + escaper.Replace(string(s.names.At(v))) + "</data>"
		}
		if s.number != "" {
			data += `<data key="bipartite">` + s.number + "</data>"
		}
		fmt.Fprintf(w, "    <node id=\"%s\">%s</node>\n", s.id(v), data)
	}
}
