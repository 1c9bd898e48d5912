// Package graphml reads and writes GraphML.
package graphml

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/network"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/xmltext"
)

// A key declares an attribute.
type key struct {
	name     string
	float    bool
	graphics bool // yEd keeps a vertex's label within it
}

type reader struct {
	*xmltext.Document
	graph  *network.Builder
	keys   map[string]key
	graphs int
}

// Read reads the one graph of a file. The graphs nested in its vertices become part of it.
func Read(t *input.Text) (*listing.Listing, error) {
	r := &reader{graph: network.NewBuilder(t), keys: map[string]key{}}
	err := xmltext.Read(t, "graphml", func(d *xmltext.Document) error {
		r.Document = d
		return d.Children(r.readTop)
	})
	if err != nil {
		return nil, err
	}
	if r.graphs == 0 {
		return nil, errors.New("the file has no <graph>")
	}
	return r.graph.Finish()
}

func (r *reader) readTop(e xmltext.Element) error {
	switch e.Name {
	case "key":
		return r.readKey(e)
	case "graph":
		if r.graphs++; r.graphs > 1 {
			return errors.New("the file has a second graph; save each in a file of its own")
		}
		return r.readGraph(e)
	}
	return nil
}

func (r *reader) readKey(e xmltext.Element) error {
	id, err := e.Require("id")
	if err != nil {
		return err
	}
	kind, domain := e.Get("attr.type"), cmp.Or(e.Get("for"), "all")
	k := key{name: cmp.Or(e.Get("attr.name"), id), float: kind == "float" || kind == "double", graphics: e.Get("yfiles.type") != ""}
	r.keys[id] = k
	return cmp.Or(listing.Reserve(float64(128+len(id)+len(k.name))), r.Children(func(child xmltext.Element) error {
		if child.Name != "default" {
			return nil
		}
		fallback, err := r.Text(nil)
		if err != nil {
			return err
		}
		if domain == "node" || domain == "all" {
			r.graph.SetVertexDefault(k.name, fallback)
		}
		if domain == "edge" || domain == "all" {
			return r.graph.SetEdgeDefault(k.name, fallback, k.float, child.Line)
		}
		return nil
	}))
}

func (r *reader) readGraph(e xmltext.Element) error {
	direction := cmp.Or(e.Get("edgedefault"), "directed")
	if direction != "directed" && direction != "undirected" {
		return fmt.Errorf("edgedefault must be directed or undirected, not %s", report.Quote([]byte(direction)))
	}
	return r.Children(func(child xmltext.Element) error {
		switch child.Name {
		case "node":
			return r.readNode(child)
		case "edge":
			return r.readEdge(child, direction == "undirected")
		case "hyperedge":
			return errors.New("a matrix cannot hold a hyperedge; make it a vertex with an edge to each of its ends")
		case "locator":
			return errors.New("the graph is in another file, which is not opened")
		}
		return nil
	})
}

func (r *reader) readNode(e xmltext.Element) error {
	id, err := e.Require("id")
	if err != nil {
		return err
	}
	v, err := r.graph.AddVertex(id, e.Line)
	if err != nil {
		return err
	}
	return r.readData(func(k key, value string, _ int) error { return r.graph.SetVertexAttribute(v, k.name, value) })
}

func (r *reader) readEdge(e xmltext.Element, undirected bool) error {
	source, errS := e.Require("source")
	target, errT := e.Require("target")
	if err := cmp.Or(errS, errT); err != nil {
		return err
	}
	if text, given := e.Attribute("directed"); given {
		directed, err := strconv.ParseBool(text)
		if err != nil {
			return fmt.Errorf("directed must be true or false, not %s", report.Quote([]byte(text)))
		}
		undirected = !directed
	}
	edge, err := r.graph.AddEdge(source, target, undirected, e.Line)
	if err != nil {
		return err
	}
	return r.readData(func(k key, value string, line int) error {
		return r.graph.SetEdgeAttribute(edge, k.name, value, k.float, line)
	})
}

// readData reads the attributes of a vertex or an edge, and any graph within it.
func (r *reader) readData(set func(k key, value string, line int) error) error {
	return r.Children(func(e xmltext.Element) error {
		if e.Name == "graph" {
			return r.readGraph(e)
		} else if e.Name != "data" {
			return nil
		}
		k, declared := r.keys[e.Get("key")]
		if !declared {
			k.name = e.Get("key")
		}
		if k.graphics {
			label, err := r.findLabel()
			if label == "" || err != nil {
				return err
			}
			return set(key{name: "label"}, label, e.Line)
		}
		value, err := r.Text(nil)
		if err != nil || strings.TrimSpace(value) == "" {
			return err
		}
		return set(k, value, e.Line)
	})
}

// findLabel looks through yEd's drawing of a vertex for its first text. Later ones
// are captions, or belong to the look that a group has when it is folded.
func (r *reader) findLabel() (label string, err error) {
	err = r.Children(func(e xmltext.Element) (err error) {
		switch {
		case label != "":
		case e.Name == "NodeLabel":
			label, err = r.Text(nil)
		default:
			label, err = r.findLabel()
		}
		label = strings.TrimSpace(label)
		return err
	})
	return label, err
}
