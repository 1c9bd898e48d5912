package rt

import (
	"testing"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/internal/oracle"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
)

// selection returns the four arguments of a selection, which is now and then out of range.
func (t *trial) selection(rows, cols int) (plain []*oracle.Matrix, stored []Operand) {
	var corners, blocks []input
	for _, n := range []int{rows, cols} {
		block := min(pick(t.random, 1, 1, 1, 1, 0, 2, n), n)
		room := n - block + 1 + int(Bit(t.random.IntN(40) == 0))
		list := make([]int, pick(t.random, 0, 1, 1, 3, room, 80/max(block, 1)))
		first, style := t.random.IntN(room), t.random.IntN(4)
		for k := range list {
			list[k] = [4]int{first, k % room, t.random.IntN(room), t.random.IntN(room)}[style]
		}
		corners, blocks = append(corners, t.numbers(list...)), append(blocks, t.number(block))
	}
	for _, in := range append(corners, blocks...) {
		plain, stored = append(plain, in.plain), append(stored, in.stored)
	}
	return plain, stored
}

func TestSelections(t *testing.T) {
	property(t, func(t *trial) {
		var ref reference
		rows, cols := t.dim(), t.dim()
		a, x := t.chain(&ref, rows, cols, pick(t.random, 0, 0, 1), false)
		corners, args := t.selection(rows, cols)
		want := ref.must(oracle.Select(a, corners...))
		t.expect("[]", want, ref.err, func() Operand { return t.r.Select("", x(), args...) })
		t.expect("[] under an operator", want, ref.err, func() Operand { return t.r.Spread("", x(), args...) })
	})
}

func TestStores(t *testing.T) {
	property(t, func(t *trial) {
		r, target := t.r, t.matrix(t.dim(), t.dim())
		want, m := target.plain, target.stored.Copy()
		for range 3 {
			corners, args := t.selection(want.Rows, want.Cols)
			rows, cols := int(corners[2].Ints[0]), int(corners[3].Ints[0])
			if t.random.IntN(2) == 0 {
				rows, cols = rows*corners[0].Rows, cols*corners[1].Rows
			}
			w, op := t.matrix(rows, cols), pick(t.random, ast.NoOp, ast.NoOp, ast.Plus, ast.Minus)
			next, wantErr := oracle.Store(op, t.ring.Name, want, w.plain, corners...)
			err := fault.Catch(func() {
				switch op {
				case ast.NoOp:
					r.Store("", m, w.stored, args...)
				case ast.Plus:
					r.StorePlus("", t.ring, m, w.stored, args...)
				default:
					r.StoreMinus("", m, w.stored, args...)
				}
			})
			if (err == nil) != (wantErr == nil) {
				t.Fatalf("%s= failed with %v, but the reference with %v", op, err, wantErr)
			}
			if err == nil { // and otherwise nothing may have changed
				want = next
			}
			t.expect("[] "+string(op)+"=", want, nil, func() Operand { return m.Copy() })
		}
	})
}

func TestSingleEntries(t *testing.T) {
	property(t, func(t *trial) {
		target := t.matrix(1+t.dim(), pick(t.random, 1, 1+t.dim()))
		want, m, values := target.plain, target.stored.Copy(), t.palette()
		for range pick(t.random, 3, 40) {
			i, j, n := t.random.IntN(want.Rows), t.random.IntN(want.Cols), pick(t.random, values...)
			place := []*oracle.Matrix{plainOf(Ints(1, 1, int64(i))), plainOf(Ints(1, 1, int64(j)))}
			if old, _ := oracle.Select(want, place...); !equal(plainOf(t.r.Eval(t.r.NumAt("", m, int64(i), int64(j)))), old) {
				t.Fatalf("entry %d, %d is not %v", i, j, old)
			}
			if t.random.IntN(10) == 0 { // a copy must not see the writes after it
				t.inputs = append(t.inputs, input{want, m.Copy()})
			}
			if whole, ok := n.Whole(); ok && n == Int(whole) {
				t.r.SetInt("", m, int64(i), int64(j), whole)
			} else {
				t.r.SetFloat("", m, int64(i), int64(j), n.Float())
			}
			want, _ = oracle.Store(ast.NoOp, "arithmetic", want, plainOf(t.r.Eval(n)), place...)
		}
		t.expect("single writes", want, nil, func() Operand { return m })
	})
}

func TestAppending(t *testing.T) {
	property(t, func(t *trial) {
		cols := t.dim()
		first := t.matrix(t.dim(), cols)
		want, m := first.plain, first.stored.Copy()
		for range 5 {
			if t.random.IntN(3) == 0 { // a copy must not see the rows after it
				t.inputs = append(t.inputs, input{want, m.Copy()})
			}
			more := t.matrix(pick(t.random, 1, t.dim()), cols)
			want, _ = oracle.Binary(ast.Concat, "arithmetic", want, more.plain)
			m = t.r.Concat("", Spent(m), more.stored)
		}
		t.expect(":=", want, nil, func() Operand { return m })
	})
}

func TestRearranging(t *testing.T) {
	property(t, func(t *trial) {
		r, a, small, k := t.r, t.matrix(t.dim(), t.dim()), t.matrix(t.random.IntN(3), 2), t.number(t.random.IntN(9)-4)
		m, size := a.stored, t.numbers(a.plain.Cols, a.plain.Rows)
		check := func(name string, got func() Operand, more ...*oracle.Matrix) {
			want, err := oracle.Call(name, append([]*oracle.Matrix{a.plain}, more...)...)
			t.expect(name, want, err, got)
		}
		check("reshape", func() Operand { return r.Reshape("", m, size.stored) }, size.plain)
		check("diag", func() Operand { return r.Diag("", m) })
		check("tril", func() Operand { return r.Tril("", m, k.stored) }, k.plain)
		check("triu", func() Operand { return r.Triu("", m, k.stored) }, k.plain)
		check("kron", func() Operand { return r.Kron("", m, small.stored) }, small.plain)
		check("edges", func() Operand { return r.Edges("", m) })
		check("rangeFromVector", func() Operand { return r.RangeFromVector("", m) })
		check("argsort", func() Operand { return r.Argsort("", m) })
		check("argmin", func() Operand { return Int(r.Argmin("", m)) })
		check("argmax", func() Operand { return Int(r.Argmax("", m)) })
		check("toInteger", func() Operand { return r.ToInteger("", m) })
		check("abs", func() Operand { return r.Abs("", m) })
		check("floor", func() Operand { return r.Floor("", m) })
		if !t.large {
			check("toString", func() Operand { return r.ToString("", m) })
		}
		want, err := oracle.Unary(ast.Transpose, "arithmetic", a.plain)
		t.expect("^T", want, err, func() Operand { return r.Transpose("", m) })

		var ref reference
		shape := t.numbers(a.plain.Rows, a.plain.Cols)
		want = ref.must(oracle.Call("fromEdges", ref.must(oracle.Call("edges", a.plain)), shape.plain))
		t.expect("fromEdges", want, ref.err, func() Operand { return r.FromEdges("", r.Edges("", m), shape.stored) })
	})
}

func TestAppendingNumbers(t *testing.T) {
	property(t, func(t *trial) {
		first, values := t.matrix(t.dim(), 1), t.palette()
		want, m := first.plain, first.stored.Copy()
		for range 12 {
			if t.random.IntN(6) == 0 { // a copy must not see the rows after it
				t.inputs = append(t.inputs, input{want, m.Copy()})
			}
			n := pick(t.random, values...)
			want, _ = oracle.Binary(ast.Concat, "arithmetic", want, plainOf(t.r.Eval(n)))
			m = t.r.Append("", m, n)
		}
		t.expect(":=", want, nil, func() Operand { return m })
	})
}

func TestPickingAnEntryOfAChain(t *testing.T) {
	property(t, func(t *trial) {
		var ref reference
		rows, cols := 1+t.dim(), 1+t.dim()
		a, x := t.chain(&ref, rows, cols, 1+t.random.IntN(3), false)
		if ref.err != nil { // the entry that fails may not be the one picked
			return
		}
		i, j := t.random.IntN(rows+1), t.random.IntN(cols)
		want, err := oracle.Select(a, t.number(i).plain, t.number(j).plain)
		t.expect("one entry", want, err, func() Operand { return t.r.Pick("", x(), int64(i), int64(j)) })
	})
}

func TestOverwritingASpentVector(t *testing.T) {
	property(t, func(t *trial) {
		var ref reference
		r, n := t.r, t.dim()*t.dim()
		news := t.matrix(n, 1)
		back := t.input(1, 1, news.stored.Kind.Num(0), []Num{news.stored.Kind.Num(news.stored.Background())})
		old, spent := t.chain(&ref, n, 1, 0, true)
		want := ref.must(oracle.Call("where", ref.must(oracle.Binary(ast.DotNotEqual, "arithmetic", news.plain, back.plain)), news.plain, old))
		t.expect("where", want, ref.err, func() Operand {
			return r.Where("", r.DotNotEqual("", news.stored, r.Number(back.stored)), news.stored, spent())
		})
	})
}

// Operands of any shapes, so that most do not fit.
func TestShapesAreRefusedAsTheReferenceDoes(t *testing.T) {
	property(t, func(t *trial) {
		size := func() int { return t.random.IntN(4) }
		r, a, b := t.r, t.matrix(size(), size()), t.matrix(size(), size())
		numbers := t.numbers([]int{size() - 1, size(), size() - 1}[:1+t.random.IntN(3)]...)
		binary := func(op ast.Op, got func() Operand) {
			want, err := oracle.Binary(op, "arithmetic", a.plain, b.plain)
			t.expect(string(op), want, err, got)
		}
		binary(ast.DotLess, func() Operand { return r.DotLess("", a.stored, b.stored) })
		binary(ast.Concat, func() Operand { return r.Concat("", a.stored, b.stored) })
		binary(ast.Product, func() Operand { return r.Product("", Arithmetic, a.stored, b.stored) })
		binary(ast.Convolve, func() Operand { return r.Convolve("", Arithmetic, a.stored, b.stored) })

		want, err := oracle.Call("reshape", a.plain, numbers.plain)
		t.expect("reshape", want, err, func() Operand { return r.Reshape("", a.stored, numbers.stored) })
		want, err = oracle.Call("Zero", numbers.plain)
		t.expect("Zero", want, err, func() Operand { return r.Zero("", numbers.stored) })
		from, to, step := t.number(size()), t.number(size()), t.number(size()-1)
		want, err = oracle.Call("range", from.plain, to.plain, step.plain)
		t.expect("range", want, err, func() Operand { return r.Range("", from.stored, to.stored, step.stored) })

		corners, args := t.selection(a.plain.Rows, a.plain.Cols)
		want, err = oracle.Store(ast.NoOp, "arithmetic", a.plain, b.plain, corners...)
		t.expect("[] =", want, err, func() Operand {
			m := a.stored.Copy()
			r.Store("", m, b.stored, args...)
			return m
		})
	})
}
