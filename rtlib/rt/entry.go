package rt

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"strconv"
	"syscall"
	"time"

	"github.com/blastoff-lang/bl2go/rtlib"
	"github.com/blastoff-lang/bl2go/rtlib/internal/atomicfile"
	"github.com/blastoff-lang/bl2go/rtlib/internal/console"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/job"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
	"github.com/blastoff-lang/bl2go/rtlib/internal/offload"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Main runs a program's top-level statements, and ends the process if they fail.
func Main(source *Source, program func(*Task)) { MainIn(context.Background(), source, program) }

// MainIn is Main under a context that never ends.
func MainIn(ctx context.Context, source *Source, program func(*Task)) {
	memory.Own()
	j, err := job.Join()
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	r, release := newTask(asRank(ctx, j), os.Args[1:])
	defer release()
	r.job, r.progress = j, j == nil && console.IsTerminal(os.Stderr)
	go r.flushOnSignal()
	err = r.start(ctx, source, program)
	if j != nil {
		j.End(os.Stderr, err, wordsFor(err))
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, wordsFor(err))
		os.Exit(1)
	}
}

// wordsFor returns what a program says when it fails with err, which may be nil.
func wordsFor(err error) string {
	var located *rtlib.Error
	switch {
	case err == nil:
		return ""
	case errors.As(err, &located):
		return located.Report()
	}
	return err.Error()
}

// flushOnSignal lets an interrupt end the process as usual, but only after
// what was printed has been written, and what was half saved has been removed.
func (r *Task) flushOnSignal() {
	if runtime.GOARCH == "wasm" {
		return // it has no signals, and even asking about one panics
	}
	const hangUp = syscall.Signal(1) // SIGHUP, which not every system has a name for
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, hangUp} {
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	received := <-signals
	atomicfile.Abandon()
	signal.Stop(signals)
	die := func() {
		if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(received) == nil {
			time.Sleep(time.Second)
		}
		os.Exit(130)
	}
	time.AfterFunc(time.Second, die) // in case nobody reads the output
	r.out.Flush()
	die()
}

// Run runs program until it ends or ctx does. It prints where ctx says. args is nil
// for a call into a package, and otherwise the process is the program's own.
func Run(ctx context.Context, source *Source, args []string, program func(*Task)) error {
	if err := work.Admit(ctx); err != nil {
		return err
	}
	if args != nil {
		memory.Own()
		// The process may not wait for a cancelled save to tidy up.
		defer context.AfterFunc(ctx, func() { atomicfile.Abandon()() })()
	}
	r, release := newTask(ctx, args)
	defer release()
	r.progress = args != nil && console.IsTerminal(os.Stderr)
	return r.start(ctx, source, program)
}

// Do runs an exported function of a generated package, which is defined at at.
func Do(ctx context.Context, source *Source, at Pos, function func(*Task)) error {
	return Run(ctx, source, nil, func(r *Task) {
		r.at = at
		function(r)
	})
}

// start opens the GPU, if ctx asks for one, and runs the program.
func (r *Task) start(ctx context.Context, source *Source, program func(*Task)) error {
	if err := offload.Open(ctx, r.env); err != nil {
		return err
	}
	return r.runAsStressed(ctx, source, program)
}

func (r *Task) run(source *Source, program func(*Task)) (err error) {
	defer func() {
		if failure := recover(); failure != nil {
			err = r.locate(source, r.earlierFailure(failure))
		}
		if flushErr := r.out.Flush(); err == nil {
			err = flushErr
		}
	}()
	r.planner.Rearranges = source.Rearranged
	program(r)
	return nil
}

// locate turns what a task panicked with into an error at its position.
func (r *Task) locate(source *Source, failure any) *rtlib.Error {
	e, at := new(rtlib.Error), ""
	switch f := failure.(type) {
	case fault.Overflow:
		e.Err, at = f, string(f)
	case fault.ZeroDivisor:
		e.Err, at = fault.As(fault.ErrArgument, f), string(f)
	case undefinedQuotient:
		e.Err, at = fault.As(fault.ErrArgument, errors.New("0 / 0 has no value; where it should be 0, write ./")), string(f)
	case outOfView:
		e.Err, at = fault.As(fault.ErrArgument, f.err()), string(f.at)
	case outOfLine:
		e.Err, at = f.err(), string(f.at)
	case notWhole:
		e.Err, at = f.err(), string(f.at)
	case halted:
		if e.Err, at = r.team.Err(), string(f); e.Err == nil {
			e.Err = fault.As(fault.ErrMemory, errors.New("recursion is too deep; does it ever end?"))
		}
	case *fault.Error:
		// Unless it says otherwise, a fault is an operation refusing what it was given.
		e.Err, at = fault.As(fault.ErrArgument, f.Err), f.At
		nameOperation(f.Err)
	default:
		if os.Getenv("GOTRACEBACK") != "" {
			panic(failure)
		}
		e.Err = fmt.Errorf("internal error in bl2go's runtime: %v", failure)
	}
	if at == "" {
		at = string(r.at)
	}
	key, col := cutLast(at)
	line := source.line(Pos(key))
	e.File, e.Line, e.Source = line.File, line.Number, line.Text
	e.Col, _ = strconv.Atoi(col)
	return e
}
