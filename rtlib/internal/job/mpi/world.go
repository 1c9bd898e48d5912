//go:build mpi

package mpi

/*
#include <mpi.h>
#include <sched.h>
#include <time.h>
#include <unistd.h>

// MPI's constants are macros, of types that differ between its implementations.
static MPI_Comm world(void) { return MPI_COMM_WORLD; }

static int ranks_here(void) {
	MPI_Comm here;
	int size;
	MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &here);
	MPI_Comm_size(here, &size);
	MPI_Comm_free(&here);
	return size;
}

// An alarm says how many collectives a rank completed before it failed.
static long long alarm_in, alarm_out;
static MPI_Request listening;

static void listen_for_alarm(MPI_Comm comm) {
	MPI_Irecv(&alarm_in, 1, MPI_LONG_LONG, MPI_ANY_SOURCE, 1, comm, &listening);
}

static void stop_listening(void) {
	MPI_Cancel(&listening);
	MPI_Wait(&listening, MPI_STATUS_IGNORE);
}

static void raise_alarm(MPI_Comm comm, int rank, long long completed) {
	MPI_Request request;
	alarm_out = completed;
	MPI_Isend(&alarm_out, 1, MPI_LONG_LONG, rank, 1, comm, &request);
	MPI_Request_free(&request);
}

// await returns -1 once the requests are complete, -2 after patience, or else an alarm.
// It spins at first. Then it naps for a small part of the time so far, which bounds the delay that it adds.
static long long await(MPI_Request *requests, int count, double spin, double patience) {
	for (double started = MPI_Wtime();;) {
		int done;
		MPI_Testall(count, requests, &done, MPI_STATUSES_IGNORE);
		if (done) return -1;
		MPI_Test(&listening, &done, MPI_STATUS_IGNORE);
		if (done) return alarm_in;
		double waited = MPI_Wtime() - started;
		if (patience > 0 && waited > patience) return -2;
		if (waited < spin) {
			sched_yield();
		} else {
			struct timespec nap = {0, waited < 0.032 ? waited / 32 * 1e9 : 1e6};
			nanosleep(&nap, NULL);
		}
	}
}
*/
import "C"

import (
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"syscall"
	"time"

	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/job"
)

func init() { job.Connect = connect }

// A world is this process's end of MPI_COMM_WORLD. MPI's own errors end the job, as is its default.
type world struct {
	rank, size int
	machine    job.Machine
	patience   time.Duration

	comm C.MPI_Comm // of the collectives
	side C.MPI_Comm // of alarms, and of the collectives after Leave, which must not meet abandoned ones

	requests []C.MPI_Request // of the collective under way
	pinned   runtime.Pinner  // the memory that they use

	completed int64 // collectives
	doomed    int64 // how many a failed rank completed; no later one can be
	left      bool
}

func connect(patience time.Duration) (job.Link, error) {
	// Calls never overlap, but a goroutine moves between threads.
	var provided, rank, size C.int
	C.MPI_Init_thread(nil, nil, C.MPI_THREAD_SERIALIZED, &provided)
	if provided < C.MPI_THREAD_SERIALIZED {
		return nil, errors.New("this MPI library was built without support for threads (MPI_THREAD_SERIALIZED)")
	}
	var side C.MPI_Comm
	C.MPI_Comm_rank(C.world(), &rank)
	C.MPI_Comm_size(C.world(), &size)
	C.MPI_Comm_dup(C.world(), &side)
	C.listen_for_alarm(side)
	return &world{
		rank: int(rank), size: int(size), machine: job.Machine{Ranks: int(C.ranks_here()), Cores: cores()},
		patience: patience, comm: C.world(), side: side, doomed: math.MaxInt64,
	}, nil
}

// cores returns how many the machine has, whichever of them the launcher has bound this rank to.
func cores() int {
	if allowed := runtime.GOMAXPROCS(0); allowed < runtime.NumCPU() && os.Getenv("GOMAXPROCS") == "" {
		return allowed // a container's limit, which its ranks share
	}
	return int(C.sysconf(C._SC_NPROCESSORS_ONLN))
}

func (w *world) Rank() int            { return w.rank }
func (w *world) Size() int            { return w.size }
func (w *world) Machine() job.Machine { return w.machine }

// wait completes the collective whose requests have been made.
func (w *world) wait() {
	const complete, outOfPatience = -1, -2
	spin := 20 * time.Millisecond
	if w.machine.Ranks > w.machine.Cores {
		spin = 20 * time.Microsecond // the rank that is waited for may need this very core
	}
	for len(w.requests) > 0 {
		if w.completed >= w.doomed && !w.left {
			fault.Check(job.ErrElsewhere)
		}
		switch answer := int64(C.await(&w.requests[0], C.int(len(w.requests)), C.double(spin.Seconds()), C.double(w.patience.Seconds()))); answer {
		case complete:
			w.requests = w.requests[:0]
		case outOfPatience:
			w.giveUp()
		default:
			// An earlier collective still ends, so that all that comes before the failure is printed.
			w.doomed = min(w.doomed, answer)
			C.listen_for_alarm(w.side)
		}
	}
	if !w.left { // MPI may yet write to the memory of an abandoned collective
		w.pinned.Unpin()
	}
	w.completed++
}

func (w *world) giveUp() {
	err := fmt.Errorf("%w in %v, the limit that %s sets; one may be cut off", job.ErrSilent, w.patience, job.PatienceVariable)
	if w.left { // there is no program to blame any more
		fmt.Fprintln(os.Stderr, err)
		w.Abort(1)
	}
	fault.Check(err)
}

func (w *world) Leave(failed bool) {
	for rank := range w.size {
		if failed && rank != w.rank {
			C.raise_alarm(w.side, C.int(rank), C.longlong(w.completed))
		}
	}
	w.comm, w.requests, w.left = w.side, nil, true
}

func (w *world) Close() {
	w.pinned.Unpin()
	C.stop_listening()
	C.MPI_Finalize()
}

func (w *world) Abort(status int) {
	// It may itself wait for a launcher that cannot be reached.
	time.AfterFunc(5*time.Second, func() { os.Exit(status) })
	C.MPI_Abort(C.world(), C.int(status))
	os.Exit(status)
}

func (w *world) Usage() (cpu time.Duration, peak int64) {
	var usage syscall.Rusage
	if syscall.Getrusage(syscall.RUSAGE_SELF, &usage) != nil {
		return 0, 0
	}
	if peak = int64(usage.Maxrss); runtime.GOOS != "darwin" {
		peak <<= 10
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()), peak
}
