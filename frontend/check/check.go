// Package check finds the errors in a parsed program that do not depend on
// shapes, and fills in the tree's resolved fields.
//
// It works in five steps:
//
//	scope.go     declares the functions and semirings
//	resolve.go   binds each use to its declaration, and records the call graph
//	flow.go      finds which variables are assigned where they are read
//	readings.go  refuses the spellings that could mean two things
//	effects.go   spreads input, output and writes backwards along the call graph
//
// The second and third treat one body at a time: a function's, or the top-level
// statements that run together. No step iterates to a fixed point; each is one
// walk of the tree or of the call graph.
package check

import (
	"fmt"
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// Program checks the Files and Imported of prog, resolves them in place, and
// sets its Funcs and Semirings. The top-level statements of Files run in order
// as one body, at whose start the named variables are already assigned. The
// error is a source.Diagnostics. In a Broken file it reports only what no repair
// of the syntax could put right.
func Program(prog *ast.Program, assigned []string) error {
	c := &checker{graph: newCallGraph(), damage: damageTo(prog), appends: map[*ast.Ident]*ast.Assign{}}
	c.library = newScope(nil)
	c.program = newScope(c.library)
	for _, f := range slices.Concat(prog.Imported, prog.Files) {
		c.declare(prog, f)
	}

	for _, s := range prog.Semirings {
		c.resolveSemiring(s)
	}
	c.topLevel = c.statements(prog.Files, assigned)
	for _, f := range prog.Imported {
		c.statements([]*ast.File{f}, nil) // they never run, but must make sense
	}
	for _, f := range prog.Funcs {
		c.resolveFunc(f)
		params := make([]string, len(f.Params))
		for i, p := range f.Params {
			params[i] = p.Name
		}
		if end := c.followFlow(f.Body.Stmts, params); end.reachable && mustReturn(f) && c.isWhole(f) {
			brace := f.Body.To
			brace.Col--
			c.errors.Errorf(brace, "%s gives %s, but can reach its end without a return", f.Name.Name, count(f.Gives, "result"))
		}
	}

	for _, f := range slices.Concat(prog.Imported, prog.Files) {
		if !f.Source.Library {
			c.checkReadings(f)
		}
	}
	c.spreadIO(prog.Funcs)
	c.spreadWrites()
	c.checkSemirings(prog.Semirings)
	return c.errors.Err()
}

type checker struct {
	library, program *scope
	topLevel         variables                  // for explaining why a function cannot read one
	appends          map[*ast.Ident]*ast.Assign // each `x := …`, by its x
	graph            *callGraph
	errors           source.Diagnostics
	damage
}

// statements checks the top-level statements of files as one body.
func (c *checker) statements(files []*ast.File, assigned []string) variables {
	var body []ast.Stmt
	for _, f := range files {
		for _, s := range f.Stmts {
			switch s.(type) {
			case *ast.Func, *ast.Semiring, *ast.Import:
			default:
				body = append(body, s)
			}
		}
	}
	r := &resolver{checker: c, variables: map[string]bool{}}
	for _, name := range assigned {
		r.variables[name] = true
	}
	r.stmts(body)
	return c.followFlow(body, assigned).variables
}

func (c *checker) errorf(at ast.Node, format string, args ...any) {
	c.errors.Errorf(at.Extent().From, format, args...)
}

// count returns "1 argument" or "2 arguments".
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
