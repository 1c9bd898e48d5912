// Package rt is what generated code calls. People use package rtlib instead.
//
// It changes freely, together with the emitter. Generated code uses none of the
// fields and methods of the aliased types.
//
// Every operation takes the source position to blame, and panics if it fails;
// Main, Do and Run recover. Some return an Operand that is not yet evaluated,
// so that the operation that takes it can fuse with it; Task.Eval forces one.
package rt

import (
	"bufio"
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/console"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files"
	"github.com/blastoff-lang/bl2go/rtlib/internal/job"
	"github.com/blastoff-lang/bl2go/rtlib/internal/planner"
	"github.com/blastoff-lang/bl2go/rtlib/internal/round"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// GenerateAgainUnlessRuntimeIsVersion3 is the stamp that generated code names, so that
// beside any other runtime it fails to build with a message that says what to do. A
// release that changes this package counts it up.
const GenerateAgainUnlessRuntimeIsVersion3 = true

type (
	// A Matrix is the value of a variable.
	Matrix = store.Matrix
	// A Num is a 1×1 value whose kind is known only at run time.
	Num = algebra.Num
	// An Operand is a *Matrix, a Num, or a result that is not yet evaluated.
	Operand = store.Operand
	// A Ring is a semiring.
	Ring = algebra.Ring
)

// A Task is one run of a program, or one call into a generated package.
type Task struct {
	*process
	env   *store.Env
	at    Pos // of the operation in progress
	line  int // of the statement in progress, in a profiled program
	rings map[*Semiring]*Ring

	planner *planner.Planner
	round   *round.Round

	identity *Matrix // the last that I made
	tables   files.Tables
}

// A process is what a task shares with those that run its declared semirings.
type process struct {
	team     *work.Team
	maxDepth atomic.Int64 // 0 once cancelled
	started  time.Time
	args     []string
	out      *console.Output
	helpers  sync.Pool // of *Task
	progress bool      // show it during long loads and factorisations

	job     *job.Job      // nil unless the process is a rank under MPI
	relayed *bufio.Reader // standard input, in a job
	charges *charges      // nil unless a job or a GPU is profiled
}

func newTask(ctx context.Context, args []string) (r *Task, release func()) {
	team := work.TeamFor(ctx)
	p := &process{team: team, started: time.Now(), args: args, out: console.NewOutput(ctx, team)}
	p.maxDepth.Store(max(depthLimit(), 100))
	stop := context.AfterFunc(ctx, func() {
		p.team.Stop(ctx.Err())
		p.maxDepth.Store(0)
	})
	r = p.newTask(p.team)
	r.env.ShowProgress = r.showProgress
	r.env.Join(collective.From(ctx))
	return r, func() {
		stop()
		r.planner.Close()
		r.env.Close()
	}
}

func (p *process) newTask(team *work.Team) *Task {
	env := store.NewEnv(team)
	r := &Task{process: p, env: env, planner: planner.New(env)}
	r.round = round.New(env, asWritten{r})
	return r
}

// Assigned fails unless a variable has been assigned, as its flag says.
func (r *Task) Assigned(at Pos, flag Operand, name string) {
	if !r.True(flag) {
		r.at = at
		fault.Raise("%s has not been assigned a value on this path", name)
	}
}
