package check

import (
	"fmt"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/format"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// A translation is our spelling of a call in NumPy or MATLAB. In its forms,
// $0 and $1 stand for the arguments.
type translation struct {
	form string // of the call with just the arguments that it mentions
	also string // a further remark, or the whole hint if no one form will do
}

var foreignFunctions = map[string]translation{
	"size":      {"|$0|", "`rows($0)` and `cols($0)` are its two entries"},
	"shape":     {"|$0|", "`rows($0)` and `cols($0)` are its two entries"},
	"len":       {form: "rows($0)"},
	"length":    {form: "rows($0)"},
	"numel":     {form: "(rows($0) .* cols($0))"},
	"zeros":     {also: "write `Zero(n:1)` for a column, or `Zero(rows:cols)`"},
	"ones":      {also: "write `One(n:1)` for a column, or `One(rows:cols)`"},
	"rand":      {also: "write `random(rows:cols, seed)`"},
	"eye":       {form: "I($0)"},
	"identity":  {form: "I($0)"},
	"arange":    {also: "write `range(lo, hi)`"},
	"transpose": {form: "$0^T"},
	"inv":       {"($0^-1)", "`solve(A, b)` solves a system"},
	"dot":       {"($0^T * $1)", "that is for two columns, and `*` alone is the matrix product"},
	"matmul":    {form: "($0 * $1)"},
	"pow":       {form: "($0 .^ $1)"},
	"find":      {form: "rangeFromVector($0)"},
	"nonzero":   {form: "rangeFromVector($0)"},
	"all":       {form: "!any(!$0)"},
	"mean":      {form: "(sum($0) / (rows($0) .* cols($0)))"},
	"norm":      {form: "sqrt(sum($0 .^ 2))"},
	"ceil":      {form: "-floor(-$0)"},
	"maximum":   {form: "max($0, $1)"},
	"minimum":   {form: "min($0, $1)"},
	"int":       {form: "toInteger($0)"},
	"float":     {form: "toFloat($0)"},
	"str":       {form: "toString($0)"},
	"disp":      {form: "printM($0)"},
	"println":   {also: "write `printM(A)` for a matrix, or `printf(\"…\\n\")` for text"},
	"fprintf":   {also: "write `printf(format, …)`"},
}

// foreignUses are for functions of ours that are called as their namesakes are elsewhere.
var foreignUses = map[string]translation{
	"max":   {"$0[argmax($0)]", "that is the largest entry of a column, as `sum` under `#maxplus` is of any matrix"},
	"min":   {"$0[argmin($0)]", "that is the smallest entry of a column, as `sum` under `#minplus` is of any matrix"},
	"sum":   {also: "`+%$0` has the sum of each row, and `plusColumnReduce($0)` that of each column"},
	"print": {also: "`printf(\"%s %v\\n\", text, A)` writes several values"},
	"where": {also: "the indices at which a column is not 0 are `rangeFromVector($0)`"},
	"tril":  {form: "tril($0, 0)"},
	"triu":  {form: "triu($0, 0)"},
}

// translate adds t, if it says anything, to the last error.
func (c *checker) translate(call *ast.Call, t translation) {
	args := []string{"A", "B"}
	for k, arg := range call.Args[:min(len(call.Args), len(args))] {
		args[k] = operand(arg)
	}
	fill := strings.NewReplacer("$0", args[0], "$1", args[1]).Replace
	last := &c.errors[len(c.errors)-1]
	if t.form != "" {
		last.Message += "; write `" + fill(t.form) + "`"
		if takes := 1 + min(strings.Count(t.form, "$1"), 1); len(call.Args) == takes {
			last.Fixes = []source.Fix{{From: call.From, To: call.To, Text: fill(t.form)}}
		}
	}
	if t.also != "" {
		last.Message += "; " + fill(t.also)
	}
}

// operand spells x so that it can stand beside any operator.
func operand(x ast.Expr) string {
	switch x.(type) {
	case *ast.Binary, *ast.Unary, *ast.Assign, *ast.Select:
		return "(" + format.Expr(x) + ")"
	}
	return format.Expr(x)
}

// explainUnknown reports a call of what is no function, if it can tell what was meant.
func (r *resolver) explainUnknown(call *ast.Call) (explained bool) {
	name := call.Callee.Name
	t, foreign := foreignFunctions[name]
	_, isParam := r.params[name]
	selects := call.Names == nil && len(call.Args) >= 1 && len(call.Args) <= 2
	switch {
	case r.isFunction(call.Callee), r.mayHide(name):
		return false
	case selects && (isParam || r.variables[name]):
		selection := format.Expr(&ast.Select{X: &ast.Ident{Name: name}, Args: call.Args})
		r.errors = append(r.errors, source.Diagnostic{
			Pos:     call.From,
			Message: fmt.Sprintf("unknown function %s; to select from the variable, write `%s`, and count from 0", name, selection),
			Fixes:   []source.Fix{{From: call.From, To: call.To, Text: selection}},
		})
	case foreign:
		r.errorf(call, "unknown function %s", name)
		r.translate(call, t)
	default:
		return false
	}
	return true
}

// explainMisuse adds to the error about the arguments of a call.
func (r *resolver) explainMisuse(call *ast.Call) {
	if f := call.Callee.Func; f == nil || f.From.File.Library {
		if t := foreignUses[call.Callee.Name]; t.form == "" || len(call.Args) == 1 {
			r.translate(call, t)
		}
	}
}
