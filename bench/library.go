package main

import (
	"bufio"
	"context"
	encoding "encoding/binary"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/bench/analyses"
	"github.com/blastoff-lang/bl2go/bench/graphs"
	"github.com/blastoff-lang/bl2go/bench/plain"
	"github.com/blastoff-lang/bl2go/rtlib"
)

// A form is a way to make a function's argument from a weighted, symmetric graph.
type form struct {
	name     string
	make     func(context.Context, *rtlib.Matrix) (*rtlib.Matrix, error)
	directed bool
}

var (
	weighted   = form{name: "weighted", make: func(_ context.Context, g *rtlib.Matrix) (*rtlib.Matrix, error) { return g, nil }}
	unweighted = form{name: "unweighted", make: analyses.Unweighted}
	costs      = form{name: "costs", make: analyses.AsCosts}
	directed   = form{name: "directed", make: analyses.Directed, directed: true}
	acyclic    = form{name: "acyclic", make: analyses.Acyclic, directed: true}
)

// A subject is a graph in one form, with two vertices of its largest component.
type subject struct {
	*input
	form   form
	matrix *rtlib.Matrix
	s, t   int
}

func newSubject(in *input, f form) subject {
	// The flow between two vertices of low degree would be found at once.
	level, byDegree := plain.Levels(in.Graph, in.sources()[0]), make([]int, 0, in.Vertices())
	for v := range level {
		if level[v] >= 0 {
			byDegree = append(byDegree, v)
		}
	}
	slices.SortStableFunc(byDegree, func(u, v int) int { return len(in.Row(v)) - len(in.Row(u)) })
	busiest := len(in.Row(byDegree[0]))
	rivals := max(2, int(countIf(level, func(v int, l int64) bool { return l >= 0 && len(in.Row(v)) == busiest })))
	return subject{in, f, must(f.make(ctx, in.matrix(true))), byDegree[0], byDegree[rivals-1]}
}

type analysis func(ctx context.Context, g, s, t *rtlib.Matrix) (*rtlib.Matrix, error)

func (a analysis) on(x subject) *rtlib.Matrix {
	return must(a(ctx, x.matrix, rtlib.Scalar(x.s), rtlib.Scalar(x.t)))
}

// A job is a function of the library and its peer's counterpart in analyses/peer.py.
type job struct {
	name, peer string
	ours       analysis
	form       form
	digest     func(x subject, result *rtlib.Matrix) float64 // as the peer's, which it must match
	accept     func(ours, theirs float64) bool               // instead, if answers may differ
	quadratic  bool                                          // it gets smaller graphs
	standIn    string                                        // what is timed if igraph lacks it; left out of the mean
}

func (j job) accepts(ours, theirs float64) bool {
	if j.accept != nil {
		return j.accept(ours, theirs)
	}
	return math.Abs(ours-theirs) <= 1e-6*math.Abs(theirs)
}

var jobs = []job{
	{name: "bfs with parents", peer: "levelParents", ours: analyses.LevelParents, form: unweighted, digest: countAssigned},
	{name: "sssp and route", peer: "way", ours: analyses.Way, form: weighted, digest: routeLength},
	{name: "pageRankUntil, weighted", peer: "weightedRank", ours: analyses.WeightedRank, form: directed, digest: spread},
	{name: "pageRankUntil, restart", peer: "personalRank", ours: analyses.PersonalRank, form: unweighted, digest: spread},
	{name: "betweenness of all", peer: "between", ours: analyses.Between, form: unweighted, digest: spread, quadratic: true},
	{name: "closeness of all", peer: "closeAll", ours: analyses.CloseAll, form: unweighted, digest: spread, quadratic: true},
	{name: "closeness of 64", peer: "closeSome", ours: analyses.CloseSome, form: unweighted, digest: spread},
	{name: "hits", peer: "hubs", ours: analyses.Hubs, form: directed, digest: spread},
	{name: "eigenvectorCentrality", peer: "eigenvector", ours: analyses.Eigenvector, form: unweighted, digest: spread},
	{name: "katz", peer: "walks", ours: analyses.Walks, form: unweighted, digest: spread, standIn: "SciPy"},
	{name: "strongComponents", peer: "strong", ours: analyses.Strong, form: directed, digest: spread},
	{name: "topologicalOrder", peer: "order", ours: analyses.Order, form: acyclic, digest: countInOrder},
	{name: "louvain", peer: "communities", ours: analyses.Communities, form: weighted, digest: modularity,
		accept: func(ours, theirs float64) bool { return ours >= 0.98*theirs }},
	{name: "modularity", peer: "stripes", ours: analyses.Stripes, form: weighted, digest: total},
	{name: "jaccard", peer: "similar", ours: analyses.Similar, form: unweighted, digest: total},
	{name: "recommend", peer: "suggest", ours: analyses.Suggest, form: unweighted, digest: total, quadratic: true, standIn: "SciPy"},
	{name: "colouring", peer: "colours", ours: analyses.Colours, form: unweighted, digest: countColours,
		accept: func(ours, theirs float64) bool { return ours <= 2*theirs }},
	// The first colour of a greedy colouring is such a set.
	{name: "independentSet", peer: "colours", ours: analyses.Independent, form: unweighted, digest: countMisplaced,
		accept: func(misplaced, _ float64) bool { return misplaced == 0 }, standIn: "igraph's colouring"},
	{name: "matching", peer: "pairs", ours: analyses.Pairs, form: directed, digest: countAssigned},
	{name: "maxFlow", peer: "flows", ours: analyses.Flows, form: weighted, digest: total},
	{name: "spanningEdges", peer: "forest", ours: analyses.Forest, form: costs, digest: totalCost},
}

// A peer is a running Python script, which answers each line with one.
type peer struct {
	requests io.WriteCloser
	answers  *bufio.Reader
	process  *exec.Cmd
}

// startPeer returns nil if the script cannot run, and otherwise its first line too.
func startPeer(script string) (p *peer, version string) {
	cmd := exec.Command("/usr/bin/python3", script)
	cmd.Stderr = os.Stderr
	p = &peer{must(cmd.StdinPipe()), bufio.NewReader(must(cmd.StdoutPipe())), cmd}
	if cmd.Start() != nil {
		return nil, ""
	}
	version, err := p.answers.ReadString('\n')
	if err != nil {
		p.stop()
		return nil, ""
	}
	return p, strings.TrimSpace(version)
}

func (p peer) stop() {
	p.requests.Close()
	p.process.Wait()
}

func (p peer) run(job string, x subject) (took ms, digest float64) {
	path := x.file("-"+x.form.name+".edges", writing(func(w io.Writer) error {
		var edges []float64
		listed := x.matrix
		if x.form.name == costs.name { // whose non-zeros are mostly inf
			listed = x.input.matrix(true)
		}
		for e := range listed.NonZeros() {
			edges = append(edges, float64(e.Row), float64(e.Col), e.Value)
		}
		return encoding.Write(w, encoding.LittleEndian, edges)
	}))
	isDirected := map[bool]int{true: 1}[x.form.directed]
	must(fmt.Fprintf(p.requests, "%s\t%s\t%d\t%d\t%d\t%d\n", job, path, isDirected, x.Vertices(), x.s, x.t))
	must(fmt.Fscanln(p.answers, &took, &digest))
	return 1000 * took, digest
}

// race returns the best times of a job and its peer, which take turns, and checks the answer.
func (p peer) race(j job, x subject) (ours, theirs ms) {
	ours, theirs = ms(math.Inf(1)), ms(math.Inf(1))
	runtime.GC()
	for turn, spent := 0, ms(0); turn < 2 || turn < 7 && spent < 2000; turn++ {
		var result *rtlib.Matrix
		mine := bestOf(2, func() { result = j.ours.on(x) })
		took, want := p.run(j.peer, x)
		ours, theirs, spent = min(ours, mine), min(theirs, took), spent+2*mine+took
		if turn > 0 {
			continue
		}
		if got := j.digest(x, result); !j.accepts(got, want) {
			panic(fmt.Sprintf("%s on %s: got %v, and the peer %v", j.name, x.Name, got, want))
		}
	}
	return ours, theirs
}

// library runs each function on a graph and on one about ten times as large.
func (b *bench) library() {
	p, version := startPeer("analyses/peer.py")
	if p == nil {
		fmt.Println("\nThe library section is left out: it needs python3-igraph, python3-scipy and libigraph3.")
		return
	}
	defer p.stop()
	heading("The library beside "+version+", ms; growth is for ten times the edges",
		"Function", "Graph", "bl2go", "igraph", "Ratio", "Ratio at a tenth the size", "Growth", "igraph's growth")
	sizes := map[bool][][2]*input{false: b.smallAndLarge(*scale - 2), true: b.smallAndLarge(*scale - 7)}
	var ratios []ratio
	for _, j := range jobs {
		for _, pair := range sizes[j.quadratic] {
			small, large := pair[0], pair[1]
			if !b.rows.MatchString(j.name + ", " + large.Name) {
				continue
			}
			oursSmall, theirsSmall := p.race(j, newSubject(small, j.form))
			ours, theirs := p.race(j, newSubject(large, j.form))
			tenfold := 1 / math.Log10(float64(len(large.Columns))/float64(len(small.Columns)))
			growth := func(from, to ms) ratio { return ratio(math.Pow(float64(to/from), tenfold)) }
			name := j.name
			if j.standIn == "" {
				ratios = append(ratios, ours.over(theirs), oursSmall.over(theirsSmall))
			} else {
				name += ", beside " + j.standIn
			}
			row(name, large.Name, ours, theirs, ours.over(theirs), oursSmall.over(theirsSmall), growth(oursSmall, ours), growth(theirsSmall, theirs))
		}
	}
	row("**Geometric mean of both sizes, where igraph has the function**", "", "", "", geometricMean(ratios), "", "", "")
}

// smallAndLarge returns two Kronecker graphs and two grids.
func (b *bench) smallAndLarge(scale int) [][2]*input {
	side := math.Sqrt(float64(int(4) << scale))
	return [][2]*input{
		{b.input(graphs.Kronecker(scale - 3)), b.input(graphs.Kronecker(scale))},
		{b.input(graphs.Grid(int(side / math.Sqrt(10)))), b.input(graphs.Grid(int(side)))},
	}
}

// parents times each search with and without its second result.
func (b *bench) parents() {
	heading("The cost of parents, ms", "Search", "Graph", "Without", "With", "Ratio")
	var labels [][2]string
	var rows []func() []ms
	for _, in := range b.standard() {
		for _, search := range []struct {
			name          string
			form          form
			without, with analysis
		}{{"bfs", unweighted, analyses.Levels, analyses.LevelParents}, {"sssp", weighted, analyses.Lengths, analyses.LengthParents}} {
			if !b.rows.MatchString(search.name + ", " + in.Name) {
				continue
			}
			x := newSubject(in, search.form)
			x.s = in.sources()[0]
			checkTree(x, search.without.on(x), search.with.on(x))
			labels = append(labels, [2]string{search.name, in.Name})
			rows = append(rows, func() []ms { return race(func() { search.without.on(x) }, func() { search.with.on(x) }) })
		}
	}
	for k, t := range inRounds(rows) {
		row(labels[k][0], labels[k][1], t[0], t[1], t[1].over(t[0]))
	}
}
