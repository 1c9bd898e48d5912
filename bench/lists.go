package main

import (
	"flag"
	"fmt"
	"os"

	"github.com/blastoff-lang/bl2go/bench/graphs"
	"github.com/blastoff-lang/bl2go/bench/plain"
)

var turns = flag.Int("turns", 1_000_000, "how many edges the changing section inserts or deletes")

// beside returns the best times of a built program and of a Go function that
// prints the same. prepare is not timed, and returns the part that is.
func beside(what string, command []string, prepare func() func() []float64) (ours, byHand ms) {
	for turn := 0; turn < 5 && ms(turn)*(ours+byHand) < 10_000; turn++ {
		var want []float64
		timed := prepare()
		took := once(func() { want = timed() })
		got := runTimed(command)
		got.agreesWith(what, want)
		if turn == 0 {
			ours, byHand = got.took, took
		}
		ours, byHand = min(ours, got.took), min(byHand, took)
	}
	return ours, byHand
}

func (b *bench) lists() {
	heading("Loops over rows beside the same method in Go, ms", "Program", "Graph", "bl2go", "Go", "Ratio")
	for _, c := range []struct {
		name   string
		byHand func(g *graphs.Graph, weights []float64) []float64
	}{
		{"bfs_queue", func(g *graphs.Graph, _ []float64) []float64 { return plain.BFSQueue(g) }},
		{"dijkstra_heap", plain.DijkstraHeap},
		{"random_walks", func(g *graphs.Graph, _ []float64) []float64 { return plain.RandomWalks(g) }},
	} {
		if !b.rows.MatchString(c.name) {
			continue
		}
		executable := b.timedProgram("textbook/" + c.name + ".bl")
		for _, in := range b.standard() {
			weights := in.Weights()
			ours, byHand := beside(c.name+", "+in.Name, []string{executable, in.matrixMarket(true)}, func() func() []float64 {
				return func() []float64 { return c.byHand(in.Graph, weights) }
			})
			row(c.name, in.Name, ours, byHand, ours.over(byHand))
		}
	}
}

func (b *bench) changing() {
	heading(fmt.Sprintf("%d insertions and deletions, each with a two-hop query, beside adjacency slices in Go; ns for each", *turns),
		"Query", "Graph", "bl2go", "Go", "Ratio")
	for _, query := range []string{"loops", "product"} {
		if !b.rows.MatchString(query) {
			continue
		}
		executable := b.timedProgram("changing/two_hops_by_" + query + ".bl")
		// The degree is the same in both, so a query touches as much.
		for _, s := range []int{*scale - 2, *scale + 2} {
			in := b.input(graphs.Uniform(s, 8))
			file := in.matrixMarket(false)
			ours, byHand := beside(query+", "+in.Name, []string{executable, file, fmt.Sprint(*turns)}, func() func() []float64 {
				lists := plain.NewAdjacency(in.Graph)
				return func() []float64 { return lists.TwoHops(*turns) }
			})
			row(query, in.Name, 1e6*ours/ms(*turns), 1e6*byHand/ms(*turns), ours.over(byHand))
			check(os.Remove(file))
		}
	}
}
