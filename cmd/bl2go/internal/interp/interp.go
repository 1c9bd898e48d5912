// Package interp runs IR directly on the runtime's kernels, with no Go toolchain.
//
// It first turns each function into closures over the slots of a frame, so that nothing
// is looked up while it runs. Numbers and single entries go through the small functions
// that generated code uses (numbers.go). Any other operator calls the method of rt.Task
// that has its name (method.go).
package interp

import (
	"context"
	"fmt"
	"runtime/debug"

	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/ir"
	_ "github.com/blastoff-lang/bl2go/rtlib/decompose" // any program may need these
	_ "github.com/blastoff-lang/bl2go/rtlib/plot"
	"github.com/blastoff-lang/bl2go/rtlib/rt"
)

// A State is what outlasts a run at top level. A program that was lowered with Carried
// variables reads it, and brings it up to date at its end. Of any other, which must not be
// optimised, it has the variables as they are at the end or at an error.
type State struct {
	Variables map[string]*rt.Matrix
	Semiring  string // the last one selected, if any
}

// Types returns those of the variables.
func (s *State) Types() map[string]ir.Type {
	types := make(map[string]ir.Type)
	for name, m := range s.Variables {
		types[name] = ir.Type{Kind: kindOf(m.Kind.Num(0)), Rows: m.Rows, Cols: m.Cols}
	}
	return types
}

// Run runs the top-level statements of p, which print where ctx says and stop when
// it ends. state may be nil. An error in the program is an *rtlib.Error.
func Run(ctx context.Context, p *ir.Program, args []string, state *State) error {
	// An interpreted call takes far more stack than a compiled one, under the same limit on depth.
	debug.SetMaxStack(int(^uint(0) >> 2))
	m := newMachine(p, state)
	return rt.Run(ctx, m.source, args, func(r *rt.Task) {
		main := m.functions[p.Main]
		top := main.newFrame(r)
		if state != nil && !p.Carries {
			defer main.noteVariables(top)
		}
		main.body(top)
	})
}

// A machine is what all frames share. It does not change during a run, since a
// declared semiring's functions run on several goroutines.
type machine struct {
	source    *rt.Source
	state     *State
	functions map[*ir.Func]*function
	semirings map[*ir.Semiring]*rt.Semiring
}

func newMachine(p *ir.Program, state *State) *machine {
	m := &machine{
		source: &rt.Source{File: p.File.Name, Lines: make(map[rt.Pos]rt.SourceLine), Rearranged: p.Rearranged}, state: state,
		functions: make(map[*ir.Func]*function), semirings: make(map[*ir.Semiring]*rt.Semiring),
	}
	for _, f := range p.Funcs {
		m.functions[f] = &function{machine: m, Func: f, slots: make(map[*ir.Var]int), cost: int64(f.StackCost())}
		for _, param := range f.Params {
			m.functions[f].slot(param)
		}
	}
	for _, s := range p.Semirings {
		m.semirings[s] = m.semiring(s)
	}
	for _, f := range m.functions {
		f.own, f.body = f.at(f.Pos), f.block(f.Body)
	}
	return m
}

// position returns pos as the runtime takes it, and notes the text of its line.
func (m *machine) position(pos source.Pos) rt.Pos {
	const longest = 200
	line := rt.SourceLine{File: pos.File.Name, Number: int(pos.Line)}
	if text := pos.File.Line(line.Number); len(text) <= longest {
		line.Text = text
	}
	m.source.Lines[rt.Pos(fmt.Sprintf("%s:%d", line.File, line.Number))] = line
	return rt.Pos(pos.String())
}

// A function is one of the program's, as closures.
type function struct {
	*machine
	*ir.Func
	slots map[*ir.Var]int
	own   rt.Pos
	cost  int64
	body  statement
}

// slot returns where frames keep v. The parameters come first.
func (f *function) slot(v *ir.Var) int {
	if _, known := f.slots[v]; !known {
		f.slots[v] = len(f.slots)
	}
	return f.slots[v]
}

// at returns the position to blame, which in the library is "" for that of the program's call.
func (f *function) at(pos source.Pos) rt.Pos {
	switch {
	case f.InLibrary():
		return ""
	case pos.File == nil:
		return f.position(f.Pos)
	}
	return f.position(pos)
}

// A frame is one call of a function.
type frame struct {
	r               *rt.Task
	vars            []variable
	ring, inherited *rt.Ring
	blame           rt.Pos // the program's call, in the library
	calls           int64
	results         []variable
}

// A variable is a number unless it has a matrix, or its ir.Var says that it is a line.
type variable struct {
	number rt.Num
	matrix *rt.Matrix
	line   rt.Line
}

func (v variable) operand() rt.Operand {
	if v.matrix != nil {
		return v.matrix
	}
	return v.number
}

func (f *function) newFrame(r *rt.Task) *frame {
	return &frame{r: r, vars: make([]variable, len(f.slots)), ring: rt.Arithmetic}
}

func (fr *frame) at(pos rt.Pos) rt.Pos {
	if pos == "" {
		return fr.blame
	}
	return pos
}

func (fr *frame) matrix(x rt.Operand) *rt.Matrix {
	if m, ok := x.(*rt.Matrix); ok {
		return m
	}
	return fr.r.Eval(x)
}

// hold returns x in the form that v keeps.
func (fr *frame) hold(v *ir.Var, x variable) variable {
	switch isMatrix := x.matrix != nil; {
	case isMatrix == v.IsMatrix():
		return x
	case isMatrix:
		return variable{number: fr.r.Number(x.matrix)}
	}
	return variable{matrix: fr.r.Eval(x.number)}
}

// enter runs f in a frame that has its arguments.
func (f *function) enter(fr *frame) []variable {
	if f.Cycle != 0 {
		fr.r.Enter(fr.at(f.own), fr.calls)
	}
	f.body(fr)
	return fr.results
}

// noteVariables puts the program's own variables in the state. Without inference, they are all matrices.
func (f *function) noteVariables(top *frame) {
	for v, slot := range f.slots {
		if m := top.vars[slot].matrix; v.TopLevel && m != nil {
			f.state.Variables[v.Name] = m
		}
	}
}
