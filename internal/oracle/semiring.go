package oracle

import (
	"math"

	"github.com/blastoff-lang/bl2go/frontend/ast"
)

// A semiring defines the operators that follow it.
type semiring struct {
	plus, times operator
	zero, one   number

	// admit is set where results are always integers. It turns an operand's
	// entry into one of the semiring's own, or refuses it.
	admit func(number) number

	// declared is set where plus and times may give either kind for either kind.
	declared bool
}

var (
	infinity      = float(math.Inf(1))
	minusInfinity = float(math.Inf(-1))

	arithmetic = semiring{plus: add, times: multiply, zero: integer(0), one: integer(1)}
)

var semirings = map[string]semiring{
	"arithmetic": arithmetic,
	"logical": {plus: union, times: intersection, zero: integer(0), one: integer(1),
		admit: func(x number) number { return boolean(x.isNonZero()) }},
	"maxmin":  {plus: larger, times: smaller, zero: minusInfinity, one: infinity},
	"minmax":  {plus: smaller, times: larger, zero: infinity, one: integer(0)},
	"maxplus": {plus: larger, times: add, zero: minusInfinity, one: integer(0)},
	"minplus": {plus: smaller, times: add, zero: infinity, one: integer(0)},
	"gf2": {plus: xor, times: intersection, zero: integer(0), one: integer(1),
		admit: func(x number) number { return integer(x.whole() & 1) }},
	"powerset": {plus: union, times: intersection, zero: integer(0), one: integer(-1),
		admit: number.toInteger},
}

func union(x, y number) number        { return integer(x.i | y.i) }
func intersection(x, y number) number { return integer(x.i & y.i) }
func xor(x, y number) number          { return integer(x.i ^ y.i) }

func builtinSemiring(name string) semiring {
	s, ok := semirings[name]
	if !ok {
		failf("no built-in semiring is called %q", name)
	}
	return s
}

// otimes is ⊗: times, except that the empty sum absorbs everything.
func (s *semiring) otimes(x, y number) number {
	switch {
	case equal(x, s.zero):
		return x
	case equal(y, s.zero):
		return y
	}
	return s.times(x, y)
}

// entrywise returns ⊕ for ast.Plus and ⊗ for ast.Times.
func (s *semiring) entrywise(op ast.Op) operator {
	if op == ast.Plus {
		return s.plus
	}
	return s.otimes
}

// fold combines n terms from left to right; empty is used only if there are none.
func fold(f operator, empty number, n int, term func(k int) number) number {
	if n == 0 {
		return empty
	}
	x := term(0)
	for k := 1; k < n; k++ {
		x = f(x, term(k))
	}
	return x
}

// An operation is a definition in a semiring. Its operands have one kind.
type operation func(s semiring, a, b *Matrix) *Matrix

// perform brings a and b to the kind that s works in, and applies op to them.
func (s semiring) perform(op operation, a, b *Matrix) *Matrix {
	switch {
	case s.admit != nil:
		return op(s, a.apply(false, s.admit), b.apply(false, s.admit))
	case s.declared:
		return s.performDeclared(op, a, b)
	case a.IsFloat != b.IsFloat:
		return op(s, a.toFloat(), b.toFloat())
	}
	return op(s, a, b)
}

// performDeclared tries op in integers, and starts again in floats if plus or
// times gave one.
func (s semiring) performDeclared(op operation, a, b *Matrix) *Matrix {
	if !a.IsFloat && !b.IsFloat {
		sawFloat := false
		result := op(s.then(func(x number) number {
			sawFloat = sawFloat || x.isFloat
			return x
		}), a, b)
		if !sawFloat {
			return result
		}
	}
	return op(s.then(number.toFloat), a.toFloat(), b.toFloat())
}

// then returns s with every result of plus and times passed through f.
func (s semiring) then(f func(number) number) semiring {
	plus, times := s.plus, s.times
	s.plus = func(x, y number) number { return f(plus(x, y)) }
	s.times = func(x, y number) number { return f(times(x, y)) }
	return s
}

func (s semiring) product(a, b *Matrix) *Matrix {
	if a.Cols != b.Rows {
		failf("cannot multiply %s by %s", a.shape(), b.shape())
	}
	isFloat := a.IsFloat || a.Cols == 0 && s.zero.isFloat
	return tabulate(a.Rows, b.Cols, isFloat, func(i, j int) number {
		return fold(s.plus, s.zero, a.Cols, func(k int) number { return s.otimes(a.at(i, k), b.at(k, j)) })
	})
}

func (s semiring) convolve(a, kernel *Matrix) *Matrix {
	if kernel.len() == 0 || kernel.Rows > a.Rows || kernel.Cols > a.Cols {
		failf("a %s kernel does not fit in %s", kernel.shape(), a.shape())
	}
	return tabulate(a.Rows-kernel.Rows+1, a.Cols-kernel.Cols+1, a.IsFloat, func(i, j int) number {
		return fold(s.plus, s.zero, kernel.len(), func(k int) number {
			return s.otimes(a.at(i+k/kernel.Cols, j+k%kernel.Cols), kernel.nth(k))
		})
	})
}

func (s semiring) sumRows(a, _ *Matrix) *Matrix      { return foldRows(s.plus, s.zero, a) }
func (s semiring) multiplyRows(a, _ *Matrix) *Matrix { return foldRows(s.otimes, s.one, a) }

func foldRows(f operator, empty number, a *Matrix) *Matrix {
	isFloat := a.IsFloat || a.Cols == 0 && empty.isFloat
	return tabulate(a.Rows, 1, isFloat, func(i, _ int) number {
		return fold(f, empty, a.Cols, func(j int) number { return a.at(i, j) })
	})
}

func (s semiring) identity(a, _ *Matrix) *Matrix {
	return tabulate(a.Rows, a.Cols, a.IsFloat || mixed(s.zero, s.one), func(i, j int) number {
		if i == j {
			return s.one
		}
		return s.zero
	})
}

func (s semiring) power(a *Matrix, k int64) *Matrix {
	needSquare(a)
	switch {
	case k > maxEntries || k < -maxEntries:
		fail(ErrTooLong)
	case k == 0:
		return s.perform(semiring.identity, a, a)
	case k < 0:
		a, k = solve(a, eye(a.Rows)), -k
	}
	p := a
	for range k - 1 {
		p = s.perform(semiring.product, p, a)
	}
	return p
}
