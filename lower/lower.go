// Package lower turns a checked syntax tree into IR, and improves that.
//
// The builder translates each function as it stands. Then semiring scopes are
// resolved, which decides what functions there are, and the passes in the table
// below run in order. Each pass has a file of its own.
package lower

import (
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// Options say what to make of a program.
type Options struct {
	Optimise bool
	Library  bool // export the functions of the program's files, instead of running its statements

	// AfterPass, if not nil, is called with the program after each pass.
	AfterPass func(name string, p *ir.Program)
}

type pass struct {
	name      string
	run       func(*ir.Program)
	essential bool // it runs without Optimise too
}

var passes = []pass{
	{name: "split", run: each(dropSetRings, splitVariables)},
	{name: "inline", run: each(inlineCalls, propagateTemps, simplify)},
	{name: "infer", run: inferTypes},
	{name: "propagate", run: each(simplify, propagate, simplify, removeDead)},
	{name: "fuse", run: each(fuse)},
	{name: "hoist", run: each(hoist)},
	{name: "copy", run: each(insertCopies), essential: true},
	{name: "reuse", run: reuseMemory},
}

// each returns the pass that takes every function, callees first, through the steps.
func each(steps ...func(*ir.Func)) func(*ir.Program) {
	return func(p *ir.Program) {
		for _, f := range p.Funcs {
			for _, step := range steps {
				step(f)
			}
		}
	}
}

// Program lowers a checked program. The error is a source.Diagnostics.
func Program(tree *ast.Program, options Options) (*ir.Program, error) {
	p, err := resolved(tree, options)
	if err != nil {
		return nil, err
	}
	done := func(name string) {
		if p.Link(); options.AfterPass != nil {
			options.AfterPass(name, p)
		}
	}
	done("semirings")
	for _, pass := range passes {
		if pass.essential || options.Optimise {
			pass.run(p)
			done(pass.name)
		}
	}
	return p, nil
}

// resolved returns the program as built, with its semirings resolved.
func resolved(tree *ast.Program, options Options) (*ir.Program, error) {
	var errs source.Diagnostics
	u := newUnit(tree)
	p := &ir.Program{File: tree.Files[0].Source}
	if options.Library {
		p.Exports = u.exports(&errs)
	} else {
		p.Main = u.main()
	}
	checkShapes(p, u.userFuncs(), &errs)
	resolveSemirings(p)
	p.Link()
	return p, errs.Err()
}
