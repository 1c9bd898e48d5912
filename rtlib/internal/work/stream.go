package work

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"time"
)

// A pipe can stall for ever, and Go cannot interrupt a call of Read, Write or Open.
// So a team that can be stopped makes such calls on another goroutine, and leaves
// that behind if it must. The goroutine has a buffer of its own.

// A transfer is a call of Read or Write that is under way.
type transfer struct {
	done chan struct{}
	n    int
	err  error
}

func start(call func([]byte) (int, error), buffer []byte) *transfer {
	t := &transfer{done: make(chan struct{})}
	go func() {
		defer close(t.done)
		defer func() {
			// Nothing else on this goroutine would keep a panic from ending the process.
			if failure := recover(); failure != nil {
				t.err = fmt.Errorf("the stream panicked: %v", failure)
			}
		}()
		t.n, t.err = call(buffer)
	}()
	return t
}

// canStall reports whether a stream may keep its caller waiting on another process.
func canStall(stream any) bool {
	switch stream := stream.(type) {
	case *bytes.Buffer, *bytes.Reader, *strings.Builder, *strings.Reader:
		return false
	case *os.File:
		info, err := stream.Stat()
		return err == nil && !info.Mode().IsRegular()
	}
	return true
}

// A Reader reads from a stream until its team stops. It loses nothing by that: a
// later team can take it over, and gets what the abandoned Read brought.
type Reader struct {
	From io.Reader
	Team *Team

	running        *transfer
	buffer, unread []byte
	err            error // what comes after unread
}

// Reader returns r, made to fail with the team's error once it stops.
func (t *Team) Reader(r io.Reader) io.Reader {
	if !t.CanStop() || !canStall(r) {
		return r
	}
	return &Reader{From: r, Team: t}
}

func (r *Reader) Read(p []byte) (n int, err error) {
	if drained := len(r.unread) == 0 && r.err == nil; drained {
		if r.running == nil && !r.Team.CanStop() {
			return r.From.Read(p)
		}
		if err := r.refill(); err != nil {
			return 0, err
		}
	}
	n = copy(p, r.unread)
	if r.unread = r.unread[n:]; len(r.unread) == 0 {
		err, r.err = r.err, nil
	}
	return n, err
}

func (r *Reader) refill() error {
	if err := r.Team.Err(); err != nil {
		return err
	}
	if r.buffer == nil {
		r.buffer = make([]byte, 1<<18)
	}
	if r.running == nil {
		r.running = start(r.From.Read, r.buffer)
	}
	select {
	case <-r.running.done:
		r.unread, r.err, r.running = r.buffer[:r.running.n], r.running.err, nil
		return nil
	case <-r.Team.halt:
		return r.Team.Err()
	}
}

// Writer returns w, made to fail with the team's error if it has stopped and w has stalled.
func (t *Team) Writer(w io.Writer) io.Writer {
	if !t.CanStop() || !canStall(w) {
		return w
	}
	return &writer{to: w, team: t}
}

type writer struct {
	to        io.Writer
	team      *Team
	buffer    []byte
	abandoned bool
}

func (w *writer) Write(p []byte) (int, error) {
	// What a cancelled call has printed is still wanted, if the stream takes it in this time.
	const patience = 200 * time.Millisecond
	if w.abandoned {
		return 0, w.team.Err()
	}
	w.buffer = append(w.buffer[:0], p...)
	running := start(w.to.Write, w.buffer)
	select {
	case <-running.done:
	case <-w.team.halt:
		select {
		case <-running.done:
		case <-time.After(patience):
			w.abandoned = true
			return 0, w.team.Err()
		}
	}
	return running.n, running.err
}

// Open is os.OpenFile for a file that exists. It gives up once the team stops,
// since opening a named pipe waits for its other end.
func (t *Team) Open(path string, flag int) (*os.File, error) {
	if info, err := os.Stat(path); err != nil || info.Mode()&fs.ModeNamedPipe == 0 || !t.CanStop() {
		return os.OpenFile(path, flag, 0)
	}
	type result struct {
		file *os.File
		err  error
	}
	opened := make(chan result)
	go func() {
		file, err := os.OpenFile(path, flag, 0)
		select {
		case opened <- result{file, err}:
		case <-t.halt:
			file.Close()
		}
	}()
	select {
	case r := <-opened:
		return r.file, r.err
	case <-t.halt:
		return nil, t.Err()
	}
}

// Acquire puts a token into lock, a channel with room for one, or raises a fault
// if the team stops first.
func (t *Team) Acquire(lock chan<- struct{}) {
	select {
	case lock <- struct{}{}:
	case <-t.halt:
		t.Poll()
	}
}
