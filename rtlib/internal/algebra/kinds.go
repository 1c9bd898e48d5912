package algebra

// The kind of a result in a semiring is decided here and nowhere else. The
// kernels use these rules, and the compiler asks them through package rules.
// A declared semiring may still turn integers into floats as it runs; see In.

// SumKind returns the kind of a ⊕ of entries of kind k, or of none if empty is set.
func (r *Ring) SumKind(k Kind, empty bool) Kind { return r.foldKind(k, empty, r.Zero) }

// ProductKind is SumKind for ⊗.
func (r *Ring) ProductKind(k Kind, empty bool) Kind { return r.foldKind(k, empty, r.One) }

func (r *Ring) foldKind(k Kind, empty bool, ofNothing Num) Kind {
	switch {
	case r.Domain != Numbers:
		return Int
	case empty:
		return k | ofNothing.Kind()
	}
	return k
}

// PowerKind returns the kind of a power of a matrix of kind k, which is 0×0 if empty is set.
func (r *Ring) PowerKind(k Kind, empty bool, exponent int64) Kind {
	if exponent < 0 { // the inverse is of floats
		k = Float
	}
	switch exponent {
	case 0:
		return r.SumKind(k, true) | r.ProductKind(k, true)
	case 1, -1:
		return k
	}
	return r.SumKind(k, empty)
}
