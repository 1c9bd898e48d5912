package algebra

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// The generated loops are many, and programs reach some seldom. Here each is
// compared with its own operators, applied to one pair of entries at a time.

// A trial is a matrix and a vector in one semiring and kind.
type trial struct {
	*rand.Rand
	ring *Ring
	kind Kind
	zero Word
	a    *Sparse
	x    []Word
}

const trialOrder = 2*Lanes + 3

func eachTrial(t *testing.T, check func(*testing.T, *trial)) {
	for _, ring := range Builtins {
		for _, kind := range []Kind{Int, Float} {
			if ring.Products[kind] != nil {
				t.Run(fmt.Sprint(ring.Name, kind), func(t *testing.T) {
					for seed := range uint64(300) {
						check(t, newTrial(ring, kind, seed))
					}
				})
			}
		}
	}
}

func newTrial(ring *Ring, kind Kind, seed uint64) *trial {
	c := &trial{Rand: rand.New(rand.NewPCG(seed, 7)), ring: ring, kind: kind, a: &Sparse{Ptr: []int{0}}}
	// Integers have no infinity. A background stands in for it, if it is beyond every entry.
	if zero := ring.Zero.Float(); kind == Int && math.IsInf(zero, 0) {
		c.zero = Word(int64(math.Copysign(9, zero)))
	} else {
		c.zero = ring.Zero.Word(kind)
	}
	common := 1 + c.IntN(9) // the first rows share a length, so that they make groups in a tile
	for i := range trialOrder {
		row := c.Perm(trialOrder)[:common]
		if i >= 2*Lanes {
			row = row[:c.IntN(common+1)]
		}
		for _, j := range slices.Sorted(slices.Values(row)) {
			c.a.Idx = append(c.a.Idx, uint32(j))
		}
		c.a.Ptr, c.x = append(c.a.Ptr, len(c.a.Idx)), append(c.x, c.entry())
	}
	switch c.a.Iso = c.entry(); seed % 3 {
	case 0:
		for range c.a.Idx {
			c.a.Vals = append(c.a.Vals, c.entry())
		}
	case 1:
		c.a.Unit = true
	}
	return c
}

func (c *trial) entry() Word {
	switch {
	case c.ring.Domain == Truths || c.ring.Domain == Parities:
		return Word(c.IntN(2))
	case c.kind == Float && c.IntN(20) == 0:
		return math.Float64bits([]float64{math.Inf(1), math.Inf(-1), math.NaN()}[c.IntN(3)])
	}
	return IntNum(int64(c.IntN(7) - 3)).Word(c.kind)
}

// term returns stored entry p ⊗ x.
func (c *trial) term(p int, x Word) Word {
	switch times := c.ring.Times.For[c.kind].One; {
	case c.a.Unit:
		return x
	case c.a.Vals == nil:
		return times(c.a.Iso, x)
	default:
		return times(c.a.Vals[p], x)
	}
}

func (c *trial) plus(a, b Word) Word { return c.ring.Plus.For[c.kind].One(a, b) }

func (c *trial) filled() []Word { return slices.Repeat([]Word{c.zero}, trialOrder) }

func (c *trial) rowProducts() []Word {
	y := c.filled()
	for i := range y {
		for p := c.a.Ptr[i]; p < c.a.Ptr[i+1]; p++ {
			y[i] = c.plus(y[i], c.term(p, c.x[c.a.Idx[p]]))
		}
	}
	return y
}

func (c *trial) isNaN(w Word) bool { return math.IsNaN(c.kind.Num(w).Float()) }

func (c *trial) expect(t *testing.T, got, want []Word) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b Word) bool { return c.kind.Num(a).Equal(c.kind.Num(b)) || c.isNaN(a) && c.isNaN(b) }) {
		t.Fatalf("got %x, want %x, from %+v and %x", got, want, *c.a, c.x)
	}
}

func TestPull(t *testing.T) {
	eachTrial(t, func(t *testing.T, c *trial) {
		first, y := c.IntN(3), make([]Word, trialOrder)
		c.ring.Products[c.kind].Pull(y[first:], c.a, first, c.x, c.zero)
		c.expect(t, y[first:], c.rowProducts()[first:])
	})
}

// tile lays out the first rows in groups, and the rest alone.
func (c *trial) tile() *Tile {
	tile := new(Tile)
	for top, lanes := 0, Lanes; top < trialOrder; top += lanes {
		if top >= 2*Lanes {
			lanes = 1
		}
		length := c.a.Ptr[top+1] - c.a.Ptr[top]
		tile.Bundles = append(tile.Bundles, Bundle{int32(length), int32(lanes / Lanes)})
		for lane := range lanes {
			tile.Idx = append(tile.Idx, uint16(top+lane))
		}
		for k := range length * lanes {
			p := c.a.Ptr[top+k%lanes] + k/lanes
			if tile.Idx = append(tile.Idx, uint16(c.a.Idx[p])); !c.a.Unit {
				tile.Vals = append(tile.Vals, c.a.Vals[p])
			}
		}
	}
	return tile
}

func TestPullTile(t *testing.T) {
	eachTrial(t, func(t *testing.T, c *trial) {
		if c.a.Vals == nil {
			c.a.Unit = true
		}
		y, want := c.filled(), c.rowProducts()
		c.ring.Products[c.kind].PullTile(y, c.tile(), c.x)
		for i := range y {
			if !c.a.Unit && c.isNaN(y[i]) { // the caller does such a row again
				y[i] = want[i]
			}
		}
		c.expect(t, y, want)
	})
}

// pushed returns some rows, and a matrix that is not Unit, which only a pull heeds.
func (c *trial) pushed() (rows []uint32) {
	c.a.Unit = false
	for _, i := range c.Perm(trialOrder)[:c.IntN(trialOrder)] {
		rows = append(rows, uint32(i))
	}
	return rows
}

func (c *trial) columnSums(rows []uint32, sums []Word) (reached []uint32) {
	for k, i := range rows {
		for p := c.a.Ptr[i]; p < c.a.Ptr[i+1]; p++ {
			j := c.a.Idx[p]
			sums[j], reached = c.plus(sums[j], c.term(p, c.x[k])), append(reached, j)
		}
	}
	return reached
}

func distinct(list []uint32) []uint32 { return slices.Compact(slices.Sorted(slices.Values(list))) }

func TestPush(t *testing.T) {
	eachTrial(t, func(t *testing.T, c *trial) {
		rows, want := c.pushed(), c.filled()
		reached := c.columnSums(rows, want)
		for _, touched := range [][]uint32{nil, make([]uint32, len(reached))} {
			acc := c.filled()
			n := c.ring.Products[c.kind].Push(acc, touched, c.a, rows, c.x, c.zero)
			if c.expect(t, acc, want); touched != nil && !slices.Equal(distinct(touched[:n]), distinct(reached)) {
				t.Fatalf("listed the columns %v, but reached %v", touched[:n], reached)
			}
		}
	})
}

func TestTermsAreThoseOfAPush(t *testing.T) {
	eachTrial(t, func(t *testing.T, c *trial) {
		list, rows := c.ring.Products[c.kind].Terms, c.pushed()
		for _, operand := range [][]Word{c.x, c.a.Vals} {
			for k, w := range operand {
				if c.isNaN(w) || w == c.zero {
					operand[k] = 0
				}
			}
		}
		if list == nil || c.a.Vals == nil {
			return
		}
		var wantCols []uint32
		var want []Word
		for k, i := range rows {
			for p := c.a.Ptr[i]; p < c.a.Ptr[i+1]; p++ {
				wantCols, want = append(wantCols, c.a.Idx[p]), append(want, c.term(p, c.x[k]))
			}
		}
		cols, terms := make([]uint32, len(want)+4), make([]Word, len(want)+4)
		list(cols, terms, c.a, rows, c.x)
		if c.expect(t, terms[:len(want)], want); !slices.Equal(cols[:len(want)], wantCols) {
			t.Fatalf("listed the columns %v, want %v", cols[:len(want)], wantCols)
		}
	})
}

func TestImprovingKeepsEveryTermThatCounts(t *testing.T) {
	eachTrial(t, func(t *testing.T, c *trial) {
		improving := c.ring.Products[c.kind].Improving
		if improving == nil {
			return
		}
		rows, best := c.pushed(), c.filled()
		for j := range best {
			best[j] = c.entry()
		}
		// A term that is nan may stand for one that the careful ⊗ absorbs.
		if slices.ContainsFunc(slices.Concat(c.x, c.a.Vals, []Word{c.a.Iso}), func(w Word) bool { return c.isNaN(w) || w == c.zero }) {
			return
		}
		want := slices.Clone(best)
		room := len(c.columnSums(rows, want))
		cols, terms := make([]uint32, room), make([]Word, room)
		for k := range improving(cols, terms, c.a, rows, c.x, best) {
			best[cols[k]] = c.plus(best[cols[k]], terms[k])
		}
		c.expect(t, best, want)
	})
}

func TestFolds(t *testing.T) {
	eachTrial(t, func(t *testing.T, c *trial) {
		for _, op := range []*Op{c.ring.Plus, c.ring.Times} {
			loops, start, ptr := op.For[c.kind], c.entry(), []int{0, 0, 1, 6, trialOrder}
			want, whole, byRows := make([]Word, len(ptr)-1), make([]Word, len(ptr)-1), make([]Word, len(ptr)-1)
			for i := range want {
				row := c.x[ptr[i]:ptr[i+1]]
				want[i], whole[i] = start, loops.Fold(start, row)
				for _, w := range row {
					want[i] = loops.One(want[i], w)
				}
			}
			loops.FoldRows(byRows, ptr, c.x, start)
			c.expect(t, whole, want)
			c.expect(t, byRows, want)
		}
	})
}
