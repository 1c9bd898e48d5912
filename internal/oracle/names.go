package oracle

import (
	"fmt"
	"time"
)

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

func verticesOf(names, others *Matrix) *Matrix {
	return tabulate(others.Rows, 1, false, func(i, _ int) number {
		for v := range names.Rows {
			if nameOf(names, v) == nameOf(others, i) {
				return integer(v)
			}
		}
		return integer(-1)
	})
}

// dateOf knows only ISO 8601.
func dateOf(written string) *Matrix {
	for _, layout := range []string{time.DateOnly, time.DateTime, time.RFC3339} {
		if t, err := time.Parse(layout, written); err == nil {
			return scalar(float(float64(t.Unix())))
		}
	}
	panic(failure{fmt.Errorf("the date %q: %w", written, ErrUnsupported)})
}
