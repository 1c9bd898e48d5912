// Package console is a program's standard output and its progress line.
package console

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"runtime"
	"sync"
	"time"

	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

type outputKey struct{}

// WithOutput returns a context under which programs print to w.
func WithOutput(ctx context.Context, w io.Writer) context.Context {
	return context.WithValue(ctx, outputKey{}, w)
}

// An Output buffers what a program prints, but not for long, so that printing
// is cheap and yet shows up while the program computes.
type Output struct {
	mu     sync.Mutex
	to     io.Writer
	team   *work.Team
	buffer *bufio.Writer
	timer  *time.Timer // running while the buffer holds something

	notes func(string) // may be nil
	noted sync.Map     // the notes so far
}

// NewOutput returns the output that ctx asks for, by default standard output.
func NewOutput(ctx context.Context, team *work.Team) *Output {
	o := &Output{to: os.Stdout, team: team}
	if w, ok := ctx.Value(outputKey{}).(io.Writer); ok {
		o.to = w
	}
	o.notes, _ = ctx.Value(notesKey{}).(func(string))
	return o
}

// Print writes text. It reports this or an earlier failure to write.
func (o *Output) Print(text []byte) error {
	const delay = 20 * time.Millisecond
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.buffer == nil {
		o.buffer = bufio.NewWriterSize(guarded{o.team.Writer(o.to)}, 1<<16)
	}
	if _, err := o.buffer.Write(text); err != nil {
		return cannotPrint(err)
	}
	if runtime.GOARCH == "wasm" { // no timer fires there while the program computes
		return cannotPrint(o.buffer.Flush())
	}
	if o.timer == nil {
		o.timer = time.AfterFunc(delay, func() { o.Flush() }) // the buffer keeps any error
	}
	return nil
}

// Flush writes what is buffered. It reports this or an earlier failure to write.
func (o *Output) Flush() error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.timer != nil {
		o.timer.Stop()
		o.timer = nil
	}
	if o.buffer == nil {
		return nil
	}
	return cannotPrint(o.buffer.Flush())
}

func cannotPrint(err error) error {
	if err != nil {
		return fault.As(fault.ErrFile, fmt.Errorf("cannot print: %w", err))
	}
	return nil
}

// guarded turns a writer's panic, which may come on the timer's goroutine, into an error.
type guarded struct{ io.Writer }

func (g guarded) Write(p []byte) (n int, err error) {
	defer func() {
		if failure := recover(); failure != nil {
			err = fmt.Errorf("the writer panicked: %v", failure)
		}
	}()
	return g.Writer.Write(p)
}
