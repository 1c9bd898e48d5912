package rt

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"runtime/metrics"
	"slices"
	"strings"
	"time"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
	"github.com/blastoff-lang/bl2go/rtlib/internal/offload"
)

// Line notes that the statement numbered so has begun, and returns the number
// of the one before. Only profiled programs call it. The store is not atomic,
// since that would cost more than a scalar statement does; the sampler may see
// a stale number, but only ever one that was stored.
func (r *Task) Line(number int) (previous int) {
	if r.charges != nil {
		r.charge()
	}
	previous, r.line = r.line, number
	return previous
}

type lineCost struct {
	line  Pos
	time  time.Duration
	bytes uint64

	traffic collective.Traffic
	device  offload.Traffic
}

// charges share out the traffic of a rank, or with a GPU, among the lines. It is counted, not sampled.
type charges struct {
	costs   []lineCost
	charged collective.Traffic
	device  offload.Traffic
}

// charge gives the line in progress the traffic that no line has yet.
func (r *Task) charge() {
	c, g := r.charges, r.env.Ranks
	if device := offload.Of(r.env); device != nil {
		device.Wait(false) // or a later line would get the time of this one's kernels
		line := &c.costs[r.line].device
		*line, c.device = line.Plus(1, device.Traffic()).Plus(-1, c.device), device.Traffic()
	}
	if g == nil || g.Traffic.Calls == c.charged.Calls { // a declared semiring's task has no ranks
		return
	}
	line := &c.costs[r.line].traffic
	line.Time += g.Traffic.Time - c.charged.Time
	line.Sent += g.Traffic.Sent - c.charged.Sent
	c.charged = g.Traffic
}

// Profile samples which of the lines is running, and charges it the time and
// the memory allocated since the last sample. report prints the result.
func (r *Task) Profile(source *Source, lines ...Pos) (report func()) {
	costs := make([]lineCost, len(lines))
	for i, line := range lines {
		costs[i].line = line
	}
	if r.job != nil {
		r.job.Reports = true
	}
	var extra columns
	switch {
	case len(lines) == 0:
	case r.env.Ranks != nil:
		r.charges, extra = &charges{costs: costs, charged: r.env.Ranks.Traffic}, rankColumns
	case r.env.Device != nil:
		r.charges, extra = &charges{costs: costs}, deviceColumns
	}
	var plans []chosenPlan
	r.planner.Report = func(at, order string) { plans = notePlan(plans, chosenPlan{Pos(at), order, 1}) }
	r.planner.Visit = func(at string) func() {
		line, _ := cutLast(at)
		before := r.line
		if k := slices.Index(lines, Pos(line)); k >= 0 {
			r.Line(k)
		}
		return func() { r.Line(before) }
	}
	r.round.Report = r.planner.Report
	stop, stopped := make(chan struct{}), make(chan struct{})
	allocated := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(allocated)
	then, before := time.Now(), allocated[0].Value.Uint64()
	go func() {
		defer close(stopped)
		tick := time.NewTicker(250 * time.Microsecond)
		defer tick.Stop()
		for running := len(lines) > 0; running; {
			select {
			case <-tick.C:
			case <-stop:
				running = false
			}
			metrics.Read(allocated)
			now, after, cost := time.Now(), allocated[0].Value.Uint64(), &costs[r.line]
			cost.time, cost.bytes = cost.time+now.Sub(then), cost.bytes+after-before
			then, before = now, after
		}
	}()
	return func() {
		close(stop)
		<-stopped
		r.out.Flush()
		if !r.speaks() {
			return
		}
		if r.charges != nil {
			r.charge()
		}
		writeProfile(os.Stderr, source, costs, extra)
		writePlans(os.Stderr, source, plans)
	}
}

// A chosenPlan is an order that the planner took in place of the written one.
type chosenPlan struct {
	at    Pos
	order string
	times int
}

// notePlan counts a plan. A loop whose sizes keep changing is summed up by its first few.
func notePlan(plans []chosenPlan, plan chosenPlan) []chosenPlan {
	const mostAtOnePlace = 3
	here := 0
	for i, known := range plans {
		if known.at != plan.at {
			continue
		}
		if here++; known.order == plan.order || here == mostAtOnePlace {
			plans[i].times++
			return plans
		}
	}
	return append(plans, plan)
}

func writePlans(w io.Writer, source *Source, plans []chosenPlan) {
	if len(plans) > 0 {
		fmt.Fprintf(w, "\n%11s  %s\n", "times", "round, or rearranged formula")
	}
	for _, plan := range plans {
		key, col := cutLast(string(plan.at))
		fmt.Fprintf(w, "%11d  %s:%s: %s\n", plan.times, source.line(Pos(key)).place(), col, plan.order)
	}
}

// columns returns further cells of a line of the profile, or for nil their headings.
type columns func(c *lineCost) string

func rankColumns(c *lineCost) string {
	const layout = " %14s %10s"
	if c == nil {
		return fmt.Sprintf(layout, "communicating", "sent")
	}
	return fmt.Sprintf(layout, fmt.Sprintf("%.1f ms", c.traffic.Time.Seconds()*1000), memory.FormatSize(float64(c.traffic.Sent)))
}

func deviceColumns(c *lineCost) string {
	const layout = " %6s %10s %10s"
	if c == nil {
		return fmt.Sprintf(layout, "ran on", "to GPU", "from GPU")
	}
	place := "host"
	if c.device.Operations > 0 {
		place = "GPU"
	}
	return fmt.Sprintf(layout, place, memory.FormatSize(float64(c.device.Sent)), memory.FormatSize(float64(c.device.Received)))
}

func writeProfile(w io.Writer, source *Source, costs []lineCost, extra columns) {
	var total time.Duration
	for _, c := range costs {
		total += c.time
	}
	slices.SortStableFunc(costs, func(a, b lineCost) int { return cmp.Compare(b.time, a.time) })
	if extra == nil {
		extra = func(*lineCost) string { return "" }
	}
	fmt.Fprintf(w, "%11s %6s %10s%s  %s\n", "time", "share", "allocated", extra(nil), "line")
	for _, c := range costs {
		if c.time == 0 && c.traffic.Sent == 0 && c.device == (offload.Traffic{}) {
			continue
		}
		line := source.line(c.line)
		fmt.Fprintf(w, "%8.1f ms %5.1f%% %10s%s  %s: %s\n", c.time.Seconds()*1000, 100*c.time.Seconds()/total.Seconds(),
			memory.FormatSize(float64(c.bytes)), extra(&c), line.place(), strings.TrimSpace(line.Text))
	}
}
