package work

import (
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// A crew is the helpers of a team. Waking a thread takes as long as a small job,
// so a helper that has been of use waits a moment for the next one.
type crew struct {
	current atomic.Pointer[job]
	present []atomic.Bool // by worker: a goroutine is acting as that one
}

// patience is about a third of a millisecond, in looks at a word.
func patience() int { return stress.Threshold(1<<20, 1<<4) }

// do runs j, with that many workers at most, the caller being the first.
func (c *crew) do(j *job, workers int) {
	c.current.Store(j)
	for worker := 1; worker < workers; worker++ {
		if c.present[worker].CompareAndSwap(false, true) {
			go c.help(worker)
		}
	}
	j.run(0)
	j.wait()
	c.current.CompareAndSwap(j, nil)
}

func (c *crew) help(worker int) {
	var last *job
	for {
		// On a busy machine it comes too late to take a chunk, and then soon leaves.
		for looks := patience() / 16; looks > 0; looks-- {
			if j := c.current.Load(); j != nil && j != last {
				if last = j; j.run(worker) {
					looks = patience()
				}
			}
		}
		// A job that came just now has counted on this goroutine.
		c.present[worker].Store(false)
		if j := c.current.Load(); j == nil || j == last || !c.present[worker].CompareAndSwap(false, true) {
			return
		}
	}
}

type job struct {
	team           *Team
	chunks         int64
	do             func(worker, chunk int)
	next, finished atomic.Int64
	failure        atomic.Pointer[failure]
	done           chan struct{}
}

type failure struct {
	chunk int64
	value any // what recover returned
}

// run takes chunks until none is left, and reports whether it got any.
func (j *job) run(worker int) (helped bool) {
	for chunk := j.next.Add(1) - 1; chunk < j.chunks; chunk = j.next.Add(1) - 1 {
		helped = true
		if f := j.failure.Load(); f == nil || f.chunk > chunk {
			j.attempt(worker, chunk)
		}
		if j.finished.Add(1) == j.chunks {
			close(j.done)
		}
	}
	return helped
}

func (j *job) attempt(worker int, chunk int64) {
	defer func() {
		for p := recover(); p != nil; {
			old := j.failure.Load()
			if old != nil && old.chunk < chunk || j.failure.CompareAndSwap(old, &failure{chunk, p}) {
				return
			}
		}
	}()
	j.team.Poll()
	j.do(worker, int(chunk))
}

// wait spins before it sleeps: the last chunk usually ends sooner than a
// sleeping thread is woken.
func (j *job) wait() {
	for range patience() {
		if j.finished.Load() == j.chunks {
			return
		}
	}
	<-j.done
}
