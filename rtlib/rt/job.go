package rt

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/console"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	infile "github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/spread"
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

// common returns the value that the first rank gives. That rank hears from the
// others too, so it does not go on printing after one of them has failed.
func common[T bool | int64 | float64](r *Task, mine T) T {
	if r.env.Ranks == nil {
		return mine
	}
	return collective.Each(r.env.Ranks, mine)[0]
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

// openTogether readies src for all ranks to read. Each opens a regular file for itself.
// Anything else, such as a pipe, can be read only once, so the first rank relays it.
func (r *Task) openTogether(src *infile.Source) (done func()) {
	const missing, irregular = -1, -2
	g, size := r.env.Ranks, int64(missing)
	if info, err := os.Stat(src.Name); err == nil && info.Mode().IsRegular() {
		size = info.Size()
	} else if err == nil {
		size = irregular
	}
	refuse := func(err error) { fault.Check(fault.As(fault.ErrFile, report.InFile(src.Name, err))) }
	sizes := collective.Each(g, size)
	if sizes[0] >= 0 {
		for rank := range sizes {
			if sizes[rank] != sizes[0] {
				refuse(fmt.Errorf("rank %d does not see the file that rank 0 does; put it on a shared disk, or copy it to every machine", rank))
			}
		}
		src.Ranks = g
		return func() {}
	}
	var file *os.File
	var err error
	if g.Rank == 0 {
		if file, err = r.team.Open(src.Name, os.O_RDONLY); err != nil {
			err = report.InFile(src.Name, err)
		}
	}
	if err := spread.FirstError(g, err); err != nil {
		refuse(err)
	}
	src.Reader = job.Relay(g, file)
	return func() { file.Close() }
}
