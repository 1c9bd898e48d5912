package progen

import (
	"fmt"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
)

// show prints v, or a digest of it if it is large, and sometimes reveals its kind.
func (g *generator) show(v value) {
	isVariable := g.find(func(x *variable) bool { return x.text == v.text }) != nil
	kind := ""
	if isVariable && g.chance(35) {
		kind = fmt.Sprintf(" printM(%s(%s));", g.helper("kindOf"), v)
	}
	if v.entries() > 256 {
		g.emit("printM(%s(%s));%s", g.helper("digest"), v, kind)
		return
	}
	if v.rows > 6 && v.cols == 1 && g.chance(70) {
		v = g.transpose(v)
	}
	format := choose(g, []choice[string]{
		{10, "printM(%s);"},
		{3, "print(toString(%s));"},
		{2, `printf("(%%v)\n", %s);`},
		{when(v.shape == scalar && v.fits(whole), 6), `printf("%%4d\n", %s);`},
		{when(v.shape == scalar && v.fits(finite), 2), `printf("%%.8f\n", %s);`},
		{when(!isVariable, 3), "printM((%s) .+ 9007199254740993);"}, // 2^53 + 1 is rounded in a float
	})
	g.emit(format+"%s", v, kind)
}

// showUnknown prints a variable whose shape is not known.
func (g *generator) showUnknown(name string) {
	g.emit("printM(%[1]s); printM(|%[1]s| : %[2]s(%[1]s));", name, g.helper("kindOf"))
}

// showState prints the variables that may have changed, and leaves some constants dead.
func (g *generator) showState() {
	for _, x := range g.scope {
		if x.role != constant || g.chance(15) {
			g.show(x.value)
		}
	}
}

// showInexact prints the result of an operation that rounds, to three decimals.
// The odd offset keeps simple fractions away from the steps of floor.
func (g *generator) showInexact() {
	tame := func(s shape) value { return g.within(g.expr(s, 1), bound{max: 5, frac: 2}) }
	n := g.between(1, 4)
	// A heavy diagonal makes any such matrix well conditioned.
	regular := func() string { return fmt.Sprintf("(%s .+ I(%d) .* 32)", tame(shape{n, n}).at(sumLevel), n) }
	s := g.vectorShape()
	text := choose(g, []choice[func() string]{
		{6, func() string {
			smooth := pick(g, "expm1", "sin", "cos", "tanh")
			return fmt.Sprintf("%s(%s) : %s(%s)", pick(g, "sqrt", "exp", "log", "log1p", "tan", "round"), tame(s), smooth, tame(s))
		}},
		{1, func() string { return fmt.Sprintf("atan2(%s, %s)", tame(s), tame(g.stretchable(s))) }},
		{1, func() string { return fmt.Sprintf("isNan(sqrt(%s))", tame(s)) }},
		{2, func() string { return tame(s).at(termLevel) + " ./ " + tame(g.stretchable(s)).at(concatLevel) }},
		{1, func() string { return tame(s).at(termLevel) + " / 3" }},
		{1, func() string { return tame(s).at(termLevel) + " / (abs(" + tame(scalar).text + ") .+ 1)" }},
		{1, func() string { return fmt.Sprintf("(abs(%s) .+ 1) .^ %s", tame(s), pick(g, "-1", "0.5", "-1.75")) }},
		{1, func() string { return "det" + regular() + " / 1024" }},
		{1, func() string { return fmt.Sprintf("solve(%s, %s)", regular(), tame(shape{n, g.between(1, 2)})) }},
		{1, func() string { return regular() + "^-1" }},
		{when(g.rings == arithmetic, 1), func() string { return regular() + "^-2 .* 1024" }},
		{3, func() string {
			// A diagonal in wide steps keeps the values apart, and gives each vector a clearly largest entry.
			a, k, results := g.fresh("spread"), g.between(1, n), []string{g.fresh("u"), g.fresh("v"), g.fresh("w")}
			g.emit("%[1]s = %[2]s; %[1]s = %[1]s .+ %[1]s^T .+ diag(range(%[3]d) .* 256 .- 350);", a, tame(shape{n, n}), n)
			call := pick(g, "eig(%[1]s)", "qr(%[1]s)", "svd(%[1]s)", "svd(%[1]s, %[2]d)", "eigs(%[1]s, %[2]d)", "eigs(%[1]s, %[2]d, 'smallest')", "eigs(%[1]s, %[2]d, 'magnitude')")
			if !strings.HasPrefix(call, "svd") {
				results = results[:2]
			}
			g.emit("%s = %s;", strings.Join(results, ", "), fmt.Sprintf(call, a, k))
			return "(edges(" + strings.Join(results, " .+ 1000) : edges(") + " .+ 1000))"
		}},
	})()
	g.emit("printM(floor(%s .* 1000 .+ 0.3183098861));", text)
}

// showNames looks vertices up by name, and names by vertex, in a table in any order. It also joins names, or reads a date.
func (g *generator) showNames() {
	var rows []string
	codes := g.random.Perm(9)[:g.between(1, 6)]
	for _, code := range codes { // a letter, and then another or the padding
		rows = append(rows, fmt.Sprintf("%d, %d", 'a'+code/3, [3]int{0, 'x', 'y'}[code%3]))
	}
	names := "[" + strings.Join(rows, "; ") + "]"
	name := fmt.Sprintf("label(%s, %s)", names, g.hidden(g.between(0, len(codes)-1)))
	g.emit(`printf("%%s %%d\n", %s, vertex(%s, %[1]s));`, name, names)
	if g.chance(50) {
		g.emit("printM(vertices(%s, %s));", names, pick(g, "[97, 0; 98, 120; 99, 121; 98, 0]", "[97, 120, 0; 97, 120, 120]"))
	} else {
		g.emit(`printM(date(format("%%d-%%02d-%%02d", %s, %d, %d)));`, g.hidden(g.between(1890, 2110)), g.between(1, 12), g.between(1, 28))
	}
}

// failing returns a statement that is refused when it runs, for a reason that
// the compiler cannot know.
func (g *generator) failing() string {
	a := g.admit(g.leaf(g.nonEmptyShape()))
	x := g.find(func(x *variable) bool { return x.role == mutable && !x.isEmpty() })
	printed := func(v value) string { return "printM(" + v.text + ");" }
	return choose(g, []choice[func() string]{
		{3, func() string {
			misfit := call(a.shape, bit, "Zero", g.hidden(max(a.rows, a.cols)+1), integer(a.cols))
			return printed(g.infix(pick(g, ast.Plus, ast.Minus, ast.Times, ast.Product, ast.Less), a, misfit))
		}},
		{3, func() string {
			return printed(selection{text: "[" + g.hidden(pick(g, a.rows, -1)).text + "]"}.of(pick(g, a, g.not(a))))
		}},
		{when(x != nil, 2), func() string { return fmt.Sprintf("%[1]s[0 : (%[2]s)] = 1; printM(%[1]s[0]);", x, g.hidden(x.rows)) }},
		{2, func() string { return fmt.Sprintf("if (argc()) %[1]s = 1; printM(%[1]s);", g.fresh("unset")) }},
		{2, func() string { return printed(call(a.shape, exact, pick(g, "div", "mod"), a, g.hidden(0))) }},
		{1, func() string { return `if (!argc()) error("stopped after %d rounds", 2);` }},
	})()
}

// fault ends the program with an error, often in a late round of a loop.
func (g *generator) fault() {
	if g.chance(60) {
		g.emit("%s", g.failing())
	} else {
		g.emit("for (%[1]s in range(3)) { printM(%[1]s); if (%[1]s == 1) { %[2]s } }", g.fresh("i"), g.failing())
	}
	g.emit(`print("not reached\n");`)
}

// dormantFault writes a loop that would fail if it ran, so that what is in it must not be hoisted.
func (g *generator) dormantFault() {
	g.emit("for (%[1]s = 0; %[1]s < argc(); %[1]s++) { %[2]s }", g.fresh("i"), g.failing())
}
