package repl

import (
	"context"
	"errors"
	"io"
	"maps"
	"slices"
	"time"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interp"
	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower"
	"github.com/blastoff-lang/bl2go/lower/ir"
	"github.com/blastoff-lang/bl2go/rtlib"
	"github.com/blastoff-lang/bl2go/rtlib/rt"
)

// A session is what the pieces so far have defined and computed.
type session struct {
	out         *lineEnder
	interactive bool // it shows the values of bare expressions, and programs may read the input
	started     time.Time

	loader frontend.Session
	tree   *ast.Program // of the last piece; it has every definition that holds
	state  interp.State
	texts  map[string]bool // the variables that certainly hold text

	origins map[string]ir.Origin // for saveTable
}

func newSession(out io.Writer) *session {
	return &session{
		out:     &lineEnder{w: out},
		started: time.Now(),
		tree:    new(ast.Program),
		state:   interp.State{Variables: make(map[string]*rt.Matrix), Semiring: ir.Arithmetic.Name},
		origins: make(map[string]ir.Origin),
		texts:   make(map[string]bool),
	}
}

func (s *session) variables() []string { return slices.Sorted(maps.Keys(s.state.Variables)) }

// enter carries out a command, or runs statements up to the first that fails.
func (s *session) enter(ctx context.Context, p piece) error {
	if _, ok := p.command(); ok {
		return s.command(p)
	}
	if err := s.refuseBareCommand(p); err != nil {
		return err
	}
	if s.interactive && p.firstToken().Kind == "else" {
		return errors.New("the if has already run; at the prompt, write else on the line where the if ends")
	}
	file, err := p.file()
	if err != nil {
		return err
	}
	if err := s.load(file); err != nil {
		return err
	}
	for _, stmt := range s.tree.Files[0].Stmts {
		switch stmt.(type) {
		case *ast.Func, *ast.Semiring, *ast.Import, *ast.Empty:
			continue
		}
		if err := s.statement(ctx, stmt); err != nil {
			return err
		}
	}
	return nil
}

// load checks file and adopts its definitions. They are lowered first, since
// one with a shape error would otherwise fail every later statement.
func (s *session) load(file *source.File) error {
	loader := s.loader
	loader.Variables = s.variables()
	tree, err := loader.Load(file)
	if err != nil {
		return err
	}
	if _, err := lowerOnly(tree, lower.Options{}); err != nil {
		return err
	}
	s.loader, s.tree = loader, tree
	return nil
}

// lowerOnly lowers tree with stmts in place of its top-level statements.
func lowerOnly(tree *ast.Program, options lower.Options, stmts ...ast.Stmt) (*ir.Program, error) {
	part := *tree
	part.Files = []*ast.File{{Source: tree.Files[0].Source, Stmts: stmts}}
	return lower.Program(&part, options)
}

// statement runs stmt as a program of its own.
func (s *session) statement(ctx context.Context, stmt ast.Stmt) error {
	s.noteAssigned(stmt)
	if s.interactive {
		stmt = keepValue(stmt)
	}
	origins := maps.Clone(s.origins)
	p, err := lowerOnly(s.tree, lower.Options{Optimise: true, Origins: origins, Carried: s.state.Types()}, s.currentSemiring(), stmt)
	if err != nil {
		return err
	}
	if err := s.adaptInput(p); err != nil {
		return err
	}
	next := interp.State{Variables: maps.Clone(s.state.Variables), Semiring: s.state.Semiring}
	if err := interp.Run(rtlib.WithOutput(ctx, s.out), p, []string{}, &next); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil { // it came too late to stop the statement, as during read
		return err
	}
	s.state, s.origins = next, origins
	s.followText(stmt, p)
	return s.showValue(ctx)
}

// noteAssigned clears the checker's doubts about variables that earlier
// statements of the piece have turned out to assign.
func (s *session) noteAssigned(stmt ast.Stmt) {
	ast.Inspect(stmt, func(n ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok && s.state.Variables[id.Name] != nil {
			id.MaybeUnset = false
		}
		return true
	})
}

// currentSemiring returns a statement that selects it.
func (s *session) currentSemiring() *ast.UseSemiring {
	use := &ast.UseSemiring{Name: &ast.Ident{Name: s.state.Semiring}}
	for _, decl := range s.tree.Semirings {
		if decl.Name.Name == use.Name.Name {
			use.Decl = decl
		}
	}
	return use
}

// adaptInput fits the functions that look outside the program to a session.
// Each statement is a run of its own, whose clock starts at 0; and piped input
// is the program, which read would take lines from.
func (s *session) adaptInput(p *ir.Program) error {
	var errs source.Diagnostics
	elapsed := ir.Number{IsFloat: true, Float: time.Since(s.started).Seconds()}
	for _, f := range p.Funcs {
		f.Body = ir.RewriteBlocks(f.Body, func(block []*ir.Stmt) (out []*ir.Stmt) {
			for _, stmt := range block {
				out = append(out, stmt)
				switch x := stmt.X; {
				case x == nil:
				case x.Op == ir.Builtin("clock") && stmt.Kind == ir.Assign:
					out = append(out, ir.NewAssign(stmt.Pos, stmt.Var, ir.New(ir.DotPlus, x.Pos, ir.NewRef(stmt.Var), ir.NewConst(elapsed))))
				case !s.interactive && (x.Op == ir.Builtin("read") || x.Op == ir.Builtin("atEnd")):
					errs.Errorf(x.Pos, "there is no input to read, since standard input holds the program; use bl2go run")
				}
			}
			return out
		})
	}
	return errs.Err()
}
