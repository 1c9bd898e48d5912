package frontal

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/dense"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// together is how many columns take their turns with a panel while it is in the cache.
const together = 8

// substitute multiplies b by the inverse of the balanced matrix.
func (f *Factors) substitute(t *work.Team, b []float64, cols int) {
	n, size := f.Matrix.N, cols
	if f.Entries*float64(cols) > float64(work.Chunk()) {
		size = min(together, (cols+t.Size()-1)/t.Size())
	}
	t.Ranges(cols, size, func(_, lo, hi int) {
		// For each column, ys has the right side by the places of rows, and xs the answer by those of columns.
		room := make([]float64, 2*n*(hi-lo)+f.widest)
		ys, xs, spare := room[:n*(hi-lo)], room[n*(hi-lo):2*n*(hi-lo)], room[2*n*(hi-lo):]
		for c := range hi - lo {
			for v, place := range f.Place {
				ys[c*n+int(place)] = b[v*cols+lo+c]
			}
		}
		start := 0
		for _, end := range f.ends {
			for k := start; k < end; k++ {
				if k%256 == 0 {
					t.Poll()
				}
				for at := 0; at < len(ys); at += n {
					if f.blocks != nil {
						f.subtractKnown(&f.panels[k], ys[at:at+n], xs[at:at+n])
					}
					f.panels[k].forward(ys[at:at+n], spare)
				}
			}
			for k := end - 1; k >= start; k-- {
				for at := 0; at < len(ys); at += n {
					f.panels[k].backward(ys[at:at+n], xs[at:at+n], spare)
				}
			}
			start = end
		}
		for c := range hi - lo {
			for v, place := range f.Place {
				b[int(f.match[v])*cols+lo+c] = xs[c*n+int(place)]
			}
		}
	})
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
