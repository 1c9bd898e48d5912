package oracle

import "slices"

// This file has the built-in functions that rank entries.

func greater(x, y number) bool { return less(y, x) }

// sortOrder is the order of sort, in which nan comes last.
func sortOrder(x, y number) int {
	before := func(x, y number) bool { return less(x, y) || !x.isNaN() && y.isNaN() }
	switch {
	case before(x, y):
		return -1
	case before(y, x):
		return 1
	}
	return 0
}

// firstBest finds the first nan, or else the first entry that no other beats.
func firstBest(v []number, beats func(x, y number) bool) number {
	if len(v) == 0 {
		failf("there are no entries to choose from")
	}
	best := 0
	for k, x := range v {
		if x.isNaN() {
			return integer(k)
		}
		if beats(x, v[best]) {
			best = k
		}
	}
	return integer(best)
}

func rowFirstBest(a *Matrix, beats func(x, y number) bool) *Matrix {
	return tabulate(a.Rows, 1, false, func(i, _ int) number { return firstBest(a.row(i).entries(), beats) })
}

func witnesses(a, x, wanted *Matrix) *Matrix {
	if !x.is(a.Cols, 1) || !wanted.is(a.Rows, 1) {
		failf("%s and %s are not columns that fit %s", x.shape(), wanted.shape(), a.shape())
	}
	return tabulate(a.Rows, 1, false, func(i, _ int) number {
		for j := range a.Cols {
			if wanted.nth(i).isNonZero() && a.at(i, j).isNonZero() && x.nth(j).isNonZero() {
				return integer(j)
			}
		}
		return integer(-1)
	})
}

func argsort(v []number) *Matrix {
	order := make([]int, len(v))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(i, j int) int { return sortOrder(v[i], v[j]) })
	return column(order)
}

func sorted(a *Matrix) *Matrix {
	v := a.vector()
	slices.SortFunc(v, sortOrder)
	return tabulate(a.Rows, a.Cols, a.IsFloat, func(i, j int) number { return v[i+j] })
}

func topK(a *Matrix, k int) *Matrix {
	kept := zeros(a.Rows, a.Cols, a.IsFloat)
	for i := range a.Rows {
		row := a.row(i).entries()
		cols := nonZeroIndices(row)
		slices.SortStableFunc(cols, func(p, q int) int { return sortOrder(row[q], row[p]) })
		for _, j := range cols[:min(k, len(cols))] {
			kept.set(i, j, row[j])
		}
	}
	return kept
}

func cumsum(a *Matrix) *Matrix {
	v, sum := a.vector(), integer(0)
	return tabulate(a.Rows, a.Cols, a.IsFloat, func(i, j int) number {
		sum = add(sum, v[i+j])
		return sum
	})
}
