package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"time"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/driver"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interp"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interrupt"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/repl"
	"github.com/blastoff-lang/bl2go/emit"
	"github.com/blastoff-lang/bl2go/lower/ir"
	"github.com/blastoff-lang/bl2go/rtlib"
)

// How long Ctrl-C waits. The interpreter may be stuck reading, and has only its
// output to flush; a child process always ends, and leaves files to remove.
const (
	interpreterPatience = 250 * time.Millisecond
	childPatience       = 10 * time.Second
)

func setupRun(flags *flag.FlagSet) action {
	how := loweringFlags(flags)
	interpret := flags.Bool("interp", false, "interpret the program, which needs no Go toolchain")
	profile := flags.Bool("profile", false, "at the end, print the time and memory that each line took")
	ranks := flags.Int("np", 0, "run as this `number` of ranks, under MPI")
	gpu := gpuFlag(flags)
	return func(operands []string) error {
		if *gpu && *interpret {
			return usagef("-gpu runs compiled code, so it does not go with -interp")
		}
		if *gpu && *ranks > 0 {
			return usagef("-gpu uses one GPU for the whole program, so it does not go with -np")
		}
		if *ranks < 0 {
			return usagef("-np needs a number of ranks, not %d", *ranks)
		}
		if *interpret && *ranks > 0 {
			return usagef("-np runs compiled code, so it does not go with -interp")
		}
		if *interpret && *profile {
			return usagef("-profile measures compiled code, so it does not go with -interp")
		}
		operands, err := orStdin(operands)
		if err != nil {
			return err
		}
		p, err := loadProgram(operands[:1], how)
		if err != nil {
			return err
		}
		args := operands[1:]
		offerUnpacking()
		if *interpret {
			return interpretProgram(p, args)
		}
		code, err := emit.File(p, emit.Options{Profile: *profile, GPU: *gpu, Lines: true})
		if err != nil {
			return err
		}
		return interrupt.Guard(childPatience, func(ctx context.Context) error {
			return driver.Run(ctx, code, linking(p, *gpu, nil), *ranks, args)
		})
	}
}

// interpretProgram runs p, and words a failure just as its executable would.
func interpretProgram(p *ir.Program, args []string) error {
	err := interrupt.Guard(interpreterPatience, func(ctx context.Context) error { return interp.Run(ctx, p, args, nil) })
	if err == nil {
		return nil
	}
	if located, ok := errors.AsType[*rtlib.Error](err); ok {
		fmt.Fprintln(os.Stderr, located.Report())
	} else {
		fmt.Fprintln(os.Stderr, err)
	}
	return errReported
}

func startREPL([]string) error {
	offerUnpacking()
	return repl.Run(os.Stdin, os.Stdout, os.Stderr)
}
