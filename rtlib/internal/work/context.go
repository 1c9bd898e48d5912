package work

import (
	"context"
	"errors"

	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
)

type (
	threadsKey struct{}
	memoryKey  struct{}
)

// WithThreads returns a context under which a team has at most n workers, if n is positive.
func WithThreads(ctx context.Context, n int) context.Context {
	return context.WithValue(ctx, threadsKey{}, n)
}

// WithMemory returns a context under which each team has a budget of that many bytes, if that is positive.
func WithMemory(ctx context.Context, bytes int64) context.Context {
	return context.WithValue(ctx, memoryKey{}, bytes)
}

// Admit returns why no call can start under ctx, or nil.
func Admit(ctx context.Context) error {
	if ctx == nil {
		return fault.As(fault.ErrArgument, errors.New("the context is nil"))
	}
	return ctx.Err()
}

// TeamFor returns a team with the threads and the memory that ctx allows. If ctx
// can end, the caller is to Stop the team when it does.
func TeamFor(ctx context.Context) *Team {
	bytes, _ := ctx.Value(memoryKey{}).(int64)
	t := newTeam(allThreads())
	t.budget = memory.NewBudget(bytes)
	if n, _ := ctx.Value(threadsKey{}).(int); n > 0 {
		t.size = min(t.size, n)
	}
	if ctx.Done() != nil {
		t.halt = make(chan struct{})
	}
	return t
}
