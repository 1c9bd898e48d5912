package assist

import (
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/check"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// facts are what the compiler finds out about a file. A function that has
// several copies has what holds for all of them.
type facts struct {
	file       *source.File
	inheriting map[source.Pos]bool

	rings     map[source.Pos][]*ir.Ring // that an operator or a call may follow
	results   map[source.Pos]ir.Type    // of operators
	variables map[mention]ir.Type
}

// A mention is a variable as one statement reads or assigns it, or as the whole
// of a body does. The IR gives a variable's use no position of its own.
type mention struct {
	at      source.Pos // of the statement, or the home of the body's variables
	name    string
	assigns bool
}

// mostRepairs bounds the rounds of mending. One can cause errors for the next,
// as when it drops a function.
const mostRepairs = 8

func (d *Document) learn() *facts {
	f := &facts{
		file: d.file, rings: map[source.Pos][]*ir.Ring{}, results: map[source.Pos]ir.Type{}, variables: map[mention]ir.Type{},
	}
	p, errors := d.load()
	f.inheriting = inheritingIn(p)
	// Each load reads the imports anew, so this tree needs names of its own.
	twin := &Document{file: d.file, program: p, tree: treeOf(p, d.file), tokens: d.tokens}
	m := &mender{home: d.file, names: twin.index(), errors: errors, kept: map[*ast.Return]bool{}}
	for round := range mostRepairs {
		if m.program(p); round == 0 {
			exercise(p, twin.tree)
		}
		p.Funcs, p.Semirings = nil, nil
		err := check.Program(p, nil)
		if err == nil {
			_, err = lower.Program(p, lower.Options{Optimise: true, Unvetted: true, AfterPass: f.observe})
		}
		if err == nil {
			break
		}
		m.errors = err.(source.Diagnostics)
	}
	return f
}

// exercise makes the compiler look at every function of a file, as a function.
func exercise(p *ast.Program, file *ast.File) {
	use := func(name string) ast.Stmt {
		return &ast.UseSemiring{Span: madeUp, Name: &ast.Ident{Span: madeUp, Name: name}}
	}
	// What the program never calls may be called with anything, in any semiring.
	calls := []ast.Stmt{maybe(use("logical"))}
	for _, f := range uncalled(file) {
		call := &ast.Call{Span: f.Name.Span, Callee: &ast.FuncName{Span: f.Name.Span, Name: f.Name.Name}}
		for range f.Params {
			call.Args = append(call.Args, unknown())
		}
		calls = append(calls, maybe(do(f.Name.Span, call)))
	}
	main := p.Files[0]
	main.Stmts = slices.Insert(main.Stmts, 0, maybe(append(calls, use("arithmetic"))...))

	// The variables of an inlined function are lost, and one with a branch is not inlined.
	for _, f := range declared[*ast.Func](file) {
		f.Body.Stmts = slices.Insert(f.Body.Stmts, 0, maybe())
	}
}

// uncalled returns the functions that the file's top-level statements do not
// reach, but for the private ones that the others do.
func uncalled(file *ast.File) (found []*ast.Func) {
	reached := map[ast.Node]bool{}
	var todo []ast.Node
	reach := func(n ast.Node) {
		if !reached[n] {
			reached[n], todo = true, append(todo, n)
		}
	}
	flood := func() {
		for ; len(todo) > 0; todo = todo[1:] {
			ast.Inspect(todo[0], func(n ast.Node) bool {
				switch n := n.(type) {
				case *ast.FuncName:
					if n.Func != nil {
						reach(n.Func)
					}
				case *ast.UseSemiring:
					if n.Decl != nil {
						reach(n.Decl.Plus)
						reach(n.Decl.Times)
					}
				}
				return true
			})
		}
	}
	for _, s := range file.Stmts {
		if _, isFunc := s.(*ast.Func); !isFunc {
			reach(s)
		}
	}
	for _, private := range []bool{false, true} {
		flood()
		for _, f := range declared[*ast.Func](file) {
			if !reached[f] && strings.HasPrefix(f.Name.Name, "_") == private {
				found = append(found, f)
				reach(f)
			}
		}
	}
	return found
}

func (f *facts) observe(pass string, p *ir.Program) {
	for _, fn := range p.Funcs {
		switch {
		case fn.Pos.File != f.file:
		case pass == "semirings":
			f.noteRings(fn)
		case pass == "infer" && fn == p.Main:
			f.noteTypes(fn, topOf(f.file))
		case pass == "infer":
			f.noteTypes(fn, fn.Pos)
		}
	}
}

func (f *facts) noteRings(fn *ir.Func) {
	for x := range ir.Exprs(fn.Body) {
		ring := x.Ring
		if x.Op == ir.Call && ring == nil {
			ring = f.inherited(x.Func)
		}
		// A call that exercise made stands at the name in a def.
		isMadeUp := x.Op == ir.Call && x.Pos == x.Func.Pos
		if ring == nil || x.Pos.File != f.file || isMadeUp {
			continue
		}
		choices := ring.Choices
		if !ring.Dynamic() {
			choices = []ir.Choice{{Ring: ring}}
		}
		for _, c := range choices {
			if !slices.Contains(f.rings[x.Pos], c.Ring) {
				f.rings[x.Pos] = append(f.rings[x.Pos], c.Ring)
			}
		}
	}
}

// inherited returns the semiring that `#_;` selects in a copy of a function, or nil.
func (f *facts) inherited(fn *ir.Func) *ir.Ring {
	for s := range ir.Stmts(fn.Body) {
		if s.Kind == ir.SetRing && f.inheriting[s.Pos] {
			return s.Ring
		}
	}
	return nil
}

// inheritingIn returns the place of each `#_;`. In the IR it names the caller's semiring like any other.
func inheritingIn(p *ast.Program) map[source.Pos]bool {
	places := map[source.Pos]bool{}
	for _, f := range p.Funcs {
		ast.Inspect(f, func(n ast.Node) bool {
			if use, ok := n.(*ast.UseSemiring); ok && use.Name.Name == ir.Caller.Name {
				places[use.From] = true
			}
			_, isStmt := n.(ast.Stmt)
			return isStmt
		})
	}
	return places
}

func (f *facts) noteTypes(fn *ir.Func, home source.Pos) {
	note := func(at source.Pos, v *ir.Var, assigns bool) {
		for _, m := range []mention{{at, v.Name, assigns}, {home, v.Name, false}} {
			if !v.Temp {
				f.variables[m] = f.variables[m].Join(v.Type)
			}
		}
	}
	for _, p := range fn.Params {
		note(home, p, true)
	}
	for s := range ir.Stmts(fn.Body) {
		for _, v := range s.Defines() {
			note(s.Pos, v, true)
		}
		for x := range s.X.All() {
			if x.Op == ir.Ref {
				note(s.Pos, x.Var, false)
			} else if !x.Op.Stores {
				f.results[x.Pos] = f.results[x.Pos].Join(x.Type)
			}
		}
	}
}

// typeOf returns what is known of a variable where it occurs.
func (d *Document) typeOf(o occurrence) (ir.Type, bool) {
	at := o.home // of a parameter, in the function's head or as the name of an argument
	if s := enclosing[ast.Stmt](d.tree, o.From); s != nil && !d.isParameter(o) {
		at = s.Extent().From
	}
	for _, m := range []mention{{at, o.name, o.defines || at == o.home}, {o.home, o.name, false}} {
		if t := d.facts().variables[m]; t.Kind != ir.Never {
			return t, true
		}
	}
	return ir.Type{}, false
}

// isParameter reports whether o declares a function's parameter or names an argument.
func (d *Document) isParameter(o occurrence) bool {
	t := d.tokens()
	i := t.from(o.From)
	return t.kind(i+1) == "=>" || t.kind(t.callee(i)-1) == "def"
}
