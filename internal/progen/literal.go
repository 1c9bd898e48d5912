package progen

import (
	"fmt"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
)

// A palette is the numbers that one literal draws on.
type palette struct {
	bound
	numbers []string
}

var (
	bitPalette   = palette{bit, strings.Fields("0 0 1")}
	countPalette = palette{bound{max: 9, nibble: true}, strings.Fields("0 0 1 2 3 5 9")}
	signPalette  = palette{count(7), strings.Fields("0 0 1 2 4 7 -1 -2 -3")}
	floatPalette = palette{count(3), strings.Fields("0.0 1.0 2. 3e0 -1.0 -0.0")}
	halfPalette  = palette{bound{max: 4, frac: 2}, strings.Fields("0 1 .5 0.25 1.5 -0.5 -2 3.75")}
	costPalette  = palette{bound{max: 6, wild: true}, strings.Fields("inf inf inf 0 1 2 6 -1 -inf")}
)

func (g *generator) somePalette() palette {
	return pick(g, bitPalette, countPalette, countPalette, signPalette, signPalette, signPalette,
		floatPalette, halfPalette, costPalette)
}

func (g *generator) number(p palette) value { return numeral(pick(g, p.numbers...), p.bound) }

// literal returns a value that reads no variable's entries, in one of the
// forms that the runtime stores differently.
func (g *generator) literal(s shape) value {
	if s == scalar && g.chance(90) {
		return g.number(g.somePalette())
	}
	small, filled := s.entries() <= 36 && s.rows <= 6, !s.isEmpty()
	return choose(g, values{
		{when(small && (filled || s.rows > 0 || s.cols == 0), 16), func() value { return g.dense(s) }},
		{when(s.isSquare() && filled, 6), func() value { return g.graph(s.rows) }},
		{when(filled, 4), func() value { return g.listedEdges(s) }},
		{when(filled && !small, 5), func() value { return g.stridedEdges(s) }},
		{3, func() value { return g.noise(s) }},
		{2, func() value { return g.uniform(s) }},
		{when(s.isSquare(), 1), func() value { return call(s, bit, "I", g.dim(s.rows)) }},
		{when(s.cols == 1, 2), func() value { return g.ramp(s.rows) }},
		{when(s.cols == 1 && small, 1), func() value { return atom(s, count(255), "'%s'", "blasto"[:s.rows]) }},
	})()
}

// table writes a matrix literal whose entries come from entry.
func table(s shape, entry func() value) value {
	b := bit
	rows := make([]string, s.rows)
	for i := range rows {
		row := make([]value, s.cols)
		for j := range row {
			row[j] = entry()
			b = b.or(row[j].bound)
		}
		rows[i] = list(row)
	}
	if s.cols == 0 {
		return atom(s, b, "[%s]", strings.Repeat(";", max(s.rows-1, 0)))
	}
	return atom(s, b, "[%s]", strings.Join(rows, "; "))
}

func (g *generator) dense(s shape) value {
	if s == (shape{1, 0}) {
		return g.uniform(s) // it has no literal
	}
	p := g.somePalette()
	return table(s, func() value { return g.number(p) })
}

// uniform returns a matrix that is all background.
func (g *generator) uniform(s shape) value {
	return choose(g, values{
		{3, func() value { return call(s, bit, "Zero", g.size(s)) }},
		{1, func() value { return call(s, bit, "Zero", g.dim(s.rows), g.dim(s.cols)) }},
		{1, func() value { return call(s, bit, "One", g.size(s)) }},
		{4, func() value {
			x := g.number(g.somePalette())
			return call(s, x.bound, "full", g.size(s), x)
		}},
	})()
}

func (g *generator) graph(n int) value {
	p, weighted := g.somePalette(), g.chance(40)
	if !weighted || p.wild {
		p, weighted = bitPalette, false
	}
	// Crowding the edges together gives paths and triangles in a large graph too.
	crowd := min(n, 8)
	first := g.between(0, n-crowd)
	var items []string
	listed := map[string]bool{}
	for range g.between(1, 2*crowd) {
		edge := fmt.Sprintf("%d->%d", first+g.between(0, crowd-1), first+g.between(0, crowd-1))
		if weighted { // a literal may neither repeat a weighted edge nor give it the weight 0
			if listed[edge] {
				continue
			}
			listed[edge] = true
			if weight := g.number(p).text; strings.Trim(weight, "-0.") != "" {
				edge += ": " + weight
			}
		}
		items = append(items, edge)
	}
	return atom(shape{n, n}, p.bound, pick(g, "[%s; %d]", "{%s; %d;}"), strings.Join(items, "; "), n-1)
}

func (g *generator) listedEdges(s shape) value {
	p, weighted := g.somePalette(), g.chance(60)
	if !weighted {
		p = bitPalette
	}
	rows := make([]string, g.between(1, 5))
	for i := range rows {
		rows[i] = fmt.Sprintf("%d, %d", g.between(0, s.rows-1), g.between(0, s.cols-1))
		if weighted {
			rows[i] += ", " + g.number(p).text
		}
	}
	repeats := pick(g, `, "min"`, `, "max"`, `, repeats => "last"`)
	if (!weighted || len(rows) == 1) && g.chance(70) {
		repeats = ""
	}
	return atom(s, p.bound, "fromEdges([%s], %s%s)", strings.Join(rows, "; "), g.size(s), repeats)
}

// stridedEdges returns a sparse matrix with more edges than are worth listing.
func (g *generator) stridedEdges(s shape) value {
	n, b := 2+s.entries()/g.between(20, 60), bit
	steps, limits := fmt.Sprintf("%d, %d", g.between(1, 7), g.between(1, 23)), fmt.Sprintf("%d, %d", s.rows, s.cols)
	if g.chance(50) {
		steps, limits, b = steps+", 1", limits+", 5", nibble
	}
	return atom(s, b, "fromEdges(mod(div(range(%d) .* [%s], 3), [%s]), %s, \"min\")", min(n, 3*max(s.rows, s.cols)), steps, limits, g.size(s))
}

// noise draws on random, rounded at once: its floats have too many digits to add up.
func (g *generator) noise(s shape) value {
	draw := fmt.Sprintf("random(%s, %d)", g.size(s), g.between(0, 999))
	return pick(g,
		value{draw + " .< 0.0625", compareLevel, s, bit},
		value{draw + " .< 0.5", compareLevel, s, bit},
		atom(s, nibble, "toInteger(floor(%s .* 4))", draw),
		atom(s, count(4), "floor(%s .* 8 .- 4)", draw),
	)
}

func (g *generator) ramp(n int) value {
	lo, step := g.between(-3, 3), pick(g, 1, 2, -1, -3)
	s, b := shape{n, 1}, count(3*n+3)
	return pick(g,
		call(s, b, "range", g.dim(n)),
		atom(s, b, "range(%d, %d)", lo, lo+n),
		atom(s, b, "range(%d : %d)", lo, lo+n),
		atom(s, b, "range(%d, %d, %d)", lo, lo+n*step, step),
	)
}

// dim spells n: plainly, as a variable's height, or hidden from the compiler.
func (g *generator) dim(n int) value {
	if g.chance(12) {
		return g.hidden(n)
	}
	if x := g.find(func(x *variable) bool { return x.rows == n }); x != nil && g.chance(25) {
		return value{fmt.Sprintf(pick(g, "rows(%s)", "|%s|[0]"), x.text), selectLevel, scalar, count(n)}
	}
	return integer(n)
}

// hidden is n at run time.
func (g *generator) hidden(n int) value {
	return g.infix(ast.DotPlus, integer(n), call(scalar, bit, "argc"))
}

// size spells s as an argument of Zero.
func (g *generator) size(s shape) value {
	if x := g.ofShape(s); x != nil && g.chance(20) {
		return sizeOf(x.value)
	}
	if s.isSquare() && g.chance(80) {
		return g.dim(s.rows)
	}
	return g.infix(ast.Concat, g.dim(s.rows), g.dim(s.cols))
}

func sizeOf(a value) value {
	return atom(shape{2, 1}, count(max(a.rows, a.cols)), "|%s|", a.at(prefixLevel))
}
