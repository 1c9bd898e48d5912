// Package format reads and writes matrices and graphs in the common file formats.
//
// Reading goes through layers. An input undoes compression. A text undoes the
// encoding and cuts the stream into blocks of whole lines. Each format's reader
// studies the head of the text on one thread, then parses the blocks on all of
// them: plain lines on a fast path that only ever accepts, and the others on a
// general path that alone decides what is an error.
//
// Nothing is allocated on the word of a header, and nothing is guessed where a
// wrong guess would go unnoticed.
package format

import (
	"bytes"
	"fmt"
	"io"
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// maxDimension is the most rows or columns that a matrix can have.
const maxDimension = math.MaxInt32

// A Source is a file to read.
type Source struct {
	// Name is shown in messages, and its extension names the format where the
	// contents do not. "-" is standard input.
	Name string
	// Reader has the contents. If it is nil, the file Name is opened.
	Reader io.Reader
	// Team supplies the threads. Reading panics as Poll does if it is stopped.
	Team *work.Team
	// Progress, if not nil, is told how many bytes have been read, and of how
	// many, or -1. Calls do not overlap.
	Progress func(done, total int64)
}

// ReadMatrix reads a matrix. Text in no marked format is a table.
func ReadMatrix(src Source) (*Listing, error) {
	m, _, err := read(src, asMatrix, blockSize)
	return m, err
}

// ReadGraph reads a square matrix. Text in no marked format is an edge list.
func ReadGraph(src Source) (*Listing, error) {
	g, _, err := read(src, asGraph, blockSize)
	return g, err
}

// ReadLabelled reads a graph and numbers its vertices in the order of their
// labels. The labels are dense: a column of numbers, or rows of bytes padded
// with zeros.
func ReadLabelled(src Source) (graph, labels *Listing, err error) {
	return read(src, asLabelled, blockSize)
}

// A purpose is what a file is being read for.
type purpose int

const (
	asMatrix purpose = iota
	asGraph
	asLabelled
)

func read(src Source, goal purpose, blockSize int) (m, labels *Listing, err error) {
	defer func() {
		if err != nil {
			m, labels, err = nil, nil, inFile(src.Name, err)
		}
	}()
	in, err := open(src)
	if err != nil {
		return nil, nil, err
	}
	defer in.close()

	base := 0 // the label of vertex 0, where the file has no labels of its own
	switch {
	case in.startsWith(npyMagic):
		m, err = readNPY(in)
	case in.startsWith("PK\x03\x04"), in.startsWith("PK\x05\x06"):
		m, err = readNPZ(in)
	default:
		t := newText(in, blockSize)
		m, labels, base, err = readText(t, goal)
		err = t.explain(err)
	}
	if err != nil || goal == asMatrix {
		return m, nil, err
	}
	if m.Rows != m.Cols {
		return nil, nil, fmt.Errorf("a graph needs a square matrix, but this one is %dx%d; load reads any shape", m.Rows, m.Cols)
	}
	if goal == asLabelled && labels == nil {
		labels, err = countingLabels(m.Rows, base)
	}
	return m, labels, err
}

func readText(t *text, goal purpose) (m, labels *Listing, base int, err error) {
	syntax, err := identify(t, goal)
	if err != nil {
		return nil, nil, 0, err
	}
	switch syntax {
	case matrixMarket:
		m, err = readMarket(t, goal)
	case metis:
		m, err = readMETIS(t)
	case dimacs:
		m, err = readDIMACS(t)
	case table:
		m, err = readTable(t)
		return m, nil, 0, err
	case edgeList:
		m, labels, err = readEdgeList(t, goal)
		return m, labels, 0, err
	}
	return m, nil, 1, err
}

// A syntax is one of the text formats.
type syntax int

const (
	table syntax = iota
	edgeList
	matrixMarket
	metis
	dimacs
)

// identify tells a text's format by the marks in it, or else by its extension.
func identify(t *text, goal purpose) (syntax, error) {
	empty := true
	for ln := range t.lines() {
		s := trim(ln.text)
		if len(s) == 0 {
			continue
		}
		empty = false
		if bytes.IndexByte(s, 0) >= 0 {
			return 0, errorAt(ln.number, "this is neither text nor a known binary format")
		}
		if stamp, ok := parseStamp(s); ok {
			return stamp.syntax, nil
		}
		switch {
		case bannerWords(s) != nil:
			return matrixMarket, nil
		case konectStructure(s) != "":
			return edgeList, nil
		case isProblemLine(s):
			return dimacs, nil
		}
		if !isComment(s) && !isDIMACSComment(s) {
			break
		}
	}
	if empty {
		return 0, errorAt(1, "the file is empty")
	}
	switch t.in.ext {
	case ".mtx", ".mm":
		return matrixMarket, nil
	case ".graph", ".metis":
		return metis, nil
	case ".gr", ".dimacs":
		return dimacs, nil
	case ".npy", ".npz":
		return 0, fmt.Errorf("this does not begin as a NumPy %s file does", t.in.ext)
	case ".dot", ".gv", ".gml", ".graphml", ".gexf", ".json", ".xml", ".html":
		return 0, fmt.Errorf("%s files cannot be loaded; export an edge list or Matrix Market", t.in.ext)
	}
	if goal == asMatrix && !isEdgeExtension(t.in.ext) {
		return table, nil
	}
	return edgeList, nil
}
