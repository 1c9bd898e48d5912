package rtlib

import (
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// With returns m with some changes, in order; m stays as it was. Each change is an [Entry] or a
// slice of them, and a float makes the whole matrix float. For a matrix of [Names] they are
// strings instead, which become its last vertices and must not be in it yet.
//
// A sparse matrix shares with the result all but the rows that change, so the cost is that of those
// rows, and of those columns if it keeps its transpose. A dense one, a row and a column are copied.
func (m *Matrix) With(changes ...any) (*Matrix, error) {
	if len(changes) > 0 {
		if _, isName := changes[0].(string); isName {
			return m.withNames(changes)
		}
	}
	return build(func(env *store.Env) *store.Matrix {
		changed := m.frozen().Thaw()
		for _, change := range changes {
			if !set[float64](env, changed, change) && !set[int](env, changed, change) && !set[int64](env, changed, change) {
				fault.Raise(notAChange, change)
			}
		}
		return changed
	})
}

const notAChange = "With takes entries or else names, but was given a %T"

// set writes a change to m, and reports whether it is of entries of that type.
func set[T Number](env *store.Env, m *store.Matrix, change any) bool {
	entries, ok := change.([]Entry[T])
	if one, isOne := change.(Entry[T]); isOne {
		entries, ok = []Entry[T]{one}, true
	}
	for _, e := range entries {
		if uint(e.Row) >= uint(m.Rows) || uint(e.Col) >= uint(m.Cols) {
			fault.Raise("entry (%d, %d) is out of range for a %s matrix; Resized makes room", e.Row, e.Col, m.Shape())
		}
		env.Widen(m, num(e.Value).Kind())
		env.Set(m, e.Row, e.Col, num(e.Value).Word(m.Kind))
	}
	return ok
}

// Resized returns m cut or extended to that shape. New entries are no edges: inf if most of
// m's are, as in a cost matrix, and 0 if none is. Otherwise, and for a cost matrix that may
// have no inf yet, give [Absent]. Extending a sparse matrix takes constant time.
func (m *Matrix) Resized(rows, cols int, options ...Option) (*Matrix, error) {
	return build(func(env *store.Env) *store.Matrix {
		resized, absent := m.frozen().Thaw(), settle(options, resizing).absent
		if store.Shaped(int64(rows), int64(cols), 0, 0); len(options) == 0 && (rows > resized.Rows || cols > resized.Cols) {
			absent = noEdge(resized)
		}
		if rows < resized.Rows || cols < resized.Cols {
			resized = shape.Select(env, resized, shape.Run(0, min(rows, resized.Rows)), shape.Run(0, min(cols, resized.Cols)))
		}
		if rows == resized.Rows && cols == resized.Cols {
			return resized
		}
		env.Widen(resized, absent.Kind())
		return env.Grown(resized, rows, cols, absent.Word(resized.Kind))
	})
}

// noEdge tells a cost matrix from a graph by its numbers, however they are stored.
func noEdge(m *store.Matrix) algebra.Num {
	inf := algebra.FloatNum(math.Inf(1))
	if m.Kind == algebra.Int {
		return algebra.IntNum(0)
	}
	if m.HasLines() && m.Back == inf.Word(algebra.Float) && 2*int64(m.Stored()) < m.Size() {
		return inf
	}
	greatest, known := m.KnownBound(algebra.Max)
	if !known {
		greatest = m.Tidy().Bounds().Greatest
	}
	if greatest.Less(inf) {
		return algebra.IntNum(0)
	}
	switch others := m.Tidy().CountUnlike(inf.Word(algebra.Float)); {
	case others == m.Size():
		return algebra.IntNum(0)
	case 2*others >= m.Size():
		fault.Raise("Resized cannot tell whether new entries are to be 0 or inf; add rtlib.Absent(0) or rtlib.Absent(math.Inf(1))")
	}
	return inf
}
