package ir

import "slices"

// IsTotal reports whether the semiring's functions for integers (k is 0) or for
// floats give that kind, and can fail only by overflow. A mask may then skip them.
func (s *Semiring) IsTotal(k int) bool {
	return !slices.ContainsFunc([]*Func{s.Plus[k], s.Times[k]}, func(f *Func) bool {
		keepsKind := f.Result.IsScalar() && (k == 1 || f.Result.Kind == Int)
		return !keepsKind || !f.alwaysReturns()
	})
}

// totalOnNumbers are the built-in functions that can fail only by their operands' shapes.
var totalOnNumbers = []*Op{Builtin("min"), Builtin("max"), Builtin("where")}

func (f *Func) alwaysReturns() bool {
	for s := range Stmts(f.Body) {
		fails := s.X != nil && s.X.Has(func(x *Expr) bool {
			if x.Op == Call {
				return x.Func.Cycle != 0 || !x.Func.alwaysReturns()
			}
			return x.MayFail() && !(slices.Contains(totalOnNumbers, x.Op) && AllScalar(x.Args))
		})
		if fails || s.Kind == Loop {
			return false
		}
	}
	return true
}
