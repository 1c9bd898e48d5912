package assist

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/frontend/library"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// open opens text without its ‸, and returns the place of that.
func open(text string, unsaved ...*source.File) (*Document, Position) {
	before, after, _ := strings.Cut(text, "‸")
	lines := strings.Split(before, "\n")
	at := Position{uint32(len(lines) - 1), unitsIn(lines[len(lines)-1])}
	return Open(&source.File{Name: "test.bl", Text: before + after}, unsaved...), at
}

// apply makes edits, which are in order, as an editor would.
func apply(text string, edits ...Edit) string {
	units := utf16.Encode([]rune(text))
	offset := func(p Position) int {
		lines := strings.SplitAfter(text, "\n")
		return int(unitsIn(strings.Join(lines[:p.Line], "")) + p.Character)
	}
	for _, e := range slices.Backward(edits) {
		units = slices.Replace(units, offset(e.Range.Start), offset(e.Range.End), utf16.Encode([]rune(e.Text))...)
	}
	return string(utf16.Decode(units))
}

func TestHover(t *testing.T) {
	for text, want := range map[string]string{
		// Variables
		"x = [1, 2; 3, 4]; printM(‸x);":                               "x: int 2x2|A matrix of integers.",
		"x = 1; printM(x); ‸x = [1.5; 2]; printM(x);":                 "x: float 2x1|A column of floats.",
		"x = [1, 2]; x = ‸x[0] / 2; printM(x);":                       "x: int 1x2|A row of integers.",
		"G = load('g'); for (‸v in G) printM(v);":                     "v: number 1x?|A row of integers or floats. `?` is settled",
		"def f(‸a) { return a + a; } printM(f(2.5));":                 "a: float 1x1|One float.",
		"def f(a) { b = a; return ‸b; } f([1; 2]); f([1; 2; 3]);":     "b: int ?x1",
		"def never(‸n: int) { return n; } printM(1);":                 "n: int 1x1",
		"def f(a, b = 1) { return a + b; } f(1, ‸b => [2.5]);":        "b: float 1x1",
		"def f() { return 1, [1.5; 2]; } a, ‸b = f(); printM(a : b);": "b: float 2x1",
		"def f() { ‸spare = 2.5; return 1, spare; } printM(f());":     "spare: float 1x1",
		"printM(map(fn(x) => ‸x + 1, [1.5, 2]));":                     "x: float 1x1",
		"s = '😀é'; /* 😀 */ printM(‸s);":                               "s: int 6x1",

		// Operators
		"#minplus; printM(1 ‸+ 2);":                                    "#minplus: + keeps the smaller|entry by entry",
		"#minplus; x = 1; x +‸= 2;":                                    "#minplus: + keeps the smaller",
		"#maxmin; v = [1; 2]; v[0] ‸@= 2;":                             "#maxmin: @ keeps the smaller",
		"printM(‸+%[1, 2]);":                                           "#arithmetic: +% adds",
		"#logical; A = load('a'); printM((A^T ‸* A[:, 0]) @ A[:, 1]);": "#logical: * is and, + is or|masked matrix-vector product",
		"if (argc()) #gf2; printM(1 ‸+ 2);":                            "#gf2: + is exclusive or\n#arithmetic: + adds|depends on the path",
		"def f(a) { #_; return a ‸+ a; }":                              "#_: the caller's semiring",
		"def f(a) { #_; return a ‸+ a; } #maxplus; f(1);":              "#maxplus: + keeps the larger",
		"def f(a) { return a ‸+ a; } #maxplus; f(1);":                  "#arithmetic: + adds",
		"semiring s(max, min, 0, 1); #s; printM(1 ‸+ 2);":              "#s: + calls max",
		"#minplus; printM([1, 2] ‸.+ [1; 2]);":                         ".+ .- .* ./ .^  (the same in every semiring)|The result is `int 2x2`",
		"#minplus; printM([1, 2]^‸T);":                                 "A^T|The transpose",
		"#logical; i = 0; i‸++;":                                       "x++|Adds or subtracts 1",
		"printM(‸-|1|);":                                               "-A|negation",
		"printM(|1‸|);":                                                "|size",
		"for (x ‸in 1) ;":                                              "for (x in v)|each row",

		// Other names
		"printM(‸rows(1));":                          "rows(",
		"printM(‸bfs([0->1], 0));":                   "bfs(G",
		"// Twice x.\ndef f(x: int = 1) {}\n‸f();":   "f(x: int = 1)|Twice x.",
		"def f(x) -> ‸floats { return x; }":          "floats|a column of numbers",
		"‸#minplus;":                                 "#minplus: * adds, + keeps the smaller|shortest paths",
		"def rows(a, b) {} ‸rows(1, 2);":             "rows(a, b)",
		"def load(a, b, c) {} x = [1; 2]; y = ; ‸x;": "x: int 2x1",

		// Broken code
		"#minplus; x = [1; 2];\ny = x ‸+ ;":                          "#minplus: + keeps the smaller",
		"#minplus; x = [1; 2];\ny = oops(‸x);":                       "x: int 2x1",
		"#minplus; x = [1; 2];\ny = x ‸+ oops;":                      "#minplus: + keeps the smaller",
		"x = 1;\nx = f(;\nprintM(‸x);":                               "x: number ?x?",
		"x = [1, 2] + [1; 2];\n#gf2; printM(x ‸+ x);":                "#gf2: +",
		"def f(a) {\n#logical;\nwhile (a {\nb = a ‸+ a; break;":      "#logical: + is or",
		"def f(a b) {}\ndef g() -> int { y = 2.5; f(‸y); return ; }": "y: float 1x1",
		"import 'nowhere.bl';\n#theirs;\nx = [1, 2]; theirs(‸x);":    "x: int 1x2",
	} {
		d, at := open(text)
		h := d.Hover(at)
		if h == nil {
			t.Errorf("%s: no hover", text)
			continue
		}
		title, rest, _ := strings.Cut(want, "|")
		body := strings.Join(h.Paragraphs, "\n") + h.Explanation
		if !strings.HasPrefix(h.Title, title) || !strings.Contains(body, rest) || !h.Range.Touches(Range{at, at}) {
			t.Errorf("%s: got %+v, want %q", text, *h, want)
		}
	}
	for _, text := range []string{"x ‸= 1;", "x = 1;‸", "x = ‸1 + 2;", "// ‸+", "x = '‸+';", "‸oops(1);", "G = [0‸->1];", "x = ‸(1 + 2);"} {
		if d, at := open(text); d.Hover(at) != nil {
			t.Errorf("%s: got %+v, want nothing", text, *d.Hover(at))
		}
	}
}

func TestEverySemiringHasAMeaning(t *testing.T) {
	for _, name := range builtin.Semirings {
		if meanings[name] == (meaning{}) {
			t.Errorf("#%s has none", name)
		}
	}
}

func TestHints(t *testing.T) {
	const want = `
def own(a) { return a + a; }
def follows(a) {
    #_;
    return a * a; «#minplus»
}
def unused(a) { #_; return +%a; } «#_»
x = 1 + 2;
#minplus;
x = x .+ own(1);
x += '😀'[0]; «#minplus» // a comment
x = follows(x); «#minplus»
x = x + ; «#minplus»
if (x) #logical;
printM(x + x); «#logical or #minplus»
`
	plain := want
	for _, label := range []string{"#minplus", "#_", "#logical or #minplus"} {
		plain = strings.ReplaceAll(plain, " «"+label+"»", "")
	}
	d, _ := open(plain)
	var edits []Edit
	for _, h := range d.Hints() {
		edits = append(edits, Edit{Range{h.At, h.At}, " «" + h.Label + "»"})
	}
	if got := apply(plain, edits...); got != want {
		t.Errorf("got:%s", got)
	}
}

func TestProblems(t *testing.T) {
	lib := []*source.File{
		{Name: "good.bl", Text: "def good() { unread = 1; }"},
		{Name: "outer.bl", Text: "import 'inner.bl';"},
		{Name: "inner.bl", Text: "\nx = ;"},
	}
	for text, want := range map[string]string{
		"s = '😀'; printM(s + oops);":           "s = '😀'; printM(s + «oops»);",
		"x = 1 +;\nprintM(y);":                 "x = 1 +«;»\nprintM(«y»);",
		"printM([1, 2] + [1; 2]);":             "printM([1, 2] «+» [1; 2]);",
		"spare = 1;":                           "‹spare› = 1;",
		"import 'good.bl'; good();":            "import 'good.bl'; good();",
		"import 'good.bl'; import 'outer.bl';": "import 'good.bl'; import «'outer.bl'»;",
	} {
		d, _ := open(text, lib...)
		var edits []Edit
		for _, p := range d.Problems() {
			marks := []string{"«", "»"}
			if p.Warning {
				marks = []string{"‹", "›"}
			}
			edits = append(edits, Edit{Range{p.Range.Start, p.Range.Start}, marks[0]}, Edit{Range{p.Range.End, p.Range.End}, marks[1]})
		}
		if got := apply(text, edits...); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestFixes(t *testing.T) {
	for text, want := range map[string]string{
		"s = '😀'; pirntM(s);":   "s = '😀'; printM(s);",
		"printM(1)\nprintM(2);": "printM(1);\nprintM(2);",
		"#minpluss;":            "#minplus;",
		"printM(true);":         "printM(1);",
		"#logical; for (i = 0; i < 3; i += 1) printM(i);": "#logical; for (i = 0; i < 3; i++) printM(i);",
	} {
		d, _ := open(text)
		problems := d.Problems()
		if len(problems) != 1 || problems[0].Fixes == nil {
			t.Errorf("%s: got %v, want one problem with a fix", text, problems)
		} else if got := apply(text, problems[0].Fixes[0].Edit); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestRename(t *testing.T) {
	// In each source, ‸ is the cursor and ¤ stands for the old name, a, where it must become z.
	for _, text := range []string{
		"‸¤ = 1; def a(a) { return a; } printM(a(¤)); // a",
		"def f(‸¤, b) { ¤[0] = b; return ¤; } a = f(b => 1, ¤ => 2); def g(a) {} g(a => a);",
		"def f(¤: int = 1) -> int { return ¤; } f(¤‸ => 2);",
		"def ‸¤(x, y) { return ¤(x, y); } semiring a(¤, max, 0, 1); #a; a = zip(¤, 1, 2);",
		"semiring ¤(max, min, 0, 1); def a() { ‸#¤; } #¤; a = 1;",
		"¤ = 1; map(fn(a) => a, ‸¤); map(fn(b) => b + ¤, ¤);",
		"a = 1; map(fn(¤) => map(fn(b) => ‸¤ + b, ¤), a);",
		"b, ¤ = 1, 2; ‸¤, b = b, ¤; for (¤ in ¤[:, 0]) ¤++;",
		"s = '😀'; ‸¤ = s; t = '😀' : ¤;",
		"‸¤ = 1;\nb = f(¤, ¤ +;\nif (¤ { ¤ = 2; }\ndef g(a b) { a = 1; }",
		"def ‸¤(x) { return x; }\nb = map(¤, ¤(1 +;",
	} {
		d, at := open(strings.ReplaceAll(text, "¤", "a"))
		target, _ := d.TargetAt(at)
		if err := d.CheckRename(target, "z"); err != nil {
			t.Errorf("%s: %v", text, err)
		}
		var edits []Edit
		for _, r := range d.References(target) {
			edits = append(edits, Edit{r.Range, "z"})
		}
		if got, want := apply(d.file.Text, edits...), strings.NewReplacer("¤", "z", "‸", "").Replace(text); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestRefusedRenames(t *testing.T) {
	for _, c := range []struct{ text, name, want string }{
		{"‸a = 1; b = 2;", "b", "already in use"},
		{"‸a = 1; map(fn(x) => x + a, 1);", "x", "already in use"},
		{"def ‸f(x) {} f(rows(1));", "rows", "already in use"},
		{"def ‸f(x) {} bfs(1, 0);", "bfs", "already in use"},
		{"def ‸f() {} def g() {}", "g", "already defined"},
		{"semiring ‸s(max, min, 0, 1);", "logical", "built in"},
		{"‸a = 1;", "Zero", "reserved"},
		{"‸a = 1;", "while", "reserved"},
		{"‸a = 1;", "inf", "reserved"},
		{"‸a = 1;", "two words", "not a name"},
		{"‸a = 1;", "", "not a name"},
		{"‸rows(1);", "z", "not declared"},
		{"‸bfs(1, 0);", "z", "library"},
		{"bfs(‸G => 1, source => 0);", "z", "library"},
	} {
		d, at := open(c.text)
		target, _ := d.TargetAt(at)
		if err := d.CheckRename(target, c.name); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s to %q: got %v, want %s", c.text, c.name, err, c.want)
		}
	}
}

func TestDefinition(t *testing.T) {
	lib := &source.File{Name: "lib.bl", Text: "\ndef far(a, b = 1) {}"}
	for text, want := range map[string]string{
		"x = 1;\nx = 2;\nprintM(x‸);":       "test.bl: x = 1;",
		"x = 1;\ndef f(x) { return ‸x; }":   "test.bl: x) { return x; }",
		"‸f();\ndef f() {}":                 "test.bl: f() {}",
		"import 'lib.bl'; ‸far(1);":         "lib.bl: far(a, b = 1) {}",
		"import 'lib.bl'; far(1, ‸b => 2);": "lib.bl: b = 1) {}",
		"import '‸lib.bl';":                 "lib.bl: ",
		"#‸s; semiring s(max, min, 0, 1);":  "test.bl: s(max, min, 0, 1);",
		"x = ‸pageRank(":                    "library/pagerank.bl: pageRank(",
		"‸rows(1);":                         "none",
	} {
		d, at := open(text, lib)
		got := "none"
		if l, ok := d.Definition(at); ok {
			got = l.File.Name + ": " + l.File.Line(int(l.Range.Start.Line) + 1)[l.Range.Start.Character:]
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestComplete(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("lib", 0o777); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"near.bl", "data.csv", filepath.Join("lib", "deep.bl")} {
		if err := os.WriteFile(name, nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	// Each want is what the completions replace, then some that must be offered and, after -, some that must not.
	for text, want := range map[string]string{
		"top = 1; def f(a) { b = 1; } to‸":           "to|top|f|rows|bfs|while|-a|-b|-to|-_given|-minplus",
		"top = 1; def f(a) { b = 1; x = ‸ }":         "|a|b|-top",
		"top = 1; def f(a) {\n  b = rows(‸":          "|a|b|-top",
		"top = 1; def f(a) { b = 1; }‸":              "|top|-a",
		"a = 1; map(fn(x) => x + a‸, 1);":            "a|a|x",
		"map(fn(x) => x, 1); ‸":                      "|-x",
		"a, b = 1, 2; for (c in a) ‸":                "|a|b|c",
		"semiring own(max, min, 0, 1); #min‸":        "min|minplus|own|_|-min",
		"def f(a: ‸":                                 "|int|matrix|-rows",
		"def f(a) -> (int, fl‸) {}":                  "fl|floats|-floor",
		"def f(a, ‸":                                 "|-rows|-int",
		"def f(a, b = 1, c = 2) {} f(1, ‸":           "|b => |c => |rows|-a => ",
		"def f(a, b = 1, c = 2) {} f(1, ‸, b => 2);": "|c => |-b => ",
		"def f(a, bee = 1) {} f(1, b‸ => 2);":        "b|bee|-bee => ",
		"def f(a, b = 1) {} f(1 + ‸":                 "|-b => ",
		"import 'ne‸":                                "ne|near.bl|lib/|-data.csv|-rows",
		`import "lib/‸";`:                            "|deep.bl|-near.bl",
		"x = 1; // ro‸":                              "|-rows",
		"x = 'ro‸';":                                 "|-rows",
		"x = 1‸":                                     "|-rows",
	} {
		d, at := open(text)
		from, items := d.Complete(at)
		wants := strings.Split(want, "|")
		if got := apply(d.file.Text, Edit{Range{from, at}, wants[0]}); got != d.file.Text {
			t.Errorf("%s: replaces from %v, want %q", text, from, wants[0])
		}
		for _, want := range wants[1:] {
			label, unwanted := strings.CutPrefix(want, "-")
			if slices.ContainsFunc(items, func(c Completion) bool { return c.Label == label }) == unwanted {
				t.Errorf("%s: wrong about %q", text, want)
			}
		}
	}
}

func TestSignature(t *testing.T) {
	const f = "def f(a, b: int = 1, c = 'é') {}\n"
	for text, want := range map[string]string{
		f + "f(‸":                  "f(«a», b: int = 1, c = 'é')",
		f + "f([1, 2; 3, 4], ‸);":  "f(a, «b: int = 1», c = 'é')",
		f + "f(x[1, ‸2], 3);":      "f(«a», b: int = 1, c = 'é')",
		f + "f(rows(1), (1 + ‸":    "f(a, «b: int = 1», c = 'é')",
		f + "f(1, c => ‸":          "f(a, b: int = 1, «c = 'é'»)",
		f + "f(1, c => 1, ‸":       "f(a, b: int = 1, c = 'é')",
		f + "f(1, 2, 3, ‸":         "f(a, b: int = 1, c = 'é')",
		f + "f(1, error('', 2, 3‸": "error(text, «…»)",
		f + "f(1, oops(‸":          "f(a, «b: int = 1», c = 'é')",
		f + "f(1)‸":                "",
		f + "f(1;\nx = ‸":          "",
		"def f(a, ‸":               "",
	} {
		d, at := open(text)
		got := ""
		if s := d.Signature(at); s != nil {
			if got = s.Label; s.Active < len(s.Params) {
				from, to := Position{0, s.Params[s.Active][0]}, Position{0, s.Params[s.Active][1]}
				got = apply(got, Edit{Range{from, from}, "«"}, Edit{Range{to, to}, "»"})
			}
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestSymbols(t *testing.T) {
	d, _ := open("x = 1;\ndef f(a) { b = map(fn(c) => c, a); b = 2; }\nsemiring s(max, min, 0, 1);\ndef g(p q) {}\nx, y = 1, 2;")
	var got []string
	for _, s := range d.Symbols() {
		got = append(got, fmt.Sprint(s.Kind, " ", s.Name))
		for _, child := range s.Children {
			got = append(got, s.Name+"."+child.Name)
		}
	}
	if got := strings.Join(got, ", "); got != "variable x, function f, f.a, f.b, semiring s, function g, g.p, g.q, variable y" {
		t.Error(got)
	}
}

func TestFormat(t *testing.T) {
	for text, want := range map[string]string{
		"x=1;\ny = 2;\ns='😀';printM( s );": "x = 1;\ny = 2;\ns = '😀';\nprintM(s);\n",
		"x=1 +;":                           "x=1 +;",
	} {
		if d, _ := open(text); apply(text, d.Format()...) != want {
			t.Errorf("got %q, want %q", apply(text, d.Format()...), want)
		}
	}
}

// In the library and the examples, which are sound, everything that has a type or a meaning must show it.
func TestEveryNameIsUnderstood(t *testing.T) {
	files := library.Files()
	paths, _ := filepath.Glob("../../../../examples/*.bl")
	for _, path := range paths {
		f, err := source.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, f)
	}
	for _, f := range files {
		d := Open(f)
		for _, o := range d.names().in[f] {
			if o.name != builtin.Given.Name && d.Hover(positionOf(o.From)) == nil {
				t.Errorf("%s: no hover on %s", o.From, o.name)
			}
		}
	}
}
