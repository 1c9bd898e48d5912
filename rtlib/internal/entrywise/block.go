package entrywise

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/simd"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// blockSize entries for each step keep a usual chain within the first-level cache.
const blockSize = 512

// A runner takes one worker's blocks through the steps of a plan.
type runner struct {
	*plan
	size   int      // of the largest block
	space  []word   // a buffer for each step
	values [][]word // of each step, for the current block
	at     string   // of the operator being applied

	fewValues [8][]word
}

// A loader returns the entries of an input for the current block: either buf,
// filled in, or a part of the input's own array.
type loader func(input int32, buf []word) []word

func (p *plan) runner(worker, entries int) *runner {
	r := &p.first
	if worker > 0 {
		r = new(runner)
	}
	r.plan, r.size, r.at = p, min(entries, blockSize), ""
	r.space = p.env.Scratch(worker).Blocks.Get(r.size * len(p.steps))
	r.values = append(r.fewValues[:0], make([][]word, len(p.steps))...)
	for i, s := range p.steps {
		if s.role == constant {
			r.values[i] = r.buffer(i)
			store.Fill(r.values[i], s.layout.Back)
		}
	}
	return r
}

func (r *runner) buffer(step int) []word { return r.space[step*r.size:][:r.size] }

// run computes a block of n entries. It writes them to dst, if that is not nil.
func (r *runner) run(dst []word, n int, load loader) []word {
	last := len(r.steps) - 1
	for i := range r.steps {
		s := &r.steps[i]
		out := r.buffer(i)[:n]
		if i == last && dst != nil {
			out = dst[:n]
		}
		switch a, b := r.values[s.from[0]], r.values[s.from[1]]; s.role {
		case constant:
			continue
		case leaf:
			loaded := load(s.input, out)
			if i == last && dst != nil {
				copy(out, loaded)
			}
			out = loaded
		case operation:
			r.at = s.at
			s.loops().Zip(out, a, b)
		case choice:
			simd.Choose(out, a, b, r.values[s.from[2]])
		}
		r.values[i] = out
	}
	return r.values[last][:n]
}

// storedBlock returns the exceptions of m from number lo on, as a loader does.
func storedBlock(m *store.Matrix, lo int, buf []word) []word {
	if m.Vals != nil {
		return m.Vals[lo : lo+len(buf)]
	}
	store.Fill(buf, m.Iso)
	return buf
}
