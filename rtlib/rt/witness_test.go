package rt

import (
	"testing"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/internal/oracle"
)

func TestWitnesses(t *testing.T) {
	property(t, func(t *trial) {
		var ref reference
		r, rows, cols := t.r, t.dim(), t.dim()
		if t.random.IntN(4) == 0 { // a short list is pushed without a pass over the mask
			rows, cols = 2000, 3
		}
		a, m := t.chain(&ref, rows, cols, 0, false)
		if t.random.IntN(2) == 0 {
			flipped := t.matrix(cols, rows)
			a, m = ref.must(oracle.Unary(ast.Transpose, "arithmetic", flipped.plain)), func() Operand { return r.Transpose("", flipped.stored) }
		}
		x, from := t.chain(&ref, cols+int(Bit(t.random.IntN(50) == 0)), 1, t.random.IntN(2), false)
		wanted, keep := t.chain(&ref, rows, 1+int(Bit(t.random.IntN(50) == 0)), t.random.IntN(2), false)
		if ref.err != nil {
			return
		}
		want := ref.must(oracle.Call("witnesses", a, x, wanted))
		t.expect("witnesses", want, ref.err, func() Operand { return r.Witnesses("", m(), from(), keep()) })
	})
}
