package main

import (
	"math"
	"os"
	"runtime"
	"slices"

	"github.com/blastoff-lang/bl2go/bench/plain"
	"github.com/blastoff-lang/bl2go/bench/programs"
	"github.com/blastoff-lang/bl2go/rtlib"
)

// A contest is one algorithm on one graph.
type contest struct {
	name         string
	weighted     bool
	perSource    bool // the time is the mean over the sources
	run          func(g *rtlib.Matrix, source int) (*rtlib.Matrix, error)
	verify       func(got *rtlib.Matrix, source int)
	gap, lagraph func() ms
}

// A result is a row of the table.
type result struct {
	label              string
	ours, gap, lagraph ms
}

func (b *bench) algorithms() {
	haveGAP, haveLAGraph := havePeer("GAP", gapPrograms), havePeer("LAGraph", lagraphPrograms)
	heading("Graph algorithms, ms", "Algorithm", "Graph", "First call", "bl2go", "GAP", "LAGraph", "vs GAP", "vs LAGraph")
	var results []result
	var overGAP, overLAGraph []ratio
	for _, in := range b.standard() {
		sources := in.sources()
		for _, c := range contests(in, sources) {
			r := result{label: c.name + ", " + in.Name}
			if !b.rows.MatchString(r.label) {
				continue
			}
			fresh, from := in.fresh(c.weighted), sources[:1]
			first := once(func() { must(c.run(fresh, from[0])) })
			if c.perSource {
				from = sources
			}
			for _, source := range from {
				var got *rtlib.Matrix
				g := in.matrix(c.weighted)
				r.ours += bestOf(trials, func() { got = must(c.run(g, source)) }) / ms(len(from))
				c.verify(got, source)
			}
			if haveGAP {
				r.gap = c.gap()
			}
			if haveLAGraph {
				r.lagraph = c.lagraph()
			}
			results = append(results, r)
			overGAP, overLAGraph = append(overGAP, r.ours.over(r.gap)), append(overLAGraph, r.ours.over(r.lagraph))
			row(c.name, in.Name, first, r.ours, r.gap, r.lagraph, r.ours.over(r.gap), r.ours.over(r.lagraph))
		}
	}
	row("**Geometric mean**", "", "", "", "", "", geometricMean(overGAP), geometricMean(overLAGraph))
	if *chart != "" && haveGAP && haveLAGraph {
		check(os.WriteFile(*chart, drawChart(results), 0o666))
	}
}

func bestOf(n int, f func()) ms {
	runtime.GC() // of what setting up has left
	best := once(f)
	for range n - 1 {
		best = min(best, once(f))
	}
	return best
}

func countIf[T int64 | float64](values []T, test func(k int, x T) bool) (n float64) {
	for k, x := range values {
		if test(k, x) {
			n++
		}
	}
	return n
}

func contests(in *input, sources []int) []contest {
	eachSource := func(time func(source int) ms) (mean ms) {
		for _, source := range sources {
			mean += time(source) / ms(len(sources))
		}
		return mean
	}
	// The verifiers leave these for checking the peers' answers too.
	reached := make(map[int]float64)
	var components, triangles float64
	return []contest{{
		name: "BFS", perSource: true,
		run: func(g *rtlib.Matrix, source int) (*rtlib.Matrix, error) {
			return programs.Search(ctx, g, rtlib.Scalar(source))
		},
		verify: func(got *rtlib.Matrix, source int) {
			want := plain.Levels(in.Graph, source)
			agreeOn("BFS", got, want)
			reached[source] = countIf(want, func(_ int, level int64) bool { return level >= 0 })
		},
		gap: func() ms {
			return eachSource(func(source int) ms {
				r := in.gap("bfs", "-n", trials, "-r", source)
				agree("GAP's BFS", r.numbers(`Tree has (\d+)`)[0], reached[source])
				return r.best(gapTrial)
			})
		},
		lagraph: func() ms { return in.lagraph("bfs_demo", repeatEach(sources)).meanOfBest(`src: +\d+ +(\S+) sec`) },
	}, {
		name: "SSSP", perSource: true, weighted: true,
		run: func(g *rtlib.Matrix, source int) (*rtlib.Matrix, error) {
			return programs.ShortestPaths(ctx, g, rtlib.Scalar(source))
		},
		verify: func(got *rtlib.Matrix, source int) {
			want := plain.Dijkstra(in.Graph, source)
			agreeOn("SSSP", got, want)
			reached[source] = countIf(want, func(_ int, d float64) bool { return !math.IsInf(d, 1) })
		},
		gap: func() ms {
			delta := bestDelta(func(delta int) ms { return in.gap("sssp", "-n", 3, "-r", sources[0], "-d", delta).best(gapTrial) })
			return eachSource(func(source int) ms {
				r := in.gap("sssp", "-n", trials, "-r", source, "-d", delta)
				agree("GAP's SSSP", r.numbers(`Tree reaches (\d+)`)[0], reached[source])
				return r.best(gapTrial)
			})
		},
		lagraph: func() ms {
			const trial = `source +\d+ time: +(\S+) sec`
			// A delta below the mean weight over the mean degree leaves its buckets empty.
			smallest := max(1, 16*in.Vertices()/len(in.Columns))
			delta := smallest * bestDelta(func(k int) ms { return in.lagraph("sssp_demo", sources[:1], k*smallest).best(trial) })
			return in.lagraph("sssp_demo", repeatEach(sources), delta).meanOfBest(trial)
		},
	}, {
		name:    "PageRank",
		run:     func(g *rtlib.Matrix, _ int) (*rtlib.Matrix, error) { return programs.Rank(ctx, g) },
		verify:  func(got *rtlib.Matrix, _ int) { agreeOn("PageRank", got, plain.Ranks(in.Graph, 1000, 1e-4)) },
		gap:     func() ms { return in.gap("pr_spmv", "-n", trials, "-i", 1000, "-t", 1e-4).best(gapTrial) },
		lagraph: func() ms { return in.lagraph("gappagerank_demo", nil).best(`trial: +\d+ time: +(\S+) sec`) },
	}, {
		name: "components",
		run:  func(g *rtlib.Matrix, _ int) (*rtlib.Matrix, error) { return programs.Parts(ctx, g) },
		verify: func(got *rtlib.Matrix, _ int) {
			want := plain.Components(in.Graph)
			agreeOn("components", got, want)
			components = countIf(want, func(u int, label int64) bool { return label == int64(u) })
		},
		gap: func() ms {
			r := in.gap("cc", "-n", trials)
			dropped := float64(in.Vertices()) - r.numbers(`Graph has (\d+)`)[0] // it ends at the last vertex with an edge
			agree("GAP's components", r.numbers(`There are (\d+)`)[0]+dropped, components)
			return r.best(gapTrial)
		},
		lagraph: func() ms { return in.lagraph("cc_demo", nil).best(`SV6: .* trial: +\d+ time: +(\S+) sec`) },
	}, {
		name: "triangles",
		run:  func(g *rtlib.Matrix, _ int) (*rtlib.Matrix, error) { return programs.TriangleCount(ctx, g) },
		verify: func(got *rtlib.Matrix, _ int) {
			triangles = float64(plain.Triangles(in.Graph))
			agree("triangles", got.At(0, 0), triangles)
		},
		gap: func() ms {
			r := in.gap("tc", "-n", 3)
			agree("GAP's triangles", r.numbers(`(\d+) triangles`)[0], triangles)
			return r.best(gapTrial)
		},
		lagraph: func() ms {
			r := in.lagraph("tc_demo", nil)
			agree("LAGraph's triangles", r.numbers(`# of triangles: (\d+)`)[0], triangles)
			return r.best(`trial +\d+: +(\S+) sec`)
		},
	}, {
		name: "betweenness",
		run: func(g *rtlib.Matrix, _ int) (*rtlib.Matrix, error) {
			return programs.Centrality(ctx, g, rtlib.Column(sources...))
		},
		verify: func(got *rtlib.Matrix, _ int) { agreeOn("betweenness", got, plain.Brandes(in.Graph, sources)) },
		// GAP takes one source, so it goes four times from each, and the mean is the cost of all four.
		gap: func() ms {
			return eachSource(func(source int) ms { return in.gap("bc", "-n", 3, "-i", len(sources), "-r", source).best(gapTrial) })
		},
		lagraph: func() ms { return in.lagraph("bc_demo", slices.Repeat(sources, trials)).best(`BC time +\d+: +(\S+)`) },
	}}
}
