package library_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

type pair struct{ from, to int }

func (p pair) reversed() pair { return pair{p.to, p.from} }

// A graph is directed, and has no weight of 0.
type graph struct {
	name    string
	n       int
	weights map[pair]float64
}

func newGraph(name string, n int) *graph {
	return &graph{name, n, make(map[pair]float64)}
}

// successors lists the ends of each vertex's edges, loops included.
func (g *graph) successors() [][]int {
	next := make([][]int, g.n)
	for e := range g.weights {
		next[e.from] = append(next[e.from], e.to)
	}
	return next
}

// neighbours ignores direction and loops.
func (g *graph) neighbours() []map[int]bool {
	near := make([]map[int]bool, g.n)
	for v := range near {
		near[v] = make(map[int]bool)
	}
	for e := range g.weights {
		if e.from != e.to {
			near[e.from][e.to], near[e.to][e.from] = true, true
		}
	}
	return near
}

// literal writes every entry of the adjacency matrix.
func (g *graph) literal() string {
	rows := make([]string, g.n)
	for i := range rows {
		entries := make([]string, g.n)
		for j := range entries {
			entries[j] = fmt.Sprint(g.weights[pair{i, j}])
		}
		rows[i] = strings.Join(entries, ", ")
	}
	return "[" + strings.Join(rows, "; ") + "]"
}

// save writes a Matrix Market file, of integers if it can.
func (g *graph) save(t *testing.T) (path string) {
	kind := "integer"
	var entries strings.Builder
	for e, w := range g.weights {
		if w != math.Floor(w) {
			kind = "real"
		}
		fmt.Fprintln(&entries, e.from+1, e.to+1, w)
	}
	path = filepath.Join(t.TempDir(), "graph.mtx")
	text := fmt.Sprintf("%%%%MatrixMarket matrix coordinate %s general\n%d %[2]d %d\n%s", kind, g.n, len(g.weights), &entries)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// A weighting draws the weight of an edge. Fractions are exact in binary, so
// that sums do not depend on their order.
type weighting func(*rand.Rand, pair) float64

func ones(*rand.Rand, pair) float64          { return 1 }
func whole(r *rand.Rand, _ pair) float64     { return float64(1 + r.IntN(9)) }
func fractions(r *rand.Rand, _ pair) float64 { return float64(1+r.IntN(4000)) / 64 }

// signed makes negative cycles likely.
func signed(r *rand.Rand, _ pair) float64 { return []float64{-3, -1, 1, 2, 3, 5}[r.IntN(6)] }

// sloped has negative weights but no negative cycle, since the heights cancel round one.
func sloped(r *rand.Rand, e pair) float64 {
	height := func(v int) int { return v * 7 % 11 }
	return float64(r.IntN(4)+height(e.to)-height(e.from)) + 0.5
}

// A family says how to draw a random graph.
type family struct {
	name      string
	n, edges  int
	weight    weighting
	symmetric bool
	loops     bool
	hubs      bool // a few vertices have most of the edges
	islands   int  // if not 0, edges join only vertices that are equal modulo this
}

func (f family) draw(seed uint64) *graph {
	r := rand.New(rand.NewPCG(seed, uint64(f.n)))
	vertex := func() int {
		if f.hubs {
			return (int(math.Pow(r.Float64(), 3)*float64(f.n)) + f.n/2) % f.n
		}
		return r.IntN(f.n)
	}
	g := newGraph(fmt.Sprintf("%s %d", f.name, seed), f.n)
	for drawn := 0; drawn < f.edges; {
		e := pair{vertex(), vertex()}
		if e.from == e.to && !f.loops || f.islands > 0 && (e.from-e.to)%f.islands != 0 {
			continue
		}
		drawn++
		g.weights[e] = f.weight(r, e)
		if f.symmetric {
			g.weights[e.reversed()] = g.weights[e]
		}
	}
	return g
}

// grid has long paths, and many shortest ones.
func grid(side int) *graph {
	r := rand.New(rand.NewPCG(1, 2))
	g := newGraph("grid", side*side)
	for v := range g.n {
		for _, e := range []pair{{v, v + 1}, {v, v + side}} {
			if e.to < g.n && (e.to == v+side || e.to%side != 0) {
				g.weights[e], g.weights[e.reversed()] = whole(r, e), whole(r, e)
			}
		}
	}
	return g
}

// chains are two paths through shuffled vertices, the worst case for hooking components.
func chains(n int) *graph {
	g := newGraph("chains", n)
	order := rand.New(rand.NewPCG(3, 4)).Perm(n)
	for k := range n - 2 {
		g.weights[pair{order[k], order[k+2]}] = float64(1 + k%5)
	}
	return g
}

// literalGraphs are written into the program, so the optimiser knows their shapes.
func literalGraphs() []*graph {
	return []*graph{
		newGraph("literal without vertices", 0),
		{"literal loop", 1, map[pair]float64{{0, 0}: 2}},
		family{name: "literal", n: 6, edges: 24, weight: whole, loops: true}.draw(1),
	}
}

// fileGraphs are loaded when the program runs.
func fileGraphs() []*graph {
	graphs := []*graph{
		newGraph("no vertices", 0),
		newGraph("one vertex", 1),
		newGraph("no edges", 7),
		{"negative loop", 1, map[pair]float64{{0, 0}: -1}},
		{"opposite weights", 2, map[pair]float64{{0, 1}: 3, {1, 0}: -3}},
		chains(120),
		grid(50),
	}
	for _, f := range []family{
		{name: "tiny", n: 3, edges: 3, weight: whole, loops: true},
		{name: "directed", n: 30, edges: 70, weight: ones},
		{name: "undirected", n: 40, edges: 120, weight: ones, symmetric: true},
		{name: "disconnected", n: 60, edges: 70, weight: whole, islands: 5},
		{name: "loops", n: 12, edges: 50, weight: fractions, loops: true},
		{name: "hubs", n: 100, edges: 400, weight: fractions, hubs: true},
		{name: "nearly complete", n: 20, edges: 900, weight: whole, loops: true},
		{name: "negative weights", n: 40, edges: 120, weight: sloped, loops: true},
		{name: "negative cycles", n: 16, edges: 26, weight: signed, loops: true},
	} {
		for seed := range uint64(3) {
			graphs = append(graphs, f.draw(seed))
		}
	}
	// These are large enough for the kernels to use threads.
	for _, f := range []family{
		{name: "large with hubs", n: 5000, edges: 80000, weight: ones, symmetric: true, hubs: true},
		{name: "large directed", n: 8000, edges: 140000, weight: fractions, loops: true},
		{name: "large disconnected", n: 6000, edges: 9000, weight: sloped, islands: 3},
	} {
		graphs = append(graphs, f.draw(0))
	}
	return graphs
}
