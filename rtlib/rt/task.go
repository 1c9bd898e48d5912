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
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/job"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
	"github.com/blastoff-lang/bl2go/rtlib/internal/offload"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/planner"
	"github.com/blastoff-lang/bl2go/rtlib/internal/round"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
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

// A Pos is "line:col" in the program's first file, or "file:line:col".
type Pos string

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
}

// A process is what a task shares with those that run its declared semirings.
type process struct {
	team     *work.Team
	maxDepth atomic.Int64 // 0 once cancelled
	started  time.Time
	args     []string
	out      *console.Output
	helpers  sync.Pool // of *Task
	progress bool      // show it while files load

	job     *job.Job      // nil unless the process is a rank under MPI
	relayed *bufio.Reader // standard input, in a job
	charges *charges      // nil unless a job or a GPU is profiled
}

// depthLimit keeps the stack well below the gigabyte at which Go gives up, and
// within memory even while Go copies it into one of twice the size.
func depthLimit() int64 {
	const calls, bytesPerCall = 250_000, 8 << 10
	return min(calls, memory.Limit()/bytesPerCall)
}

// Enter starts a call of a recursive function, depth calls deep.
func (r *Task) Enter(at Pos, depth int64) {
	if work.Cooperative {
		work.Yield()
	}
	if depth >= r.maxDepth.Load() {
		panic(halted(at))
	}
}

// Poll stops a loop if the task has been cancelled.
func (r *Task) Poll(at Pos) { r.Enter(at, 0) }

// halted is the panic of Enter. A call there, even one never made, would keep
// the loops around it from holding their variables in registers.
type halted Pos

func newTask(ctx context.Context, args []string) (r *Task, release func()) {
	team := work.TeamFor(ctx)
	p := &process{team: team, started: time.Now(), args: args, out: console.NewOutput(ctx, team)}
	p.maxDepth.Store(max(depthLimit(), 100))
	stop := context.AfterFunc(ctx, func() {
		p.team.Stop(ctx.Err())
		p.maxDepth.Store(0)
	})
	r = p.newTask(p.team)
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

// Assigned fails unless a variable has been assigned, as its flag says.
func (r *Task) Assigned(at Pos, flag Operand, name string) {
	if !r.True(flag) {
		r.at = at
		fault.Raise("%s has not been assigned a value on this path", name)
	}
}
