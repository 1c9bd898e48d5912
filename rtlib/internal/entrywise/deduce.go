package entrywise

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// An assumption is what is known of the sparse inputs at some place.
type assumption struct {
	background set   // these hold their background
	stored     set   // these hold an exception
	zero       *Expr // this step is 0
}

// A fact is what follows for the value of a step.
type fact struct {
	known bool
	value word

	copies bool // it is the entry of input, perhaps as a float
	input  int32
}

func known(w word) fact { return fact{known: true, value: w} }

// deduce evaluates the plan as far as the assumption allows.
func (p *plan) deduce(given assumption) (result fact) {
	var at string
	defer Blame(&at)
	defer func() {
		// The assumed values can fail without harm if they meet at no place.
		switch failure := recover().(type) {
		case nil:
		case fault.Overflow, fault.ZeroDivisor, *fault.Error, algebra.NeedFloats:
			if p.surelyOccurs(given) {
				panic(failure)
			}
		default:
			panic(failure)
		}
	}()
	for i := range p.steps {
		s := &p.steps[i]
		switch at = s.at; s.role {
		case constant:
			s.fact = known(s.layout.Back)
		case leaf:
			s.fact = leafFact(s, given)
		case choice:
			s.fact = p.choiceFact(s)
		default:
			if s.fact = known(0); s.Expr != given.zero {
				s.fact = p.operationFact(s, given)
			}
		}
	}
	return p.steps[len(p.steps)-1].fact
}

func (p *plan) surelyOccurs(given assumption) bool {
	var exceptions int64
	for i, in := range p.inputs {
		if given.background.has(int32(i)) {
			exceptions += int64(in.Stored())
		}
	}
	return given.stored == 0 && given.zero == nil && exceptions < p.layout.Size()
}

// IsTrueAtBackgrounds reports whether there is a place where all the matrices in x hold their backgrounds,
// and x is not 0 there. It tidies none.
func IsTrueAtBackgrounds(env *store.Env, x *Expr) bool {
	p := newPlan(env, x, false)
	defer p.release()
	if len(p.inputs) >= 64 || slices.ContainsFunc(p.inputs, func(in input) bool { return !in.whole || !in.HasLines() }) {
		return false
	}
	all := assumption{background: 1<<len(p.inputs) - 1}
	f := p.deduce(all)
	return f.known && f.value != 0 && p.surelyOccurs(all)
}

func leafFact(s *step, given assumption) fact {
	switch {
	case given.background.has(s.input):
		return known(s.matrix.Back)
	case given.stored.has(s.input) && s.matrix.Vals == nil:
		return known(s.matrix.Iso)
	}
	return fact{copies: true, input: s.input}
}

func (p *plan) choiceFact(s *step) fact {
	c, a, b := p.steps[s.from[0]].fact, p.steps[s.from[1]].fact, p.steps[s.from[2]].fact
	switch {
	case c.known && c.value == 0:
		return b
	case c.known || a == b:
		return a
	}
	return fact{}
}

func (p *plan) operationFact(s *step, given assumption) fact {
	a, b := p.steps[s.from[0]].fact, p.steps[s.from[1]].fact
	kind, side := s.args[0].layout.Kind, algebra.Left
	switch {
	case a.known && b.known:
		return known(s.loops().One(a.value, b.value))
	case s.op == algebra.ToFloat:
		return a
	case b.known:
		a, b, side = b, a, algebra.Right
	case !a.known:
		return fact{}
	}
	if s.op == algebra.Or && s.boolean && a.value == 1 { // among bits, only all of them would decide
		return known(1)
	}
	n := kind.Num(a.value)
	switch s.op.EffectOf(side, n) {
	case algebra.Decides:
		return known(s.loops().One(a.value, a.value))
	case algebra.Neutral:
		return b
	}
	if b.copies && given.stored.has(b.input) && s.op.Gives == algebra.Boolean {
		return p.compareStored(s, side, n, p.inputs[b.input].Matrix)
	}
	return fact{}
}

// compareStored compares n, on that side, with all the exceptions of m at once.
func (p *plan) compareStored(s *step, side algebra.Side, n algebra.Num, m *store.Matrix) fact {
	if s.op == algebra.Equal || s.op == algebra.NotEqual {
		// An exception differs from its background, even as a float unless that is so large that integers round to it.
		if f := n.Float(); m.Kind.Num(m.Back).Equal(n) && (math.Abs(f) < 1<<53 || math.IsInf(f, 0)) {
			return known(word(algebra.Bit(s.op == algebra.NotEqual)))
		}
		return fact{}
	}
	// Compressed rows remember their bounds. Those of a List take a pass, which is worth
	// it beside its own background, as in `x .< inf`: there the exceptions are mostly on one side.
	if besideBackground := m.Form == store.List && m.Kind.Num(m.Back).Equal(n); m.Form != store.Compressed && !besideBackground {
		return fact{}
	}
	compare := func(x algebra.Num) algebra.Num {
		if side == algebra.Left {
			return s.op.Apply(n, x)
		}
		return s.op.Apply(x, n)
	}
	if b := p.env.StoredBounds(m); b.Least.LessEq(b.Greatest) && compare(b.Least) == compare(b.Greatest) {
		return known(word(compare(b.Least).Int()))
	}
	return fact{}
}
