package explain

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// A trace is an optimised program and what the passes did on the way to it.
//
// Inference makes the last copies of functions. From then on passes change
// statements in place, so one that was noted then and is missing at the end has
// been removed, and still holds its last form.
type trace struct {
	program *ir.Program
	inlined map[source.Pos][]call // by statement

	typed   map[*ir.Func][]*ir.Stmt // as inference left them
	readers map[*ir.Var][]*ir.Stmt  // among those

	hoisted     map[*ir.Stmt]bool
	unreachable map[*ir.Stmt]bool
	now         census // after the latest pass
}

// A call is told by positions, which copying a function keeps.
type call struct {
	at, callee source.Pos
	name       string
}

// A census is what the program's own functions hold at one moment.
type census struct {
	stmts map[*ir.Stmt]bool
	does  map[place]bool // a Do is rebuilt when it is pruned, so only its place is stable
	calls map[call]bool
}

type place struct {
	f   *ir.Func
	pos source.Pos
}

func traced(tree *ast.Program, library bool) (t *trace, err error) {
	t = &trace{
		inlined:     make(map[source.Pos][]call),
		typed:       make(map[*ir.Func][]*ir.Stmt),
		readers:     make(map[*ir.Var][]*ir.Stmt),
		hoisted:     make(map[*ir.Stmt]bool),
		unreachable: make(map[*ir.Stmt]bool),
	}
	t.program, err = lower.Program(tree, lower.Options{Optimise: true, Library: library, AfterPass: t.observe})
	for _, stmts := range t.typed {
		t.findUnreachable(stmts)
	}
	return t, err
}

func (t *trace) observe(pass string, p *ir.Program) {
	before := t.now
	t.now = census{make(map[*ir.Stmt]bool), make(map[place]bool), make(map[call]bool)}
	for _, f := range p.Funcs {
		if f.InLibrary() {
			continue
		}
		for s := range ir.Stmts(f.Body) {
			t.now.count(f, s)
			switch pass {
			case "semirings":
				t.noteCalls(s)
			case "infer":
				t.noteTyped(f, s)
			case "hoist":
				t.hoisted[s] = !before.stmts[s]
			}
		}
	}
	if pass == "inline" {
		for pos, calls := range t.inlined {
			t.inlined[pos] = slices.DeleteFunc(calls, func(c call) bool { return t.now.calls[c] })
		}
	}
}

func callOf(x *ir.Expr) call { return call{x.Pos, x.Func.Pos, x.Func.Name} }

func (c census) count(f *ir.Func, s *ir.Stmt) {
	if c.stmts[s] = true; s.Kind == ir.Do {
		c.does[place{f, s.Pos}] = true
	}
	for x := range s.X.All() {
		if x.Op == ir.Call {
			c.calls[callOf(x)] = true
		}
	}
}

// noteCalls counts every call as inlined, until it is seen to outlast that pass.
func (t *trace) noteCalls(s *ir.Stmt) {
	for x := range s.X.All() {
		if x.Op == ir.Call {
			t.inlined[s.Pos] = append(t.inlined[s.Pos], callOf(x))
		}
	}
}

func (t *trace) noteTyped(f *ir.Func, s *ir.Stmt) {
	t.typed[f] = append(t.typed[f], s)
	for x := range s.X.All() {
		if x.Op == ir.Ref {
			t.readers[x.Var] = append(t.readers[x.Var], s)
		}
	}
}

// findUnreachable marks the branches that constant conditions rule out.
func (t *trace) findUnreachable(stmts []*ir.Stmt) {
	for _, s := range stmts {
		if !isDecided(s) {
			continue
		}
		untaken := s.Body
		if s.X.Number.AsFloat() > 0 {
			untaken = s.Else
		}
		for inner := range ir.Stmts(untaken) {
			t.unreachable[inner] = true
		}
	}
}

// survives reports whether s, one of the typed statements of f, is in the optimised program.
func (t *trace) survives(f *ir.Func, s *ir.Stmt) bool {
	return t.now.stmts[s] || s.Kind == ir.Do && t.now.does[place{f, s.Pos}]
}

// hosts returns where the value that s assigned is now computed.
func (t *trace) hosts(f *ir.Func, s *ir.Stmt) (hosts []source.Pos) {
	seen := make(map[*ir.Stmt]bool)
	for todo := slices.Clone(t.readers[s.Var]); len(todo) > 0; todo = todo[1:] {
		switch reader := todo[0]; {
		case seen[reader], t.unreachable[reader]:
		case t.now.stmts[reader], t.now.does[place{f, reader.Pos}], isDecided(reader):
			hosts = append(hosts, reader.Pos)
		default:
			seen[reader] = true
			todo = append(todo, t.readers[reader.Var]...)
		}
	}
	return hosts
}

func isDecided(s *ir.Stmt) bool { return s.Kind == ir.If && s.X.Op == ir.Const }

// copies returns the specialised copies of the function that is defined at pos.
func (t *trace) copies(pos source.Pos) (copies []*ir.Func) {
	for _, f := range t.program.Funcs {
		if f.Pos == pos && f != t.program.Main && !slices.Contains(t.program.Exports, f) {
			copies = append(copies, f)
		}
	}
	return copies
}

// inlinedAt returns the calls that were replaced by the function defined at
// pos. The call by its exported Go function has no line, so it is told apart.
func (t *trace) inlinedAt(pos source.Pos) (sites []source.Pos, exported bool) {
	for _, calls := range t.inlined {
		for _, c := range calls {
			switch {
			case c.callee != pos:
			case c.at == pos:
				exported = true
			default:
				sites = append(sites, c.at)
			}
		}
	}
	return sites, exported
}
