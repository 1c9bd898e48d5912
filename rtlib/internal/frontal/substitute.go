package frontal

import (
	"slices"
	"sync"

	"github.com/blastoff-lang/bl2go/rtlib/internal/dense"
	"github.com/blastoff-lang/bl2go/rtlib/internal/simd"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// together is how many columns take their turns with a panel while it is in the cache.
const together = 8

// A pass is some columns on their way through the factors, one after another. ys has the
// right sides by the places of rows, and xs the answers by those of columns.
type pass struct {
	*Factors
	team   *work.Team
	n      int
	ys, xs []float64
}

var rooms = sync.Pool{New: func() any { return new([]float64) }}

// borrow returns n zeros.
func borrow(n int) (zeros []float64, giveBack func()) {
	room := rooms.Get().(*[]float64)
	*room = append((*room)[:0], make([]float64, n)...)
	return *room, func() { rooms.Put(room) }
}

// substitute multiplies b by the inverse of the balanced matrix.
func (f *Factors) substitute(t *work.Team, b []float64, cols int) {
	t.Ranges(cols, together, func(_, lo, hi int) {
		p := pass{Factors: f, team: t, n: f.Matrix.N}
		if cols > together {
			p.team = work.Alone(t)
		}
		room, giveBack := borrow(2 * p.n * (hi - lo))
		defer giveBack()
		p.ys, p.xs = room[:len(room)/2], room[len(room)/2:]
		p.inPieces(func(c, from, to int) {
			for place := from; place < to; place++ {
				p.ys[c*p.n+place] = b[int(f.Order[place])*cols+lo+c]
			}
		})
		if f.blocks != nil {
			p.byBlocks()
		} else {
			p.byRuns()
		}
		p.inPieces(func(c, from, to int) {
			for col := from; col < to; col++ {
				b[col*cols+lo+c] = p.xs[c*p.n+int(f.Place[f.unknown[col]])]
			}
		})
	})
}

func (p pass) inPieces(do func(column, from, to int)) {
	p.team.Ranges(p.n, work.ScatteredChunk(), func(_, from, to int) {
		for column := range len(p.ys) / p.n {
			do(column, from, to)
		}
	})
}

func (p pass) byBlocks() {
	spare := make([]float64, p.widest)
	blockOf := func(k int) uint32 { return p.blocks[p.Order[p.panels[k].rows[0]]] }
	for start, end := 0, 0; start < len(p.panels); start = end {
		for block := blockOf(start); end < len(p.panels) && blockOf(end) == block; end++ {
			for at := 0; at < len(p.ys); at += p.n {
				p.subtractKnown(&p.panels[end], p.ys[at:], p.xs[at:])
			}
		}
		p.forward(p.panels[start:end], p.ys, spare)
		p.backward(p.panels[start:end], spare)
	}
}

// byRuns has threads take the runs that are not shared. On the way up each works on a copy, and what it has
// for the places beyond it is added afterwards, in order.
func (p pass) byRuns() {
	copies, size := make([][]float64, p.team.Size()), len(p.ys)
	room, giveBack := borrow(len(copies) * (size + p.widest))
	defer giveBack()
	for w := range copies {
		copies[w] = room[w*(size+p.widest):][:size+p.widest]
	}
	terms := make([][]float64, len(p.runs))
	p.team.Each(len(p.runs), func(w, k int) {
		r, own := &p.runs[k], copies[w][:size]
		if r.isShared {
			return
		}
		for at := 0; at < size; at += p.n {
			copy(own[at:][r.from:r.to], p.ys[at:][r.from:])
		}
		p.forward(r.panels, own, copies[w][size:])
		terms[k] = make([]float64, 0, len(r.beyond)*size/p.n)
		for at := 0; at < size; at += p.n {
			copy(p.ys[at:][r.from:r.to], own[at:][r.from:])
			for _, place := range r.beyond {
				terms[k], own[at+int(place)] = append(terms[k], own[at+int(place)]), 0
			}
		}
	})
	spare := copies[0][size:]
	for k, r := range p.runs {
		if r.isShared {
			p.forward(r.panels, p.ys, spare)
		}
		for i, term := range terms[k] {
			p.ys[i/len(r.beyond)*p.n+int(r.beyond[i%len(r.beyond)])] += term
		}
	}
	for _, r := range slices.Backward(p.runs) {
		if r.isShared {
			p.backward(r.panels, spare)
		}
	}
	p.team.Each(len(p.runs), func(w, k int) {
		if r := &p.runs[k]; !r.isShared {
			p.backward(r.panels, copies[w][size:])
		}
	})
}

// A panel is too short for the processor to see where the reads are going, so each is fetched a little before its turn.
const ahead, mostFetched = 2, 1 << 11

func (p pass) fetch(entries []float64) {
	if store.OutgrowsCache(int(p.Entries)) {
		simd.Fetch(entries[:min(len(entries), mostFetched)])
	}
}

func (p pass) forward(panels []panel, ys, spare []float64) {
	p.team.Poll()
	for k := range panels {
		p.fetch(panels[min(k+ahead, len(panels)-1)].lower)
		for at := 0; at < len(ys); at += p.n {
			panels[k].forward(ys[at:], spare)
		}
	}
}

func (p pass) backward(panels []panel, spare []float64) {
	for k := len(panels) - 1; k >= 0; k-- {
		p.fetch(panels[max(k-ahead, 0)].upper)
		for at := 0; at < len(p.ys); at += p.n {
			panels[k].backward(p.ys[at:], p.xs[at:], spare)
		}
	}
}

// subtractKnown takes the earlier blocks' terms from the right side of a panel's pivots. The rest of x is still 0.
func (f *Factors) subtractKnown(p *panel, y, x []float64) {
	for _, place := range p.rows[:p.pivots] {
		cols, vals := f.Matrix.Row(int(f.Order[place]))
		for k, col := range cols {
			y[place] -= vals[k] * x[f.Place[f.unknown[col]]]
		}
	}
}

// Below this many entries, a panel is not worth gathering for a kernel.
const fewEntries = 24

// forward solves with a panel of L × D⁻¹.
func (p *panel) forward(y, spare []float64) {
	width, plain := len(p.rows), p.pivots
	if p.pivots*width <= fewEntries {
		plain = width
	}
	line := spare[:width]
	for k, place := range p.rows {
		line[k] = y[place]
	}
	for k := range p.pivots {
		column := p.lower[k*width:][:plain]
		y[p.rows[k]] = line[k]
		scale := -line[k] / column[k]
		line[k] = scale
		for i := k + 1; i < len(column); i++ {
			line[i] += scale * column[i]
		}
	}
	dense.AddRows(line[plain:], p.lower[plain:], width, line[:p.pivots])
	for k := p.pivots; k < width; k++ {
		y[p.rows[k]] = line[k]
	}
}

// backward solves with a panel of U.
func (p *panel) backward(y, x, spare []float64) {
	width, plain := len(p.cols), p.pivots
	if p.pivots*width <= fewEntries {
		plain = width
	}
	line := spare[:width]
	for k := p.pivots; k < width; k++ {
		line[k] = x[p.cols[k]]
	}
	for k, place := range p.rows[:p.pivots] {
		line[k] = -y[place]
	}
	dense.AddDots(line[:p.pivots], p.upper[plain:], width, line[plain:])
	for k := p.pivots - 1; k >= 0; k-- {
		row, sum := p.upper[k*width:][:plain], line[k]
		for j := len(row) - 1; j > k; j-- { // the newest entry last, so that rows overlap in time
			sum += row[j] * line[j]
		}
		line[k] = -sum / row[k]
		x[p.cols[k]] = line[k]
	}
}
