package assist

import (
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/frontend/scan"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// A Kind is a sort of name.
type Kind string

// The kinds. The first three have a name space each.
const (
	Variable  Kind = "variable"
	Function  Kind = "function"
	Semiring  Kind = "semiring"
	Parameter Kind = "parameter" // the name of an argument
	Keyword   Kind = "keyword"
	Type      Kind = "type"
	Path      Kind = "path"
)

// A symbol is what a name refers to.
type symbol struct {
	kind Kind
	name string

	// home is where a function or semiring is declared, and the zero Pos if it is
	// built in or unknown. For a variable it is the start of its scope: the
	// function's name, the `fn`, or the top of the file.
	home source.Pos
}

// An occurrence is one name in the source.
type occurrence struct {
	ast.Span
	symbol
	defines bool // it declares the symbol, or gives the variable a new value
}

// names says what every name in the program's own files refers to.
type names struct {
	in         map[*source.File][]occurrence // in source order
	definition map[symbol]ast.Span           // the first
	funcs      map[symbol]*ast.Func
	semirings  map[symbol]*ast.Semiring

	own, library map[symbol]source.Pos // the homes of what is declared, by kind and name alone
}

func (d *Document) index() *names {
	n := &names{
		in: map[*source.File][]occurrence{}, definition: map[symbol]ast.Span{},
		funcs: map[symbol]*ast.Func{}, semirings: map[symbol]*ast.Semiring{},
		own: map[symbol]source.Pos{}, library: map[symbol]source.Pos{},
	}
	for _, f := range d.program.Funcs {
		n.funcs[n.declare(Function, f.Name)] = f
		for _, p := range f.Params {
			n.define(symbol{Variable, p.Name, f.Name.From}, p.Span)
		}
	}
	for _, s := range d.program.Semirings {
		n.semirings[n.declare(Semiring, s.Name)] = s
	}
	for _, f := range filesOf(d.program) {
		switch {
		case f == d.tree:
			n.read(f, d.tokens())
		case !f.Source.Library:
			n.read(f, tokenize(f.Source))
		}
	}
	return n
}

func (n *names) declare(kind Kind, name *ast.Ident) symbol {
	table := n.own
	if name.From.File.Library {
		table = n.library
	}
	if key := (symbol{kind: kind, name: name.Name}); table[key].File == nil {
		table[key] = name.From
	}
	s := symbol{kind, name.Name, name.From}
	n.define(s, name.Span)
	return s
}

func (n *names) define(s symbol, at ast.Span) {
	if _, known := n.definition[s]; !known {
		n.definition[s] = at
	}
}

// lookup finds a function or a semiring as the checker does for a name in file.
func (n *names) lookup(file *source.File, kind Kind, name string) symbol {
	key := symbol{kind: kind, name: name}
	switch home, isOwn := n.own[key]; {
	case isOwn && !file.Library:
		key.home = home
	case file.Library, !strings.HasPrefix(name, "_"):
		key.home = n.library[key]
	}
	return key
}

// asBuiltin returns the built-in function that s is, or nil.
func (s symbol) asBuiltin() *builtin.Func {
	if s.kind != Function || s.home.File != nil {
		return nil
	}
	return builtin.Lookup(s.name)
}

// read finds the occurrences in a file.
func (n *names) read(f *ast.File, t *tokens) {
	o := outlineOf(f)
	for i, token := range t.list {
		isLambda := len(o.lambdas[token.From]) > 0 && token.Raw == "fn"
		if token.Kind != scan.Name || isLambda || t.isWord(i) || t.typeIsDue(i) {
			continue
		}
		found := occurrence{Span: t.span(i), symbol: n.resolve(t, i)}
		if found.symbol == (symbol{}) {
			found.symbol = symbol{Variable, token.Raw, o.scopeOf(token.Raw, token.From)}
			found.defines = o.targets[token.From] || t.kind(i+1) == "=" || t.kind(t.callee(i)-1) == "def"
		} else {
			found.defines = found.home == token.From
		}
		if found.defines {
			n.define(found.symbol, found.Span)
		}
		n.in[f.Source] = append(n.in[f.Source], found)
	}
}

// resolve returns what the name at i refers to, or the zero symbol if it is a
// variable of the code around it.
func (n *names) resolve(t *tokens, i int) symbol {
	token := t.at(i)
	lookup := func(kind Kind, i int) symbol { return n.lookup(token.From.File, kind, t.at(i).Raw) }
	declaresSemiring := func(i int) bool { return t.at(i-1).Raw == "semiring" && t.isWord(i-1) }
	callee := t.callee(i)
	switch {
	case t.kind(i-1) == "def":
		return symbol{Function, token.Raw, token.From}
	case declaresSemiring(i):
		return symbol{Semiring, token.Raw, token.From}
	case t.kind(i-1) == "#":
		return lookup(Semiring, i)
	case t.kind(i+1) == "(", declaresSemiring(callee):
		return lookup(Function, i)
	case callee == none:
		return symbol{}
	}
	// The name is in the brackets of a call.
	called := lookup(Function, callee)
	if t.kind(i+1) == "=>" {
		return symbol{Variable, token.Raw, called.home}
	}
	isFirstArgument := i == callee+2 && t.kind(i+1) == ","
	if b := called.asBuiltin(); isFirstArgument && b != nil && b.Callback > 0 {
		return lookup(Function, i)
	}
	return symbol{}
}

// An outline is what the tree adds to the tokens: scopes, and the targets that no `=` follows.
type outline struct {
	top     source.Pos
	funcs   []*ast.Func
	lambdas map[source.Pos][]*ast.Lambda // by the place of each `fn` and each variable in one; innermost last
	targets map[source.Pos]bool
}

func outlineOf(f *ast.File) *outline {
	o := &outline{
		top: topOf(f.Source), funcs: declared[*ast.Func](f),
		lambdas: map[source.Pos][]*ast.Lambda{}, targets: map[source.Pos]bool{},
	}
	for _, s := range f.Stmts {
		ast.Inspect(s, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.ForIn:
				o.targets[n.Var.From] = true
			case *ast.Unpack:
				for _, target := range n.Targets {
					_, o.targets[target.Extent().From] = target.(*ast.Ident)
				}
			case *ast.Lambda:
				o.enter(n)
			}
			return true
		})
	}
	return o
}

func (o *outline) enter(l *ast.Lambda) {
	within := func(pos source.Pos) { o.lambdas[pos] = append(o.lambdas[pos], l) }
	within(l.From)
	for _, p := range l.Params {
		within(p.From)
		o.targets[p.From] = true
	}
	ast.Inspect(l.Body, func(n ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok {
			within(id.From)
		}
		return true
	})
}

// topOf returns the home of a file's top-level variables, which is no token's place.
func topOf(file *source.File) source.Pos { return source.Pos{File: file} }

// scopeOf returns the home of the variable with that name at pos.
func (o *outline) scopeOf(name string, pos source.Pos) source.Pos {
	for _, l := range slices.Backward(o.lambdas[pos]) {
		if slices.ContainsFunc(l.Params, func(p *ast.Ident) bool { return p.Name == name }) {
			return l.From
		}
	}
	k, _ := slices.BinarySearchFunc(o.funcs, pos, func(f *ast.Func, pos source.Pos) int { return compare(f.From, pos) })
	if k > 0 && holds(o.funcs[k-1].Span, pos) {
		return o.funcs[k-1].Name.From
	}
	return o.top
}

// within returns the occurrences that start in a span.
func (n *names) within(s ast.Span) []occurrence {
	all := n.in[s.From.File]
	search := func(pos source.Pos) int {
		i, _ := slices.BinarySearchFunc(all, pos, func(o occurrence, pos source.Pos) int { return compare(o.From, pos) })
		return i
	}
	return all[search(s.From):search(s.To)]
}

// nameAt returns the name that the cursor is in or just after, or whose `#` it is on.
func (d *Document) nameAt(at Position) (occurrence, bool) {
	t, pos := d.tokens(), d.pos(at)
	i := t.under(pos)
	switch {
	case t.kind(i) == "#":
		i++
	case t.kind(i) != scan.Name:
		pos.Col--
		i = t.under(pos)
	}
	if found := d.names().within(t.span(i)); len(found) > 0 {
		return found[0], true
	}
	return occurrence{}, false
}
