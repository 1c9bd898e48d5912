package rt

import (
	"maps"
	"slices"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/internal/oracle"
)

type binaryKernel = func(r *Task, at Pos, a, b Operand) Operand

var broadcasting = map[ast.Op]binaryKernel{
	ast.DotPlus: (*Task).DotPlus, ast.DotMinus: (*Task).DotMinus, ast.DotTimes: (*Task).DotTimes, ast.DotDivide: (*Task).DotDivide,
	ast.DotEqual: (*Task).DotEqual, ast.DotNotEqual: (*Task).DotNotEqual, ast.DotLess: (*Task).DotLess,
	ast.DotLessEq: (*Task).DotLessEq, ast.DotGreater: (*Task).DotGreater, ast.DotGreaterEq: (*Task).DotGreaterEq,
}

func pickKey[K ~string, V any](t *trial, table map[K]V) K {
	return pick(t.random, slices.Sorted(maps.Keys(table))...)
}

// chain returns a random entry-wise expression of that shape, evaluated by the
// reference and as a recipe for the kernels. If spent is set, the kernels may
// use up its operands.
func (t *trial) chain(ref *reference, rows, cols, depth int, spent bool) (*oracle.Matrix, func() Operand) {
	if depth == 0 {
		in := t.matrix(rows, cols)
		if spent {
			t.inputs = t.inputs[:len(t.inputs)-1]
			return in.plain, func() Operand { return Spent(in.stored) }
		}
		return in.plain, func() Operand { return in.stored }
	}
	operand := func(rows, cols int) (*oracle.Matrix, func() Operand) {
		return t.chain(ref, rows, cols, t.random.IntN(depth), spent && t.random.IntN(2) == 0)
	}
	narrow := func() (*oracle.Matrix, func() Operand) {
		return operand(pick(t.random, rows, rows, 1), pick(t.random, cols, cols, 1))
	}
	a, x := operand(rows, cols)
	switch r, name := t.r, t.ring.Name; t.random.IntN(8) {
	case 0:
		return ref.must(oracle.Unary(ast.Not, name, a)), func() Operand { return r.Not("", x()) }
	case 1:
		b, y := operand(rows, cols)
		return ref.must(oracle.Binary(ast.Plus, name, a, b)), func() Operand { return r.Plus("", t.ring, x(), y()) }
	case 2:
		b, y := operand(rows, cols)
		return ref.must(oracle.Binary(ast.Times, name, a, b)), func() Operand { return r.Times("", t.ring, x(), y()) }
	case 3:
		b, y := narrow()
		c, z := narrow()
		return ref.must(oracle.Call("where", a, b, c)), func() Operand { return r.Where("", x(), y(), z()) }
	case 4:
		b, y := narrow()
		kernels := map[string]binaryKernel{"min": (*Task).Min, "max": (*Task).Max, "mod": (*Task).Mod}
		if t.extreme { // the reference has no exact remainder of a wide number
			delete(kernels, "mod")
		}
		f := pickKey(t, kernels)
		return ref.must(oracle.Call(f, a, b)), func() Operand { return kernels[f](r, "", x(), y()) }
	default:
		b, y := narrow()
		if t.random.IntN(2) == 0 {
			a, x, b, y = b, y, a, x
		}
		op := pickKey(t, broadcasting)
		for op == ast.DotDivide && depth < 3 { // its results would round in a sum
			op = pickKey(t, broadcasting)
		}
		return ref.must(oracle.Binary(op, name, a, b)), func() Operand { return broadcasting[op](r, "", x(), y()) }
	}
}

func TestEntrywiseChains(t *testing.T) {
	property(t, func(t *trial) {
		rows, cols := t.dim(), t.dim()
		if t.random.IntN(2) == 0 {
			rows, cols = rows*cols, 1
		}
		var ref reference
		want, got := t.chain(&ref, rows, cols, 1+t.random.IntN(3), true)
		t.expect("a chain", want, ref.err, got)
	})
}

func TestReductions(t *testing.T) {
	property(t, func(t *trial) {
		var ref reference
		r, name := t.r, t.ring.Name
		a, x := t.chain(&ref, t.dim(), t.dim(), t.random.IntN(3), false)
		if t.random.IntN(2) == 0 {
			straight := x
			a, x = ref.must(oracle.Unary(ast.Transpose, name, a)), func() Operand { return r.Transpose("", straight()) }
		}
		sums := ref.must(oracle.Unary(ast.PlusReduce, name, a))
		t.expect("+%", sums, ref.err, func() Operand { return r.PlusReduce("", t.ring, x()) })
		total := ref.must(oracle.Unary(ast.PlusReduce, name, ref.must(oracle.Unary(ast.Transpose, name, sums))))
		t.expect("sum", total, ref.err, func() Operand { return r.Sum("", t.ring, x()) })
		if ref.err == nil {
			t.expectRowProducts(a, x)
		}
		if ref.err == nil {
			t.expect("nnz", ref.must(oracle.Call("nnz", a)), nil, func() Operand { return Int(r.Nnz("", x())) })
			t.expect("any", ref.must(oracle.Call("any", a)), nil, func() Operand { return Int(Bit(r.Any(x()))) })
		}
	})
}

// A product of n floats rounds at most n times in any order, so two orders agree
// to 2n roundings. The kernel's exponent has no bounds on the way.
func (t *trial) expectRowProducts(a *oracle.Matrix, x func() Operand) {
	want, err := oracle.Unary(ast.TimesReduce, t.ring.Name, a)
	if a.IsFloat && t.ring == Arithmetic {
		oracle.Unbounded(func() { want, err = oracle.Unary(ast.TimesReduce, t.ring.Name, a) })
		t.tolerance = 2 * float64(a.Cols) * 0x1p-53
	}
	t.expect("*%", want, err, func() Operand { return t.r.TimesReduce("", t.ring, x()) })
	t.tolerance = 0
}

func TestComparisons(t *testing.T) {
	kernels := map[ast.Op]func(*Task, Pos, Operand, Operand) bool{
		ast.Equal: (*Task).Equal, ast.NotEqual: (*Task).NotEqual, ast.Less: (*Task).Less,
		ast.LessEq: (*Task).LessEq, ast.Greater: (*Task).Greater, ast.GreaterEq: (*Task).GreaterEq,
	}
	property(t, func(t *trial) {
		rows, cols, op := t.dim(), t.dim(), pickKey(t, kernels)
		a := t.matrix(rows, cols)
		b := pick(t.random, a, t.matrix(rows, cols))
		want, err := oracle.Binary(op, t.ring.Name, a.plain, b.plain)
		t.expect(string(op), want, err, func() Operand { return Int(Bit(kernels[op](t.r, "", a.stored, b.stored))) })
	})
}

// factor returns a matrix of that shape, which may be the unevaluated transpose of another.
func (t *trial) factor(ref *reference, rows, cols int) (*oracle.Matrix, Operand) {
	if t.random.IntN(2) == 0 {
		in := t.matrix(rows, cols)
		return in.plain, in.stored
	}
	in := t.matrix(cols, rows)
	return ref.must(oracle.Unary(ast.Transpose, t.ring.Name, in.plain)), t.r.Transpose("", in.stored)
}

func TestProducts(t *testing.T) {
	property(t, func(t *trial) {
		var ref reference
		r, name, rows, inner, cols := t.r, t.ring.Name, t.dim(), t.dim(), pick(t.random, 1, t.dim())
		if rows*inner*cols > 1e6 {
			cols = 7
		}
		a, x := t.factor(&ref, rows, inner)
		b, y := t.factor(&ref, inner, cols)
		want := ref.must(oracle.Binary(ast.Product, name, a, b))
		product := func() Operand { return r.Product("", t.ring, x, y) }
		t.expect("*", want, ref.err, product)

		corners, args := t.selection(rows, cols)
		part := reference{ref.err}
		t.expect("a selection of *", part.must(oracle.Select(want, corners...)), part.err, func() Operand { return r.Select("", product(), args...) })

		stretched, wider := reference{ref.err}, t.matrix(rows, pick(t.random, cols, 1, cols+2*int(Bit(cols == 1))))
		t.expect("* masked with broadcasting", stretched.must(oracle.Binary(ast.DotTimes, name, want, wider.plain)), stretched.err,
			func() Operand { return r.DotMasked("", product(), wider.stored) })

		ring := pick(t.random, t.ring, t.ring, Arithmetic, Logical)
		m, mask := t.chain(&ref, rows, cols, t.random.IntN(2), false)
		want = ref.must(oracle.Binary(ast.Times, ring.Name, want, m))
		masked := func() Operand { return r.Masked("", ring, product(), mask()) }
		t.expect("* masked in #"+ring.Name, want, ref.err, masked)
		for _, op := range []ast.Op{ast.PlusReduce, ast.Transpose, ast.PlusReduce} {
			want = ref.must(oracle.Unary(op, name, want))
		}
		t.expect("the sum of * masked in #"+ring.Name, want, ref.err, func() Operand { return r.Sum("", t.ring, masked()) })
	})
}

func TestConvolutionAndPowers(t *testing.T) {
	property(t, func(t *trial) {
		a, kernel := t.matrix(t.dim(), t.dim()), t.matrix(pick(t.random, 1, 2, 3), pick(t.random, 1, 2, 5))
		want, err := oracle.Binary(ast.Convolve, t.ring.Name, a.plain, kernel.plain)
		t.expect("~", want, err, func() Operand { return t.r.Convolve("", t.ring, a.stored, kernel.stored) })

		n := min(t.dim(), 20)
		base, k := t.matrix(n, n), t.number(t.random.IntN(6))
		want, err = oracle.Binary(ast.Power, t.ring.Name, base.plain, k.plain)
		t.expect("^", want, err, func() Operand { return t.r.Power("", t.ring, base.stored, k.stored) })
	})
}
