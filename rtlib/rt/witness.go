package rt

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/offload"
	"github.com/blastoff-lang/bl2go/rtlib/internal/product"
)

// Witnesses is witnesses(a, x, wanted).
func (r *Task) Witnesses(at Pos, a, x, wanted Operand) *Matrix {
	a = r.factor(r.shared(a))
	from, keep := r.exprs(at, x, wanted)
	product.CheckWitnesses(a, from, keep)
	m, _ := offload.Claim(r.env, a, from, keep, nil)
	return m
}

// witnessed are the operands of a call of witnesses, of which it is only asked where it finds one.
type witnessed struct {
	at           Pos
	a, x, wanted Operand
}

func (w witnessed) Dims() (rows, cols int) { return w.wanted.Dims() }

func (w witnessed) eval(r *Task) *Matrix {
	return r.formAnywhere(r.Masked(w.at, Logical, r.Product(w.at, Logical, w.a, w.x), w.wanted))
}

// Witnessed is witnesses(a, x, wanted) .>= 0, not yet evaluated. It is a masked
// logical product, but refuses what witnesses does.
func (r *Task) Witnessed(at Pos, a, x, wanted Operand) Operand {
	r.at = at
	product.CheckWitnesses(a, x, wanted)
	return witnessed{at, a, x, wanted}
}

// Claim returns the value of found, a Witnessed. Where that is 1, it writes the witness to owners.
func (r *Task) Claim(at Pos, owners *Matrix, found Operand) *Matrix {
	w := found.(witnessed)
	rows, cols := w.Dims()
	var from *Matrix
	if fits := owners.Rows == rows && owners.Cols == cols; fits && owners.Kind == algebra.Int && r.env.Ranks == nil {
		a, claimed := r.factor(w.a), false
		x, wanted := r.exprs(w.at, w.x, w.wanted)
		if from, claimed = offload.Claim(r.env, a, x, wanted, owners); claimed {
			return from
		}
	} else {
		from = r.Witnesses(w.at, w.a, w.x, w.wanted)
	}
	reached := r.formAnywhere(r.DotNotEqual(at, from, Int(-1)))
	owners.Become(r.formAnywhere(r.Where(at, reached, Spent(from), Spent(owners))))
	return reached
}
