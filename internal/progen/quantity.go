package progen

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// maxScale is the largest scale at which a literal's entries are finite floats.
const maxScale = 1022

type quantities = []choice[func() quantity]

// as returns q with another text.
func (q quantity) as(format string, args ...any) quantity {
	q.text = fmt.Sprintf(format, args...)
	return q
}

// quantity returns an expression of that shape and scale.
func (a *algebraist) quantity(s shape, scale, depth int) quantity {
	if depth == 0 {
		return a.operand(s, scale)
	}
	sub := func(s shape, scale int) quantity { return a.quantity(s, scale, a.between(0, depth-1)) }
	stretched := pick(a.generator, scalar, shape{s.rows, 1}, shape{1, s.cols})
	left, right := a.split(scale, a.rings == arithmetic)
	q := choose(a.generator, quantities{
		{12, func() quantity {
			k := pick(a.generator, a.dims...)
			return a.product(sub(shape{s.rows, k}, left), sub(shape{k, s.cols}, right))
		}},
		{when(s.isSquare(), 3), func() quantity { return a.raised(scale, func(scale int) quantity { return sub(s, scale) }) }},
		{6, func() quantity { return added(pick(a.generator, "+", "+", "-"), sub(s, scale), sub(s, scale)) }},
		{3, func() quantity { return added(pick(a.generator, ".+", ".-"), sub(s, scale), sub(stretched, scale)) }},
		{1, func() quantity {
			return added(pick(a.generator, ".+", ".-"), sub(shape{s.rows, 1}, scale), sub(shape{1, s.cols}, scale))
		}},
		{3, func() quantity {
			left, right := a.split(scale, true)
			x, y := sub(s, left), sub(stretched, right)
			return quantity{fmt.Sprintf(pick(a.generator, "(%s .* %s)", "(%[2]s .* %[1]s)"), x, y), s, scale, x.max * y.max}
		}},
		{when(!a.needsWholes(), 2), func() quantity { return a.divided(sub(s, scale+1), stretched) }},
		{3, func() quantity {
			x := sub(s.flipped(), scale)
			x.shape = s
			return x.as("(%s^T)", x)
		}},
		{2, func() quantity {
			x := sub(s, scale)
			return x.as(pick(a.generator, "abs(%s)", "(-%s)", "max(%s, 0)"), x)
		}},
		{2, func() quantity { return a.masked(sub(s, scale)) }},
	})()
	if q.max > exactMax {
		return a.operand(s, scale)
	}
	return q
}

// needsWholes reports whether the program's semiring refuses other numbers.
func (a *algebraist) needsWholes() bool { return a.ring&(gf2|powerset) != 0 }

// split returns the scales of two factors: ones that add up, if the factors are
// multiplied, and otherwise the same.
func (a *algebraist) split(scale int, multiplied bool) (left, right int) {
	switch {
	case !multiplied:
		return scale, scale
	case !a.extreme || a.ring == logical:
		return scale, 0
	}
	left = pick(a.generator, 0, scale, scale/2, scale/2, maxScale, -maxScale)
	left = min(max(left, scale-maxScale), scale+maxScale)
	return left, scale - left
}

func (a *algebraist) product(x, y quantity) quantity {
	q := quantity{shape: shape{x.rows, y.cols}, scale: x.scale, max: (x.max + 1) * (y.max + 1) * float64(x.cols)}
	if a.rings == arithmetic {
		q.scale += y.scale
	}
	return q.as(pick(a.generator, "(%s * %s)", "(%s * %s)", "(%s * %s)", "apply(%s, %s)"), x, y)
}

// raised returns a power, of that scale, of a base that it asks for.
func (a *algebraist) raised(scale int, base func(scale int) quantity) quantity {
	k := pick(a.generator, 2, 2, 3, 3, 4, 5, 11)
	baseScale := scale
	if a.rings == arithmetic {
		for scale%k != 0 {
			k--
		}
		baseScale /= k
	}
	x := base(baseScale)
	q := quantity{fmt.Sprintf("(%s^%d)", x, k), x.shape, scale, float64(k) * x.max}
	if a.rings&(arithmetic|powerset) != 0 {
		q.max = math.Pow(x.max*float64(x.cols), float64(k))
	}
	return q
}

func added(op string, x, y quantity) quantity {
	return quantity{fmt.Sprintf("(%s %s %s)", x, op, y), x.stretch(y.shape), x.scale, 2 * (x.max + y.max)}
}

// divided halves the scale of x by a divisor of shape s. Where that has a 0,
// x often has too, as when a graph is divided by its degrees.
func (a *algebraist) divided(x quantity, s shape) quantity {
	divisor := table(s, func() value { return integer(pick(a.generator, 2, 2, 1, -2, 0)) }).text
	if a.chance(70) {
		x = a.name(x.as("%s .* (%s .!= 0)", x, divisor))
	}
	return quantity{fmt.Sprintf("(%s ./ %s)", x, divisor), x.shape, x.scale - 1, 2 * x.max}
}

// masked keeps some entries of x, in one of the ways to say so.
func (a *algebraist) masked(x quantity) quantity {
	mask := a.fromLiteral(x.shape, 0, false)
	forms := []string{"(%s .* (%s .!= 0))", "(%s .* !%s)", "where(%[2]s, %[1]s, 0)", "((%[2]s .> 0) .* abs(%[1]s))"}
	if a.rings&(arithmetic|logical|gf2) != 0 {
		forms = append(forms, "(%s @ (%s .!= 0))", "((%[2]s .!= 0) @ %[1]s)", "(%s @ !%s)")
	}
	return x.as(pick(a.generator, forms...), x, mask)
}

// someUse returns something small that is made from a square matrix.
func (a *algebraist) someUse(m quantity) quantity {
	n := m.rows
	vector := func(s shape) quantity {
		if a.rings == arithmetic {
			return a.operand(s, 0)
		}
		return a.operand(s, m.scale)
	}
	index := func() int { return a.between(0, n-1) }
	return choose(a.generator, quantities{
		{5, func() quantity { return a.product(m, vector(shape{n, pick(a.generator, 1, 1, 1, 3)})) }},
		{2, func() quantity { return a.product(vector(shape{pick(a.generator, 1, 1, 2), n}), m) }},
		{2, func() quantity { return a.masked(a.product(m, vector(shape{n, 1}))) }},
		{1, func() quantity {
			return m.as("(%s .* %s)", a.product(m, vector(shape{n, 1})), a.fromLiteral(m.shape, 0, false))
		}},
		{5, func() quantity {
			return m.as(pick(a.generator, "sum(%s)", "+%%%s", "plusColumnReduce(%s)", "diag(%s)", "trace(%s)", "nnz(%s)"), m)
		}},
		{3, func() quantity { return a.masked(m) }},
		{3, func() quantity { return m.as(pick(a.generator, "sum(%s)", "+%%%s"), a.masked(m)) }},
		{2, func() quantity { return m.as("%s[%d, %d]", m, index(), index()) }},
		{1, func() quantity { return m.as("%s[%d, range(%d)]", m, index(), n) }},
		{1, func() quantity { return m.as("%s[range(%d), %d]", m, n, index()) }},
		{1, func() quantity { return m.as("%s[[%d; %d], [%d; %d]]", m, index(), index(), index(), index()) }},
	})()
}

// operand returns a variable of that shape and scale, which it may have to make.
func (a *algebraist) operand(s shape, scale int) quantity {
	var fitting []quantity
	for _, q := range a.variables {
		if q.shape == s && q.scale == scale && q.max < 1<<12 {
			fitting = append(fitting, q)
		}
	}
	if len(fitting) > 0 && a.chance(75) {
		return pick(a.generator, fitting...)
	}
	if scale > maxScale || scale < -maxScale { // no number has such a scale but 0
		return quantity{fmt.Sprintf("Zero(%d, %d)", s.rows, s.cols), s, scale, 1}
	}
	return a.name(a.fromLiteral(s, scale, !a.needsWholes()))
}

// unit spells 2^scale, as an integer if it can be one and now and then.
func (a *algebraist) unit(scale int) string {
	if 0 <= scale && scale <= 61 && a.chance(80) {
		return strconv.Itoa(1 << scale)
	}
	return strconv.FormatFloat(math.Ldexp(1, scale), 'e', -1, 64)
}

// fromLiteral returns a matrix that is dense, sparse or a star, with equal
// entries or not. If wild is set, it may hold inf or nan.
func (a *algebraist) fromLiteral(s shape, scale int, wild bool) quantity {
	numbers := strings.Fields(pick(a.generator, "1", "1", "-1", "1 2 3", "1 -1", "1 -1 2 -3"))
	if wild && a.chance(6) {
		numbers = append(numbers, pick(a.generator, "inf", "-inf", "(inf - inf)"))
	}
	var edges []string
	density, star := pick(a.generator, 0.7, 1.5, 3, 3, 8)/float64(max(s.rows, s.cols)), a.chance(15)
	for i := range s.rows {
		for j := range s.cols {
			if a.random.Float64() < density || star && i*j == 0 {
				edges = append(edges, fmt.Sprintf("%d, %d, %s", i, j, pick(a.generator, numbers...)))
			}
		}
	}
	text := fmt.Sprintf("fromEdges([%s], %d : %d)", strings.Join(edges, "; "), s.rows, s.cols)
	if s.entries() <= 100 && a.chance(25) {
		text = table(s, func() value { return value{text: pick(a.generator, append(numbers, "0")...)} }).text
	}
	if scale != 0 || a.chance(20) {
		text = fmt.Sprintf("(%s .* %s)", text, a.unit(scale))
	}
	if none := emptySums[a.rings]; wild && none != "" && a.chance(70) {
		text = fmt.Sprintf("where(%s, %[1]s, %s)", a.name(quantity{text, s, scale, 3}), none)
	}
	return quantity{text, s, scale, 3}
}

var emptySums = map[ringSet]string{minplus: "inf", minmax: "inf", maxplus: "-inf", maxmin: "-inf"}
