package plain

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/bench/graphs"
)

// These do what the programs of the same names in ../textbook and ../changing do,
// by the same method, and return the numbers that those print.

func hub(g *graphs.Graph) (best int) {
	for u := range g.Vertices() {
		if len(g.Row(u)) > len(g.Row(best)) {
			best = u
		}
	}
	return best
}

func weigh[T int64 | float64](values []T) (sum T) {
	for u, x := range values {
		sum += x * T(u%7+1)
	}
	return sum
}

// A lehmer is the state of the programs' random numbers.
type lehmer int

func (x *lehmer) next() int {
	*x = *x * 48271 % 2147483647
	return int(*x)
}

// BFSQueue searches from the vertex of highest degree.
func BFSQueue(g *graphs.Graph) []float64 {
	level, queue := slices.Repeat([]int64{-1}, g.Vertices()), []int{hub(g)}
	level[queue[0]] = 0
	for head := 0; head < len(queue); head++ {
		u := queue[head]
		for _, v := range g.Row(u) {
			if level[v] < 0 {
				level[v], queue = level[u]+1, append(queue, int(v))
			}
		}
	}
	return []float64{float64(weigh(level))}
}

type queued struct {
	dist   float64
	vertex int
}

func push(heap []queued, item queued) []queued {
	heap = append(heap, item)
	for i := len(heap) - 1; i > 0 && heap[(i-1)/2].dist > heap[i].dist; i = (i - 1) / 2 {
		heap[i], heap[(i-1)/2] = heap[(i-1)/2], heap[i]
	}
	return heap
}

func pop(heap []queued) (queued, []queued) {
	top, last := heap[0], len(heap)-1
	heap[0], heap = heap[last], heap[:last]
	for i := 0; 2*i+1 < last; {
		c := 2*i + 1
		if c+1 < last && heap[c+1].dist < heap[c].dist {
			c++
		}
		if heap[i].dist <= heap[c].dist {
			break
		}
		heap[i], heap[c], i = heap[c], heap[i], c
	}
	return top, heap
}

// DijkstraHeap uses a binary heap with lazy deletion.
func DijkstraHeap(g *graphs.Graph, weights []float64) []float64 {
	dist, source := slices.Repeat([]float64{math.Inf(1)}, g.Vertices()), hub(g)
	dist[source] = 0
	for heap := []queued{{0, source}}; len(heap) > 0; {
		var top queued
		if top, heap = pop(heap); top.dist > dist[top.vertex] {
			continue
		}
		for p, v := range g.Row(top.vertex) {
			if d := top.dist + weights[g.Offsets[top.vertex]+p]; d < dist[v] {
				dist[v], heap = d, push(heap, queued{d, int(v)})
			}
		}
	}
	for u, d := range dist {
		if math.IsInf(d, 1) {
			dist[u] = 0
		}
	}
	return []float64{weigh(dist)}
}

// RandomWalks takes 20 steps from every vertex.
func RandomWalks(g *graphs.Graph) []float64 {
	x, total := lehmer(1), 0
	for v := range g.Vertices() {
		for step := 0; step < 20 && len(g.Row(v)) > 0; step++ {
			next := g.Row(v)
			v = int(next[x.next()%len(next)])
		}
		total += v
	}
	return []float64{float64(total)}
}

// Adjacency is a graph as a sorted slice for each vertex.
type Adjacency [][]uint32

// NewAdjacency copies g.
func NewAdjacency(g *graphs.Graph) Adjacency {
	a := make(Adjacency, g.Vertices())
	for u := range a {
		a[u] = slices.Clone(g.Row(u))
	}
	return a
}

func (a Adjacency) set(u, v int, present bool) {
	switch p, found := slices.BinarySearch(a[u], uint32(v)); {
	case present && !found:
		a[u] = slices.Insert(a[u], p, uint32(v))
	case found && !present:
		a[u] = slices.Delete(a[u], p, p+1)
	}
}

// TwoHops inserts and deletes edges by turns, and after each counts the vertices two steps from its tail.
func (a Adjacency) TwoHops(turns int) []float64 {
	x, stamp, total := lehmer(1), make([]int32, len(a)), 0
	for turn := int32(1); int(turn) <= turns; turn++ {
		u, v := x.next()%len(a), x.next()%len(a)
		inserts := turn%2 == 1
		if !inserts && len(a[u]) > 0 {
			v = int(a[u][int(x)%len(a[u])])
		}
		a.set(u, v, inserts)
		a.set(v, u, inserts)
		for _, w := range a[u] {
			for _, z := range a[w] {
				if stamp[z] != turn {
					stamp[z] = turn
					total++
				}
			}
		}
	}
	stored := 0
	for _, row := range a {
		stored += len(row)
	}
	return []float64{float64(stored), float64(total)}
}
