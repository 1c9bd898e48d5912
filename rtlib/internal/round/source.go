package round

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/offload"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/product"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A source is the product that a round starts from, or a call of witnesses.
type source struct {
	facts   productFacts
	product parts.Product
	keep    *entrywise.Expr // the mask that the program has written, if any

	a store.Operand // of witnesses
	x *entrywise.Expr
}

// productSource reports whether p is that of a sparse matrix and a vector, on the host.
func productSource(p parts.Product) (s source, l store.Layout, ok bool) {
	if _, onDevice := p.(*offload.Product); onDevice { // which makes rounds of its own
		return s, l, false
	}
	ring, left, right := p.Parts()
	a, x := matrixIn(left), matrixIn(right)
	if l.Rows, l.Cols = p.Dims(); l.Cols != 1 {
		a, x = x, a
	}
	l.Kind = a.Kind | x.Kind
	isSparse := a.Form == store.Compressed || a.Form == store.Parted
	if !l.IsVector() || l.Size() < 2 || !isSparse || !ring.CanSkip(l.Kind) { // or its kind is not known yet
		return s, l, false
	}
	facts := productFacts{empty: a.Kind.Num(a.Back).Word(l.Kind), plus: ring.Plus, boolean: ring.Domain == algebra.Truths}
	if facts.boolean {
		facts.empty = 0
	}
	return source{facts: facts, product: p}, l, true
}

func matrixIn(factor store.Operand) *store.Matrix {
	if t, ok := factor.(store.Flipped); ok {
		factor = t.Of
	}
	return factor.(*store.Matrix)
}

// A request is what the laws allow a source to leave out, or to do besides.
type request struct {
	keep         *entrywise.Expr // nil for all
	best, target *store.Matrix   // each may be nil
	onlyPlaces   bool            // witnesses may be 1, with 0 for none
}

// compute returns the product, and what it has done of the request.
func (s source) compute(env *store.Env, q request) (m *store.Matrix, done product.Done) {
	switch plain := parts.Plain(s.product); {
	case s.facts.witnesses && q.onlyPlaces:
		mask := product.Mask{Ring: algebra.Logical, Value: both(s.keep, q.keep)}
		return offload.Multiply(env, algebra.Logical, s.a, s.x).Masked(mask), product.Done{Masked: true}
	case s.facts.witnesses:
		m, done.Written = offload.Witnesses(env, s.a, s.x, both(s.keep, q.keep), q.target)
		done.Masked = true
		return m, done
	case plain != nil:
		m, done = plain.Screened(both(q.keep, s.keepUnless(q.keep)), q.best, q.target != nil)
		return m, done
	case q.best != nil:
		return s.product.Improving(q.best), done
	}
	return s.product.Within(both(q.keep, s.keepUnless(q.keep))), done
}

// keepUnless returns the written mask if the laws have found none. What they find is as a
// rule the same, and a kernel reads one mask far more quickly than two.
func (s source) keepUnless(found *entrywise.Expr) *entrywise.Expr {
	if found != nil {
		return nil
	}
	return s.keep
}

// both returns 1 where a and b are, of which either may be nil for all.
func both(a, b *entrywise.Expr) *entrywise.Expr {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return entrywise.Apply("", algebra.And, a, b)
}
