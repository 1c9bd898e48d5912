//go:build mpi

package mpi

/*
#include <mpi.h>

enum { beat, last_beat };

static void send_beat(MPI_Comm comm, int to, int tag) {
	MPI_Request request;
	MPI_Isend(NULL, 0, MPI_BYTE, to, tag, comm, &request);
	MPI_Request_free(&request);
}

// take_beat returns the tag of a beat that has come, or -1.
static int take_beat(MPI_Comm comm, int from) {
	int came;
	MPI_Status status;
	MPI_Iprobe(from, MPI_ANY_TAG, comm, &came, &status);
	if (!came) return -1;
	MPI_Recv(NULL, 0, MPI_BYTE, from, status.MPI_TAG, comm, MPI_STATUS_IGNORE);
	return status.MPI_TAG;
}
*/
import "C"

import (
	"fmt"
	"os"
	"time"

	"github.com/blastoff-lang/bl2go/rtlib/internal/atomicfile"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// A wait cannot tell a rank that is busy from one that is cut off. So each rank also sends a
// beat to the next, whatever its program is doing. Beats are counted and not timed, so that
// a job that was suspended as a whole goes on.

const beatPeriod = time.Second

// mostMissed is how many beats may fail to come, one after another.
func mostMissed() int { return stress.Threshold(120, 4) }

// keepPulse beats until closing is closed and the rank before has sent its last beat.
func (w *world) keepPulse(comm C.MPI_Comm, closing <-chan struct{}) {
	next, before := C.int((w.rank+1)%w.size), C.int((w.rank+w.size-1)%w.size)
	ticks := time.NewTicker(beatPeriod)
	defer ticks.Stop()
	var poll <-chan time.Time
	for missed, heardLast := 0, false; closing != nil || !heardLast; {
		tag := C.int(-1)
		select {
		case <-closing:
			tag, closing, poll = C.last_beat, nil, time.Tick(time.Millisecond)
		case <-poll:
		case <-ticks.C:
			if missed++; closing != nil {
				tag = C.beat
			}
		}
		w.calling.Lock()
		if tag >= 0 {
			C.send_beat(comm, next, tag)
		}
		for heard := C.take_beat(comm, before); heard >= 0; heard = C.take_beat(comm, before) {
			missed, heardLast = 0, heard == C.last_beat
		}
		w.calling.Unlock()
		if missed > mostMissed() && !heardLast {
			fmt.Fprintf(os.Stderr, "rank %d has given no sign of life for %v; it has stopped, or is cut off\n", before, time.Duration(missed)*beatPeriod)
			atomicfile.Abandon()
			w.Abort(1)
		}
	}
}
