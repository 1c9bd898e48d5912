package solver

import (
	"cmp"
	"math"
	"slices"
)

// A tridiagonal is a symmetric matrix. beside[j] joins j and j+1; the last joins it to what comes next.
type tridiagonal struct{ diagonal, beside []float64 }

// A ritzPair is an eigenvalue of a tridiagonal and its vector.
type ritzPair struct {
	value  float64
	vector []float64
	spike  float64 // joins it to what comes next; its magnitude is the length of the residual
}

// rotation returns the turn that takes x, y to r, 0.
func rotation(x, y float64) (cos, sin, r float64) {
	if r = math.Sqrt(x*x + y*y); !(0x1p-400 < r && r < 0x1p400) {
		if r = math.Hypot(x, y); r == 0 {
			return 1, 0, 0
		}
	}
	return x / r, y / r, r
}

func rotate(x, y []float64, cos, sin float64) {
	y = y[:len(x)]
	for k := range x {
		x[k], y[k] = cos*x[k]+sin*y[k], cos*y[k]-sin*x[k]
	}
}

// pairs returns all of t's, from the largest down, by QR steps with Wilkinson's shift.
func (t tridiagonal) pairs() []ritzPair {
	n := len(t.diagonal)
	d, e, pairs, room := slices.Clone(t.diagonal), slices.Clone(t.beside), make([]ritzPair, n), make([]float64, n*n)
	for j := range pairs {
		pairs[j].vector, room[j*n+j] = room[j*n:][:n], 1
	}
	for hi := n - 1; hi > 0; {
		lo := hi
		for lo > 0 && math.Abs(e[lo-1]) > roundoff*(math.Abs(d[lo-1])+math.Abs(d[lo]))+0x1p-500 {
			lo--
		}
		if lo == hi {
			hi--
			continue
		}
		half := (d[hi-1] - d[hi]) / 2
		shift := d[hi] - e[hi-1]*e[hi-1]/(half+math.Copysign(math.Hypot(half, e[hi-1]), half))
		for j, x, bulge := lo, d[lo]-shift, e[lo]; j < hi; j++ {
			cos, sin, r := rotation(x, bulge)
			if j > lo {
				e[j-1] = r
			}
			z := (d[j+1]-d[j])*sin + 2*cos*e[j]
			d[j], d[j+1], e[j] = d[j]+sin*z, d[j+1]-sin*z, cos*z-e[j]
			if x = e[j]; j+1 < hi {
				bulge, e[j+1] = sin*e[j+1], cos*e[j+1]
			}
			rotate(pairs[j].vector, pairs[j+1].vector, cos, sin)
		}
	}
	for j := range pairs {
		pairs[j].value, pairs[j].spike = d[j], t.beside[n-1]*pairs[j].vector[n-1]
	}
	slices.SortStableFunc(pairs, func(a, b ritzPair) int { return cmp.Compare(b.value, a.value) })
	return pairs
}

// tridiagonalOf turns the vectors of some pairs among themselves until only the last has a spike, and returns their matrix.
func tridiagonalOf(pairs []ritzPair) (t tridiagonal) {
	n := len(pairs)
	rows := slices.Collect(slices.Chunk(make([]float64, n*(n+1)), n+1))
	for j, p := range pairs {
		rows[j][j], rows[j][n] = p.value, p.spike
	}
	for col := n; col > 1; col-- {
		for j := range col - 1 {
			cos, sin, _ := rotation(rows[j+1][col], rows[j][col])
			rotate(rows[j+1][:col+1], rows[j], cos, sin)
			rotate(pairs[j+1].vector, pairs[j].vector, cos, sin)
			for _, row := range rows[:col] {
				rotate(row[j+1:j+2], row[j:], cos, sin)
			}
		}
	}
	for j, row := range rows {
		t.diagonal, t.beside = append(t.diagonal, row[j]), append(t.beside, row[j+1])
	}
	return t
}
