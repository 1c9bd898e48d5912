// Package job starts and ends a program that runs as several processes.
//
// Every rank runs the whole program, and the first speaks for them all: it alone
// prints, reads standard input and writes files. A rank that fails does not say
// so itself. It tells the others, which stop at the first collective that it will
// never join, and then they settle which failure to report.
package job

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"time"

	"github.com/blastoff-lang/bl2go/rtlib/internal/atomicfile"
	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
)

// A Link is the Transport between processes.
type Link interface {
	collective.Transport
	// Machine describes the one that this rank runs on.
	Machine() Machine
	// Leave ends the program's collectives. If this rank has failed, those that it has not
	// joined raise ErrElsewhere on the others. Later collectives are among the ranks that have left.
	Leave(failed bool)
	// Exit ends the process, after the last collective of a job in which none was abandoned and so many other ranks have failed.
	Exit(status, failures int)
	// Usage returns the processor time that this process has taken, and its peak resident bytes.
	Usage() (cpu time.Duration, peak int64)
}

// A Machine is a computer, with the number of the job's ranks that are on it.
type Machine struct{ Ranks, Cores int }

// Connect joins the job that the process was started in. It is nil unless the program
// was built for MPI. A collective that takes longer than a patience other than 0 raises ErrSilent.
var Connect func(patience time.Duration) (Link, error)

// The faults that a Link raises.
var (
	ErrElsewhere = errors.New("another rank has failed")
	ErrSilent    = errors.New("the other ranks have not answered")
)

// The environment variables of a job.
const (
	PatienceVariable = "BL2GO_TIMEOUT"
	ReportVariable   = "BL2GO_REPORT"
)

// startingTime is added to the patience for the start of a job, which can be slow on a busy machine.
const startingTime = 30 * time.Second

// A Job is the processes that run a program, as one of them sees it.
type Job struct {
	*collective.Group
	// Reports says that End is to print what each rank has spent. The first rank's setting counts.
	Reports bool

	link Link
}

// Join returns the job that this process is a rank of, or nil if it runs alone.
func Join() (*Job, error) {
	if Connect == nil {
		return nil, nil
	}
	var patience time.Duration
	if text := os.Getenv(PatienceVariable); text != "" {
		var err error
		if patience, err = time.ParseDuration(text); err != nil || patience < 0 {
			return nil, fmt.Errorf("%s=%q is not a time; write it like 90s or 10m", PatienceVariable, text)
		}
	}
	if patience > 0 { // MPI's own start has no limit, and cannot be interrupted
		defer time.AfterFunc(patience+startingTime, func() {
			fmt.Fprintf(os.Stderr, "%v in the %v allowed for the job to start; one may be cut off\n", ErrSilent, patience+startingTime)
			os.Exit(1)
		}).Stop()
	}
	link, err := Connect(patience)
	if err != nil {
		return nil, err
	}
	j := &Job{Group: collective.NewGroup(link), Reports: os.Getenv(ReportVariable) == "1", link: link}
	j.shareMachine()
	return j, nil
}

// shareMachine gives this rank its part of the cores and the memory, unless the user has.
func (j *Job) shareMachine() {
	machine := j.link.Machine()
	if os.Getenv("GOMAXPROCS") == "" {
		runtime.GOMAXPROCS(max(1, min(runtime.GOMAXPROCS(0), machine.Cores/machine.Ranks)))
	}
	// The limit sways the planner, whose choices all ranks must share.
	memory.Lower(slices.Min(collective.Each(j.Group, memory.LimitAmong(machine.Ranks))))
}

// An outcome is how the program ended on one rank.
type outcome struct {
	failed  bool
	stopped bool // within a collective, by the failure of another
	traffic collective.Traffic
	cpu     time.Duration
	peak    int64
	threads int
}

// End ends this rank's part, given what stopped its program, if anything, and the words
// for that. One rank writes the job's failure to w. End does not return.
func (j *Job) End(w io.Writer, err error, words string) {
	if errors.Is(err, ErrSilent) {
		// There is no agreeing with ranks that cannot be reached.
		fmt.Fprintf(w, "%s\n(on rank %d of %d)\n", words, j.Rank, j.Size)
		atomicfile.Abandon()
		j.Abort(1)
	}
	mine := outcome{failed: err != nil && !errors.Is(err, ErrElsewhere), stopped: errors.Is(err, ErrElsewhere), traffic: j.Traffic, threads: runtime.GOMAXPROCS(0)}
	mine.cpu, mine.peak = j.link.Usage()
	j.link.Leave(mine.failed)
	outcomes, reports := collective.Each(j.Group, mine), collective.AllGather(j.Group, []byte(words))
	culprit := firstToFail(outcomes)
	if j.Rank == 0 {
		if j.Reports {
			writeCosts(w, outcomes)
		}
		if culprit >= 0 {
			fmt.Fprintf(w, "%s\n", reports[culprit])
			if slices.ContainsFunc(outcomes, func(o outcome) bool { return !o.failed }) {
				fmt.Fprintf(w, "(on rank %d of %d)\n", culprit, j.Size)
			}
		}
	}
	failures, inStep := 0, true
	for rank, o := range outcomes {
		if o.failed && rank != j.Rank {
			failures++
		}
		inStep = inStep && !o.stopped && o.traffic.Calls == mine.traffic.Calls
	}
	// At a failure a launcher kills the other ranks, and may report that in its place. So the first rank alone fails.
	if inStep && (culprit < 0 || j.Rank > 0) {
		j.link.Exit(0, failures)
	} else if inStep {
		j.link.Exit(1, failures)
	}
	// MPI cannot end in order with a collective open. An abort may drop output that the launcher has yet to pass on.
	if time.Sleep(300 * time.Millisecond); j.Rank > 0 {
		time.Sleep(10 * time.Second)
	}
	j.Abort(1)
}

// firstToFail returns the lowest of the ranks that failed after the fewest collectives, or -1.
func firstToFail(outcomes []outcome) int {
	first := -1
	for rank, o := range outcomes {
		if o.failed && (first < 0 || o.traffic.Calls < outcomes[first].traffic.Calls) {
			first = rank
		}
	}
	return first
}

func writeCosts(w io.Writer, outcomes []outcome) {
	fmt.Fprintf(w, "\n%4s %12s %14s %12s %14s %12s %8s\n", "rank", "processor", "communicating", "collectives", "bytes sent", "peak memory", "threads")
	for rank, o := range outcomes {
		fmt.Fprintf(w, "%4d %9.1f ms %11.1f ms %12d %14d %12s %8d\n", rank, o.cpu.Seconds()*1000, o.traffic.Time.Seconds()*1000,
			o.traffic.Calls, o.traffic.Sent, memory.FormatSize(float64(o.peak)), o.threads)
	}
}
