package rt

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/offload"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// This file is where operands meet the planner. Nothing in it applies at -O0.

// A plannedProduct is a product of formulas, which the planner holds for one statement.
type plannedProduct struct {
	*Matrix
	at Pos
}

func (p plannedProduct) eval(r *Task) *Matrix { return r.within(p.at, p.Computed) }

// formula returns x as an expression that leaves it unformed, or nil if it is no formula worth that.
func (r *Task) formula(x Operand) *entrywise.Expr {
	if !r.planner.Rearranges {
		return nil
	}
	var m *Matrix
	switch x := x.(type) {
	case *Matrix:
		r.planner.Adopt(x)
	case plannedProduct:
		m = x.Matrix
	case pendingProduct:
		if _, taken := x.Product.(*offload.Product); taken {
			return nil
		}
		if outer := x.AsBroadcast(); outer != nil {
			return outer
		}
		m = r.planner.Defer(string(x.at), x.Product)
	case store.Flipped:
		if of, ok := x.Of.(*Matrix); ok {
			if m = r.planner.Transpose(string(r.at), of); m != nil {
				return entrywise.Of(m)
			}
		}
	}
	if m == nil {
		return nil
	}
	return entrywise.Of(Spent(m))
}

// kept returns x as a formula for a variable to own, or nil if it is better formed now.
func (r *Task) kept(x Operand) *Matrix {
	if rows, cols := x.Dims(); rows <= 1 || cols <= 1 || !r.planner.Rearranges {
		return nil
	}
	// The transpose of a formed matrix is kept with it once made, so waiting gains nothing.
	if t, ok := x.(store.Flipped); ok && !isUnformed(t.Of) {
		return nil
	}
	e, ok := x.(*entrywise.Expr)
	if !ok {
		if e = r.formula(x); e == nil {
			return nil
		}
	}
	return r.planner.Keep(string(r.at), e)
}

// isUnformed reports whether x is, or is made from, a Deferred matrix.
func isUnformed(x Operand) bool {
	switch x := x.(type) {
	case *Matrix:
		return x.Form == store.Deferred
	case store.Spent:
		return x.Form == store.Deferred
	case *entrywise.Expr:
		return entrywise.HasDeferred(x)
	case store.Flipped:
		return isUnformed(x.Of)
	}
	_, planned := x.(plannedProduct)
	return planned
}

// lazily is matrix for an operation of the planner's, which may leave a variable unformed.
func (r *Task) lazily(x Operand) *Matrix {
	if m, ok := x.(*Matrix); ok && m.Form == store.Deferred {
		return m
	}
	return r.spread(x)
}
