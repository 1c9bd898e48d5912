package library_test

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/blastoff-lang/bl2go/internal/gobatch"
)

// An algorithm is a call on the graph G and the column of numbers x, and a check of it.
type algorithm struct {
	call  string
	dense bool // its result has n×n entries, so it is only for small graphs
	check func(c trial, g *graph)
}

var algorithms = []algorithm{
	{call: "bfs(G, x)", check: func(c trial, g *graph) {
		for _, sources := range sourceLists(g) {
			level, _ := search(g.successors(), sources...)
			c.gives(column(level), sources...)
		}
	}},
	{call: "sssp(G, x)", check: checkDistances},
	{call: "distances(where(G, G .- 1, inf), x)", check: func(c trial, g *graph) {
		cheaper := newGraph(g.name, g.n) // which has edges that cost 0
		for e, w := range g.weights {
			cheaper.weights[e] = w - 1
		}
		checkDistances(c, cheaper)
	}},
	{call: "allPairs(costs(G))", dense: true, check: func(c trial, g *graph) {
		want := square(g.n, make(map[pair]float64))
		for v := range g.n {
			dist := bellmanFord(g, v)
			if dist == nil {
				c.fails("allPairs: C has a negative cycle")
				return
			}
			for w, d := range dist {
				want.entries[pair{v, w}] = d
			}
		}
		c.gives(want)
	}},
	{call: "closure(G)", dense: true, check: func(c trial, g *graph) {
		reached, next := make(map[pair]float64), g.successors()
		for v := range g.n {
			_, order := search(next, next[v]...)
			for _, w := range order {
				reached[pair{v, w}] = 1
			}
		}
		c.gives(square(g.n, reached))
	}},
	{call: "widestPaths(G, x)", check: func(c trial, g *graph) {
		for _, source := range someVertices(g) {
			c.gives(column(widths(g, source)), source)
		}
	}},
	{call: "pageRank(G, x[0] / 100, x[1])", check: func(c trial, g *graph) {
		c.gives(column(ranks(g, 0.85, 12, 0)), 85, 12)
		c.gives(column(ranks(g, 1, 3, 0)), 100, 3)
		c.gives(column(ranks(g, 0.5, 0, 0)), 50, 0)
	}},
	{call: "pageRankUntil(G, 0.85, 1e-6)", check: func(c trial, g *graph) {
		c.gives(column(ranks(g, 0.85, math.MaxInt, 1e-6)))
	}},
	{call: betweenness, check: func(c trial, g *graph) {
		for _, sources := range sourceLists(g) {
			c.gives(column(brandes(g, sources)), sources...)
		}
	}},
	{call: "components(G)", check: func(c trial, g *graph) { c.gives(column(smallestInComponent(g))) }},
	{call: "labelPropagation(G, x)", check: func(c trial, g *graph) {
		for _, rounds := range []int{0, 1, 4} {
			c.gives(column(propagatedLabels(g, rounds)), rounds)
		}
	}},
	{call: "spanningForest(G)", check: checkForest},
	{call: "triangles(G)", check: func(c trial, g *graph) { c.gives(column([]float64{triangleCount(g)})) }},
	{call: "clustering(G)", check: func(c trial, g *graph) { c.gives(column(coefficients(g))) }},
	{call: "coreNumbers(G)", check: func(c trial, g *graph) { c.gives(column(cores(g))) }},
	{call: "truss(G, x)", check: func(c trial, g *graph) {
		for _, k := range []int{0, 3, 5} {
			c.gives(square(g.n, trussEdges(g, k)), k)
		}
	}},
}

const betweenness = "betweenness(G, x)"

func checkAlgorithms(t *testing.T, built *gobatch.Programs, g *graph, program, file string) {
	for k, a := range algorithms {
		if !a.dense || g.n < 200 {
			a.check(trial{t, built, program, file, k, a.call}, g)
		}
	}
}

func testAlgorithms(t *testing.T, built *gobatch.Programs) {
	for _, g := range literalGraphs() {
		t.Run(g.name, func(t *testing.T) { checkAlgorithms(t, built, g, g.name, "") })
	}
	for _, g := range fileGraphs() {
		t.Run(g.name, func(t *testing.T) {
			t.Parallel()
			checkAlgorithms(t, built, g, "file", g.save(t))
		})
	}
}

func someVertices(g *graph) []int {
	if g.n == 0 {
		return nil
	}
	return slices.Compact([]int{0, g.n / 2, g.n - 1})
}

// sourceLists returns no vertex, one, and several with a repeat.
func sourceLists(g *graph) [][]int {
	if g.n == 0 {
		return [][]int{nil}
	}
	return [][]int{nil, {g.n / 3}, append(someVertices(g), 0)}
}

func checkDistances(c trial, g *graph) {
	for _, source := range someVertices(g) {
		if dist := bellmanFord(g, source); dist != nil {
			c.gives(column(dist), source)
		} else {
			c.fails("has a negative cycle that the source reaches", source)
		}
	}
}

// Ties allow several lightest forests, so this checks what they have in common.
func checkForest(c trial, g *graph) {
	got, all := c.result(), undirected(g)
	lightest := simple.NewWeightedUndirectedGraph(0, inf)
	want, total := path.Kruskal(lightest, all), 0.0
	for e, w := range got.entries {
		if weight, _ := all.Weight(int64(e.from), int64(e.to)); w != weight || w != got.entries[e.reversed()] {
			c.Errorf("%s has %v at %v and %v opposite, but that edge weighs %v", c.call, w, e, got.entries[e.reversed()], weight)
			return
		}
		total += w / 2
	}
	if edges := lightest.Edges().Len(); got.rows != g.n || got.cols != g.n || len(got.entries) != 2*edges || total != want {
		c.Errorf("%s is %dx%d with %d entries and weighs %v, want %d edges that weigh %v", c.call, got.rows, got.cols, len(got.entries), total, edges, want)
	} else if !slices.Equal(smallestInComponent(&graph{n: g.n, weights: got.entries}), smallestInComponent(g)) {
		c.Errorf("%s does not join every component", c.call)
	}
}

// layers hangs two branches of some depth from vertex 0: a plain path, and fully
// joined layers of three, in which the number of shortest paths triples at each
// step. Either way a vertex is credited with one vertex of each later layer.
func layers(depth int) (g *graph, credit []float64) {
	g = newGraph("layers", 1+4*depth)
	credit = make([]float64, g.n)
	for v := 1; v < g.n; v++ {
		layer, place := (v-1)/4, (v-1)%4
		credit[v] = float64(depth - 1 - layer)
		before := []int{v - 4}
		if first := v - place - 4; layer == 0 {
			before = []int{0}
		} else if place < 3 {
			before = []int{first, first + 1, first + 2}
		}
		for _, u := range before {
			g.weights[pair{u, v}] = 1
		}
	}
	return g, credit
}

func testHugePathCounts(t *testing.T, built *gobatch.Programs) {
	k := slices.IndexFunc(algorithms, func(a algorithm) bool { return a.call == betweenness })
	g, credit := layers(900) // up to 1e429 paths
	trial{t, built, "file", g.save(t), k, betweenness}.gives(column(credit), 0)
	for v := range credit { // many sources take another way, which must hand such counts over
		credit[v] *= 8
	}
	trial{t, built, "file", g.save(t), k, betweenness}.gives(column(credit), make([]int, 8)...)
	g, _ = layers(1400) // one level has counts of 1 and 1e667, which no scale can fit
	trial{t, built, "file", g.save(t), k, betweenness}.fails("differ too much for floats", 0)
}

// A matrix is 0 wherever it has no entry.
type matrix struct {
	rows, cols int
	entries    map[pair]float64
}

func square(n int, entries map[pair]float64) matrix { return matrix{n, n, entries} }

func column(values []float64) matrix {
	m := matrix{len(values), 1, make(map[pair]float64)}
	for v, x := range values {
		m.entries[pair{v, 0}] = x
	}
	return m
}

func near(got, want, tolerance float64) bool {
	return got == want || math.Abs(got/want-1) <= tolerance
}

// A trial runs one algorithm of a driver program on one graph.
type trial struct {
	*testing.T
	built         *gobatch.Programs
	program, file string
	number        int
	call          string
}

func (c trial) run(x []int) (stdout, failure string) {
	args := []string{strconv.Itoa(c.number), c.file}
	for _, k := range x {
		args = append(args, strconv.Itoa(k))
	}
	return run(c.T, c.built, c.program, args...)
}

func (c trial) result(x ...int) matrix {
	stdout, failure := c.run(x)
	if failure != "" {
		c.Fatalf("%s with x = %v: %s", c.call, x, failure)
	}
	lines := table(c.T, stdout)
	m := matrix{int(lines[0][0]), int(lines[0][1]), make(map[pair]float64)}
	for _, line := range lines[1:] {
		m.entries[pair{int(line[0]), int(line[1])}] = line[2]
	}
	return m
}

func (c trial) gives(want matrix, x ...int) {
	got := c.result(x...)
	if got.rows != want.rows || got.cols != want.cols {
		c.Errorf("%s with x = %v is %dx%d, want %dx%d", c.call, x, got.rows, got.cols, want.rows, want.cols)
		return
	}
	either := maps.Clone(got.entries)
	maps.Copy(either, want.entries)
	for at := range either {
		if !near(got.entries[at], want.entries[at], 1e-10) {
			c.Errorf("%s with x = %v has %v at %v, want %v", c.call, x, got.entries[at], at, want.entries[at])
			return
		}
	}
}

func (c trial) fails(message string, x ...int) {
	if _, failure := c.run(x); !strings.HasSuffix(failure, message) {
		c.Errorf("%s with x = %v fails with %q, want %q", c.call, x, failure, message)
	}
}
