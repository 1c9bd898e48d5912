package order

import (
	"math"
	"math/bits"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A Goal says which entries are the best. Either way, nan beats every number.
type Goal bool

// The goals.
const (
	Least    Goal = false
	Greatest Goal = true
)

// demerit returns a word that is smaller for a better entry.
func (g Goal) demerit(k algebra.Kind, w word) word {
	rank := key(k, w)
	if isNaN := k == algebra.Float && rank == math.MaxUint64; isNaN || g == Greatest {
		return ^rank
	}
	return rank
}

// first returns the place of the first best of some entries.
func (g Goal) first(k algebra.Kind, vals []word) int {
	// In a short row the best changes too often to predict. Words from 0 to inf are in the order of their numbers.
	const short, inf = 256, 0x7ff << 52
	if len(vals) < short && vals[0] <= inf {
		if place, highest := leastWord(vals, -word(algebra.Bit(g == Greatest))); highest <= inf {
			return place
		}
	}
	if k == algebra.Int {
		return firstBest(algebra.As[int64](vals), g)
	}
	return firstBest(algebra.As[float64](vals), g)
}

// leastWord returns the place of the first word that is least with those bits flipped, and the highest word.
//
//go:noinline
func leastWord(words []word, flip word) (place int, highest word) {
	least := ^word(0)
	for p, w := range words {
		if highest, w = max(highest, w), w^flip; w < least {
			place = p
		}
		least = min(least, w)
	}
	return place, highest
}

// firstBest makes one test of an entry that changes nothing, as most do.
func firstBest[T algebra.Value](values []T, g Goal) (place int) {
	best := values[0]
	for p := 0; ; p++ {
		if g == Least {
			for p < len(values) && values[p] >= best {
				p++
			}
		} else {
			for p < len(values) && values[p] <= best {
				p++
			}
		}
		if p == len(values) {
			return place
		}
		if best, place = values[p], p; best != best {
			return place
		}
	}
}

// ArgBest returns the index of the first best entry of a vector. name is the function that asks.
func ArgBest(env *store.Env, v *store.Matrix, g Goal, name string) int64 {
	if !v.IsVector() || v.Size() == 0 {
		fault.Raise("%s needs a row or a column with entries, not %s", name, v.Shape())
	}
	if env.Settle(v).Form == store.Bits { // there are two values, so only the first entry and the first unlike it compete
		places, pair := []uint32{0, uint32(firstChange(v.Bits, int(v.Size())))}, make([]word, 2)
		v.Gather(pair, places)
		return int64(places[g.first(v.Kind, pair)])
	}
	if v = vector(env, v, name); v.Form == store.Dense {
		// The first best is the first best of the chunks' own.
		chunk := work.Chunk()
		places := make([]uint32, (len(v.Vals)+chunk-1)/chunk)
		env.Ranges(len(v.Vals), chunk, func(_, lo, hi int) { places[lo/chunk] = uint32(lo + g.first(v.Kind, v.Vals[lo:hi])) })
		return int64(places[g.first(v.Kind, env.Gathered(v, places))])
	}
	b := &backdrop{goal: g, kind: v.Kind, cols: int(v.Size()), value: v.Back}
	return int64(b.bestColumn(v.Idx, v.StoredValues()))
}

// firstChange returns the first of n bits that differs from bit 0, or 0 if none does.
func firstChange(set []uint64, n int) int {
	flip := -(set[0] & 1)
	for k, w := range set {
		if i := k<<6 + bits.TrailingZeros64(w^flip); w != flip && i < n {
			return i
		}
	}
	return 0
}

// RowArgBest returns the column of the first best entry of each row.
func RowArgBest(env *store.Env, x *entrywise.Expr, g Goal, name string) *store.Matrix {
	l := entrywise.Layout(x)
	result := store.Layout{Rows: l.Rows, Cols: 1}
	switch {
	case l.Rows == 0 || l.Cols == 1:
		return store.NewUniform(result)
	case l.Cols == 0:
		fault.Raise("%s needs rows with entries, not %s", name, l.Shape())
	}
	rows := entrywise.ByRows(env, x)
	b := newBackdrop(env, rows, g)
	if rows.Alike() {
		result.Back = word(b.bestColumn(nil, nil))
		return store.NewUniform(result)
	}
	out, cuts := env.Alloc(result), rows.Cuts()
	env.Each(len(cuts)-1, func(worker, c int) {
		rows.Each(worker, cuts[c], cuts[c+1], func(i int, cols []uint32, vals []word) {
			out.Vals[i] = word(b.bestColumn(cols, vals))
		})
	})
	return out
}

// A backdrop is what every row holds in the columns that it does not list.
type backdrop struct {
	goal Goal
	kind algebra.Kind
	cols int

	value   word     // in every column, unless there are values
	values  []word   // by column
	ranking []uint32 // the columns of values, from the best to the worst
	least   word     // no entry has a lower demerit
}

func newBackdrop(env *store.Env, rows *entrywise.Rows, g Goal) *backdrop {
	l := rows.Layout()
	b := &backdrop{goal: g, kind: l.Kind, cols: l.Cols}
	switch row := rows.Background(); {
	case row == nil: // every entry is listed
	case row.Form == store.Uniform:
		b.value = row.Back
	default:
		b.values = env.AsDense(row).Vals
		demerits := store.Uncleared[word](env, row.Layout, l.Cols)
		for j, w := range b.values {
			demerits[j] = g.demerit(l.Kind, w)
		}
		b.ranking = rising(env, demerits)
	}
	b.least = b.ranked(0).demerit
	return b
}

// ranked returns the entry that has k better ones in the backdrop.
func (b *backdrop) ranked(k int) candidate {
	if b.values == nil {
		return b.candidate(uint32(k), b.value)
	}
	return b.candidate(b.ranking[k], b.values[b.ranking[k]])
}

// bestColumn returns the column of the first best entry of the row that lists those.
func (b *backdrop) bestColumn(cols []uint32, vals []word) uint32 {
	best := candidate{demerit: math.MaxUint64, col: math.MaxUint32}
	if len(vals) > 0 {
		p := b.goal.first(b.kind, vals)
		best = b.candidate(cols[p], vals[p])
	}
	if len(cols) == b.cols || best.demerit < b.least {
		return best.col
	}
	// Only listed columns are passed over, so this costs no more than the row.
	for k := 0; ; k++ {
		rival := b.ranked(k)
		if best.compare(rival) < 0 {
			return best.col
		}
		if _, listed := slices.BinarySearch(cols, rival.col); !listed {
			return rival.col
		}
	}
}

// A candidate is an entry that competes with the others of its row.
type candidate struct {
	demerit word
	col     uint32
	value   word
}

func (b *backdrop) candidate(col uint32, w word) candidate {
	return candidate{b.goal.demerit(b.kind, w), col, w}
}

// compare is negative if c is better than d.
func (c candidate) compare(d candidate) int {
	switch {
	case c.demerit < d.demerit:
		return -1
	case c.demerit > d.demerit:
		return 1
	}
	return int(int64(c.col) - int64(d.col))
}
