package kernel

import (
	"fmt"

	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/device"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// segment returns how many entries of a row a few threads take at a time.
func segment() int { return stress.Threshold(64, 2) }

func segmentMacro() string { return fmt.Sprint("SEGMENT ", segment()) }

func (a Array) macro(name string) string {
	if a.Flags {
		return name + " flag"
	}
	return name + " uint64"
}

// A Frontier is the edges that leave the entries of a vector other than zero.
type Frontier struct {
	Edges int

	x        Array
	columns  *store.Matrix
	segments *device.Buffer
	count    int
}

// Frontier counts the edges from x, whose k-th entry has those in row k of columns. It can be
// pushed only if they are at most limit. It must be the queue's latest when it is pushed or closed.
func (q *Queue) Frontier(columns *store.Matrix, x Array, limit int) *Frontier {
	f := &Frontier{x: x, columns: columns, segments: q.segmentList(columns)}
	q.Clear(q.statusArray(), segments, statusWords-segments)
	q.Launch(q.Kernel(source("frontier.h", "", x.macro("SOURCE"), segmentMacro())), q.groupsToLoop(columns.Rows),
		append(words(columns.Rows, limit), columns.Back), q.statusArray(), x.Buffer, device.Copy(q.Call, columns.Pattern.Ptr), f.segments)
	status := q.read(segments, 2)
	f.count, f.Edges = int(status[0]), int(status[edges-segments])
	return f
}

func (q *Queue) segmentList(m *store.Matrix) *device.Buffer {
	return q.Allocate(8 * (m.Rows + m.Stored()/segment()))
}

// Close gives up the list.
func (q *Queue) Close(f *Frontier) { q.Release(f.segments) }

// Push adds the frontier's terms into y, or at least those where keep is not 0 if that is not nil.
// With no ring x is flags, and y gets 1 if it is flags too, and otherwise the least source.
func (q *Queue) Push(ring *Ring, f *Frontier, keep *device.Buffer, y Array) {
	if f.count > 0 {
		q.push(ring, f.columns, f.segments, f.count, f.x, keep, y)
	}
}

func (q *Queue) push(ring *Ring, m *store.Matrix, list *device.Buffer, count int, x Array, keep *device.Buffer, y Array, macros ...string) {
	const lanes = 16
	var functions string
	var vals *device.Buffer
	if ring != nil {
		functions, vals = ring.functions, device.Copy(q.Call, m.Vals)
	} else {
		macros = append(macros, y.goal())
	}
	q.Launch(q.Kernel(source("push.h", functions, append(macros, x.macro("SOURCE"), y.macro("TARGET"), segmentMacro())...)),
		q.groupsToLoop(lanes*count), []uint64{m.Iso},
		q.statusArray(), list, device.Copy(q.Call, m.Pattern.Ptr), device.Copy(q.Call, m.Pattern.Idx), vals, x.Buffer, keep, y.Buffer)
}

// goal returns the macro for what a search writes to a.
func (a Array) goal() string {
	if a.Flags {
		return "MARKS"
	}
	return "WITNESSES"
}

// Search writes to y what Push would with no ring, and 0 or -1 elsewhere, by reading the rows.
func (q *Queue) Search(rows *store.Matrix, x Array, keep *device.Buffer, y Array) {
	list := q.segmentList(rows)
	q.Clear(q.statusArray(), leftOver, 1)
	q.Launch(q.Kernel(source("search.h", "", y.goal(), y.macro("TARGET"), segmentMacro())), groupsFor(rows.Rows), words(rows.Rows),
		q.statusArray(), list, device.Copy(q.Call, rows.Pattern.Ptr), device.Copy(q.Call, rows.Pattern.Idx), x.Buffer, keep, y.Buffer)
	q.push(nil, rows, list, rows.Stored()/segment(), x, nil, y, "LEFT_OVERS")
	q.Release(list)
}

// Count returns the words of product.Counter's result.
func (q *Queue) Count(marked, walked, b *store.Pattern) *device.Buffer {
	const lanes, entriesPerUnit = 8, 1 << 16
	rows := len(walked.Ptr) - 1
	buffers := []*device.Buffer{q.Allocate(8 * rows)}
	for _, p := range []*store.Pattern{walked, marked, b} {
		buffers = append(buffers, device.Copy(q.Call, p.Ptr), device.Copy(q.Call, p.Idx))
	}
	q.Clear(buffers[0], 0, rows)
	for first := 0; first < len(walked.Idx); first += entriesPerUnit * q.Units {
		q.Finish() // so that it can be cancelled
		end := min(first+entriesPerUnit*q.Units, len(walked.Idx))
		q.Launch(q.Kernel(source("count.h", "")), groupsFor(lanes*(end-first)), words(first, end, rows), buffers...)
	}
	return buffers[0]
}
