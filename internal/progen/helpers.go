package progen

import "slices"

// A helper is a fixed line of source that a program includes if it uses it.
type helper struct {
	source string
	needs  []string
}

var helpers = map[string]helper{
	"finite": {source: "def finite(x) { return where(abs(x) .< inf, x, 0); }"},

	// 2^53 + 1 survives only among integers.
	"kindOf": {source: "def kindOf(x) { return x[[], []] : 9007199254740993; }"},

	"digest": {"def digest(x) { return (nnz(x) : nnz(x .== inf) : (mod(finite(x), 97) * range(1, cols(x) + 1)))^T; }", []string{"finite"}},

	// Operators behind a call, for the optimiser to see through.
	"oplus":   {source: "def oplus(a, b) { #_; return a + b; }"},
	"otimes":  {source: "def otimes(a, b) { #_; return a @ b; }"},
	"mul":     {source: "def mul(a, b) { #_; return a * b; }"},
	"flip":    {source: "def flip(a) { return a^T; }"},
	"outside": {source: "def outside(a) { return !a; }"},

	// A call of this is inlined, although it writes, and its two matrices may be one.
	"trade": {source: "def trade(a, i, b, j) { held = a[i, :]; a[i, :] = b[j, :]; b[j, :] = held; i = j; a[i, 0] = b[0, 1]; }"},

	"twice": {source: "def twice(x) { return x + x; }"},
	"noisy": {source: `def noisy(x) { printf("%v;", x); return x; }`},

	"add":      {source: "def add(a, b) { return a + b; }"},
	"scale":    {source: "def scale(a, b) { return a * b; }"},
	"ordinary": {"semiring ordinary(add, scale, 0, 1);", []string{"add", "scale"}},

	"extend":   {source: "def extend(a, b) { #minplus; return a * b; }"},
	"nearer":   {source: "def nearer(a, b) { return min(a, b); }"},
	"shortest": {"semiring shortest(nearer, extend, inf, 0);", []string{"nearer", "extend"}},

	"narrow": {source: "def narrow(a, b) { #maxmin; return a @ b; }"},
	"wider":  {source: "def wider(a, b) { return max(a, b); }"},
	"widest": {"semiring widest(wider, narrow, -inf, inf);", []string{"wider", "narrow"}},

	// A number below 16 is a relation on two points, a bit for each pair.
	// Composing relations does not commute.
	"unite":     {source: "def unite(a, b) { #powerset; return a + b; }"},
	"compose":   {source: "def compose(a, b) { #powerset; return ((a @ 5) .* (b @ 3)) + (div(a @ 10, 2) .* div(b, 4)); }"},
	"relations": {"semiring relations(unite, compose, 0, 9);", []string{"unite", "compose"}},
}

// helper adds the named helper to the program, and returns its name.
func (g *generator) helper(name string) string {
	if !slices.Contains(g.helpers, name) {
		for _, need := range helpers[name].needs {
			g.helper(need)
		}
		g.helpers = append(g.helpers, name)
		g.linesLeft--
	}
	return name
}
