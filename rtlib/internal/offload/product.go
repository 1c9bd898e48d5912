package offload

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/product"
	"github.com/blastoff-lang/bl2go/rtlib/internal/reduce"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// A Factor is a matrix that has been admitted to a semiring, or stands for its transpose.
type Factor struct {
	*store.Matrix
	Flipped bool
	Own     bool // nothing else will read the matrix

	// Lent is set for a product within a formula or a solver, which know nothing of devices. They may write
	// to a Dense matrix behind its header, so no copy of it can be kept, and they want the result on the host.
	Lent bool
}

// Dims returns the numbers of rows and columns of what f stands for.
func (f Factor) Dims() (rows, cols int) { return f.operand().Dims() }

// Transposed returns the factor that stands for the transpose.
func (f Factor) Transposed() Factor {
	f.Flipped = !f.Flipped
	return f
}

func (f Factor) operand() store.Operand { return f.with(f.Matrix) }

func (f Factor) with(x store.Operand) store.Operand {
	if f.Flipped {
		return store.Flipped{Of: x}
	}
	return x
}

// fetched returns f as an operand for the host, which may use it up.
func (f Factor) fetched() store.Operand {
	if f.Fetched(); f.Own {
		return f.with(store.Spent{Matrix: f.Matrix})
	}
	return f.operand()
}

func unflipped(x store.Operand) (e *entrywise.Expr, flipped bool) {
	if t, ok := x.(store.Flipped); ok {
		return entrywise.Of(t.Of), true
	}
	return entrywise.Of(x), false
}

func admit(env *store.Env, ring *algebra.Ring, x store.Operand) Factor {
	e, flipped := unflipped(x)
	e = entrywise.Admit(env, ring, e)
	if m, spent := entrywise.Whole(e); m != nil && m.Form == store.Resident {
		return Factor{Matrix: m, Flipped: flipped, Own: spent}
	}
	if m := Eval(env, e); m != nil {
		return Factor{Matrix: m, Flipped: flipped, Own: true}
	}
	m, own := entrywise.Take(env, e)
	return Factor{Matrix: m, Flipped: flipped, Own: own}
}

func admitLent(env *store.Env, ring *algebra.Ring, x store.Operand) Factor {
	e, flipped := unflipped(x)
	m, own := entrywise.Take(env, entrywise.Admit(env, ring, e))
	return Factor{Matrix: m, Flipped: flipped, Own: own, Lent: true}
}

// Computed returns a factor with its chain on Resident matrices done, so that no one takes it for a formula.
func Computed(env *store.Env, x store.Operand) store.Operand {
	if env.Device == nil {
		return x
	}
	e, flipped := unflipped(x)
	if m, _ := entrywise.Whole(e); m != nil || !entrywise.HasResident(e) {
		return x
	}
	if m := Eval(env, e); m != nil {
		return Factor{Flipped: flipped}.with(entrywise.Of(store.Spent{Matrix: m}))
	}
	return x
}

// A Product is a parts.Product that a device has agreed to take.
type Product struct {
	env  *store.Env
	ring *algebra.Ring
	a, b Factor
}

// Multiply is product.New.
func Multiply(env *store.Env, ring *algebra.Ring, a, b store.Operand) parts.Product {
	return multiply(env, ring, a, b, admit)
}

// MultiplyLent is Multiply for factors that are Lent.
func MultiplyLent(env *store.Env, ring *algebra.Ring, a, b store.Operand) parts.Product {
	return multiply(env, ring, a, b, admitLent)
}

func multiply(env *store.Env, ring *algebra.Ring, a, b store.Operand, admit func(*store.Env, *algebra.Ring, store.Operand) Factor) parts.Product {
	if env.Device == nil {
		return parts.Multiply(env, ring, a, b)
	}
	product.CheckShapes(a, b)
	p := &Product{env, ring, admit(env, ring, a), admit(env, ring, b)}
	if !Of(env).Takes(ring, p.a, p.b) {
		return p.onHost()
	}
	return p
}

func (p *Product) onHost() *product.Product {
	return product.New(p.env, p.ring, p.a.fetched(), p.b.fetched())
}

// Dims returns the numbers of rows and columns of the result.
func (p *Product) Dims() (rows, cols int) {
	rows, _ = p.a.Dims()
	_, cols = p.b.Dims()
	return rows, cols
}

// IsCubic reports whether p is between large dense matrices on the host. Another order of the
// formula around it may then save more than the device does.
func (p *Product) IsCubic() bool {
	const thin = 256
	rows, cols := p.Dims()
	_, inner := p.a.Dims()
	return p.a.Form == store.Dense && p.b.Form == store.Dense && min(rows, inner, cols) > thin
}

// Parts implements parts.Product.
func (p *Product) Parts() (ring *algebra.Ring, a, b store.Operand) {
	p.a.Fetched()
	p.b.Fetched()
	return p.ring, p.a.operand(), p.b.operand()
}

// AsBroadcast implements parts.Product.
func (p *Product) AsBroadcast() *entrywise.Expr { return nil }

// Eval implements parts.Product.
func (p *Product) Eval() *store.Matrix { return p.Within(nil) }

// Improving implements parts.Product. Screening would spare a device nothing.
func (p *Product) Improving(*store.Matrix) *store.Matrix { return p.Eval() }

// Within implements parts.Product.
func (p *Product) Within(keep *entrywise.Expr) *store.Matrix {
	hint := keep
	if p.a.Lent {
		hint = nil
	}
	m := Of(p.env).Multiply(p.ring, p.a, p.b, hint)
	if m == nil {
		return p.onHost().Within(keep)
	}
	if p.retire(); p.a.Lent {
		m.Fetched()
	}
	return m
}

func (p *Product) retire() {
	for _, f := range []Factor{p.a, p.b} {
		if f.Own {
			p.env.Recycle(f.Matrix)
		}
	}
}

// masked returns the product ⊗ mask, with just the product computed.
func (p *Product) masked(mask product.Mask) *entrywise.Expr {
	// The device would evaluate the mask once for the product and again for the ⊗.
	if m, _ := entrywise.Whole(mask.Value); m == nil && entrywise.HasResident(mask.Value) {
		mask.Value = Computed(p.env, mask.Value).(*entrywise.Expr)
	}
	rows, cols := p.Dims()
	keep := mask.Keep(p.ring, store.Layout{Rows: rows, Cols: cols, Kind: p.a.Kind | p.b.Kind})
	return mask.Apply(p.env, entrywise.Of(store.Spent{Matrix: p.Within(keep)}))
}

// Masked implements parts.Product.
func (p *Product) Masked(mask product.Mask) *store.Matrix {
	if isSampled(mask) {
		return p.onHost().Masked(mask)
	}
	x := p.masked(mask)
	if !p.a.Lent {
		if m := Eval(p.env, x); m != nil {
			return m
		}
	}
	return entrywise.Eval(p.env, x)
}

// MaskedSum implements parts.Product.
func (p *Product) MaskedSum(ring *algebra.Ring, mask product.Mask) algebra.Num {
	if isSampled(mask) || p.counts(ring, mask) {
		return p.onHost().MaskedSum(ring, mask)
	}
	x := p.masked(mask)
	sum, ok := Sum(p.env, ring, x)
	if !ok {
		sum = reduce.All(p.env, reduce.Plus(ring), x)
	}
	entrywise.Retire(p.env, x)
	return sum
}

// MaskedRowSums implements parts.Product.
func (p *Product) MaskedRowSums(ring *algebra.Ring, mask product.Mask) *store.Matrix {
	if isSampled(mask) || p.counts(ring, mask) {
		return p.onHost().MaskedRowSums(ring, mask)
	}
	x := p.masked(mask)
	if sums := RowSums(p.env, ring, x); sums != nil {
		return sums
	}
	return reduce.Rows(p.env, reduce.Plus(ring), x)
}

// isSampled reports whether a sparse mask may leave the host far less to do than the whole product.
func isSampled(mask product.Mask) bool {
	return !stress.Device && (entrywise.HasDeferred(mask.Value) || entrywise.HasLeaf(mask.Value, (*store.Matrix).HasLines))
}

// counts reports whether the host's product would only count terms, which it sends to the device by itself.
func (p *Product) counts(ring *algebra.Ring, mask product.Mask) bool {
	return p.a.Form == store.Compressed && p.b.Form == store.Compressed && p.onHost().Counts(ring, mask)
}

// Select implements parts.Product.
func (p *Product) Select(rows, cols shape.Axis) *store.Matrix {
	if all, _ := p.Dims(); rows.Len < all/8 && !stress.Device {
		return p.onHost().Select(rows, cols)
	}
	return shape.Select(p.env, p.Eval().Fetched(), rows, cols)
}

// Witnesses is product.Witnesses.
func Witnesses(env *store.Env, a store.Operand, x, wanted *entrywise.Expr, target *store.Matrix) (m *store.Matrix, written bool) {
	switch {
	case env.Ranks != nil:
		return parts.Witnesses(env, a, x, wanted), false
	case env.Device != nil:
		p := &Product{env: env, a: admit(env, algebra.Logical, a), b: admit(env, algebra.Logical, x)}
		if Of(env).Takes(algebra.Logical, p.a, p.b) {
			if m := Of(env).Witnesses(p.a, p.b, entrywise.Truth(wanted)); m != nil {
				p.retire()
				return m, false
			}
		}
		a, x = p.a.fetched(), entrywise.Of(p.b.fetched())
	}
	return product.Witnesses(env, a, x, wanted, target)
}
