package oracle

import (
	"errors"
	"fmt"
	"math"
)

var realFunctions = map[string]func(float64) float64{
	"sqrt": math.Sqrt, "exp": math.Exp, "expm1": math.Expm1, "log": math.Log, "log1p": math.Log1p,
	"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "tanh": math.Tanh,
}

// callPure applies a built-in function to as many arguments as it accepts.
func callPure(name string, args []*Matrix) *Matrix {
	var padded [3]*Matrix
	copy(padded[:], args)
	a, b, c := padded[0], padded[1], padded[2]

	switch name {
	case "Zero":
		if b != nil {
			return zeros(a.only().natural(), b.only().natural(), false)
		}
		return full(a, integer(0))
	case "full":
		return full(a, b.only())
	case "I":
		return eye(a.only().natural())
	case "range":
		return wholeRange(args)
	case "random":
		return random(a, uint64(b.only().whole()))
	case "fromEdges":
		return fromEdges(a, b, c)
	case "fromTriplets":
		return fromTriplets(args)

	case "rows":
		return scalar(integer(a.Rows))
	case "cols":
		return scalar(integer(a.Cols))
	case "reshape":
		return reshape(a, b)
	case "diag":
		return diag(a)
	case "tril":
		return band(a, math.MinInt64, b.only().whole())
	case "triu":
		return band(a, b.only().whole(), math.MaxInt64)
	case "kron":
		return kron(a, b)
	case "edges":
		return edges(a)
	case "rowIndices":
		return atNonZeros(a, false, func(i, _ int) number { return integer(i) })
	case "colIndices":
		return atNonZeros(a, false, func(_, j int) number { return integer(j) })
	case "valuesAt":
		needSameShape(a, b)
		return atNonZeros(b, a.IsFloat, a.at)
	case "rangeFromVector":
		return column(nonZeroIndices(a.vector()))

	case "nnz":
		return scalar(integer(a.count(number.isNonZero)))
	case "any":
		return scalar(boolean(a.count(number.isNonZero) > 0))
	case "where":
		return where(a, b, c)
	case "min":
		return broadcast(smaller, a.IsFloat || b.IsFloat, a, b)
	case "max":
		return broadcast(larger, a.IsFloat || b.IsFloat, a, b)
	case "div":
		return division(quotient, a, b)
	case "mod":
		return division(remainder, a, b)
	case "abs":
		return a.apply(a.IsFloat, magnitude)
	case "sqrt", "exp", "expm1", "log", "log1p", "sin", "cos", "tan", "tanh":
		return inFloats(realFunctions[name], a)
	case "atan2":
		return broadcast(func(y, x number) number { return float(math.Atan2(y.float64(), x.float64())) }, true, a, b)
	case "isNan":
		return a.apply(false, func(x number) number { return boolean(math.IsNaN(x.float64())) })
	case "round":
		if a.IsFloat {
			return inFloats(math.Round, a)
		}
		return a
	case "floor":
		return a.apply(a.IsFloat, floor)
	case "toFloat":
		return a.toFloat()
	case "toInteger":
		return a.apply(false, number.toInteger)
	case "cumsum":
		return cumsum(a)

	case "argmin":
		return scalar(firstBest(a.vector(), less))
	case "argmax":
		return scalar(firstBest(a.vector(), greater))
	case "rowArgmin":
		return rowFirstBest(a, less)
	case "rowArgmax":
		return rowFirstBest(a, greater)
	case "witnesses":
		return witnesses(a, b, c)
	case "topK":
		return topK(a, b.only().natural())
	case "argsort":
		return argsort(a.vector())
	case "sort":
		return sorted(a)

	case "det":
		return determinant(a)
	case "solve":
		return solve(a, b)

	case "toString":
		return column([]byte(toString(a)))
	case "label":
		return column([]byte(nameOf(a, b.only().natural())))
	case "vertex":
		return scalar(integer(vertexCalled(a, text(b))))
	case "vertices":
		return verticesOf(a, b)
	case "format":
		return column([]byte(sprintf(text(a), args[1:])))
	case "date":
		return dateOf(text(a))
	case "toNumber":
		return scalar(parseNumber(text(a)))
	case "error":
		if len(args) == 1 {
			fail(errors.New(text(a)))
		}
		fail(errors.New(sprintf(text(a), args[1:])))
	}
	panic(failure{fmt.Errorf("%s: %w", name, ErrUnsupported)})
}

func where(c, a, b *Matrix) *Matrix {
	rows, cols := commonShape(c, a, b)
	return tabulate(rows, cols, a.IsFloat || b.IsFloat, func(i, j int) number {
		if c.stretched(i, j).isNonZero() {
			return a.stretched(i, j)
		}
		return b.stretched(i, j)
	})
}

func division(f operator, a, b *Matrix) *Matrix {
	if b.count(number.isZero) > 0 {
		failf("division by zero")
	}
	return broadcast(f, a.IsFloat || b.IsFloat, a, b)
}

func inFloats(f func(float64) float64, a *Matrix) *Matrix {
	return a.apply(true, func(x number) number { return float(f(x.float64())) })
}

func nonZeroIndices(v []number) []int {
	var indices []int
	for k, x := range v {
		if x.isNonZero() {
			indices = append(indices, k)
		}
	}
	return indices
}
