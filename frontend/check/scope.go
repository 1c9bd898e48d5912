package check

import (
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
)

// callersSemiring is the name in `#_;`.
const callersSemiring = "_"

// A scope holds the declarations of the library, or those of the program.
// Built-in functions and semirings lie outside both.
type scope struct {
	funcs     *table[*ast.Func]
	semirings *table[*ast.Semiring]
}

func newScope(outer *scope) *scope {
	s := &scope{
		funcs:     &table[*ast.Func]{own: map[string]*ast.Func{}},
		semirings: &table[*ast.Semiring]{own: map[string]*ast.Semiring{}},
	}
	if outer != nil {
		s.funcs.outer, s.semirings.outer = outer.funcs.own, outer.semirings.own
	}
	return s
}

// A table maps names to one sort of declaration. Its own hide the outer ones.
type table[D ast.Stmt] struct {
	own, outer map[string]D
}

func isPrivate(name string) bool { return strings.HasPrefix(name, "_") }

func (t *table[D]) lookup(name string) (D, bool) {
	d, ok := t.own[name]
	if !ok && !isPrivate(name) {
		d, ok = t.outer[name]
	}
	return d, ok
}

// names yields every name that lookup finds.
func (t *table[D]) names(yield func(string) bool) {
	for name := range t.own {
		if !yield(name) {
			return
		}
	}
	for name := range t.outer {
		if !isPrivate(name) && !yield(name) {
			return
		}
	}
}

// scopeOf returns the scope that the file of n declares into and sees.
func (c *checker) scopeOf(n ast.Node) *scope {
	if n.Extent().From.File.Library {
		return c.library
	}
	return c.program
}

// declare enters the functions and semirings of f into their scope and prog.
func (c *checker) declare(prog *ast.Program, f *ast.File) {
	for _, s := range f.Stmts {
		switch s := s.(type) {
		case *ast.Func:
			s.Writes, s.Asks, s.Gives = make([]bool, len(s.Params)), map[*ast.Ident]bool{}, resultsOf(s)
			prog.Funcs = append(prog.Funcs, s)
			define(c, c.scopeOf(s).funcs, "function", s.Name, s)
		case *ast.Semiring:
			prog.Semirings = append(prog.Semirings, s)
			if isBuiltinSemiring(s.Name.Name) {
				c.errorf(s.Name, "#%s is built in; choose another name for this semiring", s.Name.Name)
			} else {
				define(c, c.scopeOf(s).semirings, "semiring", s.Name, s)
			}
		}
	}
}

func define[D ast.Stmt](c *checker, t *table[D], noun string, name *ast.Ident, d D) {
	if first, ok := t.own[name.Name]; ok {
		c.errorf(name, "%s %s is already defined at %s", noun, name.Name, first.Extent().From)
	} else if c.allowName(name, noun) {
		t.own[name.Name] = d
	}
}

// allowName reports whether a program may give that name to a thing of its own.
func (c *checker) allowName(id *ast.Ident, noun string) bool {
	reserved := isReserved(id.Name)
	if reserved {
		c.errorf(id, "%s is reserved for a built-in function; choose another name for this %s", id.Name, noun)
	}
	return !reserved
}

func isReserved(name string) bool {
	f := builtin.Lookup(name)
	return f != nil && f.Reserved
}

func isBuiltinSemiring(name string) bool {
	return name == callersSemiring || slices.Contains(builtin.Semirings, name)
}

func (c *checker) isFunction(name *ast.FuncName) bool {
	_, declared := c.scopeOf(name).funcs.lookup(name.Name)
	return declared || builtin.Lookup(name.Name) != nil
}

// bindFunc resolves name, and reports whether it is a function's.
func (c *checker) bindFunc(name *ast.FuncName) bool {
	funcs := c.scopeOf(name).funcs
	if f, ok := funcs.lookup(name.Name); ok {
		if !f.Broken { // nothing is known of its parameters
			name.Func = f
		}
		return !f.Broken
	}
	name.Builtin = builtin.Lookup(name.Name)
	if name.Name == builtin.Given.Name && name.From.File.Library {
		name.Builtin = builtin.Given
	}
	if name.Builtin != nil || c.mayHide(name.Name) {
		return name.Builtin != nil
	}
	c.misspelt(name, "unknown function "+name.Name, c.nearest(name.Name, funcs.names, builtinNames))
	return false
}

func builtinNames(yield func(string) bool) {
	for _, f := range builtin.Funcs {
		if !yield(f.Name) {
			return
		}
	}
}

func (c *checker) bindSemiring(use *ast.UseSemiring) {
	name, semirings := use.Name.Name, c.scopeOf(use).semirings
	var ok bool
	if use.Decl, ok = semirings.lookup(name); ok || isBuiltinSemiring(name) || c.mayHide(name) {
		return
	}
	if near := c.nearest(name, semirings.names, slices.Values(builtin.Semirings)); near != "" {
		c.fixable(use.Name, near, "unknown semiring #%s; did you mean #%s?", name, near)
	} else {
		c.errorf(use.Name, "unknown semiring #%s; the built-in ones are #%s", name, strings.Join(builtin.Semirings, ", #"))
	}
}
