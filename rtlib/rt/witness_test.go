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
		want = ref.must(oracle.Binary(ast.DotGreaterEq, "arithmetic", want, plainOf(column(0))))
		t.expect("witnesses .>= 0", want, ref.err, func() Operand { return r.Witnessed("", m(), from(), keep()) })

		if ref.err != nil {
			return
		}
		before, witnesses := t.matrix(rows, 1), ref.must(oracle.Call("witnesses", a, x, wanted))
		owners := Copy(before.stored)
		t.expect("what Claim finds", want, nil, func() Operand { return r.Claim("", owners, r.Witnessed("", m(), from(), keep())) })
		t.expect("what Claim writes", ref.must(oracle.Call("where", want, witnesses, before.plain)), nil, func() Operand { return owners })
	})
}
