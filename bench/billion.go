package main

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"os/exec"
	"path/filepath"
	"strconv"

	"github.com/blastoff-lang/bl2go/bench/graphs"
	"github.com/blastoff-lang/bl2go/bench/plain"
	"github.com/blastoff-lang/bl2go/rtlib"
)

const billionProgram = `G = loadGraph("-", format => "el");
printf("load %g entries %d\n", clock(), nnz(G));
start = clock();
save(arg(0), bfs(G, toNumber(arg(3))));
printf("bfs %g\n", clock() - start);
start = clock();
save(arg(1), components(G));
printf("components %g\n", clock() - start);
start = clock();
save(arg(2), pageRank(G, 0.85, toNumber(arg(4))));
printf("rank %g\n", clock() - start);
`

// billion pipes the text of a directed graph into one program, and checks every entry of its three answers.
func (b *bench) billion() {
	const source, rounds = 0, 3
	g := graphs.Implicit{Scale: uint(*scale + 7)}
	paths := []string{filepath.Join(b.dir, "level.npy"), filepath.Join(b.dir, "label.npy"), filepath.Join(b.dir, "rank.npy")}
	cmd := exec.Command(b.compile("billion", billionProgram), append(paths, fmt.Sprint(source), fmt.Sprint(rounds))...)
	pipe, written := must(cmd.StdinPipe()), make(chan int, 1)
	go func() { written <- streamEdges(g, pipe) }()
	r, peak := measure(cmd)
	edges := <-written
	agree("entries", r.numbers(`entries (\S+)`)[0], float64(edges))

	level, label, rank := plain.ImplicitAnswers(g, source, rounds)
	answers := [3][]float64{}
	for k, path := range paths {
		answers[k] = must(must(rtlib.Load(ctx, path)).Floats())
		agree("vertices", float64(len(answers[k])), float64(g.Vertices()))
	}
	for u := range g.Vertices() {
		sameRank := math.Abs(answers[2][u]/rank[u]-1) < 1e-9
		if answers[0][u] != float64(level[u]) || answers[1][u] != float64(label[u]) || !sameRank {
			panic(fmt.Sprintf("vertex %d has a wrong level, label or rank", u))
		}
	}
	heading("A directed graph from a pipe, in seconds", "Vertices", "Stored edges", "Writing and loading", "bfs", "components", "pageRank, 3 rounds", "Peak, GiB")
	seconds := func(name string) ms { return r.best(name+` (\S+)`) / 1000 }
	row(g.Vertices(), edges, seconds("load"), seconds("bfs"), seconds("components"), seconds("rank"), fmt.Sprintf("%.1f", float64(peak)/1024))
}

// streamEdges writes the rows in a scrambled order, closes w, and returns the number of edges.
func streamEdges(g graphs.Implicit, w io.WriteCloser) (edges int) {
	out := bufio.NewWriterSize(w, 1<<20)
	var row []uint32
	var from []byte
	for k := range uint32(g.Vertices()) {
		u := g.Scrambled(k)
		row, from = g.Row(row, u), append(strconv.AppendUint(from[:0], uint64(u), 10), ' ')
		for _, v := range row {
			out.Write(append(strconv.AppendUint(append(out.AvailableBuffer(), from...), uint64(v), 10), '\n'))
		}
		edges += len(row)
	}
	check(out.Flush())
	check(w.Close())
	return edges
}
