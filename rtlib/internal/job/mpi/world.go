//go:build mpi

package mpi

/*
#define _GNU_SOURCE
#include <mpi.h>
#include <sched.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

// MPI's constants are macros, of types that differ between its implementations.
static MPI_Comm world(void) { return MPI_COMM_WORLD; }

// survey counts the ranks on this machine, and the cores that the launcher has given them between them.
static void survey(int *ranks, int *cores) {
	MPI_Comm here;
	MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &here);
	MPI_Comm_size(here, ranks);
	*cores = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef __linux__
	cpu_set_t allowed;
	CPU_ZERO(&allowed);
	sched_getaffinity(0, sizeof allowed, &allowed);
	MPI_Allreduce(MPI_IN_PLACE, &allowed, sizeof allowed, MPI_BYTE, MPI_BOR, here);
	if (CPU_COUNT(&allowed) > 0) *cores = CPU_COUNT(&allowed);
#endif
	MPI_Comm_free(&here);
}

// An alarm says how many collectives a rank completed before it failed.
static long long alarm_in, alarm_out;
static MPI_Request listening;

static void listen_for_alarm(MPI_Comm comm) {
	MPI_Irecv(&alarm_in, 1, MPI_LONG_LONG, MPI_ANY_SOURCE, 1, comm, &listening);
}

// stop_listening first takes the alarms that are still due, as no message may be left at the end.
static void stop_listening(MPI_Comm comm, int due) {
	for (; due > 0; due--) {
		MPI_Wait(&listening, MPI_STATUS_IGNORE);
		listen_for_alarm(comm);
	}
	MPI_Cancel(&listening);
	MPI_Wait(&listening, MPI_STATUS_IGNORE);
}

static void raise_alarm(MPI_Comm comm, int rank, long long completed) {
	MPI_Request request;
	alarm_out = completed;
	MPI_Isend(&alarm_out, 1, MPI_LONG_LONG, rank, 1, comm, &request);
	MPI_Request_free(&request);
}

// await returns -1 once the requests are complete, -2 after a tenth of a second, or else an alarm.
// It spins at first. Then it naps for a small part of the time so far, which bounds the delay that it adds.
static long long await(MPI_Request *requests, int count, double spin, double so_far) {
	for (double started = MPI_Wtime() - so_far;;) {
		int done;
		MPI_Testall(count, requests, &done, MPI_STATUSES_IGNORE);
		if (done) return -1;
		MPI_Test(&listening, &done, MPI_STATUS_IGNORE);
		if (done) return alarm_in;
		double waited = MPI_Wtime() - started;
		if (waited > so_far + 0.1) return -2;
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
	"sync"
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
	alarms    int   // heard
	left      bool

	calling         sync.Mutex // MPI takes one call at a time
	closing, closed chan struct{}
}

func connect(patience time.Duration) (job.Link, error) {
	w := &world{patience: patience, comm: C.world(), doomed: math.MaxInt64, closing: make(chan struct{}), closed: make(chan struct{})}
	started := make(chan error)
	go w.live(started)
	return w, <-started
}

// live starts MPI and ends it, which the standard wants done on one thread, and keeps the pulse in between.
func (w *world) live(started chan<- error) {
	runtime.LockOSThread()
	var provided, rank, size, ranksHere, coresHere C.int
	if C.MPI_Init_thread(nil, nil, C.MPI_THREAD_SERIALIZED, &provided); provided < C.MPI_THREAD_SERIALIZED {
		C.MPI_Finalize()
		started <- errors.New("this MPI library was built without support for threads (MPI_THREAD_SERIALIZED)")
		return
	}
	var side, pulse C.MPI_Comm
	C.MPI_Comm_rank(C.world(), &rank)
	C.MPI_Comm_size(C.world(), &size)
	C.MPI_Comm_dup(C.world(), &side)
	C.MPI_Comm_dup(C.world(), &pulse)
	C.listen_for_alarm(side)
	C.survey(&ranksHere, &coresHere)
	w.rank, w.size, w.side, w.machine = int(rank), int(size), side, job.Machine{Ranks: int(ranksHere), Cores: cores(int(coresHere))}
	started <- nil
	w.keepPulse(pulse, w.closing)
	C.MPI_Finalize()
	close(w.closed)
}

// cores returns how many the ranks on this machine may use, given those that they are bound to.
func cores(bound int) int {
	if allowed := runtime.GOMAXPROCS(0); allowed < runtime.NumCPU() && os.Getenv("GOMAXPROCS") == "" {
		return min(allowed, bound) // a container's limit, which its ranks share
	}
	return bound
}

func (w *world) Rank() int            { return w.rank }
func (w *world) Size() int            { return w.size }
func (w *world) Machine() job.Machine { return w.machine }

// collective has start make the requests of one, and completes them.
func (w *world) collective(start func()) {
	const complete, underWay = -1, -2
	w.calling.Lock()
	defer w.calling.Unlock()
	start()
	spin := 20 * time.Millisecond
	if w.machine.Ranks > w.machine.Cores {
		spin = 20 * time.Microsecond // the rank that is waited for may need this very core
	}
	for waited := time.Duration(0); len(w.requests) > 0; {
		if w.completed >= w.doomed && !w.left {
			fault.Check(job.ErrElsewhere)
		}
		switch answer := int64(C.await(&w.requests[0], C.int(len(w.requests)), C.double(spin.Seconds()), C.double(waited.Seconds()))); answer {
		case complete:
			w.requests = w.requests[:0]
		case underWay:
			w.calling.Unlock() // for the pulse, which a mutex lets in once it has waited
			runtime.Gosched()
			w.calling.Lock()
			if waited += 100 * time.Millisecond; w.patience > 0 && waited > w.patience {
				w.giveUp()
			}
		default:
			w.alarms++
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
		w.abort(1)
	}
	fault.Check(err)
}

func (w *world) Leave(failed bool) {
	w.calling.Lock()
	defer w.calling.Unlock()
	for rank := range w.size {
		if failed && rank != w.rank {
			C.raise_alarm(w.side, C.int(rank), C.longlong(w.completed))
		}
	}
	w.comm, w.requests, w.left = w.side, nil, true
}

func (w *world) Exit(status, alarms int) {
	w.calling.Lock()
	w.pinned.Unpin()
	C.stop_listening(w.side, C.int(alarms-w.alarms))
	w.calling.Unlock()
	close(w.closing)
	<-w.closed
	C.exit(C.int(status)) // and not Go's, as MPICH takes leave of its launcher in a handler of that
}

func (w *world) Abort(status int) {
	w.calling.Lock()
	w.abort(status)
}

func (w *world) abort(status int) {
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
