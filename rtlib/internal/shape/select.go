package shape

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Select returns the entries of m in those rows and columns.
func Select(env *store.Env, m *store.Matrix, rows, cols Axis) *store.Matrix {
	l := store.Layout{Rows: rows.Len, Cols: cols.Len, Kind: m.Kind}
	if l.Size() > 1 {
		l.Back = m.Formed().Back
	}
	switch {
	case l.Size() == 0:
		return store.NewUniform(l)
	case l.IsScalar():
		return store.NewScalar(m.Kind.Num(env.Get(m, rows.Index(0), cols.Index(0))))
	case rows.Covers(m.Rows) && cols.Covers(m.Cols):
		return m.Tidy().Copy()
	case m.HasLines():
		return selectSparse(env, m, rows, cols)
	case m.Tidy().Form == store.Uniform:
		return store.NewUniform(l)
	case m.Cols == 1 && l.Cols == 1:
		return selectAlong(env, m, rows, l)
	case m.Rows == 1 && l.Rows == 1:
		return selectAlong(env, m, cols, l)
	case m.Form == store.Dense:
		return selectDense(env, m, rows, cols, l)
	}
	return selectRows(env, env.AsRows(m, m.Back), rows, cols, l)
}

func selectAlong(env *store.Env, v *store.Matrix, along Axis, l store.Layout) *store.Matrix {
	if env.Settle(v); along.Same {
		l.Back = v.View(int(v.Size()), 1).Entry(along.Start, 0)
		return store.NewUniform(l)
	}
	if v.Form == store.List && along.isRun() {
		line := v.Line(0).Between(along.Start, along.Start+along.Len)
		idx := make([]uint32, len(line.Idx))
		for p, i := range line.Idx {
			idx[p] = i - uint32(along.Start)
		}
		return store.NewList(l, idx, line.Vals, line.Iso, false)
	}
	if v.Form == store.List && v.Size() <= 16*l.Size() {
		v = env.AsDense(v)
	}
	out := env.Alloc(l)
	env.Ranges(along.Len, work.ScatteredChunk(), func(_, lo, hi int) {
		if along.isRun() {
			v.Read(out.Vals[lo:hi], int64(along.Start+lo))
		} else {
			v.Gather(out.Vals[lo:hi], along.At[lo:hi])
		}
	})
	return out
}

func selectDense(env *store.Env, m *store.Matrix, rows, cols Axis, l store.Layout) *store.Matrix {
	out := env.Alloc(l)
	if l.Rows == 1 && cols.isRun() {
		copy(out.Vals, m.Vals[rows.Index(0)*m.Cols+cols.Start:])
		return out
	}
	env.Ranges(l.Rows, work.Chunk()/l.Cols, func(_, lo, hi int) {
		for k := lo; k < hi; k++ {
			src, dst := m.Vals[rows.Index(k)*m.Cols:], out.Vals[k*l.Cols:][:l.Cols]
			if cols.isRun() {
				copy(dst, src[cols.Start:])
				continue
			}
			for c := range dst {
				dst[c] = src[cols.Index(c)]
			}
		}
	})
	return out
}

// Trim is Select from a matrix that nothing will read again. Consecutive whole
// rows stay where they are, so a stack or a queue is popped in constant time.
func Trim(env *store.Env, m *store.Matrix, rows, cols Axis) *store.Matrix {
	// A small part must not keep a large array alive.
	most := rows.isRun() && cols.Covers(m.Cols) && rows.Len >= m.Rows/2
	switch {
	case !most || m.IsView():
		return Select(env, m, rows, cols)
	case m.Form == store.Dense:
		return m.Trim(rows.Start, rows.Len)
	}
	part := Select(env, m, rows, cols)
	env.ChargeCopy(m, part)
	return part
}
