package product

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/reduce"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A Mask is the other operand of an entry-wise ⊗ with a product. Where it holds
// its semiring's zero, the product's entry cannot matter.
type Mask struct {
	At    string
	Ring  *algebra.Ring
	Value *entrywise.Expr // admitted to Ring
}

// keep returns 1 where the product's entry matters, or nil if all are needed.
func (p *Product) keep(mask Mask) *entrywise.Expr {
	rows, cols := mask.Value.Dims()
	// gf2 and powerset must see every float, to refuse those that are not whole.
	refuses := mask.Ring.Domain > algebra.Truths && p.layout.Kind == algebra.Float
	if rows != p.layout.Rows || cols != p.layout.Cols || refuses || mask.Ring.Declared || p.ring.Declared {
		return nil
	}
	if mask.Ring.Zero.Float() == 0 {
		return entrywise.Truth(mask.Value)
	}
	return entrywise.Apply("", algebra.NotEqual, mask.Value, entrywise.Of(mask.Ring.Zero))
}

// Masked returns the product ⊗ mask, entry by entry with broadcasting.
func (p *Product) Masked(mask Mask) *store.Matrix {
	apply := func(product *entrywise.Expr) *store.Matrix {
		return entrywise.Eval(p.env, entrywise.InRing(p.env, mask.At, mask.Ring, mask.Ring.Times, product, mask.Value))
	}
	if p.inner == 1 && !p.ring.Declared && p.a.Form == store.Dense && p.b.Form == store.Dense {
		return apply(p.outer())
	}
	m, masked := p.compute(p.keep(mask))
	onesAreNeutral := p.ring == algebra.Arithmetic || p.ring == algebra.Logical || p.ring == algebra.GF2
	if masked && onesAreNeutral && mask.Ring == p.ring && entrywise.IsBoolean(mask.Value) {
		return m
	}
	return apply(entrywise.Of(store.Spent{Matrix: m}))
}

// MaskedSum returns the ⊕, in ring, of the entries of Masked. Between matrices
// whose exceptions are all alike that is a count, and nothing is stored.
func (p *Product) MaskedSum(ring *algebra.Ring, mask Mask) algebra.Num {
	counts := func(m *store.Matrix) bool {
		return m != nil && m.Form == store.Compressed && m.Vals == nil && algebra.Same(m.Kind, m.Back, 0)
	}
	if ring == algebra.Arithmetic && p.ring == ring && mask.Ring == ring && counts(p.a.Matrix) && counts(p.b.Matrix) && p.keep(mask) != nil {
		m := entrywise.PeekSparse(p.env, mask.Value)
		if counts(m) {
			return p.countedSum(m)
		}
		if m != nil {
			mask.Value = entrywise.Of(m)
		}
	}
	return reduce.All(p.env, reduce.Plus(ring), entrywise.Of(p.Masked(mask)))
}

// countedSum adds up terms that are all alike. One term is found as the program
// would find it, and only then multiplied by their number, so no step is larger
// than the sum itself or than a step of the written order.
func (p *Product) countedSum(mask *store.Matrix) algebra.Num {
	count := p.countMasked(mask.Pattern)
	if count == 0 {
		return (p.layout.Kind | mask.Kind).Num(0)
	}
	iso := func(m *store.Matrix) algebra.Num { return m.Kind.Num(m.Iso) }
	term := algebra.Mul.Apply(algebra.Mul.Apply(iso(p.a.Matrix), iso(p.b.Matrix)), iso(mask))
	return algebra.Mul.Apply(term, algebra.IntNum(count))
}
