package planner

import (
	"cmp"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A forecast is what a formula would come to, if it were computed as written.
type forecast struct {
	size
	cost float64
	held float64 // the entries of the formed matrices that it is made from
}

func (p *Planner) forecast(f *formula) *forecast {
	if f.forecast != nil {
		return f.forecast
	}
	fc := new(forecast)
	for m := range f.operands() {
		fc.held += p.held(m)
		fc.cost += p.costOf(m)
	}
	var own float64
	switch f.op {
	case productOf:
		fc.size, own = productOfSizes(f.ring, p.sizeOf(f.a), p.sizeOf(f.b))
	case powerOf:
		fc.size, own = powerOfSize(f.ring, p.sizeOf(f.a), f.exponent)
	case inverseOf:
		fc.size, own = denseSize(float64(f.layout.Rows), float64(f.layout.Cols)), f.solver.Cost(f.layout.Cols)
	case transposeOf:
		fc.size = p.sizeOf(f.a)
		own = fc.entries * transposeCost
	case entrywiseOf:
		fc.size = p.estimate(f.expr)
		own = fc.passCost()
	}
	fc.cost += own
	f.forecast = fc
	return fc
}

// costOf returns what forming m as written would cost.
func (p *Planner) costOf(m *store.Matrix) float64 {
	if f := p.unformed(m); f != nil {
		return p.forecast(f).cost
	}
	return 0
}

// price returns what forming f in the best order would cost.
func (p *Planner) price(f *formula) float64 {
	if f.price == 0 {
		f.price = p.forecast(f).cost
		if f.op == productOf {
			pl := p.newPlan(f.at, f.ring, f.price)
			f.price = min(f.price, pl.cost(pl.chain(pl.factorsOf(f, false), nil), nil))
		}
	}
	return f.price
}

func (p *Planner) priceOf(o operand) float64 {
	if f := p.unformed(o.matrix); f != nil {
		return p.price(f)
	}
	return 0
}

// powerOfSize follows repeated squaring.
func powerOfSize(ring *algebra.Ring, a size, exponent uint64) (power size, cost float64) {
	if exponent == 1 {
		return a, 0
	}
	half, cost := powerOfSize(ring, a, exponent/2)
	power, more := productOfSizes(ring, half, half)
	if cost += more; exponent%2 == 1 {
		power, more = productOfSizes(ring, power, a)
		cost += more
	}
	return power, cost
}

// estimate returns the size of the value of x, without computing any of it.
func (p *Planner) estimate(x *entrywise.Expr) size {
	l := entrywise.Layout(x)
	rows, cols := float64(l.Rows), float64(l.Cols)
	if m, _ := entrywise.Leaf(x); m != nil {
		return p.sizeOf(operand{matrix: m}).spread(rows, cols)
	}
	op, args := entrywise.Parts(x)
	switch len(args) {
	case 0:
		return size{rows: rows, cols: cols, back: l.Kind.Num(l.Back), alike: true}
	case 1:
		a := p.estimate(args[0])
		return combined(op, a, size{rows: 1, cols: 1, back: a.back}).spread(rows, cols)
	case 2:
		return combined(op, p.estimate(args[0]), p.estimate(args[1])).spread(rows, cols)
	}
	// A choice is the arm that its condition's background picks, but for that one's exceptions.
	condition, usual := p.estimate(args[0]).spread(rows, cols), args[2]
	if condition.back.Float() != 0 {
		usual = args[1]
	}
	result := p.estimate(usual).spread(rows, cols)
	if condition.dense || result.dense {
		return denseSize(rows, cols)
	}
	result.entries, result.alike, result.pattern = min(result.entries+condition.entries, rows*cols), false, cmp.Or(result.pattern, condition.pattern)
	return result
}
