package playground

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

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
	Names   string `json:"names,omitempty"`   // of the column that labels its vertices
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

// wish matches the comment by which a program says what to draw.
var wish = regexp.MustCompile(`(?m)^\s*// Draw (\w+)(?:, coloured by (\w+))?\.?\s*$`)

// putFirst moves the result of that name, if there is one, to the front.
func putFirst(results []result, name string) {
	if k := slices.IndexFunc(results, func(r result) bool { return r.name == name }); k > 0 {
		wanted := results[k]
		copy(results[1:], results[:k])
		results[0] = wanted
	}
}

// draw returns the pictures of a program's results. One that fails has none.
func draw(file *source.File, args []string) (d drawing) {
	wished := make([]string, 3)
	if copy(wished, wish.FindStringSubmatch(file.Text)); wished[1] == "nothing" {
		return drawing{}
	}
	results, err := resultsOf(file, args)
	if err != nil {
		return drawing{}
	}
	var matrices, vectors []result
	for _, r := range results {
		rows, cols := r.Dims()
		if r.isText {
			if names := namesIn(r.Matrix); names != nil {
				d.Names = append(d.Names, column{r.name, names})
			}
		} else if min(rows, cols) > 1 {
			matrices = append(matrices, r)
		} else if 1 < rows*cols && rows*cols <= mostVertices {
			vectors = append(vectors, r)
		}
	}
	// The answer is likeliest to be what was printed, or else what came last.
	slices.Reverse(vectors)
	lateness := map[bool]int{true: 0, false: 1}
	slices.SortStableFunc(vectors, func(a, b result) int { return lateness[a.printed] - lateness[b.printed] })
	putFirst(matrices, wished[1])
	putFirst(vectors, wished[2])
	for _, v := range vectors {
		d.Vectors = append(d.Vectors, column{v.name, entriesOf(v.Matrix)})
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

// viewsOf returns the ways to draw m, the best first. A pattern without gaps would be a solid block, and is not one.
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
	isSolid := asPattern.Entries == int64(rows)*int64(cols)
	if rows != cols || rows > mostVertices || asGraph.Entries > mostEdges {
		return slices.DeleteFunc([]picture{asPattern}, func(picture) bool { return isSolid })
	}
	asGraph.Graph, asGraph.Names = new(graph), m.names
	for e := range pattern.NonZeros() {
		// A cost matrix often says that staying put is free, which is no edge.
		if e.Row != e.Col || m.At(e.Row, e.Col) != 0 {
			asGraph.Graph.Edges = append(asGraph.Graph.Edges, edge{e.Row, e.Col, number(m.Matrix, e.Row, e.Col)})
		}
	}
	if isSolid {
		return []picture{asGraph}
	} else if preferGraph {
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

// namesIn returns the rows of m as text, if they are few enough to label a graph.
func namesIn(m *rtlib.Matrix) []string {
	if rows, cols := m.Dims(); cols < 2 || rows > mostVertices {
		return nil
	}
	names, _ := m.Labels()
	for k, name := range names {
		names[k] = strings.ToValidUTF8(name[:min(len(name), longestName)], "")
	}
	return names
}
