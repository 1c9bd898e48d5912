// Package graphs generates the benchmarks' graphs, the same for the same arguments.
package graphs

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"sync"
)

// A Graph is a matrix without loops, as compressed rows.
type Graph struct {
	Name    string
	Offsets []int
	Columns []uint32
	Reverse *Graph // has each edge the other way; itself, if the graph is undirected
}

// Directed reports whether g was made from edges that go one way.
func (g *Graph) Directed() bool { return g.Reverse != g }

// Undirected returns g with each edge both ways.
func (g *Graph) Undirected() *Graph {
	if !g.Directed() {
		return g
	}
	var edges []Edge
	for u := range g.Vertices() {
		for _, v := range g.Row(u) {
			edges = append(edges, Edge{uint32(u), v})
		}
	}
	return FromEdges(g.Name, g.Vertices(), edges, false)
}

// Trimmed returns g without the vertices after the last that has an edge, which an edge list cannot show.
func (g *Graph) Trimmed() *Graph {
	n := g.Vertices()
	for len(g.Row(n-1))+len(g.Reverse.Row(n-1)) == 0 {
		n--
	}
	t := &Graph{Name: g.Name, Offsets: g.Offsets[:n+1], Columns: g.Columns}
	if t.Reverse = t; g.Directed() {
		t.Reverse = &Graph{g.Name, g.Reverse.Offsets[:n+1], g.Reverse.Columns, t}
	}
	return t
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

// An Edge leads from U to V.
type Edge struct{ U, V uint32 }

// Kronecker returns Graph500's power-law graph on 2^scale vertices, from 16
// draws for each, with the vertices shuffled.
func Kronecker(scale int) *Graph {
	return FromEdges(fmt.Sprintf("Kronecker 2^%d", scale), 1<<scale, kroneckerEdges(scale), false)
}

// DirectedKronecker has the same draws, each in one direction.
func DirectedKronecker(scale int) *Graph {
	return FromEdges(fmt.Sprintf("directed 2^%d", scale), 1<<scale, kroneckerEdges(scale), true)
}

func kroneckerEdges(scale int) []Edge {
	const a, b, c = 57 << 16 / 100, 76 << 16 / 100, 95 << 16 / 100 // 0.57, 0.19, 0.19 as running sums
	r := rand.New(rand.NewPCG(1, uint64(scale)))
	label, edges := r.Perm(1<<scale), make([]Edge, 16<<scale)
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
		edges[k] = Edge{uint32(label[u]), uint32(label[v])}
	}
	return edges
}

// Uniform returns a graph on 2^scale vertices, from that many random edges for each.
func Uniform(scale, draws int) *Graph {
	r, edges := rand.New(rand.NewPCG(2, uint64(scale*draws))), make([]Edge, draws<<scale)
	for k := range edges {
		edges[k] = Edge{r.Uint32N(1 << scale), r.Uint32N(1 << scale)}
	}
	return FromEdges(fmt.Sprintf("uniform 2^%d", scale), 1<<scale, edges, false)
}

// Grid returns a road-like square grid that keeps 70% of its edges.
func Grid(side int) *Graph {
	r := rand.New(rand.NewPCG(3, uint64(side)))
	var edges []Edge
	for u := range side * side {
		if u%side+1 < side && r.IntN(10) < 7 {
			edges = append(edges, Edge{uint32(u), uint32(u + 1)})
		}
		if u+side < side*side && r.IntN(10) < 7 {
			edges = append(edges, Edge{uint32(u), uint32(u + side)})
		}
	}
	return FromEdges(fmt.Sprintf("grid %dx%d", side, side), side*side, edges, false)
}

// FromEdges returns the graph with those edges, less loops and repeats.
func FromEdges(name string, n int, edges []Edge, directed bool) *Graph {
	edges = slices.DeleteFunc(edges, func(e Edge) bool { return e.U == e.V })
	g := compress(name, n, edges, true, !directed)
	if g.Reverse = g; directed {
		g.Reverse = compress(name, n, edges, false, true)
		g.Reverse.Reverse = g
	}
	return g
}

func compress(name string, n int, edges []Edge, forward, backward bool) *Graph {
	// Each thread reads all the edges, and keeps those of its own rows.
	byRows := func(do func(lo, hi uint32)) {
		var threads sync.WaitGroup
		for k, count := 0, runtime.GOMAXPROCS(0); k < count; k++ {
			threads.Go(func() { do(uint32(n*k/count), uint32(n*(k+1)/count)) })
		}
		threads.Wait()
	}
	each := func(do func(u, v uint32)) {
		byRows(func(lo, hi uint32) {
			for _, e := range edges {
				if forward && e.U-lo < hi-lo {
					do(e.U, e.V)
				}
				if backward && e.V-lo < hi-lo {
					do(e.V, e.U)
				}
			}
		})
	}
	starts := make([]int, n+1)
	each(func(u, _ uint32) { starts[u+1]++ })
	for u := range n {
		starts[u+1] += starts[u]
	}
	columns, ends := make([]uint32, starts[n]), slices.Clone(starts)
	each(func(u, v uint32) {
		columns[ends[u]] = v
		ends[u]++
	})
	byRows(func(lo, hi uint32) {
		for u := lo; u < hi; u++ {
			slices.Sort(columns[starts[u]:ends[u]])
		}
	})
	g := &Graph{Name: name, Offsets: make([]int, n+1), Columns: columns[:0]}
	for u := range n {
		g.Columns = append(g.Columns, slices.Compact(columns[starts[u]:ends[u]])...)
		g.Offsets[u+1] = len(g.Columns)
	}
	return g
}

// WriteMatrixMarket writes g with or without its weights.
func (g *Graph) WriteMatrixMarket(w io.Writer, weighted bool) error {
	field := "pattern"
	if weighted {
		field = "integer"
	}
	symmetry, listed := "symmetric", len(g.Columns)/2
	if g.Directed() {
		symmetry, listed = "general", len(g.Columns)
	}
	return g.write(w, fmt.Sprintf("%%%%MatrixMarket matrix coordinate %s %s\n%d %[3]d %d\n", field, symmetry, g.Vertices(), listed), 1, weighted)
}

// WriteEdgeList writes each edge of g once.
func (g *Graph) WriteEdgeList(w io.Writer) error { return g.write(w, "", 0, false) }

// WriteWeightedEdgeList does so with the weights.
func (g *Graph) WriteWeightedEdgeList(w io.Writer) error { return g.write(w, "", 0, true) }

func (g *Graph) write(w io.Writer, header string, first int64, weighted bool) error {
	out := bufio.NewWriterSize(w, 1<<20)
	out.WriteString(header)
	for u := range g.Vertices() {
		for _, v := range g.Row(u) {
			if int(v) > u && !g.Directed() {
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
