package parts

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/product"
	"github.com/blastoff-lang/bl2go/rtlib/internal/reduce"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Generated programs check the operations on tiny matrices. These tests have the usual
// thresholds, and look at what programs cannot see: bits, balance, traffic and memory.

const n = 20_001

var square = store.Layout{Rows: n, Cols: n, Kind: algebra.Float}

// edges returns one rank's share of a list of weighted edges, with hubs and repeats.
func edges(count, rank, ranks int, symmetric bool) store.Triplets {
	random, b := rand.New(rand.NewPCG(1, 2)), store.Batch{}
	for k := range count {
		i, j, w := uint32(n*math.Pow(random.Float64(), 2)), uint32(random.IntN(n)), math.Float64bits(random.NormFloat64())
		if k%100 == 0 {
			i, j = i%7, j%7
		}
		if k*ranks/count == rank {
			b.Row, b.Col, b.Values = append(b.Row, i), append(b.Col, j), append(b.Values, w)
		}
	}
	return store.Triplets{Batches: []store.Batch{b}, Repeats: algebra.Add, Symmetric: symmetric, Losses: new(store.Losses)}
}

func newEnv(limit int64) *store.Env {
	return store.NewEnv(work.TeamFor(work.WithMemory(context.Background(), limit)))
}

func onRanks(ranks int, limit int64, run func(env *store.Env)) {
	collective.Together(ranks, func(g *collective.Group) {
		env := newEnv(limit)
		env.Join(g)
		run(env)
	})
}

func load(env *store.Env, count int) *store.Matrix {
	if env.Ranks == nil {
		return FromTriplets(env, square, edges(count, 0, 1, false))
	}
	return FromTriplets(env, square, edges(count, env.Ranks.Rank, env.Ranks.Size, false))
}

func cells(m *store.Matrix) []store.Cell { return slices.Collect(m.Copy().Settle().Unlike(0)) }

// everyKth returns the column that has 1 at the multiples of k.
func everyKth(env *store.Env, k int) *store.Matrix {
	var idx []uint32
	for i := 0; i < n; i += k {
		idx = append(idx, uint32(i))
	}
	return env.Fit(store.NewList(store.Layout{Rows: n, Cols: 1}, idx, nil, 1, false))
}

func denseColumn(env *store.Env) *store.Matrix {
	return shape.Random(env, store.Layout{Rows: n, Cols: 1, Kind: algebra.Float}, 1)
}

// step is a round of a search.
func step(env *store.Env, a, frontier, seen *store.Matrix) *store.Matrix {
	unseen := product.Mask{Ring: algebra.Logical, Value: entrywise.Not(entrywise.Of(seen))}
	return Multiply(env, algebra.Logical, store.Flipped{Of: a}, frontier).Masked(unseen)
}

func TestResultsHaveTheBitsOfOneProcess(t *testing.T) {
	backwards := shape.Run(0, n).List()
	slices.Reverse(backwards)
	results := func(env *store.Env) (all [][]store.Cell) {
		a, x := load(env, 80_000), denseColumn(env)
		times := func(a, b store.Operand) *store.Matrix { return Multiply(env, algebra.Arithmetic, a, b).Eval() }
		for _, m := range []*store.Matrix{
			times(a, x), times(store.Flipped{Of: a}, x), times(store.Flipped{Of: x}, a), times(a, a),
			step(env, a, everyKth(env, 3), everyKth(env, 5)), step(env, a, everyKth(env, 999), everyKth(env, 100)),
			Eval(env, entrywise.Apply("", algebra.Add, entrywise.Of(a), entrywise.Of(Transpose(env, a)))),
			Rows(env, reduce.Plus(algebra.Arithmetic), store.Flipped{Of: a}),
			Select(env, a, shape.Axis{Len: n, At: backwards}, shape.Run(1, n-1)),
			Band(env, a, 1, math.MaxInt64), Diag(env, a),
		} {
			all = append(all, cells(m))
		}
		return all
	}
	want := results(newEnv(0))
	for _, ranks := range []int{2, 5} {
		onRanks(ranks, 0, func(env *store.Env) {
			for k, got := range results(env) {
				if len(got) == 0 || !slices.Equal(got, want[k]) {
					t.Errorf("result %d differs on rank %d of %d", k, env.Ranks.Rank, ranks)
				}
			}
		})
	}
}

func TestEntriesAreDealtEvenlyAndCountedOnce(t *testing.T) {
	const ranks, count = 4, 400_000
	for _, symmetric := range []bool{false, true} {
		alone := edges(count, 0, 1, symmetric)
		want := newEnv(0).FromTriplets(square, alone)
		onRanks(ranks, 0, func(env *store.Env) {
			mine := edges(count, env.Ranks.Rank, ranks, symmetric)
			m := FromTriplets(env, square, mine)
			block, first, _ := Block(m)
			if share := float64(block.Stored()*ranks) / float64(want.Stored()); share < 0.8 || share > 1.2 {
				t.Errorf("rank %d has %.2f of an even share", env.Ranks.Rank, share)
			}
			if !slices.Equal(cells(block), cells(shape.Select(env, want.Apart(), shape.Run(first, block.Rows), shape.Run(0, n)))) {
				t.Errorf("rank %d has the wrong rows", env.Ranks.Rank)
			}
			if *mine.Losses != *alone.Losses || Of(m).HasTranspose() != symmetric {
				t.Errorf("the losses are %v, want %v; or symmetry %v is not noted", *mine.Losses, *alone.Losses, symmetric)
			}
		})
	}
}

// The model is that of docs/cluster.md: the bytes that all ranks send, leaving out reports.
func TestTrafficFollowsTheModel(t *testing.T) {
	const ranks, others = 4, 3
	onRanks(ranks, 0, func(env *store.Env) {
		check := func(what string, model float64, operation func()) {
			before := env.Ranks.Traffic.Sent
			operation()
			sent := 0.0
			for _, bytes := range collective.Each(env.Ranks, env.Ranks.Traffic.Sent-before) {
				sent += float64(bytes)
			}
			const reports = 3 * 64 * ranks * others
			if env.Ranks.Rank == 0 {
				t.Logf("%s: %.0f bytes, and %.0f in the model", what, sent, model)
				if sent < 0.97*model || sent > 1.03*model+reports {
					t.Errorf("%s is off the model", what)
				}
			}
		}
		const listed, leaving = 200_000, float64(others) / ranks
		var a, found *store.Matrix
		check("loading", 16*listed*leaving, func() { a = load(env, listed) })
		e, x := float64(Of(a).Stored()), denseColumn(env)
		pattern := func() *store.Matrix { return Eval(env, entrywise.Truth(entrywise.Of(a))) }
		check("an entry-wise chain", 0, func() { pattern() })
		check("a sum", 0, func() { All(env, reduce.Plus(algebra.Arithmetic), entrywise.Of(a)) })
		check("a dense column", 8*n*others, func() { Multiply(env, algebra.Arithmetic, a, x).Eval() })
		check("the transpose of a pattern", 8*e*leaving+4*n*others, func() { Transpose(env, pattern()) })
		check("a transpose with values", 16*e*leaving+4*n*others, func() { Transpose(env, a) })
		check("transposes again", 0, func() { Transpose(env, a); Transpose(env, Transpose(env, pattern())) })
		check("a wide frontier", n/8*others, func() { step(env, a, everyKth(env, 3), everyKth(env, 5)) })
		few := store.NewList(store.Layout{Rows: n, Cols: 1}, shape.Run(n/2, 80).List(), nil, 1, false)
		narrow := func() { found = step(env, a, few, everyKth(env, 5)) }
		narrow()
		check("a narrow frontier", float64(4*found.Stored()*others), narrow)
		check("a product of matrices", (12*e+4*n)*others, func() { Multiply(env, algebra.Arithmetic, a, a).Eval() })
		b := Eval(env, entrywise.Of(Transpose(env, a)))
		check("gathering", (12*e+4*n)*others, func() { b.Tidy() })
	})
}

func TestRowsComeInWindows(t *testing.T) {
	want := load(newEnv(0), 200_000)
	onRanks(3, 0, func(env *store.Env) {
		a := Of(load(env, 200_000))
		before := env.Ranks.Traffic.Calls
		for i := 0; i < n; i += 3 {
			if got := a.Row(i); !slices.Equal(got.Idx, want.Line(i).Idx) || !slices.Equal(got.Vals, want.Line(i).Vals) {
				t.Errorf("row %d differs", i)
			}
		}
		if calls := env.Ranks.Traffic.Calls - before; calls > 200 || a.whole != nil {
			t.Errorf("a walk over the rows took %d calls, or gathered the matrix", calls)
		}
	})
}

func TestAMatrixThatIsTooLargeIsNotGathered(t *testing.T) {
	onRanks(8, 10<<20, func(env *store.Env) {
		a := load(env, 1_000_000)
		var tooLarge *TooLarge
		if err := fault.Catch(func() { a.Tidy() }); !errors.As(err, &tooLarge) || !errors.Is(err, fault.ErrMemory) {
			t.Errorf("gathering gave %v", err)
		}
		if y := Multiply(env, algebra.Arithmetic, store.Flipped{Of: a}, denseColumn(env)).Eval(); y.Stored() != n {
			t.Errorf("a product has %d entries", y.Stored())
		}
	})
}

func TestAFaultReachesEveryRank(t *testing.T) {
	full := &fault.Error{At: "1:2", Err: fault.As(fault.ErrMemory, errors.New("full"))}
	for _, failure := range []error{fault.Overflow("3:4"), fault.ZeroDivisor("5:6"), full} {
		onRanks(3, 0, func(env *store.Env) {
			err := fault.Catch(func() {
				Agree(env, func() {
					if env.Ranks.Rank == 1 {
						panic(failure)
					}
				})
			})
			sameClass := errors.Is(err, fault.ErrMemory) == errors.Is(failure, fault.ErrMemory)
			if fmt.Sprintf("%T %[1]v", err) != fmt.Sprintf("%T %[1]v", failure) || !sameClass {
				t.Errorf("rank %d got %v, want %v", env.Ranks.Rank, err, failure)
			}
		})
	}
}
