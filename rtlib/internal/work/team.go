// Package work spreads a kernel's work over threads and lets it be cancelled.
//
// Kernels cut their work into chunks whose bounds depend only on the data, and
// combine the chunks' results in order, so that the number of threads never
// shows in a result.
package work

import (
	"runtime"
	"sort"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// Grain is about how many entries make a chunk. Less than two chunks of work
// are done sooner than another thread wakes up.
const Grain = 1 << 15

// Chunk is Grain for the kernels, which tests make smaller. It is a multiple of
// 64, so that a chunk of a set of bits is whole words.
func Chunk() int { return stress.Threshold(Grain, 64) }

// ScatteredChunk is Chunk for entries that lie far apart, and so cost several times as much.
func ScatteredChunk() int { return Chunk() / 8 }

// A Team runs the kernels of one call of a program.
type Team struct {
	size    int
	stopped *atomic.Pointer[fault.Error]
	halt    chan struct{} // closed once stopped is set; nil if the team cannot stop
	budget  *memory.Budget
	helpers *crew
}

// NewTeam returns a team with a worker for each of GOMAXPROCS threads.
func NewTeam() *Team {
	t := newTeam(allThreads())
	t.halt = make(chan struct{})
	return t
}

func newTeam(size int) *Team {
	return &Team{size: size, stopped: new(atomic.Pointer[fault.Error]), budget: new(memory.Budget), helpers: &crew{helpers: make([]helper, size)}}
}

func allThreads() int { return stress.Threshold(runtime.GOMAXPROCS(0), 3) }

// Serial is a team of one worker that never stops, which any goroutines may use at once.
var Serial = newTeam(1)

// Alone returns a team of one worker that stops when t does.
func Alone(t *Team) *Team {
	alone := *t
	alone.size = 1
	return &alone
}

// Detached returns a team of t's size for work that is to outlast t's call. It
// never stops, and has no bound on its memory.
func (t *Team) Detached() *Team { return newTeam(t.size) }

// CanStop reports whether Stop may be called.
func (t *Team) CanStop() bool { return t.halt != nil }

// Size returns the number of workers.
func (t *Team) Size() int { return t.size }

// Budget returns the bound on the call's memory.
func (t *Team) Budget() *memory.Budget { return t.budget }

// Stop makes every later Poll fail with cause. Any goroutine may call it.
func (t *Team) Stop(cause error) {
	if t.stopped.CompareAndSwap(nil, &fault.Error{Err: cause}) {
		close(t.halt)
	}
}

// Await waits for done to be closed, but raises a fault as soon as the team is stopped.
func (t *Team) Await(done <-chan struct{}) {
	select {
	case <-done:
	case <-t.halt:
		t.Poll()
	}
}

// Err returns why the team was stopped, or nil.
func (t *Team) Err() error {
	if e := t.stopped.Load(); e != nil {
		return e.Err
	}
	return nil
}

// Poll raises a fault if the team has been stopped.
func (t *Team) Poll() {
	if Cooperative {
		Yield()
	}
	if e := t.stopped.Load(); e != nil {
		panic(e)
	}
}

// Each calls do for every chunk from 0 to chunks-1, polling before each. Calls
// with the same worker, a number below Size, never overlap. If chunks panic,
// Each panics on the caller's goroutine as the lowest of them did.
func (t *Team) Each(chunks int, do func(worker, chunk int)) {
	if chunks <= 1 || t.size == 1 {
		for chunk := range chunks {
			t.Poll()
			do(0, chunk)
		}
		return
	}
	j := newJob(t, int64(chunks), do)
	t.helpers.do(j)
	if f := j.failure.Load(); f != nil {
		panic(f.value)
	}
}

// Ranges cuts 0..n into pieces of the given length and calls do for each.
func (t *Team) Ranges(n, length int, do func(worker, lo, hi int)) {
	if length = max(length, 1); 0 < n && n <= length { // a small round is spared the closure below
		t.Poll()
		do(0, 0, n)
		return
	}
	t.Each((n+length-1)/length, func(worker, chunk int) {
		do(worker, chunk*length, min(n, (chunk+1)*length))
	})
}

// Split cuts rows with the given offsets into runs of about grain entries, an
// empty row counting as one. Run c is rows cuts[c] to cuts[c+1].
func Split(offsets []int, grain int) (cuts []int) {
	rows := len(offsets) - 1
	cuts = []int{0}
	for lo := 0; lo < rows; {
		goal := offsets[lo] + lo + grain
		lo += 1 + sort.Search(rows-lo-1, func(k int) bool { return offsets[lo+1+k]+lo+1+k >= goal })
		cuts = append(cuts, lo)
	}
	return cuts
}

// Rows calls do for runs of rows with about a Chunk of entries, an empty row counting as one.
// Unlike with Split, each worker finds where its own runs lie.
func (t *Team) Rows(offsets []int, do func(worker, lo, hi int)) {
	rows := len(offsets) - 1
	first := func(step int) int {
		return sort.Search(rows, func(i int) bool { return offsets[i]-offsets[0]+i >= step })
	}
	t.Ranges(offsets[rows]-offsets[0]+rows, Chunk(), func(worker, from, to int) {
		if lo, hi := first(from), first(to); lo < hi {
			do(worker, lo, hi)
		}
	})
}
