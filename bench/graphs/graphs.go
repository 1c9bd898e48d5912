// Package graphs generates the benchmarks' undirected graphs, the same for the same arguments.
package graphs

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
)

// A Graph is a symmetric matrix without loops, as compressed rows.
type Graph struct {
	Name    string
	Offsets []int
	Columns []uint32
}

// Vertices returns the number of vertices.
func (g *Graph) Vertices() int { return len(g.Offsets) - 1 }

// Row returns the neighbours of u, in rising order.
func (g *Graph) Row(u int) []uint32 { return g.Columns[g.Offsets[u]:g.Offsets[u+1]] }

// Weight returns the weight of an edge, from 1 to 255. It is a hash of the two
// ends, so that it is the same both ways and takes no room.
func Weight(u, v uint32) int64 {
	h := (uint64(min(u, v))<<32 | uint64(max(u, v))) * 0x9e3779b97f4a7c15
	h = (h ^ h>>29) * 0xbf58476d1ce4e5b9
	return 1 + int64(h>>32%255)
}

// Weights returns the weight of each stored edge.
func (g *Graph) Weights() []float64 {
	weights := make([]float64, 0, len(g.Columns))
	for u := range g.Vertices() {
		for _, v := range g.Row(u) {
			weights = append(weights, float64(Weight(uint32(u), v)))
		}
	}
	return weights
}

type edge struct{ u, v uint32 }

// Kronecker returns Graph500's power-law graph on 2^scale vertices, from 16
// draws for each, with the vertices shuffled.
func Kronecker(scale int) *Graph {
	const a, b, c = 57 << 16 / 100, 76 << 16 / 100, 95 << 16 / 100 // 0.57, 0.19, 0.19 as running sums
	r := rand.New(rand.NewPCG(1, uint64(scale)))
	label, edges := r.Perm(1<<scale), make([]edge, 16<<scale)
	for k := range edges {
		var u, v, random uint64
		for level := range scale {
			if level%4 == 0 {
				random = r.Uint64()
			}
			above := func(bound uint64) uint64 { return (bound - 1 - random&0xffff) >> 63 }
			u, v = u<<1|above(b), v<<1|(above(a)^above(b)^above(c))
			random >>= 16
		}
		edges[k] = edge{uint32(label[u]), uint32(label[v])}
	}
	return fromEdges(fmt.Sprintf("Kronecker 2^%d", scale), 1<<scale, edges)
}

// Uniform returns a graph on 2^scale vertices, from that many random edges for each.
func Uniform(scale, draws int) *Graph {
	r, edges := rand.New(rand.NewPCG(2, uint64(scale*draws))), make([]edge, draws<<scale)
	for k := range edges {
		edges[k] = edge{r.Uint32N(1 << scale), r.Uint32N(1 << scale)}
	}
	return fromEdges(fmt.Sprintf("uniform 2^%d", scale), 1<<scale, edges)
}

// Grid returns a road-like square grid that keeps 70% of its edges.
func Grid(side int) *Graph {
	r := rand.New(rand.NewPCG(3, uint64(side)))
	var edges []edge
	for u := range side * side {
		if u%side+1 < side && r.IntN(10) < 7 {
			edges = append(edges, edge{uint32(u), uint32(u + 1)})
		}
		if u+side < side*side && r.IntN(10) < 7 {
			edges = append(edges, edge{uint32(u), uint32(u + side)})
		}
	}
	return fromEdges(fmt.Sprintf("grid %dx%d", side, side), side*side, edges)
}

func fromEdges(name string, n int, edges []edge) *Graph {
	edges = slices.DeleteFunc(edges, func(e edge) bool { return e.u == e.v })
	ends := make([]int, n+1)
	for _, e := range edges {
		ends[e.u+1]++
		ends[e.v+1]++
	}
	for u := range n {
		ends[u+1] += ends[u]
	}
	columns := make([]uint32, ends[n])
	for _, e := range edges {
		columns[ends[e.u]], columns[ends[e.v]] = e.v, e.u
		ends[e.u]++
		ends[e.v]++
	}
	g, start := &Graph{Name: name, Offsets: make([]int, n+1), Columns: columns[:0]}, 0
	for u, end := range ends[:n] {
		slices.Sort(columns[start:end])
		g.Columns = append(g.Columns, slices.Compact(columns[start:end])...)
		g.Offsets[u+1], start = len(g.Columns), end
	}
	return g
}

// WriteMatrixMarket writes g as a symmetric matrix, with or without its weights.
func (g *Graph) WriteMatrixMarket(w io.Writer, weighted bool) error {
	field := "pattern"
	if weighted {
		field = "integer"
	}
	return g.write(w, fmt.Sprintf("%%%%MatrixMarket matrix coordinate %s symmetric\n%d %[2]d %d\n", field, g.Vertices(), len(g.Columns)/2), 1, weighted)
}

// WriteEdgeList writes each edge of g once.
func (g *Graph) WriteEdgeList(w io.Writer) error { return g.write(w, "", 0, false) }

func (g *Graph) write(w io.Writer, header string, first int64, weighted bool) error {
	out := bufio.NewWriterSize(w, 1<<20)
	out.WriteString(header)
	for u := range g.Vertices() {
		for _, v := range g.Row(u) {
			if int(v) > u {
				break
			}
			line := append(strconv.AppendInt(out.AvailableBuffer(), int64(u)+first, 10), ' ')
			if line = strconv.AppendInt(line, int64(v)+first, 10); weighted {
				line = strconv.AppendInt(append(line, ' '), Weight(uint32(u), v), 10)
			}
			out.Write(append(line, '\n'))
		}
	}
	return out.Flush()
}
