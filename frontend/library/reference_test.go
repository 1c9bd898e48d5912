package library_test

// Plain versions of the algorithms, which share no method with the library's.

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
)

var inf = math.Inf(1)

func filled(n int, x float64) []float64 { return slices.Repeat([]float64{x}, n) }

// search returns the hops to each vertex, and the vertices in the order reached.
func search(next [][]int, sources ...int) (level []float64, order []int) {
	level = filled(len(next), -1)
	reach := func(v int, hops float64) {
		if level[v] < 0 {
			level[v], order = hops, append(order, v)
		}
	}
	for _, v := range sources {
		reach(v, 0)
	}
	for k := 0; k < len(order); k++ {
		for _, w := range next[order[k]] {
			reach(w, level[order[k]]+1)
		}
	}
	return level, order
}

// bellmanFord returns nil if source reaches a negative cycle.
func bellmanFord(g *graph, source int) []float64 {
	dist := filled(g.n, inf)
	dist[source] = 0
	for range g.n {
		settled := true
		for e, w := range g.weights {
			if dist[e.from]+w < dist[e.to] {
				dist[e.to], settled = dist[e.from]+w, false
			}
		}
		if settled {
			return dist
		}
	}
	return nil
}

func widths(g *graph, source int) []float64 {
	width := filled(g.n, -inf)
	width[source] = inf
	for changed := true; changed; {
		changed = false
		for e, w := range g.weights {
			if through := min(width[e.from], w); through > width[e.to] {
				width[e.to], changed = through, true
			}
		}
	}
	for v := range width {
		if width[v] == -inf {
			width[v] = 0
		}
	}
	return width
}

func ranks(g *graph, damping float64, rounds int, tolerance float64) []float64 {
	n, next := float64(g.n), g.successors()
	rank := filled(g.n, 1/n)
	for round := range rounds {
		after, shared := make([]float64, g.n), 1-damping
		for v, ends := range next {
			if len(ends) == 0 {
				shared += damping * rank[v]
			}
			for _, w := range ends {
				after[w] += damping * rank[v] / float64(len(ends))
			}
		}
		change := 0.0
		for v := range after {
			after[v] += shared / n
			change += math.Abs(after[v] - rank[v])
		}
		if change < tolerance {
			return after
		}
		for v := 0; v < g.n && tolerance > 0 && round%32 == 31; v++ {
			after[v] = (after[v] + damping*rank[v]) / (1 + damping)
		}
		rank = after
	}
	return rank
}

func brandes(g *graph, sources []int) []float64 {
	total, next := make([]float64, g.n), g.successors()
	for _, source := range sources {
		level, order := search(next, source)
		paths, dependency := make([]float64, g.n), make([]float64, g.n)
		paths[source] = 1
		for _, v := range order {
			for _, w := range next[v] {
				if level[w] == level[v]+1 {
					paths[w] += paths[v]
				}
			}
		}
		for _, v := range slices.Backward(order[1:]) {
			for _, w := range next[v] {
				if level[w] == level[v]+1 {
					dependency[v] += paths[v] / paths[w] * (1 + dependency[w])
				}
			}
			total[v] += dependency[v]
		}
	}
	return total
}

// shared counts the triangles on an edge.
func shared(near []map[int]bool, v, w int) (count int) {
	if len(near[v]) > len(near[w]) {
		v, w = w, v
	}
	for u := range near[v] {
		if near[w][u] {
			count++
		}
	}
	return count
}

func triangleCount(g *graph) float64 {
	near, count := g.neighbours(), 0
	for v := range near {
		for w := range near[v] {
			if v < w {
				count += shared(near, v, w)
			}
		}
	}
	return float64(count / 3)
}

func coefficients(g *graph) []float64 {
	result, next := make([]float64, g.n), g.successors()
	for v, around := range g.neighbours() {
		d := float64(len(around))
		for a := range around {
			for _, b := range next[a] {
				if a != b && around[b] {
					result[v] += 1 / (d * (d - 1))
				}
			}
		}
	}
	return result
}

func trussEdges(g *graph, k int) map[pair]float64 {
	near := g.neighbours()
	for {
		kept, removed := make(map[pair]float64), false
		for v := range near {
			for w := range near[v] {
				if shared(near, v, w) >= k-2 {
					kept[pair{v, w}] = 1
					continue
				}
				delete(near[v], w)
				delete(near[w], v)
				removed = true
			}
		}
		if !removed {
			return kept
		}
	}
}

// cores takes away a vertex of least degree until none is left.
func cores(g *graph) []float64 {
	near := g.neighbours()
	degree, core := make([]int, g.n), make([]float64, g.n)
	for v := range near {
		degree[v] = len(near[v])
	}
	k := 0
	for range g.n {
		v := slices.Index(degree, slices.Min(degree))
		k = max(k, degree[v])
		core[v], degree[v] = float64(k), math.MaxInt
		for w := range near[v] {
			degree[w]--
		}
	}
	return core
}

func propagatedLabels(g *graph, rounds int) []float64 {
	voters, label := make([][]int, g.n), make([]float64, g.n)
	for e := range g.weights {
		if e.from != e.to {
			voters[e.from] = append(voters[e.from], e.to)
			voters[e.to] = append(voters[e.to], e.from)
		}
	}
	for v := range label {
		label[v] = float64(v)
	}
	for range rounds {
		before := slices.Clone(label)
		for v := range label {
			votes, most := make(map[float64]int), 0
			for _, w := range voters[v] {
				votes[before[w]]++
			}
			for candidate, count := range votes {
				if count > most || count == most && candidate < label[v] {
					label[v], most = candidate, count
				}
			}
		}
	}
	return label
}

// undirected keeps the lighter of two opposite edges, and no loops.
func undirected(g *graph) *simple.WeightedUndirectedGraph {
	u := simple.NewWeightedUndirectedGraph(0, inf)
	for v := range g.n {
		u.AddNode(simple.Node(v))
	}
	for e, w := range g.weights {
		if old, _ := u.Weight(int64(e.from), int64(e.to)); e.from != e.to && w < old {
			u.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(e.from), T: simple.Node(e.to), W: w})
		}
	}
	return u
}

func smallestInComponent(g *graph) []float64 {
	label := make([]float64, g.n)
	for _, component := range topo.ConnectedComponents(undirected(g)) {
		least := inf
		for _, v := range component {
			least = min(least, float64(v.ID()))
		}
		for _, v := range component {
			label[v.ID()] = least
		}
	}
	return label
}
