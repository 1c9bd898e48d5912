package rt

import (
	"testing"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/internal/oracle"
)

func TestImprovingLosesNothingThatIsBetter(t *testing.T) {
	property(t, func(t *trial) {
		var ref reference
		t.ring = pick(t.random, Minplus, Minmax, Maxplus, Maxmin)
		r, rows, inner := t.r, t.dim(), t.dim()
		a, x, best := t.matrix(inner, rows), t.matrix(inner, 1), t.matrix(rows, 1)
		flipped := ref.must(oracle.Unary(ast.Transpose, t.ring.Name, a.plain))
		whole := ref.must(oracle.Binary(ast.Product, t.ring.Name, flipped, x.plain))
		want := ref.must(oracle.Binary(ast.Plus, t.ring.Name, best.plain, whole))
		t.expect("best + a^T * x", want, ref.err, func() Operand {
			return r.Plus("", t.ring, best.stored, r.Improving("", r.Product("", t.ring, r.Transpose("", a.stored), x.stored), best.stored))
		})
	})
}

func TestRelaxDoesWhatItsThreeStatementsWould(t *testing.T) {
	property(t, func(t *trial) {
		var ref reference
		t.ring = pick(t.random, Minplus, Minmax, Maxplus, Maxmin)
		r, rows, inner, better := t.r, t.dim(), t.dim(), ast.DotLess
		if t.ring.Zero.Float() < 0 {
			better = ast.DotGreater
		}
		// As in a search, the matrix and the frontier are over the semiring's zero.
		zero := plainOf(r.Eval(t.ring.Zero))
		costs := func(m input) (*oracle.Matrix, *Matrix) {
			return ref.must(oracle.Call("where", m.plain, m.plain, zero)), r.Eval(r.Where("", m.stored, m.stored, t.ring.Zero))
		}
		a, graph := costs(t.matrix(inner, rows))
		x, frontier := costs(t.matrix(inner, 1))
		before, best := costs(t.matrix(rows, 1))
		if rows == inner && t.random.IntN(2) == 0 {
			x, frontier = before, best
		}
		reach := ref.must(oracle.Binary(ast.Product, t.ring.Name, ref.must(oracle.Unary(ast.Transpose, t.ring.Name, a)), x))
		winners := ref.must(oracle.Call("where", ref.must(oracle.Binary(better, t.ring.Name, reach, before)), reach, zero))
		t.expect("the winners", winners, ref.err, func() Operand {
			return r.Relax("", t.ring, best, r.Rivals("", r.Product("", t.ring, r.Transpose("", graph), frontier), best), "+")
		})
		t.expect("the best", ref.must(oracle.Binary(ast.Plus, t.ring.Name, before, winners)), ref.err, func() Operand { return best })
	})
}
