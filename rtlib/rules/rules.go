// Package rules lets bl2go's compiler ask the runtime what it will do, so that
// no rule has to stand in both. Programs have no use for it.
package rules

import "github.com/blastoff-lang/bl2go/rtlib/internal/algebra"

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
