// Package offload is where work leaves for a GPU. It stands before package parts as that
// stands before the kernels: each function offers its work to the call's device, if there is
// one, and passes on what the device declines.
//
// A result stays on the device, as a Resident matrix. Tidy fetches one, so an operation that knows
// nothing of devices is still right. A device may also give up halfway, as it does on an overflow.
// It changes no operand, so the host then does the same work, and has the last word on errors.
//
// The device itself is the optional package gpu. Only a context links the two.
package offload

import (
	"context"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/product"
	"github.com/blastoff-lang/bl2go/rtlib/internal/reduce"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A Device is a GPU as one call uses it. A method that returns nil or false has declined.
type Device interface {
	store.Device
	entrywise.Evaluator
	product.Counter

	// Sum returns the ⊕ of the entries of x, which have been admitted to ring.
	Sum(ring *algebra.Ring, x *entrywise.Expr) (algebra.Num, bool)
	// Takes reports whether a product is worth sending, as it must be for the next two.
	Takes(ring *algebra.Ring, a, b Factor) bool
	// Multiply returns a matrix that agrees with a × b wherever keep is 1, or everywhere if keep is nil.
	Multiply(ring *algebra.Ring, a, b Factor, keep *entrywise.Expr) *store.Matrix
	// Witnesses is product.Witnesses.
	Witnesses(a, x Factor, keep *entrywise.Expr) *store.Matrix
	// Transpose returns the transpose of a Resident matrix.
	Transpose(m *store.Matrix) *store.Matrix
	// Gather returns the entries of a Resident column at the integers in another column.
	Gather(m, places *store.Matrix) *store.Matrix

	// Wait returns when the device is idle. With all set, it first starts the work that it has put off.
	Wait(all bool)
	// Traffic returns the counts since the call began.
	Traffic() Traffic
}

// Traffic counts what has passed between a call and its device.
type Traffic struct {
	Operations     int64 // that the device has taken
	Sent, Received int64 // bytes
}

// Plus returns the counts of both, or with sign -1 those of t less those of u.
func (t Traffic) Plus(sign int64, u Traffic) Traffic {
	return Traffic{t.Operations + sign*u.Operations, t.Sent + sign*u.Sent, t.Received + sign*u.Received}
}

// An Opener starts the use of a device by the call that runs in env.
type Opener func(env *store.Env) (Device, error)

type openerKey struct{}

// With returns a context whose calls use the device that open gives.
func With(ctx context.Context, open Opener) context.Context {
	return context.WithValue(ctx, openerKey{}, open)
}

// Open gives env the device that ctx asks for, if it asks for one.
func Open(ctx context.Context, env *store.Env) error {
	open, ok := ctx.Value(openerKey{}).(Opener)
	if !ok || env.Ranks != nil {
		return nil
	}
	device, err := open(env)
	if err == nil {
		env.Device = device
	}
	return err
}

// Of returns the device of env, or nil.
func Of(env *store.Env) Device {
	if env.Device == nil {
		return nil
	}
	return env.Device.(Device)
}

// Eval returns the value of x from the device, as the caller's own, and uses up its spent
// operands. It returns nil if x is for the host, and then no leaf is left on the device.
func Eval(env *store.Env, x *entrywise.Expr) *store.Matrix {
	if env.Device == nil {
		return nil
	}
	if m, spent := entrywise.Whole(x); m != nil {
		switch {
		case m.Form != store.Resident:
			return nil
		case spent:
			return m
		}
		return m.Copy()
	}
	m := Of(env).Evaluate(x)
	if m == nil {
		entrywise.Fetch(x)
	} else {
		entrywise.Retire(env, x)
	}
	return m
}

// Sum returns the ⊕ of the entries of x from the device, as Eval does.
func Sum(env *store.Env, ring *algebra.Ring, x *entrywise.Expr) (sum algebra.Num, ok bool) {
	if env.Device == nil || entrywise.HasDeferred(x) {
		return sum, false
	}
	if ring.Domain <= algebra.Truths || entrywise.Layout(x).Kind == algebra.Int { // or admitting would compute
		sum, ok = Of(env).Sum(ring, entrywise.Admit(env, ring, x))
	}
	if !ok {
		entrywise.Fetch(x)
	}
	return sum, ok
}

// Any is reduce.Any.
func Any(env *store.Env, x *entrywise.Expr) bool {
	if found, ok := Sum(env, algebra.Logical, x); ok {
		return found.Int() != 0
	}
	return parts.Any(env, x)
}

// RowSums returns the ⊕ of each row of x from the device, as Eval does. x may be store.Flipped.
func RowSums(env *store.Env, ring *algebra.Ring, x store.Operand) *store.Matrix {
	e, _ := unflipped(x)
	if env.Device == nil || !entrywise.HasResident(e) {
		return nil
	}
	// They are the product with ones, where those change nothing.
	l, neutral := entrywise.Layout(e), ring.Times.EffectOf(algebra.Right, ring.One) == algebra.Neutral
	if neutral && ring.Domain == algebra.Numbers && l.Kind|ring.One.Kind() == l.Kind {
		_, cols := x.Dims()
		ones := store.NewUniform(store.Layout{Rows: cols, Cols: 1, Kind: l.Kind, Back: ring.One.Word(l.Kind)})
		a, b := admit(env, ring, x), Factor{Matrix: ones}
		if a.Form == store.Resident && Of(env).Takes(ring, a, b) {
			if sums := Of(env).Multiply(ring, a, b, nil); sums != nil {
				return sums
			}
		}
		return parts.Rows(env, reduce.Plus(ring), a.fetched())
	}
	entrywise.Fetch(e)
	return nil
}
