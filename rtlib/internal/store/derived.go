package store

import (
	"sync"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A Derived is something that follows from the arrays of Compressed rows and is
// kept beside them, such as their transpose. However many goroutines want it at
// once, it is built once. The zero Derived is ready for use.
//
// It belongs to the arrays, not to the call that happens to need it first. So it
// is not charged to that call's memory, and the building outlives the call's
// cancellation: otherwise callers whose deadlines are shorter than the building
// would never get an answer.
type Derived[T any] struct {
	value atomic.Pointer[T]

	mu      sync.Mutex
	running *attempt // nil unless it is being built
}

// An attempt is one try at building a Derived.
type attempt struct {
	done    chan struct{}
	failure any // what the builder panicked with; to be read once done is closed
}

// Peek returns the value if it has been built, and otherwise nil.
func (d *Derived[T]) Peek() *T { return d.value.Load() }

// Know supplies a value that came for free, unless there is one already.
func (d *Derived[T]) Know(value *T) { d.value.CompareAndSwap(nil, value) }

// Get returns the value, after building it from m or waiting for whoever is doing
// so. Only the wait ends if e is cancelled. A fault in build is raised in all who
// wait, and the next Get tries again.
//
// build may still be running when the caller has gone, so it must use only the
// Env and the header that it is given.
func (d *Derived[T]) Get(e *Env, m *Matrix, build func(e *Env, m *Matrix) *T) *T {
	if value := d.Peek(); value != nil {
		return value
	}
	a, first := d.join()
	if first {
		team, header := e.Detached(), *m
		// Stay on this goroutine if it cannot be cancelled, or would hardly be kept waiting.
		if !e.CanStop() || m.Stored()+m.Rows+m.Cols < work.Chunk() {
			d.run(a, team, &header, build)
		} else {
			go d.run(a, team, &header, build)
		}
	}
	if a != nil {
		if e.Await(a.done); a.failure != nil {
			panic(a.failure)
		}
	}
	return d.Peek()
}

// join returns the attempt to wait for, and whether the caller is to start it.
// There is none if the value has just arrived.
func (d *Derived[T]) join() (a *attempt, first bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if first = d.running == nil && d.Peek() == nil; first {
		d.running = &attempt{done: make(chan struct{})}
	}
	return d.running, first
}

func (d *Derived[T]) run(a *attempt, team *work.Team, m *Matrix, build func(*Env, *Matrix) *T) {
	e := NewEnv(team)
	defer func() {
		a.failure = recover()
		e.Close()
		d.mu.Lock()
		defer d.mu.Unlock()
		d.running = nil
		close(a.done)
	}()
	d.Know(build(e, m))
}

// Derive builds what products with m would otherwise build when they first need it.
func (e *Env) Derive(m *Matrix) {
	if m.Tidy().Form != Compressed {
		return
	}
	for _, side := range []*Matrix{m, e.Transpose(m)} {
		e.Poll()
		e.StoredBounds(side)
		side.Extent()
		e.FirstColumns(side)
	}
}
