package lower

import (
	"slices"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

// A usage counts what a function does with a variable.
type usage struct {
	assignments int // a parameter's arrival is one
	reads       int
	changed     bool // in place
}

func usages(f *ir.Func) map[*ir.Var]*usage {
	all := make(map[*ir.Var]*usage)
	of := func(v *ir.Var) *usage {
		if all[v] == nil {
			all[v] = new(usage)
		}
		return all[v]
	}
	for _, p := range f.Params {
		of(p).assignments++
	}
	for s := range ir.Stmts(f.Body) {
		if s.Kind == ir.Assign {
			of(s.Var).assignments++
		}
		for _, v := range s.X.Changed() {
			of(v).changed = true
		}
		for x := range s.X.All() {
			if x.Op == ir.Ref {
				of(x.Var).reads++
			}
		}
	}
	return all
}

// changes is what running some statements of a function can change.
type changes struct {
	vars map[*ir.Var]bool
	ring bool
}

func changesOf(f *ir.Func, block ...*ir.Stmt) changes {
	c := changes{vars: make(map[*ir.Var]bool)}
	for s := range ir.Stmts(block) {
		c.ring = c.ring || s.Kind == ir.SetRing
		if s.Kind == ir.Assign {
			c.vars[s.Var] = true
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

// affect reports whether x may have another value after the changes.
func (c changes) affect(x *ir.Expr) bool {
	return x.Has(func(e *ir.Expr) bool { return e.Op == ir.Ref && c.vars[e.Var] || c.ring && e.Ring.Dynamic() })
}

func mayFail(x *ir.Expr) bool { return x.Has((*ir.Expr).MayFail) }

func sizeOf(x *ir.Expr) (n int) {
	for range x.All() {
		n++
	}
	return n
}
