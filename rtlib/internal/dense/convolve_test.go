package dense

import (
	"fmt"
	"math"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

func (m model) convolve(a, kernel view) (c []float64) {
	for i := range a.rows - kernel.rows + 1 {
		for j := range a.cols - kernel.cols + 1 {
			s := m.times(kernel.at(0, 0), a.at(i, j))
			for p := 1; p < len(kernel.data); p++ {
				s = m.plus(s, m.times(kernel.data[p], a.at(i+p/kernel.cols, j+p%kernel.cols)))
			}
			c = append(c, s)
		}
	}
	return c
}

func TestConvolve(t *testing.T) {
	shapes := [][4]int{
		{1, 1, 1, 1}, {7, 9, 7, 9}, {200, 1, 5, 1}, {40, 6, 3, 6}, {9, 40, 4, 38}, {30, 30, 30, 1},
		{190, 201, 3, 3}, {2, 1700, 2, 200}, {700, 20, 30, 20}, {400, 22, 15, 20},
	}
	for n := 1; n <= 130; n++ {
		shapes = append(shapes, [4]int{2 + n%3, n + n%5, 1 + n%2, 1 + n%5})
	}
	r, team := newRand(), teamOf(2)
	for _, model := range models {
		for _, s := range shapes {
			rows, cols, kernelRows, kernelCols := s[0], s[1], s[2], s[3]
			terms := kernelRows * kernelCols
			a, kernel := model.operand(r, rows*cols, terms), model.operand(r, terms, terms)
			want := model.convolve(viewOf(a, rows, cols), viewOf(kernel, kernelRows, kernelCols))
			checkUnits(t, fmt.Sprint(model.name, s), want, func(c []float64) {
				Convolve(team, model.ring, c, a, kernel, rows, cols, kernelRows, kernelCols, true)
			})
		}
	}
}

func TestConvolveIgnoresThreads(t *testing.T) {
	r := newRand()
	a, kernel := normals(r, 150*333), normals(r, 5*7)
	checkThreads(t, "Convolve", func(team *work.Team) []float64 {
		c := make([]float64, 146*327)
		Convolve(team, PlusTimes, c, a, kernel, 150, 333, 5, 7, true)
		return c
	})
}

func TestConvolveReportsInfAndNaN(t *testing.T) {
	kernel := []float64{0, 1, 1, 0}
	for _, shape := range [][2]int{{3, 3}, {500, 300}, {3, 150_001}} {
		rows, cols := shape[0], shape[1]
		a, c := normals(newRand(), rows*cols), make([]float64, (rows-1)*(cols-1))
		// The first and the last entry are multiplied by 0, and the end of the first row only by 1.
		// An entry whose square overflows is no reason to report.
		for at, entry := range map[int]float64{0: math.Inf(1), cols - 1: math.Inf(1), len(a) - 1: math.Inf(1), 1: 1e200} {
			old, want := a[at], math.IsInf(entry, 0)
			a[at] = entry
			eachUnit(func(unit string) {
				if got := Convolve(teamOf(2), PlusTimes, c, a, kernel, rows, cols, 2, 2, true); got != want {
					t.Errorf("%v with %v at %d, on %s: reported %v", shape, entry, at, unit, got)
				}
			})
			a[at] = old
		}
	}
}
