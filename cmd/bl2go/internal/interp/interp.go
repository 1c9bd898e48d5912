// Package interp runs IR directly on the runtime's kernels, with no Go toolchain.
//
// It makes the calls that generated code would make, finding each by its
// operator's name, but gives numbers no special treatment. So kernels run at
// full speed and loops over single entries do not.
package interp

import (
	"context"
	"fmt"
	"runtime/debug"

	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/ir"
	_ "github.com/blastoff-lang/bl2go/rtlib/decompose" // any program may need it
	"github.com/blastoff-lang/bl2go/rtlib/rt"
)

// A State is what outlasts a run at top level. It is complete only for a
// program that is not optimised.
type State struct {
	Variables map[string]*rt.Matrix
	Semiring  string // the last one selected, if any
}

// Run runs the top-level statements of p, which print where ctx says and stop
// when it ends. If state is not nil, they start from it, and it follows them up
// to the end or to an error. An error in the program is an *rtlib.Error.
func Run(ctx context.Context, p *ir.Program, args []string, state *State) error {
	// An interpreted call takes far more stack than a compiled one, under the same limit on depth.
	debug.SetMaxStack(int(^uint(0) >> 2))
	m := newMachine(p)
	return rt.Run(ctx, m.source, args, func(r *rt.Task) {
		top := &frame{machine: m, r: r, f: p.Main, vars: make(map[*ir.Var]rt.Operand), ring: rt.Arithmetic, state: state}
		top.block(p.Main.Body)
	})
}

// A machine is what all frames share. It does not change during a run, since a
// declared semiring's functions run on several goroutines.
type machine struct {
	source    *rt.Source
	positions map[source.Pos]rt.Pos
	costs     map[*ir.Func]int64
	semirings map[*ir.Semiring]*rt.Semiring
}

func newMachine(p *ir.Program) *machine {
	m := &machine{
		source:    &rt.Source{File: p.File.Name, Lines: make(map[rt.Pos]string), Rearranged: p.Rearranged},
		positions: make(map[source.Pos]rt.Pos),
		costs:     make(map[*ir.Func]int64),
		semirings: make(map[*ir.Semiring]*rt.Semiring),
	}
	for _, f := range p.Funcs {
		m.costs[f] = int64(f.StackCost())
		m.note(f.Pos)
		for s := range ir.Stmts(f.Body) {
			m.note(s.Pos)
			for x := range s.X.All() {
				m.note(x.Pos)
			}
		}
	}
	for _, s := range p.Semirings {
		m.note(s.Pos)
		m.semirings[s] = m.semiring(s)
	}
	return m
}

func (m *machine) note(pos source.Pos) {
	if pos.File == nil || m.positions[pos] != "" {
		return
	}
	const longest = 200
	m.positions[pos] = rt.Pos(pos.String())
	if text := pos.File.Line(int(pos.Line)); len(text) <= longest {
		m.source.Lines[rt.Pos(fmt.Sprintf("%s:%d", pos.File.Name, pos.Line))] = text
	}
}

// A frame is one call of a function.
type frame struct {
	*machine
	r               *rt.Task
	f               *ir.Func
	vars            map[*ir.Var]rt.Operand // each an *rt.Matrix or an rt.Num
	ring, inherited *rt.Ring
	blame           rt.Pos // the program's call, in the library
	calls           int64
	results         []rt.Operand
	state           *State // at top level
}

func (fr *frame) at(pos source.Pos) rt.Pos {
	switch {
	case fr.f.InLibrary():
		return fr.blame
	case pos.File == nil:
		return fr.positions[fr.f.Pos]
	}
	return fr.positions[pos]
}

// hold returns x in the form that v keeps.
func (fr *frame) hold(v *ir.Var, x rt.Operand) rt.Operand {
	switch {
	case v.IsMatrix():
		return fr.matrix(x)
	case v.Line:
		return x
	}
	return fr.r.Number(x)
}

func (fr *frame) matrix(x rt.Operand) *rt.Matrix {
	if m, ok := x.(*rt.Matrix); ok {
		return m
	}
	return fr.r.Eval(x)
}

func (fr *frame) get(v *ir.Var) rt.Operand {
	if fr.state != nil && v.TopLevel {
		return fr.state.Variables[v.Name]
	}
	return fr.vars[v]
}

func (fr *frame) set(v *ir.Var, x rt.Operand) {
	if fr.state != nil && v.TopLevel {
		fr.state.Variables[v.Name] = fr.matrix(x)
	} else {
		fr.vars[v] = fr.hold(v, x)
	}
}

// onward is what block returns when no jump cut it short.
const onward = ir.Do

// block returns the kind of the jump that left it, or onward.
func (fr *frame) block(block []*ir.Stmt) ir.StmtKind {
	for _, s := range block {
		jump := onward
		switch s.Kind {
		case ir.Assign:
			fr.set(s.Var, fr.expr(s.X))
		case ir.Unpack:
			for k, result := range fr.several(s.X) {
				assertType(s.X.Op, s.X.Types()[k], result)
				fr.set(s.Vars[k], result)
			}
		case ir.Do:
			fr.expr(s.X)
		case ir.If:
			if fr.r.True(fr.expr(s.X)) {
				jump = fr.block(s.Body)
			} else {
				jump = fr.block(s.Else)
			}
		case ir.Loop:
			jump = fr.loop(s)
		case ir.Return:
			fr.results, jump = fr.exprs(s.X.Values()), ir.Return
		case ir.Break, ir.Continue:
			jump = s.Kind
		case ir.SetRing:
			if fr.ring = fr.ringOf(s.Ring); fr.state != nil {
				fr.state.Semiring = s.Ring.Name
			}
		}
		if jump != onward {
			return jump
		}
	}
	return onward
}

func (fr *frame) loop(s *ir.Stmt) ir.StmtKind {
	for {
		fr.r.Poll(fr.at(s.Pos))
		switch fr.block(s.Body) {
		case ir.Break:
			return onward
		case ir.Return:
			return ir.Return
		}
		fr.block(s.Else)
	}
}

// enter runs f, whose frame the caller has begun, on those arguments.
func (fr *frame) enter(args ...rt.Operand) []rt.Operand {
	fr.vars, fr.ring = make(map[*ir.Var]rt.Operand), rt.Arithmetic
	for k, p := range fr.f.Params {
		fr.vars[p] = fr.hold(p, args[k])
	}
	if fr.f.Cycle != 0 {
		fr.r.Enter(fr.at(fr.f.Pos), fr.calls)
	}
	fr.block(fr.f.Body)
	return fr.results
}
