package product

import (
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/reduce"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// general multiplies by compressed rows whose background counts, in any semiring.
func (v *matVec) general() (out *store.Matrix) {
	// The tree holds sums, and even terms, that no row has in its written order.
	if v.layout.Kind == algebra.Float && v.mayOverflow() {
		return v.asWritten()
	}
	if v.ring == algebra.Arithmetic && !fault.Overflows(func() { out = v.bySubtraction() }) && out != nil {
		return out
	}
	if fault.Overflows(func() { out = v.byGaps() }) || out == nil {
		return v.asWritten()
	}
	return out
}

// bySubtraction finds the part of x that meets a row's background as the whole of
// x less the part that meets its exceptions. It returns nil if rounding forbids that.
func (v *matVec) bySubtraction() *store.Matrix {
	env, a, kind := v.env, v.a.formed(v.env), v.layout.Kind
	x := entrywise.Of(env.AsDense(v.x))
	if kind == algebra.Float {
		extent := v.x.Extent()
		if sumMayOverflow := extent.Largest*float64(v.x.Size()) > math.MaxFloat64/2; sumMayOverflow || a.Extent().Odd|extent.Odd != 0 {
			return nil
		}
	}
	one := algebra.IntNum(1).Word(kind)
	total := func(x *entrywise.Expr) *entrywise.Expr { return entrywise.Of(reduce.All(env, reduce.Plus(v.ring), x)) }
	pull := func(vals []word, iso word, x *entrywise.Expr) *entrywise.Expr {
		rows := &algebra.Sparse{Ptr: a.Pattern.Ptr, Idx: a.Pattern.Idx, Vals: vals, Iso: iso, Unit: vals == nil && iso == one}
		out, entries := env.Alloc(v.layout), env.AsDense(entrywise.Peek(env, x)).Vals
		env.Rows(rows.Ptr, func(_, lo, hi int) { v.ring.Products[kind].Pull(out.Vals[lo:hi], rows, lo, entries, 0) })
		return entrywise.Of(out)
	}
	apply := func(op *algebra.Op, a, b *entrywise.Expr) *entrywise.Expr { return entrywise.Apply("", op, a, b) }

	met := pull(nil, one, x)
	if kind == algebra.Float {
		// The difference has the rounding error of the whole. That is as good as the
		// error of the rest, provided that the rest is a fair part of the whole.
		const fairPart = 1.0 / 16
		sizes, metSizes := x, met
		if v.x.Bounds().Least.Float() < 0 {
			sizes = apply(algebra.Abs, x, nil)
			metSizes = pull(nil, one, sizes)
		}
		limit := apply(algebra.Mul, total(sizes), entrywise.Of(algebra.FloatNum(1-fairPart)))
		if reduce.Any(env, apply(algebra.Less, limit, metSizes)) {
			return nil
		}
	}
	exceptions := apply(algebra.Mul, met, entrywise.Of(kind.Num(a.Iso)))
	if a.Vals != nil {
		exceptions = pull(a.Vals, 0, x)
	}
	background := apply(algebra.Mul, apply(algebra.Sub, total(x), met), entrywise.Of(kind.Num(a.Back)))
	return entrywise.Eval(env, apply(algebra.Add, background, exceptions))
}

// mayOverflow reports whether some grouping of a row's finite terms could add up to inf.
func (v *matVec) mayOverflow() bool {
	return v.ring == algebra.Arithmetic && v.a.Extent().Largest*v.x.Extent().Largest*float64(v.x.Size()) > math.MaxFloat64/2
}

// asWritten takes every term of every row in turn.
func (v *matVec) asWritten() *store.Matrix {
	a, x, kind := v.a.formed(v.env), v.env.AsDense(v.x).Vals, v.layout.Kind
	plus, times := v.ring.Plus.For[kind], v.ring.Times.For[kind]
	out := v.env.Alloc(v.layout)
	v.env.Ranges(a.Rows, work.Chunk()/len(x), func(worker, lo, hi int) {
		terms := v.env.Scratch(worker).Words.Get(len(x))
		for i := lo; i < hi; i++ {
			if a.Read(terms, int64(i)*int64(len(x))); v.onRight {
				times.Zip(terms, x, terms)
			} else {
				times.Zip(terms, terms, x)
			}
			out.Vals[i] = plus.Fold(terms[0], terms[1:])
		}
	})
	return out
}

// byGaps regroups: each gap between a row's exceptions adds a range of
// background ⊗ x, which a tree of partial sums gives in logarithmic time.
// It returns nil if the semiring's functions cannot make that tree.
func (v *matVec) byGaps() *store.Matrix {
	a, x, kind := v.a.formed(v.env), v.env.AsDense(v.x).Vals, v.layout.Kind
	plus, times := v.ring.Plus.For[kind].One, v.ring.Times.For[kind].One
	if straight := times; v.onRight {
		times = func(a, b word) word { return straight(b, a) }
	}
	n := len(x)
	tree := store.Make[word](v.env, v.layout, 2*int64(n))
	grown := algebra.Succeeds(func() {
		for j, w := range x {
			tree[n+j] = times(a.Back, w)
		}
		for k := n - 1; k > 0; k-- {
			tree[k] = plus(tree[2*k], tree[2*k+1])
		}
	})
	if !grown {
		return nil
	}
	out := v.env.Alloc(v.layout)
	v.env.Rows(a.Pattern.Ptr, func(_, lo, hi int) {
		var terms []word
		addGap := func(from, to int) {
			for from, to = from+n, to+n; from < to; from, to = (from+1)/2, to/2 {
				if from%2 == 1 {
					terms = append(terms, tree[from])
				}
				if to%2 == 1 {
					terms = append(terms, tree[to-1])
				}
			}
		}
		for i := lo; i < hi; i++ {
			line, next := a.Line(i), 0
			terms = terms[:0]
			for p, j := range line.Idx {
				addGap(next, int(j))
				terms, next = append(terms, times(line.Value(p), x[j])), int(j)+1
			}
			addGap(next, n)
			out.Vals[i] = v.ring.Plus.For[kind].Fold(terms[0], terms[1:])
		}
	})
	return out
}
