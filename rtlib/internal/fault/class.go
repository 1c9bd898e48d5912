package fault

import (
	"context"
	"errors"
)

// The classes of failure that callers can tell apart with errors.Is.
var (
	ErrMemory   = errors.New("out of memory")
	ErrOverflow = errors.New("integer overflow")
	ErrArgument = errors.New("bad argument")
	ErrFile     = errors.New("bad file")
	ErrDevice   = errors.New("no usable GPU")
)

// As returns err, with the same text, as a member of class. An error that has a
// class keeps it: a file that is too large for memory is not a bad file. Nor is
// one whose reading was cancelled.
func As(class, err error) error {
	if err == nil || isClassed(err) {
		return err
	}
	return classed{err, class}
}

func isClassed(err error) bool {
	cancelled := errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
	return cancelled || errors.As(err, new(classed)) || errors.Is(err, ErrOverflow)
}

type classed struct{ err, class error }

func (c classed) Error() string        { return c.err.Error() }
func (c classed) Unwrap() error        { return c.err }
func (c classed) Is(target error) bool { return target == c.class }

// Is makes an Overflow a member of ErrOverflow.
func (Overflow) Is(target error) bool { return target == ErrOverflow }
