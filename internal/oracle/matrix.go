package oracle

import (
	"fmt"
	"math/big"
)

// maxEntries bounds the entries of a matrix, and each of its dimensions.
const maxEntries = 1_000_000

// A Matrix holds its entries row by row: in Floats if IsFloat, and otherwise in Ints.
type Matrix struct {
	Rows, Cols int
	IsFloat    bool
	Ints       []int64
	Floats     []float64

	wide map[int]*big.Float // the entries that those cannot hold; see Unbounded
}

// String shows the shape, kind and entries, for the message of a failed test.
func (m *Matrix) String() string {
	if m.IsFloat {
		return fmt.Sprintf("%s float %v", m.shape(), m.Floats)
	}
	return fmt.Sprintf("%s integer %v", m.shape(), m.Ints)
}

func zeros(rows, cols int, isFloat bool) *Matrix {
	if rows > maxEntries || cols > maxEntries || rows*cols > maxEntries {
		fail(ErrTooLong)
	}
	if isFloat {
		return &Matrix{Rows: rows, Cols: cols, IsFloat: true, Floats: make([]float64, rows*cols)}
	}
	return &Matrix{Rows: rows, Cols: cols, Ints: make([]int64, rows*cols)}
}

// tabulate calls entry row by row. The result is float if isFloat is set or
// any entry is a float.
func tabulate(rows, cols int, isFloat bool, entry func(i, j int) number) *Matrix {
	m := zeros(rows, cols, isFloat)
	for i := range rows {
		for j := range cols {
			m.set(i, j, entry(i, j))
		}
	}
	return m
}

func nothing() *Matrix { return zeros(0, 0, false) }

func scalar(x number) *Matrix {
	return tabulate(1, 1, false, func(_, _ int) number { return x })
}

func column[N int | int64 | byte](values []N) *Matrix {
	return tabulate(len(values), 1, false, func(i, _ int) number { return integer(values[i]) })
}

func (m *Matrix) len() int { return m.Rows * m.Cols }

func (m *Matrix) shape() string { return fmt.Sprintf("%d×%d", m.Rows, m.Cols) }

func (m *Matrix) is(rows, cols int) bool { return m.Rows == rows && m.Cols == cols }

func (m *Matrix) at(i, j int) number { return m.nth(i*m.Cols + j) }

// nth returns entry k in row order.
func (m *Matrix) nth(k int) number {
	if m.IsFloat {
		x := float(m.Floats[k])
		x.wide = m.wide[k]
		return x
	}
	return number{i: m.Ints[k], wide: m.wide[k]}
}

// stretched is at, with a dimension of 1 repeated without end.
func (m *Matrix) stretched(i, j int) number {
	return m.at(min(i, m.Rows-1), min(j, m.Cols-1))
}

func (m *Matrix) entries() []number {
	all := make([]number, m.len())
	for k := range all {
		all[k] = m.nth(k)
	}
	return all
}

func (m *Matrix) row(i int) *Matrix {
	return tabulate(1, m.Cols, m.IsFloat, func(_, j int) number { return m.at(i, j) })
}

// set writes to a matrix that is still being made. A float makes all of it float.
func (m *Matrix) set(i, j int, x number) {
	if x.isFloat && !m.IsFloat {
		*m = *m.toFloat()
	}
	k := i*m.Cols + j
	if m.IsFloat {
		x = x.toFloat()
		m.Floats[k] = x.f
	} else {
		m.Ints[k] = x.i
	}
	if unbounded {
		if m.wide == nil {
			m.wide = make(map[int]*big.Float)
		}
		m.wide[k] = x.wide
	}
}

func (m *Matrix) apply(isFloat bool, f func(number) number) *Matrix {
	return tabulate(m.Rows, m.Cols, isFloat, func(i, j int) number { return f(m.at(i, j)) })
}

func (m *Matrix) toFloat() *Matrix { return m.apply(true, number.toFloat) }

func (m *Matrix) count(holds func(number) bool) int {
	n := 0
	for k := range m.len() {
		if holds(m.nth(k)) {
			n++
		}
	}
	return n
}

// isTrue is the truth of a condition.
func (m *Matrix) isTrue() bool { return m.count(number.isPositive) == m.len() }

// only returns the entry of a matrix that must be 1×1.
func (m *Matrix) only() number {
	if !m.is(1, 1) {
		failf("need a 1×1 value, have %s", m.shape())
	}
	return m.nth(0)
}

// vector returns the entries of a matrix that must be a row, a column or empty.
func (m *Matrix) vector() []number {
	if m.Rows > 1 && m.Cols > 1 {
		failf("need a row or a column, have %s", m.shape())
	}
	return m.entries()
}

func needSquare(a *Matrix) {
	if a.Rows != a.Cols {
		failf("need a square matrix, have %s", a.shape())
	}
}

func needSameShape(a, b *Matrix) {
	if !a.is(b.Rows, b.Cols) {
		failf("shapes %s and %s differ", a.shape(), b.shape())
	}
}
