package progen

import (
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
)

// This file applies operators to values that already have suitable shapes.

var (
	relationOps = []ast.Op{ast.Equal, ast.NotEqual, ast.Less, ast.LessEq, ast.Greater, ast.GreaterEq}

	operatorHelpers = map[ast.Op]string{ast.Plus: "oplus", ast.Times: "otimes", ast.Product: "mul"}
)

func followsSemiring(op ast.Op) bool {
	return op == ast.Plus || op == ast.Times || op == ast.Product || op == ast.Convolve
}

// binary returns `a op b` for any operator but the powers and divisions,
// narrowing the operands where the result needs it.
func (g *generator) binary(op ast.Op, a, b value) value {
	if followsSemiring(op) {
		a, b = g.admit(a), g.admit(b)
	}
	v := g.infix(op, a, b)
	if !v.fits(exact) {
		a, b = g.within(a, modest), g.within(b, modest)
		v = g.infix(op, a, b)
	}
	if name := operatorHelpers[op]; name != "" && g.chance(8) {
		return call(v.shape, v.bound, g.helper(name), a, b)
	}
	return v
}

// infix is binary for operands that must stay as they are.
func (g *generator) infix(op ast.Op, a, b value) value {
	v := value{shape: a.stretch(b.shape), bound: bit}
	switch op {
	case ast.Plus:
		v.level, v.bound = sumLevel, g.rings.plus(a.bound, b.bound)
	case ast.Times:
		v.level, v.bound = termLevel, g.rings.times(a.bound, b.bound)
	case ast.Product:
		v.level, v.shape = termLevel, shape{a.rows, b.cols}
		v.bound = g.rings.sum(a.cols, g.rings.times(a.bound, b.bound))
	case ast.Convolve:
		v.level, v.shape = termLevel, shape{a.rows - b.rows + 1, a.cols - b.cols + 1}
		v.bound = g.rings.sum(b.entries(), g.rings.times(a.bound, b.bound))
	case ast.Minus, ast.DotMinus, ast.DotPlus:
		v.level, v.bound = sumLevel, a.plus(b.bound)
	case ast.DotTimes:
		v.level, v.bound = termLevel, a.times(b.bound)
	case ast.Concat:
		v.level, v.shape, v.bound = concatLevel, shape{a.rows + b.rows, max(a.cols, b.cols)}, a.or(b.bound)
	case ast.And:
		v.level, v.shape = andLevel, scalar
	case ast.Or:
		v.level, v.shape = orLevel, scalar
	default:
		v.level = compareLevel
		if op[0] != '.' {
			v.shape = scalar
		}
	}
	left := v.level
	if left == compareLevel { // comparisons do not chain
		left++
	}
	v.text = a.at(left) + " " + string(op) + " " + b.at(v.level+1)
	return v
}

func (g *generator) transpose(a value) value {
	if g.chance(6) {
		return call(a.flipped(), a.bound, g.helper("flip"), a)
	}
	return value{a.at(notLevel) + "^T", powerLevel, a.flipped(), a.bound}
}

func (g *generator) not(a value) value {
	if g.chance(6) {
		return call(a.shape, bit, g.helper("outside"), a)
	}
	return value{"!" + a.at(notLevel), notLevel, a.shape, bit}
}

func negate(a value) value {
	operand := a.at(prefixLevel)
	startsWithNumber := strings.Contains("0123456789.i", operand[:1]) // i is for inf
	signWouldJoinNumber := startsWithNumber && a.level >= selectLevel && a.level != atomLevel
	if strings.HasPrefix(operand, "-") || signWouldJoinNumber {
		operand = "(" + operand + ")"
	}
	return value{"-" + operand, prefixLevel, a.shape, a.signed()}
}

// halve divides by a power of two, which is exact.
func (g *generator) halve(a value) value {
	a = g.within(a, bound{max: exact.max, frac: exact.frac - 2, wild: true})
	a.frac += 2
	text := a.at(termLevel) + pick(g, " / ", " ./ ") + pick(g, "2", "-2", "4", "2.0")
	return value{text, termLevel, a.shape, a.signed()}
}

// powerBase is what may be raised to the third power. It is finite because
// repeated squaring relies on distributing, which fails for inf.
var powerBase = bound{max: 9, frac: 2}

func (g *generator) power(a value, k int) value {
	a = g.admit(g.within(a, powerBase))
	return value{a.at(notLevel) + "^" + integer(k).text, powerLevel, a.shape, g.powerBound(a, k)}
}

func (g *generator) powerBound(a value, k int) bound {
	if k == 0 {
		return g.rings.constants()
	}
	b := a.bound
	for range k - 1 {
		b = g.rings.sum(max(a.cols, 1), g.rings.times(b, a.bound))
	}
	return b
}

func (g *generator) dotPower(a, exponent value) value {
	a, exponent = g.within(a, powerBase), modulo(g.within(exponent, whole), 4)
	b := a.times(a.bound).times(a.bound)
	return value{a.at(notLevel) + " .^ " + exponent.text, powerLevel, a.stretch(exponent.shape), b}
}

// summand returns a, made fit for n of its entries to be combined with ⊕, and their bound.
func (g *generator) summand(a value, n int) (value, bound) {
	if a = g.admit(a); !g.rings.sum(n, a.bound).fits(exact) {
		a = g.within(a, modest)
	}
	return a, g.rings.sum(n, a.bound)
}

// factor is summand for ⊗.
func (g *generator) factor(a value, n int) (value, bound) {
	limit := bound{max: 1, wild: true}
	if n <= 6 {
		limit = bound{max: 15, frac: 1, wild: true}
	}
	if a = g.admit(a); !g.rings.product(n, a.bound).fits(exact) {
		a = g.within(a, limit)
	}
	return a, g.rings.product(n, a.bound)
}

func (g *generator) reduceRows(a value) value {
	op, prepare := ast.PlusReduce, g.summand
	if g.chance(30) {
		op, prepare = ast.TimesReduce, g.factor
	}
	a, b := prepare(a, a.cols)
	return value{string(op) + a.at(prefixLevel), prefixLevel, shape{a.rows, 1}, b}
}

func (g *generator) reduceColumns(a value) value {
	name, prepare := "plusColumnReduce", g.summand
	if g.chance(30) {
		name, prepare = "timesColumnReduce", g.factor
	}
	a, b := prepare(a, a.rows)
	return call(shape{1, a.cols}, b, name, a)
}

func (g *generator) total(a value) value {
	a, b := g.summand(a, a.entries())
	return call(scalar, b, "sum", a)
}
