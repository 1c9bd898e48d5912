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
	name       string
	make       func(context.Context, *rtlib.Matrix) (*rtlib.Matrix, error)
	directed   bool
	hasWeights bool // that matter
	isHeavy    bool // they are heavy-tailed
}

var (
	weighted   = form{name: "weighted", make: func(_ context.Context, g *rtlib.Matrix) (*rtlib.Matrix, error) { return g, nil }, hasWeights: true}
	unweighted = form{name: "unweighted", make: analyses.Unweighted}
	threaded   = form{name: "threaded", make: analyses.Threaded}
	costs      = form{name: "costs", make: analyses.AsCosts, hasWeights: true}
	directed   = form{name: "directed", make: analyses.Directed, directed: true}
	network    = form{name: "directed", make: analyses.Directed, directed: true, hasWeights: true}
	acyclic    = form{name: "acyclic", make: analyses.Acyclic, directed: true}
)

// A subject is a graph in one form, with two busy vertices of one component.
type subject struct {
	*input
	form            form
	matrix, weights *rtlib.Matrix // in that form, and before
	s, t            int
}

func newSubject(in *input, f form) subject {
	// The flow between two vertices of low degree would be found at once.
	hub := 0
	for v := range in.Vertices() {
		if len(in.Row(v)) > len(in.Row(hub)) {
			hub = v
		}
	}
	level, byDegree := plain.Levels(in.Graph, hub), make([]int, 0, in.Vertices())
	for v := range level {
		if level[v] >= 0 {
			byDegree = append(byDegree, v)
		}
	}
	slices.SortStableFunc(byDegree, func(u, v int) int { return len(in.Row(v)) - len(in.Row(u)) })
	busiest := len(in.Row(byDegree[0]))
	rivals := max(2, int(countIf(level, func(v int, l int64) bool { return l >= 0 && len(in.Row(v)) == busiest })))
	weights := in.matrix(true)
	if f.isHeavy {
		weights = must(analyses.HeavyTailed(ctx, weights))
	}
	return subject{in, f, must(f.make(ctx, weights)), weights, byDegree[0], byDegree[rivals-1]}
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
	standIn    string                                        // what is timed if both peers lack it; left out of the mean
}

func (j job) accepts(ours, theirs float64) bool {
	if j.accept != nil {
		return j.accept(ours, theirs)
	}
	return math.Abs(ours-theirs) <= 1e-6*math.Abs(theirs)
}

// Where the largest eigenvalue is repeated or nearly so, each side has its own choice of vector.
func anyEigenvector(ours, _ float64) bool { return ours > 0 }

var jobs = []job{
	{name: "bfs with parents", peer: "levelParents", ours: analyses.LevelParents, form: unweighted, digest: countAssigned},
	{name: "sssp and route", peer: "way", ours: analyses.Way, form: weighted, digest: routeLength},
	{name: "pageRankUntil, weighted", peer: "weightedRank", ours: analyses.WeightedRank, form: network, digest: spread},
	{name: "pageRankUntil, restart", peer: "personalRank", ours: analyses.PersonalRank, form: unweighted, digest: spread},
	{name: "betweenness of all", peer: "between", ours: analyses.Between, form: unweighted, digest: spread, quadratic: true},
	{name: "closeness of all", peer: "closeAll", ours: analyses.CloseAll, form: unweighted, digest: spread, quadratic: true},
	{name: "closeness of 64", peer: "closeSome", ours: analyses.CloseSome, form: unweighted, digest: spread},
	{name: "hits", peer: "hubs", ours: analyses.Hubs, form: network, digest: spread, accept: anyEigenvector},
	{name: "eigenvectorCentrality", peer: "eigenvector", ours: analyses.Eigenvector, form: unweighted, digest: spread, accept: anyEigenvector},
	{name: "katz", peer: "walks", ours: analyses.Walks, form: unweighted, digest: spread},
	{name: "strongComponents", peer: "strong", ours: analyses.Strong, form: directed, digest: spread},
	{name: "topologicalOrder", peer: "order", ours: analyses.Order, form: acyclic, digest: countInOrder},
	{name: "louvain", peer: "communities", ours: analyses.Communities, form: weighted, digest: modularity,
		accept: func(ours, theirs float64) bool { return ours >= 0.98*theirs-1e-9 }},
	{name: "modularity", peer: "stripes", ours: analyses.Stripes, form: weighted, digest: total},
	{name: "jaccard", peer: "similar", ours: analyses.Similar, form: unweighted, digest: total},
	{name: "recommend", peer: "suggest", ours: analyses.Suggest, form: unweighted, digest: total, quadratic: true},
	{name: "colouring", peer: "colours", ours: analyses.Colours, form: unweighted, digest: countColours,
		accept: func(ours, theirs float64) bool { return ours <= 2*theirs+2 }},
	// The first colour of a greedy colouring is such a set.
	{name: "independentSet", peer: "colours", ours: analyses.Independent, form: unweighted, digest: countMisplaced,
		accept: func(misplaced, _ float64) bool { return misplaced == 0 }, standIn: "igraph's colouring"},
	{name: "matching", peer: "pairs", ours: analyses.Pairs, form: directed, digest: countAssigned},
	{name: "maxFlow", peer: "flows", ours: analyses.Flows, form: weighted, digest: total},
	{name: "spanningEdges", peer: "forest", ours: analyses.Forest, form: costs, digest: totalCost},
	{name: "spanningForest", peer: "forest", ours: analyses.Woods, form: weighted, digest: total},
	{name: "components", peer: "parts", ours: analyses.Parts, form: unweighted, digest: spread},
	{name: "triangles", peer: "closed", ours: analyses.Closed, form: unweighted, digest: total},
	{name: "clustering", peer: "clustered", ours: analyses.Clustered, form: unweighted, digest: spread},
	{name: "coreNumbers", peer: "cores", ours: analyses.Cores, form: unweighted, digest: spread},
	{name: "truss", peer: "trussed", ours: analyses.Trussed, form: unweighted, digest: total},
	{name: "labelPropagation", peer: "labels", ours: analyses.Labels, form: unweighted, digest: countAssigned, standIn: "igraph's own kind"},
	{name: "assortativity", peer: "assorted", ours: analyses.Assorted, form: unweighted, digest: total},
	{name: "rewire", peer: "swapped", ours: analyses.Swapped, form: threaded, digest: spread},
	{name: "widestPaths", peer: "widest", ours: analyses.Widest, form: weighted, digest: spread},
	{name: "shortestPath", peer: "cheapest", ours: analyses.Cheapest, form: costs, digest: total},
	{name: "hopPath", peer: "fewest", ours: analyses.Fewest, form: unweighted, digest: total},
	{name: "allPairs", peer: "everyLength", ours: analyses.EveryLength, form: costs, digest: total, quadratic: true},
	{name: "closure", peer: "reachable", ours: analyses.Reachable, form: acyclic, digest: total, quadratic: true},
	{name: "betweenness, weighted", peer: "betweenByLength", ours: analyses.BetweenByLength, form: weighted, digest: spread, quadratic: true},
	{name: "closeness, weighted", peer: "closeByLength", ours: analyses.CloseByLength, form: weighted, digest: spread, quadratic: true},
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

func (p *peer) stop() {
	p.requests.Close()
	p.process.Wait()
}

func (p *peer) run(job string, x subject) (took ms, digest float64) {
	path := x.file(fmt.Sprint("-", x.form.name, x.form.isHeavy, ".edges"), writing(func(w io.Writer) error {
		var edges []float64
		listed := x.matrix
		if x.form.name == costs.name { // whose non-zeros are mostly inf
			listed = x.weights
		}
		for e := range listed.NonZeros() {
			edges = append(edges, float64(e.Row), float64(e.Col), e.Value)
		}
		return encoding.Write(w, encoding.LittleEndian, edges)
	}))
	isDirected := map[bool]int{true: 1}[x.form.directed]
	must(fmt.Fprintf(p.requests, "%s\t%s\t%d\t%d\t%d\t%d\n", job, path, isDirected, x.Vertices(), x.s, x.t))
	if _, err := fmt.Fscanln(p.answers, &took, &digest); err == io.EOF {
		p.stop()
		restarted, _ := startPeer(p.process.Args[1])
		*p = *restarted
	}
	return 1000 * took, digest
}

// race returns the best times of a job and its peer, which take turns, and checks the answer.
func (p *peer) race(j job, x subject) (ours, theirs ms) {
	ours, theirs = ms(math.Inf(1)), ms(math.Inf(1))
	runtime.GC()
	for turn, spent := 0, ms(0); turn < 1 || turn < 4 && spent < 100; turn++ {
		var result *rtlib.Matrix
		var err error
		mine := once(func() { result, err = j.ours(ctx, x.matrix, rtlib.Scalar(x.s), rtlib.Scalar(x.t)) })
		if err != nil { // as for the assortativity of a regular graph
			return 0, 0
		} else if mine < 300 {
			mine = min(mine, once(func() { j.ours.on(x) }))
		}
		took, want := p.run(j.peer, x)
		if ours, theirs, spent = min(ours, mine), min(theirs, took), spent+2*mine+took; took == 0 {
			break
		} else if got := j.digest(x, result); turn == 0 && !j.accepts(got, want) {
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
	heading("The library beside the quicker of "+version+", ms; growth is for ten times the edges",
		"Function", "Graph", "bl2go", "Peer", "Ratio", "Ratio at a tenth the size", "Growth", "The peer's growth")
	sizes := map[bool][][2]*input{false: b.smallAndLarge(1 << *scale / 4), true: b.smallAndLarge(1 << *scale / 256)}
	var ratios []ratio
	for _, j := range jobs {
		for _, pair := range sizes[j.quadratic] {
			ratios = append(ratios, p.compare(b, j, pair)...)
			if heavy := j; j.form.hasWeights {
				heavy.form.isHeavy = true
				ratios = append(ratios, p.compare(b, heavy, pair)...)
			}
		}
	}
	row("**Geometric mean of both sizes**", "", "", "", geometricMean(ratios), "", "", "")
}

// compare prints a row, and returns the ratios that count towards the mean.
func (p *peer) compare(b *bench, j job, pair [2]*input) []ratio {
	small, large, name, graph := pair[0], pair[1], j.name, pair[1].Name
	if j.form.isHeavy {
		graph += ", heavy tail"
	}
	if !b.rows.MatchString(name + ", " + graph) {
		return nil
	}
	oursSmall, theirsSmall := p.race(j, newSubject(small, j.form))
	ours, theirs := p.race(j, newSubject(large, j.form))
	tenfold := 1 / math.Log10(float64(len(large.Columns))/float64(len(small.Columns)))
	growth := func(from, to ms) ratio { return ratio(math.Pow(float64(to.over(from)), tenfold)) }
	ratios := []ratio{ours.over(theirs), oursSmall.over(theirsSmall)}
	if j.standIn != "" {
		name += ", beside " + j.standIn
	}
	row(name, graph, ours, theirs, ratios[0], ratios[1], growth(oursSmall, ours), growth(theirsSmall, theirs))
	return slices.DeleteFunc(ratios, func(r ratio) bool { return r == 0 || j.standIn != "" })
}

// smallAndLarge returns each shape with a tenth of n vertices, and with n.
func (b *bench) smallAndLarge(n int) (pairs [][2]*input) {
	large := graphs.Shapes(n)
	for k, small := range graphs.Shapes(n / 10) {
		pairs = append(pairs, [2]*input{b.input(small), b.input(large[k])})
	}
	return pairs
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
