// Package rules lets bl2go's compiler ask the runtime what it will do, so that
// no rule has to stand in both. Programs have no use for it.
package rules

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/product"
)

// A Case is what the kind of a result depends on.
type Case struct {
	Semiring string // the name of a built-in one
	Floats   bool   // some operand is of floats
	Empty    bool   // there are no terms to combine
}

// SumIsFloat reports whether a ⊕ of entries, or of their products, is a float.
func (c Case) SumIsFloat() bool { return c.ring().SumKind(c.operands(), c.Empty) == algebra.Float }

// ProductIsFloat reports whether a ⊗ of entries is a float.
func (c Case) ProductIsFloat() bool {
	return c.ring().ProductKind(c.operands(), c.Empty) == algebra.Float
}

// PowerIsFloat reports whether that power of a matrix is of floats.
func (c Case) PowerIsFloat(exponent int64) bool {
	return c.ring().PowerKind(c.operands(), c.Empty, exponent) == algebra.Float
}

func (c Case) ring() *algebra.Ring { return algebra.Builtin(c.Semiring) }

func (c Case) operands() algebra.Kind { return algebra.Kind(algebra.Bit(c.Floats)) }

// A Semiring is a built-in one, or if Declared is set, a program's own.
type Semiring struct {
	Name     string
	Declared bool
	Total    [2]bool // as in rt.Semiring
}

func (s Semiring) ring() *algebra.Ring {
	if s.Declared {
		return &algebra.Ring{Name: s.Name, Declared: true, Total: s.Total}
	}
	return algebra.Builtin(s.Name)
}

// A Masking is a product, and an entry-wise ⊗ with it.
type Masking struct {
	Product, Mask Semiring
	Floats        bool // the product is of floats
	Stretched     bool // the two differ in shape
}

func (m Masking) inRuntime() product.Masking {
	return product.Masking{Product: m.Product.ring(), Mask: m.Mask.ring(), Kind: algebra.Kind(algebra.Bit(m.Floats)), Stretched: m.Stretched}
}

// Obstacle says why the whole product must be computed, or returns "".
func (m Masking) Obstacle() string { return m.inRuntime().Obstacle() }

// Counts reports whether its sum in that semiring may be found by counting.
func (m Masking) Counts(sum Semiring) bool { return m.inRuntime().Counts(sum.ring()) }
