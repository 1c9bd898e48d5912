package emit_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/emit"
)

func TestLongCallsShowTheirStructure(t *testing.T) {
	code := mustGenerate(t, "p.bl", `def step(graph, frontier, visited) {
    #logical;
    return (graph^T * frontier) @ !visited;
}`, emit.Options{Package: "p"})
	const want = `
		out = rt.Export(r.Eval(r.Masked("dxw:33", rt.Logical,
			r.Product("dxw:21", rt.Logical, r.Transpose("dxw:18", graph), frontier),
			r.Not("dxw:35", visited))))
`
	if !strings.Contains(code, want) {
		t.Errorf("got:\n%s\nwant in it:%s", code, want)
	}
}

func TestConditionsReadAsConditions(t *testing.T) {
	for condition, want := range map[string]string{
		"!any(A)":                      "!r.Any(A)",
		"!(n < 3)":                     "n >= 3",
		"!(x < 3)":                     "!(x < 3.0)", // x may be nan
		"n > 0 && n < 9 && x != 1":     "n > 0 && n < 9 && x != 1.0",
		"n == 0 || (x > 1 && !any(A))": "n == 0 || (x > 1.0 && !r.Any(A))",
	} {
		text := fmt.Sprintf(`def f(A, n: int, x: float) -> () { if (%s) print("yes"); }`, condition)
		if code := mustGenerate(t, "p.bl", text, emit.Options{Package: "p"}); !strings.Contains(code, "if "+want+" {") {
			t.Errorf("%s is not %s in:\n%s", condition, want, code)
		}
	}
}

func TestExamplesFitOnAScreen(t *testing.T) {
	paths, _ := filepath.Glob("../examples/*.bl")
	if len(paths) == 0 {
		t.Fatal("there are no examples")
	}
	// Text cannot be broken, and nor is a comment or a function's head.
	unbroken := regexp.MustCompile(`"(\\.|[^"\\]){20,}"|^.*Text: .*|^\s*//.*|func[ (].*`)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(mustGenerate(t, path, string(text), emit.Options{})) {
			if shown := strings.ReplaceAll(unbroken.ReplaceAllString(line, ""), "\t", "    "); len(shown) > 110 {
				t.Errorf("%s has the line\n%s", path, line)
			}
		}
	}
}

func TestAMovedLineChangesOnlyTheTable(t *testing.T) {
	const text = "def hops(G) {\n    level = bfs(G, 0);\n    return level .+ 1;\n}\n"
	var codes []string
	for _, text := range []string{text, "\n\n" + text} {
		_, code, _ := strings.Cut(mustGenerate(t, "p.bl", text, emit.Options{Package: "p"}), "Rearranged:")
		codes = append(codes, code)
	}
	if codes[0] == "" || codes[0] != codes[1] {
		t.Errorf("got\n%s\nand then\n%s", codes[0], codes[1])
	}
}
