package frontal

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/balanced"
	"github.com/blastoff-lang/bl2go/rtlib/internal/dense"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A front is a dense part of what is left of the matrix.
type front struct {
	dense.Square
	rows, cols []uint32 // their places
	own        int      // so many of the first have all their terms, and can be eliminated
	done       int      // so many have been

	// The panel that is being made. The square lacks its terms until it is closed.
	open      panel
	start     int
	ownsLists bool // no earlier panel sees rows and cols
	weights   []float64
}

// A pivot may be this much smaller than the rest of its row. Refinement makes up for what that loses.
const threshold = 0.01

func (f *front) row(i int) []float64 { return f.Data[i*f.Stride:][:f.N] }

// firstOf returns the first column, from a given one on, that matters in row i.
func (f *front) firstOf(i, from int) int {
	if f.Upper {
		return i
	}
	return from
}

// inRows calls do for runs of n rows that are about n long.
func inRows(t *work.Team, n int, do func(_, lo, hi int)) { t.Ranges(n, 1+work.Chunk()/n, do) }

// clear takes in as much of the margins as the kernels do, since a leftover there could be a slow subnormal number.
func (f *front) clear(t *work.Team) {
	data, stride, upper := f.Data, f.Stride, f.Upper
	if f.N*f.N < work.Grain/8 {
		clear(data[:f.N*stride])
		return
	}
	inRows(t, f.N, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			row := data[i*stride:][:stride]
			if upper {
				row = row[max(0, i-2*dense.Margin):]
			}
			clear(row)
		}
	})
}

// add adds a leftover, whose rows and columns go to those spots.
func (f *front) add(t *work.Team, spots []int32, vals []float64) {
	if n := len(spots); n*n < work.Chunk() {
		f.addRows(spots, vals, 0, n)
	} else {
		inRows(t, n, func(_, lo, hi int) { f.addRows(spots, vals, lo, hi) })
	}
}

func (f *front) addRows(spots []int32, vals []float64, lo, hi int) {
	for i := lo; i < hi; i++ {
		first := f.firstOf(i, 0)
		row, at := f.row(int(spots[i])), spots[first:]
		for k, x := range vals[i*len(spots)-first*(first-1)/2:][:len(at)] {
			row[at[k]] += x
		}
	}
}

// eliminate takes what pivots it can, and appends their panels. An unknown that has none goes to the end of the front's own.
// Only a root tries those again, since it has no parent to leave them to.
func (f *front) eliminate(w *worker, isRoot bool, panels []panel) []panel {
	for candidates, before := f.own, 0; f.done < candidates; {
		depth, width := min(f.own-f.done, stress.Threshold(32+32*min(f.N/512, 1), 2)), f.N-f.done
		f.start, f.ownsLists, f.weights = f.done, false, slices.Grow(f.weights[:0], 2*depth)
		f.open = panel{upper: w.take(depth * width)}
		if f.open.lower = f.open.upper; !f.Upper {
			f.open.lower = w.take(depth * width)
		}
		for f.open.pivots < depth && f.done < candidates {
			if !f.takePivot() {
				candidates--
				f.exchange(f.done, candidates)
			}
		}
		if f.open.pivots > 0 {
			f.open.rows, f.open.cols = f.rows[f.start:], f.cols[f.start:]
			panels = append(panels, f.open)
			rest := f.Square
			rest.Data, rest.N = rest.Data[f.done*f.Stride+f.done:], f.N-f.done
			dense.AddOuter(w.team, rest, f.weights, f.open.lower[f.open.pivots:], f.open.upper[f.open.pivots:], width)
			if terms := int64(f.open.pivots) * int64(rest.N) * int64(rest.N); terms > 1<<20 {
				if f.Upper {
					terms /= 2
				}
				w.progress.Share(float64(w.terms.Add(terms)) / w.Terms)
			}
		}
		if isRoot && f.done == candidates && f.done > before {
			candidates, before = f.own, f.done
		}
	}
	return panels
}

// takePivot works out the next row, and eliminates it if it has a safe pivot.
func (f *front) takePivot() bool {
	k, width := f.open.pivots, f.N-f.start
	row := f.open.upper[k*width+k : (k+1)*width]
	copy(row, f.row(f.done)[f.done:])
	f.addPanel(row, f.open.upper[k:], f.open.lower[k:])
	largest := balanced.Largest(row)
	if f.Upper {
		// In a definite matrix a small pivot has a small row, and no term exceeds the diagonal, which is at most 1.
		if size := math.Abs(row[0]); size < threshold*largest && largest*largest > 2*size {
			return false
		}
	} else if !f.chooseColumn(row, largest) {
		return false
	}
	weight := -1 / row[0]
	if weight-weight != 0 || largest-largest != 0 {
		return false
	}
	if !f.Upper {
		column := f.open.lower[k*width+k : (k+1)*width]
		for i, at := 0, f.done*f.Stride+f.done; i < len(column); i, at = i+1, at+f.Stride {
			column[i] = f.Data[at]
		}
		f.addPanel(column, f.open.lower[k:], f.open.upper[k:])
		column[0] = row[0]
	}
	f.weights, f.open.pivots, f.done = append(f.weights, weight), k+1, f.done+1
	return true
}

// addPanel adds the panel's terms to the next row, given U along and L across, or to the next column, given the reverse.
func (f *front) addPanel(line, along, across []float64) {
	width, scales := f.N-f.start, f.weights[f.open.pivots:2*f.open.pivots]
	for p, weight := range f.weights {
		scales[p] = weight * across[p*width]
	}
	dense.AddRows(line, along, width, scales)
}

// chooseColumn brings a safe pivot to the start of the next row, if the front's own columns have one.
func (f *front) chooseColumn(row []float64, largest float64) bool {
	best, size := 0, 8*math.Abs(row[0])
	if size >= largest {
		return true
	}
	for j, x := range row[:f.own-f.done] {
		if math.Abs(x) > size {
			best, size = j, math.Abs(x)
		}
	}
	if math.Abs(row[best]) < threshold*largest {
		return false
	}
	if best > 0 {
		row[0], row[best] = row[best], row[0]
		f.exchangeColumns(f.done, f.done+best)
	}
	return true
}

// exchange makes two unknowns change places, where p is the next.
func (f *front) exchange(p, q int) {
	if p == q {
		return
	}
	if !f.Upper {
		f.exchangeColumns(p, q)
		f.exchangeInPanel(f.rows, f.open.lower, p, q)
		exchangeAll(f.row(p)[p:], 1, f.row(q)[p:], 1, f.N-p)
		return
	}
	f.ownLists()
	f.exchangeInPanel(f.rows, f.open.upper, p, q)
	f.cols[p], f.cols[q] = f.cols[q], f.cols[p]
	exchangeAll(f.row(p)[p:], 1, f.row(q)[q:], 1, 1)
	exchangeAll(f.row(p)[p+1:], 1, f.Data[(p+1)*f.Stride+q:], f.Stride, q-p-1)
	exchangeAll(f.row(p)[q+1:], 1, f.row(q)[q+1:], 1, f.N-q-1)
}

func (f *front) exchangeColumns(p, q int) {
	f.ownLists()
	f.exchangeInPanel(f.cols, f.open.upper, p, q)
	exchangeAll(f.Data[p*f.Stride+p:], f.Stride, f.Data[p*f.Stride+q:], f.Stride, f.N-p)
}

func (f *front) ownLists() {
	if !f.ownsLists {
		f.rows, f.cols, f.ownsLists = slices.Clone(f.rows), slices.Clone(f.cols), true
	}
}

func (f *front) exchangeInPanel(places []uint32, lines []float64, p, q int) {
	width := f.N - f.start
	places[p], places[q] = places[q], places[p]
	exchangeAll(lines[p-f.start:], width, lines[q-f.start:], width, f.open.pivots)
}

func exchangeAll(x []float64, xStep int, y []float64, yStep, n int) {
	for k := range n {
		x[k*xStep], y[k*yStep] = y[k*yStep], x[k*xStep]
	}
}
