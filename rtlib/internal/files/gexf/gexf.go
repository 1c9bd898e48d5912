// Package gexf reads GEXF, the format of Gephi, in versions 1.1 to 1.3.
package gexf

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/network"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/xmltext"
)

// An attribute is declared for vertices or for edges.
type attribute struct {
	title string
	float bool
}

type reader struct {
	*xmltext.Document
	graph               *network.Builder
	ofVertices, ofEdges map[string]attribute // by id
	undirected          bool                 // unless an edge says otherwise
	graphs              int
	timed               int // the edges that exist only for a while
}

// Read reads the graph of a file, with the edges of all its times.
func Read(t *input.Text) (*listing.Listing, error) {
	r := &reader{graph: network.NewBuilder(t), ofVertices: map[string]attribute{}, ofEdges: map[string]attribute{}}
	r.graph.LabelsAreNames, r.graph.WeighsOneByDefault = true, true
	err := xmltext.Read(t, "gexf", func(d *xmltext.Document) error {
		r.Document = d
		return r.each("graph", r.readGraph)
	})
	if err != nil {
		return nil, err
	}
	if r.graphs == 0 {
		return nil, errors.New("the file has no <graph>")
	}
	if r.timed > 0 {
		t.Account.Find("times", report.Count(r.timed, "edge exists", "edges exist")+" only for a while; the graph has those of all times", false)
	}
	return r.graph.Finish()
}

// each visits the children with that name.
func (r *reader) each(name string, visit func(xmltext.Element) error) error {
	return r.Children(func(e xmltext.Element) error {
		if e.Name != name {
			return nil
		}
		return visit(e)
	})
}

// isUndirected reads a type of edge. A mutual one runs both ways.
func isUndirected(kind string) (bool, error) {
	switch strings.ToLower(kind) {
	case "directed":
		return false, nil
	case "undirected", "mutual":
		return true, nil
	}
	return false, fmt.Errorf("an edge's type must be directed, undirected or mutual, not %s", report.Quote([]byte(kind)))
}

func (r *reader) readGraph(e xmltext.Element) (err error) {
	if r.graphs++; r.graphs > 1 {
		return errors.New("the file has a second graph; save each in a file of its own")
	}
	if r.undirected, err = isUndirected(cmp.Or(e.Get("defaultedgetype"), "undirected")); err != nil {
		return err
	}
	return r.Children(r.readSection)
}

// readSection reads a child of the graph, or of a vertex that has others within it.
func (r *reader) readSection(e xmltext.Element) error {
	switch e.Name {
	case "attributes":
		return r.each("attribute", func(a xmltext.Element) error { return r.readAttribute(a, e.Get("class") == "edge") })
	case "nodes":
		return r.each("node", r.readNode)
	case "edges":
		return r.each("edge", r.readEdge)
	}
	return nil
}

func (r *reader) readAttribute(e xmltext.Element, ofEdges bool) error {
	id, err := e.Require("id")
	a := attribute{cmp.Or(e.Get("title"), id), slices.Contains([]string{"float", "double", "bigdecimal"}, e.Get("type"))}
	if err := cmp.Or(err, listing.Reserve(float64(128+len(id)+len(a.title)))); err != nil {
		return err
	}
	if ofEdges {
		r.ofEdges[id] = a
	} else {
		r.ofVertices[id] = a
	}
	return r.each("default", func(child xmltext.Element) error {
		value, err := r.Text(nil)
		if !ofEdges {
			r.graph.SetVertexDefault(a.title, value)
			return err
		}
		return cmp.Or(err, r.graph.SetEdgeDefault(a.title, value, a.float, child.Line))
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
	err = r.Children(func(child xmltext.Element) error {
		if child.Name != "attvalues" {
			return r.readSection(child)
		}
		return r.readValues(r.ofVertices, func(a attribute, value string, _ int) error { return r.graph.SetVertexAttribute(v, a.title, value) })
	})
	if label := e.Get("label"); label != "" && err == nil {
		err = r.graph.SetVertexAttribute(v, "label", label)
	}
	return err
}

func (r *reader) readEdge(e xmltext.Element) error {
	source, errS := e.Require("source")
	target, errT := e.Require("target")
	undirected, errK := r.undirected, error(nil)
	if kind := e.Get("type"); kind != "" {
		undirected, errK = isUndirected(kind)
	}
	if err := cmp.Or(errS, errT, errK); err != nil {
		return err
	}
	edge, err := r.graph.AddEdge(source, target, undirected, e.Line)
	set := func(a attribute, value string, line int) error {
		return r.graph.SetEdgeAttribute(edge, a.title, value, a.float, line)
	}
	if weight := e.Get("weight"); weight != "" && err == nil {
		err = set(attribute{title: "weight"}, weight, e.Line)
	}
	if err != nil {
		return err
	}
	timed := slices.ContainsFunc([]string{"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}, func(name string) bool { return e.Get(name) != "" })
	err = r.Children(func(child xmltext.Element) error {
		if timed = timed || child.Name == "spells" || child.Name == "slices"; child.Name == "attvalues" {
			return r.readValues(r.ofEdges, set)
		}
		return nil
	})
	if timed {
		r.timed++
	}
	return err
}

func (r *reader) readValues(declared map[string]attribute, set func(a attribute, value string, line int) error) error {
	return r.each("attvalue", func(e xmltext.Element) error {
		id := cmp.Or(e.Get("for"), e.Get("id")) // version 1.0 had id
		if e.Get("value") == "" {
			return nil
		}
		return set(cmp.Or(declared[id], attribute{title: id}), e.Get("value"), e.Line)
	})
}
