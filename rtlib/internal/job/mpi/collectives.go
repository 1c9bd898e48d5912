//go:build mpi

package mpi

/*
#include <mpi.h>

static MPI_Request start_gather(void *all, int *counts, int *starts, MPI_Comm comm) {
	MPI_Request request;
	MPI_Iallgatherv(MPI_IN_PLACE, 0, MPI_BYTE, all, counts, starts, MPI_BYTE, comm, &request);
	return request;
}

static MPI_Request start_broadcast(void *data, int length, int root, MPI_Comm comm) {
	MPI_Request request;
	MPI_Ibcast(data, length, MPI_BYTE, root, comm, &request);
	return request;
}

static MPI_Request start_send(void *data, int length, int to, MPI_Comm comm) {
	MPI_Request request;
	MPI_Isend(data, length, MPI_BYTE, to, 0, comm, &request);
	return request;
}

static MPI_Request start_receive(void *data, int length, int from, MPI_Comm comm) {
	MPI_Request request;
	MPI_Irecv(data, length, MPI_BYTE, from, 0, comm, &request);
	return request;
}
*/
import "C"

import (
	"slices"
	"unsafe"

	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// longest is the most bytes in one message, since MPI counts them in a C int. Longer
// data goes as several, which MPI delivers in the order that they were started.
func longest() int { return stress.Threshold(1<<30, 1000) }

// lend returns the address of data, which MPI may use until the collective is complete.
func lend[T any](w *world, data []T) unsafe.Pointer {
	w.pinned.Pin(&data[0])
	return unsafe.Pointer(&data[0])
}

func (w *world) startBroadcast(data []byte, root int) {
	for piece := range slices.Chunk(data, longest()) {
		w.requests = append(w.requests, C.start_broadcast(lend(w, piece), C.int(len(piece)), C.int(root), w.comm))
	}
}

func (w *world) startSend(data []byte, to int) {
	for piece := range slices.Chunk(data, longest()) {
		w.requests = append(w.requests, C.start_send(lend(w, piece), C.int(len(piece)), C.int(to), w.comm))
	}
}

func (w *world) startReceive(data []byte, from int) {
	for piece := range slices.Chunk(data, longest()) {
		w.requests = append(w.requests, C.start_receive(lend(w, piece), C.int(len(piece)), C.int(from), w.comm))
	}
}

func (w *world) AllGather(all []byte, starts []int) {
	w.collective(func() {
		switch end := starts[w.size]; {
		case end > longest(): // the offsets are ints too
			for r := range w.size {
				w.startBroadcast(all[starts[r]:starts[r+1]], r)
			}
		case end > 0:
			counts, offsets := make([]C.int, w.size), make([]C.int, w.size)
			for r := range w.size {
				counts[r], offsets[r] = C.int(starts[r+1]-starts[r]), C.int(starts[r])
			}
			w.requests = append(w.requests, C.start_gather(lend(w, all), (*C.int)(lend(w, counts)), (*C.int)(lend(w, offsets)), w.comm))
		}
	})
}

// AllToAll is made of sends and receives, as MPI_Alltoallv would want the pieces copied into one array.
func (w *world) AllToAll(send, receive [][]byte) {
	w.collective(func() {
		// Each rank starts with another neighbour, so that none is everyone's first.
		for step := 1; step < w.size; step++ {
			from, to := (w.rank+w.size-step)%w.size, (w.rank+step)%w.size
			w.startReceive(receive[from], from)
			w.startSend(send[to], to)
		}
		copy(receive[w.rank], send[w.rank])
	})
}

func (w *world) Pass(send, receive []byte) {
	w.collective(func() {
		w.startReceive(receive, (w.rank+1)%w.size)
		w.startSend(send, (w.rank+w.size-1)%w.size)
	})
}

func (w *world) Broadcast(data []byte, root int) {
	w.collective(func() { w.startBroadcast(data, root) })
}
