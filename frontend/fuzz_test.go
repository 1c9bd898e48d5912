package frontend_test

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/check"
	"github.com/blastoff-lang/bl2go/frontend/internal/fronttest"
	"github.com/blastoff-lang/bl2go/frontend/parse"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// FuzzSource takes any bytes through every stage. It calls the checker and not
// Load, which would read whatever files the input imports.
func FuzzSource(f *testing.F) {
	archives, _ := filepath.Glob("*/testdata/*.txtar")
	for _, name := range archives {
		archive, err := txtar.ParseFile(name)
		if err != nil {
			f.Fatal(err)
		}
		for _, file := range archive.Files {
			f.Add(file.Data)
		}
	}
	f.Add([]byte("\xff\xfex\x00=\x001\x00;\x00\r\x00"))
	f.Add([]byte("x = 'caf\xe9';\r\n"))
	f.Add([]byte("a=1;a--1;||a||a||||a--|;a++%!-2.^-a^T[0]--;"))

	f.Fuzz(func(t *testing.T, data []byte) {
		src, err := source.Decode("fuzz.bl", data)
		if failed(t, err) {
			return
		}
		tree, err := parse.File(src)
		if parse.Incomplete(src) && err == nil {
			t.Fatal("a valid file is called incomplete")
		}
		if failed(t, err) {
			tree, _ = parse.Salvage(src)
			failed(t, check.Program(&ast.Program{Files: []*ast.File{tree}}, nil))
			return
		}
		fronttest.CheckFormat(t, tree)
		if failed(t, check.Program(&ast.Program{Files: []*ast.File{tree}}, nil)) {
			return
		}
		for _, s := range tree.Stmts {
			ast.Inspect(s, func(n ast.Node) bool {
				if name, ok := n.(*ast.FuncName); ok && (name.Func == nil) == (name.Builtin == nil) {
					t.Errorf("%s is not resolved", name.Name)
				}
				return true
			})
		}
	})
}

// failed reports whether there is an error, and checks that it is located.
func failed(t *testing.T, err error) bool {
	if err == nil {
		return false
	}
	diagnostics, _ := errors.AsType[source.Diagnostics](err)
	if len(diagnostics) == 0 || !strings.HasPrefix(err.Error(), "fuzz.bl:") {
		t.Fatalf("the error has no position: %v", err)
	}
	for _, d := range diagnostics {
		line := []rune(d.Pos.File.Line(int(d.Pos.Line)))
		if d.Pos.Line < 1 || d.Pos.Col < 1 || int(d.Pos.Col) > len(line)+1 {
			t.Fatalf("the error lies outside its file: %v", d)
		}
	}
	return true
}
