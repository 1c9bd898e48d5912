package ordering

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Blocks numbers the strong components of a directed graph, so that no edge leads to a later one.
// The method is Tarjan's.
func Blocks(t *work.Team, g Graph) (blocks []uint32, count int) {
	const closed = math.MaxUint32
	n := g.vertices()
	// A vertex's low is the earliest height on the stack of open vertices, from 1, that it is known to reach.
	blocks, low, next := make([]uint32, n), make([]uint32, n), slices.Clone(g.Ptr)
	var open, path []uint32
	enter := func(v uint32) {
		open, path = append(open, v), append(path, v)
		low[v] = uint32(len(open))
	}
	for root := range uint32(n) {
		if low[root] == 0 {
			t.Poll()
			enter(root)
		}
		for len(path) > 0 {
			v := path[len(path)-1]
			for ; next[v] < g.Ptr[v+1] && low[g.Idx[next[v]]] != 0; next[v]++ {
				low[v] = min(low[v], low[g.Idx[next[v]]])
			}
			if next[v] < g.Ptr[v+1] {
				enter(g.Idx[next[v]])
			} else if path = path[:len(path)-1]; open[low[v]-1] == v {
				height := low[v] - 1
				for _, u := range open[height:] {
					blocks[u], low[u] = uint32(count), closed
				}
				open, count = open[:height], count+1
			}
		}
	}
	return blocks, count
}

// Undirected returns the edges of a directed graph that lie within blocks, in both directions.
func Undirected(g Graph, blocks []uint32) Graph {
	n := g.vertices()
	starts := make([]int, n+2)
	eachEdge := func(visit func(from, to uint32)) {
		for v := range uint32(n) {
			for _, u := range g.neighbours(v) {
				if u != v && blocks[u] == blocks[v] {
					visit(v, u)
				}
			}
		}
	}
	eachEdge(func(from, to uint32) { starts[from+2]++; starts[to+2]++ })
	for v := range n {
		starts[v+2] += starts[v+1]
	}
	idx := make([]uint32, starts[n+1])
	eachEdge(func(from, to uint32) {
		idx[starts[from+1]], idx[starts[to+1]] = to, from
		starts[from+1]++
		starts[to+1]++
	})
	both, kept, seen := Graph{make([]int, n+1), idx}, 0, make([]uint32, n)
	for v := range uint32(n) {
		for _, u := range idx[starts[v]:starts[v+1]] {
			if seen[u] != v+1 {
				idx[kept], kept, seen[u] = u, kept+1, v+1
			}
		}
		both.Ptr[v+1] = kept
	}
	both.Idx = idx[:kept]
	return both
}
