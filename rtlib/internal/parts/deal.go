package parts

import (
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
// has more, until no rank has. take is lent each batch that arrives, in order for each sender.
func (d *dealer) deal(fill func() (more bool), take func(from int, b store.Batch)) {
	type notice struct {
		entries int
		more    bool
	}
	g := d.env.Ranks
	in := make([]store.Batch, g.Size)
	for more := true; more; {
		notices := make([]notice, g.Size)
		more = fill()
		for r, b := range d.out {
			notices[r] = notice{len(b.Row), more}
		}
		for r, n := range collective.Swap(g, notices) {
			if cap(in[r].Row) < n.entries {
				in[r] = newBatch(d.env, n.entries+n.entries/4, d.weighted)
			}
			in[r], more = resized(in[r], n.entries), more || n.more
		}
		exchange(g, d.out, in, func(b store.Batch) []uint32 { return b.Row })
		exchange(g, d.out, in, func(b store.Batch) []uint32 { return b.Col })
		if d.weighted {
			exchange(g, d.out, in, func(b store.Batch) []word { return b.Values })
		}
		for r, b := range d.out {
			d.out[r] = resized(b, 0)
			take(r, in[r])
		}
		d.waiting = 0
	}
}

// newBatch returns room for n entries, to be written in full.
func newBatch(env *store.Env, n int, weighted bool) store.Batch {
	l := store.Layout{Rows: n, Cols: 1}
	b := store.Batch{Row: store.Uncleared[uint32](env, l, n), Col: store.Uncleared[uint32](env, l, n)}
	if weighted {
		b.Values = store.Uncleared[word](env, l, n)
	}
	return b
}

func resized(b store.Batch, n int) store.Batch {
	if b.Row, b.Col = b.Row[:n], b.Col[:n]; b.Values != nil {
		b.Values = b.Values[:n]
	}
	return b
}
