// Package oracle is the reference evaluator that the runtime, the optimiser
// and the interpreter are tested against. It shares no code with them.
//
// Every matrix is dense and is never changed once it has been made, and every
// operation is its definition in docs/language.md written as loops, with sums
// and products folded from left to right. Nothing is skipped or reused.
//
// There are two layers. [Unary], [Binary], [Select], [Store] and [Call] apply
// one operation to values; [Run] walks a checked program. Inside the package a
// refused operation panics with a failure, which those functions return as an
// error, so that the definitions read without error plumbing.
package oracle

import (
	"errors"
	"fmt"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
)

var (
	// ErrOverflow reports an integer result, or partial result, outside 64 bits.
	ErrOverflow = errors.New("integer overflow")

	// ErrTooLong reports that the oracle gave up: on too many steps, too deep a
	// recursion, or a matrix of over a million entries.
	ErrTooLong = errors.New("too much work for the oracle")

	// ErrUnsupported reports a use of files or the clock, or a [Call] of a
	// function that needs a running program.
	ErrUnsupported = errors.New("not supported by the oracle")
)

// Unary returns op applied to a in the named built-in semiring.
func Unary(op ast.Op, semiring string, a *Matrix) (_ *Matrix, err error) {
	defer catch(&err)
	return unary(op, builtinSemiring(semiring), a), nil
}

// Binary returns `a op b` in the named built-in semiring.
func Binary(op ast.Op, semiring string, a, b *Matrix) (_ *Matrix, err error) {
	defer catch(&err)
	return binary(op, builtinSemiring(semiring), a, b), nil
}

// Select returns `m[args]`.
func Select(m *Matrix, args ...*Matrix) (_ *Matrix, err error) {
	defer catch(&err)
	return selectFrom(m, args).read(m), nil
}

// Store returns what m is after `m[args] op= w`, or after `m[args] = w` when op
// is [ast.NoOp]. It leaves m alone.
func Store(op ast.Op, semiring string, m, w *Matrix, args ...*Matrix) (_ *Matrix, err error) {
	defer catch(&err)
	stored, _ := selectFrom(m, args).assign(op, builtinSemiring(semiring), m, w)
	return stored, nil
}

// Call returns the result of a built-in function that depends on nothing but
// matrix arguments.
func Call(name string, args ...*Matrix) (_ *Matrix, err error) {
	defer catch(&err)
	if f := builtin.Lookup(name); f == nil || !f.Accepts(len(args)) {
		failf("no built-in function %s takes %d arguments", name, len(args))
	}
	return callPure(name, args), nil
}

// A failure carries an error up to the exported function that was called.
type failure struct{ err error }

func fail(err error) { panic(failure{err}) }

func failf(format string, args ...any) { fail(fmt.Errorf(format, args...)) }

// catch, when deferred, turns a failure into *err and lets other panics pass.
func catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case failure:
		*err = r.err
	default:
		panic(r)
	}
}
