package progen

// A bound limits the entries of a matrix. It says nothing of their kind.
type bound struct {
	max    float64 // a whole number, at least 1, that no finite entry exceeds in magnitude
	frac   int     // binary digits after the point
	wild   bool    // there may be inf, -inf or nan
	nibble bool    // every entry is a whole number from 0 to 15
}

var (
	// exact holds for every expression, and leaves five of a float's 53 bits spare.
	exact = bound{max: 1 << 40, frac: 8, wild: true}

	// modest operands give an exact result under any operator, even a product
	// with the largest inner dimension.
	modest = bound{max: 999, frac: 2, wild: true}

	finite = bound{max: exact.max, frac: exact.frac}
	whole  = bound{max: exact.max}
	bit    = bound{max: 1, nibble: true}
	nibble = bound{max: 15, nibble: true}
)

// count is the bound of a whole number up to n.
func count(n int) bound { return bound{max: float64(max(n, 1))} }

func (b bound) fits(c bound) bool {
	return b.max <= c.max && b.frac <= c.frac && (!b.wild || c.wild) && (b.nibble || !c.nibble)
}

// or bounds an entry that is taken from either side.
func (b bound) or(c bound) bound {
	return bound{max(b.max, c.max), max(b.frac, c.frac), b.wild || c.wild, b.nibble && c.nibble}
}

func (b bound) plus(c bound) bound {
	return bound{max: b.max + c.max, frac: max(b.frac, c.frac), wild: b.wild || c.wild}
}

func (b bound) times(c bound) bound {
	return bound{max: b.max * c.max, frac: b.frac + c.frac, wild: b.wild || c.wild}
}

func (b bound) signed() bound {
	b.nibble = false
	return b
}

// within returns v, wrapped in whatever it takes to fit limit.
func (g *generator) within(v value, limit bound) value {
	if v.wild && !limit.wild {
		v = call(v.shape, bound{max: v.max, frac: v.frac}, g.helper("finite"), v)
	}
	if v.frac > limit.frac {
		v = call(v.shape, bound{max: v.max, wild: v.wild}, "floor", v)
	}
	if limit.nibble && !v.nibble {
		return modulo(v, 16)
	}
	if v.max <= limit.max {
		return v
	}
	k := int(min(limit.max, float64(pick(g, 5, 7, 11, 13))))
	if !v.wild && k > 1 && g.chance(85) {
		return modulo(v, k)
	}
	v.max = float64(k)
	return call(v.shape, v.bound, "max", call(v.shape, v.bound, "min", v, integer(k)), integer(-k))
}

// modulo returns `mod(v, k)` for a finite v and a positive k.
func modulo(v value, k int) value {
	b := bound{max: float64(k), frac: v.frac}
	if v.frac == 0 && k <= 16 {
		b = bound{max: float64(max(k-1, 1)), nibble: true}
	}
	return call(v.shape, b, "mod", v, integer(k))
}
