// Package frontend turns BLAStoff source into a checked syntax tree.
//
// Load parses the given files, the files that they import and the library, and
// checks them together. The stages have packages of their own:
//
//	source   decodes files, and renders errors at positions in them
//	scan     splits a file into tokens
//	parse    builds the tree that package ast declares
//	check    resolves names, and follows variables and effects
//	builtin  declares the functions that are not written in BLAStoff
//	library  holds those that are
//	format   writes a tree back as source
//
// Each load builds its own trees, the library's too, so programs share nothing
// that changes, and may be loaded concurrently.
package frontend

import (
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/check"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// Load parses and checks a program. Its files share their functions, semirings
// and top-level variables. Imports are read from disk, relative to the Name of
// the importing file. The error is a source.Diagnostics.
func Load(files ...*source.File) (*ast.Program, error) {
	prog, errors := Salvage(nil, files...)
	if len(errors) > 0 {
		return nil, errors
	}
	return prog, nil
}

// Salvage is Load for an editor. An import finds an unsaved file of its name
// before the one on disk. The tree comes back whatever the errors, resolved as
// far as they allow, but only one without errors may be lowered.
func Salvage(unsaved []*source.File, files ...*source.File) (*ast.Program, source.Diagnostics) {
	prog, errors := parseProgram(unsaved, files)
	faulty := map[source.Pos]bool{}
	lineOf := func(d source.Diagnostic) source.Pos { return source.Pos{File: d.Pos.File, Line: d.Pos.Line} }
	for _, d := range errors {
		faulty[lineOf(d)] = true
	}
	// What the checker finds on the line of a syntax error is nearly always its echo.
	found, _ := check.Program(prog, nil).(source.Diagnostics)
	for _, d := range found {
		if !faulty[lineOf(d)] {
			errors = append(errors, d)
		}
	}
	return prog, errors.Sorted()
}
