package session

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/offload"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// This file decides what the device takes. Costs are in the time that the host's threads
// take over one entry of a chain.

const (
	leastChain   = 1 << 18 // entries; the host is done with fewer before a launch and a wait are
	leastSparse  = 1 << 20 // terms of a sparse product
	pulledShare  = 64      // a sum is only pulled, which pays if its frontier has one in so many of the edges
	transferCost = 8       // of a word, either way

	mostUnderStress = 1 << 24 // entries that a test may have made dense
)

// A placement is what a call has learnt of where its work belongs.
type placement struct {
	// savings is what the device has saved or would have saved on dense work, less the cost of
	// fetching. Operands are sent once that covers them, so no one operation has to.
	savings int

	// A round costs the device a pass over the vectors, and the host only the frontier's edges.
	// So a search that stays narrow goes back to the host, and has to widen more to come again.
	narrowRounds, retreats int
	pulls                  int // of sums, whose kernels do not count their frontiers
}

func (p *placement) hasRetreated() bool {
	const patience = 64
	return p.narrowRounds >= patience && !stress.Device
}

// noteRounds notes so many rounds that are like one with a frontier of that size. The host is quicker up to narrow.
func (p *placement) noteRounds(rounds, size, narrow int) {
	if size > narrow {
		p.narrowRounds = 0
	} else if p.narrowRounds += rounds; p.hasRetreated() {
		p.retreats++
	}
}

// wideEnough returns the edges from which a frontier on the host moves to the device. That is
// early, while the vectors of its search are still lists, which are cheap to send.
func (p *placement) wideEnough(length int) int {
	return max(length/1024, 1<<12) << (4 * min(p.retreats, 4))
}

func (p *placement) noteFetch(words int) { p.savings = max(0, p.savings-2*transferCost*words) }

// pays reports whether work that would save so much, with the like before it, is worth sending so many words for.
func (p *placement) pays(saving, words int) bool {
	price := transferCost * words
	if p.savings < 4*price { // old savings must not pay for a loop that has changed its ways
		p.savings += saving
	}
	return p.savings+saving >= 2*price
}

func (s *Session) takesChain(x *entrywise.Expr) bool {
	size := entrywise.Layout(x).Size()
	var largest, words int64
	var resident, hasLines, hasList bool
	entrywise.HasLeaf(x, func(m *store.Matrix) bool {
		largest, resident, hasLines = max(largest, m.Size()), resident || m.Form == store.Resident, hasLines || m.HasLines()
		hasList, words = hasList || m.Form != store.Dense, words+m.Size()
		return false
	})
	switch {
	case size < 2 || largest == 0 || entrywise.HasDeferred(x) || entrywise.HasAwaited(x) || !canTranslate(x):
		return false
	case stress.Device:
		return size <= mostUnderStress && (!hasLines || resident && size <= 1<<16)
	case hasLines || largest < size || s.hasRetreated(): // the host need not visit every entry, or the planner not form them
		return false
	}
	return resident || size >= leastChain && !hasList && s.pays(int(words), int(words+size))
}

// Takes implements offload.Device.
func (s *Session) Takes(ring *algebra.Ring, a, b offload.Factor) bool {
	m := s.multiplication(ring, a, b)
	size := int64(m.rows) * int64(m.cols)
	hasKernel := canApply(ring.Plus, m.kind) && canApply(ring.Times, m.kind)
	switch {
	case size == 0 || m.inner == 0:
		return false
	case stress.Device && !hasKernel:
		fault.Raise("this product falls back to the host, since the functions of #%s are not plain arithmetic", ring.Name)
	case stress.Device || !hasKernel:
		return hasKernel
	case m.sparse:
		return m.takesSparse()
	}
	return m.takesDense()
}

func (m *multiplication) takesSparse() bool {
	x, edges := m.x, m.a.Stored()
	switch {
	case x.Form == store.Resident:
		if m.cols == 1 && !m.isExact() && !m.hasRetreated() {
			m.sampleFrontier()
		}
		return !m.hasRetreated()
	case edges*m.cols < leastSparse || edges < m.rows+m.inner: // or the vectors cost more to move than to multiply
		return false
	case x.Lent: // and here they move every time
		return x.Form == store.Dense && edges >= transferCost*(m.rows+m.inner)
	case x.Form == store.Dense:
	case !x.IsVector():
		return false
	case m.a.Kind.Num(m.a.Back).Equal(x.Kind.Num(x.Back)):
		if from := m.frontierEdges(); from < m.wideEnough(m.rows) || !m.isExact() && from < edges/pulledShare<<min(m.retreats, 5) {
			return false
		}
	}
	m.narrowRounds = 0
	return true
}

// sampleFrontier counts, now and then, the entries of a Resident vector that a sum has terms for.
func (m *multiplication) sampleFrontier() {
	const every = 16
	if m.pulls++; m.pulls%every != 0 {
		return
	}
	if count, ok := m.Sum(algebra.Arithmetic, apply(algebra.NotEqual, entrywise.Of(m.x.Matrix), entrywise.Of(m.ring.Zero))); ok {
		m.noteRounds(every, int(count.Int()), m.inner/pulledShare/2)
	}
}

// frontierEdges returns about how many edges leave the exceptions of a vector on the host.
func (m *multiplication) frontierEdges() (edges int) {
	if count := m.x.Stored(); count > 1<<16 || !m.a.Flipped && !m.a.HasTranspose() {
		return int(float64(count) * float64(m.a.Stored()) / float64(m.inner))
	}
	ptr := m.compressed(m.a.Transposed()).Pattern.Ptr
	for _, i := range m.env.AsList(m.x.Matrix).Idx {
		edges += ptr[i+1] - ptr[i]
	}
	return edges
}

func (m *multiplication) takesDense() bool {
	const termsPerEntry = 16 // that the host's vector kernels add in the time of an entry of a chain
	size, read, sent := m.rows*m.cols, 0, 0
	for _, f := range []offload.Factor{m.a, m.x} {
		if f.HasLines() {
			return false
		}
		if read += int(f.Size()); f.Form != store.Resident {
			sent += int(f.Size())
		}
	}
	switch {
	case size > 4*read: // an outer product, which the planner may never need to form
		return false
	case 2*sent <= read: // the host would have more to fetch
		return !m.hasRetreated()
	}
	work := int(min(float64(size)*float64(m.inner)/termsPerEntry, 1<<60)) + read
	if m.a.Lent {
		return work >= 4*leastChain && work >= 2*transferCost*(sent+size)
	}
	return work >= 4*leastChain && m.pays(work, sent+size)
}

func takesCount(walked *store.Pattern) bool {
	return len(walked.Idx) >= leastSparse || stress.Device && len(walked.Idx) > 0
}
