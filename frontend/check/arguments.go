package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/frontend/format"
)

// formalsOf describes the parameters of any function as the built-in table would.
func formalsOf(name *ast.FuncName) *builtin.Func {
	if name.Builtin != nil {
		return name.Builtin
	}
	f := &builtin.Func{Name: name.Name, Optional: len(name.Func.Defaults)}
	for _, p := range name.Func.Params {
		f.Params = append(f.Params, p.Name)
	}
	return f
}

// matchArguments sets the Slots of call, and reports whether its arguments fit.
func (c *checker) matchArguments(call *ast.Call) bool {
	callee, formals := call.Callee, formalsOf(call.Callee)
	positional := len(call.Args) - len(call.Names)
	tooMany := positional > len(formals.Params) && !formals.Variadic
	if tooMany || call.Names == nil && !formals.Accepts(positional) {
		c.errorf(callee, "%s takes %s, but is given %d", signature(callee), arity(formals), positional)
		return false
	}
	if formals == builtin.Lookup("range") && len(call.Args) == 1 {
		formals = &builtin.Func{Params: []string{"hi"}} // alone, its first argument is the end
	}
	call.Slots = make([]int, positional, len(call.Args))
	for k := range call.Slots {
		call.Slots[k] = k
	}
	seen := map[string]bool{}
	for _, name := range call.Names {
		slot := slices.Index(formals.Params, name.Name)
		filled := 0 <= slot && slot < positional
		switch {
		case seen[name.Name], filled && !formals.AnyNames:
			c.errorf(name, "%s is given its argument %s twice", callee.Name, name.Name)
			return false
		case slot >= 0 && !filled:
		case formals.AnyNames, slices.Contains(formals.Options, name.Name):
			slot = ast.Option
		default:
			c.unknownParameter(callee, name, slices.Concat(formals.Params, formals.Options))
			return false
		}
		seen[name.Name], call.Slots = true, append(call.Slots, slot)
	}
	return call.Names == nil || c.requireArguments(call, formals)
}

func (c *checker) unknownParameter(callee *ast.FuncName, name *ast.Ident, known []string) {
	message, near := callee.Name+" has no parameter "+name.Name, c.nearest(name.Name, slices.Values(known))
	switch {
	case isHigherOrder(callee):
		message, near = message+"; a function is written `fn("+name.Name+") => …`", ""
	case near == "" && len(known) > 0:
		message += "; it has " + strings.Join(known, ", ")
	}
	c.misspelt(name, message, near)
}

// requireArguments reports whether a call with names leaves out only what it may.
func (c *checker) requireArguments(call *ast.Call, formals *builtin.Func) bool {
	callee, needed := call.Callee, len(formals.Params)-formals.Optional
	if callee.Builtin != nil { // it has no defaults to fill a gap with
		needed = max(needed, min(slices.Max(call.Slots), len(formals.Params)))
	}
	for k, name := range formals.Params[:needed] {
		if !slices.Contains(call.Slots, k) {
			c.errorf(callee, "%s is not given its argument %s", signature(callee), name)
			return false
		}
	}
	if isHigherOrder(callee) && call.Slots[0] != 0 {
		c.errorf(callee, "the function that %s calls must be its first argument", callee.Name)
		return false
	}
	return true
}

// signature returns a call of f as the manual would write it.
func signature(f *ast.FuncName) string {
	if f.Builtin != nil {
		return f.Builtin.Signature()
	}
	const longest = 12
	short := *f.Func
	if short.Results = nil; len(short.Params) > longest {
		short.Params = append(short.Params[:longest:longest], &ast.Ident{Name: "…"})
	}
	return format.Signature(&short)
}

// arity says how many arguments f takes.
func arity(f *builtin.Func) string {
	switch fewest := len(f.Params) - f.Optional; {
	case f.Variadic:
		return "at least " + count(fewest, "argument")
	case f.Optional > 0:
		return fmt.Sprintf("%d to %d arguments", fewest, len(f.Params))
	case f.AnyNames || f.Options != nil:
		return count(fewest, "argument") + " without a name"
	default:
		return count(fewest, "argument")
	}
}
