package oracle

import (
	"errors"
	"math"
	"reflect"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend/ast"
)

func ints(rows, cols int, entries ...int64) *Matrix {
	return &Matrix{Rows: rows, Cols: cols, Ints: append([]int64{}, entries...)}
}

func floats(rows, cols int, entries ...float64) *Matrix {
	return &Matrix{Rows: rows, Cols: cols, IsFloat: true, Floats: append([]float64{}, entries...)}
}

func TestValues(t *testing.T) {
	want := func(want *Matrix) func(*Matrix, error) {
		return func(got *Matrix, err error) {
			t.Helper()
			if err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("got %v, %v; want %v", got, err, want)
			}
		}
	}
	m, inf := ints(2, 2, 1, 2, 3, 4), math.Inf(1)

	want(ints(2, 1, 1, 3))(Unary(ast.PlusReduce, "minplus", m))
	want(floats(2, 1, inf, inf))(Unary(ast.PlusReduce, "minplus", ints(2, 0)))
	want(ints(2, 2, 7, 10, 15, 22))(Binary(ast.Product, "arithmetic", m, m))
	want(ints(1, 1, 0))(Binary(ast.And, "arithmetic", m, ints(1, 1, -1)))
	want(ints(2, 1, 3, 1))(Select(m, ints(2, 1, 1, 0)))
	want(ints(2, 2, 1, 2, 13, 4))(Store(ast.Plus, "arithmetic", m, ints(1, 1, 5), ints(2, 1, 1, 1)))
	want(floats(2, 2, 0.5, 2, 3, 4))(Store(ast.NoOp, "arithmetic", m, floats(1, 1, 0.5), ints(1, 1, 0)))
	want(ints(2, 2, 1, 2, 3, 4))(m, nil)

	// The first two outputs of splitmix64 from the state 0.
	want(floats(1, 2, (0xE220A8397B1DCDAF>>11)*0x1p-53, (0x6E789E6AA1B965F4>>11)*0x1p-53))(
		Call("random", ints(2, 1, 1, 2), ints(1, 1, 0)))
}

func TestValueErrors(t *testing.T) {
	huge := ints(1, 1, math.MaxInt64)
	if _, err := Binary(ast.Plus, "arithmetic", huge, huge); !errors.Is(err, ErrOverflow) {
		t.Errorf("a sum outside 64 bits gives %v", err)
	}
	if _, err := Call("Zero", huge); !errors.Is(err, ErrTooLong) {
		t.Errorf("a huge matrix gives %v", err)
	}
	if _, err := Call("argc"); !errors.Is(err, ErrUnsupported) {
		t.Errorf("argc without a program gives %v", err)
	}
	if _, err := Call("abs"); err == nil {
		t.Error("abs accepts no arguments")
	}
	if _, err := Unary(ast.Not, "tropical", huge); err == nil {
		t.Error("an unknown semiring is accepted")
	}
}
