package rt

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/product"
)

// Witnesses is witnesses(a, x, wanted).
func (r *Task) Witnesses(at Pos, a, x, wanted Operand) *Matrix {
	a = r.factor(r.shared(a))
	from, keep := r.exprs(at, x, wanted)
	product.CheckWitnesses(a, from, keep)
	return parts.Witnesses(r.env, a, from, keep)
}

// Witnessed is witnesses(a, x, wanted) .>= 0, not yet evaluated. It is a masked
// logical product, but refuses what witnesses does.
func (r *Task) Witnessed(at Pos, a, x, wanted Operand) Operand {
	r.at = at
	product.CheckWitnesses(a, x, wanted)
	return r.Masked(at, Logical, r.Product(at, Logical, a, x), wanted)
}
