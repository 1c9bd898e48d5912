// Package emittest compiles programs for the tests that build and run them.
package emittest

import (
	"github.com/blastoff-lang/bl2go/emit"
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/lower"
)

// Compile returns the optimised Go of a program.
func Compile(tree *ast.Program, options emit.Options) ([]byte, error) {
	program, err := lower.Program(tree, lower.Options{Optimise: true})
	if err != nil {
		return nil, err
	}
	return emit.File(program, options)
}
