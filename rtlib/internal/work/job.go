package work

import (
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// A job gives each worker a share of neighbouring chunks. A worker then tends to meet
// the same part of a vector in one kernel after another, and finds it in its own cache.
type job struct {
	team     *Team
	chunks   int64
	do       func(worker, chunk int)
	shares   []share // by worker
	finished atomic.Int64
	failure  atomic.Pointer[failure]
	done     chan struct{}
}

type share struct {
	next atomic.Int64
	end  int64
	_    [112]byte // so that no two are in one pair of cache lines
}

type failure struct {
	chunk int64
	value any // what recover returned
}

func newJob(t *Team, chunks int64, do func(worker, chunk int)) *job {
	workers := min(int64(t.size), chunks)
	j := &job{team: t, chunks: chunks, do: do, shares: make([]share, workers), done: make(chan struct{})}
	for k := range workers {
		j.shares[k].next.Store(k * chunks / workers)
		j.shares[k].end = (k + 1) * chunks / workers
	}
	return j
}

// take returns the share's next chunk, if it has one.
func (s *share) take() (chunk int64, ok bool) {
	if s.next.Load() >= s.end { // those who look for leftovers should not fight over the line
		return 0, false
	}
	chunk = s.next.Add(1) - 1
	return chunk, chunk < s.end
}

// run takes the worker's own chunks and then what the others have left.
func (j *job) run(worker int) {
	var taken int64
	for k := range j.shares {
		s := &j.shares[(worker+k)%len(j.shares)]
		for chunk, ok := s.take(); ok; chunk, ok = s.take() {
			if f := j.failure.Load(); f == nil || f.chunk > chunk {
				j.attempt(worker, chunk)
			}
			taken++
		}
	}
	if taken > 0 && j.finished.Add(taken) == j.chunks {
		close(j.done)
	}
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
	for range stress.Threshold(1<<17, 1<<4) {
		if j.finished.Load() == j.chunks {
			return
		}
	}
	<-j.done
}
