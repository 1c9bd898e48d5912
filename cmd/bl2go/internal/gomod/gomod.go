// Package gomod finds the user's Go module, and lets it import the runtime.
//
// It reads go.mod itself, so that generating Go needs no toolchain. Init puts
// the runtime in a folder of the module and names it in a replace directive by a
// relative path, so that the module can be moved or committed and still builds.
package gomod

import (
	"errors"
	"fmt"
	"go/version"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/bundle"
)

// ErrNoModule is the error of Find for a folder outside any module.
var ErrNoModule = errors.New("not in a Go module")

// A Module is a folder with a go.mod.
type Module struct {
	Dir  string // absolute
	file *modfile.File
}

// Find returns the module that dir is in, or would be in if it existed.
func Find(dir string) (*Module, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	name := filepath.Join(dir, "go.mod")
	text, err := os.ReadFile(name)
	if errors.Is(err, fs.ErrNotExist) {
		if filepath.Dir(dir) == dir {
			return nil, ErrNoModule
		}
		return Find(filepath.Dir(dir))
	} else if err != nil {
		return nil, err
	}
	file, err := modfile.Parse(name, text, nil)
	if err != nil {
		return nil, err
	}
	if file.Module == nil {
		return nil, fmt.Errorf("%s has no module line", name)
	}
	return &Module{Dir: dir, file: file}, nil
}

// Path returns the module's path.
func (m *Module) Path() string { return m.file.Module.Mod.Path }

// ImportPath returns the import path of a folder in m.
func (m *Module) ImportPath(dir string) (string, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	below, err := filepath.Rel(m.Dir, dir)
	if err != nil {
		return "", err
	}
	importPath := path.Join(m.Path(), filepath.ToSlash(below))
	return importPath, module.CheckImportPath(importPath)
}

// TooOld reports whether m asks for a version of the Go language that the
// runtime is not written in.
func (m *Module) TooOld() bool { return isBelow(m.file.Go, bundle.GoVersion) }

func isBelow(line *modfile.Go, least string) bool {
	return line == nil || version.Compare("go"+line.Version, "go"+least) < 0
}

// HasRuntime reports whether code in m can import the runtime by its default path.
func (m *Module) HasRuntime() bool {
	return m.Path() == bundle.ModulePath || m.requiresRuntime() && m.replacement() != ""
}

func (m *Module) requiresRuntime() bool {
	return slices.ContainsFunc(m.file.Require, func(r *modfile.Require) bool { return r.Mod.Path == bundle.ModulePath })
}

// replacement returns what stands in for bl2go's module, if that is still there.
func (m *Module) replacement() string {
	for _, r := range m.file.Replace {
		if !replacesRuntime(r) {
			continue
		}
		if _, err := os.Stat(within(m.Dir, r.New.Path)); err == nil || !modfile.IsDirectoryPath(r.New.Path) {
			return r.New.Path
		}
	}
	return ""
}
