// Package reduce combines the entries of rows, of columns or of a whole matrix.
//
// A background takes part like any other entry, but its many copies are
// combined by doubling. A whole entry-wise expression is reduced block by
// block, without being stored. Neither shortcut shows in a result, but for
// rounding: see exact.go.
package reduce

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

type word = algebra.Word

// A Monoid is the ⊕ or the ⊗ of a semiring.
type Monoid struct {
	ring  *algebra.Ring
	op    *algebra.Op
	empty algebra.Num
}

// Plus returns the ⊕ of ring.
func Plus(ring *algebra.Ring) Monoid { return Monoid{ring, ring.Plus, ring.Zero} }

// Times returns the ⊗ of ring.
func Times(ring *algebra.Ring) Monoid { return Monoid{ring, ring.Times, ring.One} }

// ordered reports whether the entries must be combined from left to right.
func (o Monoid) ordered() bool { return o.ring.Declared && o.op == o.ring.Times }

func (o Monoid) ofNothing(k algebra.Kind) algebra.Num {
	if o.op == o.ring.Plus {
		k = o.ring.SumKind(k, true)
	} else {
		k = o.ring.ProductKind(k, true)
	}
	return k.Num(o.empty.Word(k))
}

// All combines every entry of x.
func All(env *store.Env, o Monoid, x *entrywise.Expr) algebra.Num {
	x = entrywise.Admit(env, o.ring, x)
	l := entrywise.Layout(x)
	if l.Size() == 0 {
		return o.ofNothing(l.Kind)
	}
	return algebra.In(o.ring, l.Kind, func(k algebra.Kind) algebra.Num {
		x, result := entrywise.AsKind(x, k), [1]word{}
		if !o.holds(k, func() []word { result[0] = quickAll(env, o, x); return result[:] }) {
			return k.Num(exactAll(env, o, x))
		}
		return k.Num(result[0])
	})
}

func quickAll(env *store.Env, o Monoid, x *entrywise.Expr) word {
	if m, _ := entrywise.Whole(x); m != nil && (o.op == algebra.Min || o.op == algebra.Max) {
		if bound, ok := m.KnownBound(o.op); ok {
			return bound.Word(m.Kind)
		}
	}
	if m := entrywise.PeekEntries(env, x); m != nil && m.Form != store.Dense && !o.ordered() {
		return allSparse(env, o, m)
	}
	l := entrywise.Layout(x)
	loops, partial := o.op.For[l.Kind], store.Make[word](env, l, entrywise.Chunks(x))
	counts := o.op == algebra.Add && entrywise.IsBoolean(x)
	regroups := o.op == algebra.Add && l.Kind == algebra.Float && len(partial) > 1 // as its chunks do already
	entrywise.Stream(env, x, func(chunk int, lo int64, block []word) bool {
		switch sum := &partial[chunk]; {
		case counts:
			*sum += word(store.CountFlags(block))
		case regroups:
			*sum = loops.One(*sum, math.Float64bits(sumInFours(algebra.As[float64](block))))
		case lo%int64(work.Chunk()) == 0:
			*sum = fold(loops, block)
		default:
			*sum = loops.Fold(*sum, block)
		}
		return true
	})
	return fold(loops, partial)
}

// sumInFours keeps four sums, so that no addition waits for the one before.
func sumInFours(x []float64) float64 {
	var a, b, c, d float64
	for ; len(x) >= 4; x = x[4:] {
		a, b, c, d = a+x[0], b+x[1], c+x[2], d+x[3]
	}
	for _, last := range x {
		a += last
	}
	return a + b + (c + d)
}

func fold(loops *algebra.Loops, words []word) word { return loops.Fold(words[0], words[1:]) }

func allSparse(env *store.Env, o Monoid, m *store.Matrix) word {
	loops := o.op.For[m.Kind]
	switch {
	case o.op == algebra.Min:
		return m.Bounds().Least.Word(m.Kind)
	case o.op == algebra.Max:
		return m.Bounds().Greatest.Word(m.Kind)
	case o.ring.Rounds(m.Kind):
		env.Settle(m)
	}
	stored := m.Stored()
	rest, has := o.unlisted(m, int64(stored), m.Size())
	if len(m.Vals) == 0 {
		return rest
	}
	partial := make([]word, (stored+work.Chunk()-1)/work.Chunk())
	env.Ranges(stored, work.Chunk(), func(_, lo, hi int) { partial[lo/work.Chunk()] = fold(loops, m.Vals[lo:hi]) })
	if has {
		return loops.Fold(rest, partial)
	}
	return fold(loops, partial)
}

// unlisted combines the entries that are not in m.Vals, among length entries
// of which stored are exceptions. It reports whether any of them counts.
func (o Monoid) unlisted(m *store.Matrix, stored, length int64) (w word, has bool) {
	loops := o.op.For[m.Kind]
	if m.Vals == nil && stored > 0 {
		w, has = loops.Repeat(m.Iso, stored), true
	}
	switch neutral := o.op.EffectOf(algebra.Left, m.Kind.Num(m.Back)) == algebra.Neutral; {
	case stored == length || neutral && stored > 0:
		return w, has
	case neutral:
		return m.Back, true
	case has:
		return loops.One(w, loops.Repeat(m.Back, length-stored)), true
	}
	return loops.Repeat(m.Back, length-stored), true
}

// Any reports whether some entry of x is not 0.
func Any(env *store.Env, x *entrywise.Expr) bool {
	if x = entrywise.Truth(x); entrywise.HasLeaf(x, (*store.Matrix).IsEdited) && entrywise.IsTrueAtBackgrounds(env, x) {
		return true
	}
	switch m := entrywise.PeekEntries(env, x); {
	case m == nil:
	case m.Form == store.Bits && m.Back == 0:
		return slices.ContainsFunc(m.Bits, func(w uint64) bool { return w != 0 })
	default:
		return m.CountUnlike(0) > 0
	}
	var found atomic.Bool
	entrywise.Stream(env, x, func(_ int, _ int64, block []word) bool {
		if slices.Contains(block, 1) {
			found.Store(true)
		}
		return !found.Load()
	})
	return found.Load()
}
