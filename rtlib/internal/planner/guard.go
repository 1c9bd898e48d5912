package planner

import (
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Floats obey the laws of a semiring up to rounding, but only while they are
// finite and stay in range. The guard looks at a plan's operands before it runs,
// and try looks at an arithmetic result for overflow afterwards.

// A span bounds the powers of two by which a step can shrink and grow an entry.
type span struct{ low, high float64 }

// A guard judges one plan.
type guard struct {
	*plan
	exact bool // it may not use a rough extent
	spans map[*step]span
	odd   bool // some operand is not fit to be rearranged
}

const maxExponent = 1024

// isSafe reports whether a plan of floats differs from the written order only by rounding.
func (pl *plan) isSafe(root *step) bool {
	judge := func(exact bool) (safe, sure bool) {
		g := &guard{plan: pl, exact: exact, spans: make(map[*step]span)}
		// What underflows is lost for good, which matters if a later factor would have raised it.
		const underflow, raises = -1000, 100
		s := g.span(root)
		safe = !g.odd && (s.low > underflow || s.high < raises)
		return safe, safe || g.odd
	}
	// The quickest looks come first.
	if pl.trusted = pl.lastFactor(root); pl.trusted != nil {
		if safe, sure := judge(true); sure {
			return safe
		}
		pl.trusted = nil
	}
	safe, sure := judge(pl.ring != algebra.Arithmetic)
	if !sure {
		safe, _ = judge(true)
	}
	return safe
}

// lastFactor returns a dense matrix of floats that root multiplies by a vector, and
// that nothing else reads, or nil. Looking at it would cost as much as the product.
// Nor need we: its inf or nan shows in the result, unless the vector has a 0 to hide it.
func (pl *plan) lastFactor(root *step) *step {
	if pl.ring != algebra.Arithmetic || root.action != multiply || root.a.rows > 1 && root.b.cols > 1 {
		return nil
	}
	matrix, rest := root.a, root.b
	if root.b.cols > 1 {
		matrix, rest = rest, matrix
	}
	others := 0.0 // if the matrix is among them, they are too many
	pl.walk(rest, func(s *step) {
		if s.action == give && s.dense {
			others += s.entries
		} else if s.action == repeat {
			others = math.Inf(1)
		}
	})
	isFormed := matrix.action == give && matrix.operand.matrix.Form == store.Dense
	if !isFormed || matrix.kind != algebra.Float || matrix.entries < 4*others {
		return nil
	}
	return matrix
}

func (g *guard) span(s *step) span {
	if s == nil {
		return span{}
	}
	if known, ok := g.spans[s]; ok {
		return known
	}
	a, b := g.span(s.a), g.span(s.b)
	result := span{a.low + b.low, a.high + b.high}
	switch {
	case s == g.trusted:
		result, g.termSizes[s] = span{0, maxExponent}, sampledSize(s.operand.matrix)
	case s.action == give:
		result = g.operand(s)
	case s.action == repeat:
		result = span{a.low*float64(s.count) + b.low, a.high*float64(s.count) + b.high}
	case s.action != combine:
	case adds(g.ring, s.op):
		result = span{min(a.low, b.low), max(a.high, b.high)}
	case s.op == algebra.Div:
		result = g.divided(a, s.b)
	}
	g.spans[s] = result
	return result
}

func (g *guard) operand(s *step) span {
	o := s.operand
	if o.isOnes {
		g.termSizes[s] = float64(algebra.Bit(g.ring == algebra.Arithmetic))
		return span{}
	}
	m := g.measureOf(s, g.exact)
	x := m.Extent
	// A cheapest path loses digits only if some cost can take back what another has added.
	switch g.termSizes[s] = m.typical; {
	case g.ring == algebra.Arithmetic:
	case g.ring == algebra.MinPlus && g.hasSign(s, -1), g.ring == algebra.MaxPlus && g.hasSign(s, 1):
	default:
		g.termSizes[s] = 0
	}
	// A sum of costs must not reach the infinity that stands for no path.
	tropical := g.ring == algebra.MinPlus || g.ring == algebra.MaxPlus
	// Integers that floats cannot tell apart may cancel exactly, as written.
	tooLarge := tropical && x.Largest > 1e280 || o.matrix.Kind == algebra.Int && x.Largest > 1<<53
	g.odd = g.odd || tooLarge || x.Odd&^harmless(g.ring) != 0
	if g.ring != algebra.Arithmetic {
		return span{}
	}
	return spanOf(x)
}

func spanOf(x store.Extent) span {
	return span{min(0, math.Log2(x.Smallest)), max(0, math.Log2(x.Largest))}
}

func (g *guard) divided(a span, divisor *step) span {
	g.odd = g.odd || parts.Any(g.env, entrywise.Not(entrywise.Of(divisor.operand.matrix)))
	by := spanOf(g.measureOf(divisor, true).Extent)
	return span{a.low - by.high, a.high - by.low}
}
