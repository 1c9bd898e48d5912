// Package build translates a checked syntax tree into IR.
//
// Each function is translated as it stands, when it is first needed. Whatever
// has an effect becomes a statement of its own, and map and its like become
// loops. Then the shape errors that are certain are reported, and semiring
// scopes are resolved, which decides what copies of each function there are.
// Nothing here depends on whether the program will be optimised.
package build

import (
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// Program returns the IR of a program's statements or, for a library, of its
// public functions. The error is a source.Diagnostics.
func Program(tree *ast.Program, library bool) (*ir.Program, error) {
	var errs source.Diagnostics
	u := newUnit(tree)
	p := &ir.Program{File: tree.Files[0].Source}
	if library {
		p.Exports = u.exports(&errs)
	} else {
		p.Main = u.main()
	}
	checkShapes(p, u.userFuncs(), &errs)
	resolveSemirings(p)
	p.Link()
	return p, errs.Err()
}
