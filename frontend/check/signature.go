package check

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
)

// checkSignature checks the types and the defaults of f.
func (c *checker) checkSignature(f *ast.Func) {
	var optional *ast.Ident
	for k, p := range f.Params {
		if t := f.Types[p]; t != nil {
			c.requireType(t)
		}
		switch value, t := f.Defaults[p], f.ParamType(k); {
		case value == nil && optional != nil:
			c.errorf(p, "%s needs a default, since %s before it has one", p.Name, optional.Name)
		case value == nil:
		case !fits(value, t):
			c.errorf(value, "the default of %s must be %s", p.Name, t.Describe())
		default:
			optional = p
		}
	}
	if f.Results != nil {
		for _, t := range f.Results.Types {
			c.requireType(t)
		}
	}
}

func (c *checker) requireType(t *ast.Type) {
	if t.Name.Describe() == "" {
		c.errorf(t, "unknown type %s; the types are int, float, ints, floats, text, names and matrix", t.Name)
	}
}

// fits reports whether a literal is of that type.
func fits(literal ast.Expr, t builtin.Type) bool {
	if t == builtin.MatrixType || t == builtin.NamesType || t.Describe() == "" {
		return true
	}
	var column []float64
	switch x := literal.(type) {
	case *ast.Number:
		column = append(column, valueOf(x))
	case *ast.Text:
		for _, b := range []byte(x.Value) {
			column = append(column, float64(b))
		}
	case *ast.Matrix:
		for _, row := range x.Rows {
			if len(row) != 1 {
				return false
			}
			column = append(column, valueOf(row[0].(*ast.Number)))
		}
	default:
		return false
	}
	if (t == builtin.IntType || t == builtin.FloatType) && len(column) != 1 {
		return false
	}
	return t == builtin.FloatType || t == builtin.FloatsType || !slices.ContainsFunc(column, func(x float64) bool {
		isWhole := x == math.Floor(x) && !math.IsInf(x, 0)
		return !isWhole || t == builtin.TextType && (x < 0 || x > math.MaxUint8)
	})
}

func valueOf(n *ast.Number) float64 { return float64(n.Int) + n.Float }

// resultsOf returns how many results f gives: as many as it declares, or else as
// its first return of several lists. So `return g();` never makes it more than one.
func resultsOf(f *ast.Func) int {
	if f.Results != nil {
		return max(len(f.Results.Types), 1)
	}
	n := 1
	ast.Inspect(f.Body, func(node ast.Node) bool {
		if list, ok := node.(*ast.Tuple); ok && n == 1 {
			n = len(list.Items)
		}
		return n == 1
	})
	return n
}

// mustReturn reports whether f may not return `[]` by running off its end.
func mustReturn(f *ast.Func) bool {
	return f.Gives > 1 || f.Results != nil && len(f.Results.Types) > 0
}

// checkReturn follows the walk of s, which binds a call that it forwards.
func (r *resolver) checkReturn(s *ast.Return) {
	f, given := r.fn, 1
	switch x := s.X.(type) {
	case nil:
		given = 0
	case *ast.Tuple:
		given = len(x.Items)
	case *ast.Call:
		if f.Gives > 1 {
			r.take(x, f.Gives, f.Name.Name+" returns")
			return
		}
	}
	switch {
	case mustReturn(f) && given != f.Gives:
		r.errorf(s, "%s gives %s, but this return has %d", f.Name.Name, count(f.Gives, "result"), given)
	case !mustReturn(f) && f.Results != nil && given > 0:
		r.errorf(s, "%s is declared `-> ()`, so it cannot return a value", f.Name.Name)
	}
}

// checkUnpack follows the walk of u.
func (r *resolver) checkUnpack(u *ast.Unpack) {
	call, isCall := u.Values[0].(*ast.Call)
	switch {
	case len(u.Values) == len(u.Targets):
	case len(u.Values) == 1 && isCall:
		r.take(call, len(u.Targets), "this assignment takes")
	default:
		r.errors.Errorf(u.OpPos, "this assignment has %d targets, but %s", len(u.Targets), count(len(u.Values), "value"))
	}
}

// take checks that a call has n results; taker says who wants them.
func (r *resolver) take(call *ast.Call, n int, taker string) {
	gives := n
	switch callee := call.Callee; {
	case callee.Func != nil:
		gives = callee.Func.Gives
	case callee.Builtin != nil:
		gives = 1 + len(callee.Builtin.Later)
	}
	if gives >= n {
		return
	}
	hint := ""
	if f := call.Callee.Func; f != nil && f.Results == nil && !f.From.File.Library && returnsCall(f) {
		hint = "; to pass on several results of a call, it must declare them, as in `-> (matrix, matrix)`"
	}
	r.errorf(call, "%s gives %s, but %s %d%s", call.Callee.Name, count(gives, "result"), taker, n, hint)
}

func returnsCall(f *ast.Func) (found bool) {
	ast.Inspect(f.Body, func(n ast.Node) bool {
		if s, ok := n.(*ast.Return); ok && !found {
			_, found = s.X.(*ast.Call)
		}
		return !found
	})
	return found
}
