package rt

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
)

// BeginRound says that a product with a vector comes next, and up to EndRound only entry-wise
// work on its result. They run together there; see package round.
func (r *Task) BeginRound() { r.round.Begin() }

// EndRound gives the variables that have been assigned since BeginRound their values.
func (r *Task) EndRound() { r.round.End() }

// asWritten is the round.Task of a Task, whose own methods are only what generated code calls.
type asWritten struct{ r *Task }

func (w asWritten) Resume(at string) { w.r.at = Pos(at) }

func (w asWritten) Compute(x *entrywise.Expr) *Matrix { return w.r.formAnywhere(entrywise.Ready(x)) }

func (w asWritten) StoreAt(m *Matrix, value Num, mask *entrywise.Expr) {
	if entrywise.Ready(mask); !w.r.storedOnDevice(m, value, mask) {
		shape.AssignWhere(w.r.env, m, mask, value)
	}
}

// earlierFailure returns what the statements that wait in a round fail with, since they came
// before whatever has failed now. If they succeed, it returns that failure.
func (r *Task) earlierFailure(failure any) (first any) {
	at := r.at
	defer func() {
		if first = recover(); first == nil {
			first, r.at = failure, at
		}
	}()
	r.round.End()
	return nil
}
