package ir

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/rtlib/rules"
)

// Mix returns the kind of a result that is float if either operand is.
func Mix(a, b Kind) Kind {
	if a == Float || b == Float {
		return Float
	}
	return a | b
}

func (n Number) kind() Kind {
	if n.IsFloat {
		return Float
	}
	return Int
}

func mixOf(args []*Expr) Kind {
	k := Int
	for _, a := range args {
		k = Mix(k, a.Type.Kind)
	}
	return k
}

func (x *Expr) kind() Kind {
	switch x.Op {
	case Const, Recall:
		return x.Number.kind()
	case Ref:
		return x.Var.Type.Kind
	case Call:
		return x.Func.Result.Kind
	case Table:
		return Number{IsFloat: slices.ContainsFunc(x.Numbers, func(n Number) bool { return n.IsFloat })}.kind()
	case Matrix:
		return mixOf(x.Args)
	case FromTriplets:
		if len(x.Args) == 5 { // the rule for repeats may be to count them
			return x.Args[2].Type.Kind | Int
		}
		return x.Args[2].Type.Kind
	case FromEdges:
		if list := x.Args[0].Type; list.Kind != Int && list.Cols != 2 {
			return list.Kind | Int
		}
		return Int
	case DotPower:
		if k := mixOf(x.Args); k == Float || x.Args[1].Op == Const && x.Args[1].Number.Int >= 0 {
			return k
		}
	case Power:
		return x.powerKind()
	case Plus, Times, Masked, Convolve:
		return RingKind(x.Ring, mixOf(x.Args))
	case Product, PlusReduce:
		return askRuntime(x.Ring, mixOf(x.Args), rules.Case.SumIsFloat, x.Args[0].Type.Cols)
	case TimesReduce:
		return askRuntime(x.Ring, mixOf(x.Args), rules.Case.ProductIsFloat, x.Args[0].Type.Cols)
	case Sum:
		terms := x.Args[0].Type
		return askRuntime(x.Ring, terms.Kind, rules.Case.SumIsFloat, min(terms.Rows, terms.Cols))
	}
	switch x.Op.Kind {
	case builtin.Int:
		return Int
	case builtin.Float:
		return Float
	case builtin.FirstKind:
		return x.Args[0].Type.Kind
	case builtin.MixedKind:
		return mixOf(x.Args)
	case builtin.ChosenKind:
		return mixOf(x.Args[1:])
	}
	return Either
}

func (x *Expr) powerKind() (kind Kind) {
	base, k := x.Args[0].Type, x.Args[1]
	switch {
	case k.IsInt(1): // these two are the same in every semiring, even one that is not known
		return base.Kind
	case k.IsInt(-1):
		return Float
	case x.Ring != nil && x.Ring.Declared != nil:
		return base.Kind | Float
	}
	exponents := []int64{-2, -1, 0, 1, 2} // all beyond these act as the last
	if k.Op == Const && !k.Number.IsFloat {
		exponents = []int64{k.Number.Int}
	}
	for _, exponent := range exponents {
		kind |= askRuntime(x.Ring, base.Kind, func(c rules.Case) bool { return c.PowerIsFloat(exponent) }, base.Rows)
	}
	return kind
}

// IsIntegral reports whether r is a built-in semiring whose results are always integers.
func (r *Ring) IsIntegral() bool { return RingKind(r, Float) == Int }

// RingKind returns the kind of a ⊕ or ⊗ of operands whose kinds mix to k.
func RingKind(r *Ring, k Kind) Kind { return askRuntime(r, k, rules.Case.SumIsFloat, 2) }

// askRuntime joins what one of the runtime's rules gives in every case that may
// arise, for operands whose kinds mix to k and that many terms, if that is known.
func askRuntime(r *Ring, k Kind, isFloat func(rules.Case) bool, terms int) (result Kind) {
	switch {
	case r == nil || r == Caller || r.Dynamic():
		return Either
	case r.Declared != nil: // only running its functions tells whether they keep to integers
		return k | Float
	}
	for _, operands := range []Kind{Int, Float} {
		if k&operands == 0 {
			continue
		}
		c := rules.Case{Semiring: r.Name, Floats: operands == Float}
		result |= Number{IsFloat: isFloat(c)}.kind()
		if c.Empty = true; terms <= 0 {
			result |= Number{IsFloat: isFloat(c)}.kind()
		}
	}
	return result
}
