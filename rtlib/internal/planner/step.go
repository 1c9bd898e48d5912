package planner

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// An action is what a step does.
type action uint8

const (
	give     action = iota // operand, formed if it is not yet
	multiply               // a × b
	combine                // a op b, entry by entry; b is nil if op is unary
	solve                  // the inverse that operand is, times b; or b times it, if onRight
	repeat                 // a, count times over, starting from b; a takes the last round's result from its hole
	hole
	widen   // a, broadcast to the shape that count packs
	sumRows // the ⊕ of each row of a ⊗ b, entry by entry; or of each column, if byColumns
)

// A recipe is all that tells one step from another.
type recipe struct {
	action    action
	a, b      *step
	operand   operand
	op        *algebra.Op
	onRight   bool
	byColumns bool
	count     uint64
	hole      *step
}

// A step is a node of a plan. Equal steps are one, so a result that is needed
// twice is computed once, and `(A + A^2 + A^3) * x` takes three products.
type step struct {
	recipe
	size
	kind    algebra.Kind
	work    float64 // its cost, without that of its operands
	visited int
	survey  *survey // of an operand; it may be nil
}

// A plan is the search for the cheapest steps to one result.
type plan struct {
	*Planner
	at     string
	ring   *algebra.Ring
	steps  map[recipe]*step
	given  []*store.Matrix
	visits int
	budget int // of steps; past it, formulas are no longer opened

	// As written, the result is a × b; or, without b, some other use of a.
	a, b      operand
	termSizes map[*step]float64 // the guard gives those of the operands
	gains     map[*step]float64 // how many times its right side a solution was
	mostTerms float64           // in one sum
	unmended  *entrywise.Expr   // where a result without b is in doubt
	isBound   bool

	trusted      *step // the factor that the guard has not looked at; see lastFactor
	foundNothing bool  // the written order was as cheap as any
}

// newPlan returns a plan that may spend a small part of that cost on searching.
func (p *Planner) newPlan(at string, ring *algebra.Ring, cost float64) *plan {
	const least, most, costOfTrying = 100, 20_000, 4000
	return &plan{
		Planner: p, at: at, ring: ring, budget: int(min(least+cost/costOfTrying, most)),
		steps: make(map[recipe]*step), termSizes: make(map[*step]float64), gains: make(map[*step]float64),
	}
}

// step returns the step for r; measure is called only if it is new.
func (pl *plan) step(r recipe, measure func() (size, float64)) *step {
	s := pl.steps[r]
	if s == nil {
		s = &step{recipe: r, kind: r.kindOf()}
		s.size, s.work = measure()
		pl.steps[r] = s
	}
	return s
}

// areCopies reports whether two formed matrices are known to be equal, by having the same arrays.
func areCopies(m, n *store.Matrix) bool {
	sameVals := len(m.Vals) == len(n.Vals) && m.Iso == n.Iso && (len(m.Vals) == 0 || &m.Vals[0] == &n.Vals[0])
	hasArrays := m.Form == store.Compressed || m.Form == store.Dense
	return m.Layout == n.Layout && m.Form == n.Form && hasArrays && m.Pattern == n.Pattern && sameVals
}

func (pl *plan) give(o operand) *step {
	// Each formula has headers of its own, but a plan must see that they are one matrix.
	m := pl.Adopt(o.matrix)
	if i := slices.IndexFunc(pl.given, func(n *store.Matrix) bool {
		return m == n || areCopies(m, n) || m.Formula != nil && m.Formula == n.Formula
	}); i >= 0 {
		o.matrix = pl.given[i]
	} else {
		pl.given = append(pl.given, m)
	}
	return pl.step(recipe{action: give, operand: o}, func() (size, float64) { return pl.sizeOf(o), pl.costOf(o.matrix) })
}

// multiply returns a × b, or b × a if swap is set.
func (pl *plan) multiply(a, b *step, swap bool) *step {
	if swap {
		a, b = b, a
	}
	return pl.step(recipe{action: multiply, a: a, b: b}, func() (size, float64) { return productOfSizes(pl.ring, a.size, b.size) })
}

func (pl *plan) combine(op *algebra.Op, a, b *step) *step {
	return pl.step(recipe{action: combine, op: op, a: a, b: b}, func() (size, float64) {
		if b == nil {
			return a.size, 0
		}
		result := combined(op, a.size, b.size)
		return result, result.passCost()
	})
}

// widen returns s broadcast to the shape of model.
func (pl *plan) widen(s *step, model size) *step {
	if s.rows == model.rows && s.cols == model.cols {
		return s
	}
	return pl.step(recipe{action: widen, a: s, count: uint64(model.rows)<<32 | uint64(model.cols)}, func() (size, float64) {
		wide := s.spread(model.rows, model.cols)
		return wide, wide.passCost()
	})
}

// walk calls visit once for root and for each step that it needs, operands first.
func (pl *plan) walk(root *step, visit func(*step)) {
	pl.visits++
	var from func(s *step)
	from = func(s *step) {
		if s == nil || s.visited == pl.visits {
			return
		}
		s.visited = pl.visits
		if s.action != repeat { // its round is run apart, and is in its own work
			from(s.a)
		}
		from(s.b)
		visit(s)
	}
	from(root)
}

// cost returns that of root and all that it needs. mask, if not nil, is the size of what is kept of root.
func (pl *plan) cost(root *step, mask *size) (total float64) {
	if root == nil {
		return math.Inf(1)
	}
	pl.walk(root, func(s *step) { total += s.work })
	if root.action == sumRows {
		root, mask = root.a, &root.b.size
	}
	return total - pl.saving(root, mask)
}

// saving returns the work that a mask spares s.
func (pl *plan) saving(s *step, mask *size) float64 {
	switch {
	case s == nil || mask == nil || mask.dense || mask.back.Float() != 0:
	case s.rows != mask.rows || s.cols != mask.cols:
	case s.action == multiply:
		return s.work - maskedCost(pl.ring, s.a.size, s.b.size, mask.entries)
	case s.action == combine && s.a != s.b:
		return max(0, s.work-mask.passCost()) + pl.saving(s.a, mask) + pl.saving(s.b, mask)
	}
	return 0
}

// regroups reports whether s is more than one kernel on operands as they are written.
func (s *step) regroups() bool {
	isKernel := s.action == multiply || s.action == sumRows
	return !isKernel || s.a.action != give || s.b.action != give
}
