package ir

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Formulas returns ⊕ and ⊗, for integers and for floats, each as one expression in postfix order:
//
//	def either(p, q) { return p + q - p * q; }    a b Plus#arithmetic a b Times#arithmetic Minus
//
// A GPU cannot call the Go function, and writes its own from this. A function with a loop, an effect
// or a matrix in it has "".
func (s *Semiring) Formulas() (formulas [2][2]string) {
	for k := range formulas {
		for i, f := range []*Func{s.Plus[k], s.Times[k]} {
			if text := callFormula(f, []string{"a", "b"}, true); !strings.Contains(text, noFormula) {
				formulas[k][i] = text
			}
		}
	}
	return formulas
}

// noFormula stands for a part that has none, and so spoils whatever it is in.
const noFormula = "?"

// A binding gives the formula of each variable.
type binding map[*Var]string

// callFormula gives the result of a call. It is last if nothing is done with that but to return it.
func callFormula(f *Func, args []string, last bool) string {
	if f.Cycle != 0 || f.DoesIO {
		return noFormula
	}
	vars := make(binding)
	for k, p := range f.Params {
		vars[p] = args[k]
	}
	return vars.returned(f.Body, last)
}

// returned gives the result of running stmts to their return. What follows an If joins both its arms.
func (vars binding) returned(stmts []*Stmt, last bool) string {
	for k, s := range stmts {
		switch s.Kind {
		case SetRing: // an operator whose semiring depends on the path taken has no formula
		case Assign:
			if vars[s.Var] = vars.value(s.X, false); strings.Contains(vars[s.Var], noFormula) {
				return noFormula
			}
		case Return:
			return vars.value(s.X, last)
		case If:
			arm := func(body []*Stmt) string { return maps.Clone(vars).returned(slices.Concat(body, stmts[k+1:]), last) }
			yes := arm(s.Body)
			if strings.Contains(yes, noFormula) {
				return noFormula
			}
			// Where makes floats of both arms if one is. That would change what further arithmetic gives, so If refuses.
			choice := "If"
			if last {
				choice = "Where"
			}
			return postfix(vars.truth(s.X), yes, arm(s.Else), choice)
		default:
			return noFormula
		}
	}
	return noFormula
}

func (vars binding) truth(x *Expr) string { return postfix(vars.value(x, false), "0", "Greater") }

func (vars binding) value(x *Expr, last bool) string {
	lacksBuiltinRing := x.Ring != nil && (x.Ring.Dynamic() || x.Ring.Declared != nil)
	switch {
	case x.Op.DoesIO || lacksBuiltinRing:
		return noFormula
	case x.Op == Const && x.Number.IsFloat:
		return strconv.FormatFloat(x.Number.Float, 'e', -1, 64)
	case x.Op == Const:
		return strconv.FormatInt(x.Number.Int, 10)
	case x.Op == Ref && vars[x.Var] != "":
		return vars[x.Var]
	case slices.Contains([]*Op{Copy, Spent, Scalar, LeftOf, RightOf}, x.Op): // every value here is one number
		return vars.value(x.Args[0], last)
	case x.Op == And || x.Op == Or:
		return postfix(vars.truth(x.Args[0]), vars.truth(x.Args[1]), x.Op.Name)
	}
	var args []string
	for _, arg := range x.Args {
		args = append(args, vars.value(arg, false))
	}
	switch {
	case x.Op == Call && !x.Func.TakesRing:
		return callFormula(x.Func, args, last)
	case x.Op == Product: // of two numbers
		return postfix(append(args, Times.Name+"#"+x.Ring.Name)...)
	case x.Op.InRing && x.Op.Entrywise():
		return postfix(append(args, x.Op.Name+"#"+x.Ring.Name)...)
	case x.Op.Entrywise() || x.Op.EqualShapes:
		return postfix(append(args, x.Op.Name)...)
	}
	return noFormula
}

// postfix joins words. A variable that is read twice is written out twice, so the length needs a limit.
func postfix(words ...string) string {
	const longest = 1000
	if text := strings.Join(words, " "); len(text) <= longest {
		return text
	}
	return noFormula
}
