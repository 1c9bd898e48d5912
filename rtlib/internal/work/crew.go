package work

import (
	"sync/atomic"
	"time"

	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// A crew is the helpers of a team. Waking a thread takes as long as a small job, so a helper
// spins for the next one. It earns that time by working, and does not spend it while jobs come
// far apart. So a loop of small rounds keeps its helpers, and a mostly serial program lets them sleep.
type crew struct {
	current atomic.Pointer[job]
	helpers []helper // by worker
}

type helper struct {
	present atomic.Bool // a goroutine is acting as this one, and it alone uses the rest

	credit    time.Duration // that it may spin for
	idleSince time.Time
	wasFar    bool // the last job came later than it could have waited
	_         [64]byte
}

const (
	mostCredit = 300 * time.Microsecond
	earned     = 3 // times as long as it has worked
)

// do runs j, with the caller as the first worker.
func (c *crew) do(j *job) {
	c.current.Store(j)
	for worker := 1; worker < len(j.shares); worker++ {
		if c.helpers[worker].present.CompareAndSwap(false, true) {
			go c.help(worker)
		}
	}
	j.run(0)
	j.wait()
	c.current.CompareAndSwap(j, nil)
}

func (c *crew) help(worker int) {
	h := &c.helpers[worker]
	var last *job
	for {
		j := c.await(h, last)
		if j == nil {
			// A job that came just now has counted on this goroutine.
			h.present.Store(false)
			if j = c.current.Load(); j == nil || j == last || !h.present.CompareAndSwap(false, true) {
				return
			}
		}
		start := time.Now()
		last = j
		j.run(worker)
		end := time.Now()
		h.wasFar = !h.idleSince.IsZero() && start.Sub(h.idleSince) > mostCredit
		h.credit, h.idleSince = min(mostCredit, max(h.credit, 0)+earned*end.Sub(start)), end
	}
}

// await returns a job other than last, or nil once h has spun for as long as it may.
func (c *crew) await(h *helper, last *job) *job {
	start := time.Now()
	for spun := time.Duration(0); ; spun = time.Since(start) {
		for range stress.Threshold(256, 1) {
			if j := c.current.Load(); j != nil && j != last {
				h.credit -= spun
				return j
			}
		}
		if h.wasFar || spun >= h.credit {
			h.credit -= spun
			return nil
		}
	}
}
