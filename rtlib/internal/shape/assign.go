package shape

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// tiled returns w in the shape of the selection, repeating it if it is one block.
func tiled(env *store.Env, w *store.Matrix, rows, cols Axis) *store.Matrix {
	l := store.Layout{Rows: rows.Len, Cols: cols.Len, Kind: w.Kind}
	switch {
	case w.Rows == l.Rows && w.Cols == l.Cols:
		return w
	case w.Rows != rows.Block || w.Cols != cols.Block:
		if l.Rows == rows.Block && l.Cols == cols.Block {
			fault.Raise("cannot assign a %s matrix to a %s selection", w.Shape(), l.Shape())
		}
		fault.Raise("cannot assign a %s matrix to a %s selection of %dx%d blocks", w.Shape(), l.Shape(), rows.Block, cols.Block)
	case w.IsScalar():
		l.Back = w.Vals[0]
		return store.NewUniform(l)
	}
	cycle := func(a Axis) Axis {
		at := store.Make[uint32](env, l, a.Len)
		for k := range at {
			at[k] = uint32(k % a.Block)
		}
		return Axis{Len: a.Len, At: at}
	}
	return Select(env, w, cycle(rows), cycle(cols))
}

// Assign writes w into those rows and columns of m.
func Assign(env *store.Env, m *store.Matrix, rows, cols Axis, w *store.Matrix) {
	if w == m || w.IsView() { // or the writes could change it
		w = w.Copy()
	}
	w = tiled(env, w, rows, cols)
	w = env.Settle(env.AsKind(w, w.Kind|m.Kind))
	env.Widen(m, w.Kind)
	switch {
	case w.Size() == 0:
	case rows.Covers(m.Rows) && cols.Covers(m.Cols): // M[:, :] = w
		m.Become(w.Copy())
	case m.Formed().HasLines() && w.Size() > fewEntries() && assignExceptions(env, m, rows, cols, w):
	case worthSplicing(m, w):
		m.Become(spliced(env, m, rows, cols, w))
	case m.Cols == 1 && cols.Len == 1: // v[list] = w
		rows.scatter(env, m, entriesOf(env, w))
	case m.Rows == 1 && rows.Len == 1: // the same, in a row
		cols.scatter(env, m, entriesOf(env, w))
	default:
		assignEach(env, m, rows, cols, w)
	}
}

// scatter writes vals, or one for all, along a in a vector.
func (a Axis) scatter(env *store.Env, m *store.Matrix, vals []word) {
	if a.rising || a.isRun() {
		env.ScatterApart(m, a.List(), vals)
	} else {
		env.Scatter(m, a.List(), vals)
	}
}

// writeCost is that of writing one entry of a sparse matrix, in exceptions passed over.
const writeCost = 32

// fewEntries are simply written one by one.
func fewEntries() int64 { return int64(stress.Threshold(64, 2)) }

// worthSplicing reports whether building a sparse m anew, in a pass over the
// exceptions of both, beats writing every entry of w into it.
func worthSplicing(m, w *store.Matrix) bool {
	few := fewEntries()
	if m.Form == store.Dense || w.Size() <= few {
		return false
	}
	if sameBackground := w.Form != store.Dense && w.Back == m.Back; sameBackground && int64(w.Stored()) < w.Size()/few {
		return true // most of the writes would put the background in place of itself
	}
	// So many writes would soon make a vector dense, and then they are cheap.
	return !m.IsVector() && w.Size() > int64(m.Stored()+m.Rows)/writeCost
}

// entriesOf returns the entries of w, or just one if they are all alike.
func entriesOf(env *store.Env, w *store.Matrix) []word {
	if w.Form == store.Uniform {
		return []word{w.Back}
	}
	return env.AsDense(w).Vals
}

func assignEach(env *store.Env, m *store.Matrix, rows, cols Axis, w *store.Matrix) {
	env.Prepare(m, w.Size(), 0, false)
	line := env.Scratch(0).Words.Get(cols.Len)
	for k := range rows.Len {
		env.Poll()
		i := rows.Index(k)
		if m.Form == store.Dense && cols.isRun() {
			w.Read(m.Vals[i*m.Cols+cols.Start:][:cols.Len], int64(k)*int64(cols.Len))
			continue
		}
		w.Read(line, int64(k)*int64(cols.Len))
		for c, value := range line {
			env.Put(m, i, cols.Index(c), value)
		}
	}
}

// spliced builds a sparse m anew from its exceptions outside the selection and those of w.
func spliced(env *store.Env, m *store.Matrix, rows, cols Axis, w *store.Matrix) *store.Matrix {
	total := int64(env.Settle(m).Stored()) + w.CountUnlike(m.Back)
	if total > m.Size()/4 {
		dense := env.AsDense(m)
		assignEach(env, dense, rows, cols, w)
		return dense
	}
	b := store.Batch{
		Row:    store.Make[uint32](env, m.Layout, total)[:0],
		Col:    store.Make[uint32](env, m.Layout, total)[:0],
		Values: store.Make[word](env, m.Layout, total)[:0],
	}
	add := func(i, j int, value word) {
		b.Row, b.Col, b.Values = append(b.Row, uint32(i)), append(b.Col, uint32(j)), append(b.Values, value)
	}
	inRows, inCols := rows.invert(env, m.Rows, int(total)), cols.invert(env, m.Cols, int(total))
	for c := range m.Unlike(m.Back) {
		if inRows.last(c.Row) < 0 || inCols.last(c.Col) < 0 {
			add(c.Row, c.Col, c.Value)
		}
	}
	for c := range w.Unlike(m.Back) {
		if i, j := rows.Index(c.Row), cols.Index(c.Col); inRows.last(i) == c.Row && inCols.last(j) == c.Col {
			add(i, j, c.Value)
		}
	}
	return env.FromTriplets(m.Layout, store.Triplets{Batches: []store.Batch{b}, Repeats: algebra.Min})
}

// AssignWhere is Assign of n at the places where the vector mask is not 0, which it need not sort.
func AssignWhere(env *store.Env, m *store.Matrix, mask *entrywise.Expr, n algebra.Num) {
	places := truths(env, mask)
	if m.Cols != 1 || places.Size() > int64(m.Rows) {
		corners := NewAxis(env, m, 0, Indices(env, listed(env, places)), 1)
		CheckBlock(m, 1, 0, 1)
		Assign(env, m, corners, Run(0, 1), store.NewScalar(n))
		return
	}
	if places.Form == store.Bits && places.Back == 0 {
		set := places.Bits // before m changes, since places may be a View of it
		env.Widen(m, n.Kind())
		if m.Form != store.Dense {
			env.Prepare(m, int64(store.CountBits(set)), n.Word(m.Kind), true)
		}
		if m.Form == store.Dense {
			env.FillWhere(m, set, n.Word(m.Kind))
		} else {
			env.ScatterApart(m, env.ListBits(set), []word{n.Word(m.Kind)})
		}
		return
	}
	at := listed(env, places).Idx // before m changes, since places may be a View of it
	env.Widen(m, n.Kind())
	env.ScatterApart(m, at, []word{n.Word(m.Kind)})
}

// Accumulate combines w into those rows and columns of m by op, one entry
// after another, so that repeated indices add up.
func Accumulate(env *store.Env, m *store.Matrix, rows, cols Axis, ring *algebra.Ring, op *algebra.Op, w *store.Matrix) {
	w = tiled(env, entrywise.Eval(env, entrywise.Admit(env, ring, entrywise.Of(w))), rows, cols)
	if rows.isRun() && cols.isRun() {
		old := entrywise.Of(store.Spent{Matrix: Select(env, m, rows, cols)})
		Assign(env, m, rows, cols, entrywise.Eval(env, entrywise.InRing(env, "", ring, op, old, entrywise.Of(w))))
		return
	}
	// The sums are made on the side, so that a fault leaves m as it was.
	distinctRows, rowSlot := distinct(env, rows, m.Rows)
	distinctCols, colSlot := distinct(env, cols, m.Cols)
	old := entrywise.Admit(env, ring, entrywise.Of(Select(env, m, distinctRows, distinctCols)))
	sums := algebra.In(ring, entrywise.Layout(old).Kind|w.Kind, func(k algebra.Kind) *store.Matrix {
		sums := env.AsDense(entrywise.Eval(env, entrywise.AsKind(old, k)))
		env.Prepare(sums, 0, 0, false)
		terms, combine := entriesOf(env, env.AsKind(w, k)), op.For[k].One
		for r, i := range rowSlot {
			for c, j := range colSlot {
				sum := &sums.Vals[int(i)*sums.Cols+int(j)]
				*sum = combine(*sum, terms[min(r*len(colSlot)+c, len(terms)-1)])
			}
		}
		return sums
	})
	Assign(env, m, distinctRows, distinctCols, sums)
}

// distinct returns an axis without its repeats, and each index's place in that.
func distinct(env *store.Env, a Axis, limit int) (Axis, []uint32) {
	if a.isRun() {
		return a, Run(0, a.Len).List()
	}
	slots, at := store.Make[uint32](env, store.Layout{Rows: a.Len, Cols: 1}, a.Len), []uint32{}
	if limit > stress.Threshold(1<<26, 8) && limit/stress.Threshold(64, 2) > a.Len { // too long an axis to keep a table for
		inv := a.invert(env, limit, 0)
		for p, i := range inv.indices {
			if p == 0 || i != inv.indices[p-1] {
				at = append(at, i)
			}
			slots[inv.places[p]] = uint32(len(at) - 1)
		}
		return Axis{Len: len(at), At: at}, slots
	}
	places := env.Scratch(0).TakePlaces(limit)
	for k, i := range a.List() {
		if places[i] == 0 {
			at = append(at, i)
			places[i] = uint32(len(at))
		}
		slots[k] = places[i] - 1
	}
	for _, i := range at {
		places[i] = 0
	}
	env.Scratch(0).PutPlaces(places)
	return Axis{Len: len(at), At: at}, slots
}
