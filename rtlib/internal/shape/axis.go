// Package shape moves entries about without computing with them: selection,
// assignment, and the functions that make and rearrange matrices.
package shape

import (
	"slices"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

type word = algebra.Word

// An Axis is the rows, or the columns, that a selection takes, in order.
type Axis struct {
	Len   int
	Start int      // of a run of consecutive indices
	At    []uint32 // the indices otherwise
	Same  bool     // every index is Start
	Block int      // the height or width of one block

	rising bool // At is known to be in order, and so without repeats
}

// Run returns the axis of n consecutive indices.
func Run(start, n int) Axis { return Axis{Len: n, Start: start, Block: n} }

// Index returns the k-th index.
func (a Axis) Index(k int) int {
	switch {
	case a.At != nil:
		return int(a.At[k])
	case a.Same:
		return a.Start
	}
	return a.Start + k
}

// Unless returns a or, for a dimension that is broadcast, its only index.
func (a Axis) Unless(broadcast bool) Axis {
	if broadcast {
		return Run(0, 1)
	}
	return a
}

func (a Axis) isRun() bool { return a.At == nil && !a.Same }

// Covers reports whether a is every index below n, in order.
func (a Axis) Covers(n int) bool { return a.isRun() && a.Len == n }

// List returns the indices, to be read only.
func (a Axis) List() []uint32 {
	if a.At != nil {
		return a.At
	}
	at, step := store.Uncleared[uint32](nil, store.Layout{Rows: a.Len, Cols: 1}, a.Len), int(algebra.Bit(!a.Same))
	for k := range at {
		at[k] = uint32(a.Start + k*step)
	}
	return at
}

// Whole returns n as an integer; what says what it is for.
func Whole(n algebra.Num, what string) int64 {
	i, ok := n.Whole()
	if !ok {
		fault.Raise("%s must be a whole number, not %v", what, n)
	}
	return i
}

// CheckBlock raises a fault unless block places from corner on lie within the
// rows (dim 0) or columns (dim 1) of a matrix.
func CheckBlock(of store.Operand, dim int, corner, block int64) {
	limit, name := int64(extent(of, dim)), [2]string{"row", "column"}[dim]
	switch {
	case corner >= 0 && corner <= limit-block:
	case block == 1:
		fault.Raise("%s %d is out of range for a %s matrix", name, corner, store.ShapeOf(of))
	default:
		fault.Raise("%d %ss from %s %d are out of range for a %s matrix", block, name, name, corner, store.ShapeOf(of))
	}
}

// NewAxis returns the axis of the blocks that start at corners, in the rows
// (dim 0) or columns (dim 1) of a matrix.
func NewAxis(env *store.Env, of store.Operand, dim int, corners *store.Matrix, block int64) Axis {
	if block < 0 || block > store.MaxDim {
		fault.Raise("a selection cannot have a %s of %d", [2]string{"height", "width"}[dim], block)
	}
	if corners.Cols != 1 && corners.Size() > 0 {
		fault.Raise("indices must be a column, not %s", corners.Shape())
	}
	a := Axis{Len: store.Shaped(corners.Size()*block, 1, 0, 0).Rows, Block: int(block)}
	check := func(w word) int {
		corner := Whole(corners.Kind.Num(w), "an index")
		CheckBlock(of, dim, corner, block)
		return int(corner)
	}
	if corners.Tidy().Form == store.Uniform && block == 1 {
		a.Start, a.Same = check(corners.Back), true
		return a
	}
	words := env.AsDense(corners).Vals
	if len(words) <= 1 || block == 0 {
		for _, w := range words {
			a.Start = check(w)
		}
		return a
	}
	if corners.Counts() && block == 1 && a.Len <= extent(of, dim)-check(words[0]) {
		a.Start = check(words[0])
		return a
	}
	a.At = store.Uncleared[uint32](env, corners.Layout, a.Len)
	if corners.Kind == algebra.Int && block == 1 {
		a.rising = narrow(env, a.At, words, word(extent(of, dim)), check)
	} else {
		for k, w := range words {
			corner := check(w)
			for step := range a.Block {
				a.At[k*a.Block+step] = uint32(corner + step)
			}
		}
		a.rising = rises(a.At)
	}
	if consecutive := a.rising && int(a.At[a.Len-1]-a.At[0]) == a.Len-1; !consecutive {
		return a
	}
	// A variable that holds a range is likely to be used as one again.
	if a.Start, a.At = int(a.At[0]), nil; block == 1 && a.Len > stress.Threshold(64, 1) {
		corners.NoteCounting()
	}
	return a
}

// narrow copies integers to at, and reports whether they rise. It gives refuse the first that is not below limit.
func narrow(env *store.Env, at []uint32, words []word, limit word, refuse func(word) int) (rising bool) {
	var falls atomic.Bool
	env.Ranges(len(words), work.Chunk()/2, func(_, lo, hi int) {
		part := at[lo:hi]
		for k, w := range words[lo:hi] {
			if w >= limit {
				refuse(w)
			}
			part[k] = uint32(w)
		}
		if lo > 0 && words[lo-1] >= words[lo] || !rises(part) {
			falls.Store(true)
		}
	})
	return !falls.Load()
}

func rises(indices []uint32) bool {
	for k := 1; k < len(indices); k++ {
		if indices[k-1] >= indices[k] {
			return false
		}
	}
	return true
}

// extent returns the number of rows (dim 0) or columns (dim 1).
func extent(of store.Operand, dim int) int {
	rows, cols := of.Dims()
	return [2]int{rows, cols}[dim]
}

// RunWithin returns the axis of n consecutive blocks of 1, or of one larger
// block. It reports whether they are in range; NewAxis words the error if not.
func RunWithin(of store.Operand, dim int, start, n, block int64) (Axis, bool) {
	limit := int64(extent(of, dim))
	single := n == 1 || block == 1
	if !single || uint64(block) > uint64(limit) || start < 0 || start > limit-n*block {
		return Axis{}, false
	}
	return Axis{Len: int(n * block), Start: int(start), Block: int(block)}, true
}

// An inverse tells where in an axis an index stands.
type inverse struct {
	Axis
	indices []uint32 // sorted
	places  []word   // of each, rising among equal indices
	first   []uint32 // by index, 1 + its first position in indices; nil if too costly
}

// invert prepares for about that many look-ups of indices below limit.
func (a Axis) invert(env *store.Env, limit, lookups int) *inverse {
	inv := &inverse{Axis: a}
	if a.isRun() {
		return inv
	}
	l := store.Layout{Rows: a.Len, Cols: 1}
	inv.indices, inv.places = slices.Clone(a.List()), store.Make[word](env, l, a.Len)
	for k := range inv.places {
		inv.places[k] = word(k)
	}
	env.Scratch(0).SortEntries(inv.indices, inv.places, limit)
	if limit/16 <= lookups {
		inv.first = store.Make[uint32](env, l, limit)
		for p, i := range slices.Backward(inv.indices) {
			inv.first[i] = uint32(p + 1)
		}
	}
	return inv
}

// find returns the places of index i in an axis that is not a run.
func (inv *inverse) find(i uint32) []word {
	var lo int
	if inv.first == nil {
		lo, _ = slices.BinarySearch(inv.indices, i)
	} else if lo = int(inv.first[i]) - 1; lo < 0 {
		return nil
	}
	hi := lo
	for hi < len(inv.indices) && inv.indices[hi] == i {
		hi++
	}
	return inv.places[lo:hi]
}

// last returns the last place of index i, or -1.
func (inv *inverse) last(i int) int {
	if !inv.isRun() {
		if places := inv.find(uint32(i)); len(places) > 0 {
			return int(places[len(places)-1])
		}
	} else if k := i - inv.Start; 0 <= k && k < inv.Len {
		return k
	}
	return -1
}
