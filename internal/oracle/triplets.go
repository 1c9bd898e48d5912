package oracle

// This file has the built-in functions that list a matrix's entries, or make one from such lists.

// fromTriplets takes the rows, the columns, the values, the size and perhaps the rule for repeats.
func fromTriplets(args []*Matrix) *Matrix {
	rule := "sum"
	if len(args) == 5 {
		rule = text(args[4])
	}
	combine, known := map[string]operator{
		"sum": add, "count": add, "min": smaller, "max": larger,
		"error": func(x, _ number) number { failf("a place is listed twice"); return x },
	}[rule]
	if !known {
		failf("%q is no rule for repeats", rule)
	}
	length := 1
	for _, list := range args[:3] {
		if list.len() != 1 {
			length = list.len()
		}
	}
	for _, list := range args[:3] {
		if !list.is(1, 1) && !list.is(length, 1) && list.len()+length > 0 {
			failf("need a column of %d or one number, have %s", length, list.shape())
		}
	}
	values := args[2]
	if rule == "count" {
		values = scalar(integer(1))
	}
	rows, cols := dimensions(args[3])
	m, placed := zeros(rows, cols, values.IsFloat), map[[2]int]bool{}
	for k := range length {
		i, j, x := args[0].stretched(k, 0).natural(), args[1].stretched(k, 0).natural(), values.stretched(k, 0)
		if i >= rows || j >= cols {
			failf("row %d, column %d is outside %s", i, j, m.shape())
		}
		if placed[[2]int{i, j}] {
			x = combine(m.at(i, j), x)
		}
		m.set(i, j, x)
		placed[[2]int{i, j}] = true
	}
	return m
}

// atNonZeros returns a column with what f gives at each place where mask is not 0.
func atNonZeros(mask *Matrix, isFloat bool, f func(i, j int) number) *Matrix {
	places := nonZeroIndices(mask.entries())
	return tabulate(len(places), 1, isFloat, func(k, _ int) number { return f(places[k]/mask.Cols, places[k]%mask.Cols) })
}
