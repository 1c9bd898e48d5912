package gomod

import (
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/mod/modfile"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/bundle"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/output"
)

// A Workspace is a go.work.
type Workspace struct {
	Path string
	file *modfile.WorkFile

	// IsShared says that two of its modules have each their own runtime. Go refuses
	// to build there until the go.work says which of them to use.
	IsShared bool
}

// Workspace returns the one that m is a member of, or nil.
func (m *Module) Workspace() *Workspace {
	path := findWorkspace(m.Dir)
	text, err := os.ReadFile(path)
	if err != nil {
		return nil
	}
	file, err := modfile.ParseWork(path, text, nil)
	if err != nil {
		return nil // the go command will say what is wrong with it
	}
	w, isMember := &Workspace{Path: path, file: file}, false
	for _, use := range file.Use {
		if dir := within(filepath.Dir(path), use.Path); dir == m.Dir {
			isMember = true
		} else if other, err := Find(dir); err == nil && other.replacement() != "" {
			w.IsShared = w.IsShared || within(other.Dir, other.replacement()) != within(m.Dir, m.replacement())
		}
	}
	if !isMember {
		return nil
	}
	return w
}

func (w *Workspace) save() error {
	w.file.Cleanup()
	return output.Replace(w.Path, modfile.Format(w.file.Syntax))
}

// findWorkspace returns the go.work that the go command would use in dir, or "".
func findWorkspace(dir string) string {
	if setting := os.Getenv("GOWORK"); setting == "off" {
		return ""
	} else if setting != "" && setting != "auto" {
		return setting
	}
	for {
		path := filepath.Join(dir, "go.work")
		if _, err := os.Stat(path); err == nil {
			return path
		}
		if filepath.Dir(dir) == dir {
			return ""
		}
		dir = filepath.Dir(dir)
	}
}

// within resolves a path that a file in dir gives.
func within(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(dir, path)
}

func replacesRuntime(r *modfile.Replace) bool { return r.Old.Path == bundle.ModulePath }

// HasChosen reports whether the workspace says which runtime to use.
func (w *Workspace) HasChosen() bool { return slices.ContainsFunc(w.file.Replace, replacesRuntime) }

// Choose makes the workspace use m's copy of the runtime, and reports whether it
// did. A copy that Init has just written builds the code of all the other modules,
// so it takes the place of another copy, but not of a clone that the user chose.
func (w *Workspace) Choose(m *Module) (bool, error) {
	isClone := func(r *modfile.Replace) bool {
		return replacesRuntime(r) && filepath.Base(r.New.Path) != filepath.Base(CopyDir)
	}
	if !m.HasCopy() || slices.ContainsFunc(w.file.Replace, isClone) {
		return false, nil
	}
	dir, err := filepath.Rel(filepath.Dir(w.Path), filepath.Join(m.Dir, CopyDir))
	if err != nil {
		return false, err
	}
	if dir = filepath.ToSlash(dir); !modfile.IsDirectoryPath(dir) {
		dir = "./" + dir
	}
	if err := w.file.AddReplace(bundle.ModulePath, "", dir, ""); err != nil {
		return false, err
	}
	return true, w.save()
}
