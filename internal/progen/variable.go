package progen

import (
	"slices"
	"strings"
)

// A variable's value has its name as text, and a bound that holds whenever it is read.
type variable struct {
	value
	role  role
	below int // for a counter
}

// A role says how statements may change a variable.
type role int

const (
	constant    role = iota // not at all
	counter                 // not at all; its loop keeps it from 0 up to below
	mutable                 // to anything within its bound
	accumulator             // by adding an increment
)

var (
	// mutableBounds are few, because a variable can be passed to a parameter
	// that is written only if the two have the same bound.
	mutableBounds = []bound{{max: 99}, {max: 99}, {max: 99, frac: 2}, {max: 99, frac: 2, wild: true}}

	// An accumulator has room for maxLines statements that each run maxTrips
	// times and add an increment through 200 repeated indices.
	incrementMax, accumulatorMax = float64(1 << 12), float64(1 << 32)
)

func (x *variable) increment() bound { return bound{max: incrementMax, frac: x.frac} }

// introduce brings a variable into scope, in place of any other of its name.
func (g *generator) introduce(name string, r role, s shape, b bound) *variable {
	x := &variable{value: atom(s, b, "%s", name), role: r}
	g.scope = append(slices.DeleteFunc(slices.Clone(g.scope), func(y *variable) bool { return y.text == name }), x)
	return x
}

// bind assigns v to a new constant.
func (g *generator) bind(v value) *variable {
	name := g.fresh("t")
	g.emit("%s = %s;", name, v)
	return g.introduce(name, constant, v.shape, v.bound)
}

// declare makes a variable of shape s in any role but a counter's.
func (g *generator) declare(s shape) *variable {
	return choose(g, []choice[func() *variable]{
		{3, func() *variable { return g.bind(g.literal(s)) }},
		{3, func() *variable { return g.declareMutable(g.fresh("x"), g.expr(s, g.between(0, 1))) }},
		{when(s.entries() > 1, 3), func() *variable { return g.declareSparse(s) }},
		{1, func() *variable { return g.declareAccumulator(s) }},
	})()
}

func (g *generator) declareMutable(name string, v value) *variable {
	b := pick(g, mutableBounds...)
	if v.frac > 0 || v.wild {
		b.frac, b.wild = 2, v.wild
	}
	g.emit("%s = %s;", name, g.within(v, b))
	return g.introduce(name, mutable, v.shape, b)
}

// declareSparse writes a few entries into a matrix that is all background.
func (g *generator) declareSparse(s shape) *variable {
	background, p := g.uniform(s), g.somePalette()
	x := g.declareMutable(g.fresh("x"), background)
	var writes []string
	for range g.between(1, 4) {
		place := g.selection(s, scalar, 0).of(x.value)
		writes = append(writes, place.text+" = "+g.within(g.number(p), x.bound).text+";")
	}
	g.emit("%s", strings.Join(writes, " "))
	return x
}

func (g *generator) declareAccumulator(s shape) *variable {
	name, frac := g.fresh("s"), pick(g, 0, 0, 4)
	g.emit("%s = %s;", name, g.within(g.leaf(s), bound{max: incrementMax, frac: frac}))
	return g.introduce(name, accumulator, s, bound{max: accumulatorMax, frac: frac})
}

// find returns one of the acceptable variables in scope, or nil.
func (g *generator) find(acceptable func(*variable) bool) *variable {
	var found []*variable
	for _, x := range g.scope {
		if acceptable(x) {
			found = append(found, x)
		}
	}
	if found == nil {
		return nil
	}
	return pick(g, found...)
}

func (g *generator) ofShape(s shape) *variable {
	return g.find(func(x *variable) bool { return x.shape == s })
}

// inRole returns a variable whose shape is affordable here, or nil.
func (g *generator) inRole(r role) *variable {
	return g.find(func(x *variable) bool { return x.role == r && g.affordsShape(x.shape) })
}

// counter returns a counter that stays below limit, or nil.
func (g *generator) counter(limit int) *variable {
	return g.find(func(x *variable) bool { return x.role == counter && x.below <= limit })
}

// scoped runs write, and forgets the variables that it introduces.
func (g *generator) scoped(write func()) {
	outer := g.scope
	write()
	g.scope = outer
}
