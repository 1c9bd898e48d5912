package memory

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"
)

// process accounts for all calls together.
var process account

// An account holds the process to three bounds.
//
//   - Limit bounds its footprint. In a host that is the pages that the system says it holds,
//     in Go's heap or outside it, and those of our arrays that are yet to be touched.
//   - GOMEMLIMIT bounds the live heap. Garbage does not count, since Go collects it
//     unasked as that limit comes near.
//   - An rlimit bounds its addresses.
type account struct {
	unexamined atomic.Int64              // bytes granted since the bounds were last looked at
	futile     atomic.Pointer[time.Time] // when a forced collection failed to help, unless a call has let go of arrays since

	mu     sync.Mutex
	ledger        // an array counts for its pages that may be untouched
	cycle  uint64 // the last collection that had ended when the heap was looked at
	recent int64  // bytes granted since then

	held   int64     // what the system last said that the process holds,
	heldAt time.Time // and when
}

// Requests are looked into only once they add up to trifle bytes, and an array
// below slight is taken to be touched at once.
const trifle, slight = 4 << 20, 256 << 10

// reserve promises the bytes, or says what stands in their way.
func (a *account) reserve(bytes float64) (obstacle string) {
	due := bytes >= trifle || a.unexamined.Add(int64(bytes)) >= trifle
	if !due && bytes < slight {
		return ""
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if due {
		a.unexamined.Store(0)
		if obstacle = a.makeRoom(bytes); obstacle != "" {
			return obstacle
		}
	}
	if bytes >= slight {
		a.promised += int64(bytes)
	}
	return ""
}

func (a *account) settle(bytes float64, array []byte) {
	if bytes < slight {
		return
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.promised -= int64(bytes); len(array) > 0 {
		a.add(array)
		a.recent += int64(len(array))
	}
}

// makeRoom is examine, with a collection as the last resort before a refusal.
// Those who queue behind it for the lock find the room made, and do not repeat it.
func (a *account) makeRoom(bytes float64) (obstacle string) {
	obstacle, curable := a.examine(bytes)
	if !curable {
		return obstacle
	}
	switch futile := a.futile.Load(); {
	case owner.Load():
		debug.FreeOSMemory()
	case futile == nil || time.Since(*futile) > time.Second:
		runtime.GC()
	default:
		return obstacle
	}
	if obstacle, _ = a.examine(bytes); obstacle != "" {
		now := time.Now()
		a.futile.Store(&now)
	}
	return obstacle
}

// examine says what stands in the way of an allocation, if anything does, and
// whether that could be garbage.
func (a *account) examine(bytes float64) (obstacle string, curable bool) {
	h := readHeap()
	if h.cycles != a.cycle {
		a.cycle, a.recent = h.cycles, 0
	}
	exceeds := func(limit, used float64, advice string) (string, bool) {
		if bytes > limit {
			return fmt.Sprintf("the limit is %s; %s", FormatSize(limit), advice), false
		}
		return fmt.Sprintf("%s are in use and the limit is %s; %s", FormatSize(used), FormatSize(limit), advice),
			used+bytes-limit <= float64(h.resident())
	}

	limit := float64(Limit())
	if used := a.footprint(h, limit-bytes); used+bytes > limit {
		return exceeds(limit, used, "set "+Variable+" to change it, as in "+Variable+"=16GiB")
	}

	// Variable is the more particular setting, so it overrides GOMEMLIMIT.
	limit, live := float64(h.goLimit), float64(min(h.used, h.live+a.recent)+a.promised)
	if size, _ := override(); size == 0 && live+bytes > limit {
		if used := min(live, a.footprint(h, limit-bytes)); used+bytes > limit {
			return exceeds(limit, used, "GOMEMLIMIT sets it, unless "+Variable+" does")
		}
	}

	// Without fresh addresses the request must fit one hole in the heap. The
	// runtime does not tell how large they are, so ask for a wide margin.
	if room := float64(mappable() - a.promised); bytes > room && 4*bytes > float64(h.free+h.released) {
		return fmt.Sprintf("ulimit leaves only %s of address space; raise it, for %s cannot", FormatSize(max(room, 0)), Variable), true
	}
	return "", false
}

// footprint returns the bytes that the process holds or is bound to touch. It may
// overstate them, as far as enough, to save the cost of being exact.
func (a *account) footprint(h heap, enough float64) float64 {
	if owner.Load() {
		return float64(h.resident() + a.promised) // a program has nothing but its heap
	}
	// Asking the system takes as long as a small kernel, and nothing touches so much memory in a moment.
	const moment, mostGrowth = 10 * time.Millisecond, 1 << 30
	if most := float64(a.held+mostGrowth) + a.total(); most <= enough && time.Since(a.heldAt) < moment {
		return most
	}
	// A guest does not count vacant pages, which it cannot return to the system. They
	// are what Go hands out first.
	held, known := resident()
	if !known {
		return float64(h.used + a.promised)
	}
	a.held, a.heldAt = held, time.Now()
	if float64(max(0, held-h.free))+a.total() > enough {
		// In this order, a page that is touched meanwhile is counted twice rather than missed.
		a.revalue(untouched)
		held, _ = resident()
	}
	return float64(max(0, held-h.free)) + a.total()
}

// A heap is the runtime's account of its addresses, in bytes.
type heap struct {
	used     int64 // objects, live or not yet swept, and stacks
	free     int64 // vacant, and still backed by memory
	released int64 // vacant, and returned to the system
	live     int64 // objects that the last collection kept
	goLimit  int64 // GOMEMLIMIT
	cycles   uint64
}

func (h heap) resident() int64 { return h.used + h.free }
func (h heap) mapped() int64   { return h.resident() + h.released }

func readHeap() heap {
	samples := []metrics.Sample{
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/memory/classes/heap/unused:bytes"},
		{Name: "/memory/classes/heap/stacks:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/gc/heap/live:bytes"},
		{Name: "/gc/gomemlimit:bytes"},
		{Name: "/gc/cycles/total:gc-cycles"},
	}
	metrics.Read(samples)
	at := func(i int) int64 { return int64(samples[i].Value.Uint64()) }
	return heap{used: at(0) + at(1) + at(2), free: at(3), released: at(4), live: at(5), goLimit: at(6), cycles: uint64(at(7))}
}
