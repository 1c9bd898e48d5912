package rtlib

import (
	"context"

	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// The kinds of failure, for [errors.Is]. An error is of one kind at most, and a
// cancelled call's is of none: it is the context's error.
var (
	// ErrMemory is a matrix that does not fit the limit of the process or of the
	// call, or recursion that is too deep.
	ErrMemory = fault.ErrMemory
	// ErrOverflow is an integer result that does not fit in 64 bits.
	ErrOverflow = fault.ErrOverflow
	// ErrArgument is a value that a function or an operator cannot take, such as nil,
	// a wrong shape or a vertex out of range. So is what a program passes to error(…).
	ErrArgument = fault.ErrArgument
	// ErrFile is a file or stream that is malformed, or cannot be read or written.
	ErrFile = fault.ErrFile
	// ErrDevice is a GPU that a call asks for, through package gpu, and that is missing or
	// has failed. One that is full is ErrMemory.
	ErrDevice = fault.ErrDevice
)

// WithThreads returns a context under which a call uses at most n threads. The
// default, and the most, is GOMAXPROCS; an n below 1 restores it.
func WithThreads(ctx context.Context, n int) context.Context { return work.WithThreads(ctx, n) }

// WithMemory returns a context under which a call fails with [ErrMemory] rather than
// hold more than that many bytes of matrices; a number below 1 lifts the limit. Each
// call counts for itself. Its arguments, what [Matrix.Prepare] would build for them,
// and a few vectors of scratch for each thread are not counted.
//
// A call whose allocations add up to the limit runs the collector, to learn which
// of them it still holds. So leave room for all that a usual call allocates.
func WithMemory(ctx context.Context, bytes int64) context.Context { return work.WithMemory(ctx, bytes) }

// UseHugePages lets the runtime ask Linux to back large arrays with huge pages,
// which makes work on large graphs faster. It holds for the whole process, and
// cannot be undone: the advice stays on those parts of the heap after the arrays
// have gone, and can make the rest of the process take more memory.
func UseHugePages() { memory.UseHugePages() }

// under runs kernels that may raise a fault, until they end or ctx does.
func under(ctx context.Context, kernels func(*store.Env)) error {
	if err := work.Admit(ctx); err != nil {
		return err
	}
	team := work.TeamFor(ctx)
	defer context.AfterFunc(ctx, func() { team.Stop(ctx.Err()) })()
	env := store.NewEnv(team)
	defer env.Close()
	return fault.As(ErrArgument, fault.Catch(func() { kernels(env) }))
}
