package planner

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// longestChain bounds the factors that are ordered at once. A formula that does
// not fit in a chain stays one factor, and is opened when its neighbour is known.
func longestChain() int { return stress.Threshold(10, 4) }

// multiply returns a new matrix that agrees with a product or a power wherever keep is 1.
func (p *Planner) multiply(f *formula, keep *entrywise.Expr) *store.Matrix {
	var mask *size
	if keep != nil {
		s := p.estimate(keep)
		mask = &s
	}
	whole := p.forecast(f).cost
	pl := p.newPlan(f.at, f.ring, whole)
	if pl.a, pl.b, pl.isBound = f.a, f.b, f.isBound; f.op == powerOf {
		// Squaring is the best way to all of a power, but cannot use a mask.
		if mask != nil && f.exponent <= uint64(longestChain()) {
			pl.a, pl.b = p.power(f.at, f.ring, f.a, f.exponent-1), f.a
			if m := pl.try(pl.chain(pl.factorsOf(f, false), mask), whole, keep, mask); m != nil {
				return m
			}
		}
		p.spent += whole
		return p.raised(f.ring, p.formed(p.matrixOf(f.at, f.a)), f.exponent)
	}
	written := pl.multiply(pl.give(f.a), pl.give(f.b), false)
	cost, last := pl.cost(written, mask), written.work-pl.saving(written, mask)
	if hasFormula := cost > last; hasFormula && !f.asWritten {
		before := p.spent
		if m := pl.try(pl.chain(pl.factorsOf(f, false), mask), cost, keep, mask); m != nil {
			p.chargeOperands(f, p.spent-before+planningCost-tolerance*last)
			return m
		}
	}
	for m := range f.operands() {
		if inner := p.unformed(m); inner != nil {
			inner.asWritten = f.asWritten || pl.foundNothing
		}
	}
	p.spent += last
	return p.times(f.ring, p.factor(f.a), p.factor(f.b)).Within(keep)
}

// chargeOperands charges the variables that f uses for not being formed.
func (p *Planner) chargeOperands(f *formula, excess float64) {
	for m := range f.operands() {
		switch inner := p.unformed(m); {
		case inner == nil:
		case inner.named && inner.op != transposeOf:
			p.charge(inner, excess)
		default:
			p.chargeOperands(inner, excess)
		}
	}
}

// opens reports whether f is a product in the plan's semiring.
func (pl *plan) opens(f *formula) bool {
	return f != nil && (f.op == productOf || f.op == powerOf) && f.ring == pl.ring
}

// factors returns the chain that o is the product of.
func (pl *plan) factors(o operand) []*step { return pl.opened([]*step{pl.give(o)}) }

// factorsOf is factors for a product or a short power, which is opened whatever its length.
func (pl *plan) factorsOf(f *formula, flipped bool) []*step {
	return pl.opened(pl.parts(f, flipped))
}

func (pl *plan) parts(f *formula, flipped bool) []*step {
	a := pl.give(f.a.flippedIf(flipped))
	switch {
	case f.op == powerOf:
		return slices.Repeat([]*step{a}, int(f.exponent))
	case flipped:
		return []*step{pl.give(f.b.flippedIf(true)), a}
	}
	return []*step{a, pl.give(f.b)}
}

// opened replaces the products in a chain by their factors, for as long as there is room.
func (pl *plan) opened(chain []*step) []*step {
	for i := 0; i < len(chain); {
		f, room := pl.formulaOf(chain[i]), longestChain()-len(chain)+1
		if pl.opens(f) && int64(max(2, min(f.exponent, math.MaxInt32))) <= int64(room) {
			chain = slices.Replace(chain, i, i+1, pl.parts(f, chain[i].operand.flipped)...)
		} else {
			i++
		}
	}
	return chain
}

// formulaOf returns the formula that s would have to form, or nil.
func (pl *plan) formulaOf(s *step) *formula {
	if s.action != give {
		return nil
	}
	return pl.unformed(s.operand.matrix)
}

// chain returns the cheapest way to the product of some factors. It is the usual
// dynamic programme over runs of factors, with one more kind of move: a factor
// that is a formula may be applied to the product beside it without being formed.
func (pl *plan) chain(factors []*step, mask *size) *step {
	n := len(factors)
	best := make([]*step, n*n) // of the factors from i to j, at i*n+j
	for length := 1; length <= n; length++ {
		for i, j := 0, length-1; j < n; i, j = i+1, j+1 {
			if length == 1 {
				best[i*n+j] = factors[i]
				continue
			}
			choice := chooser{plan: pl}
			if length == n {
				choice.mask = mask
			}
			for k := j - 1; k >= i; k-- { // from left to right first, so that it wins a tie
				choice.offer(pl.multiply(best[i*n+k], best[(k+1)*n+j], false))
			}
			choice.offer(pl.apply(factors[i], best[(i+1)*n+j], false, choice.mask))
			choice.offer(pl.apply(factors[j], best[i*n+j-1], true, choice.mask))
			best[i*n+j] = choice.best
		}
	}
	return best[n-1]
}

// A chooser keeps the cheapest of the steps that it is offered.
type chooser struct {
	*plan
	mask  *size
	best  *step
	least float64
}

func (c *chooser) offer(s *step) {
	if s == nil {
		return
	}
	cost := c.cost(s, c.mask)
	if stress.Defer { // open every formula that can be
		c.walk(s, func(s *step) { cost += 1e9 * float64(algebra.Bit(c.formulaOf(s) != nil)) })
	}
	if c.best == nil || cost < c.least {
		c.best, c.least = s, cost
	}
}

// beside returns the best way to the product of a chain and other, which stands
// to the right of the chain unless onRight says that the chain does.
func (pl *plan) beside(chain []*step, other *step, onRight bool, mask *size) *step {
	if onRight {
		return pl.chain(slices.Insert(chain, 0, other), mask)
	}
	return pl.chain(append(chain, other), mask)
}

// apply returns a way to factor × other, or to other × factor if onRight is set,
// that does not form the factor. It returns nil if there is none.
func (pl *plan) apply(factor, other *step, onRight bool, mask *size) *step {
	f, flipped := pl.formulaOf(factor), factor.operand.flipped
	if f == nil || len(pl.steps) > pl.budget {
		return nil
	}
	pl.budget-- // even steps that are known already take time to find
	switch {
	case f.op == entrywiseOf:
		if terms := pl.termsOf(f); terms != nil {
			return pl.widen(pl.distribute(terms, flipped, other, onRight, mask), pl.multiply(factor, other, onRight).size)
		}
	case f.op == inverseOf && pl.ring == algebra.Arithmetic:
		return pl.solve(factor.operand, f, other, onRight)
	case pl.opens(f) && f.op == productOf:
		return pl.beside(pl.factorsOf(f, flipped), other, onRight, mask)
	case pl.opens(f):
		return pl.repeat(f.a.flippedIf(flipped), f.exponent, other, onRight)
	}
	return nil
}

// repeat multiplies other by base, count times over.
func (pl *plan) repeat(base operand, count uint64, other *step, onRight bool) *step {
	filled := denseSize(other.rows, other.cols) // as it soon will be
	last := pl.step(recipe{action: hole, hole: other}, func() (size, float64) { return filled, 0 })
	round := pl.beside(pl.factors(base), last, onRight, nil)
	return pl.step(recipe{action: repeat, a: round, b: other, count: count, hole: last}, func() (size, float64) {
		return filled, float64(count) * pl.cost(round, nil)
	})
}
