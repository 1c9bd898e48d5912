package dense

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/balanced"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

func tabulate(n int, entry func(i, j int) float64) view {
	a := viewOf(make([]float64, n*n), n, n)
	for p := range a.data {
		a.data[p] = entry(p/n, p%n)
	}
	return a
}

func square(entries ...float64) view {
	n := int(math.Sqrt(float64(len(entries))))
	return viewOf(entries, n, n)
}

// when returns x if the condition holds, else 0.
func when(condition bool, x float64) float64 {
	if condition {
		return x
	}
	return 0
}

func diagonal(d ...float64) view {
	return tabulate(len(d), func(i, j int) float64 { return when(i == j, d[i]) })
}

func hilbert(n int) view {
	return tabulate(n, func(i, j int) float64 { return 1 / float64(i+j+1) })
}

// laplacian returns a matrix whose rows sum to 0.
func laplacian(n int, weight func(i, j int) float64) view {
	a := tabulate(n, func(i, j int) float64 { return when(i != j, -weight(i, j)) })
	for i := range n {
		a.row(i)[i] = -balanced.WideSum{}.PlusDot(make([]uint32, n), a.row(i), []float64{1}).Value()
	}
	return a
}

// rescaled multiplies the rows and columns of a by random powers of ten.
func rescaled(r *rand.Rand, a view) view {
	scales := make([]float64, 2*a.rows)
	for i := range scales {
		scales[i] = math.Pow10(r.IntN(201) - 100)
	}
	return tabulate(a.rows, func(i, j int) float64 { return a.at(i, j) * (scales[i] * scales[a.rows+j]) })
}

func factor(a view) *LU { return Factor(teamOf(1), slices.Clone(a.data), a.rows) }

func inverse(f *LU) []float64 {
	x := tabulate(f.n, func(i, j int) float64 { return when(i == j, 1) })
	f.Solve(teamOf(1), x.data, f.n, true)
	return x.data
}

// printed shows x as the language does, which has no -0.
func printed(x ...float64) string {
	shown := make([]float64, len(x))
	for i, v := range x {
		shown[i] = when(v != 0, v)
	}
	return fmt.Sprintf("%.15g", shown)
}

// exactInverse inverts a in rational numbers. The inverse is nil if det is 0.
func exactInverse(a view) (det float64, inv []float64) {
	n := a.rows
	rows := make([][]*big.Rat, n)
	for i := range rows {
		for _, x := range a.row(i) {
			rows[i] = append(rows[i], new(big.Rat).SetFloat64(x))
		}
		for j := range n {
			rows[i] = append(rows[i], new(big.Rat).SetFloat64(when(i == j, 1)))
		}
	}
	product := big.NewRat(1, 1)
	for k := range n {
		p := slices.IndexFunc(rows[k:], func(row []*big.Rat) bool { return row[k].Sign() != 0 })
		if p < 0 {
			return 0, nil
		}
		if p > 0 {
			rows[k], rows[k+p] = rows[k+p], rows[k]
			product.Neg(product)
		}
		product.Mul(product, rows[k][k])
		for i, row := range rows {
			if i != k {
				ratio := new(big.Rat).Quo(row[k], rows[k][k])
				for j, x := range row {
					x.Sub(x, new(big.Rat).Mul(ratio, rows[k][j]))
				}
			}
		}
	}
	for i, row := range rows {
		for _, x := range row[n:] {
			v, _ := x.Quo(x, row[i]).Float64()
			inv = append(inv, v)
		}
	}
	det, _ = product.Float64()
	return det, inv
}

func TestSmallSystemsPrintExactly(t *testing.T) {
	cases := []view{
		square(1, 2, 3, 4), square(0), square(-7), square(0, 1, 1, 0), square(3, 0, 1e-40, 1),
		square(1, 2, 3, 4, 5, 6, 7, 8, 9), square(1e300, 2e300, 3e-300, 4e-300),
		diagonal(1e-20, 1), diagonal(1e-300, 1e300), hilbert(5),
	}
	r := newRand()
	for range 600 {
		bound := 1 + r.IntN(9)
		cases = append(cases, tabulate(2+r.IntN(5), func(_, _ int) float64 { return float64(r.IntN(2*bound+1) - bound) }))
	}
	for _, a := range cases {
		det, inv := exactInverse(a)
		eachUnit(func(unit string) {
			f := factor(a)
			if f.Singular() != (inv == nil) || printed(f.Det()) != printed(det) {
				t.Errorf("%v on %s: singular %v with determinant %v, want %v", a.data, unit, f.Singular(), f.Det(), det)
			} else if inv != nil && printed(inverse(f)...) != printed(inv...) {
				t.Errorf("%v on %s: inverse %v, want %v", a.data, unit, inverse(f), inv)
			}
		})
	}
}

func TestSingularWhateverTheScale(t *testing.T) {
	r := newRand()
	ofRank := func(n, rank int) view {
		return square(models[PlusTimes].product(normals(r, n*rank), normals(r, rank*n), n, rank, n)...)
	}
	for _, c := range []struct {
		name     string
		a        view
		singular bool
	}{
		{"one to nine", square(1, 2, 3, 4, 5, 6, 7, 8, 9), true},
		{"magic square", square(16, 2, 3, 13, 5, 11, 10, 8, 9, 7, 6, 12, 4, 14, 15, 1), true},
		{"zero row", square(1, 2, 0, 0), true},
		{"zero column", square(1, 0, 2, 0), true},
		{"too many zeros", square(1, 2, 3, 4, 0, 0, 5, 0, 0), true},
		{"rank 59 of 60", ofRank(60, 59), true},
		{"rank 20 of 60", ofRank(60, 20), true},
		{"complete graph", laplacian(101, func(_, _ int) float64 { return 1 }), true},
		{"drifting walk", laplacian(90, func(i, j int) float64 { return when(j == i+1, 3) + when(j == i-1, 7) }), true},
		{"Hilbert 14", hilbert(14), true},
		{"Hilbert 10", hilbert(10), false},
		{"nearly equal rows", square(1, 1, 1, 1+1e-13), false},
		{"arrow", square(1, 1, 1, 1, 2, 0, 1, 0, 3), false},
		{"random", square(normals(r, 70*70)...), false},
		{"sparse", tabulate(50, func(i, j int) float64 { return when(i == j || r.IntN(12) == 0, r.NormFloat64()) }), false},
		{"upper triangle", tabulate(90, func(i, j int) float64 { return when(i <= j, r.NormFloat64()) }), false},
		{"lower triangle", tabulate(90, func(i, j int) float64 { return when(i >= j, r.NormFloat64()) }), false},
	} {
		eachUnit(func(unit string) {
			for trial, a := 0, c.a; trial < 10; trial, a = trial+1, rescaled(r, c.a) {
				if f := factor(a); f.Singular() != c.singular || c.singular && f.Det() != 0 {
					t.Errorf("%s on %s, trial %d: singular %v with determinant %v", c.name, unit, trial, f.Singular(), f.Det())
				}
			}
		})
	}
}

func TestDetRange(t *testing.T) {
	huge, tiny := slices.Repeat([]float64{0x1p900}, 20), slices.Repeat([]float64{0x1p-900}, 20)
	for _, c := range []struct {
		a    view
		want float64
	}{
		{diagonal(slices.Concat(huge, tiny, []float64{-3})...), -3},
		{diagonal(slices.Concat(tiny, huge)...), 1},
		{diagonal(0x1p-1074, 0x1p1023), 0x1p-51},
		{diagonal(huge...), inf},
		{diagonal(tiny...), 0},
		{tabulate(42, func(i, j int) float64 { return when(i+j == 41, 2) }), -0x1p42},
		{view{}, 1},
	} {
		if f := factor(c.a); f.Singular() || f.Det() != c.want {
			t.Errorf("size %d: singular %v with determinant %v, want %v", c.a.rows, f.Singular(), f.Det(), c.want)
		}
	}
}

func TestSolve(t *testing.T) {
	r, team := newRand(), teamOf(2)
	for _, s := range [][2]int{{1, 3}, {8, 1}, {9, 2}, {17, 17}, {33, 1}, {65, 40}, {128, 3}, {301, 29}} {
		n, cols := s[0], s[1]
		a, want := normals(r, n*n), normals(r, n*cols)
		b := models[PlusTimes].product(a, want, n, n, cols)
		eachUnit(func(unit string) {
			x := slices.Clone(b)
			Factor(team, slices.Clone(a), n).Solve(team, x, cols, false)
			AddScaled(x, -1, want)
			if worst := balanced.Largest(x); !(worst < 1e-9) {
				t.Errorf("%v on %s: off by %v", s, unit, worst)
			}
		})
	}
}

func TestSolveIgnoresThreads(t *testing.T) {
	const n = 280
	a := normals(newRand(), n*n)
	checkThreads(t, "Solve", func(team *work.Team) []float64 {
		f, x := Factor(team, slices.Clone(a), n), slices.Clone(a)
		f.Solve(team, x, n, false)
		return x
	})
}

func TestBalance(t *testing.T) {
	r := newRand()
	for n := 1; n <= 40; n++ {
		kept := r.Perm(n)
		a := tabulate(n, func(i, j int) float64 {
			return when(j == kept[i] || r.IntN(3) == 0, math.Ldexp(1+r.Float64(), r.IntN(2000)-1070))
		})
		rows := balanced.DenseRows(a.data, n)
		s, match := balanced.ByMatching(teamOf(1), rows, 0)
		if len(slices.Compact(slices.Sorted(slices.Values(match)))) != n {
			t.Fatalf("size %d: no permutation in %v", n, match)
		}
		s.Apply(teamOf(1), rows, a.data)
		for i, j := range match {
			if balanced.Largest(a.row(i)) >= 1 || a.at(i, int(j)) < 0.5 {
				t.Errorf("size %d: row %d, matched with %d, became %v", n, i, j, a.row(i))
			}
		}
	}
}
