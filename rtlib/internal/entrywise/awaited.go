package entrywise

import "github.com/blastoff-lang/bl2go/rtlib/internal/store"

// A leaf may be an Awaited matrix, the result of a statement that package round has yet to
// run. The first plan for the expression has it run. The rest of this file serves that package.

// HasAwaited reports whether some leaf of x was Awaited when x was built.
func HasAwaited(x *Expr) bool { return x.awaited != nil }

// HasSpent reports whether evaluating x may overwrite a matrix.
func HasSpent(x *Expr) bool {
	return x != nil && (x.spent || HasSpent(x.args[0]) || HasSpent(x.args[1]) || HasSpent(x.args[2]))
}

// Size returns the number of operators and operands in x.
func Size(x *Expr) int {
	if x == nil {
		return 0
	}
	return 1 + Size(x.args[0]) + Size(x.args[1]) + Size(x.args[2])
}

// Position returns where the operator at the root of x stands.
func Position(x *Expr) string { return x.at }

// Renewed returns x with the leaves that were Awaited as they are now.
func Renewed(x *Expr) *Expr {
	switch {
	case x == nil || x.awaited == nil:
		return x
	case x.role == leaf:
		now := Spread(newLeaf(x.matrix, x.spent), x.layout.Rows, x.layout.Cols)
		now.boolean = now.boolean || x.boolean
		return now
	}
	return WithParts(x, Renewed(x.args[0]), Renewed(x.args[1]), Renewed(x.args[2]))
}

// Ready returns x once no leaf of it is Awaited.
func Ready(x *Expr) *Expr {
	if x.awaited != nil {
		*x = *x.awaited.Resolve(x)
	}
	return x
}

func awaitedLeaf(m *store.Matrix, spent bool) *Expr {
	f := m.Formula.(Formula)
	return &Expr{layout: m.Layout, role: leaf, matrix: m, spent: spent, boolean: f.IsBoolean(), awaited: f}
}
