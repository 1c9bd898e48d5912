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
