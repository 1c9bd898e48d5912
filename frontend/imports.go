package frontend

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/library"
	"github.com/blastoff-lang/bl2go/frontend/parse"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// A loader gathers the files of one program.
type loader struct {
	prog    ast.Program
	unsaved map[string]*source.File // by canonical path
	units   map[string]*unit        // the same
	trail   []*unit                 // the chain of imports being followed
	errors  source.Diagnostics
}

// A unit is a file that has been read.
type unit struct {
	source           *source.File
	tree             *ast.File
	started, settled bool // following its imports
}

// parseProgram parses files, all that they import, and the library, as far as it can.
func parseProgram(unsaved, files []*source.File) (*ast.Program, source.Diagnostics) {
	l := &loader{unsaved: map[string]*source.File{}, units: map[string]*unit{}}
	for _, f := range unsaved {
		l.unsaved[canonical(f.Name)] = f
	}
	for _, f := range library.Files() {
		l.parse(f, &l.prog.Imported)
	}
	// The named files come first, so that an import of one finds it there.
	var named []*unit
	for _, f := range files {
		path := canonical(f.Name)
		if u := l.units[path]; u == nil || u.source.Text != f.Text {
			l.units[path] = l.parse(f, &l.prog.Files)
			named = append(named, l.units[path])
		}
	}
	for _, u := range named {
		l.followImports(u)
	}
	return &l.prog, l.errors
}

// parse adds the tree of f to list.
func (l *loader) parse(f *source.File, list *[]*ast.File) *unit {
	tree, errors := parse.Salvage(f)
	*list, l.errors = append(*list, tree), append(l.errors, errors...)
	return &unit{source: f, tree: tree}
}

func (l *loader) followImports(u *unit) {
	if u.started {
		return
	}
	u.started = true
	l.trail = append(l.trail, u)
	for _, s := range u.tree.Stmts {
		if imp, ok := s.(*ast.Import); ok {
			l.load(imp)
			u.tree.Partial = u.tree.Partial || imp.File == nil
		}
	}
	l.trail = l.trail[:len(l.trail)-1]
	u.settled = true
}

func (l *loader) load(imp *ast.Import) {
	name := filepath.FromSlash(imp.Path.Value)
	if !filepath.IsAbs(name) {
		name = filepath.Join(filepath.Dir(imp.From.File.Name), name)
	}
	path := canonical(name)
	u := l.units[path]
	if u == nil {
		f, err := l.read(name, path)
		if err != nil {
			l.unreadable(imp, name, err)
			return
		}
		u = l.parse(f, &l.prog.Imported)
		l.units[path] = u
	}
	imp.File = u.tree
	if u.started && !u.settled {
		var names []string
		for _, link := range l.trail[slices.Index(l.trail, u):] {
			names = append(names, link.source.Name)
		}
		l.errors.Errorf(imp.Path.From, "import cycle: %s imports %s", strings.Join(names, " imports "), u.source.Name)
	}
	l.followImports(u)
}

func (l *loader) read(name, path string) (*source.File, error) {
	if f := l.unsaved[path]; f != nil {
		return f, nil
	}
	// Opening a pipe or a device could wait for ever.
	if info, err := os.Stat(name); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("it is not a regular file")
	}
	return source.ReadFile(name)
}

func (l *loader) unreadable(imp *ast.Import, name string, err error) {
	if undecodable, ok := errors.AsType[source.Diagnostics](err); ok {
		l.errors = append(l.errors, undecodable...)
		return
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	l.errors.Errorf(imp.Path.From, "cannot import %q: %v", name, err)
}

// canonical returns the same path for every name of a file, as far as it can.
func canonical(name string) string {
	if abs, err := filepath.Abs(name); err == nil {
		name = abs
	}
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		name = resolved
	}
	return name
}
