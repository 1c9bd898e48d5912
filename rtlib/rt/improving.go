package rt

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Improving is the value of x, a Product in a semiring whose ⊕ chooses. It may
// have the semiring's zero wherever ⊕ would choose the entry of best.
func (r *Task) Improving(at Pos, x Operand, best *Matrix) *Matrix {
	if p, ok := x.(pendingProduct); ok {
		return r.within(p.at, func() *Matrix { return p.Improving(best) })
	}
	return r.Eval(x)
}

// rivals are a Product and a variable, in either order, that are about to be compared.
type rivals struct {
	store.Layout
	a, b Operand
}

// Rivals fails unless a and b can be compared. Only Relax takes its result.
func (r *Task) Rivals(at Pos, a, b Operand) Operand {
	r.at = at
	return rivals{entrywise.MustBroadcast(a, b), a, b}
}

// Relax is a round of a search for best paths. It returns a product where that
// is better than best, and elsewhere the zero of ring, whose ⊕ chooses. It adds that result
// into best by op: "+", which needs equal shapes, or "" for min or max.
func (r *Task) Relax(at Pos, ring *Ring, best *Matrix, pair Operand, op string) *Matrix {
	if op != "" {
		sameShape(at, op, best, pair)
	}
	x := pair.(rivals).a
	if x == Operand(best) {
		x = pair.(rivals).b
	}
	var reach *Matrix
	if p, ok := x.(pendingProduct); ok && r.env.Ranks == nil && parts.Plain(p.Product) != nil {
		relaxed := false
		r.at = p.at
		if reach, relaxed = parts.Plain(p.Product).Relax(best); relaxed {
			return reach
		}
	} else {
		reach = r.Improving(at, x, best)
	}
	better := r.DotLess
	if ring.Plus == algebra.Max {
		better = r.DotGreater
	}
	winners := r.formAnywhere(r.Where(at, better(at, Spent(reach), best), Spent(reach), ring.Zero))
	best.Become(r.formAnywhere(r.binary(at, ring.Plus, Spent(best), winners)))
	return winners
}
