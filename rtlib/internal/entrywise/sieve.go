package entrywise

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// In `(level .== d) .* x ./ y` a comparison with a number decides nearly every
// entry, although no operand is sparse. Finding where it holds takes one tight
// pass over one operand, and the rest of the chain is computed only there.

// sieved returns the result if such a comparison seldom holds, and otherwise nil.
func (p *plan) sieved() *store.Matrix {
	const fewest = 1 << 12
	if p.layout.IsVector() || p.layout.Size() < int64(stress.Threshold(fewest, 4)) {
		return nil
	}
	for k := range p.steps {
		m := p.compared(k)
		if m == nil || m.Stored() < stress.Threshold(fewest, 2) || !p.decides(k) || p.hasLighterLeader(m) {
			continue
		}
		if m.Tidy().Vals == nil {
			continue
		}
		s := p.sieveOf(k, m)
		if holdsOnBackground := m.Form != store.Dense && s.holds(m.Back); holdsOnBackground || !s.seldomHolds() {
			continue
		}
		where := s.places(p.env)
		if k == len(p.steps)-1 {
			return where
		}
		rest := newPlan(p.env, replaced(p.steps[len(p.steps)-1].Expr, p.steps[k].Expr, Of(where)), false)
		return rest.result().Share()
	}
	return nil
}

// compared returns the matrix that step k compares with a constant, if it is such
// a step, and the matrix is whole and has entries that differ.
func (p *plan) compared(k int) *store.Matrix {
	s := &p.steps[k]
	if s.role != operation || s.op.Gives != algebra.Boolean {
		return nil
	}
	a, b := &p.steps[s.from[0]], &p.steps[s.from[1]]
	if a.role == constant {
		a, b = b, a
	}
	if a.role != leaf || b.role != constant || !p.inputs[a.input].whole {
		return nil
	}
	// Against its own background, an exception is unequal whatever it is.
	_, alike := a.matrix.Alike()
	if alike || a.matrix.Form != store.Dense && algebra.Same(a.matrix.Kind, a.matrix.Back, b.layout.Back) {
		return nil
	}
	return a.matrix
}

// decides reports whether the result is a constant wherever step k is 0.
func (p *plan) decides(k int) bool { return p.deduce(assumption{zero: p.steps[k].Expr}).known }

// hasLighterLeader reports whether a much sparser input than m decides the result already.
func (p *plan) hasLighterLeader(m *store.Matrix) bool {
	for i, in := range p.inputs[:min(len(p.inputs), 64)] {
		light := in.whole && in.Form != store.Dense && in.Stored() < m.Stored()/4
		if light && p.deduce(assumption{background: 1 << i}).known {
			return true
		}
	}
	return false
}

// replaced returns x with part in place of its step old.
func replaced(x, old, part *Expr) *Expr {
	if x == old {
		return part
	}
	if x == nil || x.args[0] == nil {
		return x
	}
	y := *x
	for k, arg := range x.args {
		y.args[k] = replaced(arg, old, part)
	}
	return &y
}

// A sieve is a comparison of the stored entries of a matrix with a constant.
type sieve struct {
	m        *store.Matrix
	loops    *algebra.Loops
	constant word
	onLeft   bool // the constant is
}

func (p *plan) sieveOf(k int, m *store.Matrix) sieve {
	s := &p.steps[k]
	if left := s.args[0]; left.role == constant {
		return sieve{m, s.loops(), left.layout.Back, true}
	}
	return sieve{m, s.loops(), s.args[1].layout.Back, false}
}

func (s sieve) holds(w word) bool {
	if s.onLeft {
		return s.loops.One(s.constant, w) != 0
	}
	return s.loops.One(w, s.constant) != 0
}

// seldomHolds judges by a sample.
func (s sieve) seldomHolds() bool {
	const samples = 61
	hits := 0
	for k := range samples {
		hits += int(algebra.Bit(s.holds(s.m.Vals[int64(k)*int64(len(s.m.Vals))/samples])))
	}
	return hits <= samples/stress.Threshold(8, 2)
}

// places returns the matrix that is 1 where the comparison holds.
func (s sieve) places(env *store.Env) *store.Matrix {
	m := s.m
	start, cuts := func(i int) int { return i * m.Cols }, []int(nil)
	if m.Form == store.Dense {
		cuts = store.EvenCuts(m.Rows, m.Cols)
	} else {
		start, cuts = func(i int) int { return m.Pattern.Ptr[i] }, work.Split(m.Pattern.Ptr, work.Chunk())
	}
	return env.Build(store.Layout{Rows: m.Rows, Cols: m.Cols}, cuts, func(worker, lo, hi int, run *store.Run) {
		run.Iso = 1
		row := lo
		s.each(env.Scratch(worker), start(lo), start(hi), func(p int) {
			for ; p >= start(row+1); row++ {
				run.EndRow()
			}
			if m.Form == store.Dense {
				run.Idx = append(run.Idx, uint32(p-start(row)))
			} else {
				run.Idx = append(run.Idx, m.Pattern.Idx[p])
			}
		})
		for ; row < hi; row++ {
			run.EndRow()
		}
	})
}

// each calls found with the number of each stored entry, from lo up to hi, at which the comparison holds.
func (s sieve) each(scratch *store.Scratch, lo, hi int, found func(p int)) {
	space := scratch.Blocks.Get(2 * blockSize)
	constants := space[blockSize:]
	store.Fill(constants, s.constant)
	for ; lo < hi; lo += blockSize {
		truths := space[:min(blockSize, hi-lo)]
		if a, b := s.m.Vals[lo:][:len(truths)], constants; s.onLeft {
			s.loops.Zip(truths, b, a)
		} else {
			s.loops.Zip(truths, a, b)
		}
		for p := 0; p < len(truths); p++ {
			for ; p+8 <= len(truths); p += 8 { // most are 0, so pass over eight at a time
				if t := (*[8]word)(truths[p:]); t[0]|t[1]|t[2]|t[3]|t[4]|t[5]|t[6]|t[7] != 0 {
					break
				}
			}
			next := slices.Index(truths[p:], 1)
			if next < 0 {
				break
			}
			p += next
			found(lo + p)
		}
	}
}
