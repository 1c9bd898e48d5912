package build

import (
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// A unit translates the functions of one program, each when it is first needed.
type unit struct {
	tree     *ast.Program
	funcs    map[variant]*ir.Func
	variants map[*ir.Func]variant
	rings    map[string]*ir.Ring
	comments map[*source.File][]ast.Comment
	queue    []func() // bodies yet to be built; building them in turn keeps the stack flat
}

func newUnit(tree *ast.Program) *unit {
	u := &unit{
		tree:     tree,
		funcs:    make(map[variant]*ir.Func),
		variants: make(map[*ir.Func]variant),
		rings:    map[string]*ir.Ring{ir.Arithmetic.Name: ir.Arithmetic, ir.Caller.Name: ir.Caller},
		comments: make(map[*source.File][]ast.Comment),
	}
	for _, file := range slices.Concat(tree.Files, tree.Imported) {
		u.comments[file.Source] = file.Comments
	}
	return u
}

func (u *unit) finish() {
	for ; len(u.queue) > 0; u.queue = u.queue[1:] {
		u.queue[0]()
	}
}

// IsDeclaration reports whether a top-level statement declares something rather than runs.
func IsDeclaration(s ast.Stmt) bool {
	switch s.(type) {
	case *ast.Func, *ast.Semiring, *ast.Import:
		return true
	}
	return false
}

// main returns the function that runs the top-level statements.
func (u *unit) main() *ir.Func {
	b := u.newBuilder("main", source.Pos{File: u.tree.Files[0].Source, Line: 1, Col: 1}, nil)
	for _, file := range u.tree.Files {
		b.flagUnset(slices.DeleteFunc(slices.Clone(file.Stmts), IsDeclaration)...)
	}
	for _, file := range u.tree.Files {
		b.comments = file.Comments
		for _, s := range file.Stmts {
			if IsDeclaration(s) {
				b.takeComments(s.Extent().To)
			} else {
				b.stmt(s)
			}
		}
	}
	for _, v := range b.vars {
		v.TopLevel = true
	}
	b.end(none())
	u.finish()
	return b.f
}

// exports returns, for each public function of the program's files, one that calls it.
func (u *unit) exports(errs *source.Diagnostics) (exports []*ir.Func) {
	for _, file := range u.tree.Files {
		for _, s := range file.Stmts {
			switch s := s.(type) {
			case *ast.Semiring, *ast.Import, *ast.Empty:
			case *ast.Func:
				if !strings.HasPrefix(s.Name.Name, "_") {
					exports = append(exports, u.export(s))
				}
			default:
				errs.Errorf(s.Extent().From, "a library package cannot have top-level statements; move this into a def")
			}
		}
	}
	u.finish()
	return exports
}

// userFuncs returns every function outside the library, called or not.
func (u *unit) userFuncs() (funcs []*ir.Func) {
	for _, decl := range u.tree.Funcs {
		if !decl.From.File.Library {
			funcs = append(funcs, u.function(variant{decl: decl, taken: decl.Gives}))
		}
	}
	u.finish()
	return funcs
}

func (u *unit) ring(use *ast.UseSemiring) *ir.Ring {
	name := use.Name.Name
	if r := u.rings[name]; r != nil {
		return r
	}
	r := &ir.Ring{Name: name}
	u.rings[name] = r
	if d := use.Decl; d != nil {
		operator := func(role string, f *ast.FuncName) [2]*ir.Func {
			w := u.operator(name+role, f)
			return [2]*ir.Func{w, w}
		}
		r.Declared = &ir.Semiring{
			Name: name, Pos: d.Name.From, Zero: number(d.Zero), One: number(d.One),
			Plus: operator("Plus", d.Plus), Times: operator("Times", d.Times),
		}
	}
	return r
}

// A builder translates one function.
type builder struct {
	*unit
	variant  // the zero one, unless f is a declared function
	f        *ir.Func
	vars     map[string]*ir.Var
	flags    map[*ir.Var]*ir.Var // of variables that may be read unassigned: 1 once assigned
	out      []*ir.Stmt          // the block so far
	left     bool                // control cannot reach the end of out
	pos      source.Pos          // of the statement in hand
	comments []ast.Comment       // from there on
}

func (u *unit) newBuilder(name string, pos source.Pos, params []string) *builder {
	b := &builder{unit: u, pos: pos, vars: make(map[string]*ir.Var), flags: make(map[*ir.Var]*ir.Var)}
	b.f = &ir.Func{Name: name, Pos: pos, Result: ir.Any}
	for _, p := range params {
		b.f.Params = append(b.f.Params, b.variable(p))
	}
	return b
}

func (b *builder) end(results ...*ir.Expr) {
	b.emit(ir.NewReturn(b.pos, results...))
	b.f.Body = b.out
}

func (b *builder) variable(name string) *ir.Var {
	if b.vars[name] == nil {
		b.vars[name] = &ir.Var{Name: name, Type: ir.Any}
	}
	return b.vars[name]
}

func (b *builder) flagUnset(stmts ...ast.Stmt) {
	for _, s := range stmts {
		ast.Inspect(s, func(n ast.Node) bool {
			if id, ok := n.(*ast.Ident); ok && id.MaybeUnset && b.flags[b.variable(id.Name)] == nil {
				b.flags[b.variable(id.Name)] = b.temp(id.Name+"IsSet", ir.NewInt(0))
			}
			return true
		})
	}
}

// takeComments removes and returns the comments that start before pos.
func (b *builder) takeComments(pos source.Pos) (taken []ast.Comment) {
	n, _ := slices.BinarySearchFunc(b.comments, pos, func(c ast.Comment, pos source.Pos) int {
		if c.From.Before(pos) {
			return -1
		}
		return 1
	})
	taken, b.comments = b.comments[:n], b.comments[n:]
	return taken
}

// emit appends s to the block, unless nothing can reach it.
func (b *builder) emit(s *ir.Stmt) {
	if s.Pos.File == nil {
		s.Pos = b.pos
	}
	if !b.left {
		b.out, b.left = append(b.out, s), s.Leaves()
	}
}

// block returns the statements that fill emits.
func (b *builder) block(fill func()) []*ir.Stmt {
	out, left, pos := b.out, b.left, b.pos
	b.out, b.left = nil, false
	fill()
	block := b.out
	b.out, b.left, b.pos = out, left, pos
	return block
}

func (b *builder) assign(v *ir.Var, x *ir.Expr) {
	b.take([]*ir.Var{v}, x)
}

// take assigns the first results of x to vars.
func (b *builder) take(vars []*ir.Var, x *ir.Expr) {
	b.emit(ir.NewTake(b.pos, vars, x))
	for _, v := range vars {
		if flag := b.flags[v]; flag != nil {
			b.assign(flag, ir.NewInt(1))
		}
	}
}

func (b *builder) temp(name string, x *ir.Expr) *ir.Var {
	v := ir.NewTemp(name)
	b.assign(v, x)
	return v
}

func (b *builder) do(x *ir.Expr) { b.emit(&ir.Stmt{Kind: ir.Do, X: x}) }
