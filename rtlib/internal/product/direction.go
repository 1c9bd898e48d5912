package product

import (
	"math/bits"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// The costs of the steps, in about the time that pulling one entry takes.
const (
	pushCost        = 3
	floodCost       = 2
	pushRowCost     = 3 // in pushed entries
	filteredRowCost = 2
	probeCost       = 1.5 // for an entry of a row that may stop at it
)

// The estimates assume this many threads, however many there are: the choice
// decides the form of the result, and so the rounding of later sums.
const assumedThreads = 2

// plan returns the List of x's exceptions if pushing them is the cheaper way, in
// about that many steps, and nil if pulling is. wanted is keep, if it pays to apply it.
func (v *matVec) plan(keep *entrywise.Expr) (from *store.Matrix, pushes int, wanted *filter) {
	inputs := int(v.x.Size())
	if from = v.frontier(inputs / 8); from != nil && from.Stored() == 0 {
		return from.AsList(), 0, nil
	}
	from, rows, pushes := v.countPushes(from)

	// Reading the whole mask is worth it only if pushing costs about a pass anyway.
	wanted = newFilter(v.env, keep, pushes > v.length()/16)
	push := pushCost * pushes / bandCount(assumedThreads, rows, pushes)
	if v.floods(pushes) {
		push = floodCost * pushes / assumedThreads
	}
	if v.screens() { // it costs what pulling those entries would
		push = pushes / min(assumedThreads, 1+pushes>>16)
	}
	if v.prefersPull(push, v.pullCost(wanted, pushes)) {
		return nil, pushes, wanted
	}
	if from == nil {
		from = v.frontier(inputs)
	}
	return v.env.AsList(from), pushes, wanted
}

// floods reports whether so many pushes would just mark a set, which threads can share in any way.
func (v *matVec) floods(pushes int) bool {
	return v.ring == algebra.Logical && pushes > v.length()
}

// Pushing needs the columns of a as compressed rows, and pulling needs its rows.
func (v *matVec) canPush() bool { return v.a.flipped || v.a.HasTranspose() }
func (v *matVec) canPull() bool { return !v.a.flipped || v.a.HasTranspose() }

// countPushes returns how many columns a push would walk, and how many steps that
// would take. from is nil if x has many exceptions, and comes back as a List if
// it had to be made one.
func (v *matVec) countPushes(from *store.Matrix) (_ *store.Matrix, columns, pushes int) {
	inputs, entries := int(v.x.Size()), v.a.Stored()
	if from == nil {
		return nil, inputs, entries
	}
	columns = from.Stored()
	switch {
	case !v.canPush():
		pushes = int(int64(columns) * int64(entries) / int64(inputs))
	case from.Form == store.Bits && columns > sampledRows():
		pushes = sampledEntries(v.a.transposed().formed(v.env).Pattern.Ptr, from.Bits, 0, columns)
	default:
		from = v.env.AsList(from)
		v.counted = v.rowEntries(v.a.transposed(), from.Idx)
		pushes = v.counted
	}
	return from, columns, pushes + pushRowCost*columns
}

// A frontier holds more than its share of hubs, so the average column says little of
// its cost. Listing a large one would be a pass wasted if it is then pulled.
func sampledRows() int { return stress.Threshold(1<<13, 4) }

// sampledEntries estimates the entries in the rows of set ^ flip, which has that many, from some of its words.
func sampledEntries(ptr []int, set []uint64, flip uint64, rows int) int {
	entries, seen := 0, 0
	for k, stride := 0, 16*rows/sampledRows()|1; k < (len(ptr)-1)/64; k += stride {
		for w := set[k] ^ flip; w != 0; w &= w - 1 {
			i := k<<6 + bits.TrailingZeros64(w)
			entries, seen = entries+ptr[i+1]-ptr[i], seen+1
		}
	}
	// One more row, an average one, stands in if the sample is empty.
	all := ptr[len(ptr)-1]
	return int(min(int64(all), int64(entries+all/(len(ptr)-1))*int64(rows)/int64(seen+1)))
}

// bandOf returns the rows to push as a band.
func (v *matVec) bandOf(p *store.Pattern, rows []uint32) band {
	if v.counted == 0 {
		v.counted = v.rowEntries(v.a.transposed(), rows)
	}
	return band{p.Ptr, rows, v.counted}
}

// prefersPull picks the cheaper way, unless that needs a transpose for which the
// savings so far have yet to pay.
func (v *matVec) prefersPull(push, pull int) bool {
	if push > pull {
		return v.canPull() || v.a.WorthTransposing(push-pull)
	}
	return !v.canPush() && !v.a.WorthTransposing(pull-push)
}

// rowEntries is the function of that name, in parallel.
func (v *matVec) rowEntries(m factor, rows []uint32) int {
	ptr, length := m.formed(v.env).Pattern.Ptr, work.ScatteredChunk()
	if len(rows) <= length {
		return rowEntries(ptr, rows)
	}
	var total atomic.Int64
	v.env.Ranges(len(rows), length, func(_, lo, hi int) { total.Add(int64(rowEntries(ptr, rows[lo:hi]))) })
	return int(total.Load())
}

func (v *matVec) pullCost(wanted *filter, pushes int) int {
	n, entries := v.length(), v.a.Stored()
	if !wanted.listed() && pushes < n/64 { // not even worth the counting
		return n + entries
	}
	rows := wanted.count(n)
	perRow := float64(entries) / float64(n)
	if v.ring == algebra.Logical { // a row stops at its first hit
		if wanted.applies() && !wanted.listed() && v.canPull() && rows > sampledRows() {
			// The rows that a search has yet to reach are mostly the short ones.
			perRow = float64(sampledEntries(v.a.formed(v.env).Pattern.Ptr, wanted.set, wanted.flip, rows)) / float64(rows)
		}
		perRow = probeCost * (1 + min(perRow, float64(entries)/float64(pushes+1)))
	} else if v.canPull() && rows < min(n/2, pushes) {
		perRow = float64(v.rowEntries(v.a, wanted.rows(v.env, n))) / float64(rows+1)
	}
	if perRow++; wanted.applies() {
		perRow += filteredRowCost
	}
	cost := int(float64(rows) * perRow)
	if v.x.Form == store.List {
		cost += len(v.x.Idx)
	}
	return cost / min(assumedThreads, 1+cost>>16)
}
