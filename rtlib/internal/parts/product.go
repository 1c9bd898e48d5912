package parts

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/product"
	"github.com/blastoff-lang/bl2go/rtlib/internal/reduce"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A Product has the methods of a *product.Product, and is one in a process that runs alone.
type Product interface {
	store.Operand
	Parts() (ring *algebra.Ring, a, b store.Operand)
	AsBroadcast() *entrywise.Expr
	Eval() *store.Matrix
	Within(keep *entrywise.Expr) *store.Matrix
	Improving(best *store.Matrix) *store.Matrix
	Masked(mask product.Mask) *store.Matrix
	MaskedSum(ring *algebra.Ring, mask product.Mask) algebra.Num
	MaskedRowSums(ring *algebra.Ring, mask product.Mask) *store.Matrix
	Select(rows, cols shape.Axis) *store.Matrix
}

// A factor is a matrix that has been admitted to a semiring, or stands for its transpose.
type factor struct {
	*store.Matrix
	flipped bool
	own     bool // nothing else will read the matrix
}

func factorOf(x store.Operand) factor {
	if t, ok := x.(store.Flipped); ok {
		return factor{Matrix: t.Of.(*store.Matrix), flipped: true}
	}
	return factor{Matrix: x.(*store.Matrix)}
}

func admit(env *store.Env, ring *algebra.Ring, x store.Operand) (f factor) {
	if t, ok := x.(store.Flipped); ok {
		x, f.flipped = t.Of, true
	}
	if e := entrywise.Admit(env, ring, entrywise.Of(x)); Has(env, e) {
		f.Matrix = Eval(env, e)
	} else {
		f.Matrix, f.own = entrywise.Take(env, e)
	}
	return f
}

func (f factor) with(m *store.Matrix) store.Operand {
	if f.flipped {
		return store.Flipped{Of: m}
	}
	return m
}

func (f factor) operand() store.Operand { return f.with(f.Matrix) }

// apart returns a replicated factor for a kernel that only this rank runs.
func (f factor) apart() store.Operand { return f.with(f.Apart()) }

// byRows returns the matrix that a Parted factor stands for, or its transpose if flip is set.
func (f factor) byRows(flip bool) *Matrix {
	if f.flipped != flip {
		return Of(f.Matrix).transposed()
	}
	return Of(f.Matrix)
}

func (f factor) isParted() bool { return f.Form == store.Parted }

// A jointProduct is the Product of a job.
type jointProduct struct {
	env   *store.Env
	ring  *algebra.Ring
	a, b  factor
	plain *product.Product // if neither factor was Parted
}

// Multiply is product.New.
func Multiply(env *store.Env, ring *algebra.Ring, a, b store.Operand) Product {
	if env.Ranks == nil {
		return product.New(env, ring, a, b)
	}
	p := &jointProduct{env: env, ring: ring}
	if product.CheckShapes(a, b); Has(env, a) || Has(env, b) {
		p.a, p.b = admit(env, ring, a), admit(env, ring, b)
		return p
	}
	p.plain = product.New(env, ring, a, b)
	_, a, b = p.plain.Parts()
	p.a, p.b = factorOf(a), factorOf(b)
	return p
}

// Plain returns p as the kernels have it, or nil if it was made from a Parted matrix or is for a device.
func Plain(p Product) *product.Product {
	if joint, ok := p.(*jointProduct); ok {
		return joint.plain
	}
	plain, _ := p.(*product.Product)
	return plain
}

func (p *jointProduct) Dims() (rows, cols int) {
	rows, _ = p.a.operand().Dims()
	_, cols = p.b.operand().Dims()
	return rows, cols
}

func (p *jointProduct) Parts() (ring *algebra.Ring, a, b store.Operand) {
	return p.ring, p.a.operand(), p.b.operand()
}

func (p *jointProduct) AsBroadcast() *entrywise.Expr {
	if p.plain == nil {
		return nil
	}
	return p.plain.AsBroadcast()
}

func (p *jointProduct) Eval() *store.Matrix { return p.Within(nil) }

func (p *jointProduct) Within(keep *entrywise.Expr) *store.Matrix {
	return p.compute(keep, (*product.Product).Within)
}

// Improving screens each rank's terms before they travel.
func (p *jointProduct) Improving(best *store.Matrix) *store.Matrix {
	rows, cols := p.Dims()
	if fits := best.Rows == rows && best.Cols == cols; !fits || !best.IsVector() || best.Form != store.Dense {
		return p.Eval()
	}
	return p.compute(entrywise.Of(best), func(q *product.Product, part *entrywise.Expr) *store.Matrix {
		return q.Improving(entrywise.Peek(p.env, part))
	})
}

func (p *jointProduct) Masked(mask product.Mask) *store.Matrix {
	if !p.fills(mask) {
		return Eval(p.env, mask.Apply(p.env, entrywise.Of(store.Spent{Matrix: p.Eval()})))
	}
	return p.compute(mask.Value, func(q *product.Product, part *entrywise.Expr) *store.Matrix { return q.Masked(with(mask, part)) })
}

func with(mask product.Mask, value *entrywise.Expr) product.Mask {
	mask.Value = value
	return mask
}

// fills reports whether p has the shape of its masked result.
func (p *jointProduct) fills(mask product.Mask) bool {
	rows, cols := p.Dims()
	l := entrywise.MustBroadcast(p, mask.Value)
	return l.Rows == rows && l.Cols == cols
}

func (p *jointProduct) MaskedRowSums(ring *algebra.Ring, mask product.Mask) *store.Matrix {
	if !p.fills(mask) || p.goesByColumns() {
		return Rows(p.env, reduce.Plus(ring), store.Spent{Matrix: p.Masked(mask)})
	}
	return p.compute(mask.Value, func(q *product.Product, part *entrywise.Expr) *store.Matrix {
		return q.MaskedRowSums(ring, with(mask, part))
	})
}

func (p *jointProduct) MaskedSum(ring *algebra.Ring, mask product.Mask) (sum algebra.Num) {
	if p.plain != nil && !Has(p.env, mask.Value) {
		return p.plain.MaskedSum(ring, mask)
	}
	// Sums of rows can be had without storing the product, and for integers the grouping
	// shows only as an overflow. The factors must outlast such an attempt.
	p.a.own, p.b.own, p.plain = false, false, nil
	byRows := func() { sum = reduce.All(p.env, reduce.Plus(ring), entrywise.Of(p.MaskedRowSums(ring, mask))) }
	isExact := p.a.Kind|p.b.Kind|entrywise.Layout(mask.Value).Kind == algebra.Int && !ring.Declared
	if isExact && p.fills(mask) && !p.goesByColumns() && !fault.Overflows(byRows) {
		return sum
	}
	return All(p.env, reduce.Plus(ring), entrywise.Of(p.Masked(mask)))
}

func (p *jointProduct) Select(rows, cols shape.Axis) *store.Matrix {
	if p.plain != nil {
		return p.plain.Select(rows, cols)
	}
	part := func(f factor, rows, cols shape.Axis) store.Operand {
		if f.flipped {
			rows, cols = cols, rows
		}
		return f.with(Select(p.env, f.Matrix, rows, cols))
	}
	_, inner := p.a.operand().Dims()
	return Multiply(p.env, p.ring, part(p.a, rows, shape.Run(0, inner)), part(p.b, shape.Run(0, inner), cols)).Eval()
}

// A kernel finishes one rank's part of a product, given that part of the mask, if there is one.
type kernel func(p *product.Product, mask *entrywise.Expr) *store.Matrix

// goesByColumns reports whether each rank computes columns of the result. That moves
// nothing of a Parted right factor, once it has been transposed.
func (p *jointProduct) goesByColumns() bool { return !p.a.isParted() && p.b.isParted() }

func (p *jointProduct) compute(mask *entrywise.Expr, finish kernel) (m *store.Matrix) {
	env := p.env
	rows, cols := p.Dims()
	hasMask := mask != nil && Has(env, mask)
	switch isParted := p.a.isParted() || p.b.isParted() || hasMask; {
	case !isParted && p.plain != nil:
		return finish(p.plain, mask)
	case rows == 0 || cols == 0:
		return finish(product.New(env, p.ring, p.a.blank(), p.b.blank()), mask)
	case !isParted:
		return finish(product.New(env, p.ring, p.a.operand(), p.b.operand()), mask)
	case p.goesByColumns():
		m = p.byColumns(mask, finish)
	case p.a.isParted():
		a := p.a.byRows(false)
		m = p.byRows(a.slab(), a.local(), mask, finish)
	default: // only the mask is Parted, as in (U * V^T) @ G
		s := firstIn(env, mask).slab()
		across := s
		across.byColumns = p.a.flipped
		m = p.byRows(s, p.a.with(across.part(p.a.Matrix)), mask, finish)
	}
	for _, f := range []factor{p.a, p.b} {
		if f.own {
			env.Recycle(f.Matrix)
		}
	}
	return m
}

// blank returns a matrix like f, for a product that has no entries to compute.
func (f factor) blank() store.Operand { return f.with(store.NewUniform(f.Layout)) }

// byRows computes the rows in s, of which a is the left factor.
func (p *jointProduct) byRows(s slab, a store.Operand, mask *entrywise.Expr, finish kernel) *store.Matrix {
	part, b := s.of(mask), p.b
	if b.isParted() {
		right := b.byRows(false)
		if right.whole == nil && p.skipsBackground() {
			return p.roundRing(s, a.(*store.Matrix), right, part, finish)
		}
		b = factor{Matrix: right.Form()}
	}
	right := b.apart()
	return s.compute(nil, func() *store.Matrix { return finish(product.New(p.env, p.ring, a, right), part) })
}

// skipsBackground reports whether a row of the right factor cannot matter where it
// meets the background of the left.
func (p *jointProduct) skipsBackground() bool {
	back := p.a.Kind.Num(p.a.Back)
	if p.ring.Zero.Equal(back) {
		return true
	}
	if p.ring != algebra.MaxMin && p.ring != algebra.MinMax {
		return false
	}
	// The background may outweigh every entry, as 0 does among capacities.
	outweighs := func(x *entrywise.Expr) bool {
		low, high := entrywise.Of(back), x
		if p.ring == algebra.MinMax {
			low, high = high, low
		}
		return !Any(p.env, entrywise.Not(entrywise.Apply("", algebra.LessEq, low, high)))
	}
	// Rows that are left out read as their own background, even if no entry is that.
	return outweighs(entrywise.Of(p.b.Kind.Num(p.b.Back))) && outweighs(entrywise.Of(p.b.Matrix))
}

func (p *jointProduct) byColumns(mask *entrywise.Expr, finish kernel) *store.Matrix {
	env, b := p.env, p.b.byRows(true)
	s := b.slab()
	s.byColumns = true
	left, part := p.a.apart(), s.of(mask)
	flip := func(m *store.Matrix) *store.Matrix {
		if m.IsVector() {
			return m.Tidy().Reshape(m.Cols, m.Rows)
		}
		return Transpose(env, m)
	}
	return flip(s.compute(nil, func() *store.Matrix {
		return flip(finish(product.New(env, p.ring, left, store.Flipped{Of: b.local()}), part))
	}))
}

// Witnesses is product.Witnesses.
func Witnesses(env *store.Env, a store.Operand, x, wanted *entrywise.Expr) *store.Matrix {
	if !Has(env, a) {
		return witnesses(env, a, x, wanted)
	}
	f := admit(env, algebra.Logical, a)
	if !f.isParted() {
		return witnesses(env, f.operand(), x, wanted)
	}
	m, from := f.byRows(false), view(entrywise.Peek(env, entrywise.Truth(x)))
	s := m.slab()
	part := s.of(wanted)
	return s.compute(nil, func() *store.Matrix { return witnesses(env, m.local(), entrywise.Of(from), part) })
}

func witnesses(env *store.Env, a store.Operand, x, wanted *entrywise.Expr) *store.Matrix {
	m, _ := product.Witnesses(env, a, x, wanted, nil)
	return m
}
