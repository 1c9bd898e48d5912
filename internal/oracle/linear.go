package oracle

import "math"

func determinant(a *Matrix) *Matrix {
	_, det, _ := eliminate(a, zeros(a.Rows, 0, true))
	return scalar(float(det))
}

func solve(a, b *Matrix) *Matrix {
	x, _, regular := eliminate(a, b)
	if !regular {
		failf("the matrix is singular")
	}
	return x
}

// eliminate solves a*x = b by Gauss-Jordan elimination with partial pivoting,
// and finds the determinant of a on the way. A matrix counts as singular when
// a pivot is lost in the rounding of the row that it came from.
func eliminate(a, b *Matrix) (x *Matrix, det float64, regular bool) {
	needSquare(a)
	if b.Rows != a.Rows {
		failf("cannot solve %s for %s", a.shape(), b.shape())
	}
	n := a.Rows
	type equation struct {
		terms []float64 // a row of a, then the same row of b
		noise float64
	}
	system := make([]equation, n)
	for i := range system {
		eq := &system[i]
		eq.terms = append(a.row(i).toFloat().Floats, b.row(i).toFloat().Floats...)
		for _, t := range eq.terms[:n] {
			eq.noise = max(eq.noise, math.Abs(t)*float64(n)*0x1p-52)
		}
	}

	det = 1
	for k := range n {
		best := k
		for i := k + 1; i < n; i++ {
			if math.Abs(system[i].terms[k]) > math.Abs(system[best].terms[k]) {
				best = i
			}
		}
		if best != k {
			system[k], system[best] = system[best], system[k]
			det = -det
		}
		pivot := system[k].terms[k]
		if math.Abs(pivot) <= system[k].noise {
			return nil, 0, false
		}
		det *= pivot
		for i, eq := range system {
			if i == k {
				continue
			}
			factor := eq.terms[k] / pivot
			for j := k; j < len(eq.terms); j++ {
				eq.terms[j] -= factor * system[k].terms[j]
			}
		}
	}
	return tabulate(n, b.Cols, true, func(i, j int) number {
		return float(system[i].terms[n+j] / system[i].terms[i])
	}), det, true
}
