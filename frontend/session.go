package frontend

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/check"
	"github.com/blastoff-lang/bl2go/frontend/parse"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// A Session loads a program piece by piece, as a REPL does. The zero Session
// is ready to use.
type Session struct {
	// Variables lists the top-level variables that are already assigned. Only
	// running a piece shows which those are, so the caller keeps it up to date.
	Variables []string

	earlier []*source.File // oldest first; each has a definition that still holds
}

// Load checks file together with the functions and semirings of the earlier
// successful loads, whose files are among the result's Imported with nothing
// else in them. A definition replaces an earlier one of its name, for earlier
// callers too. A load that fails changes nothing.
func (s *Session) Load(file *source.File) (*ast.Program, error) {
	prog, errors := parseProgram(nil, []*source.File{file})
	if err := errors.Err(); err != nil {
		return nil, err
	}
	defined := map[definition]bool{}
	var kept []*source.File // newest first
	for _, f := range slices.Concat(prog.Files, prog.Imported) {
		if !f.Source.Library && define(f, defined) {
			kept = append(kept, f.Source)
		}
	}
	// Parsing afresh leaves the programs of earlier loads as they were.
	for _, src := range slices.Backward(s.earlier) {
		f, err := parse.File(src)
		if err != nil {
			return nil, err
		}
		f.Stmts = slices.DeleteFunc(f.Stmts, func(stmt ast.Stmt) bool {
			d, ok := definitionOf(stmt)
			return !ok || defined[d]
		})
		if define(f, defined) {
			kept = append(kept, src)
			prog.Imported = append(prog.Imported, f)
		}
	}
	if err := check.Program(prog, s.Variables); err != nil {
		return nil, err
	}
	slices.Reverse(kept)
	s.earlier = kept
	return prog, nil
}

// A definition is the name of a function or of a semiring.
type definition struct {
	name     string
	semiring bool
}

func definitionOf(s ast.Stmt) (definition, bool) {
	switch s := s.(type) {
	case *ast.Func:
		return definition{name: s.Name.Name}, true
	case *ast.Semiring:
		return definition{name: s.Name.Name, semiring: true}, true
	}
	return definition{}, false
}

// define adds the definitions of f to a set, and reports whether it has any.
func define(f *ast.File, defined map[definition]bool) (found bool) {
	for _, s := range f.Stmts {
		if d, ok := definitionOf(s); ok {
			defined[d], found = true, true
		}
	}
	return found
}
