// Package fault carries a program's run-time errors out of the kernels.
//
// Kernels do not return errors. They panic with an *Error, which the entry
// points of the runtime recover and give a source position, so that generated
// code needs no error checks and costs nothing when all is well.
package fault

import "fmt"

// An Error is a mistake in a BLAStoff program or in its data.
type Error struct {
	At  string // the position, if the kernel knows it better than its caller
	Err error
}

func (e *Error) Error() string { return e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// Raise stops the running operation with a message.
func Raise(format string, args ...any) {
	panic(&Error{Err: fmt.Errorf(format, args...)})
}

// Check stops the running operation if err is not nil.
func Check(err error) {
	if err != nil {
		panic(&Error{Err: err})
	}
}

// Overflow is the panic for an integer result outside 64 bits; its value is
// the position, or empty. It is a bare string so that checked arithmetic stays
// small enough to inline.
type Overflow string

func (Overflow) Error() string {
	return "integer overflow: the result does not fit in 64 bits; use floats, as in 2.0 or toFloat(x)"
}

// ZeroDivisor is the panic for div or mod by 0, a bare position like Overflow.
type ZeroDivisor string

func (ZeroDivisor) Error() string { return "div and mod need a divisor other than 0" }

// Overflows runs f, and reports whether an integer overflow stopped it. It is for
// a shortcut that regroups arithmetic, and has a slower way to fall back on.
func Overflows(f func()) (overflowed bool) {
	defer func() {
		switch p := recover().(type) {
		case nil:
		case Overflow:
			overflowed = true
		default:
			panic(p)
		}
	}()
	f()
	return false
}

// Catch runs f and returns the fault that stopped it, if any.
func Catch(f func()) (err error) {
	defer func() {
		switch p := recover().(type) {
		case nil:
		case *Error:
			err = p
		case Overflow:
			err = p
		case ZeroDivisor:
			err = p
		default:
			panic(p)
		}
	}()
	f()
	return nil
}
