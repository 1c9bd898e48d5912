package planner

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/product"
	"github.com/blastoff-lang/bl2go/rtlib/internal/reduce"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// try carries out a plan, unless it is no clear gain on the written order, which
// costs that much, or may not give the written order's answer. It then returns nil.
// The result is new, and right wherever keep is 1.
func (pl *plan) try(root *step, written float64, keep *entrywise.Expr, mask *size) (result *store.Matrix) {
	cost := pl.cost(root, mask)
	if pl.foundNothing = cost*clearGain > written && !stress.Defer; pl.foundNothing {
		return nil
	}
	checked := root.kind == algebra.Float && root.regroups()
	if checked && !pl.isSafe(root) {
		return nil
	}
	// Integers are checked at every step, so an order that gets to the end is exact.
	r := pl.newRun(root)
	if fault.Overflows(func() { result = r.matrix(root, keep) }) || r.unsafe {
		return nil
	}
	if pl.spent += cost; checked {
		if result = pl.vouched(root, result, keep); result == nil {
			return nil
		}
	}
	if pl.Report != nil && !pl.isBound {
		pl.Report(pl.at, pl.spellPlan(root))
	}
	return result
}

// kindOf returns the kind of the result.
func (r recipe) kindOf() (kind algebra.Kind) {
	switch {
	case r.action == give:
		return r.operand.matrix.Kind
	case r.action == hole:
		return r.hole.kind
	case r.action == solve, r.action == combine && r.op.Gives == algebra.Real:
		return algebra.Float
	case r.b == nil:
		return r.a.kind
	}
	return r.a.kind | r.b.kind
}

// A run is one carrying out of some steps.
type run struct {
	*plan
	uses   map[*step]int
	shared map[*step]*store.Matrix // the results that are used more than once, and what fills the holes
	unsafe bool                    // the trusted factor has turned out not to be
}

func (pl *plan) newRun(root *step) *run {
	r := &run{plan: pl, uses: make(map[*step]int), shared: make(map[*step]*store.Matrix)}
	pl.walk(root, func(s *step) {
		if r.uses[s.b]++; s.action != repeat {
			r.uses[s.a]++
		}
	})
	return r
}

// matrix returns the result of s as a matrix of the caller's own.
func (r *run) matrix(s *step, keep *entrywise.Expr) *store.Matrix {
	x := r.expr(s, keep)
	if keep != nil && whole(x) == nil && !isVector(x) { // a broadcast in it would fill what the mask has left empty
		return r.entries(x, keep)
	}
	return parts.Eval(r.env, x)
}

// factor returns the result of s as a product takes it.
func (r *run) factor(s *step) store.Operand {
	if s.action == give {
		return r.Planner.factor(s.operand)
	}
	return r.expr(s, nil)
}

// expr returns an expression that is the result of s wherever keep is 1.
func (r *run) expr(s *step, keep *entrywise.Expr) *entrywise.Expr {
	if keep != nil && !sameShape(keep, s) {
		keep = nil
	}
	switch {
	case s.action == give:
		return entrywise.Of(r.formed(r.matrixOf(r.at, s.operand)))
	case r.shared[s] != nil:
	case r.uses[s] > 1:
		r.shared[s] = parts.Eval(r.env, r.fresh(s, nil))
	default:
		return r.fresh(s, keep)
	}
	// The last use cannot spend it, since an earlier one may be waiting in an expression.
	m := r.shared[s]
	if r.uses[s]--; r.uses[s] == 0 {
		delete(r.shared, s)
	}
	return entrywise.Of(m)
}

// Dims returns the shape of the result.
func (s *step) Dims() (rows, cols int) { return int(s.rows), int(s.cols) }

func (r *run) fresh(s *step, keep *entrywise.Expr) *entrywise.Expr {
	var m *store.Matrix
	switch s.action {
	case combine:
		if s.b == nil {
			return entrywise.AsKind(r.expr(s.a, keep), algebra.Float)
		}
		a := r.expr(s.a, keep)
		// A long sum is added up as it goes, so that its terms are not all held at once.
		if isLongSum := adds(r.ring, s.op) && adds(r.ring, s.a.op); isLongSum && s.a.dense && s.b.action != give {
			a = entrywise.Of(store.Spent{Matrix: parts.Eval(r.env, a)})
		}
		return entrywise.Apply("", s.op, a, r.expr(s.b, keep))
	case widen:
		return spreadLike(r.expr(s.a, nil), s)
	case multiply:
		plain := r.product(s)
		if outer := plain.AsBroadcast(); outer != nil {
			return outer
		}
		m = plain.Within(keep)
	case solve:
		right := r.matrix(s.b, nil)
		size := r.measure(right, false).typical
		m = r.solved(s.operand, right, s.onRight)
		r.gains[s] = algebra.Divide(r.measure(m, false).typical, size)
	case repeat:
		m = r.matrix(s.b, nil)
		for range s.count {
			round := r.newRun(s.a)
			round.shared[s.hole] = m
			next := round.matrix(s.a, nil)
			r.env.Recycle(m)
			m = next
		}
	case sumRows:
		m = r.sumRows(s)
	}
	return entrywise.Of(store.Spent{Matrix: m})
}

func (r *run) product(s *step) parts.Product {
	switch r.trusted {
	case s.a:
		return r.times(r.ring, r.factor(s.a), r.besideTrusted(s.b))
	case s.b:
		return r.times(r.ring, r.besideTrusted(s.a), r.factor(s.b))
	}
	return r.times(r.ring, r.factor(s.a), r.factor(s.b))
}

// besideTrusted returns the vector that meets the trusted factor, which is looked at after all if the vector may have a 0.
func (r *run) besideTrusted(s *step) store.Operand {
	vector := r.matrix(s, nil)
	isFull := vector.Form == store.Dense && vector.Kind == algebra.Float && !slices.Contains(algebra.As[float64](vector.Vals), 0)
	r.unsafe = !isFull && r.measure(r.trusted.operand.matrix, false).Odd != 0
	return store.Spent{Matrix: vector}
}

func (r *run) sumRows(s *step) *store.Matrix {
	mask := entrywise.Now(r.env, r.expr(s.b, nil))
	if isFresh := r.uses[s.a] == 1 && r.shared[s.a] == nil; isFresh && s.a.action == multiply && !s.byColumns {
		return r.product(s.a).MaskedRowSums(r.ring, product.Mask{Ring: r.ring, Value: mask})
	}
	keep := entrywise.Apply("", algebra.NotEqual, mask, entrywise.Of(r.ring.Zero))
	terms := entrywise.Apply("", r.ring.Times, r.expr(s.a, keep), mask)
	if s.byColumns {
		return parts.Rows(r.env, reduce.Plus(r.ring), store.Flipped{Of: parts.Eval(r.env, terms)})
	}
	return parts.Rows(r.env, reduce.Plus(r.ring), terms)
}
