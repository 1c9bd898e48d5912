package driver

import (
	"context"
	"fmt"
	"os"
	"time"

	"github.com/rogpeppe/go-internal/lockedfile"
	"golang.org/x/term"
)

// build compiles the program. The first build with a copy of the runtime compiles that too, so
// others wait for it, and then find the runtime in Go's build cache.
func (w *workspace) build(ctx context.Context, flags ...string) error {
	if term.IsTerminal(int(os.Stderr.Fd())) {
		defer time.AfterFunc(2*time.Second, func() {
			fmt.Fprintln(os.Stderr, "bl2go: compiling; the first time takes up to a minute, for the runtime's sake. run -interp starts at once.")
		}).Stop()
	}
	done := w.runtimeDir + ".built-by-go" + w.language
	if _, err := os.Stat(done); err == nil {
		return w.toolchain.build(ctx, flags...)
	}
	locked := make(chan func(), 1)
	go func() {
		unlock, err := lockedfile.MutexAt(w.runtimeDir + ".lock").Lock()
		if err != nil { // then each compiles for itself
			unlock = func() {}
		}
		locked <- unlock
	}()
	select {
	case unlock := <-locked:
		defer unlock()
	case <-ctx.Done():
		return ctx.Err()
	}
	err := w.toolchain.build(ctx, flags...)
	if err == nil {
		os.WriteFile(done, nil, 0o666) // without it, later builds merely take turns
	}
	return err
}
