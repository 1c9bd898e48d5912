package parts

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/reduce"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// This file has entry-wise chains and reductions, which need only each rank's own rows.

// Evaluate implements entrywise.Parted.
func (m *Matrix) Evaluate(x *entrywise.Expr) *store.Matrix {
	if leaf, _ := entrywise.Leaf(x); leaf != nil {
		return m.header()
	}
	s := m.slab()
	part := s.of(x)
	keepsSymmetry := !entrywise.HasLeaf(x, mayBreakSymmetry)
	result := s.compute(m, func() *store.Matrix { return entrywise.Peek(m.env, part) })
	if p := Of(result); p != nil && keepsSymmetry && !p.HasTranspose() {
		p.noteMirrors(p) // so the costs of an undirected graph need no second block
	}
	return result
}

// mayBreakSymmetry reports whether an operand is neither a number nor known to be its own transpose.
func mayBreakSymmetry(leaf *store.Matrix) bool {
	m := Of(leaf)
	if m == nil {
		return !leaf.IsScalar()
	}
	t := m.mirror().of
	return t == nil || t.places != m.places || !m.alike && t.values != m.values
}

// Eval is entrywise.Eval.
func Eval(env *store.Env, x *entrywise.Expr) *store.Matrix {
	if p := entrywise.PartedIn(env, x); p != nil {
		return p.Evaluate(x)
	}
	return entrywise.Eval(env, x)
}

// Peek is entrywise.Peek.
func Peek(env *store.Env, x *entrywise.Expr) *store.Matrix {
	if p := entrywise.PartedIn(env, x); p != nil {
		return p.Evaluate(x)
	}
	return entrywise.Peek(env, x)
}

// IsFree reports whether entrywise.PeekFree can evaluate x, on every rank that has a block of it.
func IsFree(env *store.Env, x *entrywise.Expr) bool {
	if !Has(env, x) {
		return entrywise.PeekFree(env, x) != nil
	}
	m := firstIn(env, x)
	hasOtherPlaces := func(leaf *store.Matrix) bool { return Of(leaf) == nil || Of(leaf).places != m.places }
	if entrywise.HasLeaf(x, hasOtherPlaces) {
		return false
	}
	s := m.slab()
	part := s.of(x)
	return !slices.Contains(each(env, func() bool { return entrywise.PeekFree(env, part) != nil }), false)
}

// ByRows returns kernel(x), for a kernel that finds each row of its result from that row of x.
func ByRows(env *store.Env, x *entrywise.Expr, kernel func(*entrywise.Expr) *store.Matrix) *store.Matrix {
	if !Has(env, x) {
		return kernel(x)
	}
	s := firstIn(env, x).slab()
	part := s.of(x)
	return s.compute(nil, func() *store.Matrix { return kernel(part) })
}

// Rows is reduce.Rows.
func Rows(env *store.Env, o reduce.Monoid, x store.Operand) *store.Matrix {
	if !Has(env, x) {
		return reduce.Rows(env, o, x)
	}
	if t, ok := x.(store.Flipped); ok {
		x = Transpose(env, Peek(env, entrywise.Of(t.Of)))
	}
	return ByRows(env, entrywise.Of(x), func(x *entrywise.Expr) *store.Matrix { return reduce.Rows(env, o, x) })
}

// All is reduce.All. It combines the results of the ranks in their order.
func All(env *store.Env, o reduce.Monoid, x *entrywise.Expr) (total algebra.Num) {
	if !Has(env, x) {
		return reduce.All(env, o, x)
	}
	m := firstIn(env, x)
	// One rank's share may leave the range of its kind where the whole does not. Only
	// the whole can tell, so without room for that, the shares have the last word.
	if !m.fitsEasily() {
		return m.combine(o, x)
	}
	if fault.Overflows(func() { total = m.combine(o, x) }) || m.mayHaveOverflowed(total, x) {
		return reduce.All(env, o, x)
	}
	return total
}

// mayHaveOverflowed reports whether a total of x is not finite, and x has entries large enough to explain that.
func (m *Matrix) mayHaveOverflowed(total algebra.Num, x *entrywise.Expr) bool {
	if f := total.Float(); f-f == 0 {
		return false
	}
	return Extent(Peek(m.env, x)).Largest*float64(m.layout.Size()) > math.MaxFloat64
}

func (m *Matrix) combine(o reduce.Monoid, x *entrywise.Expr) algebra.Num {
	s := m.slab()
	part := s.of(x)
	shares := each(m.env, func() (share algebra.Num) {
		if s.len() > 0 {
			share = reduce.All(m.env, o, part)
		}
		return share
	})
	var counted []algebra.Num
	var kind algebra.Kind
	for r, share := range shares {
		if s.cuts[r] < s.cuts[r+1] {
			counted, kind = append(counted, share), kind|share.Kind()
		}
	}
	words := make([]word, len(counted))
	for r, share := range counted {
		words[r] = share.Word(kind)
	}
	return reduce.All(m.env, o, entrywise.Of(store.NewColumn(kind, words)))
}

// Any is reduce.Any.
func Any(env *store.Env, x *entrywise.Expr) bool {
	if !Has(env, x) {
		return reduce.Any(env, x)
	}
	s := firstIn(env, x).slab()
	part := s.of(x)
	return slices.Contains(each(env, func() bool { return s.len() > 0 && reduce.Any(env, part) }), true)
}

// Extent returns that of all the entries of m.
func Extent(m *store.Matrix) store.Extent {
	p := Of(m.Computed())
	if p == nil {
		return m.Tidy().Extent()
	}
	if p.extent == nil {
		all := store.ExtentOf(m.Kind)
		for _, x := range each(p.env, p.block.Extent) {
			all = all.With(x)
		}
		p.extent = &all
	}
	return *p.extent
}
