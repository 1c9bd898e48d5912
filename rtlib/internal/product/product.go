// Package product multiplies matrices in any semiring.
//
// A background that is the semiring's zero, or acts as one on these operands,
// contributes nothing and is skipped, so a product costs the pairs of
// exceptions that meet. Any other background takes a slower path to the same
// answer. Transposes and masks are taken into account without being formed.
package product

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/reduce"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

type word = algebra.Word

// A factor is a matrix, or stands for its transpose.
type factor struct {
	*store.Matrix
	flipped bool
	own     bool // nothing else will read the matrix
}

func (f factor) dims() (rows, cols int) {
	if f.flipped {
		return f.Cols, f.Rows
	}
	return f.Rows, f.Cols
}

func (f factor) transposed() factor { return factor{Matrix: f.Matrix, flipped: !f.flipped} }

func (f factor) operand() store.Operand {
	if f.flipped {
		return store.Flipped{Of: f.Matrix}
	}
	return f.Matrix
}

// formed returns the matrix that f stands for, to be read only.
func (f factor) formed(env *store.Env) *store.Matrix {
	switch {
	case !f.flipped:
		return f.Matrix
	case f.IsVector() && f.Form != store.Compressed:
		return f.View(f.Cols, f.Rows)
	}
	return env.Transpose(f.Matrix)
}

// part returns those rows and columns of f.
func (f factor) part(env *store.Env, rows, cols shape.Axis) factor {
	if f.flipped {
		rows, cols = cols, rows
	}
	return factor{Matrix: shape.Select(env, f.Matrix, rows, cols), flipped: f.flipped}
}

// A Product is a multiplication that has been checked but not carried out.
type Product struct {
	env    *store.Env
	ring   *algebra.Ring
	a, b   factor
	layout store.Layout // of the result
	inner  int

	screen *screen // see Screened
}

// New returns the product of a and b, either of which may be store.Flipped.
func New(env *store.Env, ring *algebra.Ring, a, b store.Operand) *Product {
	CheckShapes(a, b)
	admit := func(x store.Operand) (f factor) {
		if t, ok := x.(store.Flipped); ok {
			x, f.flipped = t.Of, true
		}
		f.Matrix, f.own = entrywise.Take(env, entrywise.Admit(env, ring, entrywise.Of(x)))
		return f
	}
	return newProduct(env, ring, admit(a), admit(b))
}

// CheckShapes raises a fault unless a can be multiplied by b.
func CheckShapes(a, b store.Operand) {
	_, aCols := a.Dims()
	if bRows, _ := b.Dims(); aCols != bRows {
		fault.Raise("cannot multiply %s by %s: the columns on the left must match the rows on the right%s",
			store.ShapeOf(a), store.ShapeOf(b), scalingHint(a, b))
	}
}

func scalingHint(a, b store.Operand) string {
	if store.ShapeOf(a) == "1x1" || store.ShapeOf(b) == "1x1" {
		return "; use .* to scale"
	}
	return ""
}

func newProduct(env *store.Env, ring *algebra.Ring, a, b factor) *Product {
	p := &Product{env: env, ring: ring, a: a, b: b}
	p.layout.Rows, p.inner = a.dims()
	_, p.layout.Cols = b.dims()
	p.layout.Kind = a.Kind | b.Kind
	return p
}

// Dims returns the numbers of rows and columns of the result.
func (p *Product) Dims() (rows, cols int) { return p.layout.Dims() }

// Eval returns the product.
func (p *Product) Eval() *store.Matrix {
	m, _ := p.compute(nil)
	return m
}

// Within returns a matrix that agrees with the product wherever keep is 1.
func (p *Product) Within(keep *entrywise.Expr) *store.Matrix {
	m, _ := p.compute(keep)
	return m
}

// Parts returns what New was given, as matrices that have been admitted to the
// semiring, or their transposes.
func (p *Product) Parts() (ring *algebra.Ring, a, b store.Operand) {
	return p.ring, p.a.operand(), p.b.operand()
}

// AsBroadcast returns the product of a dense column and a dense row as an
// entry-wise expression, which can fuse with its neighbours. It is otherwise nil.
func (p *Product) AsBroadcast() *entrywise.Expr {
	bothDense := p.a.Form == store.Dense && p.b.Form == store.Dense
	if p.inner != 1 || p.ring.Declared || !bothDense {
		return nil
	}
	return p.outer()
}

// compute returns the product, or a matrix that agrees with it wherever keep is
// 1. If masked is set, the matrix is the semiring's zero everywhere else.
func (p *Product) compute(keep *entrywise.Expr) (m *store.Matrix, masked bool) {
	if p.inner == 0 || p.layout.Size() == 0 {
		l := p.layout
		if p.inner == 0 {
			l.Kind = p.ring.SumKind(l.Kind, true)
			l.Back = p.ring.Zero.Word(l.Kind)
		}
		return store.NewUniform(l), false
	}
	m = algebra.In(p.ring, p.layout.Kind, func(k algebra.Kind) (m *store.Matrix) {
		q := *p
		q.layout.Kind, q.a.Matrix, q.b.Matrix = k, p.env.AsKind(p.a.Matrix, k), p.env.AsKind(p.b.Matrix, k)
		m, masked = q.dispatch(keep)
		masked = masked && keep != nil // a kernel cannot have applied what it was not given
		return m
	})
	for _, f := range []factor{p.a, p.b} {
		if f.own {
			p.env.Recycle(f.Matrix)
		}
	}
	return m, masked
}

func (p *Product) dispatch(keep *entrywise.Expr) (m *store.Matrix, masked bool) {
	env, l := p.env, p.layout
	switch {
	case l.IsScalar():
		return store.NewScalar(dot(env, p.ring, p.a.View(p.inner, 1), p.b.View(p.inner, 1))), false
	case p.inner == 1 && (l.IsVector() || p.a.Form == store.Dense && p.b.Form == store.Dense):
		return entrywise.Eval(env, p.outer()), false
	case l.Cols == 1:
		return (&matVec{env: env, ring: p.ring, a: p.a, x: p.b.Matrix, layout: l, screen: p.screen}).compute(keep)
	case l.Rows == 1:
		return (&matVec{env: env, ring: p.ring, a: p.b.transposed(), onRight: true, x: p.a.Matrix, layout: l, screen: p.screen}).compute(keep)
	}
	return p.matMat(keep)
}

// outer returns the product of a column and a row, which is a broadcast ⊗.
func (p *Product) outer() *entrywise.Expr {
	return entrywise.Apply("", p.ring.Times, entrywise.Of(p.a.formed(p.env)), entrywise.Of(p.b.formed(p.env)))
}

// dot returns the ⊕ of the ⊗ of two matrices of one shape.
func dot(env *store.Env, ring *algebra.Ring, a, b store.Operand) algebra.Num {
	return reduce.All(env, reduce.Plus(ring), entrywise.InRing(env, "", ring, ring.Times, entrywise.Of(a), entrywise.Of(b)))
}

// Skips reports whether z acts as the semiring's zero in a product of a and b.
func Skips(ring *algebra.Ring, z word, a, b *store.Matrix) bool {
	n := a.Kind.Num(z)
	switch {
	case n.Equal(ring.Zero):
		return true
	case ring == algebra.MaxMin:
		return n.LessEq(a.Bounds().Least) && n.LessEq(b.Bounds().Least)
	case ring == algebra.MinMax:
		return a.Bounds().Greatest.LessEq(n) && b.Bounds().Greatest.LessEq(n)
	}
	return false
}

// view returns compressed rows as the product loops take them.
func view(ring *algebra.Ring, m *store.Matrix, onRight bool) *algebra.Sparse {
	unit := m.Vals == nil && ring.Times.EffectOf(algebra.Left, m.Kind.Num(m.Iso)) == algebra.Neutral
	return &algebra.Sparse{Ptr: m.Pattern.Ptr, Idx: m.Pattern.Idx, Vals: m.Vals, Iso: m.Iso, Unit: unit, OnRight: onRight}
}

// Select returns those rows and columns of the product, and computes no others.
func (p *Product) Select(rows, cols shape.Axis) *store.Matrix {
	a, x := p.a, p.b.Matrix
	someOfAColumn := p.layout.Cols == 1 && cols.Len == 1 && rows.Len > 1
	if someOfAColumn && p.pullsRows() {
		k := p.layout.Kind
		a.Matrix = p.env.AsKind(a.Matrix, k)
		v := &matVec{env: p.env, ring: p.ring, a: a, x: p.env.AsKind(x, k), zero: a.Back}
		entries, release := v.denseVector()
		sums := v.pullRows(rows.List(), entries)
		release()
		return store.NewColumn(k, sums)
	}
	all := shape.Run(0, p.inner)
	return newProduct(p.env, p.ring, p.a.part(p.env, rows, all), p.b.part(p.env, all, cols)).Eval()
}

// pullsRows reports whether any rows of a product with a column can be had at the cost of those
// rows, and of the column's exceptions.
func (p *Product) pullsRows() bool {
	overZero := func(m *store.Matrix) bool { return p.ring.Zero.Equal(m.Kind.Num(m.Back)) }
	a, x := p.a, p.b.Matrix
	if p.ring.Declared || a.Form != store.Compressed || !overZero(a.Matrix) {
		return false
	}
	if x.Form != store.List {
		return x.Form == store.Dense
	}
	// A list is no reason to transpose a, nor to take an array far larger than a.
	return overZero(x) && (!a.flipped || a.HasTranspose()) && x.Rows <= a.Rows+a.Stored()
}
