// Package collective moves data between the ranks of a job.
//
// Every rank runs the same program, and must make the same calls here in the same
// order. So a choice that leads to one may depend only on values that all ranks
// share: never on a local count, a clock or a local failure.
//
// A Transport moves bytes whose lengths both ends know, as MPI does. A Group adds
// element types, the exchange of lengths, and a count of the traffic.
package collective

import (
	"time"
	"unsafe"
)

// A Transport is one rank's end of the collectives. A slice may be empty, or longer
// than 2^31 bytes. Each call returns once its slices may be used again.
type Transport interface {
	Rank() int
	Size() int
	// AllGather fills in the other ranks' pieces of all. That of rank r is all[starts[r]:starts[r+1]].
	AllGather(all []byte, starts []int)
	// AllToAll delivers send[r] to rank r, and fills receive[r] from it.
	AllToAll(send, receive [][]byte)
	// Pass sends to the rank before this one, and receives from the one after, round a ring.
	Pass(send, receive []byte)
	// Broadcast fills data from that of root.
	Broadcast(data []byte, root int)
	// Abort ends the job on every rank, and does not return.
	Abort(status int)
}

// Traffic is what one rank has spent on collectives.
type Traffic struct {
	Calls int64
	Sent  int64         // bytes, counted once for each other rank that gets them
	Time  time.Duration // which includes waiting for slower ranks
}

// A Group is the ranks of a job, as one of them sees it. It is for one goroutine.
type Group struct {
	Rank, Size int
	Traffic    Traffic
	transport  Transport
}

// NewGroup returns the group that t connects.
func NewGroup(t Transport) *Group { return &Group{Rank: t.Rank(), Size: t.Size(), transport: t} }

// Abort ends the job on every rank, and does not return.
func (g *Group) Abort(status int) { g.transport.Abort(status) }

func (g *Group) count(started time.Time, sent int) {
	g.Traffic.Calls++
	g.Traffic.Sent += int64(sent)
	g.Traffic.Time += time.Since(started)
}

// In what follows, T must hold no pointers, since it travels as its bytes.

func sizeOf[T any]() int {
	var element T
	return int(unsafe.Sizeof(element))
}

func bytesOf[T any](s []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*sizeOf[T]())
}

// Complete fills in the other ranks' pieces of all. That of rank r is all[starts[r]:starts[r+1]].
func Complete[T any](g *Group, all []T, starts []int) {
	offsets := make([]int, len(starts))
	for r, start := range starts {
		offsets[r] = start * sizeOf[T]()
	}
	defer g.count(time.Now(), (offsets[g.Rank+1]-offsets[g.Rank])*(g.Size-1))
	g.transport.AllGather(bytesOf(all), offsets)
}

// Each returns the value that each rank gives.
func Each[T any](g *Group, mine T) []T {
	all, starts := make([]T, g.Size), make([]int, g.Size+1)
	for r := range starts {
		starts[r] = r
	}
	all[g.Rank] = mine
	Complete(g, all, starts)
	return all
}

// AllGather returns the piece that each rank gives. Their lengths may differ.
func AllGather[T any](g *Group, mine []T) [][]T {
	starts := make([]int, g.Size+1)
	for r, length := range Each(g, len(mine)) {
		starts[r+1] = starts[r] + length
	}
	all, pieces := make([]T, starts[g.Size]), make([][]T, g.Size)
	for r := range pieces {
		pieces[r] = all[starts[r]:starts[r+1]:starts[r+1]]
	}
	copy(pieces[g.Rank], mine)
	Complete(g, all, starts)
	return pieces
}

// AllToAll delivers send[r] to rank r, and fills receive[r], of the right length, from it.
func AllToAll[T any](g *Group, send, receive [][]T) {
	out, in, sent := make([][]byte, g.Size), make([][]byte, g.Size), 0
	for r := range g.Size {
		if out[r], in[r] = bytesOf(send[r]), bytesOf(receive[r]); r != g.Rank {
			sent += len(out[r])
		}
	}
	defer g.count(time.Now(), sent)
	g.transport.AllToAll(out, in)
}

// Swap gives values[r] to rank r, and returns what each rank gave to this one.
func Swap[T any](g *Group, values []T) []T {
	got, send, receive := make([]T, g.Size), make([][]T, g.Size), make([][]T, g.Size)
	for r := range g.Size {
		send[r], receive[r] = values[r:r+1], got[r:r+1]
	}
	AllToAll(g, send, receive)
	return got
}

// Pass sends to the rank before this one, and fills receive, of the right length, from the one after.
func Pass[T any](g *Group, send, receive []T) {
	defer g.count(time.Now(), len(send)*sizeOf[T]()*min(1, g.Size-1))
	g.transport.Pass(bytesOf(send), bytesOf(receive))
}

// Broadcast fills data from that of root, which has the same length.
func Broadcast[T any](g *Group, data []T, root int) {
	sent := 0
	if g.Rank == root {
		sent = len(data) * sizeOf[T]() * (g.Size - 1)
	}
	defer g.count(time.Now(), sent)
	g.transport.Broadcast(bytesOf(data), root)
}

// Share returns the slice that root gives, whatever the other ranks give.
func Share[T any](g *Group, data []T, root int) []T {
	length := []int{len(data)}
	if Broadcast(g, length, root); g.Rank != root {
		data = make([]T, length[0])
	}
	Broadcast(g, data, root)
	return data
}
