package check

import (
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
)

// foreignConstants gives the BLAStoff for constants of other languages.
var foreignConstants = map[string]string{
	"true": "1", "True": "1", "false": "0", "False": "0",
	"None": "[]", "nil": "[]", "null": "[]", "Inf": "inf", "infinity": "inf",
}

// reportUnassigned explains the first of the reads of each variable.
func (c *checker) reportUnassigned(reads []*ast.Ident, vars variables) {
	reported := map[string]bool{}
	for _, id := range reads {
		if !reported[id.Name] {
			reported[id.Name] = true
			c.errorf(id, "%s", c.whyUnassigned(id, vars))
		}
	}
}

func (c *checker) whyUnassigned(id *ast.Ident, vars variables) string {
	name := id.Name
	_, isFunc := c.scopeOf(id).funcs.lookup(name)
	switch {
	case c.topLevel.exists(name) && !vars.exists(name):
		return "unknown variable " + name + "; the top-level " + name + " cannot be seen from here, so pass it as an argument"
	case vars.exists(name):
		return "variable " + name + " is read before anything assigns it"
	case isFunc || builtin.Lookup(name) != nil:
		return name + " is a function, not a variable; call it, as in `" + name + "(…)`"
	case foreignConstants[name] != "":
		return "unknown variable " + name + "; write " + foreignConstants[name]
	}
	return "unknown variable " + name + c.suggest("", name, vars.names)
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
