package ir

import (
	"fmt"
	"slices"
)

// Verify checks the rules that every pass may assume and must keep: those of
// structure, that every type follows from the operands', and that no matrix is
// read after it has been given away.
func (p *Program) Verify() error {
	owners := newOwnership(p)
	for _, f := range p.Funcs {
		for _, verify := range []func(*Func) string{verifyStructure, verifyTypes, owners.verify} {
			if problem := verify(f); problem != "" {
				return fmt.Errorf("in %s: %s", f.Name, problem)
			}
		}
	}
	return nil
}

func verifyStructure(f *Func) string {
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
			case x.HasEffect() && (x != s.X || s.Defines() == nil && s.Kind != Do):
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
		if problem := verifyCounts(f, s); problem != "" {
			return problem
		}
	}
	return ""
}

// verifyCounts checks that as many values are given as are taken.
func verifyCounts(f *Func, s *Stmt) string {
	for x := range s.X.All() {
		switch {
		case x.Op == Call && x.Later != len(x.Func.Later):
			return "a call of " + x.Func.Name + " takes the wrong number of results"
		case x.Op == Tuple && (x != s.X || s.Kind != Return):
			return "a Tuple is not returned"
		case x.Op == All && x == s.X:
			return "an All is not an index"
		}
	}
	taken := max(len(s.Defines()), 1)
	if s.Kind == Return {
		taken = len(f.Results())
	}
	if s.X != nil && len(s.X.Types()) != taken {
		return fmt.Sprintf("a %s gives %d values where %d are taken", s.X.Op.Name, len(s.X.Types()), taken)
	}
	return ""
}

// covers reports whether every value of type u is of type t.
func (t Type) covers(u Type) bool { return t.Join(u) == t }

// verifyTypes checks that nothing claims to know more than its sources do.
func verifyTypes(f *Func) string {
	for s := range Stmts(f.Body) {
		for x := range s.X.All() {
			if problem := verifyOperands(x); problem != "" {
				return problem
			}
		}
		for k, v := range s.Defines() {
			if t := s.X.Types()[k]; !v.Type.covers(t) {
				return fmt.Sprintf("%s is %v, but is assigned %v", v.Name, v.Type, t)
			}
		}
		for k, result := range f.Results() {
			if s.Kind == Return && !result.covers(s.X.Types()[k]) {
				return fmt.Sprintf("the result is %v, but %v is returned", *result, s.X.Types()[k])
			}
		}
	}
	return ""
}

func verifyOperands(x *Expr) string {
	derived := *x
	if !x.Type.covers(derived.Retyped().Type) {
		return fmt.Sprintf("a %s is marked %v, but its operands give %v", x.Op.Name, x.Type, derived.Type)
	}
	for _, v := range x.Changed() {
		if !v.IsMatrix() {
			return v.Name + " is changed in place, but is a bare number"
		}
	}
	if x.Op == Store && x.Args[0].Type.Kind == Int && x.Args[1].Type.Kind != Int {
		return x.Args[0].Var.Name + " is of integers, but a float may be stored in it"
	}
	for k, arg := range x.Args {
		if x.Op == Call && !x.Func.Params[k].Type.covers(arg.Type) {
			return fmt.Sprintf("%s takes %v, but is given %v", x.Func.Name, x.Func.Params[k].Type, arg.Type)
		}
	}
	return ""
}
