// Package nodelink reads and writes graphs as JSON: the node-link form of NetworkX and D3, and Cytoscape's.
package nodelink

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/network"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

type reader struct {
	*json.Decoder
	graph *network.Builder
	text  []byte

	counted, line int // so much of the text has so many lines
	vertices      int
	hasEdges      bool
	undirected    bool
}

// Read reads a graph, which is directed unless the file says otherwise.
func Read(t *input.Text) (*listing.Listing, error) {
	stream, _ := t.Stream()
	text, err := io.ReadAll(stream)
	if err = cmp.Or(err, listing.Reserve(2*float64(len(text)))); err != nil {
		return nil, err
	}
	r := &reader{Decoder: json.NewDecoder(bytes.NewReader(text)), graph: network.NewBuilder(t), text: text, line: 1}
	r.UseNumber()
	if !utf8.Valid(text) { // the decoder would mend it in silence
		for line := range bytes.Lines(text) {
			if !utf8.Valid(line) {
				return nil, report.AtLine(r.line, report.NotUTF8(line))
			}
			r.line++
		}
	}
	if err = r.value("elements", 0); err == nil && r.More() {
		err = errors.New("more follows the graph; a file must hold one JSON value")
	}
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return nil, report.ErrorAt(r.here(), "the JSON is truncated")
	case errors.As(err, new(*json.SyntaxError)):
		return nil, report.ErrorAt(r.here(), "the JSON is not valid: %v", err)
	case err != nil:
		return nil, report.AtLine(r.here(), err)
	case !r.hasEdges:
		return nil, errors.New(`this JSON is no graph, which has "nodes" with "links" or "edges", or Cytoscape's "elements"`)
	}
	r.graph.SetUndirected(r.undirected)
	return r.graph.Finish()
}

// here returns the line that the decoder has reached.
func (r *reader) here() int {
	offset := int(r.InputOffset())
	r.line, r.counted = r.line+bytes.Count(r.text[r.counted:offset], []byte("\n")), offset
	return r.line
}

// value reads what stands under a key.
func (r *reader) value(key string, depth int) error {
	switch key {
	case "directed":
		directed := true
		err := r.Decode(&directed)
		r.undirected = !directed
		return err
	case "elements", "nodes", "links", "edges":
	default:
		return r.Decode(new(json.RawMessage))
	}
	opening, err := r.Token()
	isList := opening == json.Delim('[')
	isObject := opening == json.Delim('{') && key == "elements" && depth < 2
	if err != nil || !isList && !isObject {
		return cmp.Or(err, fmt.Errorf("%q must be a list", key))
	}
	if isList && key != "nodes" { // a bare list may be any records, unless it is empty
		r.hasEdges = r.hasEdges || depth > 0 || !r.More()
	}
	for err == nil && r.More() {
		if isList {
			err = r.element(key)
		} else if inner, failure := r.Token(); failure != nil {
			err = failure
		} else {
			err = r.value(inner.(string), depth+1)
		}
	}
	if err == nil {
		_, err = r.Token()
	}
	return err
}

// spelt returns a string or a number as text.
func spelt(value any) (text string, ok bool) {
	switch value := value.(type) {
	case string:
		return value, true
	case json.Number:
		return value.String(), true
	case bool:
		return strconv.FormatBool(value), true
	case []any: // NetworkX's tuples
		joined, err := json.Marshal(value)
		return string(joined), err == nil
	}
	return "", false
}

// element reads a vertex or an edge of the list under key.
func (r *reader) element(key string) error {
	var fields map[string]any
	if err := r.Decode(&fields); errors.As(err, new(*json.UnmarshalTypeError)) {
		return fmt.Errorf("each of %q must be an object", key)
	} else if err != nil {
		return err
	}
	data, isCytoscape := fields["data"].(map[string]any)
	if isCytoscape = isCytoscape && fields["id"] == nil && fields["source"] == nil; isCytoscape {
		fields = data
	}
	source, hasSource := spelt(fields["source"])
	target, hasTarget := spelt(fields["target"])
	isEdge := key != "nodes"
	if key == "elements" {
		isEdge = hasSource || hasTarget
	}
	if key == "elements" && !isCytoscape {
		return errors.New(`this JSON is a list of records, and no graph; save it as CSV`)
	}
	var set func(name, value string) error
	if line := r.here(); isEdge {
		if r.hasEdges = true; !hasSource || !hasTarget {
			return errors.New(`an edge needs a "source" and a "target"`)
		}
		edge, err := r.graph.AddEdge(source, target, false, line)
		set = func(name, value string) error {
			if slices.Contains([]string{"source", "target", "id", "key", "SUID", "index"}, name) {
				return err
			}
			return cmp.Or(err, r.graph.SetEdgeAttribute(edge, name, value, false, line))
		}
	} else {
		id, hasID := spelt(fields["id"])
		if r.vertices++; !hasID { // D3's edges then give places in the list
			id = strconv.Itoa(r.vertices - 1)
		}
		v, err := r.graph.AddVertex(id, line)
		if err != nil {
			return err
		}
		set = func(name, value string) error { return r.graph.SetVertexAttribute(v, name, value) }
	}
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		if value, ok := spelt(fields[name]); ok {
			if err := set(name, value); err != nil {
				return err
			}
		}
	}
	return nil
}
