package parts

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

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
	s, stripes := newSlab(env, count.balanced(g.Size)), newStripes(g, count)
	dealTriplets(newDealer(env, count, s.cuts, weighted), l.Kind, t, func(from int, b store.Batch) { stripes.add(env, from, b) })
	var losses store.Losses
	m := s.compute(nil, func() *store.Matrix { return stripes.build(env, l, t, &losses) })
	if t.Losses != nil {
		for _, later := range collective.Each(g, losses) {
			t.Losses.Add(later, 0)
		}
	}
	if p := Of(m); p != nil && t.Symmetric {
		p.noteMirrors(p)
	} else if t.Symmetric {
		m.KnownSymmetric()
	}
	return m
}

func dealTriplets(d *dealer, kind algebra.Kind, t store.Triplets, take func(from int, b store.Batch)) {
	one, rest, p := algebra.IntNum(1).Word(kind), t.Batches, 0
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
	}, take)
}

// Sorting entries takes twice their room again. So a rank files those that it is dealt
// under stripes of its rows, and sorts and lets go of one stripe at a time.
const stripesPerRank = 8

type stripes struct {
	cuts    cuts    // of this rank's rows
	byGrain []int32 // the stripe of each, counted over all ranks
	first   int32   // of this rank's stripes
	shift   uint
	batches [stripesPerRank][][]store.Batch // by sender, with rows counted from the top of the stripe
}

func newStripes(g *collective.Group, count *census) *stripes {
	all, first := count.balanced(stripesPerRank*g.Size), stripesPerRank*g.Rank // these include the ranks' own cuts
	s := &stripes{cuts: all[first:][:stripesPerRank+1], byGrain: count.owners(all), first: int32(first), shift: count.shift}
	for k := range s.batches {
		s.batches[k] = make([][]store.Batch, g.Size)
	}
	return s
}

func (s *stripes) of(row uint32) int32 { return s.byGrain[row>>(s.shift&31)] - s.first }

func (s *stripes) add(env *store.Env, from int, b store.Batch) {
	var counts [stripesPerRank]int
	for _, i := range b.Row {
		counts[s.of(i)]++
	}
	var filed [stripesPerRank]store.Batch
	for k, n := range counts {
		if n > 0 {
			filed[k] = newBatch(env, n, b.Values != nil)
			s.batches[k][from] = append(s.batches[k][from], filed[k])
		}
	}
	clear(counts[:])
	for p, i := range b.Row {
		k := s.of(i)
		into, q := &filed[k], counts[k]
		if counts[k]++; b.Values != nil {
			into.Values[q] = b.Values[p]
		}
		into.Row[q], into.Col[q] = i-uint32(s.cuts[k]), b.Col[p]
	}
}

// build returns this rank's rows of a matrix of layout l, whose entries t describes.
func (s *stripes) build(env *store.Env, l store.Layout, t store.Triplets, losses *store.Losses) *store.Matrix {
	var built []*store.Matrix
	for k := range s.batches {
		top, end := s.cuts.of(k)
		own := store.Triplets{Batches: slices.Concat(s.batches[k]...), Repeats: t.Repeats, Losses: new(store.Losses), Mirrored: t.Symmetric, Top: top}
		if s.batches[k], l.Rows = nil, end-top; l.Rows > 0 {
			built = append(built, env.AsRows(env.FromTriplets(l, own), l.Back))
			losses.Add(*own.Losses, top)
		}
	}
	return stacked(env, built)
}

// stacked returns compressed rows over one background, one under another.
func stacked(env *store.Env, pieces []*store.Matrix) *store.Matrix {
	var reports []report
	var lengths []uint32
	for _, piece := range pieces {
		reports, lengths = append(reports, reportOn(piece, nil)), append(lengths, rowLengths(piece)...)
	}
	all := summarise(reports)
	m := &Matrix{env: env, layout: pieces[0].Layout, alike: all.alike, iso: all.iso}
	joined := m.room(all.stored)
	for k, piece := range pieces {
		part := joined.slice(all.starts[k], all.starts[k+1])
		if part.copyFrom(entriesOf(piece)); piece.Vals == nil {
			store.Fill(part.vals, piece.Iso)
		}
	}
	return m.rows(m.offsets(lengths), joined).Normal()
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
