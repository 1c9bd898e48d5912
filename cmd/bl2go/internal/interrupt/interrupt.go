// Package interrupt puts off a fatal signal until the work in hand has tidied up.
//
// The signal cancels a context, which passes it on to any child process. Then
// the process dies of that same signal, so that a shell sees what it would have
// seen without the delay, and stops the script or loop that it is running.
package interrupt

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"os/signal"
	"syscall"
	"time"
)

// A caught signal is the cause of a context's end.
type caught struct{ syscall.Signal }

func (c caught) Error() string { return c.String() }

// Guard calls work. If a signal asks the process to end, it cancels work's
// context, waits for work as long as patience allows, and does not return.
func Guard(patience time.Duration, work func(context.Context) error) error {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	finished, spared := make(chan struct{}), make(chan struct{})
	go func() {
		received, ok := <-signals
		if !ok {
			close(spared)
			return
		}
		cause := caught{received.(syscall.Signal)}
		cancel(cause)
		select {
		case <-finished:
		case <-time.After(patience):
		}
		Die(cause.Signal)
	}()
	err := work(ctx)
	signal.Stop(signals)
	close(signals)
	close(finished)
	<-spared
	return err
}

// Die ends the process as if s had killed it.
func Die(s syscall.Signal) {
	// Go answers most other signals with a stack dump, or not at all.
	if s == syscall.SIGINT || s == syscall.SIGTERM || s == syscall.SIGHUP {
		signal.Reset(s)
		if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
			time.Sleep(time.Second)
		}
	}
	os.Exit(128 + int(s))
}

// Command is like exec.CommandContext, but for the context of a Guard: the child
// gets the signal that was caught.
func Command(ctx context.Context, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.SysProcAttr = dieWithParent()
	cmd.Cancel = func() error {
		cause, ok := errors.AsType[caught](context.Cause(ctx))
		if !ok {
			return cmd.Process.Kill()
		}
		// A terminal's Ctrl-C reaches the child too, and a second one would cut
		// its last output short. So it gets a moment to end by itself.
		time.Sleep(100 * time.Millisecond)
		if cmd.Process.Signal(cause.Signal) != nil {
			return cmd.Process.Kill() // all that Windows can send
		}
		return nil
	}
	return cmd
}
