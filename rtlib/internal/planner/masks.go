package planner

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// resolve returns an expression with no Deferred leaf that agrees with x wherever
// keep is 1, or everywhere if keep is nil.
//
// Where one operand of an operator decides the result, the other does not matter.
// So the sparser is resolved first, and narrows keep for the rest.
func (p *Planner) resolve(x, keep *entrywise.Expr) *entrywise.Expr {
	if !entrywise.HasDeferred(x) {
		return x
	}
	if keep != nil && !sameShape(x, keep) {
		keep = nil
	}
	if m, spent := entrywise.Leaf(x); m != nil {
		return spreadLike(p.leaf(m, spent, keep), x)
	}
	op, args := entrywise.Parts(x)
	first := p.guide(op, args)
	guide := p.resolve(args[first], keep)
	narrowed := false
	with := func(narrow bool) *entrywise.Expr {
		operands := slices.Clone(args)
		for k, arg := range args {
			if k == first {
				operands[k] = guide
				continue
			}
			within := keep
			if narrow && entrywise.HasDeferred(arg) {
				within = p.narrow(keep, matters(op, guide, k), x)
				narrowed = narrowed || within != keep && whole(arg) == nil
			}
			operands[k] = p.resolve(arg, within)
		}
		return entrywise.WithParts(x, operands...)
	}
	// The entries that were left out hold anything, on which an operator may overflow,
	// or a declared function fail, where it would not on the true ones.
	var result *entrywise.Expr
	if fault.Overflows(func() { result = with(true) }) {
		return with(false)
	}
	if narrowed && !algebra.Succeeds(func() { result = entrywise.Now(p.env, result) }) {
		return with(false)
	}
	return result
}

// guide returns the number of the operand that is the best mask for the others.
func (p *Planner) guide(op *algebra.Op, args []*entrywise.Expr) int {
	if len(args) != 2 {
		return 0
	}
	_, leftDecides := op.Decider(algebra.Left)
	_, rightDecides := op.Decider(algebra.Right)
	left, right := entrywise.HasDeferred(args[0]), entrywise.HasDeferred(args[1])
	switch {
	case leftDecides != rightDecides:
		return int(algebra.Bit(rightDecides))
	case left != right:
		return int(algebra.Bit(left))
	}
	return int(algebra.Bit(p.estimate(args[1]).entries < p.estimate(args[0]).entries))
}

// matters returns 1 where operand k of op can show in the result, given the guide, or nil if that is everywhere.
func matters(op *algebra.Op, guide *entrywise.Expr, k int) *entrywise.Expr {
	switch {
	case op == nil && k == 1:
		return guide
	case op == nil:
		return entrywise.Not(guide)
	}
	if decider, ok := op.Decider([2]algebra.Side{algebra.Right, algebra.Left}[k]); ok {
		return entrywise.Apply("", algebra.NotEqual, guide, entrywise.Of(decider))
	}
	return nil
}

// narrow returns keep and more, if more is a mask that the kernels can use on x.
func (p *Planner) narrow(keep, more, x *entrywise.Expr) *entrywise.Expr {
	if more == nil || !sameShape(more, x) || hasDraft(more) {
		return keep
	}
	if p.estimate(more).dense && !stress.Defer {
		return keep
	}
	if keep != nil {
		return entrywise.Apply("", algebra.And, keep, more)
	}
	return more
}

func (p *Planner) leaf(m *store.Matrix, spent bool, keep *entrywise.Expr) *entrywise.Expr {
	f := p.unformed(m)
	switch {
	case f == nil:
	case keep != nil && sameShape(m, keep) && p.masksWell(f, keep):
		return entrywise.Of(store.Spent{Matrix: p.within(m, keep)})
	case f.op == entrywiseOf && !p.fits(f): // a reduction can still stream it
		return p.resolve(f.expr, nil)
	}
	if p.formed(m); spent {
		return entrywise.Of(store.Spent{Matrix: m})
	}
	return entrywise.Of(m)
}

// masksWell reports whether computing f under keep is any less work than forming it.
func (p *Planner) masksWell(f *formula, keep *entrywise.Expr) bool {
	switch f.op {
	case inverseOf:
		return false
	case transposeOf:
		inner := p.unformed(f.a.matrix)
		return inner != nil && p.masksWell(inner, keep)
	case entrywiseOf:
		mask := p.estimate(keep)
		return mask.back.Float() == 0 && mask.entries < p.forecast(f).entries || stress.Defer
	}
	return true
}

// A sample is the part of a formula that was last computed under a mask.
type sample struct{ keep, values *store.Matrix }

// within returns a new matrix that agrees with the unformed m wherever keep is 1.
func (p *Planner) within(m *store.Matrix, keep *entrywise.Expr) (values *store.Matrix) {
	f := p.unformed(m)
	keep = p.resolve(keep, nil)
	// `(P @ A) ./ (k - P)` asks for the same entries twice, and a loop does so again and again.
	if s := f.sample; s != nil && !parts.Any(p.env, entrywise.Apply("", algebra.Less, entrywise.Of(s.keep), keep)) {
		return s.values.Copy()
	}
	defer p.blame(f, false)
	p.using(f, func() {
		values = p.compute(f, keep)
		if f.kept && !isVector(keep) && f.formed == nil && !parts.Has(p.env, keep) {
			if mask := entrywise.PeekSparse(p.env, keep); mask != nil {
				f.sample = &sample{mask.Copy(), values.Copy()}
			}
		}
	})
	return values
}
