package oracle

import "fmt"

// nameOf returns the name of vertex v: a number, or a row of bytes.
func nameOf(names *Matrix, v int) string {
	switch {
	case v >= names.Rows:
		failf("there is no vertex %d among %d names", v, names.Rows)
	case names.Cols == 1 && names.IsFloat:
		fail(fmt.Errorf("a float as a name: %w", ErrUnsupported))
	case names.Cols == 1:
		return names.at(v, 0).String()
	}
	return text(tabulate(names.Cols, 1, names.IsFloat, func(j, _ int) number { return names.at(v, j) }))
}

func vertexCalled(names *Matrix, name string) int {
	for v := range names.Rows {
		if nameOf(names, v) == name {
			return v
		}
	}
	failf("no vertex is called %q", name)
	return -1
}
