// Gpu times programs on a GPU beside the same programs on all the processor's cores, and
// PageRank beside CuPy if python3 has that. It prints a Markdown table.
//
// It makes its own graphs, and needs nothing but the GPU's driver. Every answer from the GPU is
// checked against the host's, and a wrong one stops the run. Each time is the best of a few.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/blastoff-lang/bl2go/bench/gpu/work"
	"github.com/blastoff-lang/bl2go/bench/graphs"
	"github.com/blastoff-lang/bl2go/rtlib"
	"github.com/blastoff-lang/bl2go/rtlib/gpu"
)

var (
	scales = flag.String("scales", "22,24", "the graphs have 2^scale vertices, for each of these")
	side   = flag.Int64("side", 4096, "of the dense matrix")
	match  = flag.String("match", "", "a regular expression for the rows to run")

	host, device = context.Background(), gpu.With(context.Background())
)

func main() {
	flag.Parse()
	log.SetFlags(0)
	rtlib.UseHugePages()
	for _, d := range must(gpu.Devices()) {
		if d.Chosen {
			fmt.Printf("%s through %s, beside %d threads. Times are in ms.\n\n", d.Name, d.Platform, runtime.GOMAXPROCS(0))
		}
	}
	fmt.Println("| Work | Input | Threads | GPU | Faster by | With transfers | CuPy | GPU over CuPy |")
	fmt.Println("| --- | --- | --: | --: | --: | --: | --: | --: |")
	dense := must(work.RandomMatrix(host, *side, *side))
	compare("Dense min-plus", fmt.Sprint(*side, " square"), func(ctx context.Context, whole int64) (*rtlib.Matrix, error) {
		return work.Square(ctx, dense, whole)
	})
	for text := range strings.SplitSeq(*scales, ",") {
		scale := must(strconv.Atoi(text))
		var kronecker, uniform input
		var making sync.WaitGroup
		making.Go(func() { kronecker = newInput(graphs.Kronecker(scale)) })
		making.Go(func() { uniform = newInput(graphs.Uniform(scale, 16)) })
		making.Wait()
		kronecker.compareAll()
		uniform.compareAll()
	}
}

// An input is a graph, and the same as a weighted matrix.
type input struct {
	*graphs.Graph
	matrix *rtlib.Matrix
}

func newInput(g *graphs.Graph) input {
	columns := make([]int, len(g.Columns))
	for p, v := range g.Columns {
		columns[p] = int(v)
	}
	m := must(rtlib.FromCompressedRows(g.Vertices(), g.Offsets, columns, g.Weights()))
	return input{g, must(m, m.Prepare(host))}
}

func (in input) compareAll() {
	g, source := in.matrix, int64(0)
	for len(in.Row(int(source))) < 8 { // so that it is in the giant component
		source++
	}
	in.compareRounds()
	compare("BFS", in.Name, func(ctx context.Context, whole int64) (*rtlib.Matrix, error) {
		return work.Search(ctx, g, source, whole)
	})
	compare("SSSP", in.Name, func(ctx context.Context, whole int64) (*rtlib.Matrix, error) {
		return work.ShortestPaths(ctx, g, source, whole)
	})
	compare("Components", in.Name, func(ctx context.Context, whole int64) (*rtlib.Matrix, error) { return work.Parts(ctx, g, whole) })
	compare("Components by labels", in.Name, func(ctx context.Context, whole int64) (*rtlib.Matrix, error) { return work.Labels(ctx, g, whole) })
	const features = 16
	if wanted("Convolution", in.Name) {
		a, x := must(work.Normalised(host, g)), must(work.RandomMatrix(host, int64(in.Vertices()), features))
		w := must(work.RandomMatrix(host, features, features))
		compare("Convolution", in.Name, func(ctx context.Context, whole int64) (*rtlib.Matrix, error) {
			return work.Convolve(ctx, a, x, w, whole)
		})
	}
	if in.Vertices() <= 1<<22 { // beyond that, the threads take minutes
		compare("Triangles", in.Name, func(ctx context.Context, _ int64) (*rtlib.Matrix, error) { return work.TriangleCount(ctx, g) })
	}
}

// compareRounds times PageRank with few rounds and with more, and takes the difference.
func (in input) compareRounds() {
	const name, few, more = "A round of PageRank", 10, 30
	if !wanted(name, in.Name) {
		return
	}
	rank := func(rounds int64) task {
		return func(ctx context.Context, whole int64) (*rtlib.Matrix, error) {
			return work.Rank(ctx, in.matrix, rounds, whole)
		}
	}
	short, long := measure(rank(few)), measure(rank(more))
	round := times{(long.threads - short.threads) / (more - few), (long.resident - short.resident) / (more - few), long.moved / more}
	gpu.Free()
	peer, squares := cupyRound(in.Graph, more)
	if peer > 0 {
		sum := 0.0
		for _, r := range must(must(rank(more)(device, 1)).Floats()) {
			sum += r * r
		}
		check("CuPy", math.Abs(squares/sum-1))
	}
	round.print(name, in.Name, peer)
}

// A task returns its whole result or, for 0, a sum of it.
type task func(ctx context.Context, whole int64) (*rtlib.Matrix, error)

type times struct {
	threads, resident time.Duration // without moving the operands or the result
	moved             time.Duration // on a GPU that has none of them
}

func wanted(name, input string) bool {
	return regexp.MustCompile(*match).MatchString(name + " " + input)
}

func compare(name, input string, run task) {
	if wanted(name, input) {
		measure(run).print(name, input, 0)
	}
}

func measure(run task) (t times) {
	check("The GPU", must(work.Difference(host, must(run(host, 1)), must(run(device, 1)))))
	t.threads = best(func() {}, func() { must(run(host, 0)) })
	t.resident = best(func() {}, func() { must(run(device, 0)) })
	t.moved = best(gpu.Free, func() { must(run(device, 1)) })
	return t
}

// best runs for a second, in which kernels that are compiled in the background arrive, and at least twice.
func best(before, run func()) time.Duration {
	least := time.Duration(math.MaxInt64)
	for runs, first := 0, time.Now(); runs < 2 || time.Since(first) < time.Second; runs++ {
		before()
		start := time.Now()
		run()
		least = min(least, time.Since(start))
	}
	return least
}

func (t times) print(name, input string, peer time.Duration) {
	ms := func(d time.Duration) string {
		return strconv.FormatFloat(d.Seconds()*1000, 'f', max(0, 2-int(math.Log10(max(d.Seconds()*1000, 1)))), 64)
	}
	beside := " | "
	if peer > 0 {
		beside = fmt.Sprintf("%s | %.2fx", ms(peer), t.resident.Seconds()/peer.Seconds())
	}
	fmt.Printf("| %s | %s | %s | %s | %.1fx | %s | %s |\n",
		name, input, ms(t.threads), ms(t.resident), t.threads.Seconds()/t.resident.Seconds(), ms(t.moved), beside)
}

func check(who string, difference float64) {
	if !(difference <= 1e-10) {
		log.Fatalf("%s has a wrong answer: it is off by %g of the largest entry", who, difference)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
