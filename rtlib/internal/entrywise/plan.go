package entrywise

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Eval returns the value of x, as a matrix that is the caller's own.
func Eval(env *store.Env, x *Expr) *store.Matrix {
	m, own := Take(env, x)
	if !own {
		return m.Copy()
	}
	return m
}

// Keep is Eval for a variable, whose matrix need not be tidy.
func Keep(env *store.Env, x *Expr) *store.Matrix {
	m, own := TakeUntidy(env, x)
	if !own {
		return m.Share()
	}
	return m
}

// Take returns the value of x, which is only for reading unless own is set.
// It uses up the spent operands of x.
func Take(env *store.Env, x *Expr) (m *store.Matrix, own bool) {
	m, own = TakeUntidy(env, x)
	return withoutDraft(m), own
}

func withoutDraft(m *store.Matrix) *store.Matrix {
	if m != nil && m.Form == store.Draft {
		return m.Tidy()
	}
	return m
}

// TakeUntidy is Take for a caller that can use a Draft.
func TakeUntidy(env *store.Env, x *Expr) (m *store.Matrix, own bool) {
	x.ready(env)
	if m, spent := Whole(x); m != nil {
		return m, spent
	}
	p := newPlan(env, x, true)
	defer p.release()
	if m = p.result(); p.regrown > 0 && !m.IsView() {
		m.Regrown = p.regrown
	}
	for _, in := range p.inputs {
		if in.spent && in.Matrix != m && !m.IsView() {
			env.Recycle(in.Matrix)
		}
	}
	return m, !m.IsView()
}

// Retire gives up the spent operands of x, after a use that has left them whole.
func Retire(env *store.Env, x *Expr) {
	if m := x.matrix; x.spent && (m.Form == store.Dense || m.Form == store.Resident) && !m.IsView() {
		env.Recycle(m)
	}
	for _, arg := range x.args {
		if arg != nil {
			Retire(env, arg)
		}
	}
}

// peek returns what one way of evaluating x gives, and leaves spent operands whole.
func peek(env *store.Env, x *Expr, evaluate func(*plan) *store.Matrix) *store.Matrix {
	p := newPlan(env, x, false)
	defer p.release()
	return evaluate(p)
}

// Peek returns the value of x, which is a View if it shares an operand's
// arrays. It leaves spent operands whole.
func Peek(env *store.Env, x *Expr) *store.Matrix { return withoutDraft(peek(env, x, (*plan).result)) }

// PeekFree is Peek if that takes constant time, and otherwise returns nil.
func PeekFree(env *store.Env, x *Expr) *store.Matrix { return peek(env, x, (*plan).shortcut) }

// PeekSparse is Peek if that need not visit every entry, and otherwise returns nil.
func PeekSparse(env *store.Env, x *Expr) *store.Matrix {
	return withoutDraft(peek(env, x, (*plan).sparse))
}

// PeekEntries is PeekSparse for a caller that does not mind where the entries
// are. It may return the transpose.
func PeekEntries(env *store.Env, x *Expr) *store.Matrix {
	m := peek(env, x, (*plan).sparse)
	if m != nil && m.IsTurned() {
		return env.Turned(m)
	}
	return withoutDraft(m)
}

// A plan is an expression laid out as steps, operands before their operator.
type plan struct {
	env    *store.Env
	layout store.Layout
	steps  []step
	inputs []input // the distinct matrices

	regrown uint8 // for the result; see store.Matrix.Regrown

	fewSteps  [8]step // spare short chains their allocations
	fewInputs [3]input
	first     runner // the first worker's
}

type step struct {
	*Expr
	from  [3]int32 // the steps of its arguments
	input int32    // of a leaf
	fact  fact     // what the last deduce found
}

type input struct {
	*store.Matrix
	whole bool // it has the result's shape, and is not broadcast
	spent bool
}

// A set holds inputs by number. Only the first 64 can be members.
type set uint64

func (s set) has(i int32) bool { return s>>uint(i)&1 != 0 }
func (s set) first() int       { return bits.TrailingZeros64(uint64(s)) }
func (s set) single() bool     { return s&(s-1) == 0 }

// A plan is large, and a round of a search makes several.
var sparePlans = sync.Pool{New: func() any { return new(plan) }}

// release lets newPlan use p again.
func (p *plan) release() {
	*p = plan{}
	sparePlans.Put(p)
}

func newPlan(env *store.Env, x *Expr, consume bool) *plan {
	x.ready(env)
	p := sparePlans.Get().(*plan)
	p.env, p.layout = env, x.layout
	p.steps, p.inputs = p.fewSteps[:0], p.fewInputs[:0]
	p.add(x, consume)
	return p
}

func (p *plan) add(x *Expr, consume bool) int32 {
	s := step{Expr: x}
	for k, arg := range x.args {
		if arg != nil {
			s.from[k] = p.add(arg, consume)
		} else {
			s.from[k] = s.from[0]
		}
	}
	if m := x.matrix; m != nil {
		i := slices.IndexFunc(p.inputs, func(in input) bool { return in.Matrix == m })
		if i < 0 {
			i = len(p.inputs)
			p.inputs = append(p.inputs, input{Matrix: m, whole: m.Rows == p.layout.Rows && m.Cols == p.layout.Cols})
		}
		s.input = int32(i)
		p.inputs[i].spent = p.inputs[i].spent || consume && x.spent && !m.IsView()
	}
	p.steps = append(p.steps, s)
	return int32(len(p.steps) - 1)
}

func (p *plan) over(back word) store.Layout {
	l := p.layout
	l.Back = back
	return l
}

func (p *plan) result() *store.Matrix {
	if m := p.sparse(); m != nil {
		return m
	}
	if m := p.selective(); m != nil {
		return m
	}
	return p.dense()
}

// shortcut returns the result if it is uniform, or an operand in a new guise.
func (p *plan) shortcut() *store.Matrix {
	if p.layout.Size() == 0 {
		return store.NewUniform(p.layout)
	}
	f := p.deduce(assumption{})
	if f.known {
		return store.NewUniform(p.over(f.value))
	}
	p.tidy()
	if f.copies && p.inputs[f.input].whole && p.inputs[f.input].Kind == p.layout.Kind {
		in := p.inputs[f.input]
		if in.spent {
			return in.Matrix
		}
		return in.View(in.Rows, in.Cols)
	}
	if !p.sharePositions() {
		return nil
	}
	all := set(1)<<len(p.inputs) - 1
	back := p.deduce(assumption{background: all})
	if !back.known {
		return nil
	}
	stored := p.deduce(assumption{stored: all})
	m := p.inputs[stored.input]
	switch {
	case stored.known:
		return m.Revalued(p.layout.Kind, back.value, stored.value)
	case stored.copies && m.Form == store.Compressed && outside(p.env.StoredBounds(m.Matrix), p.layout.Kind.Num(back.value)):
		v := p.env.AsKind(m.Matrix, p.layout.Kind)
		if v.Form == store.Compressed && v.Pattern == m.Pattern {
			v = v.View(v.Rows, v.Cols)
			v.Back = back.value
			return v
		}
	}
	return nil
}

// sharePositions reports whether the inputs are sparse, with their exceptions in the same places.
func (p *plan) sharePositions() bool {
	for i, in := range p.inputs {
		if !in.whole || in.Form == store.Dense || i > 0 && (i > 8 || in.Pattern == nil || in.Pattern != p.inputs[0].Pattern) {
			return false
		}
	}
	return len(p.inputs) > 0
}

func outside(b store.Bounds, n algebra.Num) bool { return n.Less(b.Least) || b.Greatest.Less(n) }

// sparse returns the result if it can be had from exceptions alone.
func (p *plan) sparse() *store.Matrix {
	if m := p.sieved(); m != nil {
		return m
	}
	if m := p.untidied(); m != nil {
		return m
	}
	if m := p.shortcut(); m != nil {
		return m
	}
	var few [4]int32
	candidates := few[:0]
	var lists, all set
	for i, in := range p.inputs[:min(len(p.inputs), 64)] {
		if in.whole && in.Form != store.Dense {
			candidates = append(candidates, int32(i))
			all |= 1 << i
			if in.Form != store.Bits {
				lists |= 1 << i
			}
		}
	}
	// The fewer exceptions lead, the better. Even counting Bits takes a pass, so they come last.
	weight := func(i int32) int {
		if !lists.has(i) {
			return math.MaxInt
		}
		return p.inputs[i].Stored()
	}
	slices.SortFunc(candidates, func(a, b int32) int { return cmp.Compare(weight(b), weight(a)) })
	if m := p.ledBy(lists, candidates); m != nil || all == lists {
		return m
	}
	if m := p.wordwise(); m != nil {
		return m
	}
	return p.ledBy(all, candidates)
}

// ledBy drops from leaders, heaviest first, each input whose exceptions need
// no visit, and computes the result at those of the rest.
func (p *plan) ledBy(leaders set, heaviestFirst []int32) *store.Matrix {
	if leaders == 0 {
		return nil
	}
	elsewhere := p.deduce(assumption{background: leaders})
	if !elsewhere.known && !p.updates(elsewhere, leaders) {
		return nil
	}
	for _, i := range heaviestFirst {
		if fewer := leaders &^ (1 << i); fewer != leaders && fewer != 0 {
			if f := p.deduce(assumption{background: fewer}); f.known || p.updates(f, fewer) {
				leaders, elsewhere = fewer, f
			}
		}
	}
	if p.layout.IsVector() {
		return p.sparseVector(leaders, elsewhere)
	}
	if p.fillsUp(leaders) {
		return nil
	}
	return p.sparseRows(leaders, elsewhere.value)
}

// updates reports whether f says that the result is a spent vector with a few
// entries changed, and whether changing them beats merging two lists.
func (p *plan) updates(f fact, leaders set) bool {
	if !f.copies || !p.layout.IsVector() {
		return false
	}
	target := p.inputs[f.input]
	if !p.canBecomeResult(target) {
		return false
	}
	return target.Form != store.List || len(target.Idx) > 4*p.inputs[leaders.first()].Stored()
}
