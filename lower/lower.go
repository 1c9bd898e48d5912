// Package lower turns a checked syntax tree into IR, and improves that.
//
// Each job has a package under internal: build translates the tree as it stands
// and resolves its semiring scopes, vet looks for likely mistakes, origin tells
// text from numbers, and optimise runs the passes.
package lower

import (
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/internal/build"
	"github.com/blastoff-lang/bl2go/lower/internal/optimise"
	"github.com/blastoff-lang/bl2go/lower/internal/origin"
	"github.com/blastoff-lang/bl2go/lower/internal/vet"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// Options say what to make of a program.
type Options struct {
	Optimise bool
	Library  bool // export the functions of the program's files, instead of running its statements

	// Unvetted lets likely mistakes by, in a program that a tool has made up. There are then no warnings.
	Unvetted bool

	// Origins, if not nil, are those of the top-level variables that earlier programs
	// have left. Lowering brings them up to date.
	Origins map[string]ir.Origin

	// Carried, if not nil, has the types of those variables. The program then passes on its own too; see ir.Recall.
	Carried map[string]ir.Type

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
	var report *vet.Report
	if !options.Unvetted {
		if report = vet.Built(tree, p); len(report.Errors) > 0 {
			return nil, report.Errors.Err()
		}
	}
	if origin.Mark(p, options.Origins); options.Carried != nil {
		build.Carry(p, options.Carried)
	}
	for _, pass := range optimise.Passes {
		if pass.Essential || options.Optimise {
			pass.Run(p)
			done(pass.Name)
		}
	}
	origin.MarkHeadings(p)
	if options.Warn != nil && report != nil {
		if report.Optimised(tree, p); len(report.Warnings) > 0 {
			options.Warn(report.Warnings.Sorted())
		}
	}
	return p, nil
}
