package main

import (
	"fmt"
	"math/rand/v2"
	"runtime"

	"github.com/blastoff-lang/bl2go/bench/graphs"
	"github.com/blastoff-lang/bl2go/bench/native"
	"github.com/blastoff-lang/bl2go/bench/programs"
	"github.com/blastoff-lang/bl2go/rtlib"
)

const noNative = "\n%s is left out: build with -tags native, which needs libgraphblas-dev and libopenblas-dev.\n"

// A pair is one matrix in both libraries, and its entries in random order.
type pair struct {
	ours   *rtlib.Matrix
	theirs native.Matrix
	i, j   []uint64
	values []float64
}

func (b *bench) pair(m *rtlib.Matrix) *pair {
	p := &pair{ours: must(programs.AsFloats(ctx, m))}
	for e := range m.NonZeros() {
		p.i, p.j, p.values = append(p.i, uint64(e.Row)), append(p.j, uint64(e.Col)), append(p.values, e.Value)
	}
	rand.New(rand.NewPCG(6, 6)).Shuffle(len(p.i), func(x, y int) {
		p.i[x], p.i[y], p.j[x], p.j[y], p.values[x], p.values[y] = p.i[y], p.i[x], p.j[y], p.j[x], p.values[y], p.values[x]
	})
	if rows, cols := m.Dims(); cols == 1 {
		p.theirs = b.native.Vector(rows, p.i, p.values)
	} else {
		p.theirs = b.native.Build(rows, cols, p.i, p.j, p.values)
	}
	return p
}

func (p *pair) list() *rtlib.Matrix {
	rows := make([][]float64, len(p.i))
	for k := range rows {
		rows[k] = []float64{float64(p.i[k]), float64(p.j[k]), p.values[k]}
	}
	return must(rtlib.FromRows(rows))
}

// sparseColumn has a value at one vertex in every so many.
func sparseColumn(n, every int) *rtlib.Matrix {
	var entries []rtlib.Entry[float64]
	for u := 0; u < n; u += every {
		entries = append(entries, rtlib.Entry[float64]{Row: u, Value: float64(1 + u%7)})
	}
	return must(rtlib.FromEdges(n, 1, entries))
}

func (b *bench) kernels() {
	if b.native == nil {
		fmt.Printf(noNative, "GraphBLAS")
		return
	}
	heading("Kernels on floats, ms", "Kernel", "Graph", "bl2go", "GraphBLAS", "Ratio")
	var ratios []ratio
	type kernel = func() (*rtlib.Matrix, error)
	// prepare is not timed, and gives the kernel to time.
	compare := func(name string, in *input, prepare func() kernel, theirs func() native.Matrix) {
		if !b.rows.MatchString(name + ", " + in.Name) {
			return
		}
		var ourTime, theirTime ms
		for turn := 0; turn < 5 || turn < 50 && ourTime < 10; turn++ {
			var got *rtlib.Matrix
			var want native.Matrix
			ours := prepare()
			if turn == 0 || ourTime > 10 { // their side frees its memory as it goes
				runtime.GC()
			}
			t, u := once(func() { got = must(ours()) }), once(func() { want = theirs() })
			if turn == 0 {
				agreeInFull(name, got, want)
				ourTime, theirTime = t, u
			}
			ourTime, theirTime = min(ourTime, t), min(theirTime, u)
			want.Free()
		}
		ratios = append(ratios, ourTime.over(theirTime))
		row(name, in.Name, ourTime, theirTime, ourTime.over(theirTime))
	}
	ready := func(k kernel) func() kernel { return func() kernel { return k } }
	for _, in := range b.standard()[:2] {
		n := in.Vertices()
		a, lower := b.pair(in.matrix(true)), b.pair(must(programs.Lower(ctx, in.matrix(true))))
		other := b.pair(b.input(graphs.Uniform(*scale, 8)).fresh(true))
		dense, sparse := b.pair(rtlib.Column(randomFloats(n, 1)...)), b.pair(sparseColumn(n, 500))
		thin, mask := b.pair(b.input(graphs.Uniform(*scale, 1)).fresh(true)), b.pair(must(programs.Lower(ctx, in.matrix(false))))
		list := a.list()
		compare("matrix × dense vector", in,
			ready(func() (*rtlib.Matrix, error) { return programs.Product(ctx, a.ours, dense.ours) }),
			func() native.Matrix { return a.theirs.TimesVector(dense.theirs) })
		compare("sparse vector × matrix", in,
			ready(func() (*rtlib.Matrix, error) { return programs.RowProduct(ctx, sparse.ours, a.ours) }),
			func() native.Matrix { return a.theirs.VectorTimes(sparse.theirs) })
		compare("matrix × matrix", in,
			ready(func() (*rtlib.Matrix, error) { return programs.Product(ctx, a.ours, thin.ours) }),
			func() native.Matrix { return a.theirs.Product(thin.theirs, nil) })
		compare("masked matrix × matrix", in,
			ready(func() (*rtlib.Matrix, error) { return programs.MaskedProduct(ctx, lower.ours, lower.ours, mask.ours) }),
			func() native.Matrix { return lower.theirs.Product(lower.theirs, mask.theirs) })
		compare("entry-wise sum", in,
			ready(func() (*rtlib.Matrix, error) { return programs.Plus(ctx, a.ours, other.ours) }),
			func() native.Matrix { return a.theirs.Plus(other.theirs) })
		compare("entry-wise product", in,
			ready(func() (*rtlib.Matrix, error) { return programs.Times(ctx, a.ours, lower.ours) }),
			func() native.Matrix { return a.theirs.Times(lower.theirs) })
		compare("transpose, not cached", in,
			func() kernel {
				m := must(programs.Lower(ctx, a.ours))
				return func() (*rtlib.Matrix, error) { return programs.Transpose(ctx, m) }
			},
			lower.theirs.Transpose)
		compare("row sums", in, ready(func() (*rtlib.Matrix, error) { return programs.RowSums(ctx, a.ours) }), a.theirs.RowSums)
		compare("build from edges", in,
			ready(func() (*rtlib.Matrix, error) { return programs.Build(ctx, list, rtlib.Scalar(n)) }),
			func() native.Matrix { return b.native.Build(n, n, a.i, a.j, a.values) })
		for _, p := range []*pair{a, lower, other, dense, sparse, thin, mask} {
			p.theirs.Free()
		}
	}
	row("**Geometric mean**", "", "", "", geometricMean(ratios))
}

// agreeInFull checks every entry of a result that has no zeros stored.
func agreeInFull(what string, got *rtlib.Matrix, want native.Matrix) {
	i, j, values := want.Entries()
	agree(what+", entries", float64(got.NNZ()), float64(len(values)))
	if rows, _ := got.Dims(); rows == 1 {
		i, j = j, i
	}
	for k, x := range values {
		if entry := got.At(int(i[k]), int(j[k])); entry != x {
			agree(fmt.Sprintf("%s, entry (%d, %d)", what, i[k], j[k]), entry, x)
		}
	}
}
