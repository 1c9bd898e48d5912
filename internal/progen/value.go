package progen

import (
	"fmt"
	"strconv"
	"strings"
)

// A value is an expression and what is known about its result.
type value struct {
	text  string
	level level
	shape
	bound
}

func (v value) String() string { return v.text }

// A level is how tightly an expression's outermost operator binds.
type level int

const (
	assignLevel level = iota
	orLevel
	andLevel
	compareLevel
	sumLevel
	termLevel
	concatLevel
	prefixLevel
	selectLevel
	powerLevel
	notLevel
	atomLevel
)

// at returns the text of v for a place that needs at least level l.
func (v value) at(l level) string {
	if v.level < l {
		return "(" + v.text + ")"
	}
	return v.text
}

// unassigning brackets an assignment, as a condition or an argument must.
func (v value) unassigning() value {
	v.text, v.level = v.at(orLevel), max(v.level, orLevel)
	return v
}

func atom(s shape, b bound, format string, args ...any) value {
	return value{fmt.Sprintf(format, args...), atomLevel, s, b}
}

func call(s shape, b bound, name string, args ...value) value {
	return atom(s, b, "%s(%s)", name, list(args))
}

func list(args []value) string {
	texts := make([]string, len(args))
	for i, arg := range args {
		texts[i] = arg.unassigning().text
	}
	return strings.Join(texts, ", ")
}

func integer(n int) value {
	return numeral(strconv.Itoa(n), bound{max: float64(max(1, n, -n)), nibble: 0 <= n && n < 16})
}

func numeral(text string, b bound) value {
	if text[0] == '-' || strings.HasSuffix(text, ".") { // `2.^T` would be read as `2 .^ T`
		return value{text, prefixLevel, scalar, b}
	}
	return value{text, atomLevel, scalar, b}
}

type shape struct{ rows, cols int }

var scalar = shape{1, 1}

func (s shape) entries() int   { return s.rows * s.cols }
func (s shape) flipped() shape { return shape{s.cols, s.rows} }
func (s shape) isEmpty() bool  { return s.entries() == 0 }
func (s shape) isSquare() bool { return s.rows == s.cols }

// stretch returns the shape that s and t broadcast to.
func (s shape) stretch(t shape) shape {
	if s.rows == 1 {
		s.rows = t.rows
	}
	if s.cols == 1 {
		s.cols = t.cols
	}
	return s
}

func (g *generator) someDim() int {
	switch {
	case g.chance(3):
		return 0
	case g.chance(15):
		return g.between(1, 4)
	}
	return pick(g, g.dims...)
}

// dimWhere returns a dimension that is acceptable, or 1 if none turns up.
func (g *generator) dimWhere(acceptable func(int) bool) int {
	for range 4 {
		if n := g.someDim(); acceptable(n) {
			return n
		}
	}
	return 1
}

func (g *generator) someShape() shape {
	for {
		m, n := g.someDim(), g.someDim()
		if s := pick(g, scalar, shape{n, 1}, shape{n, 1}, shape{1, n}, shape{n, n}, shape{m, n}); g.affordsShape(s) {
			return s
		}
	}
}

func (g *generator) nonEmptyShape() shape {
	s := g.someShape()
	return shape{max(s.rows, 1), max(s.cols, 1)}
}

func (g *generator) vectorShape() shape {
	n := g.dimWhere(func(n int) bool { return n > 0 && g.affordsShape(shape{n, 1}) })
	return pick(g, shape{n, 1}, shape{n, 1}, shape{1, n})
}

// stretchable returns a shape that broadcasts to s.
func (g *generator) stretchable(s shape) shape {
	return pick(g, s, s, scalar, scalar, shape{s.rows, 1}, shape{1, s.cols})
}
