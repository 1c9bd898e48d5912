package reduce

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// The quick kernels regroup: they combine a background's copies by doubling, and
// chunks apart. That can overflow where the written order does not, so a result
// that shows any sign of it is found again with a tally.

// newTally returns a tally for entries of kind k; o is one that mayOverflow.
func (o Monoid) newTally(k algebra.Kind) tally {
	switch {
	case o.op == algebra.Mul && k == algebra.Int:
		return &intProduct{magnitude: 1}
	case o.op == algebra.Mul:
		return &floatProduct{fraction: 1}
	case k == algebra.Int:
		return new(intSum)
	case o.op != algebra.Add: // the ⊗ of min-plus or max-plus
		return &floatSum{absorbing: o.ring.Zero.Float()}
	}
	return &floatSum{absorbing: math.NaN()}
}

// holds runs a quick kernel, which returns its results, and reports whether they stand.
func (o Monoid) holds(k algebra.Kind, quick func() []word) bool {
	switch {
	case !o.mayOverflow():
		quick()
		return true
	case k == algebra.Int:
		return !fault.Overflows(func() { quick() })
	case o.op == algebra.Mul:
		return false // a part that underflows to 0 would leave no sign
	}
	return !slices.ContainsFunc(algebra.As[float64](quick()), func(x float64) bool { return x-x != 0 })
}

func (o Monoid) mayOverflow() bool {
	return o.op == algebra.Add || o.op == algebra.Mul || o.op == algebra.MinPlus.Times || o.op == algebra.MaxPlus.Times
}

// exactAll is All with a tally.
func exactAll(env *store.Env, o Monoid, x *entrywise.Expr) word {
	t := o.newTally(entrywise.Layout(x).Kind)
	if m := entrywise.PeekSparse(env, x); m != nil && m.Form != store.Dense {
		addSparse(t, store.Line{Vals: env.Settle(m).Vals, Iso: m.Iso, Back: m.Back}, int64(m.Stored()), m.Size())
		return t.total()
	}
	entrywise.Stream(env.Serial(), x, func(_ int, _ int64, block []word) bool {
		addEach(t, block)
		return true
	})
	return t.total()
}

// exactRows is Rows with a tally, for an x that is not a vector.
func exactRows(env *store.Env, o Monoid, x *entrywise.Expr, l store.Layout) *store.Matrix {
	m, cols := entrywise.PeekSparse(env, x), int64(entrywise.Layout(x).Cols)
	if m != nil && m.Form == store.Uniform {
		t := o.newTally(l.Kind)
		t.add(m.Back, cols)
		l.Back = t.total()
		return store.NewUniform(l)
	}
	out := env.Alloc(l)
	if m != nil && m.Form == store.Compressed {
		env.Rows(m.Pattern.Ptr, func(_, lo, hi int) {
			for i := lo; i < hi; i++ {
				t, line := o.newTally(l.Kind), m.Line(i)
				addSparse(t, line, int64(len(line.Idx)), cols)
				out.Vals[i] = t.total()
			}
		})
		return out
	}
	t := o.newTally(l.Kind)
	entrywise.Stream(env.Serial(), x, func(_ int, lo int64, block []word) bool {
		for i, j := lo/cols, lo%cols; len(block) > 0; i, j = i+1, 0 {
			n := min(int64(len(block)), cols-j)
			if addEach(t, block[:n]); j+n == cols {
				out.Vals[i], t = t.total(), o.newTally(l.Kind)
			}
			block = block[n:]
		}
		return true
	})
	return out
}

func addEach(t tally, words []word) {
	for _, w := range words {
		t.add(w, 1)
	}
}

// addSparse adds length entries, of which so many are the stored exceptions of line.
func addSparse(t tally, line store.Line, stored, length int64) {
	if addEach(t, line.Vals); line.Vals == nil && stored > 0 {
		t.add(line.Iso, stored)
	}
	if stored < length {
		t.add(line.Back, length-stored)
	}
}
