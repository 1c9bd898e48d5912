// Package repl runs BLAStoff as it is typed, with no Go toolchain.
//
// Lines are gathered into a piece until they make whole statements. A piece is
// checked together with the definitions of the earlier ones. Then each of its
// statements is lowered without optimisation and interpreted, on variables that
// outlast it. A statement is a transaction: if it fails or is interrupted, the
// variables and the semiring are as they were before it.
//
// Lines come from a terminal, with editing and prompts, or from a pipe, where
// the output is only what the same program would print from a file.
package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"golang.org/x/term"

	"github.com/blastoff-lang/bl2go/rtlib"
)

// Run reads statements from in and runs them, until the input ends or says
// :quit. It reports each error to errOut and carries on. If the input is piped
// and there were any, it returns an error that counts them.
func Run(in *os.File, out, errOut io.Writer) error {
	// The line editor works on the process's own streams only.
	if in != os.Stdin || !term.IsTerminal(int(in.Fd())) || !term.IsTerminal(int(os.Stdout.Fd())) {
		return runPiped(in, out, errOut)
	}
	return runTerminal(out, errOut)
}

func runPiped(in io.Reader, out, errOut io.Writer) error {
	s, lines, failures := newSession(out), newPipe(in), 0
	for p := range lines.pieces {
		if err := s.enter(context.Background(), p); err == errQuit {
			break
		} else if err != nil {
			report(errOut, err)
			failures++
		}
	}
	switch {
	case lines.in.Err() != nil:
		return fmt.Errorf("cannot read the input: %w", lines.in.Err())
	case failures == 1:
		return errors.New("1 statement failed")
	case failures > 1:
		return fmt.Errorf("%d statements failed", failures)
	}
	return nil
}

func runTerminal(out, errOut io.Writer) error {
	s := newSession(out)
	s.interactive = true
	t, err := openTerminal(s.complete)
	if err != nil {
		return err
	}
	defer t.close()
	fmt.Fprintln(out, "BLAStoff. Type :help for help, and Ctrl-D to leave.")
	for {
		p, err := t.piece("#" + s.state.Semiring + "> ")
		if err == io.EOF {
			fmt.Fprintln(out)
			return nil
		} else if err != nil {
			return err
		}
		err = t.whileRunning(func(ctx context.Context) error { return s.enter(ctx, p) })
		switch {
		case err == errQuit:
			return nil
		case errors.Is(err, context.Canceled):
			s.out.midLine = true // the terminal has echoed ^C
			s.out.endLine()
			fmt.Fprintln(errOut, "interrupted; the variables are as they were before that statement")
		case err != nil:
			s.out.endLine()
			report(errOut, err)
		default:
			s.out.endLine()
		}
	}
}

func report(w io.Writer, err error) {
	if located, ok := errors.AsType[*rtlib.Error](err); ok {
		fmt.Fprintln(w, located.Report())
	} else {
		fmt.Fprintln(w, err)
	}
}

// A lineEnder can finish a line that a program left open, which the next
// prompt would otherwise overwrite.
type lineEnder struct {
	w       io.Writer
	midLine bool
}

func (l *lineEnder) Write(p []byte) (int, error) {
	if len(p) > 0 {
		l.midLine = p[len(p)-1] != '\n'
	}
	return l.w.Write(p)
}

func (l *lineEnder) endLine() {
	if l.midLine {
		fmt.Fprintln(l)
	}
}
