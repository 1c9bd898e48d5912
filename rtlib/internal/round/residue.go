package round

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/simd"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A residue is what the laws leave to compute at each touched entry, for all the results at once.
type residue struct {
	steps   []residual // operands first
	outputs int
}

type residual struct {
	*term
	from   [3]int // its operands' places in steps
	output int    // which of the values it is, from 1; or 0
}

// add puts t in the residue, and returns its number among the values.
func (p *residue) add(t *term) int {
	s := &p.steps[p.place(t)]
	if s.output == 0 {
		p.outputs++
		s.output = p.outputs
	}
	return s.output - 1
}

func (p *residue) place(t *term) int {
	if k := slices.IndexFunc(p.steps, func(s residual) bool { return s.term == t }); k >= 0 {
		return k
	}
	s := residual{term: t}
	for k, arg := range t.args {
		if arg != nil {
			s.from[k] = p.place(arg)
		}
	}
	p.steps = append(p.steps, s)
	return len(p.steps) - 1
}

// compute returns the values of a residue at the exceptions of a List, one after another. They last until the next round.
func (r *Round) compute(p *residue, touched *store.Matrix) []word {
	const blockSize = 256
	for _, s := range p.steps {
		if s.role == inputRole {
			r.env.Settle(r.inputs[s.value])
		}
	}
	count := len(touched.Idx)
	values := r.values.Get(count * p.outputs)
	r.env.Ranges(count, work.ScatteredChunk(), func(worker, first, end int) {
		size := min(blockSize, end-first)
		space, at := r.env.Scratch(worker).Blocks.Get(size*len(p.steps)), ""
		defer entrywise.Blame(&at)
		for lo := first; lo < end; lo += size {
			n := min(size, end-lo)
			block := func(k int) []word { return space[k*size:][:n] }
			for k, s := range p.steps {
				switch out := block(k); {
				case s.role == inputRole:
					r.inputs[s.value].Gather(out, touched.Idx[lo:lo+n])
				case s.role == productRole && touched.Vals != nil:
					copy(out, touched.Vals[lo:])
				case s.role == operatorRole && s.op == nil:
					simd.Choose(out, block(s.from[0]), block(s.from[1]), block(s.from[2]))
				case s.role == operatorRole:
					at = entrywise.Position(r.exprs[s.step])
					s.op.For[s.args[0].kind].Zip(out, block(s.from[0]), block(s.from[1]))
				case lo > first: // the rest are the same in every block
				case s.role == productRole:
					store.Fill(out, touched.Iso)
				default:
					store.Fill(out, r.number(s.term))
				}
				if s.output > 0 {
					copy(values[(s.output-1)*count+lo:], block(k))
				}
			}
		}
	})
	return values
}
