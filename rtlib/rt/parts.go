package rt

import (
	"errors"
	"runtime"
	"strings"
	"unicode"

	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// This file is where operands meet package parts. In a process that runs alone, no matrix is Parted.

// spread is matrix for an operation that can take a Parted matrix as it is.
func (r *Task) spread(x Operand) *Matrix {
	r.stir(x)
	switch x := x.(type) {
	case *Matrix:
		return r.planner.Adopt(x).Computed()
	case store.Spent:
		return r.planner.Adopt(x.Matrix).Computed()
	case *entrywise.Expr:
		if parts.Has(r.env, x) {
			return parts.Eval(r.env, x)
		}
		m, _ := entrywise.TakeUntidy(r.env, x)
		return m
	}
	return r.form(x).Fetched()
}

// spreadAt is spread for an operand of the operation at at.
func (r *Task) spreadAt(at Pos, x Operand) *Matrix {
	r.at = at // if x is a formula, this is the use that needs it formed
	m := r.spread(x)
	r.at = at
	return m
}

// gathered returns m with all its entries. A Parted variable stays so, for the
// operations that can share their work.
func gathered(m *Matrix) *Matrix {
	if m.Form == store.Parted {
		return m.Copy().Formed()
	}
	return m
}

// turned returns the transpose of m.
func (r *Task) turned(m *Matrix) *Matrix {
	if m.Form == store.Parted {
		return parts.Transpose(r.env, m)
	}
	return r.env.Turned(m)
}

// shared returns a factor. If that is a large variable that all ranks have made alike,
// it is cut first, so that they share the work of the product.
func (r *Task) shared(x Operand) Operand {
	if r.env.Ranks == nil {
		return x
	}
	if t, ok := x.(store.Flipped); ok {
		r.shared(t.Of)
	} else if m, ok := x.(*Matrix); ok && !m.IsView() {
		if cut := parts.Cut(r.env, m); cut != m {
			m.Become(cut)
		}
	}
	return x
}

// nameOperation tells an error, if it is for want of room to gather a matrix, which
// operation wanted that. It must be called while the panic's stack stands. Reading
// the name from there spares every operation the cost of announcing itself.
func nameOperation(err error) {
	var tooLarge *parts.TooLarge
	if !errors.As(err, &tooLarge) {
		return
	}
	var callers [256]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers[:])])
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		_, method, _ := strings.Cut(frame.Function, "/rt.(*Task).")
		if method != "" && unicode.IsUpper(rune(method[0])) && !strings.Contains(method, ".") {
			tooLarge.Operation = operationOf(method)
		}
	}
}

// operationOf returns what a program calls the operation that a method of Task carries out.
func operationOf(method string) string {
	switch method {
	case "Store", "StoreWhere", "StorePlus", "StoreTimes", "StoreMinus", "SetInt", "SetFloat", "SetNum", "SetFlag":
		return "assigning to entries"
	case "Concat", "Append":
		return "the operator :"
	case "Convolve":
		return "the operator ~"
	case "Power":
		return "the operator ^"
	case "Places", "Samples", "FromSamples":
		return "map or zip"
	case "EdgeRows":
		return "edges"
	case "Eval":
		return "this expression"
	}
	return strings.ToLower(method[:1]) + method[1:] // a built-in function
}
