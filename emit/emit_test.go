package emit_test

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"reflect"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/emit"
	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower"
	"github.com/blastoff-lang/bl2go/lower/ir"
	"github.com/blastoff-lang/bl2go/rtlib/rt"
)

func generate(t *testing.T, name, text string, options emit.Options) (string, error) {
	t.Helper()
	tree, err := frontend.Load(&source.File{Name: name, Text: text})
	if err != nil {
		t.Fatal(err)
	}
	p, err := lower.Program(tree, lower.Options{Optimise: true, Library: options.Package != ""})
	if err != nil {
		t.Fatal(err)
	}
	code, err := emit.File(p, options)
	if formatted, _ := format.Source(code); err == nil && !bytes.Equal(formatted, code) {
		t.Errorf("gofmt would change:\n%s", code)
	}
	return string(code), err
}

func mustGenerate(t *testing.T, name, text string, options emit.Options) string {
	t.Helper()
	code, err := generate(t, name, text, options)
	if err != nil {
		t.Fatal(err)
	}
	return code
}

func TestEveryBuiltInHasAMethodThatTakesItsArguments(t *testing.T) {
	for _, f := range builtin.Funcs {
		if f.Callback > 0 {
			continue
		}
		m, ok := reflect.TypeFor[*rt.Task]().MethodByName(ir.Builtin(f.Name).Name)
		if !ok {
			t.Errorf("%s has no method", f.Name)
			continue
		}
		operands, takesOptions := 0, false
		for in := range m.Type.Ins() {
			if in == reflect.TypeFor[rt.Operand]() {
				operands++
			}
			takesOptions = takesOptions || in == reflect.TypeFor[rt.Options]()
		}
		if open := f.Optional > 0 || f.Variadic; m.Type.IsVariadic() != open || !open && operands != len(f.Params) {
			t.Errorf("%s does not match %v", f.Signature(), m.Type)
		}
		if takesOptions != (f.AnyNames || f.Options != nil) || max(m.Type.NumOut(), 1) != 1+len(f.Later) {
			t.Errorf("the options or the results of %s do not match %v", f.Name, m.Type)
		}
	}
}

const counting = `// How many squares of 0 to n-1 are above the limit.
def above(n, limit) {
    count = 0;
    for (i = 0; i < n; i++) {
        // Equal is not above.
        if (i * i > limit) count += 1;
    }
    return count;
}
printM(above(argc(), 2.5));
`

func TestNamesCommentsAndControlFlowCarryOver(t *testing.T) {
	code := mustGenerate(t, "p.bl", counting, emit.Options{Lines: true})
	const want = `// How many squares of 0 to n-1 are above the limit.
//
//line p.bl:2
func above(r *rt.Task, n int64, limit float64) int64 {
	count := int64(0)
	for i := int64(0); i < n; i++ {
		// Equal is not above.
		if float64(rt.MulInt("wvr:15", i, i)) > limit {
//line p.bl:6
			count = rt.AddInt("wvr:34", count, 1)
		}
	}
//line p.bl:8
	return count
}
`
	if !strings.HasPrefix(code, emit.Header+"\n") || !strings.HasSuffix(code, want) {
		t.Errorf("got:\n%s\nwant the header, and at the end:\n%s", code, want)
	}
}

func TestOutputIsDeterministicAndHasOnlyWhatIsUsed(t *testing.T) {
	const text = `G = loadGraph(arg(0)); printM(components(G) + bfs(G, 0)); printM(sssp(G, 0));`
	code := mustGenerate(t, "p.bl", text, emit.Options{})
	for range 5 {
		if mustGenerate(t, "p.bl", text, emit.Options{}) != code {
			t.Fatal("two runs differ")
		}
	}
	if !strings.Contains(code, "func components(") || strings.Contains(code, "pageRank") {
		t.Errorf("the library's functions are not just those that are used:\n%s", code)
	}
}

func TestTextStaysText(t *testing.T) {
	const text = "//go:build ignore\n// +build ignore\ndef f(x) {\n" +
		"    /*\n//go:generate echo\n//line other.go:1\n+build ignore */\n" +
		"    if (x) print('`\"); panic(1) //\u2028');\n}\n"
	code := mustGenerate(t, "a\n//go:generate echo\nb:7", text, emit.Options{Package: "p", Lines: true})
	file, err := parser.ParseFile(token.NewFileSet(), "p.go", code, parser.ParseComments)
	if err != nil {
		t.Fatal(err)
	}
	for _, group := range file.Comments {
		for _, c := range group.List {
			ours := strings.HasPrefix(c.Text, "//line a\ufffd")
			if !ours && (c.Text != "//" && !strings.HasPrefix(c.Text, "// ") || strings.HasPrefix(c.Text, "// +build")) {
				t.Errorf("%q is a directive", c.Text)
			}
		}
	}
	ast.Inspect(file, func(n ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok && id.Name == "panic" {
			t.Error("a string was broken out of")
		}
		return true
	})
}

func TestExportedFunctions(t *testing.T) {
	code := mustGenerate(t, "graphs.bl", "// twice doubles x.\ndef twice(x, ctx) { return _add(x, x); }\ndef _add(a, b) { return a + b; }", emit.Options{Package: "p"})
	if !strings.Contains(code, "// Twice doubles x.\n") || strings.Count(code, "\nfunc ") != 1 ||
		!strings.Contains(code, "func Twice(ctx context.Context, x, ctx_2 *rtlib.Matrix) (*rtlib.Matrix, error) {") {
		t.Errorf("got:\n%s", code)
	}
	_, err := generate(t, "graphs.bl", "def rank() {}\ndef Rank() {}", emit.Options{Package: "p"})
	if got := fmt.Sprint(err); !strings.HasPrefix(got, "graphs.bl:2:5: Rank and rank (graphs.bl:1:5) would both be the Go function Rank") {
		t.Errorf("got %s", got)
	}
}
