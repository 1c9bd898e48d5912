package entrywise

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A leaf may be a Deferred matrix. Building on it computes nothing, and the first
// plan for the expression asks the planner to put entries in its place. The rest
// of this file lets the planner take an expression apart.

// A Formula is what a Deferred matrix holds.
type Formula interface {
	store.Formula
	// IsBoolean reports whether its entries are known to be the integers 0 and 1.
	IsBoolean() bool
	// Resolve returns an expression with the value of x and no Deferred leaf.
	Resolve(x *Expr) *Expr
}

// inherit gives an operation the formulas among its operands' leaves, and returns it. The planner
// will see all the leaves beside one of its own, and it knows nothing of devices or of rounds.
func (x *Expr) inherit() *Expr {
	x.unformed, x.awaited = nil, nil
	for _, arg := range x.args {
		if x.unformed == nil && arg != nil {
			x.unformed = arg.unformed
		}
	}
	for _, arg := range x.args {
		switch {
		case arg == nil:
		case x.unformed != nil && arg.unformed == nil:
			Fetch(Ready(arg))
		case arg.awaited != nil:
			x.awaited = arg.awaited
		}
	}
	return x
}

// resolve changes x in place, so that a second plan does not repeat the work.
func (x *Expr) resolve() {
	if Ready(x); x.unformed != nil {
		boolean := x.boolean
		*x = *x.unformed.Resolve(x)
		x.boolean = x.boolean || boolean
	}
}

// HasDeferred reports whether some leaf of x was Deferred when x was built.
func HasDeferred(x *Expr) bool { return x.unformed != nil }

// Leaf returns the matrix that x is, or is a broadcast of, or else nil.
func Leaf(x *Expr) (m *store.Matrix, spent bool) { return x.matrix, x.spent }

// Whole is Leaf for a matrix that is not broadcast.
func Whole(x *Expr) (m *store.Matrix, spent bool) {
	if m = x.matrix; m == nil || m.Rows != x.layout.Rows || m.Cols != x.layout.Cols {
		return nil, false
	}
	return m, x.spent && !m.IsView()
}

// Constant returns the value of every entry of x, if it is made from no matrix.
func Constant(x *Expr) (w word, ok bool) { return x.layout.Back, x.role == constant }

// Parts returns the operator at the root of x, and its operands. A choice has
// three operands and no operator; a leaf or a constant has neither.
func Parts(x *Expr) (op *algebra.Op, args []*Expr) {
	n := 0
	for n < len(x.args) && x.args[n] != nil {
		n++
	}
	return x.op, x.args[:n]
}

// WithParts returns x with other operands, of the same kinds, in place of those that Parts gives.
func WithParts(x *Expr, args ...*Expr) *Expr {
	y := *x
	copy(y.args[:], args)
	return y.inherit()
}

// MapLeaves returns x with each leaf replaced by an expression of its matrix's shape and kind.
func MapLeaves(x *Expr, replace func(m *store.Matrix) *Expr) *Expr {
	if x.role == leaf {
		return Spread(replace(x.matrix), x.layout.Rows, x.layout.Cols)
	}
	y := *x
	for k, arg := range x.args {
		if arg != nil {
			y.args[k] = MapLeaves(arg, replace)
		}
	}
	return y.inherit()
}
