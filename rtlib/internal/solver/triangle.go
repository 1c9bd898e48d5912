package solver

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A triangle is a sparse matrix with no entries on one side of its diagonal, in some order of its rows and columns.
type triangle struct {
	rows   *store.Pattern // nil if there are none on either side
	vals   []float64
	pivots []float64 // nil if they are all 1
	upper  bool
	order  []uint32 // in which the rows are solved, if it is neither up nor down

	// The entries of row i that are off the diagonal, on the triangle's side, are
	// numbered from first[i] up to end[i].
	first, end []int
}

// Sides reports whether compressed rows have exceptions below and above their diagonal.
func Sides(m *store.Matrix) (below, above bool) {
	if m.OnlyDiagonal() != nil {
		return false, false
	}
	for i := 0; i < m.Rows && !(below && above); i++ {
		if row := m.Pattern.Row(i); len(row) > 0 {
			below, above = below || int(row[0]) < i, above || int(row[len(row)-1]) > i
		}
	}
	return below, above
}

// asTriangle returns nil unless m is triangular. It raises a fault if it is so and singular.
func asTriangle(env *store.Env, m *store.Matrix, what string) *triangle {
	if m == nil {
		return nil
	}
	if diagonal := m.OnlyDiagonal(); diagonal != nil {
		t := &triangle{pivots: floats(env.AsDense(env.AsKind(diagonal, algebra.Float)))}
		mustBeFinite(env, t.pivots, what)
		return t
	}
	below, above := Sides(m)
	var order []uint32
	if below && above {
		if order = orderOfDependence(env, m.Pattern); order == nil {
			return nil
		}
	}
	m = env.AsKind(m, algebra.Float)
	vals := algebra.As[float64](m.StoredValues())
	mustBeFinite(env, vals, what)
	places := diagonalPlaces(env, m)
	if places == nil {
		singular(what)
	}
	t := half(env, m.Pattern, vals, places, above)
	t.pivots = valuesAt(env, vals, places)
	if t.order = order; order != nil {
		t.first, t.end = m.Pattern.Ptr, m.Pattern.Ptr[1:]
	}
	if !below && !above {
		return &triangle{pivots: t.pivots}
	}
	return t
}

// orderOfDependence puts each row after the others that its entries name, or returns nil if they make a cycle.
func orderOfDependence(env *store.Env, rows *store.Pattern) (order []uint32) {
	const open, done = 1, 2
	n := len(rows.Ptr) - 1
	state, next := make([]uint8, n), slices.Clone(rows.Ptr)
	var path []uint32
	for root := range uint32(n) {
		if state[root] == 0 {
			env.Poll()
			path, state[root] = append(path, root), open
		}
		for len(path) > 0 {
			i := path[len(path)-1]
			if next[i] == rows.Ptr[i+1] {
				path, order, state[i] = path[:len(path)-1], append(order, i), done
				continue
			}
			j := rows.Idx[next[i]]
			if next[i]++; state[j] == 0 {
				path, state[j] = append(path, j), open
			} else if state[j] == open && j != i {
				return nil
			}
		}
	}
	return order
}

// diagonalPlaces returns the number of each row's exception on the diagonal, or nil if one has none.
func diagonalPlaces(env *store.Env, m *store.Matrix) []int {
	places := store.Uncleared[int](env, m.Layout, m.Rows)
	for i := range places {
		p, found := slices.BinarySearch(m.Pattern.Row(i), uint32(i))
		if !found {
			return nil
		}
		places[i] = m.Pattern.Ptr[i] + p
	}
	return places
}

func valuesAt(env *store.Env, vals []float64, places []int) []float64 {
	picked := newFloats(env, len(places))
	for i, p := range places {
		picked[i] = vals[p]
	}
	return picked
}

// half returns the part of a matrix on one side of its diagonal, with pivots of 1.
func half(env *store.Env, rows *store.Pattern, vals []float64, diagonal []int, upper bool) *triangle {
	t := &triangle{rows: rows, vals: vals, upper: upper, first: rows.Ptr, end: diagonal}
	if upper {
		t.first, t.end = store.Uncleared[int](env, store.Layout{Rows: len(diagonal), Cols: 1}, len(diagonal)), rows.Ptr[1:]
		for i, p := range diagonal {
			t.first[i] = p + 1
		}
	}
	return t
}

func (t *triangle) cost() float64 { return 2 * float64(len(t.vals)+len(t.pivots)) }

// divide solves a diagonal system, and keeps b sparse.
func (t *triangle) divide(env *store.Env, b *store.Matrix) *store.Matrix {
	pivots := store.NewColumn(algebra.Float, algebra.Words(t.pivots)).Copy()
	return entrywise.Eval(env, entrywise.Apply("", algebra.Div, entrywise.Of(b), entrywise.Of(pivots)))
}

// substitute overwrites x, which has that many columns, with the solution for x.
func (t *triangle) substitute(env *store.Env, x []float64, cols int) {
	n, idx := len(t.end), t.rows.Idx
	for step := range n {
		i := step
		if t.order != nil {
			i = int(t.order[step])
		} else if t.upper {
			i = n - 1 - step
		}
		if step%1024 == 0 {
			env.Poll()
		}
		row := x[i*cols:][:cols]
		for c, sum := range row {
			row[c] = 0 // the row may span its diagonal
			for p := t.first[i]; p < t.end[i]; p++ {
				sum -= t.vals[p] * x[int(idx[p])*cols+c]
			}
			if t.pivots != nil {
				sum /= t.pivots[i]
			}
			row[c] = sum
		}
	}
}

// incompleteFactors returns triangles whose product agrees with m wherever m has
// an exception, or nil if that meets a pivot of 0. They are exact for a band, so
// they serve best on the long thin graphs where iteration alone is slowest.
func incompleteFactors(env *store.Env, m *store.Matrix) (lower, upper *triangle) {
	diagonal := diagonalPlaces(env, m)
	if diagonal == nil {
		return nil, nil
	}
	vals, ptr, idx := newFloats(env, m.Stored()), m.Pattern.Ptr, m.Pattern.Idx
	copy(vals, algebra.As[float64](env.AsKind(m, algebra.Float).StoredValues()))
	for i := range m.Rows {
		env.Poll()
		for p := ptr[i]; p < diagonal[i]; p++ {
			// Take a multiple of row k from row i, but only where row i has entries.
			k := idx[p]
			vals[p] /= vals[diagonal[k]]
			subtractShared(vals[p+1:ptr[i+1]], idx[p+1:ptr[i+1]], vals[p], vals[diagonal[k]+1:ptr[k+1]], idx[diagonal[k]+1:ptr[k+1]])
		}
		if pivot := math.Abs(vals[diagonal[i]]); !(0 < pivot && pivot <= math.MaxFloat64) {
			return nil, nil
		}
	}
	lower, upper = half(env, m.Pattern, vals, diagonal, false), half(env, m.Pattern, vals, diagonal, true)
	upper.pivots = valuesAt(env, vals, diagonal)
	return lower, upper
}

// subtractShared takes scale × b from a, in the columns that both have. Each list
// jumps by a search, so that a hub's row is not walked for each of its neighbours.
func subtractShared(a []float64, aCols []uint32, scale float64, b []float64, bCols []uint32) {
	for p, q := 0, 0; p < len(a) && q < len(b); {
		switch {
		case aCols[p] < bCols[q]:
			skipped, _ := slices.BinarySearch(aCols[p:], bCols[q])
			p += skipped
		case aCols[p] > bCols[q]:
			skipped, _ := slices.BinarySearch(bCols[q:], aCols[p])
			q += skipped
		default:
			a[p] -= scale * b[q]
			p, q = p+1, q+1
		}
	}
}
