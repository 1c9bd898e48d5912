package entrywise

import "github.com/blastoff-lang/bl2go/rtlib/internal/store"

// A leaf may be a Resident matrix. Package offload offers such an expression to the device.
// A plan that meets one is for the host, so it fetches.

// An Evaluator is a device that can compute expressions.
type Evaluator interface {
	// Evaluate returns the value of x and leaves its operands whole, or returns nil if x is better left to the host.
	Evaluate(x *Expr) *store.Matrix
}

// onDevice returns the value of x from the device, if it has a leaf there, or else nil.
func onDevice(env *store.Env, x *Expr) *store.Matrix {
	if env.Device == nil || !HasResident(x) {
		return nil
	}
	return env.Device.(Evaluator).Evaluate(x)
}

// fetchValue brings the value of x to the host if it can. That is less to move than the
// leaves, and lets the variables among those stay where they are.
func (x *Expr) fetchValue(env *store.Env) {
	if x.role != leaf {
		if m := onDevice(env, x); m != nil {
			*x = Expr{layout: x.layout, role: leaf, matrix: m, spent: true, boolean: x.boolean}
		}
	}
	Fetch(x)
}

// HasResident reports whether some leaf of x is on a device.
func HasResident(x *Expr) bool {
	return HasLeaf(x, func(m *store.Matrix) bool { return m.Form == store.Resident })
}

// Fetch brings the leaves of x to the host.
func Fetch(x *Expr) {
	HasLeaf(x, func(m *store.Matrix) bool {
		m.Fetched()
		return false
	})
}
