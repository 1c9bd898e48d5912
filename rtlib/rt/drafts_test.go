package rt

import (
	"runtime"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/internal/oracle"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

func plainInt(i int) *oracle.Matrix { return plainOf(Ints(1, 1, int64(i))) }

// expect tidies what it is shown, so these show it only what was read from the
// matrix under test, which goes from one step to the next as it is.
func TestReadsBetweenWrites(t *testing.T) {
	property(t, func(t *trial) {
		r, rows := t.r, pick(t.random, 2, 9, 24)
		cols := pick(t.random, rows, rows, 3, 17)
		first := t.matrix(rows, cols)
		want, m, values := first.plain, Copy(first.stored), t.palette()
		for range 16 {
			var ref reference
			i, j, n := t.random.IntN(rows), t.random.IntN(cols), pick(t.random, values...)
			row := []*oracle.Matrix{plainInt(i), plainInt(0), plainInt(1), plainInt(cols)}
			column := []*oracle.Matrix{plainInt(0), plainInt(j), plainInt(rows), plainInt(1)}
			if background := m.Kind.Num(m.Back); t.random.IntN(3) == 0 {
				n = background
			}
			switch t.random.IntN(10) {
			case 0:
				r.Store("", m, n, Int(int64(i)), All)
				want = ref.must(oracle.Store(ast.NoOp, "arithmetic", want, plainOf(r.Eval(n)), plainInt(i), plainOf(r.Range("", Int(int64(cols))))))
			case 1:
				r.Store("", m, n, All, Int(int64(j)))
				want = ref.must(oracle.Store(ast.NoOp, "arithmetic", want, plainOf(r.Eval(n)), plainOf(r.Range("", Int(int64(rows)))), plainInt(j)))
			case 2: // it must not see the writes after it
				t.inputs = append(t.inputs, input{ref.must(oracle.Select(want, row...)), r.SelectRow("", m, int64(i), int64(cols))})
			case 3:
				t.expect("a column", ref.must(oracle.Select(want, column...)), nil, func() Operand { return r.SelectColumn("", m, int64(j), int64(rows)) })
			case 4:
				t.expect("nnz", ref.must(oracle.Call("nnz", want)), nil, func() Operand { return Int(r.Nnz("", m)) })
			case 5:
				if x := t.matrix(pick(t.random, 1, 2), rows); !t.extreme {
					product, err := oracle.Binary(ast.Product, t.ring.Name, x.plain, want)
					t.expect("x * m", product, err, func() Operand { return r.Product("", t.ring, x.stored, m) })
				}
			case 6:
				if x := t.matrix(cols, pick(t.random, 1, 2)); !t.extreme {
					product, err := oracle.Binary(ast.Product, t.ring.Name, want, x.plain)
					t.expect("m * x", product, err, func() Operand { return r.Product("", t.ring, m, x.stored) })
				}
			default:
				r.SetNum("", m, int64(i), int64(j), n)
				want = ref.must(oracle.Store(ast.NoOp, "arithmetic", want, plainOf(r.Eval(n)), plainInt(i), plainInt(j)))
			}
		}
		t.expect("the transpose", new(reference).must(oracle.Unary(ast.Transpose, "arithmetic", want)), nil, func() Operand { return r.env.Transpose(m) })
		t.expect("the matrix", want, nil, func() Operand { return m })
	})
}

func TestMatricesAsFrontiers(t *testing.T) {
	property(t, func(t *trial) {
		r, n, k, tall := t.r, pick(t.random, 5, 17, 33), pick(t.random, 2, 4), t.random.IntN(2) == 0
		ring := pick(t.random, Logical, Arithmetic)
		sparse := func(rows, cols, count int) input {
			entries := make([]Num, rows*cols)
			for range count {
				entries[t.random.IntN(len(entries))] = Int(1)
			}
			return t.input(rows, cols, Int(0), entries)
		}
		graph, start := sparse(n, n, 2*n), sparse(k, n, k)
		if tall {
			start = sparse(n, k, k)
		}
		wantF, wantSeen, f, seen := start.plain, start.plain, Copy(start.stored), Copy(start.stored)
		for range 8 {
			var ref reference
			binary := func(op ast.Op, a, b *oracle.Matrix) *oracle.Matrix {
				return ref.must(oracle.Binary(op, ring.Name, a, b))
			}
			var next Operand
			if tall {
				wantF, next = binary(ast.Product, graph.plain, wantF), r.Product("", ring, graph.stored, Spent(f))
			} else {
				wantF, next = binary(ast.Product, wantF, graph.plain), r.Product("", ring, Spent(f), graph.stored)
			}
			wantF = binary(ast.Times, wantF, ref.must(oracle.Unary(ast.Not, ring.Name, wantSeen)))
			f = r.Eval(r.Masked("", ring, next, r.Not("", seen)))
			wantSeen, seen = binary(ast.Plus, wantSeen, wantF), r.Eval(r.Plus("", ring, Spent(seen), f))
			t.expect("the frontier", wantF, ref.err, func() Operand { return Copy(f) })
		}
		t.expect("what was seen", wantSeen, nil, func() Operand { return seen })
	})
}

// ring returns the graph in which each of n vertices leads to the next three.
func ring(r *Task, n int64) *Matrix {
	tails := r.Eval(r.Div("", r.Range("", Int(3*n)), Int(3)))
	heads := r.Mod("", r.DotPlus("", r.DotPlus("", tails, Int(1)), r.Mod("", r.Range("", Int(3*n)), Int(3))), Int(n))
	return r.FromTriplets("", tails, heads, Int(1), Int(n))
}

// Whatever takes a pass over a sparse matrix allocates for it, so bytes count work.
func TestAStepCostsTheSameOnALargerGraph(t *testing.T) {
	search := func(tall bool) func(r *Task, g *Matrix) func(v int64) {
		return func(r *Task, g *Matrix) func(int64) {
			f := r.Select("", r.I("", Int(r.Rows(g))), column(0, 100, 200, 300), All)
			if tall {
				f = r.env.Transpose(f)
			}
			seen := Copy(f)
			return func(int64) {
				a, b := Spent(f), Operand(g)
				if tall {
					a, b = r.Transpose("", g), Spent(f)
				}
				f = r.Eval(r.Masked("", Logical, r.Product("", Logical, a, b), r.Not("", seen)))
				seen = r.Eval(r.Plus("", Logical, Spent(seen), f))
			}
		}
	}
	afterWrite := func(read func(r *Task, g *Matrix, v int64)) func(r *Task, g *Matrix) func(v int64) {
		return func(r *Task, g *Matrix) func(int64) {
			return func(v int64) {
				r.SetInt("", g, v, v+7, 1)
				read(r, g, v)
			}
		}
	}
	for name, prepare := range map[string]func(r *Task, g *Matrix) func(v int64){
		"a row":    afterWrite(func(r *Task, g *Matrix, v int64) { r.Select("", g, Int(v), r.Span("", Int(r.Cols(g)))) }),
		"a column": afterWrite(func(r *Task, g *Matrix, v int64) { r.Select("", g, All, Int(v)) }),
		"clearing": afterWrite(func(r *Task, g *Matrix, v int64) { r.Store("", g, Int(0), All, column(v, v+2)) }),
		"a product": afterWrite(func(r *Task, g *Matrix, v int64) {
			r.Eval(r.Product("", Logical, g, r.Select("", r.I("", Int(r.Rows(g))), All, Int(v))))
		}),
		"the first of a sorted row": afterWrite(func(r *Task, g *Matrix, v int64) {
			r.Select("", r.Ranking("", r.Neg("", r.Select("", g, Int(v), All))), r.Span("", Int(5)))
		}),
		"a k×n frontier":  search(false),
		"an n×k frontier": search(true),
	} {
		cost := func(n int64) (bytes uint64) {
			run(t, func(r *Task) {
				const steps = 200
				g := ring(r, n)
				step := prepare(r, g)
				var before, after runtime.MemStats
				for v := range int64(2 * steps) { // the first half pays for the changes of form
					if v == steps {
						runtime.ReadMemStats(&before)
					}
					step(v)
				}
				runtime.ReadMemStats(&after)
				if bytes = after.TotalAlloc - before.TotalAlloc; g.Form == store.Dense {
					t.Errorf("%s: the graph has become dense", name)
				}
			})
			return bytes
		}
		if small, large := cost(1<<12), cost(1<<16); large > 2*small {
			t.Errorf("%s: %d bytes on a small graph, and %d on one 16 times as large", name, small, large)
		}
	}
}
