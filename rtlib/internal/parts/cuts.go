package parts

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// cuts give rank r the rows from cuts[r] up to cuts[r+1]. No block has just one row,
// which kernels would take for a vector.
type cuts []int

func (c cuts) of(rank int) (lo, hi int) { return c[rank], c[rank+1] }

// owner returns the rank that has row i.
func (c cuts) owner(i int) int {
	next, _ := slices.BinarySearch(c, i+1)
	return next - 1
}

// scaled returns where each rank's entries start in a dense matrix of that width.
func (c cuts) scaled(cols int) []int {
	starts := make([]int, len(c))
	for r, row := range c {
		starts[r] = row * cols
	}
	return starts
}

// A census counts the exceptions in each grain of rows. Cuts fall between grains.
type census struct {
	rows   int
	shift  uint // a grain is 1<<shift rows
	counts []int
}

func newCensus(rows int) *census {
	// With 64 rows or more to a grain, a rank's part of a set of bits is whole words.
	c := &census{rows: rows, shift: 6}
	if stress.Parts && rows < 1<<8 {
		c.shift = 1
	}
	const mostGrains = 1 << 14
	for rows>>c.shift > mostGrains {
		c.shift++
	}
	c.counts = make([]int, rows>>c.shift+1)
	return c
}

func (c *census) add(rows []uint32) {
	for _, i := range rows {
		c.counts[i>>(c.shift&31)]++
	}
}

// pool adds the other ranks' counts to this one's, and returns the sum of them all.
func (c *census) pool(g *collective.Group) (total int) {
	all := collective.AllGather(g, c.counts)
	clear(c.counts)
	for _, counts := range all {
		for grain, n := range counts {
			c.counts[grain] += n
			total += n
		}
	}
	return total
}

// load estimates the work on a grain. A row costs a product as much as a few entries.
func (c *census) load(grain int) int {
	const rowCost = 4
	return c.counts[grain] + rowCost<<c.shift
}

// balanced returns cuts that share the load about equally among so many ranks.
func (c *census) balanced(ranks int) cuts {
	total := 0
	for grain := range c.counts {
		total += c.load(grain)
	}
	result, grain, before := make(cuts, ranks+1), 0, 0
	for r := 1; r <= ranks; r++ {
		for ; grain < len(c.counts) && before+c.load(grain)/2 <= total*r/ranks; grain++ {
			before += c.load(grain)
		}
		if result[r] = grain << c.shift; result[r] >= c.rows-1 {
			result[r] = c.rows
		}
	}
	return result
}

// heaviest returns the greatest load that a rank has under those cuts.
func (c *census) heaviest(under cuts) int {
	loads := make([]int, len(under))
	for grain := range c.counts {
		loads[under.owner(grain<<c.shift)] += c.load(grain)
	}
	return slices.Max(loads)
}

// owners returns the rank that has each grain under those cuts.
func (c *census) owners(under cuts) []int32 {
	owners := make([]int32, len(c.counts))
	for grain := range owners {
		owners[grain] = int32(under.owner(min(grain<<c.shift, c.rows-1)))
	}
	return owners
}

// Cut returns m, which every rank holds alike, as a Parted matrix if it is large and
// sparse. Otherwise it returns m. Nothing is sent.
func Cut(env *store.Env, m *store.Matrix) *store.Matrix {
	if env.Ranks == nil || m.Form != store.Compressed || !isLarge(m.Layout, m.Stored()) {
		return m
	}
	count, ptr := newCensus(m.Rows), m.Pattern.Ptr
	for grain := range count.counts {
		count.counts[grain] = ptr[min((grain+1)<<count.shift, m.Rows)] - ptr[grain<<count.shift]
	}
	c := count.balanced(env.Ranks.Size)
	all := summary{report: report{alike: m.Vals == nil, iso: m.Iso}}
	for _, row := range c {
		all.starts = append(all.starts, ptr[row])
	}
	lo, hi := c.of(env.Ranks.Rank)
	p := newMatrix(env, m.Layout, c, rowRange(m, lo, hi), all)
	if !stress.Parts && !stress.Apart { // the block keeps the arrays alive in any case
		p.whole = m.Copy()
	}
	return p.header()
}

// Stir cuts most matrices, whatever their form, for stress.Parts.
func Stir(env *store.Env, m *store.Matrix) {
	const largest = 1 << 20
	isStored := m.Form == store.Dense && m.Size() < largest || m.Form == store.Compressed
	staysWhole := (m.Rows+2*m.Cols)%7 == 0 // so that the two sorts meet
	if env.Ranks == nil || !isStored || m.IsVector() || m.IsView() || staysWhole {
		return
	}
	if p := Cut(env, env.AsRows(m.Copy(), m.Background())); p.Form == store.Parted {
		m.Become(p)
	}
}

// recut returns the rows that this rank would have under other cuts.
func (m *Matrix) recut(to cuts) *store.Matrix {
	g := m.env.Ranks
	if slices.Equal(to, m.cuts) {
		return m.block
	}
	// overlap returns, counted from the first of mine, the rows that are in theirs too.
	overlap := func(mine, theirs cuts, r int) (lo, hi int) {
		first, end := mine.of(g.Rank)
		return min(max(theirs[r], first), end) - first, min(max(theirs[r+1], first), end) - first
	}
	held, lengths := rowLengths(m.block), make([]uint32, to[g.Rank+1]-to[g.Rank])
	send, receive := make([][]uint32, g.Size), make([][]uint32, g.Size)
	for r := range g.Size {
		lo, hi := overlap(m.cuts, to, r)
		send[r] = held[lo:hi]
		lo, hi = overlap(to, m.cuts, r)
		receive[r] = lengths[lo:hi]
	}
	collective.AllToAll(g, send, receive)

	ptr := m.offsets(lengths)
	all, out, in := m.room(ptr[len(lengths)]), make([]entries, g.Size), make([]entries, g.Size)
	for r := range g.Size {
		lo, hi := overlap(m.cuts, to, r)
		out[r] = entriesOf(m.block).slice(m.block.Pattern.Ptr[lo], m.block.Pattern.Ptr[hi])
		lo, hi = overlap(to, m.cuts, r)
		in[r] = all.slice(ptr[lo], ptr[hi])
	}
	exchange(g, out, in, func(e entries) []uint32 { return e.idx })
	if !m.alike {
		exchange(g, out, in, func(e entries) []word { return e.vals })
	}
	return m.rows(ptr, all)
}

// exchange is an all-to-all of one array of each parcel.
func exchange[P, T any](g *collective.Group, out, in []P, array func(P) []T) {
	send, receive := make([][]T, g.Size), make([][]T, g.Size)
	for r := range g.Size {
		send[r], receive[r] = array(out[r]), array(in[r])
	}
	collective.AllToAll(g, send, receive)
}

func rowLengths(m *store.Matrix) []uint32 {
	lengths := make([]uint32, m.Rows)
	for i := range lengths {
		lengths[i] = uint32(m.Pattern.Ptr[i+1] - m.Pattern.Ptr[i])
	}
	return lengths
}

// offsets is the inverse of rowLengths.
func (m *Matrix) offsets(lengths []uint32) []int {
	ptr := store.Make[int](m.env, m.layout, len(lengths)+1)
	for i, n := range lengths {
		ptr[i+1] = ptr[i] + int(n)
	}
	return ptr
}

// allOffsets returns the offsets that the rows of the whole matrix would have.
func (m *Matrix) allOffsets() []int {
	g, lengths := m.env.Ranks, make([]uint32, m.layout.Rows)
	copy(lengths[m.cuts[g.Rank]:], rowLengths(m.block))
	collective.Complete(g, lengths, m.cuts)
	return m.offsets(lengths)
}
