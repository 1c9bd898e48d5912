package session

import (
	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/kernel"
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/offload"
	"github.com/blastoff-lang/bl2go/rtlib/internal/product"
	"github.com/blastoff-lang/bl2go/rtlib/internal/reduce"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// A multiplication is a product with its sparse factor, if it has one, on the left.
type multiplication struct {
	*Session
	ring              *algebra.Ring
	kind              algebra.Kind
	a, x              offload.Factor
	rows, inner, cols int
	sparse            bool // a is Compressed over a background that acts as zero, and x is not
	turned            bool // this is the transpose of what was asked for
}

func (s *Session) multiplication(ring *algebra.Ring, a, b offload.Factor) *multiplication {
	m := &multiplication{Session: s, ring: ring, kind: a.Kind | b.Kind, a: a, x: b}
	if m.sparse = m.isSparse(a, b); !m.sparse && m.isSparse(b, a) {
		m.a, m.x, m.sparse, m.turned = b.Transposed(), a.Transposed(), true, true
	}
	m.rows, m.inner = m.a.Dims()
	_, m.cols = m.x.Dims()
	return m
}

func (m *multiplication) isSparse(a, x offload.Factor) bool {
	if a.Form != store.Compressed || x.Form == store.Compressed {
		return false
	}
	back := a.Kind.Num(a.Back)
	if back.Equal(m.ring.Zero) {
		return true
	}
	// The background may lose to every entry, as 0 does among capacities.
	if !product.Skips(m.ring, a.Back, a.Matrix, a.Matrix) {
		return false
	}
	low, high := entrywise.Of(back), entrywise.Of(x.Matrix)
	if m.ring == algebra.MinMax {
		low, high = high, low
	}
	wins := entrywise.Not(apply(algebra.LessEq, low, high))
	if x.Form == store.Resident {
		return !offload.Any(m.env, wins)
	}
	return !reduce.Any(m.env, wins)
}

// isExact reports whether ⊕ can neither round nor fail, so that terms may come in any order.
func (m *multiplication) isExact() bool { return !m.ring.Declared && m.ring != algebra.Arithmetic }

type ringKey struct {
	ring    *algebra.Ring
	kind    algebra.Kind
	swapped bool
}

func (m *multiplication) kernelRing() *kernel.Ring {
	key := ringKey{m.ring, m.kind, m.turned && m.ring.Declared}
	if m.rings[key] == nil {
		r := kernel.NewRing(function(m.ring.Plus, m.kind, false), function(m.ring.Times, m.kind, key.swapped))
		if m.kind == algebra.Float && m.ring == algebra.Arithmetic {
			r.OnlyFinite()
		}
		if m.kind == algebra.Float && !m.ring.Declared {
			r.Hasten()
		}
		m.rings[key] = r
	}
	return m.rings[key]
}

// Multiply implements offload.Device.
func (s *Session) Multiply(ring *algebra.Ring, a, b offload.Factor, keep *entrywise.Expr) *store.Matrix {
	m := s.multiplication(ring, a, b)
	if m.sparse {
		m.a.Matrix = s.env.AsKind(m.a.Matrix, m.kind)
		m.sparse = m.a.Form == store.Compressed // unless its entries have rounded to the background
	}
	var y kernel.Array
	switch {
	case !m.sparse && stress.Device && max(a.Size(), b.Size(), int64(m.rows)*int64(m.cols)) > mostUnderStress:
		fault.Raise("this product falls back to the host, since it is too large to make dense")
	case !m.sparse:
		y.Buffer = s.queue.Dense(m.kernelRing(), m.table(m.a), m.table(m.x), m.rows, m.inner, m.cols)
	case m.cols == 1 && m.isExact():
		y = m.fromFrontier(keep, false)
	default:
		y = m.pull(m.rowByRow(m.x))
	}
	v := s.held(m.rows*m.cols, y)
	l := store.Layout{Rows: m.rows, Cols: m.cols, Kind: m.kind}
	if m.turned {
		if l = l.Flipped(); !l.IsVector() {
			v = s.later(v.size, kernel.Load(v.borrowed().array, kernel.Transpose(l.Dims())), false)
		}
	}
	v.truths = ring.Domain == algebra.Truths || ring.Domain == algebra.Parities
	return s.finish(l, v)
}

// Witnesses implements offload.Device.
func (s *Session) Witnesses(a, x offload.Factor, keep *entrywise.Expr) *store.Matrix {
	m := s.multiplication(algebra.Logical, a, x)
	if !m.sparse || m.turned {
		if !stress.Device {
			return nil
		}
		m = &multiplication{Session: s, ring: algebra.Logical, a: a, x: x}
		m.a.Matrix = s.env.AsRows(a.Fetched(), 0)
		m.rows, m.inner = a.Dims()
	}
	return s.finish(store.Layout{Rows: m.rows, Cols: 1}, s.held(m.rows, m.fromFrontier(keep, true)))
}

// Count implements product.Counter.
func (s *Session) Count(marked, walked, b *store.Pattern) *store.Matrix {
	rows := len(walked.Ptr) - 1
	if !takesCount(walked) {
		return nil
	}
	return s.finish(store.Layout{Rows: rows, Cols: 1}, s.held(rows, kernel.Array{Buffer: s.queue.Count(marked, walked, b)}))
}

// stored returns an array with the entries of x, as flags or as words.
func (s *Session) stored(x *entrywise.Expr, flags bool) kernel.Array {
	if m, spent := entrywise.Whole(x); m != nil {
		v := s.valueOf(m, spent)
		if v.flags != flags {
			v = s.later(v.size, v.node, flags).borrowed()
		}
		return v.computed()
	}
	return s.later(int(entrywise.Layout(x).Size()), s.nodeOf(x), flags).borrowed().computed()
}

// entries returns the array of the matrix in f, which is not transposed.
func (m *multiplication) entries(f offload.Factor, flags bool) kernel.Array {
	var x store.Operand = f.Matrix
	if f.Own || f.Lent { // which here says only that no copy is to be kept
		x = store.Spent{Matrix: f.Matrix}
	}
	return m.stored(entrywise.AsKind(entrywise.Of(x), m.kind), flags)
}

func (m *multiplication) table(f offload.Factor) kernel.Table {
	t := kernel.Table{Buffer: m.entries(f, false).Buffer, Down: f.Cols, Across: 1}
	if f.Flipped {
		t.Down, t.Across = t.Across, t.Down
	}
	return t
}

// rowByRow returns the words of what f stands for.
func (m *multiplication) rowByRow(f offload.Factor) kernel.Array {
	words := m.entries(f, false)
	if !f.Flipped || f.IsVector() {
		return words
	}
	return m.later(int(f.Size()), kernel.Load(words, kernel.Transpose(f.Dims())), false).borrowed().computed()
}

// compressed returns the rows of what a sparse factor stands for.
func (m *multiplication) compressed(f offload.Factor) *store.Matrix {
	if f.Flipped {
		return m.env.Transpose(f.Matrix)
	}
	return f.Matrix
}

func (m *multiplication) pull(x kernel.Array) kernel.Array {
	return kernel.Array{Buffer: m.queue.Pull(m.env, m.kernelRing(), m.compressed(m.a), x.Buffer, m.cols)}
}

// fromFrontier multiplies by a vector in an exact semiring, and pushes if that has few edges.
// With witnesses set it gives those, and otherwise may ignore keep.
func (m *multiplication) fromFrontier(keep *entrywise.Expr, witnesses bool) kernel.Array {
	// A push costs several times a pull for each edge, and a search of rows reads few of theirs.
	const pushCost, pushCostInSearch, hostAdvantage = 4, 16, 4
	searches, limit := m.ring == algebra.Logical, m.a.Stored()/pushCost
	var wanted kernel.Array
	if searches {
		wanted, limit = m.wanted(keep), m.a.Stored()/pushCostInSearch
	}
	x := m.entries(m.x, searches)

	// The other direction needs a transpose, which the host makes once the want of it has cost as much.
	hasBoth := m.a.HasTranspose()
	if !hasBoth && m.a.Flipped {
		limit = m.a.Stored()
	}
	if hasBoth || m.a.Flipped {
		f := m.queue.Frontier(m.compressed(m.a.Transposed()), x, limit)
		defer m.queue.Close(f)
		if m.noteRounds(1, f.Edges, m.rows/256+1<<14); !hasBoth && m.a.WorthTransposing(f.Edges/hostAdvantage) {
			m.compressed(m.a)
		}
		if f.Edges <= limit {
			return m.push(f, wanted, witnesses)
		}
	} else if m.a.WorthTransposing(m.a.Stored() / pushCostInSearch) {
		m.compressed(m.a.Transposed())
	}
	if !searches {
		return m.pull(x)
	}
	y := m.allocate(m.rows, !witnesses)
	m.queue.Search(m.compressed(m.a), x, wanted.Buffer, y)
	return y
}

func (m *multiplication) push(f *kernel.Frontier, wanted kernel.Array, witnesses bool) (y kernel.Array) {
	var ring *kernel.Ring
	switch {
	case witnesses:
		y = m.filled(m.rows, ^algebra.Word(0), false)
	case m.ring == algebra.Logical:
		y = m.filled(m.rows, 0, true)
	default:
		y, ring = m.filled(m.rows, m.a.Back, false), m.kernelRing()
	}
	m.queue.Push(ring, f, wanted.Buffer, y)
	return y
}

// wanted returns the flags of keep, which may be nil.
func (m *multiplication) wanted(keep *entrywise.Expr) kernel.Array {
	if keep == nil {
		return kernel.Array{}
	}
	if entrywise.HasDeferred(keep) || !canTranslate(keep) {
		keep = entrywise.Of(entrywise.Peek(m.env, keep))
	}
	return m.stored(keep, true)
}
