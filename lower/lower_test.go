package lower_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

var update = flag.Bool("update", false, "rewrite the expected forms in testdata")

func lowered(t *testing.T, text string, options lower.Options) (*ir.Program, error) {
	t.Helper()
	tree, err := frontend.Load(&source.File{Name: "p.bl", Text: text})
	if err != nil {
		t.Fatal(err)
	}
	options.AfterPass = func(pass string, p *ir.Program) {
		if err := p.Verify(); err != nil {
			t.Fatalf("after %s: %v", pass, err)
		}
	}
	return lower.Program(tree, options)
}

// Each archive holds programs, each followed by its lowered form. The name of
// that says whether the optimiser is off.
func TestLoweredForms(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no archives: %v", err)
	}
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for k := 0; k < len(archive.Files); k += 2 {
			program, want := archive.Files[k], &archive.Files[k+1]
			p, err := lowered(t, string(program.Data), lower.Options{Optimise: want.Name != "-O0"})
			if err != nil {
				t.Fatal(err)
			}
			if got := p.String(); *update {
				want.Data = []byte(got)
			} else if got != string(want.Data) {
				t.Errorf("%s, %s:\n%s\nwant:\n%s", path, program.Name, got, want.Data)
			}
		}
		if *update {
			if err := os.WriteFile(path, txtar.Format(archive), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestFusionSeesThroughSpellings(t *testing.T) {
	const prelude = `G = load("g"); f = load("f"); seen = load("s");
		def step(A, x) { #_; return A^T * x; }
		def without(x, m) { #_; return x @ !m; }
		#logical;`
	const column = "Product#logical{Transpose{G}, Spent(f)}"
	for spelling, want := range map[string]string{
		`printM((G^T * f) @ !seen);`:                      column + ", Not{Spent(seen)}",
		`printM(!seen @ (G^T * f));`:                      "Not{Spent(seen)}, " + column,
		`next = G^T * f; printM(next @ !seen);`:           column + ", Not{Spent(seen)}",
		`Gt = G^T; new = !seen; printM((Gt * f) @ new);`:  column + ", Not{Spent(seen)}",
		`printM(without(step(G, f), seen));`:              column + ", Not{Spent(seen)}",
		`next = step(G, f); next @= !seen; printM(next);`: column + ", Not{Spent(seen)}",
		`printM((f * G) @ (seen .== 0));`:                 "Product#logical{Spent(f), Spent(G)}, DotEqual{Spent(seen), 0}",
	} {
		p, err := lowered(t, prelude+spelling, lower.Options{Optimise: true})
		if err != nil {
			t.Fatal(err)
		}
		if want = "Masked#logical(" + want + ")"; !strings.Contains(p.String(), want) {
			t.Errorf("%s lacks %s:\n%s", spelling, want, p)
		}
	}
}

func TestCertainShapeErrors(t *testing.T) {
	for program, want := range map[string]string{
		`x = [1, 2] + [1; 2];`:                                         "1:12: + needs equal shapes, not 1x2 and 2x1; use .+ to broadcast",
		`n = 3; A = Zero(n:2); A * A;`:                                 "1:25: cannot multiply 3x2 by 3x2",
		`def f(a) { return a : [1, 2]; } f(1);`:                        "1:21: cannot put 1x1 on top of 1x2",
		`def unused() { return I(2) ~ I(3); }`:                         "1:28: cannot slide a 3x3 kernel over 2x2",
		`A = I(2); A[0] = 5; while (argc()) A[1] = 1; x = [A, 1];`:     "1:51: an entry of a matrix literal must be 1x1, not 2x2",
		`if (argc()) [1, 2]^2;`:                                        "1:19: ^ needs a square matrix, not 1x2",
		`A = [1, 2]; if (cols(A) == 1) printM(A + 1);`:                 "",
		`A = [1, 2]; if (argc()) A = 1; printM(A + 1);`:                "",
		`A = [1, 2]; printM(cols(A) == 1 && A > 0);`:                   "",
		`def f(a) { if (cols(a) > 1) return 0; return a + 1; } f([]);`: "",
		`def f(n) { n[0] = 2; } n = 1; f(n); printM(I(n) + I(2));`:     "",
	} {
		for _, optimise := range []bool{false, true} {
			_, err := lowered(t, program, lower.Options{Optimise: optimise})
			if got := fmt.Sprint(err); want == "" && err != nil || want != "" && !strings.HasPrefix(got, "p.bl:"+want) {
				t.Errorf("%s\ngave %s\nwant %s", program, got, want)
			}
		}
	}
}

func TestALibraryHasNoStatements(t *testing.T) {
	_, err := lowered(t, "def f() { return 1; }\nx = f();\n", lower.Options{Library: true})
	if got := fmt.Sprint(err); !strings.HasPrefix(got, "p.bl:2:1: a library package cannot have top-level statements") {
		t.Errorf("got %s", got)
	}
}
