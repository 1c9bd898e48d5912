package interp_test

import (
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interp"
	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/rtlib"
)

var systemCount = flag.Int("systems", 100, "how many linear systems to check against 600 bits")

// randomSystem returns the rows of A with b beside them, and whether A is far from singular.
func randomSystem(r *rand.Rand) (rows [][]float64, regular bool) {
	n, kind := 3+r.IntN(34), r.IntN(5)
	rows = make([][]float64, n)
	gap := math.Pow(10, -float64(r.IntN(18)))
	for i := range rows {
		rows[i] = make([]float64, n+1)
		for _, j := range []int{(i + 1) % n, max(i-1, 0), i + r.IntN(n-i)*r.IntN(2)} {
			rows[i][j] = -r.Float64()
		}
		sum := 0.0
		for j, x := range rows[i] {
			if j != i {
				sum -= x
			}
		}
		// Dominant; so much so that the answer falls steeply; indefinite; nearly singular; and anything.
		rows[i][i] = []float64{2 * sum, 1e4 * sum, 1.5 * sum * float64(1-i%2*2), sum * (1 + gap), r.NormFloat64()}[kind]
		if kind != 1 || i == 0 {
			rows[i][n] = r.NormFloat64()
		}
	}
	for k := 0; k < n && n%3 > 0; k++ {
		rowUnit, colUnit := math.Pow(10, 20*r.NormFloat64()), math.Pow(10, float64(n%3-1)*10*r.NormFloat64())
		for j := range rows[k] {
			rows[k][j] *= rowUnit
		}
		for _, row := range rows {
			row[k] *= colUnit
		}
	}
	return rows, kind < 3 || kind == 3 && gap > 1e-7
}

func wide(x float64) *big.Float { return new(big.Float).SetPrec(600).SetFloat64(x) }

// eliminated returns the determinant, and for each row the solution followed by the inverse.
func eliminated(rows [][]float64) (det *big.Float, solved [][]float64) {
	n, a := len(rows), [][]*big.Float{}
	for i, row := range rows {
		a = append(a, nil)
		for _, x := range append(row[:n+1:n+1], make([]float64, n)...) {
			a[i] = append(a[i], wide(x))
		}
		a[i][n+1+i] = wide(1)
	}
	det = wide(1)
	for k := range a {
		for i := k + 1; i < n; i++ {
			if wide(0).Abs(a[i][k]).Cmp(wide(0).Abs(a[k][k])) > 0 {
				a[i], a[k], det = a[k], a[i], det.Neg(det)
			}
		}
		if det.Mul(det, a[k][k]).Sign() == 0 {
			return det, nil
		}
		for i := range a {
			factor := wide(0).Quo(a[i][k], a[k][k])
			for j := k; i != k && factor.Sign() != 0 && j < len(a[i]); j++ {
				a[i][j].Sub(a[i][j], wide(0).Mul(factor, a[k][j]))
			}
		}
	}
	for i, row := range a {
		solved = append(solved, nil)
		for _, x := range row[n:] {
			f, _ := wide(0).Quo(x, row[i]).Float64()
			solved[i] = append(solved[i], f)
		}
	}
	return det, solved
}

// printed returns what a program prints, given the matrix S.
func printed(t *testing.T, rows [][]float64, program string) (numbers []float64, err error) {
	literal := strings.NewReplacer("] [", "; ", " ", ", ", "[[", "[", "]]", "]").Replace(fmt.Sprintf("%.17e", rows))
	tree, err := frontend.Load(&source.File{Name: "test.bl", Text: fmt.Sprintf("S = %s; n = rows(S); %s", literal, program)})
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	err = interp.Run(rtlib.WithOutput(t.Context(), &out), sample{tree: tree}.lowered(t, true), nil, nil)
	for word := range strings.FieldsSeq(out.String()) {
		x, _ := strconv.ParseFloat(word, 64)
		numbers = append(numbers, x)
	}
	return numbers, err
}

func TestSystemsAreSolvedRightOrRefused(t *testing.T) {
	alsoUnder(t, "tiny", "factors", "factors,tiny") // by iteration, and by sparse factors
	for seed := range uint64(*systemCount) {
		rows, regular := randomSystem(rand.New(rand.NewPCG(seed, 26)))
		got, err := printed(t, rows, "for (x in solve(S[:, range(n)], S[:, n])) printf('%.17g ', x);")
		if err != nil {
			if regular || !strings.Contains(err.Error(), "singular") {
				t.Errorf("seed %d: %v", seed, err)
			}
			continue
		}
		_, solved := eliminated(rows)
		n, mostSure := len(rows), math.Inf(1)
		for i, want := range solved {
			// How far relative changes of 1 in all entries could move this unknown
			reach := 0.0
			for k, row := range rows {
				terms := math.Abs(row[n])
				for j, other := range solved {
					terms += math.Abs(row[j] * other[0])
				}
				reach += math.Abs(want[1+k]) * terms
			}
			if mostSure = min(mostSure, math.Abs(got[i]/want[0]-1)); !(math.Abs(got[i]-want[0]) <= 0x1p-39*reach) {
				t.Errorf("seed %d: unknown %d is %v, want %v", seed, i, got[i], want[0])
				break
			}
		}
		if !(mostSure < 1e-5) {
			t.Errorf("seed %d: no unknown has five digits", seed)
		}
	}
}

func TestDeterminantsOfIntegersAreExact(t *testing.T) {
	alsoUnder(t, "factors")
	for seed := range uint64(*systemCount) {
		// Adding rows to each other keeps the determinant, and makes the entries far larger than it.
		r := rand.New(rand.NewPCG(seed, 27))
		n := 2 + r.IntN(8)
		rows := make([][]float64, n)
		for i := range rows {
			rows[i] = make([]float64, n+1)
			rows[i][i] = float64(r.IntN(199) - 99)
		}
		for range r.IntN(60) {
			from, to, times := r.IntN(n), r.IntN(n), float64(r.IntN(199)-99)
			for j := 0; from != to && j < n; j++ {
				if rows[to][j] += times * rows[from][j]; math.Abs(rows[to][j]) > 1e12 {
					times = 0
				}
			}
			if times == 0 {
				break
			}
		}
		det, _ := eliminated(rows)
		whole, _ := new(big.Int).SetString(det.Text('f', 0), 10)
		want, _ := whole.Float64()
		got, err := printed(t, rows, "printf('%.17g', det(toInteger(S[:, range(n)])));")
		if err != nil || got[0] != want && (math.Abs(want) < 0x1p64 || math.Abs(got[0]/want-1) > 1e-6) {
			t.Errorf("seed %d: got %v, %v; want %v", seed, got, err, want)
		}
	}
}
