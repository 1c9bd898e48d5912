package progen

import (
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
)

// typeOf returns a type that every value like v has.
func (g *generator) typeOf(v value) string {
	name := "float"
	if v.frac == 0 && !v.wild && g.chance(60) {
		name = "int"
	}
	switch {
	case v.shape == scalar && g.chance(80):
		return name
	case v.cols == 1:
		return name + "s"
	}
	return "matrix"
}

// chooseDefaults gives some of the last parameters of f a default.
func (g *generator) chooseDefaults(f *function) {
	for _, p := range slices.Backward(f.params) {
		if p.entries() == 0 || p.entries() > 6 || g.chance(30) {
			return
		}
		f.defaults[p] = table(p.shape, func() value { return integer(g.between(-3, 9)) })
	}
}

// signature returns what follows `def`, with types here and there.
func (g *generator) signature(f *function) string {
	var params []string
	if f.depth != "" {
		params = append(params, f.depth+pick(g, "", ": int"))
	}
	for _, p := range f.params {
		text := p.text
		if g.chance(30) {
			text += ": " + g.typeOf(p.value)
		}
		if literal, ok := f.defaults[p]; ok {
			text += " = " + literal.text
		}
		params = append(params, text)
	}
	head := f.name + "(" + strings.Join(params, ", ") + ")"
	if g.chance(70) {
		return head
	}
	var types []string
	for _, result := range f.results {
		types = append(types, g.typeOf(result))
	}
	return head + " -> (" + strings.Join(types, ", ") + ")"
}

// withNames rewrites the arguments for f's params: from some point on they are
// named and in any order, and those with a default may be left out.
func (g *generator) withNames(f *function, args []value) []value {
	if g.chance(50) {
		return args
	}
	positional := g.between(0, len(args))
	var named []value
	for k, p := range f.params[positional:] {
		if _, optional := f.defaults[p]; !optional || g.chance(40) {
			named = append(named, value{text: p.text + " => " + args[positional+k].unassigning().text, level: atomLevel})
		}
	}
	g.random.Shuffle(len(named), func(i, j int) { named[i], named[j] = named[j], named[i] })
	return append(args[:positional], named...)
}

// unpackCall takes some of the results of a function that has several.
func (g *generator) unpackCall() {
	i := slices.IndexFunc(g.functions, func(f *function) bool { return len(f.results) > 1 && g.mayCall(f) })
	switch {
	case i >= 0:
		g.takeResults(g.functions[i], g.dim(g.between(1, maxRecursion)))
	case g.mayDefine():
		g.takeResults(g.define(g.someShape(), g.between(2, 3)), g.dim(maxRecursion))
	}
}

// takeResults assigns results of a call to new variables, or to old ones that can hold them.
func (g *generator) takeResults(f *function, depth value) {
	results, call := f.results[:g.between(2, len(f.results))], g.callOf(f, depth, 1)
	var targets []value
	for _, result := range results {
		x := g.find(func(x *variable) bool { return x.role == mutable && x.shape == result.shape && result.fits(x.bound) })
		if x == nil {
			x = g.introduce(g.fresh("t"), constant, result.shape, result.bound)
		}
		targets = append(targets, x.value)
	}
	g.emit("%s = %s;", list(targets), call)
	g.show(pick(g, targets...))
	g.show(targets[len(targets)-1])
}

// assignTogether changes two variables or parts at once, often each from the other.
func (g *generator) assignTogether() {
	pair := []*variable{g.inRole(mutable), g.inRole(mutable)}
	var targets, sources []value
	for k, x := range pair {
		target, source := x.value, pair[1-k].value
		if !x.isEmpty() && g.chance(50) {
			target = g.part(x.shape).of(x.value)
		}
		if source.shape != target.shape {
			source = g.expr(target.shape, 1)
		} else if g.chance(30) {
			source = g.binary(ast.DotPlus, source, g.expr(target.shape, 1))
		}
		targets, sources = append(targets, target), append(sources, g.within(source, x.bound))
	}
	g.emit("%s = %s;", list(targets), list(sources))
	g.show(pair[0].value)
	g.show(pair[1].value)
}
