// Package usage tells what statements do with variables, for the passes and the warnings.
package usage

import (
	"slices"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

// A Count is what a function does with a variable.
type Count struct {
	Assignments int // a parameter's arrival is one
	Reads       int
	Changed     bool // in place
}

// Of counts the uses of each variable of f.
func Of(f *ir.Func) map[*ir.Var]*Count {
	all := make(map[*ir.Var]*Count)
	of := func(v *ir.Var) *Count {
		if all[v] == nil {
			all[v] = new(Count)
		}
		return all[v]
	}
	for _, p := range f.Params {
		of(p).Assignments++
	}
	for s := range ir.Stmts(f.Body) {
		for _, v := range s.Defines() {
			of(v).Assignments++
		}
		for _, v := range s.X.Changed() {
			of(v).Changed = true
		}
		for x := range s.X.All() {
			if x.Op == ir.Ref {
				of(x.Var).Reads++
			}
		}
	}
	return all
}

// Changes is what running some statements of a function can change.
type Changes struct {
	vars map[*ir.Var]bool
	ring bool
}

// ChangesOf returns what those statements of f can change.
func ChangesOf(f *ir.Func, block ...*ir.Stmt) Changes {
	c := Changes{vars: make(map[*ir.Var]bool)}
	for s := range ir.Stmts(block) {
		c.ring = c.ring || s.Kind == ir.SetRing
		for _, v := range s.Defines() {
			c.vars[v] = true
		}
		for _, v := range s.X.Changed() {
			if c.vars[v] = true; slices.Contains(f.Params, v) { // another may be the same matrix
				for _, p := range f.Params {
					c.vars[p] = true
				}
			}
		}
	}
	return c
}

// Affect reports whether x may have another value after the changes.
func (c Changes) Affect(x *ir.Expr) bool {
	return x.Has(func(e *ir.Expr) bool { return e.Op == ir.Ref && c.vars[e.Var] || c.ring && e.Ring.Dynamic() })
}
