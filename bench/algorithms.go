package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/bench/graphs"
	"github.com/blastoff-lang/bl2go/rtlib"
)

// times are those of one side in a contest. The first call and the whole process start from text.
type times struct{ later, first, whole ms }

// A result is a row of the table.
type result struct {
	label     string
	ours, gap times
	lagraph   ms
}

func (r result) ratios() [4]ratio {
	return [4]ratio{r.ours.later.over(r.gap.later), r.ours.first.over(r.gap.first), r.ours.whole.over(r.gap.whole), r.ours.later.over(r.lagraph)}
}

func (b *bench) algorithms() {
	haveGAP, haveLAGraph := havePeer("GAP", gapPrograms), havePeer("LAGraph", lagraphPrograms)
	heading("Graph algorithms: ms for a later call, and ratios", "Algorithm", "Graph", "bl2go", "GAP", "LAGraph",
		"Later call over GAP", "First call over GAP", "Whole process over GAP", "Later call over LAGraph")
	var results []result
	run := func(g *graphs.Graph) {
		in := b.input(g.Trimmed())
		in.dir = must(os.MkdirTemp(b.dir, "")) // other sections have the untrimmed graph under this name
		defer os.RemoveAll(in.dir)
		for _, c := range contests(in) {
			r := result{label: c.name + ", " + in.Name}
			if !b.rows.MatchString(r.label) {
				continue
			}
			var got *rtlib.Matrix
			m := in.matrix(true)
			r.ours.later = bestOf(c.turns, func() { got = c.run(m) })
			if c.verify(got); haveGAP {
				b.besideGAP(&r, in, c, digest(got))
			}
			if haveLAGraph {
				r.lagraph = c.lagraph()
			}
			results = append(results, r)
			over := r.ratios()
			row(c.name, in.Name, r.ours.later, r.gap.later, r.lagraph, over[0], over[1], over[2], over[3])
		}
	}
	for _, in := range b.standard() {
		run(in.Graph)
	}
	run(graphs.DirectedKronecker(*scale))
	generated := len(results)
	for path := range strings.FieldsFuncSeq(*files, func(c rune) bool { return c == ',' }) {
		run(graphFrom(path))
	}
	if meansRow("**Geometric mean**", results); len(results) > generated {
		meansRow("Of the generated graphs", results[:generated])
	}
	if *chart != "" && haveGAP && haveLAGraph {
		check(os.WriteFile(*chart, drawChart(results), 0o666))
	}
}

func meansRow(label string, results []result) {
	cells := []any{label, "", "", "", ""}
	for column := range 4 {
		var ratios []ratio
		for _, r := range results {
			ratios = append(ratios, r.ratios()[column])
		}
		cells = append(cells, geometricMean(ratios))
	}
	row(cells...)
}

// graphFrom returns the edges of a file, which get the same weights as a generated graph's.
func graphFrom(path string) *graphs.Graph {
	m, directed := readGraph(path), false
	var edges []graphs.Edge
	for e := range m.NonZeros() {
		edges, directed = append(edges, graphs.Edge{U: uint32(e.Row), V: uint32(e.Col)}), directed || m.At(e.Col, e.Row) == 0
	}
	n, _ := m.Dims()
	return graphs.FromEdges(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), n, edges, directed)
}

const contestProgram = `G = loadGraph(arg(0), undirected => %d);
start = clock();
%s
seconds = clock() - start;
printf("seconds %%g digest %%.17g\n", seconds, toFloat(sum(where(x .< inf, x, 0) .* (range(rows(x)) .+ 1))));
`

// digest is what contestProgram prints of its answer.
func digest(x *rtlib.Matrix) (sum float64) {
	for e := range x.NonZeros() {
		if !math.IsInf(e.Value, 1) {
			sum += e.Value * float64(e.Row+1)
		}
	}
	return sum
}

// besideGAP times GAP's later calls, and then both sides as processes that read the same weighted edge list.
func (b *bench) besideGAP(r *result, in *input, c contest, want float64) {
	args := c.gapArgs()
	later := in.gap(c.gapProgram, append([]any{"-n", c.turns}, args...)...)
	if r.gap.later = later.best(gapTrial); c.checkGAP != nil {
		c.checkGAP(later)
	}
	path, undirected := in.file(".wel", writing(in.WriteWeightedEdgeList)), 0
	if !in.Directed() {
		undirected, args = 1, append(args, "-s")
	}
	executable := b.compile("contest", fmt.Sprintf(contestProgram, undirected, c.source))
	var ours, gap [2][]ms
	for range 2 {
		var out report
		whole := once(func() { out = runProgram(executable, path) })
		agree(r.label, out.numbers(`digest (\S+)`)[0], want)
		ours[0], ours[1] = append(ours[0], out.best(`seconds (\S+)`)), append(ours[1], whole)
		whole = once(func() { out = runPeer(c.gapProgram, append([]any{"-f", path, "-n", 1}, args...)...) })
		gap[0], gap[1] = append(gap[0], out.best(gapTrial)), append(gap[1], whole)
	}
	r.ours.first, r.ours.whole = slices.Min(ours[0]), slices.Min(ours[1])
	r.gap.first, r.gap.whole = slices.Min(gap[0]), slices.Min(gap[1])
}

func bestOf(n int, f func()) ms {
	runtime.GC() // of what setting up has left
	best := once(f)
	for range n - 1 {
		best = min(best, once(f))
	}
	return best
}

// threads times the same algorithms on one thread and on all.
func (b *bench) threads() {
	in := b.standard()[0]
	heading("Threads on "+in.Name+", ms", "Algorithm", "One thread", "All", "Speed-up")
	chosen := slices.DeleteFunc(contests(in), func(c contest) bool { return !b.rows.MatchString(c.name) })
	got := make([]*rtlib.Matrix, len(chosen))
	var rows []func() []ms
	for k, c := range chosen {
		g := in.matrix(true)
		call := func() { got[k] = c.run(g) }
		// Each side makes its calls in runs, or the second core would go cold before every one.
		rows = append(rows, func() (t []ms) {
			withThreads(1, func() { t = race(call) })()
			return append(t, race(call)...)
		})
	}
	for k, t := range inRounds(rows) {
		chosen[k].verify(got[k])
		row(chosen[k].name, t[0], t[1], t[0].over(t[1]))
	}
}
