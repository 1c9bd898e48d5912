package ir

import (
	"fmt"
	"slices"
)

// Verify checks the rules that every pass may assume and must keep.
func (p *Program) Verify() error {
	for _, f := range p.Funcs {
		if problem := verifyFunc(f); problem != "" {
			return fmt.Errorf("in %s: %s", f.Name, problem)
		}
	}
	return nil
}

func verifyFunc(f *Func) string {
	if !Leaves(f.Body) {
		return "control reaches the end without a return"
	}
	if Jumps(f.Body, Break) || Jumps(f.Body, Continue) {
		return "a jump is outside every loop"
	}
	seen := make(map[*Expr]bool)
	for s := range Stmts(f.Body) {
		if s.X != nil && s.X.Fused {
			return "nothing computes a fused " + s.X.Op.Name
		}
		for x := range s.X.All() {
			switch {
			case seen[x]:
				return "a " + x.Op.Name + " stands in two places"
			case x.HasEffect() && (x != s.X || s.Kind != Assign && s.Kind != Do):
				return x.Op.Name + " has an effect but is not a statement"
			case x.Op.InRing && x.Ring == nil:
				return x.Op.Name + " has no semiring"
			case slices.Contains(x.Changed(), nil):
				return x.Op.Name + " changes something other than a variable"
			case x.Op == Call && len(x.Args) != len(x.Func.Params):
				return "a call of " + x.Func.Name + " has the wrong number of arguments"
			}
			seen[x] = true
		}
	}
	return ""
}
