package check

import (
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// foreignConstants gives the BLAStoff for constants of other languages.
var foreignConstants = map[string]string{
	"true": "1", "True": "1", "false": "0", "False": "0",
	"None": "[]", "nil": "[]", "null": "[]", "Inf": "inf", "infinity": "inf",
	"pi": "3.141592653589793",
}

// reportUnassigned explains the first of the reads of each variable.
func (c *checker) reportUnassigned(reads []*ast.Ident, vars variables) {
	reported := map[string]bool{}
	for _, id := range reads {
		if !reported[id.Name] {
			reported[id.Name] = true
			c.explainUnassigned(id, vars)
		}
	}
}

func (c *checker) explainUnassigned(id *ast.Ident, vars variables) {
	name := id.Name
	switch update := c.appends[id]; {
	case update != nil && !vars.exists(name):
		afterOp := update.OpPos
		afterOp.Col += int32(len(":="))
		c.errorf(id, "unknown variable %s; `:=` appends rows to a variable, so to assign one write `=`", name)
		c.errors.Offer(source.Fix{From: update.OpPos, To: afterOp, Text: "="})
	case c.topLevel.exists(name) && !vars.exists(name):
		c.errorf(id, "unknown variable %s; the top-level %[1]s cannot be seen from here, so pass it as an argument", name)
	case vars.exists(name):
		c.errorf(id, "variable %s is read before anything assigns it", name)
	case c.isFunction(&ast.FuncName{Span: id.Span, Name: name}):
		c.errorf(id, "%s is a function, not a variable; call it, as in `%[1]s(…)`", name)
	case foreignConstants[name] != "":
		c.fixable(id, foreignConstants[name], "unknown variable %s; write %s", name, foreignConstants[name])
	case name == "end":
		c.errorf(id, "unknown variable end; the last index of v is `rows(v) - 1`")
	default:
		c.misspelt(id, "unknown variable "+name, c.nearest(name, vars.names))
	}
}

// exists reports whether the variable has a value anywhere in the body.
func (vars variables) exists(name string) bool {
	v := vars[name]
	return v != nil && v.assigned
}

func (vars variables) names(yield func(string) bool) {
	for name, v := range vars {
		if v.assigned && !yield(name) {
			return
		}
	}
}
