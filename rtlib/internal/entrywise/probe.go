package entrywise

import "github.com/blastoff-lang/bl2go/rtlib/internal/store"

// A Probe computes an expression, which is not a vector, at just the places that
// a kernel comes upon. So a mask costs what it is asked, however much it stores.
type Probe struct {
	plan    *plan
	sources []*store.Matrix
}

// NewProbe returns a probe of x, for workers to share.
func NewProbe(env *store.Env, x *Expr) *Probe {
	p := &Probe{plan: newPlan(env, x, false)}
	for _, in := range p.plan.inputs {
		p.sources = append(p.sources, env.Settle(in.Matrix))
	}
	return p
}

// At returns the entries at the places of a run that starts with row first. They
// last until the worker's scratch memory is next used.
func (p *Probe) At(worker, first int, run *store.Run) []word {
	vals := p.plan.env.Scratch(worker).Words.Get(len(run.Idx))
	if root := p.plan.steps[len(p.plan.steps)-1]; root.role == constant {
		store.Fill(vals, root.layout.Back)
		return vals
	}
	p.plan.runRows(worker, p.sources, band{row: first, cols: run.Idx, ends: run.Ends}, vals)
	return vals
}
