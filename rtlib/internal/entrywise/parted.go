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
	x.resolve()
	HasLeaf(x, func(m *store.Matrix) bool {
		first, _ = m.Formula.(Parted)
		return first != nil
	})
	return first
}

// ready leaves x with no leaf whose entries are not at hand.
func (x *Expr) ready(env *store.Env) {
	if x.resolve(); env.Device != nil && HasResident(x) {
		x.fetchValue(env)
	}
	if env.Ranks == nil {
		return
	}
	HasLeaf(x, func(m *store.Matrix) bool {
		m.Formed()
		return false
	})
}
