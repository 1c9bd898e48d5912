package reduce

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Rows returns a column that combines each row of x, which may be store.Flipped.
func Rows(env *store.Env, o Monoid, operand store.Operand) *store.Matrix {
	rows, cols := operand.Dims()
	flipped, byColumn := operand.(store.Flipped)
	if byColumn {
		operand = flipped.Of
	}
	x := entrywise.Admit(env, o.ring, entrywise.Of(operand))
	l := store.Layout{Rows: rows, Cols: 1, Kind: entrywise.Layout(x).Kind}
	switch {
	case cols == 0:
		empty := o.ofNothing(l.Kind)
		l.Kind, l.Back = empty.Kind(), empty.Word(empty.Kind())
		return store.NewUniform(l)
	case rows == 0:
		return store.NewUniform(l)
	case rows == 1:
		return store.NewScalar(All(env, o, x))
	case cols == 1:
		return entrywise.Eval(env, x).Reshape(rows, 1)
	}
	return algebra.In(o.ring, l.Kind, func(k algebra.Kind) (out *store.Matrix) {
		l.Kind = k
		x := entrywise.AsKind(x, k)
		if o.holds(k, func() []word { out = quickRows(env, o, x, byColumn, l); return distinctEntries(out) }) {
			return out
		}
		if byColumn {
			x = entrywise.Of(env.Transpose(entrywise.Peek(env, x)))
		}
		return exactRows(env, o, x, l)
	})
}

// distinctEntries returns the entries of a Dense or Uniform matrix, perhaps without repeats.
func distinctEntries(m *store.Matrix) []word {
	if m.Form == store.Uniform {
		return []word{m.Back}
	}
	return m.Vals
}

// quickRows combines each row of x, or each column, into a column of layout l.
func quickRows(env *store.Env, o Monoid, x *entrywise.Expr, byColumn bool, l store.Layout) *store.Matrix {
	loops, m := o.op.For[l.Kind], entrywise.PeekSparse(env, x)
	switch {
	case m == nil && !byColumn:
		return streamRows(env, loops, x, l)
	case m == nil:
		m = entrywise.Peek(env, x)
	}
	switch {
	case m.Form == store.Uniform:
		l.Back = loops.Repeat(m.Back, m.Size()/int64(l.Rows))
		return store.NewUniform(l)
	case m.Form == store.Dense && byColumn:
		return denseColumns(env, loops, m, l)
	case byColumn && scattersColumns(o, m):
		return scatteredColumns(env, o.ring, m, l)
	case byColumn:
		m = env.Transpose(m)
	}
	if m.Form == store.Dense || o.ordered() {
		return streamRows(env, loops, entrywise.Of(m), l)
	}
	return sparseRows(env, o, m, l)
}

// streamRows reduces the rows of x as its blocks go by. The part of a row that
// spills into a chunk from the one before is set aside, and added in order at the end.
func streamRows(env *store.Env, loops *algebra.Loops, x *entrywise.Expr, l store.Layout) *store.Matrix {
	out, cols := env.Alloc(l), int64(entrywise.Layout(x).Cols)
	spill := store.Make[word](env, entrywise.Layout(x), entrywise.Chunks(x))
	entrywise.Stream(env, x, func(chunk int, lo int64, block []word) bool {
		start := int64(chunk) * int64(work.Chunk())
		for i, j := lo/cols, lo%cols; len(block) > 0; i, j = i+1, 0 {
			part, acc := block[:min(int64(len(block)), cols-j)], &out.Vals[i]
			if i*cols < start {
				acc = &spill[chunk]
			}
			if j == 0 || i*cols+j == start {
				*acc = fold(loops, part)
			} else {
				*acc = loops.Fold(*acc, part)
			}
			block = block[len(part):]
		}
		return true
	})
	for chunk, w := range spill {
		if start := int64(chunk) * int64(work.Chunk()); start%cols != 0 {
			out.Vals[start/cols] = loops.One(out.Vals[start/cols], w)
		}
	}
	return out
}

func denseColumns(env *store.Env, loops *algebra.Loops, m *store.Matrix, l store.Layout) *store.Matrix {
	out := env.Alloc(l)
	env.Ranges(m.Cols, max(256, work.Chunk()/m.Rows), func(_, lo, hi int) {
		acc := out.Vals[lo:hi]
		copy(acc, m.Vals[lo:hi])
		for i := 1; i < m.Rows; i++ {
			loops.Zip(acc, acc, m.Vals[i*m.Cols+lo:])
		}
	})
	return out
}

func sparseRows(env *store.Env, o Monoid, m *store.Matrix, l store.Layout) *store.Matrix {
	out, loops, ptr := env.Alloc(l), o.op.For[m.Kind], m.Pattern.Ptr
	onlyValuesCount := m.Vals != nil && o.op.EffectOf(algebra.Left, m.Kind.Num(m.Back)) == algebra.Neutral
	countsEntries := m.Vals == nil && o.op == algebra.Add && m.Back == 0 && m.Kind.Num(m.Iso).Float() == 1
	some := func(_, lo, hi int) {
		if onlyValuesCount && loops.FoldRows != nil {
			loops.FoldRows(out.Vals[lo:hi], ptr[lo:], m.Vals, m.Back)
			return
		}
		if countsEntries {
			lengths, ends := out.Vals[lo:hi], ptr[lo+1:hi+1]
			for i, start := range ptr[lo:hi] {
				lengths[i] = word(ends[i] - start)
			}
			if m.Kind == algebra.Float {
				algebra.ToFloat.For[algebra.Int].Zip(lengths, lengths, nil)
			}
			return
		}
		// What a row's unlisted entries come to depends on its length alone.
		var byLength [256]struct {
			length int // plus 1
			w      word
			has    bool
		}
		for i := lo; i < hi; i++ {
			length := ptr[i+1] - ptr[i]
			rest := &byLength[uint8(length)]
			if rest.length != length+1 {
				rest.w, rest.has = o.unlisted(m, int64(length), int64(m.Cols))
				rest.length = length + 1
			}
			switch {
			case m.Vals == nil:
				out.Vals[i] = rest.w
			case rest.has:
				out.Vals[i] = loops.Fold(rest.w, m.Vals[ptr[i]:ptr[i+1]])
			default:
				out.Vals[i] = fold(loops, m.Vals[ptr[i]:ptr[i+1]])
			}
		}
	}
	if m.Vals == nil { // then a long row costs no more than a short one
		env.Ranges(m.Rows, work.Chunk()/2, some)
	} else {
		env.Rows(ptr, some)
	}
	return out
}

// scattersColumns reports whether the columns of compressed rows are better added up without their transpose.
func scattersColumns(o Monoid, m *store.Matrix) bool {
	isPlainSum := o.op == algebra.Add && o.ring == algebra.Arithmetic && algebra.Same(m.Kind, m.Back, 0)
	return isPlainSum && m.Form == store.Compressed && !m.WorthTransposing(m.Stored())
}

// scatteredColumns pushes a one along each row, which adds a column's entries in their order.
func scatteredColumns(env *store.Env, ring *algebra.Ring, m *store.Matrix, l store.Layout) *store.Matrix {
	out, rows := env.Alloc(l), &algebra.Sparse{Ptr: m.Pattern.Ptr, Idx: m.Pattern.Idx, Vals: m.Vals, Iso: m.Iso}
	clear(out.Vals)
	env.Serial().Rows(rows.Ptr, func(worker, lo, hi int) {
		listed, ones := env.Scratch(worker).Indices.Get(hi-lo), env.Scratch(worker).Words.Get(hi-lo)
		for k := range listed {
			listed[k], ones[k] = uint32(lo+k), ring.One.Word(l.Kind)
		}
		ring.Products[l.Kind].Push(out.Vals, nil, rows, listed, ones, 0)
	})
	return out
}
