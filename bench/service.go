package main

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/blastoff-lang/bl2go/bench/analyses"
	"github.com/blastoff-lang/bl2go/bench/graphs"
	"github.com/blastoff-lang/bl2go/bench/plain"
	"github.com/blastoff-lang/bl2go/bench/service"
	"github.com/blastoff-lang/bl2go/rtlib"
)

// each returns the mean time of many steps in µs, so that merging and collecting count.
func each(steps int, step func(k int)) string {
	return fmt.Sprintf("%.2f", 1000*float64(once(func() {
		for k := range steps {
			step(k)
		}
	}))/float64(steps))
}

func randomEntries(r *rand.Rand, n, count int) []rtlib.Entry[int] {
	entries := make([]rtlib.Entry[int], count)
	for k := range entries {
		entries[k] = rtlib.Entry[int]{Row: r.IntN(n), Col: r.IntN(n), Value: 1 + r.IntN(100)}
	}
	return entries
}

// versions changes directed, uniform graphs from Go. Each has its transpose, which must follow.
func (b *bench) versions() {
	heading("Graphs that change, through a package; µs for each", "Vertices", "Edges", "G[u, v] = w; return G;", "With", "Adding a vertex", "A two-step query",
		"With 3 updates in 10 queries", "Lookup of an unknown name")
	r := rand.New(rand.NewPCG(29, 1))
	for _, n := range []int{1e5, 1e6} {
		first := must(rtlib.FromEdges(n, n, randomEntries(r, n, 10*n), rtlib.Repeats("last")))
		check(first.Prepare(ctx))
		g, edits := first, randomEntries(r, n, 3*n/10)
		update := func(k int) {
			g = must(service.SetEdge(ctx, g, int64(edits[k].Row), int64(edits[k].Col), int64(edits[k].Value)))
		}
		generated := each(len(edits), update)
		updated := g
		g = first
		with := each(len(edits), func(k int) { g = must(g.With(edits[k])) })
		want := must(rtlib.FromEdges(n, n, slices.Concat(entriesOf(first), edits), rtlib.Repeats("last")))
		if !slices.Equal(entriesOf(updated), entriesOf(want)) || !slices.Equal(entriesOf(g), entriesOf(want)) {
			panic("the updated graphs are wrong")
		}

		// On one thread, time is processor time.
		queries := func(updatesInTen int) func() {
			return withThreads(1, func() {
				g = first
				for k := range 5000 {
					if must(service.TwoSteps(ctx, g, int64(edits[k].Col))); k%10 < updatesInTen {
						update(k)
					}
				}
			})
		}
		mixed := race(queries(0), queries(3))

		labels := make([]string, 2*n)
		for v := range labels {
			labels[v] = accountName(v)
		}
		names := must(rtlib.Names(labels[:n]...))
		g = first
		adding := each(n, func(k int) { names, g = must(names.With(labels[n+k])), must(g.Resized(n+k+1, n+k+1)) })
		missing := each(n, func(k int) {
			if _, found := names.Lookup(labels[k][1:]); found {
				panic("an unknown name is found")
			}
		})
		row(n, 10*n, generated, with, adding, fmt.Sprintf("%.1f", float64(mixed[0])/5), mixed[1].over(mixed[0]), missing)
	}
	few := randomEntries(r, 1e6, 300)
	fmt.Printf("\nFromEdges of 300 entries with a million rows takes %s µs.\n", each(200, func(int) { must(rtlib.FromEdges(1e6, 1e6, few)) }))
}

func entriesOf(m *rtlib.Matrix) (entries []rtlib.Entry[int]) {
	for e := range m.NonZeros() {
		entries = append(entries, rtlib.Entry[int]{Row: e.Row, Col: e.Col, Value: int(e.Value)})
	}
	return entries
}

// routes times single routes on a grid, beside Dijkstra's method with fresh slices and a heap of its own.
func (b *bench) routes() {
	in := b.input(graphs.Grid(500))
	costs, weights, source := must(analyses.AsCosts(ctx, in.matrix(true))), in.Weights(), in.sources()[0]
	dist, nearest := plain.Dijkstra(in.Graph, source), make([]int, 0, in.Vertices())
	for v, d := range dist {
		if !math.IsInf(d, 1) {
			nearest = append(nearest, v)
		}
	}
	slices.SortFunc(nearest, func(u, v int) int { return cmp.Compare(dist[u], dist[v]) })
	heading("One route on a 500×500 grid, through a package; ms", "Vertices that are nearer than its end", "bl2go", "Plain Go", "Ratio")
	for _, rank := range []int{100, 1000, 10000, len(nearest) / 2, len(nearest) - 1} {
		var got, want float64
		var err error
		times := race(func() { _, got, err = service.Way(ctx, costs, int64(source), int64(nearest[rank])) },
			func() { _, want = plain.Route(in.Graph, weights, source, nearest[rank]) })
		check(err)
		agree("the route's length", got, want)
		row(rank, times[0], times[1], times[0].over(times[1]))
	}
}
