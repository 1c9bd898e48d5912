package progen

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"strings"
)

// Formulas returns a program of the formulas that the planner rearranges: kept
// in variables, passed through calls, and used again after their operands have
// been written to. It may hold inf and nan, and may end in a singular system.
func Formulas(seed uint64) string { return newAlgebraist(seed, false).program() }

// Extremes is Formulas with values near the ends of both kinds, so that whether
// a step overflows depends on the order of the steps.
func Extremes(seed uint64) string { return newAlgebraist(seed, true).program() }

// An algebraist writes one such program. Every entry that it computes is a small
// whole number times a power of two that is fixed for its whole matrix, the
// matrix's scale. Only matrices of one scale are added. So floats are exact in
// any order, unless they leave their range.
type algebraist struct {
	*generator
	extreme   bool
	ring      ringSet // the program's own; it also uses arithmetic
	variables []quantity
}

// A quantity is an expression whose finite entries are up to max times 2^scale.
type quantity struct {
	text string
	shape
	scale int
	max   float64
}

func (q quantity) String() string { return q.text }

// exactMax leaves room for the sums of a statement's last step.
const exactMax = 1 << 36

func newAlgebraist(seed uint64, extreme bool) *algebraist {
	g := &generator{random: rand.New(rand.NewPCG(seed, 1)), body: &body{rings: arithmetic}}
	n := pick(g, 2, 3, 4, 6, 9, 14, 24)
	g.dims = []int{n, n, n, n, 1, g.between(2, 4)}
	a := &algebraist{generator: g, extreme: extreme, ring: arithmetic}
	if g.chance(45) {
		a.ring = g.someRing(builtinRings)
	}
	if extreme && a.ring&(gf2|powerset) != 0 { // they have no ends to be near
		a.ring = maxplus
	}
	return a
}

func (a *algebraist) program() string {
	a.emit("def keep(x) { for (i in range(argc())) x = x^T; return x; }")
	a.emit("def apply(M, x) { #_; if (argc()) return x; return M * x; }")
	a.use(a.ring)
	for range a.between(3, 8) {
		a.statement()
	}
	a.show(a.quantity(shape{a.dims[0], 1}, a.someScale(), 2))
	if !a.extreme && a.chance(8) {
		a.singularSystem()
	}
	return strings.Join(a.lines, "\n") + "\n"
}

func (a *algebraist) statement() {
	n, scale := a.dims[0], a.someScale()
	choose(a.generator, actions{
		{6, func() { a.name(a.quantity(shape{n, n}, scale, a.between(1, 2))) }},
		{6, func() { a.show(a.quantity(a.anyShape(), scale, a.between(1, 3))) }},
		{8, func() { a.show(a.someUse(a.formula(scale))) }},
		{3, func() {
			use := a.someUse(a.formula(scale))
			a.emit("for (round in range(%d)) printM(%s);", pick(a.generator, 2, 3, 12), use)
		}},
		{when(len(a.variables) > 0, 4), a.write},
		{when(a.ring != arithmetic, 1), func() { a.use(pick(a.generator, arithmetic, a.ring)) }},
		{when(a.rings == arithmetic, 2), a.longProduct},
		{when(a.rings == arithmetic, 2), a.scaledPatterns},
		{when(a.rings == arithmetic, 2), a.cancellingTerms},
		{when(a.rings == arithmetic, 1), a.unmetEntries},
		{2, a.stretchedMask},
		{when(a.rings == arithmetic && !a.extreme, 2), a.system},
	})()
}

func (a *algebraist) anyShape() shape {
	return shape{pick(a.generator, a.dims...), pick(a.generator, a.dims...)}
}

// someScale returns the scale of a result.
func (a *algebraist) someScale() int {
	if !a.extreme || a.rings == logical {
		return 0
	}
	return pick(a.generator, 0, a.between(57, 62), a.between(57, 62), 64, a.between(1018, 1023), a.between(1018, 1023))
}

func (a *algebraist) show(q quantity) { a.emit("printM(%s);", q) }

// name keeps q in a variable, perhaps by way of a call that is not inlined.
func (a *algebraist) name(q quantity) quantity {
	name := a.fresh("m")
	a.emit(pick(a.generator, "%s = %s;", "%s = %s;", "%s = keep(%s);"), name, q)
	q.text = name
	a.variables = append(a.variables, q)
	return q
}

// formula returns a square matrix that is worth not forming.
func (a *algebraist) formula(scale int) quantity {
	n := a.dims[0]
	if len(a.variables) > 0 && a.chance(50) {
		if q := a.variables[len(a.variables)-1]; q.shape == (shape{n, n}) {
			return q
		}
	}
	return a.quantity(shape{n, n}, scale, a.between(1, 2))
}

// write changes an entry of a variable that a formula may have been made from.
func (a *algebraist) write() {
	q := pick(a.generator, a.variables...)
	if q.scale > maxScale || q.scale < -maxScale {
		return
	}
	a.emit("%s[%d, %d] = %s;", q, a.between(0, q.rows-1), a.between(0, q.cols-1), pick(a.generator, "0", a.unit(q.scale)))
}

// longProduct multiplies many powers of two, whose product is in range in some orders only.
func (a *algebraist) longProduct() {
	step, n := 1, 2*a.between(2, 30)
	if a.extreme {
		step = pick(a.generator, 20, 100, 600)
	}
	row := fmt.Sprintf("where(mod(range(%d), 2), %s, %s)^T", n, a.unit(step), a.unit(-step))
	if a.chance(30) { // integers, of which an early 0 makes the rest harmless
		row = fmt.Sprintf("where(range(%d) .== %d, 0, %d)^T", n, a.between(0, 1), pick(a.generator, -2, 3, -1<<20))
	}
	a.emit(pick(a.generator, "printM(*%%%s);", "printM(*%%(%[1]s : %[1]s));"), row)
}

// scaledPatterns adds up a masked product of matrices whose entries are all alike,
// and whose scales make up for each other.
func (a *algebraist) scaledPatterns() {
	n, scale := a.dims[0], 1
	if a.extreme {
		scale = pick(a.generator, 60, 61, 1022)
	}
	scales := []int{scale, -scale, 0}
	a.random.Shuffle(len(scales), func(i, j int) { scales[i], scales[j] = scales[j], scales[i] })
	pattern := func(scale int) string {
		return fmt.Sprintf("keep((%s .!= 0) .* %s)", a.fromLiteral(shape{n, n}, 0, false), a.unit(scale))
	}
	use := pick(a.generator, "sum((%s * %s) @ %s)", "+%%((%s * %s^T) .* %s)", "trace(%s * %s * %s)")
	a.emit("printM("+use+");", pattern(scales[0]), pattern(scales[1]), pattern(scales[2]))
}

// cancellingTerms multiplies by a long vector with a few entries of both signs, so
// that a sum of them is in range in some orders only. They meet the exceptions of a
// matrix, or its background.
func (a *algebraist) cancellingTerms() {
	n, size := pick(a.generator, 40, 90), int64(1)
	if a.extreme {
		size = 3 << 61
	}
	var entries, targets []string
	signs := pick(a.generator, [5]int64{1, -1, 1, -1, 1}, [5]int64{-1, 1, 1, -1, -1})
	for k := range a.between(3, 5) {
		i := k*n/5 + a.between(0, n/5-1)
		entries = append(entries, fmt.Sprintf("%d, 0, %d", i, size*signs[k]))
		targets = append(targets, fmt.Sprintf("%d, %d", i, pick(a.generator, 0, 0, 0, n-1)))
	}
	matrix := fmt.Sprintf("keep(fromEdges([%s], %d))^T", strings.Join(targets, "; "), n)
	if a.chance(40) {
		matrix = fmt.Sprintf("keep(!fromEdges([0, %d], %d))", a.between(0, n-1), n)
	}
	a.emit("printM((%s * keep(fromEdges([%s], %d:1)))^T);", matrix, strings.Join(entries, "; "), n)
}

// unmetEntries multiplies graphs in which few edges follow one another, or none.
// Two of their weights may have no product in range, which matters only if they meet.
func (a *algebraist) unmetEntries() {
	n, scale := pick(a.generator, 3, 9, 40), 1
	if a.extreme {
		scale = pick(a.generator, 32, 61)
	}
	graph := func() string {
		var edges []string
		for range a.between(1, 3) {
			edges = append(edges, fmt.Sprintf("%d, %d", a.between(0, n-1), a.between(0, n-1)))
		}
		return fmt.Sprintf("keep(fromEdges([%s], %d) .* %s)", strings.Join(edges, "; "), n, a.unit(scale))
	}
	a.emit(pick(a.generator, "printM(edges(%s * %s));", "printM(edges(%s^T * %s));", "printM((+%%%s)^T * %s);"), graph(), graph())
}

// stretchedMask masks a product with a frontier, which may have run dry, by a
// square that the product must be stretched to fit.
func (a *algebraist) stretchedMask() {
	n := a.dims[0]
	graph, frontier := a.operand(shape{n, n}, 0), a.operand(shape{n, 1}, 0)
	if a.chance(50) {
		frontier = frontier.as("keep(full(%d : 1, %s))", n, cmp.Or(emptySums[a.rings], "0"))
	}
	product := fmt.Sprintf(pick(a.generator, "(%s * %s)", "(%s^T * %s)", "(%[2]s^T * %[1]s)"), graph, frontier)
	mask := a.fromLiteral(shape{n, n}, 0, false)
	a.emit(pick(a.generator, "printM(%s .* (%s .!= 0));", "printM(%s .* !%s);", "printM(%[2]s .* %[1]s);"), product, mask)
}

// system solves one that is well conditioned, and prints three decimals.
func (a *algebraist) system() {
	n := a.dims[0]
	matrix := strings.NewReplacer(
		"D", fmt.Sprintf("(I(%d) .* %d)", n, 16*n), "S", a.fromLiteral(shape{n, n}, 0, false).text, "N", fmt.Sprint(n),
		"P", fmt.Sprintf("(abs(range(%d) .- range(%[1]d)^T) .== 1)", n),
	).Replace(pick(a.generator,
		"D - S", "D + S + S^T", "D + tril(S, 0)", "D + triu(S, 1)", "D + diag(diag(S))", "D + S^T * S", "D + S .+ 1",
		"D .* (mod(range(N), 2) .* 2 .- 1) + S + S^T",                                               // not definite
		"D + S^2 - S * S^T ./ 4", "D + abs(S - S^T) .* 0.5", "diag(+%P) - P + diag(range(N) .== 0)", // a grounded path, barely dominant
		"(D + S)[range(N - 1, -1, -1), range(N)]", // with a weak diagonal
	))
	b := a.fromLiteral(shape{n, pick(a.generator, 1, 1, 1, 2, 2, 35)}, 0, false)
	use := pick(a.generator, "solve(%s, %s)", "(%s)^-1 * %s", "(%[2]s^T * (%[1]s)^-1)^T", "(%s)^-2 * %s .* 64", "keep((%s)^-1)^T * %s", "((%s)^-1)[0, 0] .* %s", "((%s)^-1)[0, :] * %s")
	a.emit("printM(floor(("+use+") .* 1000000 .+ 0.3183098861));", matrix, b)
}

// singularSystem ends the program with a graph's Laplacian, and a right-hand
// side for which an iteration would find an answer.
func (a *algebraist) singularSystem() {
	n := min(a.dims[0], 6)
	a.use(arithmetic)
	a.emit("links = fromEdges(horizontalConcat(range(%d), range(1, %d)), %[2]d); links += links^T;", n-1, n)
	a.emit("L = diag(+%%links) - links; b = L * range(%d);", n)
	a.emit("%s", pick(a.generator, "printM(solve(L, b));", "printM(L^-1 * b);", "printM(solve(tril(L, -1), b));", "printM(solve(L * L, L * b));"))
	a.emit(`print("not reached\n");`)
}
