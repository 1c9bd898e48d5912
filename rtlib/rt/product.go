package rt

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/offload"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/product"
	"github.com/blastoff-lang/bl2go/rtlib/internal/reduce"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Transpose is x^T, not yet evaluated.
func (r *Task) Transpose(at Pos, x Operand) Operand {
	r.at = at
	return store.Flipped{Of: x}
}

type pendingProduct struct {
	parts.Product
	at Pos
}

func (p pendingProduct) eval(r *Task) *Matrix {
	if m := r.round.Product(string(p.at), p.Product, nil); m != nil {
		return m
	}
	return r.within(p.at, p.Eval)
}

// within runs an operand's kernel under its own position.
func (r *Task) within(at Pos, kernel func() *Matrix) *Matrix {
	outer := r.at
	r.at = at
	m := kernel()
	r.at = outer
	return m
}

// Product is a * b, not yet evaluated.
func (r *Task) Product(at Pos, ring *Ring, a, b Operand) Operand {
	a, b = r.factor(r.shared(a)), r.factor(r.shared(b))
	if r.at = at; r.planner.Rearranges {
		if m := r.planner.Product(string(at), ring, a, b); m != nil {
			return plannedProduct{m, at}
		}
	}
	a, b, turned := r.restated(ring, a, b)
	p := pendingProduct{offload.Multiply(r.env, ring, a, b), at}
	if turned {
		return store.Flipped{Of: p}
	}
	return p
}

type maskedProduct struct {
	product pendingProduct
	mask    product.Mask
	shape   store.Layout
}

func (m *maskedProduct) Dims() (rows, cols int) { return m.shape.Dims() }

func (m *maskedProduct) eval(r *Task) *Matrix {
	if p := r.round.Product(string(m.product.at), m.product.Product, &m.mask); p != nil {
		return r.Eval(m.mask.Apply(r.env, entrywise.Of(Spent(p))))
	}
	return r.within(m.product.at, func() *Matrix { return m.product.Masked(m.mask) })
}

// Witnesses is witnesses(a, x, wanted).
func (r *Task) Witnesses(at Pos, a, x, wanted Operand) Operand {
	a = r.factor(r.shared(a))
	from, keep := r.exprs(at, x, wanted)
	product.CheckWitnesses(a, from, keep)
	m := r.round.Witnesses(string(at), a, from, keep)
	if m == nil {
		m, _ = offload.Witnesses(r.env, a, from, keep, nil)
	}
	return Spent(m)
}

// Masked is a @ b, not yet evaluated, where one side is a Product: the other
// side says which of its entries to compute.
func (r *Task) Masked(at Pos, ring *Ring, a, b Operand) Operand {
	sameShape(at, "@", a, b)
	return r.masked(at, ring, a, b)
}

// DotMasked is Masked for a .* b.
func (r *Task) DotMasked(at Pos, a, b Operand) Operand { return r.masked(at, Arithmetic, a, b) }

func (r *Task) masked(at Pos, ring *Ring, a, b Operand) Operand {
	if !r.takesMask(a, b) && !r.takesMask(b, a) {
		x, y := r.exprs(at, a, b)
		return entrywise.InRing(r.env, string(at), ring, ring.Times, x, y)
	}
	r.at = at
	l := entrywise.MustBroadcast(a, b)
	p, onRight := a.(pendingProduct)
	if !onRight {
		p, b = b.(pendingProduct), a
	}
	mask := entrywise.Admit(r.env, ring, r.expr(b))
	return &maskedProduct{p, product.Mask{At: string(at), Ring: ring, Value: mask, OnLeft: !onRight}, l}
}

// Sum is the ⊕ of every entry of x.
func (r *Task) Sum(at Pos, ring *Ring, x Operand) Num {
	if m, ok := x.(*maskedProduct); ok {
		r.at = m.product.at
		return m.product.MaskedSum(ring, m.mask)
	}
	if t, ok := x.(store.Flipped); ok {
		return r.Sum(at, ring, t.Of)
	}
	e := r.exprAt(at, x)
	sum, ok := offload.Sum(r.env, ring, e)
	if !ok {
		if sum, ok := r.planner.Sum(string(at), ring, e); ok {
			return sum
		}
		if sum, ok := r.planner.SumInBlocks(ring, e); ok {
			return sum
		}
		sum = parts.All(r.env, reduce.Plus(ring), e)
	}
	entrywise.Retire(r.env, e)
	return sum
}

// PlusReduce is +%x.
func (r *Task) PlusReduce(at Pos, ring *Ring, x Operand) *Matrix {
	if m, ok := x.(*maskedProduct); ok {
		return r.within(m.product.at, func() *Matrix { return m.product.MaskedRowSums(ring, m.mask) })
	}
	x = r.factor(x)
	r.at = at
	if sums := offload.RowSums(r.env, ring, x); sums != nil {
		return sums
	}
	if sums := r.planner.RowSums(string(at), ring, x); sums != nil {
		return sums
	}
	return r.reduceRows(reduce.Plus(ring), x)
}

func (r *Task) reduceRows(o reduce.Monoid, x Operand) *Matrix {
	if m := r.planner.RowsInBlocks(o, x); m != nil {
		return m
	}
	return parts.Rows(r.env, o, x)
}

// TimesReduce is *%x.
func (r *Task) TimesReduce(at Pos, ring *Ring, x Operand) *Matrix {
	x = r.factor(x)
	r.at = at
	return r.reduceRows(reduce.Times(ring), x)
}

// Nnz is nnz(x).
func (r *Task) Nnz(at Pos, x Operand) int64 {
	if n, ok := countedNonZeros(x); ok {
		return n
	}
	return r.Sum(at, algebra.Arithmetic, entrywise.Truth(r.expr(x))).Int()
}

// Convolve is a ~ kernel.
func (r *Task) Convolve(at Pos, ring *Ring, a, kernel Operand) *Matrix {
	x, k := r.exprs(at, a, kernel)
	return product.Convolve(r.env, ring, x, k)
}

// Power is a ^ k.
func (r *Task) Power(at Pos, ring *Ring, a, k Operand) *Matrix {
	m := r.lazily(a)
	return r.planner.Power(string(at), ring, m, r.whole(at, k, "an exponent"))
}

func (r *Task) whole(at Pos, x Operand, what string) int64 {
	return shape.Whole(r.Scalar(at, x, what), what)
}

func (r *Task) matrices(at Pos, a, b Operand) (x, y *Matrix) {
	return r.operand(at, a), r.operand(at, b)
}

// operand is matrix for an operand of the operation at at.
func (r *Task) operand(at Pos, a Operand) *Matrix {
	return gathered(r.spreadAt(at, a))
}
