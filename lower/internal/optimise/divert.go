package optimise

import "github.com/blastoff-lang/bl2go/lower/ir"

// divertIntegers serves a number whose kind is known only at run time, such as
// one read from the command line. If f uses such a parameter over and over, it
// starts by passing integers on to the copy of original that takes them as such.
func divertIntegers(f, original *ir.Func, args []*ir.Expr) {
	if f.InLibrary() || f.WritesAny() {
		return
	}
	var test *ir.Expr
	call := &ir.Expr{Op: ir.Call, Pos: f.Pos, Func: original}
	if f.TakesRing {
		call.Ring = ir.Caller
	}
	for k, p := range f.Params {
		arg := ir.NewRef(p)
		if t := args[k].Type; t.IsScalar() && t.Kind == ir.Either && (original.Cycle != 0 || testedInLoop(f, p)) {
			isInt := ir.New(ir.IsInt, f.Pos, ir.NewRef(p))
			if arg = ir.New(ir.Builtin("toInteger"), f.Pos, arg); test != nil {
				isInt = ir.New(ir.And, f.Pos, test, isInt)
			}
			test = isInt
		}
		call.Args = append(call.Args, arg)
	}
	if test != nil {
		var results []*ir.Var
		var values []*ir.Expr
		for k := range f.Results() {
			results = append(results, ir.NewTemp("result"))
			values = append(values, ir.NewRef(results[k]))
		}
		f.Body = append([]*ir.Stmt{{Kind: ir.If, Pos: f.Pos, X: test, Body: []*ir.Stmt{
			ir.NewTake(f.Pos, results, call),
			ir.NewReturn(f.Pos, values...),
		}}}, f.Body...)
	}
}

// testedInLoop reports whether the condition of some loop reads v.
func testedInLoop(f *ir.Func, v *ir.Var) bool {
	for s := range ir.Stmts(f.Body) {
		if s.IsTest() && s.X.Has(func(x *ir.Expr) bool { return x.Var == v }) {
			return true
		}
	}
	return false
}
