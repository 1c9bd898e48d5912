package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/bench/plain"
	"github.com/blastoff-lang/bl2go/bench/programs"
	"github.com/blastoff-lang/bl2go/rtlib"
)

// A contest is one algorithm on one graph.
type contest struct {
	name  string
	turns int // that each side gets

	run    func(g *rtlib.Matrix) *rtlib.Matrix
	verify func(got *rtlib.Matrix)
	source string // of run, as a statement that sets x

	gapProgram string
	gapArgs    func() []any
	checkGAP   func(r report) // after verify; nil if GAP does not print enough
	lagraph    func() ms
}

func countIf[T int64 | float64](values []T, test func(k int, x T) bool) (n float64) {
	for k, x := range values {
		if test(k, x) {
			n++
		}
	}
	return n
}

func fixed(args ...any) func() []any { return func() []any { return args } }

// contests returns the six algorithms of the GAP suite, which counts no triangles in a directed graph.
func contests(in *input) []contest {
	sources := in.sources()
	all := []contest{searchContest(in, sources[0]), pathsContest(in, sources[0]), rankContest(in), componentsContest(in)}
	if !in.Directed() {
		all = append(all, trianglesContest(in))
	}
	return append(all, betweennessContest(in, sources))
}

func searchContest(in *input, source int) contest {
	var parents *rtlib.Matrix
	var reached float64
	return contest{
		name: "BFS", turns: trials, source: fmt.Sprintf("x, parent = bfs(G, %d); if (parent[%[1]d] != -1) error(\"no root\");", source),
		run: func(g *rtlib.Matrix) (levels *rtlib.Matrix) {
			var err error
			levels, parents, err = programs.Search(ctx, g, rtlib.Scalar(source))
			return must(levels, err)
		},
		verify: func(got *rtlib.Matrix) {
			want := plain.Levels(in.Graph, source)
			agreeOn("BFS", got, want)
			agreeOn("BFS's parents", parents, plain.Parents(in.Graph, want))
			reached = countIf(want, func(_ int, level int64) bool { return level >= 0 })
		},
		gapProgram: "bfs", gapArgs: fixed("-r", source),
		checkGAP: func(r report) { agree("GAP's BFS", r.numbers(`Tree has (\d+)`)[0], reached) },
		lagraph: func() ms {
			return in.lagraph("bfs_demo", slices.Repeat([]int{source}, trials)).best(`parent.* src: +\d+ +(\S+) sec`)
		},
	}
}

func pathsContest(in *input, source int) contest {
	var reached float64
	return contest{
		name: "SSSP", turns: trials, source: fmt.Sprintf("x = sssp(G, %d);", source),
		run: func(g *rtlib.Matrix) *rtlib.Matrix { return must(programs.ShortestPaths(ctx, g, rtlib.Scalar(source))) },
		verify: func(got *rtlib.Matrix) {
			want := plain.Dijkstra(in.Graph, source)
			agreeOn("SSSP", got, want)
			reached = countIf(want, func(_ int, d float64) bool { return !math.IsInf(d, 1) })
		},
		gapProgram: "sssp",
		gapArgs: func() []any {
			delta := bestDelta(func(delta int) ms { return in.gap("sssp", "-n", 2, "-r", source, "-d", delta).best(gapTrial) })
			return []any{"-r", source, "-d", delta}
		},
		checkGAP: func(r report) { agree("GAP's SSSP", r.numbers(`Tree reaches (\d+)`)[0], reached) },
		lagraph: func() ms {
			const trial = `source +\d+ time: +(\S+) sec`
			// A delta below the mean weight over the mean degree leaves its buckets empty.
			smallest := max(1, 64*in.Vertices()/len(in.Columns))
			delta := smallest * bestDelta(func(k int) ms { return in.lagraph("sssp_demo", []int{source}, k*smallest).best(trial) })
			return in.lagraph("sssp_demo", slices.Repeat([]int{source}, trials), delta).best(trial)
		},
	}
}

func rankContest(in *input) contest {
	return contest{
		name: "PageRank", turns: trials, source: "x = pageRankUntil(G, 0.85, 1e-4);",
		run:        func(g *rtlib.Matrix) *rtlib.Matrix { return must(programs.Rank(ctx, g)) },
		verify:     func(got *rtlib.Matrix) { agreeOn("PageRank", got, plain.Ranks(in.Graph, 1000, 1e-4)) },
		gapProgram: "pr_spmv", gapArgs: fixed("-i", 1000, "-t", 1e-4),
		lagraph: func() ms {
			// It gives each of two variants 16 turns.
			times := in.lagraph("gappagerank_demo", nil).numbers(`trial: +\d+ time: +(\S+) sec`)
			return ms(1000 * min(slices.Min(times[:trials]), slices.Min(times[len(times)/2:][:trials])))
		},
	}
}

func componentsContest(in *input) contest {
	var components float64
	return contest{
		name: "components", turns: trials, source: "x = components(G);",
		run: func(g *rtlib.Matrix) *rtlib.Matrix { return must(programs.Parts(ctx, g)) },
		verify: func(got *rtlib.Matrix) {
			want := plain.Components(in.Undirected())
			agreeOn("components", got, want)
			components = countIf(want, func(u int, label int64) bool { return label == int64(u) })
		},
		gapProgram: "cc", gapArgs: fixed(),
		checkGAP: func(r report) { agree("GAP's components", r.numbers(`There are (\d+)`)[0], components) },
		lagraph: func() ms {
			return ms(1000 * slices.Min(in.lagraph("cc_demo", nil).numbers(`SV6: .* trial: +\d+ time: +(\S+) sec`)[:trials]))
		},
	}
}

func trianglesContest(in *input) contest {
	var triangles float64
	return contest{
		name: "triangles", turns: 3, source: "x = triangles(G);",
		run: func(g *rtlib.Matrix) *rtlib.Matrix { return must(programs.TriangleCount(ctx, g)) },
		verify: func(got *rtlib.Matrix) {
			triangles = float64(plain.Triangles(in.Graph))
			agree("triangles", got.At(0, 0), triangles)
		},
		gapProgram: "tc", gapArgs: fixed(),
		checkGAP: func(r report) { agree("GAP's triangles", r.numbers(`(\d+) triangles`)[0], triangles) },
		lagraph: func() ms {
			r := in.lagraph("tc_demo", nil)
			agree("LAGraph's triangles", r.numbers(`# of triangles: (\d+)`)[0], triangles)
			return r.best(`trial +\d+: +(\S+) sec`)
		},
	}
}

// LAGraph takes four sources at once, and GAP only one, from which it goes four times.
func betweennessContest(in *input, sources []int) contest {
	return contest{
		name: "betweenness", turns: 3, source: fmt.Sprintf("x = betweenness(G, [%d; %d; %d; %d]);", sources[0], sources[1], sources[2], sources[3]),
		run: func(g *rtlib.Matrix) *rtlib.Matrix {
			return must(programs.Centrality(ctx, g, rtlib.Column(sources...)))
		},
		verify:     func(got *rtlib.Matrix) { agreeOn("betweenness", got, plain.Brandes(in.Graph, sources)) },
		gapProgram: "bc", gapArgs: fixed("-i", len(sources), "-r", sources[0]),
		lagraph: func() ms { return in.lagraph("bc_demo", slices.Repeat(sources, 3)).best(`BC time +\d+: +(\S+)`) },
	}
}
