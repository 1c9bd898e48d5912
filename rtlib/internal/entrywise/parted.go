package entrywise

import "github.com/blastoff-lang/bl2go/rtlib/internal/store"

// A leaf may be a Parted matrix. Package parts evaluates such an expression block by
// block. A plan that meets one is for a kernel that wants every entry, so it gathers.

// Parted is what a Parted matrix holds.
type Parted interface {
	store.Formula
	// IsBoolean reports whether its entries are known to be the integers 0 and 1.
	IsBoolean() bool
	// Evaluate returns the value of x, of which it is a leaf, without gathering.
	Evaluate(x *Expr) *store.Matrix
}

// PartedIn returns the first Parted leaf of x, or nil. It computes the formulas in
// x, since only then is it known whether they are Parted.
func PartedIn(env *store.Env, x *Expr) (first Parted) {
	if env.Ranks == nil {
		return nil
	}
	x.compute()
	HasLeaf(x, func(m *store.Matrix) bool {
		first, _ = m.Formula.(Parted)
		return first != nil
	})
	return first
}

// resolve leaves x with no leaf whose entries are not at hand.
func (x *Expr) resolve() {
	x.compute()
	HasLeaf(x, func(m *store.Matrix) bool { return m.Formed() == nil })
}
