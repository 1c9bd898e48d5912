package product

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/dense"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Convolve slides kernel over m, and gives the ⊕ of the ⊗ of the two at each place.
func Convolve(env *store.Env, ring *algebra.Ring, m, kernel *entrywise.Expr) *store.Matrix {
	outer, inner := entrywise.Layout(m), entrywise.Layout(kernel)
	l := store.Layout{Rows: outer.Rows - inner.Rows + 1, Cols: outer.Cols - inner.Cols + 1}
	switch {
	case inner.Size() == 0:
		fault.Raise("the kernel of ~ needs entries, but is %s", inner.Shape())
	case l.Rows < 1 || l.Cols < 1:
		fault.Raise("cannot slide a %s kernel over %s: it does not fit", inner.Shape(), outer.Shape())
	case inner.IsScalar():
		return entrywise.Eval(env, entrywise.InRing(env, "", ring, ring.Times, m, kernel))
	case l.IsScalar():
		return store.NewScalar(dot(env, ring, m, kernel))
	}
	a, k := entrywise.Peek(env, entrywise.Admit(env, ring, m)), entrywise.Peek(env, entrywise.Admit(env, ring, kernel))
	return algebra.In(ring, a.Kind|k.Kind, func(kind algebra.Kind) *store.Matrix {
		l.Kind = kind
		a, k := env.AsKind(a, kind), env.AsDense(env.AsKind(k, kind))
		if a.Size() > int64(stress.Threshold(1<<10, 0))+4*denseAdvantage*int64(a.Stored()) {
			return convolveSparse(env, ring, a, k, l)
		}
		return convolveDense(env, ring, env.AsDense(a), k, l)
	})
}

// convolveSparse adds up a shifted copy of a for each entry of the kernel.
func convolveSparse(env *store.Env, ring *algebra.Ring, a, kernel *store.Matrix, l store.Layout) (sum *store.Matrix) {
	for p, w := range kernel.Vals {
		shifted := shape.Select(env, a, shape.Run(p/kernel.Cols, l.Rows), shape.Run(p%kernel.Cols, l.Cols))
		term := entrywise.Apply("", ring.Times, entrywise.Of(shifted), entrywise.Of(l.Kind.Num(w)))
		if sum != nil {
			term = entrywise.Apply("", ring.Plus, entrywise.Of(store.Spent{Matrix: sum}), term)
		}
		sum = entrywise.Eval(env, term)
	}
	return sum
}

func convolveDense(env *store.Env, ring *algebra.Ring, a, kernel *store.Matrix, l store.Layout) *store.Matrix {
	out := env.Alloc(l)
	if vectorised(env, ring, out, a, kernel, len(kernel.Vals), func(r dense.Ring, c, x, k []float64, check bool) bool {
		return dense.Convolve(env.Team, r, c, x, k, a.Rows, a.Cols, kernel.Rows, kernel.Cols, check)
	}) {
		return out
	}
	plus, times := ring.Plus.For[l.Kind], ring.Times.For[l.Kind]
	env.Ranges(l.Rows, work.Chunk()/l.Cols/len(kernel.Vals), func(worker, lo, hi int) {
		terms := env.Scratch(worker).Words.Get(l.Cols)
		for i := lo; i < hi; i++ {
			for p, w := range kernel.Vals {
				store.Fill(terms, w)
				covered := a.Vals[(i+p/kernel.Cols)*a.Cols+p%kernel.Cols:]
				addTerms(plus, times, out.Vals[i*l.Cols:][:l.Cols], covered, terms, terms, p == 0)
			}
		}
	})
	return out
}
