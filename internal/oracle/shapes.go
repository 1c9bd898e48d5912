package oracle

// This file has the built-in functions that make or rearrange matrices.

// dimensions reads a size: n for n×n, or the column rows:cols.
func dimensions(size *Matrix) (rows, cols int) {
	if size.is(2, 1) {
		return size.nth(0).natural(), size.nth(1).natural()
	}
	n := size.only().natural()
	return n, n
}

func full(size *Matrix, x number) *Matrix {
	rows, cols := dimensions(size)
	return tabulate(rows, cols, x.isFloat, func(_, _ int) number { return x })
}

func eye(n int) *Matrix {
	return tabulate(n, n, false, func(i, j int) number { return boolean(i == j) })
}

func wholeRange(args []*Matrix) *Matrix {
	var lo, hi, step int64 = 0, 0, 1
	switch {
	case len(args) == 1 && args[0].is(2, 1):
		lo, hi = args[0].nth(0).whole(), args[0].nth(1).whole()
	case len(args) == 1:
		hi = args[0].only().whole()
	default:
		lo, hi = args[0].only().whole(), args[1].only().whole()
	}
	if len(args) == 3 {
		step = args[2].only().whole()
	}
	if step == 0 {
		failf("the step of a range is 0")
	}
	before := func(x, y int64) bool { return step > 0 && x < y || step < 0 && x > y }
	var values []int64
	for x := lo; before(x, hi) && len(values) <= maxEntries; x += step {
		values = append(values, x)
		if !before(x, x+step) {
			break // the next number is outside 64 bits, so past hi
		}
	}
	return column(values)
}

// random takes the top 53 bits of each output of splitmix64.
func random(size *Matrix, seed uint64) *Matrix {
	rows, cols := dimensions(size)
	return tabulate(rows, cols, true, func(i, j int) number {
		z := seed + uint64(i*cols+j+1)*0x9E3779B97F4A7C15
		z = (z ^ z>>30) * 0xBF58476D1CE4E5B9
		z = (z ^ z>>27) * 0x94D049BB133111EB
		z ^= z >> 31
		return float(float64(z>>11) / (1 << 53))
	})
}

type edge struct {
	row, col int
	weight   number
}

// placeEdges writes the edges into m, a new matrix of zeros, with that rule for repeats.
func placeEdges(m *Matrix, list []edge, rule string) *Matrix {
	combine, known := map[string]operator{
		"sum": add, "count": add, "min": smaller, "max": larger,
		"last":  func(_, y number) number { return y },
		"error": func(x, _ number) number { failf("a place is listed twice"); return x },
	}[rule]
	if !known {
		failf("%q is no rule for repeats", rule)
	}
	m, placed := zeros(m.Rows, m.Cols, m.IsFloat && rule != "count"), map[[2]int]bool{}
	for _, e := range list {
		if e.row >= m.Rows || e.col >= m.Cols {
			failf("the edge %d->%d is outside %s", e.row, e.col, m.shape())
		}
		if rule == "count" {
			e.weight = integer(1)
		}
		place := [2]int{e.row, e.col}
		if placed[place] {
			e.weight = combine(m.at(e.row, e.col), e.weight)
		}
		m.set(e.row, e.col, e.weight)
		placed[place] = true
	}
	return m
}

func fromEdges(e, size, repeats *Matrix) *Matrix {
	if e.Cols != 2 && e.Cols != 3 && !e.is(0, 0) {
		failf("edges need two or three columns, not %d", e.Cols)
	}
	list := make([]edge, e.Rows)
	for k := range list {
		list[k] = edge{e.at(k, 0).natural(), e.at(k, 1).natural(), integer(1)}
		if e.Cols == 3 {
			list[k].weight = e.at(k, 2)
		}
	}
	rows, cols := dimensions(size)
	rule := "min"
	if repeats != nil {
		rule = text(repeats)
	} else if e.Cols == 3 {
		rule = "error"
	}
	return placeEdges(zeros(rows, cols, e.IsFloat && e.Cols == 3), list, rule)
}

func edges(a *Matrix) *Matrix {
	places := nonZeroIndices(a.entries())
	return tabulate(len(places), 3, a.IsFloat, func(i, j int) number {
		k := places[i]
		return [3]number{integer(k / a.Cols), integer(k % a.Cols), a.nth(k)}[j]
	})
}

func reshape(a, size *Matrix) *Matrix {
	rows, cols := dimensions(size)
	// In floats, a product too large for 64 bits cannot wrap around to a.len().
	if float64(rows)*float64(cols) != float64(a.len()) {
		failf("cannot reshape %s to %d×%d", a.shape(), rows, cols)
	}
	return tabulate(rows, cols, a.IsFloat, func(i, j int) number { return a.nth(i*cols + j) })
}

func diag(a *Matrix) *Matrix {
	if a.Rows != 1 && a.Cols != 1 {
		return tabulate(min(a.Rows, a.Cols), 1, a.IsFloat, func(i, _ int) number { return a.at(i, i) })
	}
	return tabulate(a.len(), a.len(), a.IsFloat, func(i, j int) number {
		if i == j {
			return a.nth(i)
		}
		return integer(0)
	})
}

// band keeps the diagonals of a from lowest to highest.
func band(a *Matrix, lowest, highest int64) *Matrix {
	return tabulate(a.Rows, a.Cols, a.IsFloat, func(i, j int) number {
		if d := int64(j - i); lowest <= d && d <= highest {
			return a.at(i, j)
		}
		return integer(0)
	})
}

func kron(a, b *Matrix) *Matrix {
	return tabulate(a.Rows*b.Rows, a.Cols*b.Cols, a.IsFloat || b.IsFloat, func(i, j int) number {
		return multiply(a.at(i/b.Rows, j/b.Cols), b.at(i%b.Rows, j%b.Cols))
	})
}
