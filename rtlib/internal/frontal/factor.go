package frontal

import (
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/console"
	"github.com/blastoff-lang/bl2go/rtlib/internal/dense"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A leftover is what a front has not eliminated: a square of values, row after row, or only its upper triangle.
type leftover struct {
	rows, cols []uint32
	delayed    int // so many of the first were the front's own to eliminate
	vals       []float64
	height     int // of the worker's stack below vals, or -1 if they are not on it
}

// A factoring is the state that workers share. Each writes only what belongs to its own fronts.
type factoring struct {
	*Analysis
	env     *store.Env
	entries []entry
	starts  []int

	descendants []int32 // how many each front has
	leftovers   []leftover
	failed      atomic.Bool

	progress *console.Progress // or nil
	terms    atomic.Int64      // that have been added, in large panels
}

// Factor returns the factors, or nil if some unknown has no pivot. A matrix whose analysis is
// not Symmetric is then singular. Otherwise it may just need pivots off its diagonal.
func (an *Analysis) Factor(env *store.Env) *Factors {
	l, fronts := layoutOf(an.given), len(an.Parent)
	store.Reserve(env, l, 8*an.Entries)
	f := &Factors{Analysis: an}
	f.Scaling, f.Substitute = an.scaling, f.substitute
	f.Matrix = f.Apply(env.Team, an.given, uncleared(env, l, len(an.given.Vals)))
	job := &factoring{Analysis: an, env: env, descendants: make([]int32, fronts), leftovers: make([]leftover, fronts)}
	job.entries, job.starts = an.dealt(f.Matrix)

	if env.ShowProgress != nil && an.Terms > 1e9 {
		job.progress = env.ShowProgress("factoring a " + l.Shape() + " matrix")
		defer job.progress.Clear()
	}
	f.runs = job.schedule()
	workers := make([]worker, env.Size())
	env.Each(len(f.runs), func(w, k int) {
		if !f.runs[k].isShared {
			workers[w].do(job, work.Alone(env.Team), &f.runs[k])
		}
	})
	count := 0
	for k := range f.runs {
		if f.runs[k].isShared {
			workers[0].do(job, env.Team, &f.runs[k])
		}
		count += len(f.runs[k].panels)
	}
	if job.failed.Load() {
		return nil
	}
	f.panels = make([]panel, 0, count)
	for k, r := range f.runs {
		f.panels = append(f.panels, r.panels...)
		f.runs[k].panels = f.panels[len(f.panels)-len(r.panels):]
	}
	for _, w := range workers {
		f.widest = max(f.widest, w.widest)
	}
	return f
}

func uncleared(env *store.Env, l store.Layout, n int) []float64 {
	return algebra.As[float64](store.Uncleared[store.Word](env, l, n))
}

// schedule cuts the fronts into runs, whatever the number of threads.
func (job *factoring) schedule() (runs []run) {
	costs, total := make([]float64, len(job.Parent)), 0.0 // of subtrees
	for front, parent := range job.Parent {
		const overhead = 4000
		places, pivots := job.Front(front)
		own := overhead + float64(len(places))*float64(len(places))*float64(16+pivots)
		if costs[front], total = costs[front]+own, total+own; parent >= 0 {
			costs[parent] += costs[front]
			job.descendants[parent] += job.descendants[front] + 1
		}
	}
	share := max(total/32, float64(stress.Threshold(1<<21, 1)))
	inLast := 0.0
	for front, parent := range job.Parent {
		isShared := costs[front] > share
		switch last := len(runs) - 1; {
		case isShared:
			runs = append(runs, run{first: front, last: front, isShared: true})
		case parent >= 0 && costs[parent] <= share:
		case last >= 0 && !runs[last].isShared && inLast+costs[front] <= share:
			runs[last].last, inLast = front, inLast+costs[front]
		default:
			runs, inLast = append(runs, run{first: front - int(job.descendants[front]), last: front}), costs[front]
		}
	}
	return runs
}

// A worker has the memory that one front after another uses.
type worker struct {
	*factoring
	team  *work.Team
	front front

	local  []int32   // by place, the row in the front
	spots  []int32   // in the front, of a leftover's rows
	square []float64 // the front's entries
	stack  []float64 // the leftovers of a run, which are used in the reverse of the order that they are made in
	height int
	slab   []float64 // for panels
	widest int
}

func (w *worker) do(job *factoring, team *work.Team, r *run) {
	if w.team = team; w.factoring == nil {
		w.factoring, w.local = job, make([]int32, job.given.N)
	}
	r.panels = make([]panel, 0, (r.last-r.first)*9/8+1)
	first, _ := w.Front(r.first)
	last, pivots := w.Front(r.last)
	r.from, r.to = first[0], last[0]+uint32(pivots)
	for number := r.first; number <= r.last && !w.failed.Load(); number++ {
		team.Poll()
		f, parent := w.assemble(number), int(w.Parent[number])
		w.widest, r.panels = max(w.widest, f.N), f.eliminate(w, parent < 0, r.panels)
		if parent >= 0 {
			w.leave(number, parent > r.last)
		} else if f.done < f.N {
			w.failed.Store(true)
		}
		if places, pivots := w.Front(number); parent > r.last {
			r.beyond = append(r.beyond, places[pivots:]...)
		}
	}
}

func (w *worker) allocate(n int) []float64 { return uncleared(w.env, layoutOf(w.given), n) }

// take returns room for a panel.
func (w *worker) take(n int) (room []float64) {
	if len(w.slab) < n {
		w.slab = w.allocate(max(n, int(min(w.Entries/8, 1<<20))))
	}
	room, w.slab = w.slab[:n:n], w.slab[n:]
	return room
}

// leave keeps what the front has not eliminated: on the stack, unless it has to outlast the run.
func (w *worker) leave(number int, outlasts bool) {
	f := &w.front
	n := f.N - f.done
	size := n * n
	if f.Upper {
		size = n * (n + 1) / 2
	}
	left := leftover{rows: f.rows[f.done:], cols: f.cols[f.done:], delayed: f.own - f.done, height: -1}
	if outlasts {
		left.vals = w.allocate(size)
	} else {
		if w.height+size > len(w.stack) { // what is on the old one stays there
			w.stack = w.allocate(2 * (w.height + size))
		}
		left.vals, left.height, w.height = w.stack[w.height:][:size], w.height, w.height+size
	}
	for i, rest := f.done, left.vals; i < f.N; i++ {
		rest = rest[copy(rest, f.row(i)[f.firstOf(i, f.done):]):]
	}
	w.leftovers[number] = left
}

// eachChild visits the leftovers that a front takes in, from the last to be made.
func (w *worker) eachChild(number int, visit func(*leftover)) {
	for child := number - 1; child >= number-int(w.descendants[number]); child -= int(w.descendants[child]) + 1 {
		visit(&w.leftovers[child])
	}
}

// assemble makes a front. The unknowns that its children have delayed come first, so each leftover keeps its order.
func (w *worker) assemble(number int) *front {
	places, pivots := w.Front(number)
	var rows, cols []uint32
	w.eachChild(number, func(left *leftover) {
		rows, cols = append(rows, left.rows[:left.delayed]...), append(cols, left.cols[:left.delayed]...)
	})
	delayed := len(rows)
	if delayed > 0 {
		rows, cols = append(rows, places...), append(cols, places...)
	} else {
		rows, cols = places, places
	}
	for k, place := range places {
		w.local[place] = int32(delayed + k)
	}
	n := len(rows)
	stride := (n+dense.Margin)&^7 | 8 // whole cache lines, and an odd number of them
	if size := (n + dense.Margin) * stride; len(w.square) < size {
		w.square = w.allocate(size + size/2)
	}
	f := &w.front
	*f = front{Square: dense.Square{Data: w.square, N: n, Stride: stride, Upper: w.Symmetric}, rows: rows, cols: cols, own: delayed + pivots, weights: f.weights}
	f.clear(w.team)
	for _, e := range w.entries[w.starts[number]:w.starts[number+1]] {
		f.Data[int(w.local[e.row])*stride+int(w.local[e.col])] = e.value
	}
	next := int32(0)
	w.eachChild(number, func(left *leftover) {
		w.spots = w.spots[:0]
		for range left.delayed {
			w.spots, next = append(w.spots, next), next+1
		}
		for _, place := range left.rows[left.delayed:] {
			w.spots = append(w.spots, w.local[place])
		}
		if f.add(w.team, w.spots, left.vals); left.height >= 0 {
			w.height = left.height
		}
		*left = leftover{}
	})
	return f
}
