package dense

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

var inf = math.Inf(1)

// A model is a ring written the obvious way.
type model struct {
	name        string
	ring        Ring
	plus, times func(x, y float64) float64
	infinities  []float64 // those that cannot meet to give NaN
}

func sum(x, y float64) float64     { return x + y }
func times(x, y float64) float64   { return x * y }
func smaller(x, y float64) float64 { return min(x, y) }
func larger(x, y float64) float64  { return max(x, y) }

var models = []model{
	{"PlusTimes", PlusTimes, sum, times, []float64{inf}},
	{"MinPlus", MinPlus, smaller, sum, []float64{inf}},
	{"MaxPlus", MaxPlus, larger, sum, []float64{-inf}},
	{"MaxMin", MaxMin, larger, smaller, []float64{inf, -inf}},
	{"MinMax", MinMax, smaller, larger, []float64{inf, -inf}},
}

// operand returns whole numbers, whose sums are exact in any order, and enough
// infinities to reach some sums of the given number of terms but not all.
func (m model) operand(r *rand.Rand, size, terms int) []float64 {
	x := make([]float64, size)
	for i := range x {
		switch {
		case r.IntN(4*terms) == 0:
			x[i] = m.infinities[r.IntN(len(m.infinities))]
		case m.ring == PlusTimes:
			x[i] = float64(1 + r.IntN(1000))
		default:
			x[i] = float64(r.IntN(200_001) - 100_000)
		}
	}
	return x
}

func (m model) product(a, b []float64, rows, k, cols int) []float64 {
	c := make([]float64, rows*cols)
	for i := range rows {
		for j := range cols {
			s := m.times(a[i*k], b[j])
			for p := 1; p < k; p++ {
				s = m.plus(s, m.times(a[i*k+p], b[p*cols+j]))
			}
			c[i*cols+j] = s
		}
	}
	return c
}

func newRand() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func normals(r *rand.Rand, size int) []float64 {
	x := make([]float64, size)
	for i := range x {
		x[i] = r.NormFloat64()
	}
	return x
}

func teamOf(size int) *work.Team {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(size))
	return work.NewTeam()
}

// eachUnit calls do with each of this processor's units in use, portable first.
func eachUnit(do func(unit string)) {
	for _, u := range units {
		restore, _ := UseVectorUnit(u.name)
		do(u.name)
		restore()
	}
}

// checkUnits checks that on every unit, compute overwrites its argument with want
// and writes nothing on either side.
func checkUnits(t *testing.T, what string, want []float64, compute func(c []float64)) {
	t.Helper()
	const margin, filler = 32, 0.5
	eachUnit(func(unit string) {
		padded := slices.Repeat([]float64{filler}, len(want)+2*margin)
		compute(padded[margin:][:len(want)])
		for i, got := range padded {
			expected := filler
			if margin <= i && i < margin+len(want) {
				expected = want[i-margin]
			}
			if got != expected {
				t.Errorf("%s on %s: entry %d is %v, want %v", what, unit, i-margin, got, expected)
				return
			}
		}
	})
}

// checkThreads checks that compute gives the same bits on one and four threads.
func checkThreads(t *testing.T, what string, compute func(*work.Team) []float64) {
	t.Helper()
	sameBits := func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) }
	eachUnit(func(unit string) {
		if !slices.EqualFunc(compute(teamOf(1)), compute(teamOf(4)), sameBits) {
			t.Errorf("%s on %s differs between 1 and 4 threads", what, unit)
		}
	})
}

func TestProduct(t *testing.T) {
	shapes := [][3]int{
		{8, 32, 24}, {9, 33, 25}, {17, 128, 47}, {7, 257, 23}, {13, 515, 9}, {11, 19, 487}, {1031, 7, 5},
		{700, 401, 1}, {1, 300, 1100}, {3, 70, 1300}, {600, 2, 450}, {300, 1, 1}, {1, 5000, 1},
	}
	for n := 1; n <= 130; n++ { // every tail of every kernel
		shapes = append(shapes, [3]int{1 + n%3, 1 + n%19, n}, [3]int{1 + n%4, n, 1})
	}
	for n := 1; n <= 25; n++ {
		shapes = append(shapes, [3]int{16 + n%9, 30 + n, 24 + n})
	}
	r, team := newRand(), teamOf(2)
	for _, model := range models {
		for _, s := range shapes {
			m, k, n := s[0], s[1], s[2]
			a, b := model.operand(r, m*k, k), model.operand(r, k*n, k)
			checkUnits(t, fmt.Sprint(model.name, s), model.product(a, b, m, k, n), func(c []float64) {
				Product(team, model.ring, c, a, b, m, k, n)
			})
		}
	}
}

func TestProductOfInfinities(t *testing.T) {
	for _, model := range models {
		for _, x := range []float64{inf, -inf} {
			for _, s := range [][3]int{{3, 37, 1}, {1, 5, 11}, {17, 17, 29}} {
				m, k, n := s[0], s[1], s[2]
				a, b := slices.Repeat([]float64{x}, m*k), slices.Repeat([]float64{x}, k*n)
				checkUnits(t, fmt.Sprint(model.name, s, x), model.product(a, b, m, k, n), func(c []float64) {
					Product(teamOf(1), model.ring, c, a, b, m, k, n)
				})
			}
		}
	}
}

func TestProductIgnoresThreads(t *testing.T) {
	r := newRand()
	for _, s := range [][3]int{{203, 300, 251}, {900, 700, 1}, {2, 400, 1500}} {
		m, k, n := s[0], s[1], s[2]
		a, b := normals(r, m*k), normals(r, k*n)
		checkThreads(t, fmt.Sprint(s), func(team *work.Team) []float64 {
			c := make([]float64, m*n)
			Product(team, PlusTimes, c, a, b, m, k, n)
			return c
		})
	}
}

func TestTinyWorkDoesNotAllocate(t *testing.T) {
	team, a, c := teamOf(4), normals(newRand(), 9), make([]float64, 9)
	allocations := testing.AllocsPerRun(10, func() {
		Product(team, PlusTimes, c, a, a, 3, 3, 3)
		Product(team, MinPlus, c, a, a, 3, 3, 1)
		Convolve(team, MaxMin, c, a, a, 3, 3, 2, 2, true)
	})
	if allocations != 0 {
		t.Errorf("got %v allocations", allocations)
	}
}

func TestStoppedTeam(t *testing.T) {
	const n = 128
	team := teamOf(2)
	team.Stop(context.Canceled)
	a, c, words := normals(newRand(), n*n), make([]float64, n*n), make([]uint64, 4*n)
	for name, call := range map[string]func(){
		"Product":    func() { Product(team, PlusTimes, c, a, a, n, n, n) },
		"Convolve":   func() { Convolve(team, PlusTimes, c, a, a, n, n, 9, 9, true) },
		"BitProduct": func() { BitProduct(team, true, words[:2*n], words[2*n:], words[2*n:], n, n, n) },
		"Factor":     func() { Factor(team, a, n) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if e, ok := recover().(*fault.Error); !ok || !errors.Is(e.Err, context.Canceled) {
					t.Errorf("got fault %v, want the cancellation", e)
				}
			}()
			call()
		})
	}
}

func TestUseVectorUnit(t *testing.T) {
	best := currentUnit()
	if _, ok := UseVectorUnit("abacus"); ok || currentUnit() != best {
		t.Error("an unknown unit was accepted")
	}
	restore, ok := UseVectorUnit("portable")
	if !ok || currentUnit() != &portable {
		t.Error("the portable unit was not selected")
	}
	if restore(); currentUnit() != best {
		t.Error("the best unit was not restored")
	}
}

func TestUnitsFitScratch(t *testing.T) {
	for _, u := range units {
		if u.lanes > maxLanes || u.tileRows > maxTileRows || u.tileCols > maxTileCols {
			t.Errorf("%s has %d lanes and a tile of %d×%d", u.name, u.lanes, u.tileRows, u.tileCols)
		}
	}
}

func TestSparseProduct(t *testing.T) {
	r := newRand()
	for _, m := range models {
		for _, n := range []int{2, 3, 8, 13, 16, 71, 150} {
			const rows, inner = 9, 12
			whole, b := wholeNumbers(r, rows*inner), wholeNumbers(r, inner*n)
			a := Rows{Ptr: []int{0}}
			for p, x := range whole {
				if p/inner == 4 || r.IntN(3) > 0 { // row 4 is empty
					whole[p] = zeros[m.ring]
				} else {
					a.Idx, a.Vals = append(a.Idx, uint32(p%inner)), append(a.Vals, x)
				}
				if p%inner == inner-1 {
					a.Ptr = append(a.Ptr, len(a.Idx))
				}
			}
			checkUnits(t, fmt.Sprint("ring ", m.ring, ", ", n, " columns"), m.product(whole, b, rows, inner, n), func(c []float64) {
				SparseProduct(work.NewTeam(), m.ring, c, a, b, n)
			})
		}
	}
}

func wholeNumbers(r *rand.Rand, size int) []float64 {
	numbers := make([]float64, size)
	for i := range numbers {
		numbers[i] = float64(r.IntN(200) - 100)
	}
	return numbers
}
