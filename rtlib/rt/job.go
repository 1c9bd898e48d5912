package rt

import (
	"bufio"
	"context"
	"io"
	"os"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/console"
	"github.com/blastoff-lang/bl2go/rtlib/internal/job"
)

// This file is what a task does differently as one rank of a job.

// asRank returns the context of a task that is a rank of j, which may be nil.
func asRank(ctx context.Context, j *job.Job) context.Context {
	if j == nil || j.Size == 1 {
		return ctx
	}
	if j.Rank > 0 {
		ctx = console.WithNotes(console.WithOutput(ctx, io.Discard), func(string) {})
	}
	return collective.With(ctx, j.Group)
}

// speaks reports whether r is alone, or is the rank that deals with the outside.
func (r *Task) speaks() bool { return r.env.Ranks == nil || r.env.Ranks.Rank == 0 }

// common returns the value that the first rank gives.
func common[T bool | int64 | float64](r *Task, mine T) T {
	if r.env.Ranks == nil {
		return mine
	}
	value := []T{mine}
	collective.Broadcast(r.env.Ranks, value, 0)
	return value[0]
}

// relayedInput returns the first rank's standard input.
func (r *Task) relayedInput() *bufio.Reader {
	if r.relayed == nil {
		r.relayed = bufio.NewReader(job.Relay(r.env.Ranks, os.Stdin))
	}
	if r.relayed.Buffered() == 0 {
		r.out.Flush() // a prompt must show before the wait; a failure will come up again
	}
	return r.relayed
}
