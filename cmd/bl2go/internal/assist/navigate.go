package assist

import (
	"os"
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/format"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// Definition returns where the name at the cursor is declared or first
// assigned, or the file of the import there. What is built in has no place.
func (d *Document) Definition(at Position) (Location, bool) {
	if imp := enclosing[*ast.Import](d.tree, d.pos(at)); imp != nil && imp.File != nil {
		return Location{File: imp.File.Source}, true
	}
	name, _ := d.nameAt(at)
	span, ok := d.names().definition[name.symbol]
	if !ok {
		return Location{}, false
	}
	return locate(span), true
}

// A Target is a symbol in a form that other Documents can look for.
type Target struct {
	Name  string
	Range Range // where it was found

	// Shared says that other files can refer to it: it is a function, a semiring or a parameter.
	Shared bool

	symbol symbol
}

// TargetAt returns the symbol whose name is at the cursor.
func (d *Document) TargetAt(at Position) (Target, bool) {
	name, ok := d.nameAt(at)
	if !ok {
		return Target{}, false
	}
	shared := name.kind != Variable
	if f := d.names().funcs[d.ownerOf(name.symbol)]; f != nil {
		shared = slices.ContainsFunc(f.Params, func(p *ast.Ident) bool { return p.Name == name.name })
	}
	return Target{Name: name.name, Range: rangeOf(name.Span), Shared: shared, symbol: name.symbol}, true
}

// ownerOf returns the function whose variable s is, or the zero symbol.
func (d *Document) ownerOf(s symbol) symbol {
	for f := range d.names().funcs {
		if s.kind == Variable && f.home == s.home {
			return f
		}
	}
	return symbol{}
}

// is reports whether s is the target. Each Document reads its imports anew, so
// one file can be two *source.Files, and even have two names.
func (t Target) is(s symbol) bool {
	a, b := t.symbol.home.File, s.home.File
	if s.home.File = a; s != t.symbol {
		return false
	}
	return a == b || a != nil && b != nil && SameFile(a, b)
}

// SameFile reports whether a and b were read from one file.
func SameFile(a, b *source.File) bool {
	if a.Library || b.Library || a.Name == b.Name {
		return a.Library == b.Library && a.Name == b.Name
	}
	x, errA := os.Stat(a.Name)
	y, errB := os.Stat(b.Name)
	return errA == nil && errB == nil && os.SameFile(x, y)
}

// A Reference is one use of a name.
type Reference struct {
	Location
	Defines  bool // it declares the name, or gives the variable a new value
	Declares bool // it is the place that Definition returns
}

// References returns the uses of a target in the file and in those that it imports.
func (d *Document) References(t Target) (found []Reference) {
	n := d.names()
	for _, f := range filesOf(d.program) {
		for _, o := range n.in[f.Source] {
			if t.is(o.symbol) {
				found = append(found, Reference{locate(o.Span), o.defines, n.definition[o.symbol] == o.Span})
			}
		}
	}
	return found
}

// A Symbol is an entry in the outline of a file.
type Symbol struct {
	Kind         Kind
	Name, Detail string
	Whole, Own   Range // of all its declaration, and of its name
	Children     []Symbol
}

// Symbols returns the file's functions with their variables, its semirings,
// and its top-level variables, in source order.
func (d *Document) Symbols() (symbols []Symbol) {
	n := d.names()
	funcs := map[source.Pos]int{} // where each is in symbols
	for _, o := range n.in[d.file] {
		if n.definition[o.symbol] != o.Span {
			continue
		}
		s := Symbol{Kind: o.kind, Name: o.name, Whole: rangeOf(o.Span), Own: rangeOf(o.Span)}
		if f := n.funcs[o.symbol]; f != nil {
			s.Detail, s.Whole = format.Signature(f), rangeOf(f.Span)
			funcs[o.home] = len(symbols)
		}
		if ring := n.semirings[o.symbol]; ring != nil {
			s.Whole = rangeOf(ring.Span)
		}
		switch k, inFunc := funcs[o.home]; {
		case o.kind != Variable, o.home == topOf(d.file):
			symbols = append(symbols, s)
		case inFunc:
			symbols[k].Children = append(symbols[k].Children, s)
		}
	}
	return symbols
}
