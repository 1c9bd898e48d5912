// Package progen generates BLAStoff programs for differential tests: every
// correct implementation prints the same bytes for them, at every optimisation
// level.
//
// An expression is generated to order, for a given shape, and comes back with
// a bound on its entries. The bounds keep every integer far from overflow and
// every float a short binary fraction, so that sums are exact however they are
// grouped. Where an operand's bound is too wide for its use, it is wrapped in
// mod, min, floor or the like.
//
// A variable's shape and bound are fixed when it is declared, and all later
// writes respect them. That is why branches, loops, aliased parameters and
// assignments inside expressions need no analysis. Likewise a nested statement
// switches only among the semirings that its surroundings have allowed for.
//
// Loops count to small limits and calls nest to a small depth, so every
// program ends. About one in ten ends in a deliberate run-time error.
package progen

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

const (
	minLines, maxLines = 20, 60

	// maxWork bounds the multiplications that one operator costs a dense
	// evaluator, over all the times that it runs.
	maxWork = 400_000

	// maxTrips bounds how often one statement runs.
	maxTrips = 64
)

// Program returns the program for a seed. It is to be run without arguments,
// for it uses argc() as a 0 that the compiler cannot see. It reads no input.
func Program(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	for {
		lines := newGenerator(random).program()
		if minLines <= len(lines) && len(lines) <= maxLines {
			return strings.Join(lines, "\n") + "\n"
		}
	}
}

// A generator writes one program.
type generator struct {
	*body // being written now

	random    *rand.Rand
	dims      []int   // the program's favourite dimensions, so that shapes often agree
	semirings ringSet // that the program may use
	helpers   []string
	functions []*function
	defs      []string // the lines of those functions
	names     int      // how many have been made up
	linesLeft int
}

// A body is the top level or a function, at the point that has been reached.
type body struct {
	lines   []string
	nesting int
	scope   []*variable // those that are assigned on every path
	trips   int         // how often this point may run
	calls   int         // how many functions deep it is
	inLoop  bool
	pure    bool    // in a lambda, where nothing may be changed
	results []value // what a return must fit; none at top level

	rings     ringSet // one of these is the current semiring
	allowed   ringSet // what a statement that is not nested may switch to
	inherited ringSet // what `#_` may select; empty if it must not be used
}

func newGenerator(random *rand.Rand) *generator {
	g := &generator{random: random, semirings: builtinRings}
	n := g.between(2, 6)
	if g.chance(30) {
		n = min(g.between(40, 200), g.between(40, 200))
	}
	g.dims = []int{n, n, n, g.between(1, 6)}
	if n <= 64 && g.chance(30) {
		g.semirings |= g.someRing(declaredRings)
	}
	g.linesLeft = g.between(minLines-4, maxLines-16)
	g.body = &body{trips: 1, rings: arithmetic, allowed: g.semirings, inherited: arithmetic}
	return g
}

func (g *generator) program() []string {
	n := g.dims[0]
	g.declare(shape{n, n})
	g.declare(shape{n, 1})
	if declared := g.semirings & declaredRings; declared != 0 {
		g.use(declared)
	}
	fails := g.chance(10)
	for g.linesLeft > 0 {
		g.statement()
	}
	g.show(g.expr(g.nonEmptyShape(), 1)) // all else may have had no entries
	g.showState()
	if fails {
		g.fault()
	}

	var prelude []string
	for _, name := range g.helpers {
		prelude = append(prelude, helpers[name].source)
	}
	if g.chance(50) {
		return slices.Concat(prelude, g.lines, g.defs)
	}
	return slices.Concat(prelude, g.defs, g.lines)
}

func (g *generator) emit(format string, args ...any) {
	g.lines = append(g.lines, strings.Repeat("    ", g.nesting)+fmt.Sprintf(format, args...))
	g.linesLeft--
}

// fresh returns a name that the program has not used.
func (g *generator) fresh(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

// affords reports whether an operator with that much work may stand here.
func (g *generator) affords(work int) bool {
	if g.rings&declaredRings != 0 {
		work *= 50 // each step is two calls
	}
	return work*g.trips <= maxWork
}

// affordsShape reports whether a few entry-wise operators of shape s may stand here.
func (g *generator) affordsShape(s shape) bool { return s.entries() <= 6 || g.affords(8*s.entries()) }

func (g *generator) between(lo, hi int) int  { return lo + g.random.IntN(hi-lo+1) }
func (g *generator) chance(percent int) bool { return g.random.IntN(100) < percent }

func pick[T any](g *generator, items ...T) T { return items[g.random.IntN(len(items))] }

// A choice is a way to proceed, taken in proportion to its weight.
type choice[F any] struct {
	weight int
	take   F
}

type (
	values  = []choice[func() value]
	actions = []choice[func()]
)

// when returns weight if the choice is possible, and otherwise 0.
func when(possible bool, weight int) int {
	if possible {
		return weight
	}
	return 0
}

func choose[F any](g *generator, choices []choice[F]) F {
	total := 0
	for _, c := range choices {
		total += c.weight
	}
	ticket := g.random.IntN(total)
	for ticket >= choices[0].weight {
		ticket -= choices[0].weight
		choices = choices[1:]
	}
	return choices[0].take
}
