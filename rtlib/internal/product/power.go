package product

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/dense"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Power returns a to the power of k.
func Power(env *store.Env, ring *algebra.Ring, a *store.Matrix, k int64) *store.Matrix {
	if a.Rows != a.Cols {
		fault.Raise("^ needs a square matrix, not %s; use .^ for a power of each entry", a.Shape())
	}
	count := uint64(k)
	switch {
	case k == 0:
		l := store.Layout{Rows: a.Rows, Cols: a.Cols, Kind: entrywise.Layout(entrywise.Admit(env, ring, entrywise.Of(a))).Kind}
		l.Kind = ring.PowerKind(l.Kind, a.Rows == 0, 0)
		l.Back = ring.Zero.Word(l.Kind)
		return shape.Identity(l, ring.One.Word(l.Kind))
	case k < 0:
		identity := shape.Identity(store.Layout{Rows: a.Rows, Cols: a.Cols}, 1)
		a, count = Solve(env, a, identity, "the matrix to invert"), -count
	}
	// Squaring regroups a × a × … × a. If that overflows, or meets inf or nan, which
	// do not distribute, the factors are taken from left to right after all.
	const mostSteps = 1 << 12
	if count <= 2 || count > mostSteps {
		return bySquaring(env, ring, a, count)
	}
	var power *store.Matrix
	regular := func(m *store.Matrix) bool { return m.Tidy().Extent().Odd&^harmless(ring) == 0 }
	if regular(a) && !fault.Overflows(func() { power = bySquaring(env, ring, a, count) }) && regular(power) {
		return power
	}
	for power = a.Copy(); count > 1; count-- {
		power = New(env, ring, store.Spent{Matrix: power}, a).Eval()
	}
	return power
}

// harmless returns the infinity that obeys the laws of ring, by being its empty sum.
func harmless(ring *algebra.Ring) store.Oddities {
	return store.ExtentOf(ring.Zero.Kind(), ring.Zero.Word(ring.Zero.Kind())).Odd
}

func bySquaring(env *store.Env, ring *algebra.Ring, a *store.Matrix, count uint64) (power *store.Matrix) {
	for ; ; a = New(env, ring, a, a).Eval() {
		if count&1 == 1 && power == nil {
			power = a.Copy()
		} else if count&1 == 1 {
			power = New(env, ring, store.Spent{Matrix: power}, a).Eval()
		}
		if count >>= 1; count == 0 {
			return power
		}
	}
}

// floatCopy returns the entries of m as floats that the caller may overwrite.
func floatCopy(env *store.Env, m *store.Matrix) *store.Matrix {
	c := env.AsDense(env.AsKind(m, algebra.Float))
	if c == m {
		c = env.Alloc(m.Layout)
		copy(c.Vals, m.Vals)
	}
	return c
}

// factorise returns the LU factors of a; what names it in a message.
func factorise(env *store.Env, a *store.Matrix, what string) *dense.LU {
	if a.Rows != a.Cols {
		fault.Raise("%s must be square, but is %s", what, a.Shape())
	}
	entries := algebra.As[float64](floatCopy(env, a).Vals)
	if slices.ContainsFunc(entries, func(x float64) bool { return math.IsNaN(x - x) }) {
		fault.Raise("%s holds inf or nan", what)
	}
	return dense.Factor(env.Team, entries, a.Rows)
}

// Det returns the determinant of a.
func Det(env *store.Env, a *store.Matrix) float64 {
	return factorise(env, a, "the argument of det").Det()
}

// Solve returns the x for which a × x is b; what names a in a message.
func Solve(env *store.Env, a, b *store.Matrix, what string) *store.Matrix {
	if a.Rows != b.Rows {
		fault.Raise("solve: A is %s and B is %s, but they need as many rows", a.Shape(), b.Shape())
	}
	lu := factorise(env, a, what)
	if lu.Singular() {
		fault.Raise("%s is singular", what)
	}
	x := floatCopy(env, b)
	if x.Size() > 0 {
		lu.Solve(env.Team, algebra.As[float64](x.Vals), x.Cols)
	}
	return x
}
