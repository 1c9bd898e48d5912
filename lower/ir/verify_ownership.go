package ir

import (
	"maps"
	"slices"
)

// An ownership follows, forwards, which variables may have given up their
// matrix. The pass that gives them up reasons backwards, from what is still to
// be read, so the two are unlikely to share a mistake.
type ownership struct {
	moves    bool
	consumed map[*Var]bool // the parameters whose function gives away what its caller passed

	breaks, continues gone
	problem           string
}

// gone is a set of variables that may have no matrix.
type gone map[*Var]bool

func (g gone) with(more gone) gone {
	all := make(gone)
	maps.Copy(all, g)
	maps.Copy(all, more)
	return all
}

func newOwnership(p *Program) *ownership {
	o := &ownership{moves: p.Moves, consumed: make(map[*Var]bool)}
	// Passing a parameter on may give it away too, so go round until no more are found.
	for known := -1; known < len(o.consumed); {
		known = len(o.consumed)
		for _, f := range p.Funcs {
			o.noteConsumed(f)
		}
	}
	return o
}

func (o *ownership) noteConsumed(f *Func) {
	for s := range Stmts(f.Body) {
		for _, v := range o.givenUp(s) {
			if slices.Contains(f.Params, v) {
				o.consumed[v] = true
			}
		}
	}
}

// givenUp returns the variables whose matrices s overwrites or hands on.
func (o *ownership) givenUp(s *Stmt) (vars []*Var) {
	bare := func(x *Expr) bool { return x.Op == Ref && x.Var.IsMatrix() }
	keeps := s.Kind == Return || s.Kind == Assign && s.Var.IsMatrix()
	if o.moves && keeps && bare(s.X) {
		return []*Var{s.X.Var}
	}
	for x := range s.X.All() {
		for k, arg := range x.Args {
			takes := x.Op == Spent || x.Op == Tuple && o.moves || x.Op == Call && o.consumed[x.Func.Params[k]]
			if takes && bare(arg) {
				vars = append(vars, arg.Var)
			}
		}
	}
	return vars
}

func (o *ownership) verify(f *Func) string {
	o.problem = ""
	o.block(f.Body, nil)
	return o.problem
}

// block returns what may be gone at the end of a block, given what may be at its start.
func (o *ownership) block(block []*Stmt, now gone) gone {
	now = now.with(nil)
	for _, s := range block {
		for x := range s.X.All() {
			if x.Op == Ref && now[x.Var] {
				o.problem = x.Var.Name + " is read after its matrix was given away"
			}
		}
		for _, v := range o.givenUp(s) {
			now[v] = true
		}
		for _, v := range s.Defines() {
			delete(now, v)
		}
		switch s.Kind {
		case If:
			now = o.block(s.Body, now).with(o.block(s.Else, now))
		case Loop:
			now = o.loop(s, now)
		case Break:
			o.breaks = o.breaks.with(now)
		case Continue:
			o.continues = o.continues.with(now)
		}
	}
	if Leaves(block) {
		return nil
	}
	return now
}

func (o *ownership) loop(s *Stmt, top gone) gone {
	outerBreaks, outerContinues := o.breaks, o.continues
	o.breaks, o.continues = nil, nil
	for known := -1; known < len(top); {
		known = len(top)
		end := o.block(s.Body, top)
		top = top.with(o.block(s.Else, end.with(o.continues)))
	}
	after := o.breaks.with(nil)
	o.breaks, o.continues = outerBreaks, outerContinues
	return after
}
