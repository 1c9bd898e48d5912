package gomod

import (
	"bytes"
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"
	"golang.org/x/mod/semver"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/bundle"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/output"
)

// eachFile visits the Go files of m, but for the one at except and the copies of the runtime.
// What cannot be read or parsed does not build either.
func (m *Module) eachFile(except string, mode parser.Mode, visit func(*ast.File)) {
	except, _ = filepath.Abs(except)
	filepath.WalkDir(m.Dir, func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || name == m.Dir || name == except:
		case entry.IsDir() && isApart(name):
			return fs.SkipDir
		case filepath.Ext(name) == ".go":
			if text, _ := os.ReadFile(name); !bytes.HasPrefix(text, []byte(bundle.Mark)) {
				file, _ := parser.ParseFile(token.NewFileSet(), name, text, mode|parser.SkipObjectResolution)
				visit(file)
			}
		}
		return nil
	})
}

// importOf returns the name under which a file imports a package, or "".
func importOf(file *ast.File, importPath, usual string) string {
	for _, spec := range file.Imports {
		if spec.Path.Value == strconv.Quote(importPath) && spec.Name != nil {
			return spec.Name.Name
		} else if spec.Path.Value == strconv.Quote(importPath) {
			return usual
		}
	}
	return ""
}

// Parts returns the optional parts that m imports, of the runtime at that import path, in any file but the one at except.
func (m *Module) Parts(runtime, except string) (parts bundle.Parts) {
	m.eachFile(except, parser.ImportsOnly, func(file *ast.File) {
		for _, part := range bundle.AllParts() {
			if importOf(file, runtime+"/"+part, part) != "" && !slices.Contains(parts, part) {
				parts = append(parts, part)
			}
		}
	})
	return parts
}

var fileFunction = regexp.MustCompile(`^(Load|Read|WithNotes)`)

// MayUseFiles reports whether m's Go may load or save through the runtime at that import path.
// Without types, any method Save counts, and a Write unless it is like io.Writer's.
func (m *Module) MayUseFiles(runtime string) (may bool) {
	m.eachFile("", 0, func(file *ast.File) {
		rtlib := importOf(file, runtime, "rtlib")
		for node := range ast.Preorder(file) {
			may = may || mayUseFiles(node, rtlib)
		}
		may = may || rtlib == "."
	})
	return may
}

func mayUseFiles(node ast.Node, rtlib string) bool {
	switch x := node.(type) {
	case *ast.SelectorExpr:
		return x.Sel.Name == "Save" || types.ExprString(x.X) == rtlib && fileFunction.MatchString(x.Sel.Name)
	case *ast.CallExpr:
		method, isMethod := x.Fun.(*ast.SelectorExpr)
		return isMethod && method.Sel.Name == "Write" && len(x.Args) == 2
	}
	return false
}

// isApart reports whether a folder holds none of the packages of the module around it.
func isApart(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, "go.mod"))
	name := filepath.Base(dir)
	isModule, goIgnores := err == nil, name[0] == '.' || name[0] == '_' || name == "testdata"
	holdsDependencies := name == "vendor" || name == "node_modules"
	return isModule || goIgnores || holdsDependencies
}

// Lacks returns the modules that some parts need, and that m does not require in so late a version.
func (m *Module) Lacks(parts bundle.Parts) []module.Version {
	return slices.DeleteFunc(parts.Modules(), func(needed module.Version) bool {
		return slices.ContainsFunc(m.file.Require, func(r *modfile.Require) bool {
			return r.Mod.Path == needed.Path && semver.Compare(r.Mod.Version, needed.Version) >= 0
		})
	})
}

// Require adds what m Lacks to go.mod and go.sum, so that go build downloads and checks it.
func (m *Module) Require(parts bundle.Parts, indirect bool) error {
	modules := m.Lacks(parts)
	if len(modules) == 0 {
		return nil
	}
	if err := m.raiseGo(parts.GoVersion()); err != nil {
		return err
	}
	name := filepath.Join(m.Dir, "go.sum")
	sums, err := os.ReadFile(name)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	var lines []string
	for line := range strings.Lines(string(sums) + "\n" + bundle.Sums(modules)) {
		if line = strings.TrimSpace(line); line != "" && !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	slices.SortStableFunc(lines, func(a, b string) int { return strings.Compare(strings.Fields(a)[0], strings.Fields(b)[0]) })
	if err := output.Replace(name, []byte(strings.Join(lines, "\n")+"\n")); err != nil {
		return err
	}
	for _, needed := range modules {
		if !slices.ContainsFunc(m.file.Require, func(r *modfile.Require) bool { return r.Mod.Path == needed.Path }) {
			m.file.AddNewRequire(needed.Path, needed.Version, indirect)
		} else if err := m.file.AddRequire(needed.Path, needed.Version); err != nil {
			return err
		}
	}
	return m.save()
}
