package plain

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/bench/graphs"
)

// CountPrimes is the sieve of Eratosthenes.
func CountPrimes(n int) (count int) {
	composite := make([]bool, n)
	for i := 2; i < n; i++ {
		if !composite[i] {
			count++
			for j := i * i; j < n; j += i {
				composite[j] = true
			}
		}
	}
	return count
}

// Fibonacci recurses twice.
func Fibonacci(n int) int {
	if n < 2 {
		return n
	}
	return Fibonacci(n-1) + Fibonacci(n-2)
}

// TripleLoop multiplies two n×n matrices by the definition.
func TripleLoop(a, b []float64, n int) []float64 {
	c := make([]float64, n*n)
	for i := range n {
		for j := range n {
			s := 0.0
			for k := range n {
				s += a[i*n+k] * b[k*n+j]
			}
			c[i*n+j] = s
		}
	}
	return c
}

// Route is DijkstraHeap as far as a target, with the way there.
func Route(g *graphs.Graph, weights []float64, source, target int) (way []int32, length float64) {
	dist, parent := slices.Repeat([]float64{math.Inf(1)}, g.Vertices()), make([]int32, g.Vertices())
	dist[source] = 0
	for heap := []queued{{0, source}}; len(heap) > 0; {
		var top queued
		if top, heap = pop(heap); top.vertex == target {
			break
		} else if top.dist > dist[top.vertex] {
			continue
		}
		for p, v := range g.Row(top.vertex) {
			if d := top.dist + weights[g.Offsets[top.vertex]+p]; d < dist[v] {
				dist[v], parent[v], heap = d, int32(top.vertex), push(heap, queued{d, int(v)})
			}
		}
	}
	for way = []int32{int32(target)}; way[len(way)-1] != int32(source) && !math.IsInf(dist[target], 1); {
		way = append(way, parent[way[len(way)-1]])
	}
	slices.Reverse(way)
	return way, dist[target]
}
