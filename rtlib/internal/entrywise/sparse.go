package entrywise

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// sparseVector computes a vector at the exceptions of the leaders. Everywhere
// else it is a constant or a spent input's entry, as elsewhere says. It returns
// nil if there are so many that a dense pass is quicker.
func (p *plan) sparseVector(leaders set, elsewhere fact) *store.Matrix {
	if vals := p.overwriting(leaders, elsewhere); vals != nil {
		source, target := p.inputs[leaders.first()], p.inputs[elsewhere.input].Matrix
		p.env.ScatterApart(target, source.Idx, vals)
		return target
	}

	// A lone leader may stay jumbled, unless another list must be merged with it.
	ordered := !leaders.single()
	for i, in := range p.inputs {
		ordered = ordered || in.Form == store.List && !leaders.has(int32(i))
	}
	var at []uint32
	for i, in := range p.inputs {
		if ordered {
			p.env.Settle(in.Matrix)
		}
		switch {
		case !leaders.has(int32(i)):
		case in.Form == store.Bits && int64(in.Stored()) > in.Size()/4:
			return nil
		case at == nil:
			at = p.env.AsList(in.Matrix).Idx
		default:
			more := p.env.AsList(in.Matrix).Idx
			at = union(store.Make[uint32](p.env, p.layout, len(at)+len(more))[:0], at, more)
		}
	}
	vals := p.env.Scratch(0).Words.Get(len(at))
	p.env.Ranges(len(at), work.ScatteredChunk(), func(worker, lo, end int) {
		r := p.runner(worker, end-lo)
		defer Blame(&r.at)
		load := func(i int32, buf []word) []word {
			switch in := p.inputs[i]; {
			case leaders == 1<<i:
				return storedBlock(in.Matrix, lo, buf)
			case in.Form == store.List:
				in.Line(0).Lookup(buf, at[lo:lo+len(buf)])
			default:
				in.Gather(buf, at[lo:lo+len(buf)])
			}
			return buf
		}
		for ; lo < end; lo += blockSize {
			r.run(vals[lo:], min(blockSize, end-lo), load)
		}
	})
	if elsewhere.known {
		return p.env.Vector(p.over(elsewhere.value), at, vals, p.inputs[leaders.first()].Jumbled())
	}
	target := p.inputs[elsewhere.input].Matrix
	p.env.ScatterApart(target, at, vals)
	return target
}

// overwriting returns the values, or one for all, if the result is a spent vector with those put in at one
// List's exceptions, as in `seen += f` or where(x .!= background, x, y). Otherwise it returns nil.
func (p *plan) overwriting(leaders set, elsewhere fact) []word {
	source := p.inputs[leaders.first()]
	if elsewhere.known || !leaders.single() || source.Form != store.List || !p.cannotFail() {
		return nil
	}
	switch there := p.deduce(assumption{stored: leaders}); {
	case there.known:
		return []word{there.value}
	case there.copies && leaders.has(there.input) && source.Kind == p.layout.Kind:
		return source.Vals
	}
	return nil
}

// cannotFail reports whether the plan only compares and chooses, so that leaving a step out hides no error.
func (p *plan) cannotFail() bool {
	return !slices.ContainsFunc(p.steps, func(s step) bool { return s.op != nil && !s.boolean })
}

// sparseRows computes a matrix at the exceptions of the leaders; it is back elsewhere.
func (p *plan) sparseRows(leaders set, back word) *store.Matrix {
	var patterns []*store.Pattern
	visits := 0
	for i, in := range p.inputs {
		if leaders.has(int32(i)) && !slices.Contains(patterns, in.Pattern) {
			patterns = append(patterns, in.Pattern)
			visits += in.Stored()
		}
	}
	sources := make([]*store.Matrix, len(p.inputs))
	for i, in := range p.inputs {
		if sources[i] = p.env.Settle(in.Matrix); in.Form == store.List && in.Size() <= 8*int64(visits) {
			sources[i] = p.env.AsDense(in.Matrix)
		}
	}
	if lead := patterns[0]; len(patterns) == 1 {
		return p.env.BuildWithin(p.over(back), lead, func(worker, lo, hi int, vals []word) {
			first := lead.Ptr[lo]
			p.runRows(worker, sources, band{row: lo, offset: first, cols: lead.Idx[first:lead.Ptr[hi]], ends: lead.Ptr[lo+1 : hi+1], pattern: lead}, vals)
		})
	}
	heaviest := slices.MaxFunc(patterns, func(a, b *store.Pattern) int { return len(a.Idx) - len(b.Idx) })
	return p.env.Build(p.over(back), work.Split(heaviest.Ptr, work.Chunk()), func(worker, lo, hi int, run *store.Run) {
		var merged []placing
		if spare := &p.env.Scratch(worker).Indices; len(patterns) == 2 && int64(visits) <= math.MaxUint32 {
			merged = mergeTwo(run, patterns[0], patterns[1], lo, hi, spare)
		} else {
			mergeMany(run, patterns, lo, hi, spare)
		}
		run.Vals = slices.Grow(run.Vals, len(run.Idx))[:len(run.Idx)]
		p.runRows(worker, sources, band{row: lo, cols: run.Idx, ends: run.Ends, merged: merged}, run.Vals)
	})
}

// A band is the places to compute in some consecutive rows.
type band struct {
	row     int // the first
	offset  int // of cols[0], in the numbering of ends
	cols    []uint32
	ends    []int          // of each row
	pattern *store.Pattern // that the places are a part of, if any
	merged  []placing      // of the patterns that were merged to make them, if known
}

func (p *plan) runRows(worker int, sources []*store.Matrix, b band, vals []word) {
	r := p.runner(worker, len(vals))
	defer Blame(&r.at)
	var rows []uint32 // of each place
	lo := 0
	load := func(i int32, buf []word) []word {
		m, cols := sources[i], b.cols[lo:lo+len(buf)]
		for _, placed := range b.merged {
			if m.Form == store.Compressed && m.Pattern == placed.pattern {
				return placed.block(m, lo, buf)
			}
		}
		switch {
		case m.Form == store.Compressed && m.Pattern == b.pattern:
			return storedBlock(m, b.offset+lo, buf)
		case m.Rows == 1:
			m.Gather(buf, cols)
			return buf
		case rows == nil:
			rows = b.rowOfEach(p.env.Scratch(worker).Slots.Get(len(vals) + 1))
		}
		switch rows := rows[lo : lo+len(buf)]; {
		case m.Cols == 1:
			m.Gather(buf, rows)
		case m.Form == store.Dense:
			for k, i := range rows {
				buf[k] = m.Vals[int(i)*m.Cols+int(cols[k])]
			}
		default:
			for k := 0; k < len(buf); {
				end := min(len(buf), b.ends[int(rows[k])-b.row]-b.offset-lo)
				m.Line(int(rows[k])).Lookup(buf[k:end], cols[k:end])
				k = end
			}
		}
		return buf
	}
	for ; lo < len(vals); lo += blockSize {
		r.run(vals[lo:], min(blockSize, len(vals)-lo), load)
	}
}

// rowOfEach sums marks at the row ends, which unlike a loop for each row does
// not branch on their lengths. rows has one slot more than there are places.
func (b band) rowOfEach(rows []uint32) []uint32 {
	clear(rows)
	for _, end := range b.ends {
		rows[end-b.offset]++
	}
	row := uint32(b.row)
	for k, steps := range rows {
		row += steps
		rows[k] = row
	}
	return rows
}
