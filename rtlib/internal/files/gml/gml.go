// Package gml reads the Graph Modelling Language.
//
// A file is a list of keys, each with a number, a string or another list in
// brackets. The reader is given one token at a time, and keeps the keys of the
// lists that are open.
package gml

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/network"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

// A field is a key of a vertex or an edge, with its value.
type field struct {
	key, value string
	line       int
}

type reader struct {
	graph    *network.Builder
	open     []string // the keys of the open lists
	key      string   // awaits its value
	fields   []field  // of the vertex or edge being read
	line     int      // where that began
	graphs   int
	directed bool
}

// Read reads the one graph of a file.
func Read(t *input.Text) (*listing.Listing, error) {
	r := &reader{graph: network.NewBuilder(t)}
	r.graph.LabelsAreNames = true
	s := scanner{emit: r.take}
	switch err := t.EachLine(s.scanLine); {
	case err != nil:
		return nil, err
	case s.stringLine > 0:
		return nil, report.ErrorAt(s.stringLine, "a quote is not closed")
	case len(r.open) > 0 || r.key != "":
		return nil, report.ErrorAt(t.LinesRead, "the file ends within a list; it is truncated")
	case r.graphs == 0:
		return nil, report.ErrorAt(1, `the file has no "graph ["`)
	}
	r.graph.SetUndirected(!r.directed)
	return r.graph.Finish()
}

// inItem reports whether the innermost list is a vertex or an edge of the graph.
func (r *reader) inItem() bool {
	return len(r.open) == 2 && r.open[0] == "graph" && (r.open[1] == "node" || r.open[1] == "edge")
}

func (r *reader) take(tok token) error {
	key := r.key
	r.key = ""
	switch {
	case key == "" && tok.kind == closing:
		return r.closeList()
	case key == "" && (tok.kind != word || !isKey(tok.text)):
		return fmt.Errorf("expected a key, found %s", report.Quote([]byte(tok.text)))
	case key == "":
		r.key = tok.text
	case tok.kind == closing:
		return fmt.Errorf("%s has no value", report.Quote([]byte(key)))
	case tok.kind == opening:
		return r.openList(key, tok.line)
	case r.inItem():
		r.fields = append(r.fields, field{key, tok.text, tok.line})
		return listing.Reserve(float64(96 + len(key) + len(tok.text)))
	case key == "directed" && slices.Equal(r.open, []string{"graph"}):
		if tok.text != "0" && tok.text != "1" {
			return fmt.Errorf("directed must be 0 or 1, not %s", report.Quote([]byte(tok.text)))
		}
		r.directed = tok.text == "1"
	}
	return nil
}

func isKey(s string) bool { return s[0] == '_' || (s[0]|0x20)-'a' < 26 }

func (r *reader) openList(key string, line int) error {
	if len(r.open) == network.MaxDepth {
		return fmt.Errorf("lists nest deeper than the limit of %d", network.MaxDepth)
	}
	if r.open = append(r.open, key); r.inItem() {
		r.fields, r.line = r.fields[:0], line
	}
	if len(r.open) == 1 && key == "graph" {
		if r.graphs++; r.graphs > 1 {
			return errors.New("the file has a second graph; save each in a file of its own")
		}
	}
	return nil
}

func (r *reader) closeList() (err error) {
	switch {
	case len(r.open) == 0:
		return errors.New("] closes no list")
	case r.inItem() && r.open[1] == "node":
		err = r.addVertex()
	case r.inItem():
		err = r.addEdge()
	}
	if r.open = r.open[:len(r.open)-1]; err != nil {
		return report.AtLine(r.line, err)
	}
	return nil
}

// remove takes out the one field with that key, and returns the id that it holds.
func (r *reader) remove(key string) (string, error) {
	has := func(f field) bool { return f.key == key }
	i := slices.IndexFunc(r.fields, has)
	if i < 0 {
		return "", fmt.Errorf("the %s has no %s", r.open[1], key)
	}
	value := r.fields[i].value
	if r.fields = slices.Delete(r.fields, i, i+1); slices.ContainsFunc(r.fields, has) {
		return "", fmt.Errorf("the %s has more than one %s", r.open[1], key)
	}
	if number, err := strconv.ParseInt(value, 10, 64); err == nil { // 02 is 2
		value = strconv.FormatInt(number, 10)
	}
	return value, nil
}

func (r *reader) addVertex() error {
	id, err := r.remove("id")
	if err != nil {
		return err
	}
	v, err := r.graph.AddVertex(id, r.line)
	for _, f := range r.fields {
		if err == nil {
			err = r.graph.SetVertexAttribute(v, f.key, f.value)
		}
	}
	return err
}

func (r *reader) addEdge() error {
	source, errS := r.remove("source")
	target, errT := r.remove("target")
	if err := cmp.Or(errS, errT); err != nil {
		return err
	}
	edge, err := r.graph.AddEdge(source, target, false, r.line)
	for _, f := range r.fields {
		if err == nil {
			err = r.graph.SetEdgeAttribute(edge, f.key, f.value, false, f.line)
		}
	}
	return err
}
