package parts

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// A dealer sends entries to the ranks that own their rows. It does so in rounds, so
// that its buffers stay small beside the matrix.
type dealer struct {
	env      *store.Env
	owners   []int32 // by grain
	shift    uint
	weighted bool
	out      []store.Batch // by rank
	waiting  int
}

func newDealer(env *store.Env, count *census, to cuts, weighted bool) *dealer {
	return &dealer{env: env, owners: count.owners(to), shift: count.shift, weighted: weighted, out: make([]store.Batch, env.Ranks.Size)}
}

func (d *dealer) add(row, col uint32, w word) {
	b := &d.out[d.owners[row>>(d.shift&31)]]
	if b.Row, b.Col = append(b.Row, row), append(b.Col, col); d.weighted {
		b.Values = append(b.Values, w)
	}
	d.waiting++
}

// full reports whether a round's worth of entries is waiting.
func (d *dealer) full() bool { return d.waiting >= stress.Threshold(1<<16, 3) }

// deal calls fill, which adds entries until the dealer is full and reports whether it
// has more, until no rank has. take is given each new batch, in order for each sender.
func (d *dealer) deal(fill func() (more bool), take func(from int, b store.Batch)) {
	type notice struct {
		entries int
		more    bool
	}
	g := d.env.Ranks
	for more := true; more; {
		notices := make([]notice, g.Size)
		more = fill()
		for r, b := range d.out {
			notices[r] = notice{len(b.Row), more}
		}
		in := make([]store.Batch, g.Size)
		for r, n := range collective.Swap(g, notices) {
			l := store.Layout{Rows: n.entries, Cols: 1}
			in[r] = store.Batch{Row: store.Uncleared[uint32](d.env, l, l.Rows), Col: store.Uncleared[uint32](d.env, l, l.Rows)}
			if more = more || n.more; d.weighted {
				in[r].Values = store.Uncleared[word](d.env, l, l.Rows)
			}
		}
		exchange(g, d.out, in, func(b store.Batch) []uint32 { return b.Row })
		exchange(g, d.out, in, func(b store.Batch) []uint32 { return b.Col })
		if d.weighted {
			exchange(g, d.out, in, func(b store.Batch) []word { return b.Values })
		}
		for r, b := range d.out {
			d.out[r] = store.Batch{Row: b.Row[:0], Col: b.Col[:0], Values: b.Values[:0]}
			take(r, in[r])
		}
		d.waiting = 0
	}
}

// FromTriplets returns the matrix of the entries that all ranks list, as if they were
// one list in the order of the ranks. Only t's batches may differ between ranks. Its
// Losses are those of the whole matrix, which is Parted if it is large.
func FromTriplets(env *store.Env, l store.Layout, t store.Triplets) *store.Matrix {
	g := env.Ranks
	if g == nil {
		return env.FromTriplets(l, t)
	}
	count := newCensus(l.Rows)
	for _, b := range t.Batches {
		if count.add(b.Row); t.Symmetric {
			count.add(b.Col)
		}
	}
	hasValues := slices.ContainsFunc(t.Batches, func(b store.Batch) bool { return b.Values != nil })
	weighted := slices.Contains(collective.Each(g, hasValues), true)
	if !isLarge(l, count.pool(g)) {
		return env.FromTriplets(l, pooled(g, l, t, weighted))
	}
	s := newSlab(env, count.balanced(g.Size))
	mine := store.Triplets{Repeats: t.Repeats, Spent: true, Losses: new(store.Losses), Mirrored: t.Symmetric, Top: s.lo}
	mine.Batches = s.ownBatches(newDealer(env, count, s.cuts, weighted), l, t)
	m := s.compute(nil, func() *store.Matrix {
		l.Rows = s.len()
		return env.FromTriplets(l, mine)
	})
	if t.Losses != nil {
		for r, losses := range collective.Each(g, *mine.Losses) {
			t.Losses.Add(losses, s.cuts[r])
		}
	}
	if p := Of(m); p != nil && t.Symmetric {
		p.noteMirrors(p)
	} else if t.Symmetric {
		m.KnownSymmetric()
	}
	return m
}

// ownBatches deals t, and returns the entries that fall in s, with rows counted from its first.
func (s slab) ownBatches(d *dealer, l store.Layout, t store.Triplets) []store.Batch {
	one, rest, p := algebra.IntNum(1).Word(l.Kind), t.Batches, 0
	bySender := make([][]store.Batch, s.env.Ranks.Size)
	d.deal(func() bool {
		for len(rest) > 0 && !d.full() {
			b := rest[0]
			for ; p < len(b.Row) && !d.full(); p++ {
				i, j, w := b.Row[p], b.Col[p], one
				if b.Values != nil {
					w = b.Values[p]
				}
				if d.add(i, j, w); t.Symmetric && i != j {
					d.add(j, i, w)
				}
			}
			if p == len(b.Row) {
				if t.Spent { // what has been sent makes room for what arrives
					rest[0] = store.Batch{}
				}
				rest, p = rest[1:], 0
			}
		}
		return len(rest) > 0
	}, func(from int, b store.Batch) {
		for p := range b.Row {
			b.Row[p] -= uint32(s.lo)
		}
		bySender[from] = append(bySender[from], b)
	})
	return slices.Concat(bySender...)
}

// pooled returns t with the entries of every rank.
func pooled(g *collective.Group, l store.Layout, t store.Triplets, weighted bool) store.Triplets {
	var mine store.Batch
	for _, b := range t.Batches {
		mine.Row, mine.Col = append(mine.Row, b.Row...), append(mine.Col, b.Col...)
		if mine.Values = append(mine.Values, b.Values...); weighted && b.Values == nil {
			mine.Values = append(mine.Values, slices.Repeat([]word{algebra.IntNum(1).Word(l.Kind)}, len(b.Row))...)
		}
	}
	all := store.Batch{Row: slices.Concat(collective.AllGather(g, mine.Row)...), Col: slices.Concat(collective.AllGather(g, mine.Col)...)}
	if weighted {
		all.Values = slices.Concat(collective.AllGather(g, mine.Values)...)
	}
	t.Batches = []store.Batch{all}
	return t
}
