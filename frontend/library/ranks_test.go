package library_test

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/internal/gobatch"
)

var everyGraph = flag.Bool("ranks", false, "run the algorithms on every test graph on 1 to 4 ranks, and not just on a few")

// onRanks returns the programs as jobs of so many goroutines; see rtlib/internal/stress.
func onRanks(built *gobatch.Programs, ranks int, mode string) *gobatch.Programs {
	return built.With(fmt.Sprintf("BL2GO_STRESS=ranks=%d,%s", ranks, mode))
}

// testRanks partitions even the smallest matrices, and holds the results to the same answers.
func testRanks(t *testing.T, built *gobatch.Programs) {
	few := map[int]string{1: "opposite weights", 2: "negative weights", 3: "hubs", 4: "disconnected"}
	for ranks := 1; ranks <= 4; ranks++ {
		job := onRanks(built, ranks, "parts")
		t.Run(fmt.Sprint(ranks), func(t *testing.T) {
			t.Run("LDBC", func(t *testing.T) { testLDBC(t, job) })
			graphs := fileGraphs()
			if !*everyGraph {
				graphs = []*graph{graphNamed(few[ranks])}
			}
			for _, g := range graphs {
				t.Run(g.name, func(t *testing.T) { checkAlgorithms(t, job, g, "file", g.save(t)) })
			}
		})
	}
}

// testWithoutGathering runs the algorithms that must serve graphs too large for one rank.
func testWithoutGathering(t *testing.T, built *gobatch.Programs) {
	job, g := onRanks(built, 3, "apart"), graphNamed("large directed")
	file := g.save(t)
	for _, name := range []string{"bfs(", "sssp(", "components(", "pageRank("} {
		k := slices.IndexFunc(algorithms, func(a algorithm) bool { return strings.HasPrefix(a.call, name) })
		algorithms[k].check(trial{t, job, "file", file, k, algorithms[k].call}, g)
	}
	// This one does gather, which shows that the graph is partitioned and that the mode notices.
	k := slices.IndexFunc(algorithms, func(a algorithm) bool { return a.call == "spanningForest(G)" })
	trial{t, job, "file", file, k, algorithms[k].call}.fails("but it is spread over 3: a test forbids gathering")
}

func graphNamed(prefix string) *graph {
	graphs := fileGraphs()
	return graphs[slices.IndexFunc(graphs, func(g *graph) bool { return strings.HasPrefix(g.name, prefix) })]
}
