package frontend_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/format"
	"github.com/blastoff-lang/bl2go/frontend/internal/fronttest"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// inFolder moves the test into a new folder with the given files.
func inFolder(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func load(t *testing.T, names ...string) (*ast.Program, error) {
	var files []*source.File
	for _, name := range names {
		f, err := source.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, f)
	}
	return frontend.Load(files...)
}

// ownNames lists the files that are not the library's.
func ownNames(files []*ast.File) string {
	var names []string
	for _, f := range files {
		if !f.Source.Library {
			names = append(names, filepath.ToSlash(f.Source.Name))
		}
	}
	return strings.Join(names, " ")
}

func TestEachFileIsLoadedOnce(t *testing.T) {
	inFolder(t, map[string]string{
		"main.bl":    `import "lib/a.bl"; import "./lib/b.bl"; import "more.bl"; x = a() + One(2); #s;`,
		"more.bl":    `def more() {} printM(x);`,
		"lib/a.bl":   `import "b.bl"; def a() { return b(); }`,
		"lib/b.bl":   "\ufeffdef b() { return more(); }\r\nsemiring s(max, min, 0, 1);",
		"lib/bad.bl": `never read`,
	})
	prog, err := load(t, "main.bl", "more.bl", "./main.bl")
	if err != nil {
		t.Fatal(err)
	}
	if named, imported := ownNames(prog.Files), ownNames(prog.Imported); named != "main.bl more.bl" || imported != "lib/a.bl lib/b.bl" {
		t.Errorf("named %s, imported %s", named, imported)
	}
}

func TestImportErrors(t *testing.T) {
	inFolder(t, map[string]string{
		"cycle.bl":    `import "b.bl";`,
		"b.bl":        `import "c.bl";`,
		"c.bl":        `import "b.bl";`,
		"self.bl":     `import "self.bl";`,
		"missing.bl":  `import "nowhere.bl";`,
		"folder.bl":   `import ".";`,
		"syntax.bl":   `import "broken.bl";`,
		"broken.bl":   `x = ;`,
		"binary.bl":   `import "data.bin";`,
		"data.bin":    "\x00\x00\x00\x00",
		"twice.bl":    `import "f.bl"; def f() {}`,
		"variable.bl": `import "f.bl"; printM(x);`,
		"f.bl":        `def f() {} x = 1;`,
	})
	for name, want := range map[string]string{
		"cycle.bl":    "c.bl:1:8: import cycle: b.bl imports c.bl imports b.bl",
		"self.bl":     "self.bl:1:8: import cycle: self.bl imports self.bl",
		"missing.bl":  `missing.bl:1:8: cannot import "nowhere.bl": `,
		"folder.bl":   `folder.bl:1:8: cannot import ".": it is not a regular file`,
		"syntax.bl":   "broken.bl:1:5: expected an expression",
		"binary.bl":   "data.bin:1:1: this is not text in UTF-8",
		"twice.bl":    "twice.bl:1:20: function f is already defined at f.bl:1:1",
		"variable.bl": "variable.bl:1:23: unknown variable x",
	} {
		if _, err := load(t, name); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", name, err, want)
		}
	}
}

func TestSession(t *testing.T) {
	inFolder(t, map[string]string{"lib.bl": "def fromFile() {}"})
	s := frontend.Session{Variables: []string{"x"}}
	var programs []*ast.Program
	for i, step := range []struct {
		text, err string
		callerIO  bool
	}{
		{text: "def callee() {} def caller() { callee(); } semiring s(max, min, 0, 1); y = x;"},
		{text: "y;", err: "unknown variable y"},
		{text: "def callee() { clock(); } #s; caller();", callerIO: true},
		{text: "def callee() {} def lost() {} oops();", err: "unknown function oops"},
		{text: "lost();", err: "unknown function lost"},
		{text: "def callee(a) {}", err: "0:1:32: callee(a) takes 1 argument"},
		{text: "def f() {} def f() {}", err: "already defined"},
		{text: `import "lib.bl";`, callerIO: true},
		{text: `import "lib.bl"; semiring s(min, max, 1, 0);`, callerIO: true},
		{text: "def callee() { fromFile(); }"},
	} {
		prog, err := s.Load(&source.File{Name: fmt.Sprint(i), Text: step.text})
		if (err == nil) != (step.err == "") || err != nil && !strings.Contains(err.Error(), step.err) {
			t.Fatalf("%s: got error %v, want %q", step.text, err, step.err)
		}
		if err != nil {
			continue
		}
		programs = append(programs, prog)
		if ownNames(prog.Files) != fmt.Sprint(i) || function(prog, "caller").DoesIO != step.callerIO {
			t.Errorf("%s: got files %s, and caller does I/O: %v", step.text, ownNames(prog.Files), !step.callerIO)
		}
	}
	if !function(programs[1], "caller").DoesIO {
		t.Error("a later load changed an earlier program")
	}
}

func function(prog *ast.Program, name string) *ast.Func {
	return prog.Funcs[slices.IndexFunc(prog.Funcs, func(f *ast.Func) bool { return f.Name.Name == name })]
}

// A stage that took quadratic time would not get through these.
func TestLargePrograms(t *testing.T) {
	const n = 100_000
	repeat := func(n int, pattern string) string {
		var b strings.Builder
		for i := range n {
			fmt.Fprintf(&b, pattern, i, i+1)
		}
		return b.String()
	}
	for name, text := range map[string]string{
		"edges":      "G = [\n" + repeat(n, "    %d->%d;\n") + "];\n",
		"statements": "v0 = 1;\nwhile (v0) {\n" + repeat(n/2, "    v%[2]d = v%[1]d;\n    if (v0) break;\n") + "}\n",
		"calls":      repeat(n/5, "def f%d(a) { f%d(a); }\n") + fmt.Sprintf("def f%d(a) { a[0] = read(); }\n", n/5),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			prog, err := frontend.Load(fronttest.Source(text))
			if err != nil {
				t.Fatal(err)
			}
			if string(format.File(prog.Files[0])) != text {
				t.Error("formatting changed the program")
			}
		})
	}
}
