package optimise

import (
	"slices"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

// divertIntegers serves a number whose kind is known only at run time, such as
// one read from the command line. If f uses such a parameter over and over, it
// starts by passing integers on to the copy of original that takes them as such.
func divertIntegers(f, original *ir.Func, args []*ir.Expr) {
	if f.InLibrary() || f.WritesAny() {
		return
	}
	var test *ir.Expr
	call := passOn(f, original)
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
	divert(f, test, nil, call)
}

// divertFloats serves a matrix that starts as Zero and may be given floats, such
// as a heap. If f writes to it in a loop, it starts by passing one that is of
// floats, and so will stay so, on to the copy of original that takes it as such.
func divertFloats(f, original *ir.Func, args []*ir.Expr) {
	loops := false
	for s := range ir.Stmts(f.Body) {
		loops = loops || s.Kind == ir.Loop
	}
	k := slices.Index(f.Writes, true)
	if k < 0 || !loops || f.InLibrary() || args[k].Type.Kind != ir.Either || args[k].Type.IsScalar() {
		return
	}
	call, floats := passOn(f, original), &ir.Var{Name: f.Params[k].Name + "Floats", Temp: true}
	call.Args = refs(f.Params)
	call.Args[k] = ir.NewRef(floats)
	alias := ir.NewAssign(f.Pos, floats, ir.New(ir.KnownFloats, f.Pos, ir.NewRef(f.Params[k])))
	divert(f, ir.New(ir.HasFloats, f.Pos, ir.NewRef(f.Params[k])), []*ir.Stmt{alias}, call)
}

// passOn returns a call of original from its copy f, as yet without arguments.
func passOn(f, original *ir.Func) *ir.Expr {
	call := &ir.Expr{Op: ir.Call, Pos: f.Pos, Func: original}
	if f.TakesRing {
		call.Ring = ir.Caller
	}
	return call
}

// divert makes f begin, if there is a test and it holds, by running setUp and returning the results of call.
func divert(f *ir.Func, test *ir.Expr, setUp []*ir.Stmt, call *ir.Expr) {
	if test == nil {
		return
	}
	var results []*ir.Var
	for range f.Results() {
		results = append(results, ir.NewTemp("result"))
	}
	body := append(setUp, ir.NewTake(f.Pos, results, call), ir.NewReturn(f.Pos, refs(results)...))
	if givesNothing(f) { // and so has no result in Go
		body = append(setUp, &ir.Stmt{Kind: ir.Do, Pos: f.Pos, X: call}, ir.NewReturn(f.Pos, ir.New(ir.Table, f.Pos)))
	}
	f.Body = append([]*ir.Stmt{{Kind: ir.If, Pos: f.Pos, X: test, Body: body}}, f.Body...)
}

func givesNothing(f *ir.Func) bool {
	for s := range ir.Stmts(f.Body) {
		if s.Kind == ir.Return && (s.X.Op != ir.Table || s.X.Shape != [2]int{}) {
			return false
		}
	}
	return true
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
