// Package network gathers a graph from a format that declares its vertices and
// gives attributes to them and to its edges, as GraphML, GEXF and GML do.
//
// A reader reports what it meets in file order. Which attribute is the weight,
// and which the name, is decided at the end, here, for all of them alike.
package network

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

// MaxDepth is how deeply the elements or lists of a file may nest.
const MaxDepth = 100

// A Builder gathers one graph.
type Builder struct {
	// LabelsAreNames says that the format means a label to be the vertex's name.
	// Otherwise it is one only where the ids are just a count.
	LabelsAreNames bool
	// WeighsOneByDefault says that the format gives 1 to an edge without the attribute weight.
	WeighsOneByDefault bool

	t        *input.Text
	tokens   map[string]uint32 // by id, in the order of first mention
	mentions []mention         // by token
	vertices []Vertex          // in the order of declaration
	side     string            // of a vertex that gives none
	lines    []int             // of the edges
	edges    listing.Entries   // between tokens
	columns  []*column
	byName   map[string]*column // nil for an attribute that cannot be the weight
}

// A mention is where an id first stands, and its vertex, or -1 until that is declared.
type mention struct{ line, vertex int }

// A Vertex is what a file says about one.
type Vertex struct {
	ID, Name, Label string
	Side            string // the value of an attribute that may tell the sides of a bipartite graph
}

// NewBuilder returns a builder for the graph in t.
func NewBuilder(t *input.Text) *Builder {
	return &Builder{t: t, tokens: map[string]uint32{}, byName: map[string]*column{}}
}

func (b *Builder) token(id string, line int) (uint32, error) {
	token, known := b.tokens[id]
	if known {
		return token, nil
	}
	if len(b.mentions) == listing.MaxDimension {
		return 0, fmt.Errorf("the graph has more vertices than the limit of %d", listing.MaxDimension)
	}
	token = uint32(len(b.mentions))
	b.tokens[id], b.mentions = token, append(b.mentions, mention{line, -1})
	return token, listing.Reserve(float64(256 + len(id)))
}

// AddVertex declares a vertex, and returns its number.
func (b *Builder) AddVertex(id string, line int) (int, error) {
	token, err := b.token(id, line)
	if err != nil {
		return 0, err
	}
	m := &b.mentions[token]
	if m.vertex >= 0 {
		return 0, fmt.Errorf("two vertices have the id %s", report.Quote([]byte(id)))
	}
	m.vertex, b.vertices = len(b.vertices), append(b.vertices, Vertex{ID: id, Side: b.side})
	return m.vertex, nil
}

// SetVertexAttribute keeps an attribute of vertex v, if it could matter.
func (b *Builder) SetVertexAttribute(v int, name, value string) error {
	switch name = strings.ToLower(name); {
	case name == "name":
		b.vertices[v].Name = value
	case name == "label":
		b.vertices[v].Label = value
	case givesSide(name, value):
		b.vertices[v].Side = value
	default:
		return nil
	}
	return listing.Reserve(float64(len(value)))
}

// SetVertexDefault gives an attribute to the vertices that have none. Only a side can matter, as names must differ.
func (b *Builder) SetVertexDefault(name, value string) {
	if givesSide(strings.ToLower(name), value) {
		b.side = value
	}
}

// givesSide tells igraph's type, which is true or false, from any other type.
func givesSide(name, value string) bool {
	_, err := strconv.ParseBool(strings.TrimSpace(value))
	return name == "bipartite" || name == "type" && err == nil
}

// AddEdge adds an edge between two ids, which may be declared later, and returns its number.
func (b *Builder) AddEdge(source, target string, undirected bool, line int) (int, error) {
	from, errS := b.token(source, line)
	to, errT := b.token(target, line)
	b.edges.AddPosition(from, to)
	b.edges.Both, b.lines = append(b.edges.Both, undirected), append(b.lines, line)
	return len(b.edges.Row) - 1, cmp.Or(errS, errT, listing.Reserve(32))
}

// SetUndirected gives every edge so far that direction.
func (b *Builder) SetUndirected(undirected bool) {
	for k := range b.edges.Both {
		b.edges.Both[k] = undirected
	}
}

// Finish returns the graph, with its vertices numbered as the text's goal asks.
func (b *Builder) Finish() (*listing.Listing, error) {
	if token := slices.IndexFunc(b.mentions, func(m mention) bool { return m.vertex < 0 }); token >= 0 {
		for id, t := range b.tokens {
			if t == uint32(token) {
				return nil, report.ErrorAt(b.mentions[token].line, "an edge ends at %s, but no vertex has that id", report.Quote([]byte(id)))
			}
		}
	}
	e := &b.edges
	for k := range e.Row {
		e.Row[k], e.Col[k] = uint32(b.mentions[e.Row[k]].vertex), uint32(b.mentions[e.Col[k]].vertex)
	}
	if err := b.chooseWeight(); err != nil {
		return nil, err
	}
	m := listing.Join(len(b.vertices), len(b.vertices), []*listing.Entries{e})
	m.IsGraph = true
	return m, Name(b.t, m, b.vertices, b.LabelsAreNames)
}
