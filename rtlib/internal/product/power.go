package product

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// MostSteps is the highest power that is ever taken one factor at a time.
const MostSteps = 1 << 12

// Power returns the product of count copies of a square matrix.
func Power(env *store.Env, ring *algebra.Ring, a *store.Matrix, count uint64) *store.Matrix {
	if count == 0 {
		l := store.Layout{Rows: a.Rows, Cols: a.Cols, Kind: entrywise.Layout(entrywise.Admit(env, ring, entrywise.Of(a))).Kind}
		l.Kind = ring.PowerKind(l.Kind, a.Rows == 0, 0)
		l.Back = ring.Zero.Word(l.Kind)
		return shape.Identity(l, ring.One.Word(l.Kind))
	}
	// Squaring regroups a × a × … × a. If that overflows, or meets inf or nan, which
	// do not distribute, the factors are taken from left to right after all.
	if count <= 2 || count > MostSteps {
		return bySquaring(env, ring, a, count)
	}
	var power *store.Matrix
	regular := func(m *store.Matrix) bool { return m.Tidy().Extent().Odd&^Harmless(ring) == 0 }
	if regular(a) && !fault.Overflows(func() { power = bySquaring(env, ring, a, count) }) && regular(power) {
		return power
	}
	for power = a.Copy(); count > 1; count-- {
		power = New(env, ring, store.Spent{Matrix: power}, a).Eval()
	}
	return power
}

// Harmless returns the infinity that obeys the laws of ring, by being its empty sum.
func Harmless(ring *algebra.Ring) store.Oddities {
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
