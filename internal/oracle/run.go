package oracle

import (
	"fmt"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// Input is what a program runs with.
type Input struct {
	Args     []string
	Stdin    string
	MaxSteps int // how many statements and expressions may be evaluated; 0 is no limit
}

// An Error stopped a program at Pos, which is never inside the library.
type Error struct {
	Pos source.Pos
	Err error
}

func (e *Error) Error() string { return fmt.Sprintf("%s: %v", e.Pos, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

// Run executes the top-level statements of p's files in order, and returns what
// they print. If the program fails, stdout is what it had printed, and err is an *[Error].
func Run(p *ast.Program, in Input) (stdout string, err error) {
	m := &machine{Input: in, unread: strings.Fields(in.Stdin)}
	if err := m.run(p); err != nil {
		return m.stdout.String(), &Error{m.pos, err}
	}
	return m.stdout.String(), nil
}

// A machine is the state of one run that all calls share.
type machine struct {
	Input
	unread       []string // the words left on standard input
	stdout       strings.Builder
	steps, depth int
	pos          source.Pos // what a failure would be blamed on
}

func (m *machine) run(p *ast.Program) (err error) {
	defer catch(&err)
	top := m.newFrame(arithmetic)
	for _, file := range p.Files {
		top.block(file.Stmts)
	}
	return nil
}

// blame notes that the operator at pos is about to be applied. Inside the
// library, the blame stays with the user's call.
func (m *machine) blame(pos source.Pos) {
	if !pos.File.Library {
		m.pos = pos
	}
}

func (m *machine) step(n ast.Node) {
	m.steps++
	if m.MaxSteps > 0 && m.steps > m.MaxSteps {
		m.blame(n.Extent().From)
		fail(ErrTooLong)
	}
}

// A cell is what a variable names. Assigning to the variable makes it name a
// new cell; assigning to a selection changes the cell, which a caller may share.
type cell struct{ value *Matrix }

// A frame is the state of one call, or of the top level.
type frame struct {
	*machine
	vars            map[string]*cell
	current, caller semiring

	fn      *ast.Func
	omitted map[string]bool // the parameters that took their defaults
	taken   int             // how many results the caller wants
	results []*Matrix       // set by return
}

func (m *machine) newFrame(caller semiring) *frame {
	return &frame{machine: m, vars: map[string]*cell{}, current: arithmetic, caller: caller}
}

func (f *frame) bind(name *ast.Ident, value *Matrix) { f.vars[name.Name] = &cell{value} }

func (f *frame) lookup(name *ast.Ident) *cell {
	c := f.vars[name.Name]
	if c == nil {
		f.blame(name.From)
		failf("%s has not been assigned", name.Name)
	}
	return c
}
