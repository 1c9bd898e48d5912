package oracle

import (
	"cmp"
	"math"
	"slices"
)

// columnsOf returns the columns of a as floats.
func columnsOf(a *Matrix) [][]float64 {
	columns := make([][]float64, a.Cols)
	for k, x := range a.toFloat().Floats {
		columns[k%a.Cols] = append(columns[k%a.Cols], x)
	}
	return columns
}

func fromColumns(rows int, columns ...[]float64) *Matrix {
	return tabulate(rows, len(columns), true, func(i, j int) number { return float(columns[j][i]) })
}

func dot(x, y []float64) (sum float64) {
	for i := range x {
		sum += x[i] * y[i]
	}
	return sum
}

func scaled(x []float64, by float64) []float64 {
	y := make([]float64, len(x))
	for i := range x {
		y[i] = x[i] * by
	}
	return y
}

// A triplet is a singular value and its vectors.
type triplet struct {
	value       float64
	left, right []float64
}

// triplets returns those of a matrix of full column rank, from the largest down. By Hestenes's
// method, pairs of columns are turned until all are at right angles.
func triplets(a *Matrix) (all []triplet) {
	u, v := columnsOf(a), columnsOf(eye(a.Cols))
	for range 30 {
		for p := range u {
			for q := range p {
				sin, cos := math.Sincos(math.Atan2(2*dot(u[p], u[q]), dot(u[q], u[q])-dot(u[p], u[p])) / 2)
				for _, m := range [][][]float64{u, v} {
					for i := range m[p] {
						m[q][i], m[p][i] = cos*m[q][i]+sin*m[p][i], cos*m[p][i]-sin*m[q][i]
					}
				}
			}
		}
	}
	for j := range u {
		length := math.Sqrt(dot(u[j], u[j]))
		sign := math.Copysign(1, slices.Max(v[j])+slices.Min(v[j]))
		all = append(all, triplet{length, scaled(u[j], sign/length), scaled(v[j], sign)})
	}
	slices.SortFunc(all, func(a, b triplet) int { return cmp.Compare(b.value, a.value) })
	return all
}

// firstOf returns the left vectors, the values and the right vectors of the first k triplets, or of all if k is nil.
func firstOf(all []triplet, k *Matrix, a *Matrix) []*Matrix {
	if k != nil {
		count := k.only().natural()
		if count < 1 || count > len(all) {
			failf("k is out of range")
		}
		all = all[:count]
	}
	var lefts, rights [][]float64
	var values []float64
	for _, t := range all {
		lefts, values, rights = append(lefts, t.left), append(values, t.value), append(rights, t.right)
	}
	return []*Matrix{fromColumns(a.Rows, lefts...), fromColumns(len(all), values), fromColumns(a.Cols, rights...)}
}

// eigenpairs shifts a symmetric matrix until its eigenvalues are its singular values.
func eigenpairs(a, k *Matrix, which string) []*Matrix {
	needSquare(a)
	shift := 1 + 2*math.Sqrt(dot(a.toFloat().Floats, a.toFloat().Floats))
	all := triplets(tabulate(a.Rows, a.Cols, true, func(i, j int) number {
		if a.at(i, j).float64() != a.at(j, i).float64() {
			failf("the matrix is not symmetric")
		}
		return float(a.at(i, j).float64() + shift*boolean(i == j).float64())
	}))
	for j := range all {
		all[j].value -= shift
	}
	switch which {
	case "smallest":
		slices.Reverse(all)
	case "magnitude":
		slices.SortFunc(all, func(a, b triplet) int { return cmp.Compare(math.Abs(b.value), math.Abs(a.value)) })
	}
	return firstOf(all, k, a)[1:]
}

// gramSchmidt returns Q and R for a matrix of full column rank.
func gramSchmidt(a *Matrix) []*Matrix {
	q, r := columnsOf(a), columnsOf(zeros(a.Cols, a.Cols, true))
	for j := range q {
		for k := range j {
			r[j][k] = dot(q[k], q[j])
			for i := range q[j] {
				q[j][i] -= r[j][k] * q[k][i]
			}
		}
		r[j][j] = math.Sqrt(dot(q[j], q[j]))
		q[j] = scaled(q[j], 1/r[j][j])
	}
	return []*Matrix{fromColumns(a.Rows, q...), fromColumns(a.Cols, r...)}
}

// decomposition returns the results of a function that decomposes a matrix, or nil for any other function.
func decomposition(name string, args []*Matrix) []*Matrix {
	args = append(args, nil, nil, nil)
	switch a, k, which := args[0], args[1], args[2]; name {
	case "eig":
		return eigenpairs(a, nil, "smallest")
	case "eigs":
		return eigenpairs(a, k, text(cmp.Or(which, column([]byte("largest")))))
	case "svd":
		return firstOf(triplets(a), k, a)
	case "qr":
		return gramSchmidt(a)
	}
	return nil
}
