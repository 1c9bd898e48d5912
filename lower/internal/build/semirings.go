package build

import (
	"slices"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

// resolveSemirings gives each operator its semiring by following `#name;`
// along the control flow. A function that says `#_` is copied for each semiring
// it is called in. Only where paths disagree is the semiring left to run time.
func resolveSemirings(p *ir.Program) {
	r := &resolver{copies: make(map[ringKey]*ir.Func), declared: make(map[*ir.Semiring]bool), inherits: make(map[*ir.Func]bool)}
	if p.Main != nil {
		p.Main = r.copyFor(p.Main, ir.Arithmetic)
	}
	for k, f := range p.Exports {
		p.Exports[k] = r.copyFor(f, ir.Arithmetic)
	}
	for ; len(r.queue) > 0; r.queue = r.queue[1:] {
		r.queue[0]()
	}
}

type resolver struct {
	copies   map[ringKey]*ir.Func
	declared map[*ir.Semiring]bool
	inherits map[*ir.Func]bool
	queue    []func()
}

type ringKey struct {
	f      *ir.Func
	caller *ir.Ring // ir.Caller if it is known only at run time
}

func (r *resolver) copyFor(f *ir.Func, caller *ir.Ring) *ir.Func {
	if _, known := r.inherits[f]; !known {
		r.inherits[f] = false
		for s := range ir.Stmts(f.Body) {
			r.inherits[f] = r.inherits[f] || s.Ring == ir.Caller
		}
	}
	switch {
	case !r.inherits[f]:
		caller = ir.Arithmetic
	case caller.Dynamic():
		caller = ir.Caller
	}
	key := ringKey{f, caller}
	if r.copies[key] == nil {
		c := f.Clone()
		c.TakesRing, r.copies[key] = caller == ir.Caller, c
		r.queue = append(r.queue, func() { r.resolve(c, caller) })
	}
	return r.copies[key]
}

func (r *resolver) resolve(f *ir.Func, caller *ir.Ring) {
	for s := range ir.Stmts(f.Body) {
		if s.Ring == ir.Caller {
			s.Ring = caller
		}
		if s.Ring != nil && s.Ring.Declared != nil && !r.declared[s.Ring.Declared] {
			d := s.Ring.Declared
			r.declared[d] = true
			for k := range d.Plus {
				d.Plus[k], d.Times[k] = r.copyFor(d.Plus[k], ir.Arithmetic), r.copyFor(d.Times[k], ir.Arithmetic)
			}
		}
	}
	flow := &ringFlow{before: make(map[*ir.Stmt]choices)}
	for flow.changed = true; flow.changed; {
		flow.changed = false
		flow.block(f.Body, choices{{Ring: ir.Arithmetic, Pos: f.Pos}})
	}
	for s := range ir.Stmts(f.Body) {
		ring := flow.before[s].ring()
		for x := range s.X.All() {
			if x.Op == ir.Call {
				x.Func = r.copyFor(x.Func, ring)
			}
			if x.Op.InRing || x.Op == ir.Call && x.Func.TakesRing {
				x.Ring = ring
			}
			x.Retyped()
		}
	}
}

// choices are the semirings that can be current at some point; none if it is unreachable.
type choices []ir.Choice

func (c choices) with(more choices) choices {
	for _, choice := range more {
		if !slices.ContainsFunc(c, func(have ir.Choice) bool { return have.Ring == choice.Ring }) {
			c = append(slices.Clip(c), choice)
		}
	}
	return c
}

func (c choices) ring() *ir.Ring {
	switch {
	case len(c) == 0:
		return ir.Arithmetic
	case len(c) == 1 && c[0].Ring != ir.Caller:
		return c[0].Ring
	}
	return &ir.Ring{Choices: c}
}

type ringFlow struct {
	before            map[*ir.Stmt]choices
	breaks, continues choices // of the loop in hand
	changed           bool
}

func (flow *ringFlow) block(block []*ir.Stmt, now choices) choices {
	for _, s := range block {
		now = flow.before[s].with(now)
		flow.before[s] = now
		switch s.Kind {
		case ir.SetRing:
			now = choices{{Ring: s.Ring, Pos: s.Pos}}
		case ir.If:
			now = flow.block(s.Body, now).with(flow.block(s.Else, now))
		case ir.Loop:
			now = flow.loop(s, now)
		case ir.Break:
			flow.breaks, now = flow.breaks.with(now), nil
		case ir.Continue:
			flow.continues, now = flow.continues.with(now), nil
		default:
			if s.Leaves() {
				now = nil
			}
		}
	}
	return now
}

// loop goes round once, and notes what comes back to the top for the next sweep.
func (flow *ringFlow) loop(s *ir.Stmt, top choices) choices {
	outerBreaks, outerContinues := flow.breaks, flow.continues
	flow.breaks, flow.continues = nil, nil
	end := flow.block(s.Body, top)
	flow.before[s] = top.with(flow.block(s.Else, end.with(flow.continues)))
	flow.changed = flow.changed || len(flow.before[s]) > len(top)
	after := flow.breaks
	flow.breaks, flow.continues = outerBreaks, outerContinues
	return after
}
