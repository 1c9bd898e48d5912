// Bl2go compiles BLAStoff, a language of matrices and semirings, to Go.
//
//	bl2go run prog.bl                             compile a program and run it
//	bl2go prog.bl > prog.go                       print its Go
//	bl2go -pkg graphs -o graphs_gen.go graphs.bl  make a Go package of its functions
//
// bl2go help lists the commands, and docs/command.md describes them.
//
// Each command is a row of the table in commands.go. It returns an error instead
// of printing one, and this file turns that into a message and an exit status.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"syscall"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interrupt"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// The exit statuses.
const (
	succeeded = 0
	failed    = 1 // the program or its data is at fault
	misused   = 2 // the command line is
)

// A usageError is a mistake in the command line.
type usageError string

func (e usageError) Error() string { return string(e) }

func usagef(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }

// errReported ends a command that has printed its own messages.
var errReported = errors.New("already reported")

func main() {
	c, args := choose(os.Args[1:])
	os.Exit(c.status(os.Stderr, args))
}

// status carries out c, reports any failure to w and returns the exit status.
func (c *command) status(w io.Writer, args []string) (status int) {
	defer func() {
		if os.Getenv("GOTRACEBACK") != "" {
			return
		}
		if failure := recover(); failure != nil {
			fmt.Fprintf(w, "bl2go: internal error: %v\n", failure)
			fmt.Fprintln(w, "This is a bug in bl2go, not in your program. -O0 may avoid it, and GOTRACEBACK=1 shows where it is.")
			status = failed
		}
	}()
	err := c.execute(args)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return statusOfProgram(w, exit)
	}
	if usage, ok := errors.AsType[usageError](err); ok {
		fmt.Fprintf(w, "bl2go: %v\nFor usage, run: %s\n", usage, words("bl2go help", c.name))
		return misused
	}
	if err != nil {
		report(w, err)
		return failed
	}
	return succeeded
}

// report prints err. One that has a position starts with that, for editors to find.
func report(w io.Writer, err error) {
	if diagnostics, ok := errors.AsType[source.Diagnostics](err); ok {
		fmt.Fprintln(w, diagnostics)
	} else if err != errReported {
		fmt.Fprintln(w, "bl2go:", err)
	}
}

// statusOfProgram passes on the way in which a compiled program ended.
func statusOfProgram(w io.Writer, exit *exec.ExitError) int {
	if status, ok := exit.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		if status.Signal() == syscall.SIGKILL {
			fmt.Fprintln(w, "bl2go: the program was killed, perhaps for lack of memory")
		}
		interrupt.Die(status.Signal())
	}
	return exit.ExitCode()
}
