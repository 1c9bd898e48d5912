package dense

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func emptyBits(rows, cols int) bitMatrix {
	return bitsOf(make([]uint64, rows*ceilDiv(cols, 64)), rows, cols)
}

func randomBits(r *rand.Rand, rows, cols int, density float64) bitMatrix {
	m := emptyBits(rows, cols)
	for i := range rows {
		for j := range cols {
			if r.Float64() < density {
				m.row(i)[j/64] |= 1 << (j % 64)
			}
		}
	}
	return m
}

// countedProducts derives both products from the number of terms that are 1.
func countedProducts(a, b bitMatrix) (or, xor bitMatrix) {
	or, xor = emptyBits(a.rows, b.cols), emptyBits(a.rows, b.cols)
	for i := range a.rows {
		counts := make([]uint64, b.cols)
		for p := range a.cols {
			if a.row(i)[p/64]>>(p%64)&1 == 1 {
				row := b.row(p)
				for j := range counts {
					counts[j] += row[j/64] >> (j % 64) & 1
				}
			}
		}
		for j, count := range counts {
			or.row(i)[j/64] |= min(count, 1) << (j % 64)
			xor.row(i)[j/64] |= count % 2 << (j % 64)
		}
	}
	return or, xor
}

func TestBitProduct(t *testing.T) {
	r := newRand()
	for _, s := range [][3]int{
		{1, 1, 1}, {70, 130, 1}, {33, 64, 8}, {5, 65, 9}, {1, 300, 300}, {300, 1, 70},
		{260, 64, 64}, {250, 131, 257}, {230, 200, 449}, {2100, 70, 65},
	} {
		m, k, n := s[0], s[1], s[2]
		for _, density := range [][2]float64{{0, 0.5}, {0.02, 0.2}, {0.5, 0.02}, {0.5, 0.1}, {1, 1}} {
			a, b := randomBits(r, m, k, density[0]), randomBits(r, k, n, density[1])
			or, xor := countedProducts(a, b)
			for isXor, want := range map[bool]bitMatrix{false: or, true: xor} {
				for _, threads := range []int{1, 4} {
					c := slices.Repeat([]uint64{math.MaxUint64}, len(want.data))
					BitProduct(teamOf(threads), isXor, c, a.data, b.data, m, k, n)
					if !slices.Equal(c, want.data) {
						t.Errorf("shape %v, density %v, xor %v, %d threads: wrong product", s, density, isXor, threads)
					}
				}
			}
		}
	}
}
