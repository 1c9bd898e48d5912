package planner

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/offload"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// mostSteps is the highest power that is ever taken one factor at a time.
const mostSteps = 1 << 12

// times returns a × b, wherever that is best computed.
func (p *Planner) times(ring *algebra.Ring, a, b store.Operand) parts.Product {
	return offload.MultiplyLent(p.env, ring, a, b)
}

// raised returns the product of count copies of a square matrix that is formed.
func (p *Planner) raised(ring *algebra.Ring, a *store.Matrix, count uint64) (power *store.Matrix) {
	if count == 0 {
		l := store.Layout{Rows: a.Rows, Cols: a.Cols, Kind: entrywise.Layout(entrywise.Admit(p.env, ring, entrywise.Of(a))).Kind}
		l.Kind = ring.PowerKind(l.Kind, a.Rows == 0, 0)
		l.Back = ring.Zero.Word(l.Kind)
		return shape.Identity(l, ring.One.Word(l.Kind))
	}
	// Squaring regroups a × a × … × a. If that overflows, or meets inf or nan, which
	// do not distribute, the factors are taken from left to right after all.
	if count <= 2 || count > mostSteps {
		return p.bySquaring(ring, a, count)
	}
	regular := func(m *store.Matrix) bool { return parts.Extent(m).Odd&^harmless(ring) == 0 }
	if regular(a) && !fault.Overflows(func() { power = p.bySquaring(ring, a, count) }) && regular(power) {
		return power
	}
	for power = a.Copy(); count > 1; count-- {
		power = p.times(ring, store.Spent{Matrix: power}, a).Eval()
	}
	return power
}

// harmless returns the infinity that obeys the laws of ring, by being its empty sum.
func harmless(ring *algebra.Ring) store.Oddities {
	return store.ExtentOf(ring.Zero.Kind(), ring.Zero.Word(ring.Zero.Kind())).Odd
}

func (p *Planner) bySquaring(ring *algebra.Ring, a *store.Matrix, count uint64) (power *store.Matrix) {
	for ; ; a = p.times(ring, a, a).Eval() {
		if count&1 == 1 && power == nil {
			power = a.Copy()
		} else if count&1 == 1 { // ranks pass the right factor round, so that is the smaller power
			power = p.times(ring, a, store.Spent{Matrix: power}).Eval()
		}
		if count >>= 1; count == 0 {
			return power
		}
	}
}
