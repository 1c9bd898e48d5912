package plain

import (
	"slices"

	"github.com/blastoff-lang/bl2go/bench/graphs"
)

// ImplicitAnswers returns the levels from source, the smallest vertex of each one's
// component, and PageRank after that many rounds, by the textbook's methods.
func ImplicitAnswers(g graphs.Implicit, source uint32, rounds int) (level, label []int32, rank []float64) {
	n := g.Vertices()
	ranked := make(chan []float64)
	go func() { ranked <- implicitRanks(g, rounds) }()

	var row []uint32
	level = slices.Repeat([]int32{-1}, n)
	level[source] = 0
	for queue := append(make([]uint32, 0, n), source); len(queue) > 0; queue = queue[1:] {
		row = g.Row(row, queue[0])
		for _, v := range row {
			if level[v] < 0 {
				level[v], queue = level[queue[0]]+1, append(queue, v)
			}
		}
	}

	label = make([]int32, n)
	for u := range label {
		label[u] = int32(u)
	}
	root := func(u int32) int32 {
		for ; label[u] != u; u = label[u] {
			label[u] = label[label[u]]
		}
		return u
	}
	for u := range label {
		row = g.Row(row, uint32(u))
		for _, v := range row {
			if label[u] != label[v] {
				a, b := root(int32(u)), root(int32(v))
				label[max(a, b)] = min(a, b)
			}
		}
	}
	for u := range label {
		label[u] = label[label[u]]
	}
	return level, label, <-ranked
}

func implicitRanks(g graphs.Implicit, rounds int) []float64 {
	const damping = 0.85
	n := g.Vertices()
	rank := slices.Repeat([]float64{1 / float64(n)}, n)
	var row []uint32
	for range rounds {
		next, stuck := make([]float64, n), 0.0
		for u, r := range rank {
			if row = g.Row(row, uint32(u)); len(row) == 0 {
				stuck += r
			}
			share := r / float64(len(row))
			for _, v := range row {
				next[v] += share
			}
		}
		for v, sum := range next {
			rank[v] = (1-damping+damping*stuck)/float64(n) + damping*sum
		}
	}
	return rank
}
