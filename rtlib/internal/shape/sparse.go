package shape

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A few rows or columns of a sparse matrix are read and written at the cost of
// their exceptions, whatever has been written before.

// isFew reports whether the axis is a small part of n indices.
func (a Axis) isFew(n int) bool { return a.Len <= n/stress.Threshold(8, 2) }

// selectSparse is Select of more than one entry, for a matrix that HasLines. It
// never makes m Dense, and so is safe for a mirror.
func selectSparse(env *store.Env, m *store.Matrix, rows, cols Axis) *store.Matrix {
	l := store.Layout{Rows: rows.Len, Cols: cols.Len, Kind: m.Kind, Back: m.Back}
	switch {
	case m.Form == store.Uniform:
		return store.NewUniform(l)
	case rows.Len == 1:
		return selectInLine(env, env.Row(m, rows.Index(0)), store.Layout{Rows: 1, Cols: m.Cols}, cols, l)
	case cols.Len == 1 && !rows.isFew(m.Rows):
		return selectInLine(env, env.Column(m, cols.Index(0)), store.Layout{Rows: m.Rows, Cols: 1}, rows, l)
	case m.IsTurned(), cols.isFew(m.Cols) && !rows.isFew(m.Rows):
		if mirror := env.Mirror(m, m.Stored()/2+m.Rows); mirror != nil {
			return env.Transpose(selectSparse(env, mirror, cols, rows))
		}
	}
	if m.Form == store.Draft && (!rows.isFew(m.Rows) || m.WorthMerging(rows.Len*(16+m.Stored()/m.Rows))) {
		return selectSparse(env, m.Tidy(), rows, cols)
	}
	// Threads gain nothing on a few whole rows.
	if whole := cols.Covers(m.Cols); m.Form == store.Draft || whole && rows.Len <= stress.Threshold(256, 2) {
		if m, rows = env.TakeRows(m, rows.List()), Run(0, rows.Len); whole {
			return m.Normal()
		}
	}
	return selectRows(env, m, rows, cols, l)
}

// selectInLine selects along a row or a column, which has the shape of whole.
func selectInLine(env *store.Env, line store.Line, whole store.Layout, along Axis, l store.Layout) *store.Matrix {
	whole.Kind, whole.Back = l.Kind, l.Back
	switch v := line.Vector(whole); {
	case along.Covers(int(whole.Size())):
		return v
	case v.Form == store.Uniform:
		return store.NewUniform(l)
	default:
		return selectAlong(env, v, along, l)
	}
}

// SelectTransposed is Select from the transpose of m, which it need not form.
func SelectTransposed(env *store.Env, m *store.Matrix, rows, cols Axis) *store.Matrix {
	if wide := rows.Len > 1 && cols.Len > 1 && rows.isFew(m.Cols); wide && m.HasLines() && !cols.isFew(m.Rows) {
		if mirror := env.Mirror(m, m.Stored()/2+m.Rows); mirror != nil {
			return selectSparse(env, mirror, rows, cols)
		}
	}
	part := Select(env, m, cols, rows)
	if part.IsVector() {
		return part.Reshape(rows.Len, cols.Len)
	}
	return env.Transpose(part)
}

func selectRows(env *store.Env, m *store.Matrix, rows, cols Axis, l store.Layout) *store.Matrix {
	offsets := store.Make[int](env, l, int64(l.Rows)+1)
	for k := range l.Rows {
		offsets[k+1] = offsets[k] + len(m.Pattern.Row(rows.Index(k)))
	}
	grain := work.Chunk() / max(1, l.Cols/m.Cols) // repeated columns multiply the entries
	inv := cols.invert(env, m.Cols, offsets[l.Rows])
	return env.Build(l, work.Split(offsets, grain), func(worker, lo, hi int, run *store.Run) {
		for k := lo; k < hi; k++ {
			if line := m.Line(rows.Index(k)); cols.isRun() {
				run.AddLine(line.Between(cols.Start, cols.Start+cols.Len), -cols.Start)
			} else {
				start := len(run.Idx)
				for p, j := range line.Idx {
					for _, place := range inv.find(j) {
						run.Add(uint32(place), line.Value(p))
					}
				}
				env.Scratch(worker).SortEntries(run.Idx[start:], run.Vals[start:], l.Cols)
			}
			run.EndRow()
		}
	})
}

// assignExceptions is Assign that clears the exceptions in the selection and then
// writes those of w. It declines if a pass over all of m would be quicker.
func assignExceptions(env *store.Env, m *store.Matrix, rows, cols Axis, w *store.Matrix) (done bool) {
	budget := int64(m.Stored()+m.Rows) / int64(stress.Threshold(writeCost, 1))
	writes := w.CountUnlike(m.Back)
	if writes > budget || !rows.isFew(m.Rows) && !cols.isFew(m.Cols) {
		return false
	}
	back := m.Back // which m forgets, should it become Dense
	// A few columns are read as rows, or listing their exceptions would cost their length.
	var old *store.Matrix
	byColumns := !rows.isFew(m.Rows)
	if byColumns {
		old = SelectTransposed(env, m, cols, rows)
	} else {
		old = Select(env, m, rows, cols)
	}
	env.Settle(old)
	if writes += old.CountUnlike(back); writes > budget && m.Form != store.Dense && !m.IsEdited() {
		return false
	}
	env.Prepare(m, writes, 0, false)
	for c := range old.Unlike(back) {
		if byColumns {
			c.Row, c.Col = c.Col, c.Row
		}
		env.Put(m, rows.Index(c.Row), cols.Index(c.Col), back)
	}
	if w.CountUnlike(back) == 0 {
		return true
	}
	inRows, inCols := rows.invert(env, m.Rows, 0), cols.invert(env, m.Cols, 0)
	for c := range w.Unlike(back) {
		if i, j := rows.Index(c.Row), cols.Index(c.Col); inRows.last(i) == c.Row && inCols.last(j) == c.Col {
			env.Put(m, i, j, c.Value)
		}
	}
	return true
}
