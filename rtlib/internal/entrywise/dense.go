package entrywise

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/simd"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// dense computes every entry of the result.
func (p *plan) dense() *store.Matrix {
	if p.steps[len(p.steps)-1].boolean && p.layout.IsVector() {
		set := store.Make[uint64](p.env, p.layout, store.BitWords(int(p.layout.Size())))
		p.sweep(nil, func(_ int, lo int64, block []word) bool {
			simd.Pack(set[lo/64:], block)
			return true
		})
		return store.NewBits(p.over(0), set, 1)
	}
	for _, in := range p.inputs {
		if in.spent && in.whole && in.Form == store.Dense && in.Writable() {
			p.sweep(in.Vals, nil)
			in.Become(store.NewDense(p.layout, in.Vals))
			return in.Matrix
		}
	}
	out := p.env.Alloc(p.layout)
	p.sweep(out.Vals, nil)
	return out
}

// selective computes a long vector of the form where(c, x, constant) by finding c
// first, since that often picks few entries, and then the result is sparse
// although the operands are not. It returns nil for any other form.
func (p *plan) selective() *store.Matrix {
	shortest := int64(stress.Threshold(64, 2))
	root := p.steps[len(p.steps)-1].Expr
	if root.role != choice || !p.layout.IsVector() || p.layout.Size() < shortest ||
		root.args[0].role != operation || root.args[0].layout.Size() != p.layout.Size() || root.args[2].role != constant {
		return nil
	}
	return Peek(p.env, Where(Now(p.env, root.args[0]), root.args[1], root.args[2]))
}

// A Visitor is given each block of a chunk in order, with the number of its
// first entry. Chunks run in parallel. It returns false to end its chunk.
type Visitor func(chunk int, lo int64, block []word) bool

// Chunks returns how many chunks Stream cuts x into.
func Chunks(x *Expr) int64 { return chunksOf(x.layout.Size()) }

func chunksOf(entries int64) int64 { return (entries + int64(work.Chunk()) - 1) / int64(work.Chunk()) }

// Stream shows every entry of x to visit, and stores none.
func Stream(env *store.Env, x *Expr, visit Visitor) { newPlan(env, x, false).sweep(nil, visit) }

func (p *plan) sweep(dst []word, visit Visitor) {
	for _, in := range p.inputs {
		p.env.Settle(in.Matrix)
	}
	size := p.layout.Size()
	p.env.Each(int(chunksOf(size)), func(worker, chunk int) {
		lo := int64(chunk) * int64(work.Chunk())
		end := min(size, lo+int64(work.Chunk()))
		r := p.runner(worker, int(end-lo))
		defer Blame(&r.at)
		load := func(i int32, buf []word) []word { return p.loadRange(p.inputs[i], lo, buf) }
		for ; lo < end; lo += blockSize {
			n := int(min(blockSize, end-lo))
			if dst != nil {
				r.run(dst[lo:], n, load)
			} else if !visit(chunk, lo, r.run(nil, n, load)) {
				return
			}
		}
	})
}

// loadRange loads the entries of the result's places from number lo on.
func (p *plan) loadRange(in input, lo int64, buf []word) []word {
	switch {
	case in.whole && in.Form == store.Dense:
		return in.Vals[lo:][:len(buf)]
	case in.whole:
		in.Read(buf, lo)
		return buf
	}
	cols := p.layout.Cols
	i, j := int(lo/int64(cols)), int(lo%int64(cols))
	for rest := buf; len(rest) > 0; i, j = i+1, 0 {
		part := rest[:min(len(rest), cols-j)]
		if in.Rows == 1 {
			in.Read(part, int64(j))
		} else {
			store.Fill(part, in.Entry(i, 0))
		}
		rest = rest[len(part):]
	}
	return buf
}

// wordwise computes a chain on two-valued vectors 64 entries at a time, from
// its truth table. It returns nil unless the result has two values as well.
func (p *plan) wordwise() *store.Matrix {
	const most = 3
	if len(p.inputs) > most {
		return nil
	}
	for _, in := range p.inputs {
		if !in.whole || in.Form == store.Dense || in.Vals != nil {
			return nil
		}
	}
	all := set(1)<<len(p.inputs) - 1
	var back, iso word
	var table [1 << most]uint64 // all ones for each combination of set bits that gives iso
	uniform := true
	for combination := range set(len(table)) {
		stored := combination & all
		if stored != combination { // it has bits for inputs that are not there
			table[combination] = table[stored]
			continue
		}
		switch f := p.deduce(assumption{background: all &^ stored, stored: stored}); {
		case !f.known:
			return nil
		case stored == 0:
			back = f.value
		case algebra.Same(p.layout.Kind, f.value, back):
		case uniform || f.value == iso:
			iso, table[stored], uniform = f.value, ^uint64(0), false
		default:
			return nil
		}
	}
	if uniform {
		return store.NewUniform(p.over(back))
	}
	var sets [most][]uint64
	for i := range sets {
		sets[i] = p.inputs[min(i, len(p.inputs)-1)].AsBits().Bits
	}
	out := store.Uncleared[uint64](p.env, p.layout, len(sets[0]))
	lookUp(out, table, sets[0], sets[1], sets[2])
	return store.NewBits(p.over(back), out, iso)
}

// lookUp sets each bit of out by a truth table, whose entry a + 2b + 4c is a word of ones or of zeros.
func lookUp(out []uint64, table [8]uint64, a, b, c []uint64) {
	choose := func(test, no, yes uint64) uint64 { return no ^ (no^yes)&test }
	a, b, c = a[:len(out)], b[:len(out)], c[:len(out)]
	if [4]uint64(table[:4]) == [4]uint64(table[4:]) { // as a rule there are two operands
		neither, first, second, both := table[0], table[1], table[2], table[3]
		for k := range out {
			out[k] = choose(b[k], choose(a[k], neither, first), choose(a[k], second, both))
		}
		return
	}
	for k := range out {
		out[k] = choose(c[k],
			choose(b[k], choose(a[k], table[0], table[1]), choose(a[k], table[2], table[3])),
			choose(b[k], choose(a[k], table[4], table[5]), choose(a[k], table[6], table[7])))
	}
}
