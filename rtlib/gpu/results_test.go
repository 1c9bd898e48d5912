package gpu_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib"
	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/kernel"
	"github.com/blastoff-lang/bl2go/rtlib/rt"
)

// agrees requires p to use the device unasked, and to give the host's numbers to within that share of each.
func (f *fixture) agrees(t *testing.T, p program, tolerance float64) {
	t.Helper()
	got, want := p.floats(f.context(), t), p.floats(context.Background(), t)
	if f.latest.Traffic().Operations == 0 {
		t.Error("nothing ran on the device")
	}
	for k := range want {
		if got[k] != want[k] && !(math.Abs(got[k]-want[k]) <= tolerance*math.Abs(want[k])) {
			t.Fatalf("entry %d is %v, but on the host %v", k, got[k], want[k])
		}
	}
}

func TestRoundsOnASkewedGraph(t *testing.T) {
	f, g := open(t, nil), skewed(t)
	f.agrees(t, powerMethod(g, 3), 1e-12)
	for _, ring := range []*rt.Ring{rt.Minplus, rt.Maxmin, rt.Logical} {
		// A search pushes while it is narrow and pulls while it is wide, once the graph has a transpose.
		search := func(r *rt.Task) *rt.Matrix {
			G := r.Import("G", g)
			G = r.Eval(r.Where("", G, G, ring.Zero))
			best := r.Eval(r.Where("", r.Range("", rt.Int(vertices)), ring.Zero, ring.One))
			for moved := best; r.Any(r.DotNotEqual("", moved, ring.Zero)); {
				next := r.Eval(r.Plus("", ring, best, r.Product("", ring, r.Transpose("", G), moved)))
				moved, best = r.Eval(r.Where("", r.DotEqual("", next, best), ring.Zero, next)), next
			}
			return best
		}
		t.Run(ring.Name, func(t *testing.T) {
			f.agrees(t, search, 0)
			f.agrees(t, search, 0)
		})
	}
	t.Run("wide", func(t *testing.T) {
		f.agrees(t, func(r *rt.Task) *rt.Matrix {
			H := r.Eval(r.Product("", rt.Arithmetic, r.Import("G", g), random(r, vertices, 5)))
			return r.Eval(r.Product("", rt.Arithmetic, r.Transpose("", H), H)) // whose inner dimension is split
		}, 1e-12)
	})
}

// longChain is more than a plan has room for, in steps, in inputs and in results.
func longChain(g *rtlib.Matrix) program {
	return func(r *rt.Task) *rt.Matrix {
		G := r.Import("G", g)
		var terms []*rt.Matrix
		for k := range int64(20) {
			terms = append(terms, r.Eval(r.Product("", rt.Arithmetic, G, r.Full("", rt.Ints(2, 1, vertices, 1), rt.Int(k+1)))))
		}
		var sum rt.Operand = rt.Int(0)
		for k, term := range terms {
			terms[k] = r.Eval(r.Where("", r.DotLess("", term, rt.Int(500)), r.Sqrt("", term), rt.Float(float64(k))))
		}
		for _, term := range terms {
			sum = r.DotMinus("", term, sum)
		}
		return r.Eval(r.DotPlus("", sum, rt.Int(r.Nnz("", terms[0]))))
	}
}

func TestPlansGiveTheSameBitsWhetherReadOrCompiled(t *testing.T) {
	f, g := open(t, nil), skewed(t)
	defer func(usual int) { kernel.CompileFrom = usual }(kernel.CompileFrom)
	var sums [][]float64
	for _, kernel.CompileFrom = range []int{math.MaxInt, 0} {
		f.agrees(t, longChain(g), 0)
		sums = append(sums, powerMethod(g, 3).floats(f.context(), t))
	}
	if !slices.Equal(sums[0], sums[1]) {
		t.Error("the sums of floats differ")
	}
}

func TestOverflowIsAnErrorAtItsOperator(t *testing.T) {
	f, g := open(t, nil), skewed(t)
	ones := func(r *rt.Task, n int64) *rt.Matrix { return r.Full("", rt.Ints(2, 1, vertices, 1), rt.Int(n)) }
	for line, p := range map[int]program{
		1: func(r *rt.Task) *rt.Matrix {
			return r.Eval(r.Product("1:1", rt.Arithmetic, r.Import("G", g), ones(r, 1<<55)))
		},
		2: func(r *rt.Task) *rt.Matrix {
			y := r.Eval(r.Product("1:1", rt.Arithmetic, r.Import("G", g), ones(r, 2)))
			r.Eval(r.DotPlus("3:1", r.DotTimes("2:1", y, rt.Int(1<<55)), rt.Int(1))) // though nothing reads it
			return y
		},
		3: func(r *rt.Task) *rt.Matrix {
			y := r.Eval(r.Product("1:1", rt.Arithmetic, r.Import("G", g), ones(r, 1<<42)))
			return r.Eval(r.Sum("3:1", rt.Arithmetic, y))
		},
	} {
		_, err := p.run(f.context())
		if located, ok := errors.AsType[*rtlib.Error](err); !ok || !errors.Is(err, rtlib.ErrOverflow) || located.Line != line {
			t.Errorf("got %v, want an overflow on line %d", err, line)
		}
		if f.latest.Traffic().Received == 0 {
			t.Errorf("line %d did not try the device", line)
		}
	}
}

func TestAWrittenOperandIsSentAgain(t *testing.T) {
	f, g := open(t, nil), skewed(t)
	f.agrees(t, func(r *rt.Task) *rt.Matrix {
		G, x := r.Import("G", g), random(r, vertices, 1)
		before := r.Eval(r.Product("", rt.Arithmetic, G, x))
		r.SetFloat("", x, 0, 0, 1e6)
		r.SetInt("", G, 1, 2, 1000)
		r.SetFloat("", before, 3, 0, r.FloatAt("", before, 4, 0))
		return r.Eval(r.DotPlus("", r.Product("", rt.Arithmetic, G, x), before))
	}, 1e-12)
}

func TestSmallAndNarrowWorkStaysOnTheHost(t *testing.T) {
	f, g := open(t, nil), skewed(t)
	program(func(r *rt.Task) *rt.Matrix {
		small := random(r, 200, 200)
		r.Eval(r.Product("", rt.Arithmetic, r.Eval(r.DotPlus("", small, small)), small))
		from := r.Zero("", rt.Int(vertices), rt.Int(1))
		r.SetInt("", from, vertices/2, 0, 1)
		return r.Eval(r.Product("", rt.Logical, r.Transpose("", r.Import("G", g)), from))
	}).floats(f.context(), t)
	if traffic := f.latest.Traffic(); traffic.Operations+traffic.Sent > 0 {
		t.Errorf("the device had %+v", traffic)
	}
}

func TestASearchThatStaysNarrowGoesBackToTheHost(t *testing.T) {
	// A wide start, from which only a path leads on.
	const wide, rounds = 1 << 11, 2000
	var edges []rtlib.Entry[int64]
	for u := range vertices - 1 {
		edges = append(edges, rtlib.Entry[int64]{Row: u, Col: u + 1, Value: 1})
		for v := 0; u < wide && v < 600; v++ {
			edges = append(edges, rtlib.Entry[int64]{Row: u, Col: (u + 2 + v) % wide, Value: 1})
		}
	}
	g, err := rtlib.FromEdges(vertices, vertices, edges, rtlib.Repeats("min"))
	if err != nil {
		t.Fatal(err)
	}
	f := open(t, nil)
	for _, ring := range []*rt.Ring{rt.Logical, rt.Arithmetic} {
		f.agrees(t, func(r *rt.Task) *rt.Matrix {
			G, frontier := r.Import("G", g), r.Eval(r.DotLess("", r.Range("", rt.Int(vertices)), rt.Int(wide)))
			seen := rt.Copy(frontier)
			for range rounds {
				frontier = r.Eval(r.Masked("", ring, r.Product("", ring, r.Transpose("", G), frontier), r.Not("", seen)))
				seen = r.Eval(r.Plus("", ring, rt.Spent(seen), frontier))
			}
			return seen
		}, 0)
		if taken := f.latest.Traffic().Operations; taken > rounds/4 {
			t.Errorf("under #%s the device took %d operations of %d rounds", ring.Name, taken, rounds)
		}
	}
}

func TestAChainOfDenseProductsIsStillReordered(t *testing.T) {
	f := open(t, nil)
	program(func(r *rt.Task) *rt.Matrix {
		A := random(r, 2000, 2000)
		return r.Eval(r.Product("", rt.Arithmetic, r.Product("", rt.Arithmetic, A, A), random(r, 2000, 1)))
	}).floats(f.context(), t)
	if sent := f.latest.Traffic().Sent; sent > 0 {
		t.Errorf("%d bytes were sent, for two products with a vector", sent)
	}
}
