package oracle

import "github.com/blastoff-lang/bl2go/frontend/ast"

func unary(op ast.Op, s semiring, a *Matrix) *Matrix {
	switch op {
	case ast.Neg:
		return a.apply(a.IsFloat, negate)
	case ast.Not:
		return a.apply(false, func(x number) number { return boolean(x.isZero()) })
	case ast.PlusReduce:
		return s.perform(semiring.sumRows, a, a)
	case ast.TimesReduce:
		return s.perform(semiring.multiplyRows, a, a)
	case ast.Transpose:
		return tabulate(a.Cols, a.Rows, a.IsFloat, func(i, j int) number { return a.at(j, i) })
	case ast.Size:
		return column([]int{a.Rows, a.Cols})
	}
	panic("oracle: unknown unary operator " + op)
}

func binary(op ast.Op, s semiring, a, b *Matrix) *Matrix {
	isFloat := a.IsFloat || b.IsFloat
	switch op {
	case ast.Plus, ast.Times:
		needSameShape(a, b)
		return s.perform(func(s semiring, a, b *Matrix) *Matrix {
			return broadcast(s.entrywise(op), a.IsFloat, a, b)
		}, a, b)
	case ast.Product:
		return s.perform(semiring.product, a, b)
	case ast.Convolve:
		return s.perform(semiring.convolve, a, b)
	case ast.Power:
		return s.power(a, b.only().whole())

	case ast.Minus:
		needSameShape(a, b)
		return broadcast(subtract, isFloat, a, b)
	case ast.Divide:
		if b.only().isZero() && a.count(number.isZero) > 0 {
			failf("0 / 0")
		}
		return broadcast(divide, true, a, scalar(b.only()))
	case ast.Concat:
		return concat(a, b)
	case ast.And:
		return scalar(boolean(a.isTrue() && b.isTrue()))
	case ast.Or:
		return scalar(boolean(a.isTrue() || b.isTrue()))

	case ast.DotPlus:
		return broadcast(add, isFloat, a, b)
	case ast.DotMinus:
		return broadcast(subtract, isFloat, a, b)
	case ast.DotTimes:
		return broadcast(multiply, isFloat, a, b)
	case ast.DotDivide:
		return broadcast(divide, true, a, b)
	case ast.DotPower:
		if isFloat || b.count(number.isNegative) > 0 {
			return broadcast(raise, true, a.toFloat(), b)
		}
		return broadcast(raise, false, a, b)

	case ast.DotEqual, ast.DotNotEqual, ast.DotLess, ast.DotLessEq, ast.DotGreater, ast.DotGreaterEq:
		return compare(op[1:], a, b)
	case ast.Equal, ast.Less, ast.LessEq, ast.Greater, ast.GreaterEq:
		needSameShape(a, b)
		return scalar(boolean(compare(op, a, b).isTrue()))
	case ast.NotEqual:
		return scalar(boolean(!binary(ast.Equal, s, a, b).isTrue()))
	}
	panic("oracle: unknown binary operator " + op)
}

var relations = map[ast.Op]func(x, y number) bool{
	ast.Equal:     equal,
	ast.NotEqual:  func(x, y number) bool { return !equal(x, y) },
	ast.Less:      less,
	ast.LessEq:    func(x, y number) bool { return less(x, y) || equal(x, y) },
	ast.Greater:   func(x, y number) bool { return less(y, x) },
	ast.GreaterEq: func(x, y number) bool { return less(y, x) || equal(x, y) },
}

// compare applies an undotted relation entry by entry.
func compare(relation ast.Op, a, b *Matrix) *Matrix {
	holds := relations[relation]
	return broadcast(func(x, y number) number { return boolean(holds(x, y)) }, false, a, b)
}

func broadcast(f operator, isFloat bool, a, b *Matrix) *Matrix {
	rows, cols := commonShape(a, b)
	return tabulate(rows, cols, isFloat, func(i, j int) number { return f(a.stretched(i, j), b.stretched(i, j)) })
}

// commonShape returns the shape to which all the operands stretch.
func commonShape(operands ...*Matrix) (rows, cols int) {
	stretch := func(m, n int) int {
		if m == 1 {
			return n
		}
		if n != 1 && n != m {
			failf("cannot broadcast a dimension of %d with one of %d", m, n)
		}
		return m
	}
	rows, cols = 1, 1
	for _, a := range operands {
		rows, cols = stretch(rows, a.Rows), stretch(cols, a.Cols)
	}
	return rows, cols
}

func concat(a, b *Matrix) *Matrix {
	if a.Cols != b.Cols && !a.is(0, 0) && !b.is(0, 0) {
		failf("cannot stack %s on %s", a.shape(), b.shape())
	}
	return tabulate(a.Rows+b.Rows, max(a.Cols, b.Cols), a.IsFloat || b.IsFloat, func(i, j int) number {
		if i < a.Rows {
			return a.at(i, j)
		}
		return b.at(i-a.Rows, j)
	})
}
