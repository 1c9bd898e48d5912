package rt

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/offload"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// This file is where operands meet package offload. In a call without a GPU, no matrix is Resident.

// offloaded returns the value of a chain or a transpose from the device, or nil.
func (r *Task) offloaded(x Operand) *Matrix {
	if r.env.Device == nil {
		return nil
	}
	switch x := x.(type) {
	case *Matrix, store.Spent, *entrywise.Expr:
		return offload.Eval(r.env, entrywise.Of(x))
	case store.Flipped:
		if m := r.resident(x.Of); m != nil {
			return offload.Of(r.env).Transpose(m)
		}
	}
	return nil
}

// resident returns the matrix that x is, if that is on the device, and otherwise nil. It computes nothing.
func (r *Task) resident(x Operand) (m *Matrix) {
	switch x := x.(type) {
	case *Matrix:
		m = x
	case store.Spent:
		m = x.Matrix
	case *entrywise.Expr:
		m, _ = entrywise.Whole(x)
	}
	if m == nil || m.Form != store.Resident {
		return nil
	}
	return m
}

// formAnywhere is form with a result that may be Resident.
func (r *Task) formAnywhere(x Operand) *Matrix {
	if m := r.offloaded(x); m != nil {
		return m
	}
	return r.form(x)
}

// inChain returns a factor of a product. If that is a dear product itself, it goes to the
// planner, which may find an order that spares the device most of the work.
func (r *Task) inChain(x Operand) Operand {
	p, _ := x.(pendingProduct)
	if taken, ok := p.Product.(*offload.Product); ok && r.planner.Rearranges && taken.IsCubic() {
		if m := r.planner.Defer(string(p.at), taken); m != nil {
			return plannedProduct{m, p.at}
		}
	}
	return x
}

// gatheredOnDevice returns x[args] if x is a Resident column and args are a list of its rows, or else nil.
func (r *Task) gatheredOnDevice(x Operand, args []Operand) *Matrix {
	m := r.resident(x)
	if m == nil || m.Cols != 1 || len(args) != 1 {
		return nil
	}
	places, ok := args[0].(*Matrix)
	if spent, isSpent := args[0].(store.Spent); isSpent {
		places, ok = spent.Matrix, true
	}
	if !ok || places.Cols != 1 || places.Kind != algebra.Int {
		return nil
	}
	return offload.Of(r.env).Gather(m, places)
}

// storedOnDevice reports whether the device has written value to the column m wherever mask is not 0.
func (r *Task) storedOnDevice(m *Matrix, value Num, mask *entrywise.Expr) bool {
	if r.env.Device == nil || m.Form != store.Resident && !entrywise.HasResident(mask) {
		return false
	}
	if rows, cols := mask.Dims(); m.Cols != 1 || cols != 1 || rows != m.Rows {
		return false
	}
	written := offload.Of(r.env).Evaluate(entrywise.Where(mask, entrywise.Of(value), entrywise.Of(m)))
	if written != nil {
		r.env.Recycle(m)
		m.Become(written)
	}
	return written != nil
}
