package check_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/check"
	"github.com/blastoff-lang/bl2go/frontend/internal/fronttest"
)

func checked(t *testing.T, text string, assigned ...string) *ast.File {
	t.Helper()
	f := fronttest.Parse(t, text)
	if err := check.Program(&ast.Program{Files: []*ast.File{f}}, assigned); err != nil {
		t.Fatal(err)
	}
	return f
}

func TestErrors(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/errors.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range archive.Files {
		t.Run(file.Name, func(t *testing.T) {
			f := fronttest.Parse(t, string(file.Data))
			fronttest.CheckErrors(t, f.Source, check.Program(&ast.Program{Files: []*ast.File{f}}, nil))
		})
	}
}

// In these programs c is assigned, and `?` follows each read that may be unset.
func TestMaybeUnset(t *testing.T) {
	for _, marked := range []string{
		"if (c) x = 1; x?;",
		"if (c) x = 1; else x = 2; x;",
		"if (c) x = 1; else error('no'); x;",
		"def error(t) {} if (c) x = 1; else error('no'); x?;",
		"def f(p) { if (p) x = 1; else return; x; }",
		"if (c) x = 1; x?[0] = 1; x?[0]++; x? += 1; x;",
		"if (c) x = 1; x?++;",
		"x[x = 0] = 1; y[0] = y = 1;",
		"while (c) x = 1; x?;",
		"while ((x = c)) {} x;",
		"while (c) { if (c) x?; x = 1; x; }",
		"while (c) { while (c) x?; if (c) { x = 1; continue; } break; }",
		"while (c) { if (c) break; x = 1; } x?;",
		"while (1) { if (c) break; x = 1; } x?;",
		"while ((1)) { x = 1; if (c) break; } x;",
		"while ([1, 2.5]) { x = 1; break; } x;",
		"while (-1) { x = 1; break; } x?;",
		"for (i = 0; c; x) x = i;",
		"for (; c; x?) { if (c) continue; x = 1; }",
		"for (r in c) r; r?;",
		"c && (x = 1); x?;",
		"if (c && (x = 1)) x; else x?;",
		"if (c || (x = 1)) x?; else x;",
		"if (!(c && (x = 1))) x?; else x;",
		"(c && (x = 1)) || error('no'); x;",
		"if (c) x = 1; map(fn(x) => x, x?); map(fn(y) => x? + y, c);",
		"map(fn(y) => x, x = c);",
		"if (c) x = 1; else map(fn(y) => error('no'), c); x?;",
	} {
		text := strings.ReplaceAll(marked, "?", " ")
		got := []byte(text)
		for _, s := range checked(t, text, "c").Stmts {
			ast.Inspect(s, func(n ast.Node) bool {
				if id, ok := n.(*ast.Ident); ok && id.MaybeUnset {
					got[id.To.Col-1] = '?'
				}
				return true
			})
		}
		if string(got) != marked {
			t.Errorf("got  %s\nwant %s", got, marked)
		}
	}
}

func TestEffects(t *testing.T) {
	f := checked(t, `
		def pure(a) { a = 1; a += 1; a++; b = a; b[0] = 1; return pure(a); }
		def ping(a, b) { pong(b, a); }
		def pong(a, b) { ping((b), 1); b[0]++; clock(); }
		def copies(a) { pong(1, a + 0); }
		def byName(a) { map(printM, a); }
		def byLambda(a) { map(fn(a) => ping(a, a), a); }
		def folds(a) { reduce(poke, a, a); }
		def poke(a, b) { a[0] = b; }`)
	got := regexp.MustCompile(`(?m)^Func .*`).FindAllString(fronttest.Dump(f), -1)
	want := []string{
		"Func pure(a)",
		"Func ping(a, b) {does I/O} {writes a}",
		"Func pong(a, b) {does I/O} {writes b}",
		"Func copies(a) {does I/O}",
		"Func byName(a) {does I/O}",
		"Func byLambda(a) {does I/O}",
		"Func folds(a)",
		"Func poke(a, b) {writes a}",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got:\n%s", strings.Join(got, "\n"))
	}
}

func TestBindings(t *testing.T) {
	got := fronttest.Dump(checked(t, "#s; #_; zip(min, 1, 2);\ndef min(a, b) {}\nsemiring s(max, min, 0, 1);"))
	const want = `UseSemiring s {test.bl:3:10}
UseSemiring _
ExprStmt
  Call zip {built-in}
    FuncName min {test.bl:2:5}
    Number 1
    Number 2
Func min(a, b)
  Block
Semiring s
  plus: FuncName max {built-in}
  times: FuncName min {test.bl:2:5}
  zero: Number 0
  one: Number 1
`
	if got != want {
		t.Errorf("got:\n%s", got)
	}
}

func TestLibraryScope(t *testing.T) {
	library := fronttest.Parse(t, `
def outer(a) { return inner(_secret(abs(a))); }
def inner(a) { return mine(a); } // error 23: unknown function mine
def _secret(a) { return a; }`)
	library.Source.Library = true
	program := fronttest.Parse(t, "def mine(a) {} def inner() {} def abs() {} outer(inner() + abs());")
	err := check.Program(&ast.Program{Files: []*ast.File{program}, Imported: []*ast.File{library}}, nil)
	fronttest.CheckErrors(t, library.Source, err)

	library = fronttest.Parse(t, "def _secret() {}")
	library.Source.Library = true
	program = fronttest.Parse(t, "_secret(); // error 1: unknown function _secret")
	err = check.Program(&ast.Program{Files: []*ast.File{program}, Imported: []*ast.File{library}}, nil)
	fronttest.CheckErrors(t, program.Source, err)
}
