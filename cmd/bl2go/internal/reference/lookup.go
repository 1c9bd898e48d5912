package reference

import "github.com/blastoff-lang/bl2go/frontend/ast"

// OfName returns the entry of a function or, after a #, of a semiring. Both
// results are empty if there is none.
func OfName(name string) (signature, doc string) {
	for _, g := range groups() {
		for _, e := range g.entries {
			if e.name == name {
				return e.signature, e.doc
			}
		}
	}
	return "", ""
}

// OfFunc returns the entry that any function would have.
func OfFunc(f *ast.Func) (signature, doc string) {
	e := entryOf(f)
	return e.signature, e.doc
}

// OfSyntax is OfName for an operator or a keyword.
func OfSyntax(spelling string) (signature, doc string) {
	e, _ := lookupForm(spelling)
	return e.signature, e.doc
}
