package oracle

import (
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
)

// admit returns the cell that parameter k of fn names, given its argument's.
func admit(fn *ast.Func, k int, arg *cell) *cell {
	t := fn.ParamType(k)
	converted := asType(t, arg.value)
	if t == builtin.MatrixType || fn.Writes[k] {
		return arg
	}
	return &cell{converted}
}

// asType returns a as a value of type t, or fails.
func asType(t builtin.Type, a *Matrix) *Matrix {
	switch t {
	case builtin.MatrixType:
		return a
	case builtin.NamesType:
		if a.IsFloat && a.Cols > 1 {
			failf("rows of floats are no names")
		}
		return a
	case builtin.IntType, builtin.FloatType:
		a = scalar(a.only())
	}
	if a.is(0, 0) {
		a = zeros(0, 1, false)
	}
	if a.Cols != 1 {
		failf("%s is a column, not %s", t, a.shape())
	}
	if t == builtin.FloatType || t == builtin.FloatsType {
		return a.toFloat()
	}
	return a.apply(false, func(x number) number {
		if t == builtin.TextType && x.natural() > 255 {
			failf("%v is not a byte", x)
		}
		return x.toInteger()
	})
}
