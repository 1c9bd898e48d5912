package main

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"runtime/metrics"
	"slices"

	"github.com/blastoff-lang/bl2go/bench/formulas"
	"github.com/blastoff-lang/bl2go/bench/graphs"
	"github.com/blastoff-lang/bl2go/rtlib"
)

// A formula is one computation, as it is printed and as an expert would rearrange it.
type formula struct {
	name            string
	written, byHand func(ctx context.Context, a, x, features *rtlib.Matrix) (*rtlib.Matrix, error)
}

var printed = []formula{
	{"A^T * A * x", formulas.Authority, formulas.AuthorityByHand},
	{"A^3 * x", formulas.Walks, formulas.WalksByHand},
	{"trace(A^3)", formulas.ClosedWalks, formulas.ClosedWalksByHand},
	{"sum(A * A)", formulas.Wedges, formulas.WedgesByHand},
	{"Google matrix, 10 rounds", formulas.Google, formulas.GoogleByHand},
	{"modularity matrix, 10 rounds", formulas.ModularityMatrix, formulas.ModularityMatrixByHand},
	{"A @ exp(X * X^T)", formulas.Attention, formulas.AttentionByHand},
	{"diag(k .+ 1)^-1 * A * x", formulas.NeighbourMean, formulas.NeighbourMeanByHand},
	{"solve(I(n) - A .* 0.01, x)", formulas.KatzIndex, formulas.KatzIndexByHand},
	{"(A + A^T) * x", formulas.Symmetrised, formulas.SymmetrisedByHand},
	{"x^T * L * x", formulas.Smoothness, formulas.SmoothnessByHand},
	{"graph convolution", formulas.Convolution, formulas.ConvolutionByHand},
	{"diag(A * A * A)", formulas.LocalTriangles, formulas.LocalTrianglesByHand},
	{"C^4 * x, min-plus", formulas.CheapestWalks, formulas.CheapestWalksByHand},
	{"a row of A * A^T", formulas.CommonNeighbours, formulas.CommonNeighboursByHand},
	{"centring matrix", formulas.Centred, formulas.CentredByHand},
	{"Katz series", formulas.Series, formulas.SeriesByHand},
	{"personalised PageRank by ^-1", formulas.Restart, formulas.RestartByHand},
	{"label spreading by solve", formulas.Spreading, formulas.SpreadingByHand},
	{"(I + L)^-1 * x", formulas.Opinions, formulas.OpinionsByHand},
	{"trace(X^T * B * X)", formulas.SoftModularity, formulas.SoftModularityByHand},
	{"least squares", formulas.Regression, formulas.RegressionByHand},
	{"hat matrix diagonal", formulas.Leverage, formulas.LeverageByHand},
	{"annihilator matrix", formulas.Residuals, formulas.ResidualsByHand},
	{"multiplicative update", formulas.FactorUpdate, formulas.FactorUpdateByHand},
	{"completion gradient", formulas.CompletionGradient, formulas.CompletionGradientByHand},
	{"distances on edges", formulas.EdgeLengths, formulas.EdgeLengthsByHand},
	{"linear attention", formulas.LinearAttention, formulas.LinearAttentionByHand},
	{"Adamic-Adar on edges", formulas.AdamicAdar, formulas.AdamicAdarByHand},
	{"Jaccard on edges", formulas.Overlap, formulas.OverlapByHand},
	{"lazy walk W^6 * x", formulas.LazyWalk, formulas.LazyWalkByHand},
	{"(I + A)^3 * x, logical", formulas.Neighbourhood, formulas.NeighbourhoodByHand},
	{"heat kernel series", formulas.Heat, formulas.HeatByHand},
	{"transitivity", formulas.Transitivity, formulas.TransitivityByHand},
}

// wanted are formulas for which deferring is the wrong guess.
var wanted = []formula{
	{"A * X, every entry", formulas.Needed, formulas.NeededAtOnce},
	{"A * X, in 1,000 products", formulas.UsedOften, formulas.UsedOftenAtOnce},
	{"A * X, an entry of each row", formulas.ReadOften, formulas.ReadOftenAtOnce},
	{"a sum, in 1,000 two-hop queries", formulas.SearchedOften, formulas.SearchedOftenAtOnce},
}

func (b *bench) formulas() {
	heading("Formulas as printed, beside their best rearrangement by hand", "Formula", "Graph", "As printed, ms", "By hand, ms", "Time", "Memory")
	for _, g := range []func() *graphs.Graph{
		func() *graphs.Graph { return graphs.Uniform(*scale-2, 16) },
		func() *graphs.Graph { return graphs.Kronecker(*scale - 2) },
		func() *graphs.Graph { return graphs.Uniform(*scale+2, 16) },
	} {
		b.compareFormulas(b.input(g()), printed)
	}
	heading("Formulas that are better formed", "Formula", "Graph", "Left to the planner, ms", "Formed at once, ms", "Time", "Memory")
	b.compareFormulas(b.input(graphs.Uniform(*scale-2, 16)), wanted)
}

func (b *bench) compareFormulas(in *input, list []formula) {
	const width = 16
	n := in.Vertices()
	a, x := in.matrix(false), rtlib.Column(randomFloats(n, 1)...)
	features := must(rtlib.FromRows(slices.Collect(slices.Chunk(randomFloats(n*width, 2), width))))
	graphBytes := float64(4*len(in.Columns) + 8*n)
	var times, memories []ratio
	for _, f := range list {
		if !b.rows.MatchString(f.name + ", " + in.Name) {
			continue
		}
		var got, want *rtlib.Matrix
		written := func() { got = must(f.written(ctx, a, x, features)) }
		byHand := func() { want = must(f.byHand(ctx, a, x, features)) }
		// What takes seconds is steady enough after one turn.
		took := []ms{bestOf(1, written), bestOf(1, byHand)}
		if took[0]+took[1] < 2000 {
			took = race(written, byHand)
		}
		agreeInNorm(f.name, got, want)
		got, want = nil, nil
		memory := ratio((graphBytes + peakGrowth(written)) / (graphBytes + peakGrowth(byHand)))
		times, memories = append(times, took[0].over(took[1])), append(memories, memory)
		row(f.name, in.Name, took[0], took[1], took[0].over(took[1]), memory)
	}
	if len(times) > 0 {
		row("**Geometric mean**", in.Name, "", "", geometricMean(times), geometricMean(memories))
		row("**Worst**", in.Name, "", "", slices.Max(times), slices.Max(memories))
	}
}

// agreeInNorm checks every entry against the largest, since regrouped sums cancel differently.
func agreeInNorm(what string, got, want *rtlib.Matrix) {
	gotRows, gotCols := got.Dims()
	if rows, cols := want.Dims(); rows != gotRows || cols != gotCols {
		panic(fmt.Sprintf("%s: got %dx%d, want %dx%d", what, gotRows, gotCols, rows, cols))
	}
	largest := 0.0
	for e := range want.NonZeros() {
		if !math.IsInf(e.Value, 0) {
			largest = max(largest, math.Abs(e.Value))
		}
	}
	sides := []*rtlib.Matrix{want}
	if got.NNZ() != want.NNZ() {
		sides = append(sides, got)
	}
	for _, m := range sides {
		for e := range m.NonZeros() {
			if g, w := got.At(e.Row, e.Col), want.At(e.Row, e.Col); g != w && !(math.Abs(g-w) <= 1e-8*largest) {
				panic(fmt.Sprintf("%s, entry %d, %d: got %v, want %v", what, e.Row, e.Col, g, w))
			}
		}
	}
}

// peakGrowth returns by how many bytes f raises the live heap at its highest, with the collector running all the time.
func peakGrowth(f func()) float64 {
	live := func() float64 {
		runtime.GC()
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		return float64(sample[0].Value.Uint64())
	}
	runtime.GC() // a second collection empties the pools
	before, done := live(), make(chan struct{})
	go func() {
		defer close(done)
		f()
	}()
	for peak := before; ; {
		select {
		case <-done:
			return max(peak, live()) - before
		default:
			peak = max(peak, live())
		}
	}
}
