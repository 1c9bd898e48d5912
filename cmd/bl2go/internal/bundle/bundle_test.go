package bundle

import (
	"bytes"
	"go/format"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

func TestHoldsAllOfTheRuntimeAndNoTests(t *testing.T) {
	var want []string
	err := fs.WalkDir(os.DirFS("../../../../rtlib"), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case slices.Contains(append(AllParts(), "testdata", "gen", "filetool", "mpi"), entry.Name()):
			return fs.SkipDir
		case path.Ext(name) == ".s" || path.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go"):
			want = append(want, name)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	slices.Sort(want)
	if got := slices.Sorted(maps.Keys(Packages("example.com/m/rtlib"))); !slices.Equal(got, want) {
		t.Errorf("the patterns in runtime.go embed\n%q\nwant\n%q", got, want)
	}
}

func TestCopyStandsAlone(t *testing.T) {
	const importPath = "example.com/m/matrix"
	for name, text := range Packages(importPath) {
		if !bytes.HasPrefix(text, []byte(header+"\n\n")) || bytes.Contains(text, []byte("//go:generate")) {
			t.Errorf("%s lacks the header, or would take part in go generate", name)
		}
		if path.Ext(name) != ".go" {
			continue
		}
		if formatted, err := format.Source(text); err != nil || !bytes.Equal(formatted, text) {
			t.Errorf("%s is not as gofmt would have it: %v", name, err)
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly)
		if err != nil {
			t.Fatal(err)
		}
		for _, spec := range file.Imports {
			imported := strings.Trim(spec.Path.Value, `"`)
			if imported == "C" || strings.Contains(imported, ".") && !strings.HasPrefix(imported, importPath) {
				t.Errorf("%s imports %s", name, imported)
			}
		}
	}
}

func TestHashTellsNamesFromContents(t *testing.T) {
	seen := make(map[string]bool)
	for _, files := range []Files{{"a": []byte("bc")}, {"ab": []byte("c")}, {"a": []byte("bd")}, {"a": []byte("b"), "c": nil}} {
		if seen[files.Hash()] {
			t.Errorf("%q has the hash of other files", files)
		}
		seen[files.Hash()] = true
	}
}
