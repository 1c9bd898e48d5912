// Package pajek reads the networks of Pajek, from .net files and .paj projects.
package pajek

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/network"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

type reader struct {
	t        *input.Text
	section  string // the last line with a star, as its first word in lower case
	line     int    // of that
	vertices int    // -1 until they are declared
	first    int    // how many belong to the first mode of a two-mode network, or 0
	labels   map[uint32]string
	edges    listing.Entries
	cell     int64 // how many numbers a matrix has had
	aside    bool  // within a partition or a vector, which has *Vertices of its own
}

// Read reads the one network of a file. Its relations, if it has several, become one.
func Read(t *input.Text) (*listing.Listing, error) {
	r := &reader{t: t, vertices: -1, labels: map[uint32]string{}}
	if err := t.EachLine(r.readLine); err != nil {
		return nil, err
	}
	if err := r.endSection(); err != nil {
		return nil, err
	}
	if r.vertices < 0 {
		return nil, report.ErrorAt(1, "the file has no *Vertices line")
	}
	m := listing.Join(r.vertices, r.vertices, []*listing.Entries{&r.edges})
	m.IsGraph, m.First = true, 1
	named := t.Goal == input.AsBipartite || len(r.labels) > 0 && (t.Goal == input.AsLabelled || t.Goal == input.AsItIs)
	if !named {
		return m, nil
	}
	if err := listing.Reserve(256 * float64(r.vertices)); err != nil {
		return nil, err
	}
	vertices := make([]network.Vertex, r.vertices)
	for v := range vertices {
		vertices[v] = network.Vertex{ID: strconv.Itoa(v + 1), Label: r.labels[uint32(v)]}
		if r.first > 0 {
			vertices[v].Side = strconv.FormatBool(v >= r.first)
		}
	}
	return m, network.Name(t, m, vertices, true)
}

func (r *reader) readLine(line []byte, number int) error {
	s := input.Trim(line)
	switch {
	case len(s) == 0 || s[0] == '%':
		return nil
	case s[0] == '*':
		return r.startSection(bytes.Fields(s), number)
	case r.aside, r.section == "":
		return nil
	case r.section == "*vertices":
		return r.readVertex(s)
	case r.section == "*arcs", r.section == "*edges":
		return r.readEdge(bytes.Fields(s))
	case r.section == "*arcslist", r.section == "*edgeslist":
		return r.readList(bytes.Fields(s))
	case r.section == "*matrix":
		return r.readCells(bytes.Fields(s))
	}
	return fmt.Errorf("expected *Vertices, found %s", report.Quote(s))
}

func (r *reader) startSection(words [][]byte, line int) error {
	if err := r.endSection(); err != nil {
		return err
	}
	name, _, _ := strings.Cut(strings.ToLower(string(words[0])), ":") // *Arcs:2 is a second relation
	r.section, r.line, r.cell = name, line, 0
	switch name {
	case "*partition", "*vector", "*permutation", "*cluster", "*hierarchy":
		r.aside = true
	case "*network":
		r.aside = false
	case "*vertices":
		if !r.aside {
			return r.readCounts(words[1:])
		}
	case "*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix":
		if r.aside = false; r.vertices < 0 {
			return fmt.Errorf("%s comes before *Vertices", words[0])
		}
	default:
		return fmt.Errorf("the section %s is not one of *Vertices, *Arcs, *Edges, *Arcslist, *Edgeslist and *Matrix", report.Quote(words[0]))
	}
	return nil
}

func (r *reader) endSection() error {
	if rows, cols := r.matrixShape(); r.section == "*matrix" && r.cell != rows*cols {
		return report.Miscount(r.line, rows*cols, r.cell, "entry", "entries")
	}
	return nil
}

func (r *reader) readCounts(words [][]byte) error {
	if r.vertices >= 0 {
		return errors.New("the file has a second network; save each in a file of its own")
	}
	if len(words) == 0 {
		return errors.New("*Vertices needs their number")
	}
	n, err := input.ParseCount(words[0], "vertices", listing.MaxDimension)
	var first int64
	if len(words) > 1 && err == nil && input.IsNumber(words[1]) {
		first, err = input.ParseCount(words[1], "vertices of the first mode", n)
	}
	r.vertices, r.first = int(n), int(first)
	return err
}

// readVertex reads a number and a label. What follows says how to draw it.
func (r *reader) readVertex(s []byte) error {
	end := input.SkipWord(s, 0)
	v, err := input.ParseIndex(s[:end], "vertex", r.vertices)
	if err != nil {
		return err
	}
	if _, again := r.labels[v]; again {
		return fmt.Errorf("vertex %d is listed twice", v+1)
	}
	label, err := readLabel(input.Trim(s[end:]))
	r.labels[v] = network.Unescape(label)
	return cmp.Or(err, listing.Reserve(float64(64+len(label))))
}

// escapes are those that igraph writes within quotes.
var escapes = strings.NewReplacer(`\"`, `"`, `\\`, `\`, `\n`, "\n")

// readLabel reads a word, or a text up to a quote at the end of a word.
func readLabel(s []byte) (string, error) {
	if len(s) == 0 || s[0] != '"' {
		return string(s[:input.SkipWord(s, 0)]), nil
	}
	// Not every writer escapes, so a quote after a backslash closes the label if no other does.
	closing := 0
	for i, escaped := 1, false; i < len(s); i++ {
		if s[i] == '"' && (i+1 == len(s) || input.IsBlank(s[i+1])) {
			if closing = i; !escaped {
				break
			}
		}
		escaped = s[i] == '\\' && !escaped
	}
	if closing == 0 {
		return "", errors.New("a quote is not closed")
	}
	return escapes.Replace(string(s[1:closing])), nil
}

func (r *reader) add(from, to uint32, weight numeral.Number, undirected bool) error {
	r.edges.AddPosition(from, to)
	r.edges.Add(weight)
	r.edges.Both = append(r.edges.Both, undirected)
	return listing.Reserve(48)
}

// readEdge reads two ends and perhaps a weight. What follows says how to draw it.
func (r *reader) readEdge(words [][]byte) error {
	if bytes.HasSuffix(words[0], []byte(":")) { // the number of its relation
		words = words[1:]
	}
	if len(words) < 2 {
		return errors.New("an edge needs two ends")
	}
	from, errS := input.ParseIndex(words[0], "vertex", r.vertices)
	to, errT := input.ParseIndex(words[1], "vertex", r.vertices)
	if err := cmp.Or(errS, errT); err != nil {
		return err
	}
	weight := numeral.One
	if len(words) > 2 {
		isKeyword := (words[2][0]|0x20)-'a' < 26 || words[2][0] == '['
		if n := numeral.Read(words[2]); n.Valid() {
			weight = n
		} else if !isKeyword {
			return numeral.Error(words[2], n)
		}
	}
	return r.add(from, to, weight, r.section == "*edges")
}

// readList reads a vertex and its neighbours.
func (r *reader) readList(words [][]byte) error {
	from, err := input.ParseIndex(words[0], "vertex", r.vertices)
	for _, word := range words[1:] {
		to, errT := input.ParseIndex(word, "vertex", r.vertices)
		if err = cmp.Or(err, errT, r.add(from, to, numeral.One, r.section == "*edgeslist")); err != nil {
			break
		}
	}
	return err
}

// matrixShape returns that of a *Matrix, which in a two-mode network joins the modes.
func (r *reader) matrixShape() (rows, cols int64) {
	return int64(cmp.Or(r.first, r.vertices)), int64(r.vertices - r.first)
}

// readCells reads entries of a matrix, whose rows may be broken anywhere.
func (r *reader) readCells(words [][]byte) error {
	rows, cols := r.matrixShape()
	for _, word := range words {
		n := numeral.Read(word)
		if !n.Valid() {
			return numeral.Error(word, n)
		}
		if r.cell++; r.cell > rows*cols || listing.IsZero(n.Bits, n.IsFloat()) {
			continue
		}
		row, col := (r.cell-1)/cols, (r.cell-1)%cols+int64(r.first)
		if err := r.add(uint32(row), uint32(col), n, r.first > 0); err != nil {
			return err
		}
	}
	return nil
}
