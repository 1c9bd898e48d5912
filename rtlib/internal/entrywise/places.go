package entrywise

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// A matrix that serves as a frontier meets operands far larger than itself, as in
// `F @ !seen` and `seen += F`. The plans here cost the frontier alone: they look the
// others up at its exceptions, and write a spent one there. Nothing is tidied
// that need not be, so the result may be a Draft.

// HasLeaf reports whether some matrix in x passes the test.
func HasLeaf(x *Expr, test func(*store.Matrix) bool) bool {
	if x.role == leaf {
		return test(x.matrix)
	}
	for _, arg := range x.args {
		if arg != nil && HasLeaf(arg, test) {
			return true
		}
	}
	return false
}

// untidied returns the result if a frontier leads to it, or if it can be
// computed by columns, and otherwise nil.
func (p *plan) untidied() *store.Matrix {
	if p.layout.IsVector() || p.layout.Size() == 0 {
		return nil
	}
	drafted, spent := 0, false
	for _, in := range p.inputs {
		drafted, spent = drafted+costOfTidying(in.Matrix), spent || in.spent
	}
	if drafted == 0 && !spent {
		return nil
	}
	// `seen += F` when F has run dry.
	if f := p.deduce(assumption{}); f.copies && p.canBecomeResult(p.inputs[f.input]) {
		return p.inputs[f.input].Matrix
	}
	leader, elsewhere := p.frontier(drafted)
	switch {
	case elsewhere.copies:
		target := p.inputs[elsewhere.input].Matrix
		_, at := leader.Leader()
		p.env.WriteAt(target, at, p.valuesAt(at))
		p.regrown = 0
		return target
	case p.allTurned():
		return p.byColumns()
	case elsewhere.known:
		return p.builtAt(leader, elsewhere.value)
	}
	return nil
}

func costOfTidying(m *store.Matrix) int {
	if m.Form != store.Draft {
		return 0
	}
	return m.Stored() + m.Rows
}

func (p *plan) tidy() {
	for _, in := range p.inputs {
		if in.Form == store.Draft {
			in.Tidy()
		}
	}
}

// frontier returns the lightest input away from whose exceptions the result is a
// constant or a spent input, and which of those it is. The fact is empty if there
// is none, or none light enough to pay.
func (p *plan) frontier(drafted int) (leader *store.Matrix, elsewhere fact) {
	for i, in := range p.inputs[:min(len(p.inputs), 64)] {
		if sparse := in.whole && in.Form != store.Dense; !sparse || leader != nil && in.Stored() >= leader.Stored() {
			continue
		}
		f := p.deduce(assumption{background: 1 << i})
		others := drafted - costOfTidying(in.Matrix)
		if in.IsTurned() && !in.IsEdited() {
			others += in.Rows // which it is spared itself
		}
		if f.known && in.Stored() <= others || f.copies && p.worthWriting(p.inputs[f.input], in.Stored()) {
			leader, elsewhere = in.Matrix, f
		}
	}
	return leader, elsewhere
}

func (p *plan) canBecomeResult(in input) bool {
	return in.spent && in.whole && in.Kind == p.layout.Kind
}

// worthWriting reports whether target can become the result by that many
// writes, and whether they beat a pass over it.
func (p *plan) worthWriting(target input, writes int) bool {
	if !p.canBecomeResult(target) {
		return false
	}
	if target.IsEdited() { // its busy rows are quick to write by now, and slow to merge
		return writes < target.Stored()
	}
	const writeCost = 12 // in entries of a pass
	if int64(writes)*int64(stress.Threshold(writeCost, 1)) >= int64(target.Stored()) {
		return false
	}
	// The first write to each row copies it, and the rows must be merged in the end.
	// That pays only in a loop, so wait for the signs of one.
	if patience := stress.Threshold(3, 0); target.Form != store.Dense && int(target.Regrown) < patience {
		p.regrown = target.Regrown + 1
		return false
	}
	return true
}

// fillsUp reports whether a spent leader has been merged with the others round
// after round, and is by now full enough to be better off dense, where such a
// round is one quick pass in place.
func (p *plan) fillsUp(leaders set) bool {
	if leaders.single() || p.steps[len(p.steps)-1].boolean {
		return false
	}
	const small = 1 << 24
	sparsest := int64(4)
	if p.layout.Size() <= small {
		sparsest = 32
	}
	for i, in := range p.inputs {
		if leaders.has(int32(i)) && p.canBecomeResult(in) && in.Vals != nil {
			patience := uint8(stress.Threshold(16, 1))
			p.regrown = min(in.Regrown+1, patience)
			return in.Regrown >= patience && int64(in.Stored()) > p.layout.Size()/sparsest
		}
	}
	return false
}

// allTurned reports whether some input is held by columns, in compressed form,
// and the others are too or are quick to turn.
func (p *plan) allTurned() bool {
	turned := func(in input) bool { return in.IsTurned() && !in.IsEdited() }
	awkward := func(in input) bool {
		light := in.Form == store.Compressed && in.Stored() < in.Rows
		return !turned(in) && !in.IsVector() && !light
	}
	return slices.ContainsFunc(p.inputs, turned) && !slices.ContainsFunc(p.inputs, awkward)
}

// byColumns computes the transpose of the result from those of the inputs.
func (p *plan) byColumns() *store.Matrix {
	flipped := Substitute(p.steps[len(p.steps)-1].Expr, p.layout.Cols, p.layout.Rows, func(m *store.Matrix) *store.Matrix {
		if m.IsVector() {
			return m.View(m.Cols, m.Rows)
		}
		if m.IsTurned() {
			return p.env.Turned(m)
		}
		return p.env.Transpose(m)
	})
	return p.env.Turned(Peek(p.env, flipped))
}

// builtAt computes the result at the exceptions of leader; it is back elsewhere.
func (p *plan) builtAt(leader *store.Matrix, back word) *store.Matrix {
	rows, at := leader.Leader()
	vals, l := p.valuesAt(at), p.over(back)
	l.Rows, l.Cols = rows.Dims()
	m := p.env.BuildWithin(l, at.Pattern, func(_, lo, _ int, dst []word) { copy(dst, vals[at.Ptr[lo]:]) })
	if at.Turned {
		return p.env.Turned(m)
	}
	return m
}

// valuesAt returns the entries of the result at those places, in scratch memory.
func (p *plan) valuesAt(at store.Places) []word {
	n := len(at.Idx)
	all := p.env.Scratch(0).Words.Get(n * len(p.inputs))
	for i, in := range p.inputs {
		p.env.ReadAt(in.Matrix, at, all[i*n:][:n])
	}
	r, lo := p.runner(0, n), 0
	defer Blame(&r.at)
	load := func(i int32, buf []word) []word { return all[int(i)*n+lo:][:len(buf)] }
	// Each block of the result replaces that of the first input, which has then been read.
	for ; lo < n; lo += blockSize {
		p.env.Poll()
		r.run(all[lo:], min(blockSize, n-lo), load)
	}
	return all[:n]
}
