package interp_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// A fit is a problem of least squares, with its shortest answer.
type fit struct {
	rows        [][]float64 // of A, with b beside them
	units, want []float64
	isTied      bool // some columns that are not zero depend on others
}

// randomFit makes A from independent rows R and their sums, so that its rank is exact.
func randomFit(r *rand.Rand, spread int) (f fit) {
	n := 1 + r.IntN(9)
	rank, common := 1+r.IntN(n), 200*(r.IntN(5)-2)
	for range n {
		f.units = append(f.units, math.Ldexp(1, common+r.IntN(1+spread)))
	}
	// The shortest x with R x = c solves [I R^T; R 0] [x; y] = [0; c].
	system, lead := make([][]float64, n+rank), r.Perm(n)
	for i := range system {
		system[i] = make([]float64, n+rank+1)
	}
	for i, row := range system[n:] {
		row[lead[i]], row[n+rank] = f.units[lead[i]], float64(r.IntN(19)-9)
		for _, j := range lead[rank:] {
			row[j] = float64((r.IntN(7)-3)*r.IntN(2)) * f.units[j]
			f.isTied = f.isTied || row[j] != 0
		}
		for j := range n {
			system[j][j], system[j][n+i] = 1, row[j]
		}
	}
	_, solved := eliminated(system)
	for _, x := range solved[:n] {
		f.want = append(f.want, x[0])
	}

	// Each row comes twice, with errors that cancel.
	sum := make([]float64, n+1)
	for _, row := range system[n:] {
		for j := range n {
			sum[j] += row[j]
		}
		sum[n] += row[n+rank]
		miss := float64(r.IntN(3))
		f.rows = append(f.rows, append(slices.Clone(sum[:n]), sum[n]+miss), append(slices.Clone(sum[:n]), sum[n]-miss))
	}
	return f
}

func TestFitsAreRightOrRefusedInAnyUnits(t *testing.T) {
	for seed := range uint64(3 * *systemCount) {
		spread, copies := []int{0, 12, 40, 130}[seed%4], 1
		if seed%45 == 0 {
			copies = 1100 // too many for a dense decomposition
		}
		f := randomFit(rand.New(rand.NewPCG(seed, 28)), spread)
		got, err := printed(t, f.rows, fmt.Sprintf(`m = cols(S) - 1;
			x = leastSquares(kron(I(%d), S[:, range(m)]), kron(One(%[1]d:1), S[:, m]));
			for (j in range(m)) printf('%%.17g ', x[j]);`, copies))
		if err != nil {
			if !f.isTied || spread < 40 || !strings.Contains(err.Error(), "depend on one another") {
				t.Errorf("seed %d: %v", seed, err)
			}
			continue
		}
		// Each unknown is judged in its own unit, unless it can be traded for others.
		tolerance := func(j int) float64 { return 1e-9 / f.units[j] }
		if f.isTied {
			tolerance = func(int) float64 {
				return 1e-6*max(slices.Max(f.want), -slices.Min(f.want)) + 1e-13/slices.Min(f.units)
			}
		}
		for j, want := range f.want {
			if !(math.Abs(got[j]-want) <= tolerance(j)) {
				t.Errorf("seed %d: unknown %d is %v, want %v", seed, j, got[j], want)
				break
			}
		}
	}
}

// What no answer can fit magnifies rounding by the square of the condition number.
func TestLooseFitsAreRightOrRefused(t *testing.T) {
	for bits := 2; bits < 34; bits += 2 {
		// Small; tall; and large and sparse
		for _, copies := range []string{"1", "One(3000:1)", "I(600)"} {
			rows := [][]float64{{1, 1, 1}, {1, 1 + math.Ldexp(1, -bits), 2}, {3, 3, 3}}
			got, err := printed(t, rows, fmt.Sprintf(`A = S[:, range(2)]; copies = %s;
				x = leastSquares(kron(copies, A : A), kron(One(rows(copies):1), (+%%A + S[:, 2]) : (+%%A - S[:, 2])));
				printf('%%.17g', max(abs(x[0] - 1), abs(x[1] - 1)));`, copies))
			if err != nil && (bits <= 10 || !strings.Contains(err.Error(), "nearly depend")) || err == nil && !(got[0] < 1e-5) {
				t.Errorf("columns that differ by 2^-%d, times %s: off by %v, %v", bits, copies, got, err)
			}
		}
	}
}
