package round

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
)

// A term is what a step gives at one place, as far as that can be said without numbers.
// Terms are made once each and in their simplest form, so two that are one pointer are equal.
type term struct {
	role    role
	kind    algebra.Kind
	boolean bool
	value   word // of a constant; the input of an input, and the step of a number
	op      *algebra.Op
	args    [3]*term
	step    index // the first that gave it; this is not part of what it is
}

func (t *term) is(n int64) bool { return t.role == constantRole && t.num().Equal(algebra.IntNum(n)) }

func (t *term) num() algebra.Num { return t.kind.Num(t.value) }

// A supposition is what is taken to hold at some place.
type supposition struct {
	values map[*term]*term // of the product, and of conditions

	// The product is better than these, in the order that better gives, and no better than losesTo.
	beats   []*term
	losesTo *term
	touched bool // the product is not the empty sum
}

// An algebraist simplifies terms under one supposition at a time.
type algebraist struct {
	*plan
	supposition
	step    index // in progress
	made    map[term]*term
	product *term
	empty   *term
	ordered set // the inputs of which it has had to suppose that they hold no nan
}

// A set holds inputs by number.
type set [2]uint64

func (s *set) add(i index)     { s[i/64] |= 1 << (i % 64) }
func (s set) has(i index) bool { return s[i/64]>>(i%64)&1 != 0 }

func newAlgebraist(p *plan) *algebraist {
	a := &algebraist{plan: p, made: make(map[term]*term)}
	a.product = a.make(term{role: productRole, kind: p.steps[0].kind, boolean: p.product.boolean})
	a.empty = a.constant(a.product.kind, p.product.empty)
	return a
}

func (a *algebraist) make(t term) *term {
	if a.made[t] == nil {
		made := t
		made.step, a.made[t] = a.step, &made
	}
	if supposed := a.values[a.made[t]]; supposed != nil {
		return supposed
	}
	return a.made[t]
}

func (a *algebraist) constant(k algebra.Kind, w word) *term {
	if algebra.Same(k, w, 0) {
		w = 0
	}
	return a.make(term{role: constantRole, kind: k, value: w, boolean: k == algebra.Int && w <= 1})
}

func (a *algebraist) truth(b bool) *term { return a.constant(algebra.Int, word(algebra.Bit(b))) }

// suppose returns the term of each step.
func (a *algebraist) suppose(s supposition) []*term {
	a.supposition = s
	terms := make([]*term, len(a.steps))
	for k, s := range a.steps {
		a.step = index(k)
		t := term{role: s.role, kind: s.kind, boolean: s.boolean}
		switch x, y := terms[s.args[0]], terms[s.args[1]]; {
		case s.role == constantRole:
			terms[k] = a.constant(s.kind, s.value)
		case s.role == operatorRole && s.op == nil:
			terms[k] = a.choose(x, y, terms[s.args[2]])
		case s.role == operatorRole:
			terms[k] = a.apply(s.op, x, y)
		default:
			t.value = word(s.args[0])
			terms[k] = a.make(t)
		}
	}
	return terms
}

func (a *algebraist) choose(c, x, y *term) *term {
	switch {
	case c.is(0):
		return y
	case c.is(1) || x == y:
		return x
	case x.boolean && x.is(1) && y.is(0):
		return c
	}
	return a.make(term{role: operatorRole, kind: x.kind, boolean: x.boolean && y.boolean, args: [3]*term{c, x, y}})
}

func (a *algebraist) not(x *term) *term {
	if x.op == algebra.Xor && x.args[1].is(1) {
		return x.args[0]
	}
	return a.apply(algebra.Xor, x, a.truth(true))
}

// apply returns x op y. For a unary operator y is x.
func (a *algebraist) apply(op *algebra.Op, x, y *term) *term {
	if t := a.folded(op, x, y); t != nil {
		return t
	}
	if t := a.byOrder(op, x, y); t != nil {
		return t
	}
	// A condition and its opposite must be seen to be one.
	isInt := x.kind == algebra.Int
	switch {
	case op == algebra.Equal:
		return a.not(a.apply(algebra.NotEqual, x, y))
	case op == algebra.NotEqual && x.role == constantRole && y.role != constantRole:
		return a.apply(op, y, x)
	case op == algebra.LessEq && isInt:
		return a.not(a.apply(algebra.Less, y, x))
	case op == algebra.Less && isInt && y.role == constantRole && int64(y.value) > -2 && x.role != constantRole:
		return a.not(a.apply(op, a.constant(y.kind, y.value-1), x))
	}
	bitwise := op == algebra.And || op == algebra.Or || op == algebra.Xor
	boolean := op.Gives == algebra.Boolean || bitwise && x.boolean && y.boolean
	return a.make(term{role: operatorRole, kind: op.ResultKind(x.kind), boolean: boolean, op: op, args: [3]*term{x, y}})
}

var outermost = map[algebra.Side]float64{algebra.Left: math.Inf(-1), algebra.Right: math.Inf(1)}

// folded applies what is known of constants, or returns nil.
func (a *algebraist) folded(op *algebra.Op, x, y *term) (t *term) {
	fold := func(x, y *term) {
		algebra.Succeeds(func() { t = a.constant(op.ResultKind(x.kind), op.For[x.kind].One(x.value, y.value)) })
	}
	side := algebra.Left
	if x.role != constantRole {
		x, y, side = y, x, algebra.Right
	}
	switch {
	case x.role != constantRole:
	case y.role == constantRole:
		fold(x, y)
	case op.EffectOf(side, x.num()) == algebra.Decides:
		fold(x, x)
	case op.EffectOf(side, x.num()) == algebra.Neutral, y.boolean && (op == algebra.And && x.is(1) || op == algebra.NotEqual && x.is(0)):
		return y
	case y.boolean && op == algebra.Or && x.is(1):
		return x
	case op == algebra.LessEq && x.num().Float() == outermost[side] && a.isOrdered(y):
		return a.truth(true)
	}
	return t
}

// byOrder applies what is known of which operand is the less, or returns nil.
func (a *algebraist) byOrder(op *algebra.Op, x, y *term) *term {
	low, high := x, y
	if a.isLess(y, x) {
		low, high = y, x
	} else if !a.isLess(x, y) {
		return a.byTie(op, x, y)
	}
	switch op {
	case algebra.Min:
		return low
	case algebra.Max:
		return high
	case algebra.Less, algebra.LessEq:
		return a.truth(x == low)
	case algebra.Equal, algebra.NotEqual:
		return a.truth(op == algebra.NotEqual)
	}
	return nil
}

func (a *algebraist) isLess(x, y *term) bool {
	if a.plan.product.plus == algebra.Min {
		return x == a.product && slices.Contains(a.beats, y)
	}
	return y == a.product && slices.Contains(a.beats, x)
}

// byTie is byOrder for operands that may be equal.
func (a *algebraist) byTie(op *algebra.Op, x, y *term) *term {
	are := func(u, v *term) bool { return x == u && y == v || x == v && y == u }
	loses, plus := are(a.product, a.losesTo), a.plan.product.plus
	asksIfBetter := (x == a.product) == (plus == algebra.Min)
	switch {
	case x == y && (op == algebra.Min || op == algebra.Max):
		return x
	case x == y && op == algebra.Less, loses && op == algebra.Less && asksIfBetter:
		return a.truth(false)
	case x == y && op == algebra.NotEqual && a.isOrdered(x):
		return a.truth(false)
	case x == y && op == algebra.LessEq && a.isOrdered(x), loses && op == algebra.LessEq && !asksIfBetter && a.isOrdered(a.losesTo):
		return a.truth(true)
	case loses && op == plus:
		return a.losesTo
	case a.touched && op == algebra.NotEqual && are(a.product, a.empty):
		return a.truth(true)
	}
	return nil
}

// isOrdered reports whether t is not nan. It supposes so of an input, which then has to be checked.
func (a *algebraist) isOrdered(t *term) bool {
	if t.kind == algebra.Float && t.role == inputRole {
		a.ordered.add(index(t.value))
	}
	return t.kind == algebra.Int || t.role == inputRole
}
