package playground

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/rtlib"
)

// A graph beyond these is a tangle, and is shown by its pattern alone.
const (
	mostVertices = 150
	mostEdges    = 1200
)

const (
	mostMatrices = 8
	longestName  = 200 // bytes
)

// A drawing is all that the page may draw. Each list starts with its best choice.
type drawing struct {
	Pictures []picture `json:"pictures,omitempty"`
	Vectors  []column  `json:"vectors,omitempty"`
	Names    []column  `json:"names,omitempty"`
}

// A picture has a Graph or a Pattern.
type picture struct {
	Name    string `json:"name"`
	Rows    int    `json:"rows"`
	Cols    int    `json:"cols"`
	Entries int64  `json:"entries"`
	Graph   *graph `json:"graph,omitempty"`
	Pattern []byte `json:"pattern,omitempty"` // a PNG
}

type graph struct {
	Edges []edge `json:"edges,omitempty"`
}

type edge struct {
	From   int    `json:"from"`
	To     int    `json:"to"`
	Weight string `json:"weight"`
}

// A column has a number or a name for each vertex. JSON has no inf, so numbers are text too.
type column struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
}

// draw returns the pictures of a program's results. One that fails has none.
func draw(file *source.File, args []string) (d drawing) {
	results, err := resultsOf(file, args)
	if err != nil {
		return drawing{}
	}
	var matrices, vectors []result
	for _, r := range results {
		rows, cols := r.Dims()
		if names := namesIn(r.Matrix); names != nil {
			d.Names = append(d.Names, column{r.name, names})
		} else if min(rows, cols) > 1 {
			matrices = append(matrices, r)
		} else if 1 < rows*cols && rows*cols <= mostVertices {
			vectors = append(vectors, r)
		}
	}
	// The answer is likeliest to be what was printed, or else what came last.
	slices.Reverse(vectors)
	for _, printed := range []bool{true, false} {
		for _, v := range vectors {
			if v.printed == printed {
				d.Vectors = append(d.Vectors, column{v.name, entriesOf(v.Matrix)})
			}
		}
	}
	var alternatives []picture
	for _, m := range matrices[:min(len(matrices), mostMatrices)] {
		// A small square matrix may be a picture or a table, which nothing colours.
		rows, _ := m.Dims()
		hasColours := slices.ContainsFunc(d.Vectors, func(c column) bool { return len(c.Values) == rows })
		if views := viewsOf(m, hasColours || mentionsGraphs(file)); len(views) > 0 {
			d.Pictures, alternatives = append(d.Pictures, views[0]), append(alternatives, views[1:]...)
		}
	}
	d.Pictures = append(d.Pictures, alternatives...)
	return d
}

func mentionsGraphs(file *source.File) bool {
	return slices.ContainsFunc([]string{"->", "loadGraph", "loadLabelled", "fromEdges"}, func(sign string) bool {
		return strings.Contains(file.Text, sign)
	})
}

// viewsOf returns the ways to draw m, the best first. There are none if it has too many entries to list.
func viewsOf(m result, preferGraph bool) []picture {
	pattern, err := patternOf(m.Matrix)
	var png bytes.Buffer
	if err != nil || pattern.Write(&png, "pattern.png") != nil {
		return nil
	}
	rows, cols := m.Dims()
	asPattern := picture{Name: m.name, Rows: rows, Cols: cols, Entries: pattern.NNZ()}
	asGraph := asPattern
	asPattern.Pattern = png.Bytes()
	if rows != cols || rows > mostVertices || asGraph.Entries > mostEdges {
		return []picture{asPattern}
	}
	asGraph.Graph = new(graph)
	for e := range pattern.NonZeros() {
		// A cost matrix often says that staying put is free, which is no edge.
		if e.Row != e.Col || m.At(e.Row, e.Col) != 0 {
			asGraph.Graph.Edges = append(asGraph.Graph.Edges, edge{e.Row, e.Col, number(m.Matrix, e.Row, e.Col)})
		}
	}
	if preferGraph {
		asPattern.Name += " (pattern)"
		return []picture{asGraph, asPattern}
	}
	asGraph.Name += " (graph)"
	return []picture{asPattern, asGraph}
}

func entriesOf(m *rtlib.Matrix) (entries []string) {
	rows, cols := m.Dims()
	for k := range rows * cols {
		entries = append(entries, number(m, k/cols, k%cols))
	}
	return entries
}

// number returns an entry, exactly if it is whole, and otherwise short enough for a label.
func number(m *rtlib.Matrix, row, col int) string {
	if whole, ok := m.IntAt(row, col); ok {
		return strconv.FormatInt(whole, 10)
	}
	x := m.At(row, col)
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return strings.TrimPrefix(strings.ToLower(strconv.FormatFloat(x, 'g', -1, 64)), "+")
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}

// namesIn returns the rows of m as text, if each is printable and padded with zeros.
func namesIn(m *rtlib.Matrix) (names []string) {
	rows, cols := m.Dims()
	if m.IsFloat() || cols < 2 {
		return nil
	}
	// The first rows tell, even if there are too many to label.
	for i := range min(rows, mostVertices+1) {
		text := make([]byte, min(cols, longestName))
		for j := range text {
			entry, _ := m.IntAt(i, j)
			if text[j] = byte(entry); int64(text[j]) != entry {
				return nil
			}
		}
		name := string(bytes.TrimRight(text, "\x00"))
		if cols > longestName {
			name = strings.ToValidUTF8(name, "") // it may be cut inside a character
		}
		if name == "" || !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl) {
			return nil
		}
		names = append(names, name)
	}
	return names
}
