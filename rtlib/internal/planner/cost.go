package planner

import (
	"cmp"
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Costs are in about the time that a product with a vector takes for one stored entry.
const (
	planningCost   = 16000 // of one use of a formula
	pushCost       = 3     // for a term of a product with a sparse vector
	termCost       = 6     // for a term of a product of sparse matrices
	storeCost      = 10    // for an entry of that product
	maskedTermCost = 1.5
	gatherCost     = 1.0 / 4  // for a term of a sparse matrix times a dense one
	denseTermCost  = 1.0 / 32 // for a term of a product of dense matrices
	streamCost     = 1.0 / 2  // for reading or writing a dense entry
	mergeCost      = 6        // for an entry of a sparse entry-wise result
	transposeCost  = 6
	selectCost     = 24 // for an entry of a selection, which may be a cache miss on one thread
	backgroundCost = 3  // for a stored entry, in a product where the background counts too
)

const (
	// A plan must be this many times cheaper than the written order to replace it.
	clearGain = 1.25
	// A use that costs at most this many times the use of the formed matrix is not charged,
	// since forming would gain little time and may take much memory.
	tolerance = 1.5
	// An entry-wise result is dear if it has this many times the entries of its operands.
	dearness = 4
)

// A size is what is known or guessed of how a matrix is stored.
type size struct {
	rows, cols float64
	entries    float64 // the exceptions, or all if it is dense
	dense      bool
	back       algebra.Num
	alike      bool           // the exceptions are equal
	pattern    *store.Pattern // of compressed rows, or of those that it most resembles
}

func denseSize(rows, cols float64) size {
	return size{rows: rows, cols: cols, entries: rows * cols, dense: true}
}

func (s size) flippedIf(flip bool) size {
	if flip {
		s.rows, s.cols = s.cols, s.rows
	}
	return s
}

func (s size) isUniform() bool { return !s.dense && s.entries == 0 }

// backgroundCounts reports whether no usual semiring could skip the background.
func (s size) backgroundCounts() bool {
	back := s.back.Float()
	return !s.dense && back != 0 && !math.IsInf(back, 0)
}

// skippedIn reports whether a product in ring meets only the exceptions.
func (s size) skippedIn(ring *algebra.Ring) bool {
	return !s.dense && (s.back.Equal(ring.Zero) || ring == algebra.MaxMin || ring == algebra.MinMax)
}

// fits reports whether forming f would leave most of memory for the program's own needs.
func (p *Planner) fits(f *formula) bool {
	const bytesPerEntry, share = 12, 4
	return p.env.Fits(share * bytesPerEntry * p.forecast(f).entries)
}

// skew estimates by how much the row of a random entry is longer than a random
// row. That is what makes the square of a graph with hubs so large.
func (s size) skew() float64 {
	if s.pattern == nil || len(s.pattern.Idx) == 0 {
		return 1
	}
	const samples = 32
	ptr, entries, total := s.pattern.Ptr, len(s.pattern.Idx), 0
	for k := range samples {
		end, _ := slices.BinarySearch(ptr, int((2*int64(k)+1)*int64(entries)/(2*samples))+1)
		total += ptr[end] - ptr[end-1]
	}
	return max(1, float64(total)/samples/(float64(entries)/float64(len(ptr)-1)))
}

// sizeOf returns the size of an operand, which is a forecast if it is not formed.
func (p *Planner) sizeOf(o operand) size {
	m := o.matrix
	if f := p.unformed(m); f != nil {
		return p.forecast(f).size.flippedIf(o.flipped)
	}
	s := denseSize(float64(m.Rows), float64(m.Cols))
	if spread := parts.Of(m); spread != nil {
		s.entries, s.dense, s.back, s.alike = float64(spread.Stored()), false, m.Kind.Num(m.Back), spread.Alike()
		return s.flippedIf(o.flipped)
	}
	if m.Form != store.Draft {
		m.Tidy()
	}
	if m.Form != store.Dense {
		s.entries, s.dense, s.back, s.pattern = float64(m.Stored()), false, m.Kind.Num(m.Back), m.Pattern
		_, s.alike = m.Alike()
	}
	return s.flippedIf(o.flipped)
}

// termsOf estimates how many pairs of entries meet in a product of sparse matrices.
func termsOf(a, b size) float64 {
	terms := a.entries * b.entries / a.cols
	if a.rows > 1 && b.cols > 1 {
		// A diagonal factor has no hubs to meet those of the other.
		aSkew, bSkew := a.skew(), b.skew()
		terms *= min(math.Sqrt(aSkew*bSkew), aSkew*aSkew, bSkew*bSkew)
	}
	return min(terms, a.rows*a.cols*b.cols)
}

// productOfSizes follows the choice of kernel in package product.
func productOfSizes(ring *algebra.Ring, a, b size) (result size, cost float64) {
	result = denseSize(a.rows, b.cols)
	whole := result.entries*a.cols*denseTermCost + (a.rows*a.cols+b.rows*b.cols+result.entries)*streamCost
	if a.skippedIn(ring) && b.skippedIn(ring) {
		terms := termsOf(a, b)
		result.entries *= -math.Expm1(-terms / result.entries)
		result.dense, result.back, result.pattern = false, a.back, cmp.Or(a.pattern, b.pattern)
		if a.rows == 1 || b.cols == 1 {
			return result, min(terms*pushCost, a.entries+b.entries) + result.entries
		}
		return result, min(whole, terms*termCost+result.entries*storeCost+a.entries+a.rows)
	}
	// Let a be the one whose entries are walked, once for each column of b.
	if a.dense && !b.dense || a.isUniform() && a.rows == 1 {
		a, b = b.flippedIf(true), a.flippedIf(true)
	}
	walk := a.entries * (1 + (b.cols-1)*gatherCost)
	switch {
	case a.dense:
		return result, whole
	case b.isUniform() && a.alike:
		walk = 0
	case !a.skippedIn(ring):
		walk = (a.entries*backgroundCost + a.cols) * b.cols
	case !b.dense:
		walk = a.entries * b.cols
	}
	return result, min(whole, walk+(a.rows+result.entries)*streamCost)
}

// maskedCost returns the cost of just that many entries of a product, or of all if that is less.
func maskedCost(ring *algebra.Ring, a, b size, kept float64) float64 {
	_, cost := productOfSizes(ring, a, b)
	terms := kept * min(a.entries/a.rows*a.skew(), b.entries/b.cols*b.skew())
	if !a.dense && !b.dense {
		terms = min(terms, termsOf(a, b))
	}
	return min(cost, terms*maskedTermCost+kept*storeCost+a.entries)
}

// combined returns the size of a op b, entry by entry.
func combined(op *algebra.Op, a, b size) size {
	rows, cols := max(a.rows, b.rows), max(a.cols, b.cols)
	a, b = a.spread(rows, cols), b.spread(rows, cols)
	decides := func(s size, side algebra.Side) bool { return !s.dense && op.EffectOf(side, s.back) == algebra.Decides }
	var result size
	switch aLeads, bLeads := decides(a, algebra.Left), decides(b, algebra.Right); {
	case aLeads && (!bLeads || a.entries <= b.entries):
		result, b.back = a, a.back
	case bLeads:
		result, a.back = b, b.back
	case a.dense || b.dense:
		return denseSize(rows, cols)
	default:
		result = a
		result.entries, result.pattern = min(a.entries+b.entries, rows*cols), cmp.Or(a.pattern, b.pattern)
	}
	result.alike = false
	if fault.Catch(func() { result.back = op.Apply(a.back, b.back) }) != nil {
		return denseSize(rows, cols)
	}
	return result
}

// spread returns the size of a broadcast.
func (s size) spread(rows, cols float64) size {
	s.entries *= rows / s.rows * cols / s.cols
	s.rows, s.cols = rows, cols
	return s
}

// passCost is the cost of an entry-wise pass that gives a result of size s.
func (s size) passCost() float64 {
	if s.dense {
		return s.entries * streamCost
	}
	return s.entries * mergeCost
}
