package rt

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/offload"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// This file turns operands, which may be unevaluated, into what an operation takes.

// Eval returns the value of x, for a variable to own. It may stay a formula.
func (r *Task) Eval(x Operand) *Matrix {
	switch x := x.(type) {
	case store.Spent:
		if x.Form == store.Awaited {
			return x.Matrix
		}
	case *entrywise.Expr:
		if m := r.round.Assign(string(r.at), x); m != nil {
			return m
		}
		entrywise.Ready(x)
	}
	if m := r.offloaded(x); m != nil {
		return m
	}
	if m := r.kept(x); m != nil {
		return m
	}
	return r.form(x)
}

// form is Eval for a value whose entries are wanted.
func (r *Task) form(x Operand) (m *Matrix) {
	switch x := x.(type) {
	case Num:
		return store.NewScalar(x)
	case pending:
		m = x.eval(r)
	case store.Flipped:
		m = r.turned(r.spread(x.Of))
	default:
		if e := entrywise.Of(x); parts.Has(r.env, e) {
			m = parts.Eval(r.env, e)
		} else {
			m = entrywise.Keep(r.env, e)
		}
	}
	if stress.Shuffle {
		r.env.Shuffle(m, true)
	}
	return m.MustOwn()
}

// stir changes the form of a variable that is about to be read, if a test has asked for that.
func (r *Task) stir(x Operand) {
	m, ok := x.(*Matrix)
	if ok && stress.Shuffle {
		r.env.Shuffle(m, false)
	}
	if ok && stress.Parts {
		parts.Stir(r.env, m)
	}
}

// A pending operand is a product that has yet to be carried out.
type pending interface {
	Operand
	eval(r *Task) *Matrix
}

// matrix returns the value of x, for reading.
func (r *Task) matrix(x Operand) *Matrix { return gathered(r.spread(x)) }

// settled is operand for code that walks the entries in order.
func (r *Task) settled(at Pos, x Operand) *Matrix { return r.env.Settle(r.operand(at, x)) }

// readable is settled for a few entries.
func (r *Task) readable(at Pos, x Operand) *Matrix {
	if m, ok := x.(*Matrix); ok && m.IsEdited() {
		r.at = at
		return r.env.Readable(m)
	}
	return r.settled(at, x)
}

// expr returns x as an operand of an entry-wise operator.
func (r *Task) expr(x Operand) *entrywise.Expr {
	r.stir(x)
	if e := r.formula(x); e != nil {
		return e
	}
	switch x := x.(type) {
	case pending:
		return entrywise.Of(Spent(x.eval(r)))
	case store.Flipped:
		if m := r.offloaded(x); m != nil {
			return entrywise.Of(Spent(m))
		}
		m := r.spread(x.Of)
		if m.IsVector() {
			return entrywise.Of(m.View(m.Cols, m.Rows))
		}
		return entrywise.Of(r.turned(m))
	}
	return entrywise.Of(x)
}

// factor is expr for an operation that can take a transpose as it is.
func (r *Task) factor(x Operand) Operand {
	if t, ok := x.(store.Flipped); ok {
		of := r.expr(r.inChain(t.Of))
		if entrywise.HasLeaf(of, (*Matrix).IsTurned) { // its transpose is what is at hand
			return r.expr(store.Flipped{Of: of})
		}
		return offload.Computed(r.env, store.Flipped{Of: of})
	}
	return offload.Computed(r.env, r.expr(r.inChain(x)))
}

// Copy returns a matrix that no write to m can change, nor the reverse.
func Copy(m *Matrix) *Matrix { return m.Share() }

// Spent marks the last use of m, which lets the operation reuse its memory.
func Spent(m *Matrix) Operand { return store.Spent{Matrix: m} }
