package progen

import (
	"math"
	"math/bits"
)

// A ringSet is a set of semirings. Its methods give bounds that hold in all of them.
type ringSet uint

const (
	arithmetic ringSet = 1 << iota
	logical
	maxmin
	minmax
	maxplus
	minplus
	gf2
	powerset
	ordinary // this and the rest are declared by helpers
	shortest
	widest
	relations

	builtinRings  = ordinary - 1
	declaredRings = ordinary | shortest | widest | relations

	choosingTimes = maxmin | minmax | widest
	choosingPlus  = choosingTimes | maxplus | minplus | shortest // their empty sums are infinite, too
)

var ringNames = []string{
	"arithmetic", "logical", "maxmin", "minmax", "maxplus", "minplus", "gf2", "powerset",
	"ordinary", "shortest", "widest", "relations",
}

func (r ringSet) only(allowed ringSet) bool { return r&^allowed == 0 }

// domain is what operands must fit.
func (r ringSet) domain() bound {
	switch {
	case r&relations != 0:
		return nibble
	case r&(gf2|powerset) != 0:
		return whole
	}
	return exact
}

// result corrects b, a bound for the other semirings, for those that have only a few values.
func (r ringSet) result(b bound) bound {
	switch {
	case r.only(logical | gf2):
		return bit
	case r.only(logical | gf2 | relations):
		return nibble
	case r&relations != 0:
		return b.or(nibble).signed()
	}
	return b.signed()
}

// constants bounds the empty sum and the empty product.
func (r ringSet) constants() bound { return r.result(bound{max: 1, wild: r&choosingPlus != 0}) }

// sum bounds the ⊕ of n terms. Union, like +, stays within the sum of the magnitudes.
func (r ringSet) sum(n int, term bound) bound {
	if n == 0 {
		return r.constants()
	}
	if !r.only(choosingPlus) {
		term.max *= float64(n)
	}
	return r.result(term)
}

func (r ringSet) plus(a, b bound) bound { return r.sum(2, a.or(b)) }

func (r ringSet) times(a, b bound) bound {
	if r.only(choosingTimes) {
		return r.result(a.or(b))
	}
	return r.result(a.times(b).or(a.plus(b)))
}

// product bounds the ⊗ of n factors.
func (r ringSet) product(n int, factor bound) bound {
	if n == 0 {
		return r.constants()
	}
	factor.max = max(math.Pow(factor.max, float64(n)), float64(n)*factor.max)
	factor.frac *= n
	return r.result(factor)
}

// someRing returns a member of r, favouring those that programs use most.
func (g *generator) someRing(r ringSet) ringSet {
	var members []ringSet
	for ring := arithmetic; ring <= relations; ring <<= 1 {
		members = append(members, ring)
		if ring&(arithmetic|logical|minplus|relations) != 0 {
			members = append(members, ring, ring)
		}
	}
	for {
		if ring := pick(g, members...); ring&r != 0 {
			return ring
		}
	}
}

// ringName returns the name of one semiring, which it declares if need be.
func (g *generator) ringName(ring ringSet) string {
	name := ringNames[bits.TrailingZeros(uint(ring))]
	if ring&declaredRings != 0 {
		return g.helper(name)
	}
	return name
}

// use switches to one semiring, in a statement that is not nested.
func (g *generator) use(ring ringSet) {
	g.emit("#%s;", g.ringName(ring))
	g.rings = ring
}

// allowAnother prepares for a nested statement to switch to one more semiring.
func (g *generator) allowAnother() {
	if g.nesting == 0 {
		g.rings |= g.someRing(g.allowed)
	}
}

func (g *generator) switchSemiring() {
	switch {
	case g.nesting > 0 && g.inherited != 0 && g.inherited.only(g.rings) && g.chance(20):
		g.emit("#_;")
	case g.nesting > 0:
		g.emit("#%s;", g.ringName(g.someRing(g.rings)))
	case g.inherited != 0 && g.chance(15):
		g.emit("#_;")
		g.rings = g.inherited
	case g.chance(30):
		ring := g.someRing(g.allowed)
		g.emit("if (%s) #%s;", g.condition(), g.ringName(ring))
		g.rings |= ring
	default:
		g.use(g.someRing(g.allowed))
	}
}

func (g *generator) admit(v value) value { return g.within(v, g.rings.domain()) }
