package gomod

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/mod/modfile"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/bundle"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/output"
)

// UsesGPU reports whether m imports the GPU's part of the runtime at that import path,
// in any file but the one at except.
func (m *Module) UsesGPU(runtime, except string) (uses bool) {
	quoted := strconv.Quote(runtime + "/" + bundle.GPUFolder)
	except, _ = filepath.Abs(except)
	// What cannot be read or parsed does not build either.
	filepath.WalkDir(m.Dir, func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || name == m.Dir || name == except:
		case entry.IsDir() && isApart(name):
			return fs.SkipDir
		case filepath.Ext(name) == ".go":
			file, _ := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
			if file != nil && slices.ContainsFunc(file.Imports, func(i *ast.ImportSpec) bool { return i.Path.Value == quoted }) {
				uses = true
				return fs.SkipAll
			}
		}
		return nil
	})
	return uses
}

// isApart reports whether a folder holds none of the packages of the module around it.
func isApart(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, "go.mod"))
	name := filepath.Base(dir)
	isModule, goIgnores := err == nil, name[0] == '.' || name[0] == '_' || name == "testdata"
	holdsDependencies := name == "vendor" || name == "node_modules"
	return isModule || goIgnores || holdsDependencies
}

// HasPurego reports whether m requires the module that the GPU's part needs.
func (m *Module) HasPurego() bool {
	return slices.ContainsFunc(m.file.Require, func(r *modfile.Require) bool { return r.Mod.Path == bundle.Purego })
}

// RequirePurego adds that module to go.mod and go.sum, so that go build downloads and checks it.
func (m *Module) RequirePurego(indirect bool) error {
	if m.HasPurego() {
		return nil
	}
	name := filepath.Join(m.Dir, "go.sum")
	sums, err := os.ReadFile(name)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	var lines []string
	for line := range strings.Lines(string(sums) + "\n" + bundle.PuregoSums) {
		if line = strings.TrimSpace(line); line != "" && !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	slices.SortStableFunc(lines, func(a, b string) int { return strings.Compare(strings.Fields(a)[0], strings.Fields(b)[0]) })
	if err := output.Replace(name, []byte(strings.Join(lines, "\n")+"\n")); err != nil {
		return err
	}
	m.file.AddNewRequire(bundle.Purego, bundle.PuregoVersion, indirect)
	return m.save()
}
