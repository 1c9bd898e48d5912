package ir

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/source"
)

// Several values exist together in just two places: a Return of a Tuple, and an
// Unpack of a call. A function has a copy for each number of results that is
// taken from it, so the two always agree, and no copy computes one too many.

// Defines returns the variables that s gives a new value. Those that it changes
// in place are s.X.Changed().
func (s *Stmt) Defines() []*Var {
	if s.Kind == Assign {
		return []*Var{s.Var}
	}
	return s.Vars
}

// Redefine replaces each variable that s defines by what f returns for it.
func (s *Stmt) Redefine(f func(*Var) *Var) {
	if s.Kind == Assign {
		s.Var = f(s.Var)
	}
	s.Vars = slices.Clone(s.Vars)
	for k, v := range s.Vars {
		s.Vars[k] = f(v)
	}
}

// NewTake returns the statement that assigns the first results of x to vars.
func NewTake(pos source.Pos, vars []*Var, x *Expr) *Stmt {
	if x.Later = len(vars) - 1; x.Later == 0 {
		return NewAssign(pos, vars[0], x)
	}
	return &Stmt{Kind: Unpack, Pos: pos, Vars: vars, X: x}
}

// NewReturn returns the statement that returns one value or several.
func NewReturn(pos source.Pos, values ...*Expr) *Stmt {
	if len(values) == 1 {
		return &Stmt{Kind: Return, Pos: pos, X: values[0]}
	}
	return &Stmt{Kind: Return, Pos: pos, X: New(Tuple, pos, values...)}
}

// Values returns the operands of a Tuple, and any other x alone.
func (x *Expr) Values() []*Expr {
	if x.Op == Tuple {
		return x.Args
	}
	return []*Expr{x}
}

// Results returns the places of the types of all f's results.
func (f *Func) Results() []*Type {
	all := []*Type{&f.Result}
	for k := range f.Later {
		all = append(all, &f.Later[k])
	}
	return all
}

// Types returns the type of each value that x gives.
func (x *Expr) Types() (types []Type) {
	for _, value := range x.Values() {
		types = append(types, value.Type)
	}
	for k := range x.Later {
		switch {
		case x.Type.Kind == Never:
			types = append(types, x.Type)
		case x.Op == Call:
			types = append(types, x.Func.Later[k])
		default:
			rule := x.Op.Builtin.Later[k]
			types = append(types, New(&Op{Kind: rule.Kind, Shape: rule.Shape}, x.Pos, x.Args...).Type)
		}
	}
	return types
}
