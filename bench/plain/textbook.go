package plain

import (
	"container/heap"
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/bench/graphs"
)

type visit struct {
	vertex   uint32
	distance float64
}

type visits []visit

func (q visits) Len() int           { return len(q) }
func (q visits) Less(i, j int) bool { return q[i].distance < q[j].distance }
func (q visits) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *visits) Push(v any)        { *q = append(*q, v.(visit)) }

func (q *visits) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// Dijkstra returns the distances from source.
func Dijkstra(g *graphs.Graph, source int) []float64 {
	dist := make([]float64, g.Vertices())
	for u := range dist {
		dist[u] = math.Inf(1)
	}
	dist[source] = 0
	for queue := (&visits{{uint32(source), 0}}); queue.Len() > 0; {
		at := heap.Pop(queue).(visit)
		if at.distance > dist[at.vertex] {
			continue
		}
		for _, v := range g.Row(int(at.vertex)) {
			if d := at.distance + float64(graphs.Weight(at.vertex, v)); d < dist[v] {
				dist[v] = d
				heap.Push(queue, visit{v, d})
			}
		}
	}
	return dist
}

// Components returns the smallest vertex of each one's component.
func Components(g *graphs.Graph) []int64 {
	label, done := make([]int64, g.Vertices()), make([]bool, g.Vertices())
	for first := range label {
		if done[first] {
			continue
		}
		done[first] = true
		for queue := []uint32{uint32(first)}; len(queue) > 0; queue = queue[1:] {
			label[queue[0]] = int64(first)
			for _, v := range g.Row(int(queue[0])) {
				if !done[v] {
					done[v], queue = true, append(queue, v)
				}
			}
		}
	}
	return label
}

// Brandes returns the betweenness sums over the sources.
func Brandes(g *graphs.Graph, sources []int) []float64 {
	total := make([]float64, g.Vertices())
	for _, source := range sources {
		depth, paths, dependency := make([]int, len(total)), make([]float64, len(total)), make([]float64, len(total))
		depth[source], paths[source] = 1, 1
		order := []uint32{uint32(source)}
		for k := 0; k < len(order); k++ {
			u := order[k]
			for _, v := range g.Row(int(u)) {
				if depth[v] == 0 {
					depth[v], order = depth[u]+1, append(order, v)
				}
				if depth[v] == depth[u]+1 {
					paths[v] += paths[u]
				}
			}
		}
		for k := len(order) - 1; k > 0; k-- {
			u := order[k]
			for _, v := range g.Row(int(u)) {
				if depth[v] == depth[u]+1 {
					dependency[u] += paths[u] / paths[v] * (1 + dependency[v])
				}
			}
			total[u] += dependency[u]
		}
	}
	return total
}

// Parents returns, for each vertex, the lowest that is a level nearer and has an edge to it, or -1.
func Parents(g *graphs.Graph, level []int64) []int64 {
	parent := slices.Repeat([]int64{-1}, len(level))
	for u := len(level) - 1; u >= 0; u-- {
		for _, v := range g.Row(u) {
			if level[u] >= 0 && level[v] == level[u]+1 {
				parent[v] = int64(u)
			}
		}
	}
	return parent
}
