// Package lower turns a checked syntax tree into IR, and improves that.
//
// It has three jobs, and a package under internal for each: build translates
// the tree as it stands and resolves its semiring scopes, optimise runs the
// passes, and warn looks for likely mistakes on the way.
package lower

import (
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/internal/build"
	"github.com/blastoff-lang/bl2go/lower/internal/optimise"
	"github.com/blastoff-lang/bl2go/lower/internal/warn"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// Options say what to make of a program.
type Options struct {
	Optimise bool
	Library  bool // export the functions of the program's files, instead of running its statements

	// Warn, if not nil, is given the warnings, if there are any. Those about the
	// optimised program come only with Optimise.
	Warn func(source.Diagnostics)

	// AfterPass, if not nil, is called with the program after each pass.
	AfterPass func(name string, p *ir.Program)
}

// built is the name under which AfterPass sees the program before any other pass.
const built = "semirings"

// Program lowers a checked program. The error is a source.Diagnostics.
func Program(tree *ast.Program, options Options) (*ir.Program, error) {
	p, err := build.Program(tree, options.Library)
	if err != nil {
		return nil, err
	}
	p.Rearranged = options.Optimise
	done := func(name string) {
		if p.Link(); options.AfterPass != nil {
			options.AfterPass(name, p)
		}
	}
	done(built)
	w := new(warn.Warner)
	if options.Warn != nil {
		w.Tree(tree)
		w.Built(p)
	}
	for _, pass := range optimise.Passes {
		if pass.Essential || options.Optimise {
			pass.Run(p)
			done(pass.Name)
		}
	}
	if options.Warn != nil && options.Optimise {
		w.Optimised(p)
	}
	if found := w.Found(); len(found) > 0 {
		options.Warn(found)
	}
	return p, nil
}

// Warnings finds what is legal in a checked program but probably not meant. A
// program that does not lower has none, since its errors come first.
func Warnings(tree *ast.Program, library bool) (warnings source.Diagnostics) {
	Program(tree, Options{Optimise: true, Library: library, Warn: func(found source.Diagnostics) { warnings = found }})
	return warnings
}
