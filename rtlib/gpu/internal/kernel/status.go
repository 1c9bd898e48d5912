package kernel

import "github.com/blastoff-lang/bl2go/rtlib/gpu/internal/device"

// The status is the few words through which kernels speak to the host. prelude.h has the same list.
const (
	total    = iota // of a plan's sum
	unsure          // not 0 once a kernel has given up
	segments        // in the list of a frontier
	edges           // that leave the frontier
	leftOver        // segments, that a search has not finished
	statusWords
)

func (q *Queue) statusArray() *device.Buffer {
	if q.status == nil {
		q.status = q.Allocate(8 * statusWords)
		q.Clear(q.status, 0, statusWords)
	}
	return q.status
}

// read waits for the queue, and returns count words of the status.
func (q *Queue) read(first, count int) []uint64 {
	status := make([]uint64, count)
	device.Download(q.Call, status, q.statusArray(), first)
	return status
}

// Sure reports whether all results since it was last asked can be used. It waits only if some could not be.
func (q *Queue) Sure() bool { return !q.doubts || q.settle(q.read(unsure, 1)[0]) }

// Total is Sure, and also returns the last plan's sum.
func (q *Queue) Total() (sum uint64, sure bool) {
	status := q.read(total, 2)
	return status[total], q.settle(status[unsure])
}

func (q *Queue) settle(flag uint64) (sure bool) {
	if q.doubts = false; flag != 0 {
		q.Clear(q.status, unsure, 1)
	}
	return flag == 0
}
