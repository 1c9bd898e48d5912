package gomod

import (
	"errors"
	"path/filepath"
	"regexp"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/bundle"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/output"
	"github.com/blastoff-lang/bl2go/emit"
)

// CopyDir is where Init puts the runtime, from the root of the module.
const CopyDir = "./.bl2go"

// Init makes the module that dir is in, or a new one there, able to build
// generated code. A module that has the runtime from elsewhere keeps that.
func Init(dir string) (*Module, error) {
	m, err := Find(dir)
	if errors.Is(err, ErrNoModule) {
		m, err = create(dir)
	}
	if err != nil || m.Path() == bundle.ModulePath {
		return m, err
	}
	if err := m.raiseGo(bundle.GoVersion); err != nil {
		return nil, err
	}
	if !m.requiresRuntime() {
		m.file.AddNewRequire(bundle.ModulePath, "v0.0.0", false)
	}
	if m.replacement() == "" || m.HasCopy() {
		if err := m.writeCopy(); err != nil {
			return nil, err
		}
	}
	return m, m.save()
}

// raiseGo makes the go line at least that, and so that of a workspace, which may not be below any of its modules'.
func (m *Module) raiseGo(least string) error {
	if isBelow(m.file.Go, least) {
		if err := m.file.AddGoStmt(least); err != nil {
			return err
		}
	}
	w := m.Workspace()
	if w == nil || !isBelow(w.file.Go, m.file.Go.Version) {
		return nil
	}
	if err := w.file.AddGoStmt(m.file.Go.Version); err != nil {
		return err
	}
	return w.save()
}

func (m *Module) save() error {
	m.file.Cleanup()
	return output.Replace(filepath.Join(m.Dir, "go.mod"), modfile.Format(m.file.Syntax))
}

// HasCopy reports whether m's runtime is the copy that Init writes.
func (m *Module) HasCopy() bool { return m.replacement() == CopyDir }

// CopyIsStale reports whether Init would change m's copy of the runtime.
func (m *Module) CopyIsStale() bool {
	if !m.HasCopy() {
		return false
	}
	plan, err := m.planCopy(m.Parts(emit.DefaultRuntime, ""))
	return err != nil || len(plan.Stale()) > 0
}

func (m *Module) planCopy(parts bundle.Parts) (*output.Plan, error) {
	if _, err := bundle.CopyIn(filepath.Join(m.Dir, CopyDir, "rtlib")); err != nil {
		return nil, err
	}
	plan, files := new(output.Plan), bundle.Module()
	files.AddPartsToModule(parts)
	return plan, plan.Folder(filepath.Join(m.Dir, CopyDir), bundle.Mark, files)
}

func (m *Module) writeCopy() error {
	parts := m.Parts(emit.DefaultRuntime, "")
	plan, err := m.planCopy(parts)
	if err != nil {
		return err
	}
	if err := plan.Apply(); err != nil {
		return err
	}
	if err := m.file.AddReplace(bundle.ModulePath, "", CopyDir, ""); err != nil {
		return err
	}
	return m.Require(parts, true)
}

// create returns a module for dir that is not yet on disk.
func create(dir string) (*Module, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	m := &Module{Dir: dir, file: new(modfile.File)}
	return m, m.file.AddModuleStmt(pathFor(filepath.Base(dir)))
}

var notInPath = regexp.MustCompile(`[^a-z0-9_]+`)

// pathFor makes a module path of a folder's name. The prefix keeps a folder
// called math or sort from clashing with the standard library.
func pathFor(folder string) string {
	path := "example/" + strings.Trim(notInPath.ReplaceAllString(strings.ToLower(folder), "-"), "-")
	if _, _, ok := module.SplitPathVersion(path); !ok || module.CheckImportPath(path) != nil {
		return "example/program"
	}
	return path
}
