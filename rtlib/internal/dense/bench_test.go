package dense

import (
	"fmt"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// measure times do, which takes the given number of ⊗, on every unit.
func measure(b *testing.B, name string, terms int, do func(*work.Team)) {
	eachUnit(func(unit string) {
		b.Run(name+"/"+unit, func(b *testing.B) {
			team := work.NewTeam()
			for b.Loop() {
				do(team)
			}
			b.ReportMetric(float64(terms)*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "terms/ns")
		})
	})
}

func BenchmarkProduct(b *testing.B) {
	r := newRand()
	for _, s := range [][3]int{{3, 3, 3}, {64, 64, 64}, {1000, 1000, 1000}, {1024, 1024, 1024}, {1024, 1024, 1}, {1, 1024, 1024}} {
		m, k, n := s[0], s[1], s[2]
		x, y, c := normals(r, m*k), normals(r, k*n), make([]float64, m*n)
		for _, model := range models {
			measure(b, fmt.Sprintf("%s/%dx%dx%d", model.name, m, k, n), m*k*n, func(t *work.Team) {
				Product(t, model.ring, c, x, y, m, k, n)
			})
		}
	}
}

func BenchmarkConvolve(b *testing.B) {
	const n = 1024
	r := newRand()
	for _, k := range []int{3, 7, 15} {
		a, kernel, c := normals(r, n*n), normals(r, k*k), make([]float64, (n-k+1)*(n-k+1))
		for _, model := range models {
			measure(b, fmt.Sprintf("%s/%dx%[2]d", model.name, k), len(c)*k*k, func(t *work.Team) {
				Convolve(t, model.ring, c, a, kernel, n, n, k, k, model.ring == PlusTimes)
			})
		}
	}
}

func BenchmarkBitProduct(b *testing.B) {
	const n = 4096
	for _, density := range []float64{0.01, 0.1, 0.5} {
		a, c := randomBits(newRand(), n, n, density), emptyBits(n, n)
		for _, xor := range []bool{false, true} {
			b.Run(fmt.Sprintf("density=%v/xor=%v", density, xor), func(b *testing.B) {
				team := work.NewTeam()
				for b.Loop() {
					BitProduct(team, xor, c.data, a.data, a.data, n, n, n)
				}
			})
		}
	}
}

func BenchmarkFactorAndSolve(b *testing.B) {
	for _, n := range []int{4, 32, 1024} {
		a, factors, x := normals(newRand(), n*n), make([]float64, n*n), make([]float64, n*n)
		measure(b, fmt.Sprint(n), n*n*n/3*4, func(t *work.Team) {
			copy(factors, a)
			copy(x, a)
			Factor(t, factors, n).Solve(t, x, n, false)
		})
	}
}
