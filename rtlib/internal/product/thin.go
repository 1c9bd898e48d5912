package product

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/dense"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// These are the matrix products in which one factor has a shape that spares the
// other's rows from being merged. Each returns nil if it does not apply.

// overZero reports whether m is compressed rows over the zero of a built-in semiring.
func (p *Product) overZero(m *store.Matrix) bool {
	return m.Form == store.Compressed && !p.ring.Declared && p.ring.Zero.Equal(m.Kind.Num(m.Back))
}

// byScaling multiplies by a diagonal matrix as an entry-wise ⊗, which keeps the other's pattern.
func (p *Product) byScaling() *store.Matrix {
	scales := func(diagonal, other factor) bool {
		// Both must be about as long as the pass over the diagonal.
		long := min(diagonal.Stored(), other.Stored()) >= p.inner/2
		return long && p.overZero(diagonal.Matrix) && isDiagonal(diagonal.Matrix)
	}
	var scale, other *store.Matrix
	switch {
	case scales(p.a, p.b):
		scale, other = shape.Diag(p.env, p.a.Matrix), p.b.formed(p.env)
	case scales(p.b, p.a):
		scale, other = shape.Diag(p.env, p.b.Matrix).Reshape(1, p.inner), p.a.formed(p.env)
	default:
		return nil
	}
	return entrywise.Eval(p.env, entrywise.Apply("", p.ring.Times, entrywise.Of(scale), entrywise.Of(other)))
}

func isDiagonal(m *store.Matrix) bool {
	if m.Rows != m.Cols || m.Stored() > m.Rows {
		return false
	}
	if m.OnlyDiagonal() != nil {
		return true
	}
	for i := range m.Rows {
		if row := m.Pattern.Row(i); len(row) > 1 || len(row) == 1 && int(row[0]) != i {
			return false
		}
	}
	return true
}

// byGathering multiplies a sparse matrix by a dense one in one pass over its entries.
func (p *Product) byGathering() *store.Matrix {
	suits := func(sparse, full factor) bool {
		return p.overZero(sparse.Matrix) && !mostlyStored(sparse.Matrix) && int64(full.Stored()) > full.Size()/3
	}
	if _, hasKernel := vectorRings[p.ring]; !hasKernel {
		return nil
	}
	if suits(p.a, p.b) {
		return p.gathered(p.a, p.b)
	}
	if suits(p.b, p.a) { // every ⊗ that has a kernel commutes
		if m := p.gathered(p.b.transposed(), p.a.transposed()); m != nil {
			defer p.env.Recycle(m)
			return p.env.Transpose(m)
		}
	}
	return nil
}

func (p *Product) gathered(sparse, full factor) *store.Matrix {
	env := p.env
	a, b := sparse.formed(env), env.AsDense(full.formed(env))
	values := store.NewColumn(a.Kind, []word{a.Iso})
	if a.Vals != nil {
		values = store.NewColumn(a.Kind, a.Vals)
	}
	out := env.Alloc(store.Layout{Rows: a.Rows, Cols: b.Cols, Kind: a.Kind})
	if vectorised(env, p.ring, out, values, b, a.Cols, func(r dense.Ring, c, vals, x []float64, check bool) bool {
		dense.SparseProduct(env.Team, r, c, dense.Rows{Ptr: a.Pattern.Ptr, Idx: a.Pattern.Idx, Vals: vals}, x, b.Cols)
		return check && dense.Overflowed(env.Team, c)
	}) {
		return out
	}
	return nil
}
