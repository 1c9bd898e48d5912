package progen

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Rounds returns a program whose loop is a product with a vector and some entry-wise statements. They
// start as a search is really written, and then some words are changed, so that each law of a round
// holds in some programs and just fails in others. The numbers stay small and whole, or are inf or nan.
func Rounds(seed uint64) string {
	g := &generator{random: rand.New(rand.NewPCG(seed, 1)), body: new(body)}
	n := pick(g, g.between(2, 6), g.between(7, 24), g.between(60, 140))
	family := pick(g, relaxations, relaxations, searches, trees, peelings)
	ring := pick(g, family.rings...)
	if ring == "shortest" {
		g.emit("def extend(a, b) { #minplus; return a * b; }\ndef nearer(a, b) { return min(a, b); }\nsemiring shortest(nearer, extend, inf, 0);")
	}
	none, here, spelling := "inf", "0", strings.NewReplacer("LESS", ".<", "MORE", ".>", "BEST", "min")
	if strings.HasPrefix(ring, "max") {
		none, here, spelling = "-inf", "9", strings.NewReplacer("LESS", ".>", "MORE", ".<", "BEST", "max")
	}
	words := strings.NewReplacer("NONE", "("+none+")", "HERE", here, "PRODUCT", pick(g, "(G^T * f)", "(G * f)"), "SOURCE", fmt.Sprint(g.between(0, n-1)))

	var edges []string
	for range g.between(1, 3*n) {
		edges = append(edges, fmt.Sprint(g.between(0, n-1), ", ", g.between(0, n-1), ", ", g.between(1, 3)))
	}
	body := []string{"n = rows(G); state = full(n:1, -1); other = Zero(n:1); t = Zero(n:1); u = t;", family.start}
	for range g.between(0, 2) {
		body = append(body, fmt.Sprintf(pick(g, family.oddities...), g.between(0, n-1)))
	}
	body = append(body, "#"+ring+";", fmt.Sprintf("for (round in range(%d)) {", g.between(1, 6)))
	body = append(append(body, g.mutated(pick(g, family.rounds...))...), "}", "#arithmetic;")
	if g.chance(30) { // then they outlive the round
		body = append(body, "printM(t); printM(u);")
	}
	text := words.Replace(spelling.Replace(strings.Join(append(body, "printM(f); printM(best); printM(state); printM(other);"), "\n")))

	graph := fmt.Sprintf("fromEdges([%s], %d:%[2]d, \"max\")", strings.Join(edges, "; "), n)
	if g.chance(50) {
		g.emit("def search(G) {\n%s\n}\nsearch(%s);", text, graph)
	} else {
		g.emit("G = %s;\n%s", graph, text)
	}
	return strings.Join(g.lines, "\n") + "\n"
}

// A family is the spellings of one kind of round, over the vectors f, best, state and other, and the temporaries t and u.
type family struct {
	rings    []string
	start    string
	oddities []string // that may follow the start, at some place
	rounds   []string
}

var relaxations = family{
	rings: []string{"minplus", "minplus", "minmax", "maxplus", "maxmin", "shortest"},
	start: "G = where(G, G, NONE); best = full(n:1, NONE); best[SOURCE] = HERE; f = best;",
	oddities: []string{
		"best[%d] = inf - inf;", "f[%d] = inf - inf;", "f[%d] = 2;", "best[%d] = 4;", "G[%d, 0] = inf - inf;", "best[%d] = -NONE;",
		"best = mod(range(n) .+ %d, 7); f = best;", "other[%d] = 1;",
	},
	rounds: []string{
		"t = PRODUCT; f = where(t LESS best, t, NONE); best += f;",
		"t = PRODUCT; f = where(best MORE t, t, NONE); best = BEST(t, best);",
		"t = PRODUCT; u = t LESS best; f = where(u, t, NONE); best = where(u, t, best);",
		"t = best + PRODUCT; f = where(t LESS best, t, NONE); best = t;",
		"t = best + PRODUCT; u = t .!= best; best = t; f = where(u, best, NONE);",
		"t = PRODUCT; u = best LESS= t; f = where(u, NONE, t); best = where(u, best, t);",
		"t = PRODUCT; u = (t LESS best) .* !other; f = where(u, t, NONE); best += f; state[rangeFromVector(u)] = round;",
		"best += PRODUCT; f = best;",
	},
}

var searches = family{
	rings:    []string{"logical"},
	start:    "f = Zero(n:1); f[SOURCE] = 1; best = f;",
	oddities: []string{"best[%d] = 1;", "best[%d] = 2;", "f[%d] = 0.5;", "other[%d] = 1;", "state[%d] = 0.5;", "best = range(n) .> %d;"},
	rounds: []string{
		"f = PRODUCT @ !best; state[rangeFromVector(f)] = round; best += f;",
		"t = best + PRODUCT; f = t @ !best; best = t; state = where(f, round, state);",
		"f = where(best, 0, PRODUCT); state = where(f, round, state); best += f;",
		"t = PRODUCT; f = t .* (state .< 0); state = where(f, round, state);",
		"t = PRODUCT; f = (t .> best) @ !other; best = max(best, f);",
	},
}

var trees = family{
	rings:    searches.rings,
	start:    searches.start,
	oddities: searches.oddities,
	rounds: []string{
		"t = witnesses(G^T, f, !best); f = t .!= -1; state = where(f, t, state); best += f;",
		"t = witnesses(G, f, !best); f = t .>= 0; best += f; state = where(t .== -1, state, t);",
		"t = witnesses(G^T, f, state .< 0); state = where(t .< 0, state, t); f = t .> -1;",
		"f = witnesses(G^T, f, !best) .>= 0; best += f;",
		"t = witnesses(G^T, f, One(n:1)); f = (t .>= 0) @ !best; state = where(f, t, state); best += f;",
	},
}

var peelings = family{
	rings:    []string{"arithmetic", "arithmetic", "gf2"},
	start:    "best = +%G; f = best .<= 1; other = f;",
	oddities: []string{"f[%d] = 1;", "f[%d] = 2;", "best[%d] = 0;", "other[%d] = 3;"},
	rounds: []string{
		"t = PRODUCT @ !other; best -= t; f = (best .<= 2) .* (t .> 0); other = max(other, f);",
		"t = PRODUCT; best = best - t; f = (best .<= 2) .* !other; other += f;",
		"t = PRODUCT .* best; f = mod(t, 3); state += f;",
		"f = min(PRODUCT .+ other, 5); best = best + f;",
	},
}

// mutated returns the statements of a round, perhaps with a word changed or a statement added.
func (g *generator) mutated(round string) []string {
	changes := [][2]string{
		{"LESS ", "LESS= "}, {"LESS", "MORE"}, {"NONE", "7"}, {"BEST", "max"}, {".!=", ".=="}, {"!best", "best"}, {"!other", "other"},
		{"-1", "0"}, {".>= 0", ".>= 1"}, {".< 0", ".< 1"}, {"round", "-1"}, {"round", "0.5"}, {"t, best)", "t, state)"}, {"f, t,", "f, 3,"},
	}
	for range pick(g, 0, 0, 4, 8) {
		change := pick(g, changes...)
		round = strings.Replace(round, change[0], change[1], 1)
	}
	statements := strings.SplitAfter(round, "; ")
	for range pick(g, 0, 0, 1, 2) {
		k := g.between(0, len(statements)-1)
		statements[k] += " " + pick(g,
			"// a comment", "other = other .+ (f .== 1);", "other = where(f .< 3, best .> 2, other);", "state = where(t .== best, round, state);",
			"other = best .> 0;", "state[rangeFromVector(f .== 1)] = round;", "n = n .+ 0;", "printM(nnz(f));", "u = min(t, 2);",
			"state = mod(state, 5);", "other = 1 .- (other .!= 0);", "u = best;", "state[0] = round;", "printM(f .+ f^T .== 2);",
			"other = (f .== 1) .* (best .> best[0]);", "u = where(round, f, best);", "best[rangeFromVector(f .== 2)] = 1;")
	}
	return statements
}
