package rt

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
)

func run(t *testing.T, program func(r *Task)) {
	t.Helper()
	if err := Run(context.Background(), &Source{}, nil, program); err != nil {
		t.Fatal(err)
	}
}

func column(values ...int64) *Matrix { return Ints(len(values), 1, values...) }

// randomGraph has n vertices, and about that many edges with weights that round in sums.
func randomGraph(r *Task, n, edges, seed int64) *Matrix {
	list := r.Random("", column(edges, 3), Int(seed))
	scaled := r.DotTimes("", list, Floats(1, 3, float64(n), float64(n), 1))
	return r.FromEdges("", r.Where("", Ints(1, 3, 1, 1, 0), r.Floor("", scaled), list), Int(n), Text("min"))
}

func TestResultsAreTheSameBitsOnAnyNumberOfThreads(t *testing.T) {
	results := func(threads int) (all [][]algebra.Word) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
		run(t, func(r *Task) {
			const n = 40_000
			a, x, square := randomGraph(r, n, 8*n, 1), r.Random("", column(n, 1), Int(2)), r.Random("", Int(300), Int(3))
			few := r.Eval(r.DotTimes("", x, r.DotLess("", x, Float(0.1))))
			product := func(a, b Operand) Operand { return r.Product("", Arithmetic, a, b) }
			for _, result := range []Operand{
				product(a, x), product(r.Transpose("", a), x), product(r.Transpose("", a), few), product(a, few),
				r.Masked("", Arithmetic, product(r.Transpose("", a), few), r.Not("", few)),
				product(a, a), r.Masked("", Arithmetic, product(a, r.Transpose("", a)), r.Plus("", Arithmetic, a, r.I("", Int(n)))),
				product(square, square), r.Sum("", Arithmetic, a), r.Sum("", Arithmetic, square),
				r.PlusReduce("", Arithmetic, r.Transpose("", a)), r.PlusReduce("", Arithmetic, square),
			} {
				all = append(all, r.Edges("", result).Vals)
			}
		})
		return all
	}
	one, five := results(1), results(5)
	for k := range one {
		if len(one[k]) == 0 || !slices.Equal(one[k], five[k]) {
			t.Errorf("result %d is empty, or differs between one thread and five", k)
		}
	}
}

// A product's form depends on whether it pushed or pulled, and the rounding of
// a sum on the form. So that choice must not depend on the threads either.
func TestTheChoiceOfKernelIsTheSameOnAnyNumberOfThreads(t *testing.T) {
	totals := func(threads int) (all []algebra.Num) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
		run(t, func(r *Task) {
			const n = 200_000
			a, x := randomGraph(r, n, 4*n, 1), r.Random("", column(n, 1), Int(2))
			r.Eval(r.Transpose("", a)) // so that it can go either way
			for share := 0.01; share < 0.2; share += 0.01 {
				few := r.Eval(r.DotTimes("", x, r.DotLess("", x, Float(share))))
				all = append(all, r.Sum("", Arithmetic, r.Eval(r.Product("", Arithmetic, a, few))))
			}
		})
		return all
	}
	if one, many := totals(1), totals(16); !slices.Equal(one, many) {
		t.Errorf("one thread gives\n%v\nand sixteen\n%v", one, many)
	}
}

// The dense reference cannot hold matrices large enough for these kernels to
// use several threads, so they are checked against each other.
func TestLargeSparseKernelsAgree(t *testing.T) {
	run(t, func(r *Task) {
		const n = 30_000
		whole := func(seed int64) *Matrix {
			return r.Eval(r.ToInteger("", r.Floor("", r.DotTimes("", randomGraph(r, n, 10*n, seed), Int(9)))))
		}
		a, b := whole(1), whole(2)
		x := r.Eval(r.Mod("", r.Range("", Int(n)), Int(5)))
		times := func(a, b Operand) Operand { return r.Product("", Arithmetic, a, b) }
		flip := func(a Operand) Operand { return r.Transpose("", a) }
		ab, ones := r.Eval(times(a, b)), r.Eval(r.DotNotEqual("", r.Plus("", Arithmetic, a, b), Int(0)))
		early, pattern := r.Eval(r.DotLess("", r.Range("", Int(n)), Int(n/2))), r.Eval(r.DotNotEqual("", a, Int(0)))
		for name, sides := range map[string][2]Operand{
			"some rows made equal":     {times(r.Where("", early, pattern, a), x), r.Where("", early, times(pattern, x), times(a, x))},
			"some rows dropped":        {times(r.DotTimes("", early, a), x), r.DotTimes("", early, times(a, x))},
			"equal entries merged":     {times(r.DotMinus("", pattern, b), x), r.DotMinus("", times(pattern, x), times(b, x))},
			"three patterns":           {r.DotMinus("", r.DotPlus("", a, ab), b), r.DotPlus("", r.Eval(r.DotMinus("", a, b)), ab)},
			"(AB)x = A(Bx)":            {times(ab, x), times(a, times(b, x))},
			"(AB)' = B'A'":             {flip(ab), times(flip(b), flip(a))},
			"(A+B)x = Ax+Bx":           {times(r.Plus("", Arithmetic, a, b), x), r.Plus("", Arithmetic, times(a, x), times(b, x))},
			"x'A = (A'x)'":             {times(flip(x), b), flip(times(r.Eval(flip(b)), x))},
			"a mask by rows":           {r.Masked("", Arithmetic, times(a, b), ones), r.Times("", Arithmetic, ab, ones)},
			"a mask by dots":           {r.Masked("", Arithmetic, times(a, flip(r.Eval(flip(b)))), r.I("", Int(n))), r.Diag("", r.Diag("", ab))},
			"a count":                  {r.Sum("", Arithmetic, r.Masked("", Arithmetic, times(ones, ones), ones)), r.Sum("", Arithmetic, r.Times("", Arithmetic, times(ones, ones), ones))},
			"tril + triu":              {r.Plus("", Arithmetic, r.Tril("", a, Int(0)), r.Triu("", a, Int(1))), a},
			"a background that counts": {times(r.DotPlus("", a, Int(1)), x), r.DotPlus("", times(a, x), r.Sum("", Arithmetic, x))},
		} {
			left, right := r.Eval(sides[0]), r.Eval(sides[1])
			if !r.Any(left) || !r.Equal("", left, right) {
				t.Errorf("%s does not hold", name)
			}
		}
	})
}

// The matrices are new, so they have no transposes, and a frontier must be pushed.
func TestALargeFrontierReachesWhatArithmeticDoes(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	run(t, func(r *Task) {
		const n = 200_000
		graph := func() Operand { return r.Transpose("", r.DotNotEqual("", randomGraph(r, n, 8*n, 1), Int(0))) }
		some := func(seed int64) *Matrix {
			return r.Eval(r.DotLess("", r.Random("", column(n, 1), Int(seed)), Float(0.12)))
		}
		a, frontier, seen := r.Eval(graph()), some(2), some(3)
		want := r.Eval(r.Times("", Logical, r.Product("", Arithmetic, a, frontier), r.Not("", seen)))
		if got := r.Masked("", Logical, r.Product("", Logical, graph(), frontier), r.Not("", seen)); !r.Any(want) || !r.Equal("", got, want) {
			t.Error("the logical product differs")
		}
		lowest := r.Eval(r.Where("", want, r.RowArgmax("", r.DotTimes("", a, r.Transpose("", frontier))), Int(-1)))
		if !r.Equal("", r.Witnesses("", graph(), frontier, r.Not("", seen)), lowest) {
			t.Error("the witnesses differ")
		}
	})
}

// A transposition packs a row and part of a column into one index, so many rows leave it few bits.
func TestTransposingWithManyRows(t *testing.T) {
	run(t, func(r *Task) {
		const n = 1 << 22
		a := randomGraph(r, n, 100_000, 1)
		swapped := r.FromEdges("", r.Select("", r.Edges("", a), All, column(1, 0, 2)), Int(n))
		if got := r.env.Transpose(a); got.Stored() == 0 || !slices.Equal(r.Edges("", got).Vals, r.Edges("", swapped).Vals) {
			t.Error("the transpose differs from the edges turned round")
		}
	})
}

func allocatedBy(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestVastSparseMatricesTakeLittleMemory(t *testing.T) {
	run(t, func(r *Task) {
		bytes := allocatedBy(func() {
			m := r.Zero("", Int(1_000_000))
			for i := range int64(10) {
				r.SetInt("", m, 99_999*i, 7*i, i+1)
			}
			if sum := r.Sum("", Arithmetic, r.Not("", m)); sum != Int(1e12-10) {
				t.Errorf("%v entries are 0", sum)
			}
			if sum := r.Sum("", Arithmetic, r.Product("", Arithmetic, m, r.Transpose("", m))); sum != Int(385) {
				t.Errorf("the squares add up to %v", sum)
			}
		})
		if bytes > 100<<20 {
			t.Errorf("allocated %d MiB", bytes>>20)
		}
	})
}

func TestARoundAllocatesWhatItTouches(t *testing.T) {
	run(t, func(r *Task) {
		const n, rounds = 1 << 21, 3000
		steps := r.Range("", Int(n-1))
		path := r.FromEdges("", r.Transpose("", r.Concat("", r.Transpose("", steps), r.Transpose("", r.DotPlus("", steps, Int(1))))), Int(n))
		frontier, level := r.Zero("", Int(n), Int(1)), r.Full("", column(n, 1), Int(-1))
		r.SetInt("", frontier, 0, 0, 1)
		seen := frontier.Copy()
		bytes := allocatedBy(func() {
			for depth := range int64(rounds) {
				r.StoreWhere("", level, Int(depth), frontier)
				frontier = r.Eval(r.Masked("", Logical, r.Product("", Logical, r.Transpose("", path), Spent(frontier)), r.Not("", seen)))
				seen = r.Eval(r.Plus("", Logical, Spent(seen), frontier))
			}
		})
		if got := r.IntAt("", level, rounds-1, 0); got != rounds-1 || bytes/rounds > n/64 {
			t.Errorf("reached level %d with %d bytes a round", got, bytes/rounds)
		}
	})
}

func TestOverflowIsAnErrorInEveryKernel(t *testing.T) {
	run(t, func(r *Task) {
		const big = math.MaxInt64/2 + 1
		dense, x := r.Eval(r.DotPlus("", r.Reshape("", r.Range("", Int(40*40)), Int(40)), Int(big))), r.Range("", Int(2), Int(42))
		sparse := r.Eval(r.DotTimes("", r.I("", Int(40)), Int(big)))
		for name, kernel := range map[string]func() Operand{
			"a dense sum":      func() Operand { return r.Plus("", Arithmetic, dense, dense) },
			"a sparse sum":     func() Operand { return r.Plus("", Arithmetic, sparse, sparse) },
			"a background":     func() Operand { return r.DotTimes("", r.DotMinus("", Int(big), sparse), Int(2)) },
			"a dense product":  func() Operand { return r.Product("", Arithmetic, dense, dense) },
			"a min-plus":       func() Operand { return r.Product("", Minplus, dense, dense) },
			"a sparse product": func() Operand { return r.Product("", Arithmetic, sparse, sparse) },
			"a pull":           func() Operand { return r.Product("", Arithmetic, sparse, x) },
			"a convolution":    func() Operand { return r.Convolve("", Arithmetic, dense, Ints(1, 2, 1, 1)) },
			"a total":          func() Operand { return r.Sum("", Arithmetic, sparse) },
			"a row's total":    func() Operand { return r.PlusReduce("", Arithmetic, dense) },
			"a power":          func() Operand { return r.DotPower("", x, Int(40)) },
			"a negation":       func() Operand { return r.Neg("", column(1, math.MinInt64)) },
			"a quotient":       func() Operand { return r.Div("", column(1, math.MinInt64), Int(-1)) },
			"a Kronecker":      func() Operand { return r.Kron("", sparse, x) },
			"an accumulation":  func() Operand { r.StorePlus("", Arithmetic, x, Int(big), column(0, 0)); return x },
		} {
			var overflow fault.Overflow
			if err := fault.Catch(func() { r.Eval(kernel()) }); !errors.As(err, &overflow) {
				t.Errorf("%s gave %v", name, err)
			}
		}
		if first := r.IntAt("", x, 0, 0); first != 2 {
			t.Errorf("the refused accumulation left %d", first)
		}
	})
}
