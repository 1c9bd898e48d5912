package shape

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Concat returns top above bottom. If spent is set, it may use top's arrays.
func Concat(env *store.Env, top, bottom *store.Matrix, spent bool) *store.Matrix {
	kind := top.Kind | bottom.Kind
	switch {
	case bottom.Rows+bottom.Cols == 0 && spent:
		env.Widen(top, kind)
		return top
	case bottom.Rows+bottom.Cols == 0:
		return env.AsKind(top, kind).Copy()
	case top.Rows+top.Cols == 0:
		return env.AsKind(bottom, kind).Copy()
	case top.Cols != bottom.Cols:
		fault.Raise("cannot put %s on top of %s: the widths differ", top.Shape(), bottom.Shape())
	}
	return env.Stack(env.AsKind(top, kind), env.AsKind(bottom, kind), spent)
}

// Reshape returns the entries of m, row by row, in another shape.
func Reshape(env *store.Env, m *store.Matrix, l store.Layout) *store.Matrix {
	l.Kind, l.Back = m.Kind, m.Tidy().Back
	switch {
	case l.Size() != m.Size():
		fault.Raise("cannot reshape %s to %s: the numbers of entries differ", m.Shape(), l.Shape())
	case m.Form == store.Dense || m.Form == store.Uniform || m.IsVector() && l.IsVector():
		return m.Copy().Reshape(l.Rows, l.Cols)
	}
	return moved(env, m, l, func(i, j int) (int, int) {
		place := int64(i)*int64(m.Cols) + int64(j)
		return int(place / int64(l.Cols)), int(place % int64(l.Cols))
	})
}

// moved returns the matrix that has each entry of m unlike l.Back at a place of its own.
func moved(env *store.Env, m *store.Matrix, l store.Layout, place func(i, j int) (int, int)) *store.Matrix {
	n := env.Settle(m).CountUnlike(l.Back)
	b := store.Batch{Row: store.Make[uint32](env, l, n)[:0], Col: store.Make[uint32](env, l, n)[:0], Values: store.Make[word](env, l, n)[:0]}
	for c := range m.Unlike(l.Back) {
		i, j := place(c.Row, c.Col)
		b.Row, b.Col, b.Values = append(b.Row, uint32(i)), append(b.Col, uint32(j)), append(b.Values, c.Value)
	}
	return env.FromTriplets(l, store.Triplets{Batches: []store.Batch{b}, Repeats: algebra.Min})
}

// Diag spreads a vector along a diagonal, or returns a matrix's diagonal.
func Diag(env *store.Env, m *store.Matrix) *store.Matrix {
	if m.IsVector() {
		n := int(m.Size())
		l := store.Layout{Rows: n, Cols: n, Kind: m.Kind}
		if env.Settle(m).Form == store.Dense || !algebra.Same(m.Kind, m.Back, 0) {
			m = env.Sparsify(env.AsDense(m), 0, n)
		}
		if m.Stored() == 0 {
			return store.NewUniform(l)
		}
		return store.NewDiagonal(l, m.Copy().AsList().Line(0))
	}
	if diagonal := m.Tidy().OnlyDiagonal(); diagonal != nil {
		return diagonal
	}
	l := store.Layout{Rows: min(m.Rows, m.Cols), Cols: 1, Kind: m.Kind, Back: env.Settle(m).Back}
	if m.Form == store.Uniform {
		return store.NewUniform(l)
	}
	out := env.Alloc(l)
	env.Ranges(l.Rows, work.Chunk()/4, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			out.Vals[i] = m.Entry(i, i)
		}
	})
	return out
}

// Band returns m with zeros outside its diagonals from lowest to highest.
func Band(env *store.Env, m *store.Matrix, lowest, highest int64) *store.Matrix {
	l := store.Layout{Rows: m.Rows, Cols: m.Cols, Kind: m.Kind}
	lowest, highest = min(max(lowest, -store.MaxDim), store.MaxDim), min(max(highest, -store.MaxDim), store.MaxDim)
	span := func(i int) (lo, hi int) {
		lo = int(min(max(int64(i)+lowest, 0), int64(m.Cols)))
		return lo, int(min(max(int64(i)+highest+1, int64(lo)), int64(m.Cols)))
	}
	if env.Settle(m).Form == store.Dense || !algebra.Same(m.Kind, m.Back, 0) {
		out := store.NewDense(l, store.Make[word](env, l, l.Size()))
		env.Ranges(m.Rows, work.Chunk()/max(m.Cols, 1), func(_, first, end int) {
			for i := first; i < end; i++ {
				lo, hi := span(i)
				m.Read(out.Vals[i*m.Cols+lo:i*m.Cols+hi], int64(i*m.Cols+lo))
			}
		})
		return out
	}
	m = env.AsRows(m, 0)
	return env.Build(l, work.Split(m.Pattern.Ptr, work.Chunk()), func(_, lo, hi int, run *store.Run) {
		ptr := m.Pattern.Ptr
		idx, vals := run.Extend(ptr[hi] - ptr[lo])
		n := 0
		for i := lo; i < hi; i++ {
			from, to := ptr[i], ptr[i+1]
			left, right := span(i)
			if to-from > stress.Threshold(16, 3) {
				row := m.Pattern.Row(i)
				before, _ := slices.BinarySearch(row, uint32(left))
				upTo, _ := slices.BinarySearch(row, uint32(right))
				from, to = from+before, from+upTo
			}
			for p, j := range m.Pattern.Idx[from:to] {
				if idx[n] = j; m.Vals != nil {
					vals[n] = m.Vals[from+p]
				}
				n += int(algebra.Bit(j-uint32(left) < uint32(right-left)))
			}
			run.Ends = append(run.Ends, n)
		}
		run.Idx, run.Vals, run.Iso = idx[:n], vals[:min(n, len(m.Vals))], m.Iso
	})
}

// Kron returns the Kronecker product of a and b.
func Kron(env *store.Env, a, b *store.Matrix) *store.Matrix {
	l := store.Shaped(int64(a.Rows)*int64(b.Rows), int64(a.Cols)*int64(b.Cols), a.Kind|b.Kind, 0)
	if l.Size() == 0 {
		return store.NewUniform(l)
	}
	a, b = env.AsRows(env.AsKind(a, l.Kind), 0), env.AsRows(env.AsKind(b, l.Kind), 0)
	entries := float64(a.Stored()) * float64(b.Stored())
	store.Reserve(env, l, 4*entries)
	times := algebra.Mul.For[l.Kind].One
	return env.Build(l, store.EvenCuts(l.Rows, int(entries/float64(l.Rows))), func(_, lo, hi int, run *store.Run) {
		for i := lo; i < hi; i++ {
			outer, inner := a.Line(i/b.Rows), b.Line(i%b.Rows)
			for p, block := range outer.Idx {
				for q, j := range inner.Idx {
					run.Add(block*uint32(b.Cols)+j, times(outer.Value(p), inner.Value(q)))
				}
			}
			run.EndRow()
		}
	})
}

// NonZeros returns a List, perhaps jumbled, of where a vector is not 0.
func NonZeros(env *store.Env, x *entrywise.Expr) *store.Matrix { return listed(env, truths(env, x)) }

// truths returns 1 where a vector is not 0, and 0 elsewhere, to be read only.
func truths(env *store.Env, x *entrywise.Expr) *store.Matrix {
	if l := entrywise.Layout(x); !l.IsVector() && l.Size() > 0 {
		fault.Raise("rangeFromVector needs a row or a column, not %s", l.Shape())
	}
	return entrywise.Peek(env, entrywise.Truth(x))
}

// listed is NonZeros for a result of truths.
func listed(env *store.Env, v *store.Matrix) *store.Matrix {
	switch {
	case v.Form == store.Dense:
		return env.Sparsify(v, 0, len(v.Vals))
	case v.Back == 0:
		return env.AsList(v)
	default:
		return env.AsList(store.NewBits(v.Layout, store.InvertBits(v.AsBits().Bits, int(v.Size())), 0))
	}
}

// Indices returns the indices of a List as a column, in rising order.
func Indices(env *store.Env, list *store.Matrix) *store.Matrix {
	at := env.Settle(list).Idx
	out := env.Alloc(store.Layout{Rows: len(at), Cols: 1})
	env.Ranges(len(at), work.Chunk(), func(_, lo, hi int) {
		indices := out.Vals[lo:hi]
		for k, i := range at[lo:hi] {
			indices[k] = word(i)
		}
	})
	return out
}
