package product

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/reduce"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A Mask is the other operand of an entry-wise ⊗ with a product. Where it holds
// its semiring's zero, the product's entry cannot matter.
type Mask struct {
	At     string
	Ring   *algebra.Ring
	Value  *entrywise.Expr // admitted to Ring
	OnLeft bool
}

// A Masking is what decides whether a mask can spare a product any work.
type Masking struct {
	Product, Mask *algebra.Ring
	Kind          algebra.Kind // of the product
	Stretched     bool         // the two differ in shape
}

// Obstacle says why every entry of the product must be computed, or returns "".
func (m Masking) Obstacle() string {
	switch {
	case m.Stretched:
		return "their shapes differ"
	case m.Mask.Domain > algebra.Truths && m.Kind == algebra.Float:
		return "#" + m.Mask.Name + " must check that every float is whole"
	case !m.Product.CanSkip(m.Kind) || !m.Mask.CanSkip(m.Kind):
		return "the semiring's functions may fail, or turn integers into floats"
	}
	return ""
}

// Counts reports whether a sum in that semiring is a count of terms, provided
// that the factors and the mask are sparse and each has equal non-zeros.
func (m Masking) Counts(sum *algebra.Ring) bool {
	return sum == algebra.Arithmetic && m.Product == sum && m.Mask == sum && m.Obstacle() == ""
}

func (mask Mask) over(ring *algebra.Ring, product store.Layout) Masking {
	rows, cols := mask.Value.Dims()
	return Masking{ring, mask.Ring, product.Kind, rows != product.Rows || cols != product.Cols}
}

// Keep returns 1 where the entry of a product in ring matters, or nil if all are needed.
func (mask Mask) Keep(ring *algebra.Ring, product store.Layout) *entrywise.Expr {
	switch {
	case mask.over(ring, product).Obstacle() != "":
		return nil
	case mask.Ring.Zero.Float() == 0:
		return entrywise.Truth(mask.Value)
	}
	return entrywise.Apply("", algebra.NotEqual, mask.Value, entrywise.Of(mask.Ring.Zero))
}

// Apply returns product ⊗ mask, entry by entry with broadcasting.
func (mask Mask) Apply(env *store.Env, product *entrywise.Expr) *entrywise.Expr {
	left, right := product, mask.Value
	if mask.OnLeft {
		left, right = right, left
	}
	return entrywise.InRing(env, mask.At, mask.Ring, mask.Ring.Times, left, right)
}

// Masked returns the value of the product with the mask applied.
func (p *Product) Masked(mask Mask) *store.Matrix {
	if outer := p.AsBroadcast(); outer != nil {
		return entrywise.Eval(p.env, mask.Apply(p.env, outer))
	}
	m, masked := p.compute(mask.Keep(p.ring, p.layout))
	onesAreNeutral := p.ring == algebra.Arithmetic || p.ring == algebra.Logical || p.ring == algebra.GF2
	if masked && onesAreNeutral && mask.Ring == p.ring && entrywise.IsBoolean(mask.Value) {
		return m
	}
	return entrywise.Eval(p.env, mask.Apply(p.env, entrywise.Of(store.Spent{Matrix: m})))
}

// MaskedSum returns the ⊕, in ring, of the entries of Masked.
func (p *Product) MaskedSum(ring *algebra.Ring, mask Mask) algebra.Num {
	// Rows of equal terms have one sign, so none overflows unless their sum does.
	return reduce.All(p.env, reduce.Plus(ring), entrywise.Of(p.summands(ring, mask)))
}

// MaskedRowSums returns the ⊕, in ring, of each row of Masked.
func (p *Product) MaskedRowSums(ring *algebra.Ring, mask Mask) *store.Matrix {
	return reduce.Rows(p.env, reduce.Plus(ring), store.Spent{Matrix: p.summands(ring, mask)})
}

// summands returns a matrix whose rows add up to those of Masked. Between matrices
// whose exceptions are all alike that is a column of counts, and no product is stored.
func (p *Product) summands(ring *algebra.Ring, mask Mask) *store.Matrix {
	if p.mayCount(ring, mask) {
		m := entrywise.PeekSparse(p.env, mask.Value)
		if alike(m) {
			return p.countedSums(m)
		}
		if m != nil {
			mask.Value = entrywise.Of(m)
		}
	}
	return p.Masked(mask)
}

func alike(m *store.Matrix) bool {
	return m != nil && m.Form == store.Compressed && m.Vals == nil && algebra.Same(m.Kind, m.Back, 0)
}

func (p *Product) mayCount(ring *algebra.Ring, mask Mask) bool {
	return mask.over(p.ring, p.layout).Counts(ring) && alike(p.a.Matrix) && alike(p.b.Matrix)
}

// Counts reports whether sums of the masked product, in ring, are found by counting its terms.
func (p *Product) Counts(ring *algebra.Ring, mask Mask) bool {
	return p.mayCount(ring, mask) && alike(entrywise.PeekSparse(p.env, mask.Value))
}

// countedSums adds up terms that are all alike. One term is found as the program
// would find it, and only then multiplied by their number, so no step is larger
// than the sum itself or than a step of the written order.
func (p *Product) countedSums(mask *store.Matrix) *store.Matrix {
	counts := p.countMasked(mask.Pattern)
	if !slices.ContainsFunc(counts.Vals, func(count word) bool { return count > 0 }) {
		return store.NewUniform(store.Layout{Rows: counts.Rows, Cols: 1, Kind: p.layout.Kind | mask.Kind})
	}
	iso := func(m *store.Matrix) algebra.Num { return m.Kind.Num(m.Iso) }
	term := algebra.Mul.Apply(algebra.Mul.Apply(iso(p.a.Matrix), iso(p.b.Matrix)), iso(mask))
	return entrywise.Eval(p.env, entrywise.Apply("", algebra.Mul, entrywise.Of(store.Spent{Matrix: counts}), entrywise.Of(term)))
}
