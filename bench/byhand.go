package main

import (
	"context"
	"fmt"
	"math"

	"github.com/blastoff-lang/bl2go/bench/graphs"
	"github.com/blastoff-lang/bl2go/bench/plain"
	"github.com/blastoff-lang/bl2go/bench/programs"
	"github.com/blastoff-lang/bl2go/rtlib"
)

type binary = func(ctx context.Context, a, b *rtlib.Matrix) (*rtlib.Matrix, error)

func (b *bench) matVec() {
	heading("Matrix × vector beside a Go loop, ms", "Semiring", "Graph", "Go, 1 thread", "bl2go, 1 thread", "Ratio", "bl2go, 2 threads", "Speed-up")
	for _, in := range b.standard() {
		x, weights := randomFloats(in.Vertices(), 1), in.Weights()
		truths, bits := make([]bool, len(x)), make([]int64, len(x))
		for u := range x {
			if truths[u] = x[u] < 0.2; truths[u] {
				bits[u] = 1
			}
		}
		var want []float64
		var wantTruths []bool
		for _, c := range []struct {
			name   string
			run    binary
			a, x   *rtlib.Matrix
			byHand func()
		}{
			{"plus-times", programs.Product, must(programs.AsFloats(ctx, in.matrix(true))), rtlib.Column(x...),
				func() { want = plain.PlusTimes(in.Graph, weights, x) }},
			{"min-plus", programs.MinPlusProduct, must(programs.AsCosts(ctx, in.matrix(true))), rtlib.Column(x...),
				func() { want = plain.MinPlus(in.Graph, weights, x) }},
			{"logical", programs.LogicalProduct, in.matrix(false), rtlib.Column(bits...),
				func() { want, wantTruths = want[:0], plain.Logical(in.Graph, truths) }},
		} {
			if !b.rows.MatchString(c.name + ", " + in.Name) {
				continue
			}
			var got *rtlib.Matrix
			ours := func() { got = must(c.run(ctx, c.a, c.x)) }
			var single []ms
			withThreads(1, func() { single = race(c.byHand, ours) })()
			var double ms
			withThreads(2, func() { double = race(ours)[0] })()
			for _, truth := range wantTruths {
				want = append(want, map[bool]float64{true: 1}[truth])
			}
			agreeOn(c.name, got, want)
			row(c.name, in.Name, single[0], single[1], single[1].over(single[0]), double, single[1].over(double))
		}
	}
}

func (b *bench) declared() {
	heading("A declared semiring beside the built-in one that it copies, ms", "Product", "Graph", "Declared", "Built in", "Ratio")
	for _, in := range b.standard() {
		n := in.Vertices()
		floats, costs := must(programs.AsFloats(ctx, in.matrix(true))), must(programs.AsCosts(ctx, in.matrix(true)))
		dense := rtlib.Column(randomFloats(n, 1)...)
		for _, c := range []struct {
			name         string
			own, builtIn binary
			a, x         *rtlib.Matrix
		}{
			{"plus-times, dense vector", programs.OwnProduct, programs.Product, floats, dense},
			{"min-plus, dense vector", programs.OwnMinPlusProduct, programs.MinPlusProduct, costs, dense},
			{"min-plus, sparse vector", programs.OwnMinPlusProduct, programs.MinPlusProduct, costs, must(programs.AsCosts(ctx, sparseColumn(n, 100)))},
		} {
			var got, want *rtlib.Matrix
			times := race(func() { got = must(c.own(ctx, c.a, c.x)) }, func() { want = must(c.builtIn(ctx, c.a, c.x)) })
			for u := range n {
				agree(c.name, got.At(u, 0), want.At(u, 0))
			}
			row(c.name, in.Name, times[0], times[1], times[0].over(times[1]))
		}
	}
}

func (b *bench) programs() {
	heading("Plain programs beside the same method in Go, ms", "Program", "Graph", "bl2go", "Go", "Ratio", "Allocated, MiB")
	compare := func(name string, in *input, ours func() (*rtlib.Matrix, error), byHand func(), verify func(*rtlib.Matrix)) {
		if !b.rows.MatchString(name + ", " + in.Name) {
			return
		}
		var got *rtlib.Matrix
		times := race(func() { got = must(ours()) }, byHand)
		verify(got)
		_, bytes := allocated(func() { must(ours()) })
		row(name, in.Name, times[0], times[1], times[0].over(times[1]), bytes>>20)
	}
	levels := func(in *input) {
		g, source := in.matrix(false), in.sources()[0]
		var want []int64
		compare("levels.bl", in, func() (*rtlib.Matrix, error) { return programs.PlainLevels(ctx, g, rtlib.Scalar(source)) },
			func() { want = plain.Levels(in.Graph, source) }, func(got *rtlib.Matrix) { agreeOn("levels", got, want) })
	}
	for _, in := range b.standard() {
		g := in.matrix(false)
		var ranks []float64
		var triangles int64
		levels(in)
		compare("ranks.bl", in, func() (*rtlib.Matrix, error) { return programs.PlainRanks(ctx, g) },
			func() { ranks = plain.Ranks(in.Graph, 20, 0) }, func(got *rtlib.Matrix) { agreeOn("ranks", got, ranks) })
		compare("triangles.bl", in, func() (*rtlib.Matrix, error) { return programs.PlainTriangles(ctx, g) },
			func() { triangles = plain.Triangles(in.Graph) }, func(got *rtlib.Matrix) { agree("triangles", got.At(0, 0), float64(triangles)) })
	}
	for _, factor := range []float64{0.1, 10} {
		levels(b.input(graphs.Grid(int(math.Sqrt(factor * float64(b.standard()[2].Vertices()))))))
	}
}

func (b *bench) loops() {
	heading("Loops over numbers beside the same loops in Go, ms", "Program", "bl2go", "Go", "Ratio", "Allocations in all")
	compare := func(name string, ours func() (*rtlib.Matrix, error), byHand func() []float64) {
		if !b.rows.MatchString(name) {
			return
		}
		var got *rtlib.Matrix
		var want []float64
		times := race(func() { got = must(ours()) }, func() { want = byHand() })
		agreeOn(name, got, want)
		objects, _ := allocated(func() { must(ours()) })
		row(name, times[0], times[1], times[0].over(times[1]), objects)
	}
	const limit, term, n = 10_000_000, 35, 300
	x, y := randomFloats(n*n, 1), randomFloats(n*n, 2)
	left, right := square(x, n), square(y, n)
	compare("sieve.bl to 10^7", func() (*rtlib.Matrix, error) { return programs.Sieve(ctx, rtlib.Scalar(limit)) },
		func() []float64 { return []float64{float64(plain.CountPrimes(limit))} })
	compare(fmt.Sprint("Fibonacci of ", term), func() (*rtlib.Matrix, error) { return programs.Fibonacci(ctx, rtlib.Scalar(term)) },
		func() []float64 { return []float64{float64(plain.Fibonacci(term))} })
	compare(fmt.Sprintf("%dx%d product in three loops", n, n), func() (*rtlib.Matrix, error) { return programs.TripleLoop(ctx, left, right) },
		func() []float64 { return plain.TripleLoop(x, y, n) })
}
