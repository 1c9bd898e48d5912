package shape

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// FromTriplets returns the matrix of that shape that has values[k] in row rows[k]
// and column cols[k]. Any of the three may be one number, which stands for a column of it.
func FromTriplets(env *store.Env, rows, cols, values *store.Matrix, l store.Layout, rule algebra.Repeats) *store.Matrix {
	length := commonLength(rows, cols, values)
	if rule == algebra.Tally {
		values = store.NewScalar(algebra.IntNum(1))
	}
	l.Kind = values.Kind
	t := stretched(env, length, rows, cols, values)
	if rule != algebra.Last && rule != algebra.Refuse { // those depend on each listing
		t.foldBackground(rule.Op())
	}
	b := store.Batch{Row: indicesIn(env, t[0], l, 0), Col: indicesIn(env, t[1], l, 1), Values: env.AsDense(t[2]).Vals}
	return FromBatch(env, l, b, rule, "fromTriplets")
}

// FromBatch returns the matrix with those entries, for the function so named. Without a
// rule, a repeated edge is one edge if it has no weight, and the cheapest in a cost matrix.
func FromBatch(env *store.Env, l store.Layout, b store.Batch, rule algebra.Repeats, function string) *store.Matrix {
	var losses store.Losses
	m := env.FromTriplets(l, store.Triplets{Batches: []store.Batch{b}, Repeats: rule.Op(), Losses: &losses})
	switch at := losses.Repeats; {
	case at.Count == 0:
	case rule == algebra.Refuse:
		fault.Raise("%s: row %d, column %d is listed more than once", function, at.Row, at.Col)
	case rule == "" && b.Values != nil && !l.Kind.Num(l.Back).IsInf():
		fault.Raise("%s: row %d, column %d is listed more than once; say what to make of its values with repeats => %s", function, at.Row, at.Col, algebra.RepeatRules)
	}
	return m
}

// commonLength returns the length of those of the columns that are not one number.
func commonLength(columns ...*store.Matrix) int {
	length := 1
	for _, m := range columns {
		isColumn := m.Cols == 1 || m.Size() == 0
		if length == 1 {
			length = int(m.Size())
		}
		if !isColumn || !m.IsScalar() && m.Size() != int64(length) {
			fault.Raise("fromTriplets: rows, cols and values must be columns of one length, or single numbers, but are %s, %s and %s",
				columns[0].Shape(), columns[1].Shape(), columns[2].Shape())
		}
	}
	return length
}

// triplets are columns of one length: the rows, the columns and the values.
type triplets [3]*store.Matrix

func stretched(env *store.Env, length int, columns ...*store.Matrix) (t triplets) {
	for k, m := range columns {
		if t[k] = env.Settle(m); m.IsScalar() {
			t[k] = store.NewUniform(store.Layout{Rows: length, Cols: 1, Kind: m.Kind, Back: m.Vals[0]})
		}
	}
	return t
}

// foldBackground shortens three sparse columns. Wherever all hold their
// backgrounds they list the same triplet, so its copies are combined at once.
func (t *triplets) foldBackground(combine *algebra.Op) {
	var at []uint32
	for _, m := range t {
		if m.Form == store.Dense {
			return
		}
		at = append(at, m.AsList().Idx...)
	}
	slices.Sort(at)
	at = slices.Compact(at)
	copies := t[0].Size() - int64(len(at))
	if copies == 0 {
		return
	}
	for k, m := range t {
		vals := store.Make[word](nil, m.Layout, len(at)+1)
		m.Gather(vals, at)
		if vals[len(at)] = m.Back; k == 2 {
			vals[len(at)] = combine.For[m.Kind].Repeat(m.Back, copies)
		}
		t[k] = store.NewColumn(m.Kind, vals)
	}
}

// indicesIn returns a column as rows (dim 0) or columns (dim 1) of a matrix.
func indicesIn(env *store.Env, column *store.Matrix, l store.Layout, dim int) []uint32 {
	words, limit := env.AsDense(column).Vals, word([2]int{l.Rows, l.Cols}[dim])
	at := store.Uncleared[uint32](env, l, len(words))
	env.Ranges(len(at), work.Grain, func(_, lo, hi int) {
		for k := lo; k < hi; k++ {
			w := words[k]
			if column.Kind == algebra.Float || w >= limit {
				i := Whole(column.Kind.Num(w), "a row or column in fromTriplets")
				CheckBlock(l, dim, i, 1)
				w = word(i)
			}
			at[k] = uint32(w)
		}
	})
	return at
}

// NonZeroIndices returns the row (dim 0) or the column (dim 1) of each entry
// of m that is not 0, in row order.
func NonZeroIndices(env *store.Env, m *store.Matrix, dim int) *store.Matrix {
	out := env.Alloc(store.Shaped(env.Settle(m).CountUnlike(0), 1, algebra.Int, 0))
	p := nonZeroPattern(m)
	if p == nil {
		indices := out.Vals[:0]
		for c := range m.Unlike(0) {
			indices = append(indices, word([2]int{c.Row, c.Col}[dim]))
		}
		return out
	}
	env.Rows(p.Ptr, func(_, lo, hi int) {
		if dim == 0 {
			for i := lo; i < hi; i++ {
				store.Fill(out.Vals[p.Ptr[i]:p.Ptr[i+1]], word(i))
			}
			return
		}
		indices := out.Vals[p.Ptr[lo]:p.Ptr[hi]]
		for q, j := range p.Idx[p.Ptr[lo]:p.Ptr[hi]] {
			indices[q] = word(j)
		}
	})
	return out
}

// nonZeroPattern returns where a settled m is not 0, if it keeps that as a pattern.
func nonZeroPattern(m *store.Matrix) *store.Pattern {
	if m.Form == store.Compressed && algebra.Same(m.Kind, m.Back, 0) {
		return m.Pattern
	}
	return nil
}

// ValuesAt returns the entries of m where mask is not 0, as a column in row order.
func ValuesAt(env *store.Env, m, mask *store.Matrix) *store.Matrix {
	if m.Rows != mask.Rows || m.Cols != mask.Cols {
		fault.Raise("valuesAt needs equal shapes, not %s and %s", m.Shape(), mask.Shape())
	}
	env.Settle(m)
	out := env.Alloc(store.Shaped(env.Settle(mask).CountUnlike(0), 1, m.Kind, 0))
	p := nonZeroPattern(mask)
	switch {
	case p == nil || m.Form != store.Compressed:
		vals := out.Vals[:0]
		for c := range mask.Unlike(0) {
			vals = append(vals, m.Entry(c.Row, c.Col))
		}
	case m.Pattern == p:
		copy(out.Vals, m.StoredValues())
	default:
		env.Rows(p.Ptr, func(_, lo, hi int) {
			for i := lo; i < hi; i++ {
				if cols := p.Row(i); len(cols) > 0 {
					m.Line(i).Lookup(out.Vals[p.Ptr[i]:], cols)
				}
			}
		})
	}
	return out
}
