package oracle

// This file has the built-in functions that list a matrix's entries, or make one from such lists.

// fromTriplets takes the rows, the columns, the values, the size and perhaps the rule for repeats.
func fromTriplets(args []*Matrix) *Matrix {
	rule := "sum"
	if len(args) == 5 {
		rule = text(args[4])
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
	list := make([]edge, length)
	for k := range list {
		list[k] = edge{args[0].stretched(k, 0).natural(), args[1].stretched(k, 0).natural(), args[2].stretched(k, 0)}
	}
	rows, cols := dimensions(args[3])
	return placeEdges(zeros(rows, cols, args[2].IsFloat), list, rule)
}

// atNonZeros returns a column with what f gives at each place where mask is not 0.
func atNonZeros(mask *Matrix, isFloat bool, f func(i, j int) number) *Matrix {
	places := nonZeroIndices(mask.entries())
	return tabulate(len(places), 1, isFloat, func(k, _ int) number { return f(places[k]/mask.Cols, places[k]%mask.Cols) })
}
