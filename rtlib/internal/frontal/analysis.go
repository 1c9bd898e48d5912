package frontal

import (
	"errors"
	"math/bits"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/balanced"
	"github.com/blastoff-lang/bl2go/rtlib/internal/ordering"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Why there are no factors.
var (
	ErrSingular = errors.New("the matrix is singular")
	ErrTooDear  = errors.New("the factors would cost more than the limit")
)

// favour is by how many doublings an entry must beat the diagonal to take its place. A symmetric pattern is worth keeping.
const favour = 3

// An Analysis is all that is decided before any arithmetic. Unknown v is row v with column match[v].
type Analysis struct {
	*ordering.Tree
	Symmetric bool // its factors are

	given          balanced.Rows
	scaling        balanced.Scaling
	match, unknown []uint32 // each the inverse of the other
	blocks         []uint32 // by unknown; nil if there is one
}

// Analyse plans the factors of a, which has at least one row, and may be symmetric to within rounding.
func Analyse(env *store.Env, a balanced.Rows, symmetric bool, limit ordering.Cost) (*Analysis, error) {
	const bytesForEachEntry = 40
	store.Reserve(env, layoutOf(a), bytesForEachEntry*float64(len(a.Idx)+3*a.N))
	an, graph := &Analysis{given: a}, ordering.Graph{Ptr: a.Ptr, Idx: a.Idx}
	if symmetric {
		an.scaling, an.Symmetric = balanced.ByDiagonal(a, favour)
	}
	if an.Symmetric {
		an.match = balanced.DenseRows(nil, a.N).Idx
		an.unknown = an.match
	} else {
		if an.scaling, an.match = balanced.ByMatching(env.Team, a, favour); an.match == nil {
			return nil, ErrSingular
		}
		graph = an.withinBlocks(env)
		an.shrinkHubs()
		limit = ordering.Cost{Entries: limit.Entries / 2, Terms: limit.Terms / 2}
	}
	if an.Tree = ordering.Order(env.Team, graph, an.blocks, limit); an.Tree == nil {
		return nil, ErrTooDear
	}
	if !an.Symmetric {
		an.Entries, an.Terms, an.Fill = 2*an.Entries, 2*an.Terms, 2*an.Fill-float64(a.N)
	}
	return an, nil
}

// With returns the analysis of a symmetric matrix with the same pattern, or nil if its diagonal does not allow that.
func (an *Analysis) With(a balanced.Rows) *Analysis {
	other, ok := *an, false
	other.given = a
	if other.scaling, ok = balanced.ByDiagonal(a, favour); !ok {
		return nil
	}
	return &other
}

// Permutations returns the rows in the order of elimination, and the place of each column in it.
func (an *Analysis) Permutations() (rows, placeOf []uint32) {
	placeOf = make([]uint32, len(an.unknown))
	for col, v := range an.unknown {
		placeOf[col] = an.Place[v]
	}
	return an.Order, placeOf
}

func layoutOf(a balanced.Rows) store.Layout {
	return store.Layout{Rows: a.N, Cols: a.N, Kind: algebra.Float}
}

// withinBlocks finds the blocks, and returns the undirected graph of the unknowns within them.
func (an *Analysis) withinBlocks(env *store.Env) ordering.Graph {
	a := an.given
	an.unknown = make([]uint32, a.N)
	for v, col := range an.match {
		an.unknown[col] = uint32(v)
	}
	graph := ordering.Graph{Ptr: a.Ptr, Idx: make([]uint32, len(a.Idx))}
	for p, col := range a.Idx {
		graph.Idx[p] = an.unknown[col]
	}
	blocks, count := ordering.Blocks(env.Team, graph)
	if count > 1 {
		an.blocks = blocks
	}
	return ordering.Undirected(graph, blocks)
}

// shrinkHubs scales down the columns that have an entry in very many rows. They come last and gather
// a term from each, and every pivot before them would look small beside that.
func (an *Analysis) shrinkHubs() {
	counts := make([]uint32, an.given.N)
	for _, col := range an.given.Idx {
		counts[col]++
	}
	if most := uint32(ordering.HubDegree(len(counts))); slices.Max(counts) > most {
		for col, count := range counts {
			if count > most {
				an.scaling.ColShifts[col] -= bits.Len32(count)
			}
		}
	}
}

// An entry is one of the balanced matrix, by the places of its row and column.
type entry struct {
	row, col uint32
	value    float64
}

// dealt returns the entries within blocks, by the front that first needs them: those of front f are from starts[f] to starts[f+1].
func (an *Analysis) dealt(a balanced.Rows) (entries []entry, starts []int) {
	frontAt := make([]uint32, a.N)
	for f := range an.Parent {
		places, pivots := an.Front(f)
		for _, place := range places[:pivots] {
			frontAt[place] = uint32(f)
		}
	}
	_, placeOf := an.Permutations()
	each := func(visit func(front uint32, e entry)) {
		for v, row := range an.Place {
			cols, vals := a.Row(v)
			for p, j := range cols {
				isOutside := an.blocks != nil && an.blocks[an.unknown[j]] != an.blocks[v]
				if col := placeOf[j]; !isOutside && (row <= col || !an.Symmetric) {
					visit(frontAt[min(row, col)], entry{row, col, vals[p]})
				}
			}
		}
	}
	starts = make([]int, len(an.Parent)+2)
	each(func(front uint32, _ entry) { starts[front+2]++ })
	for f := range an.Parent {
		starts[f+2] += starts[f+1]
	}
	entries = make([]entry, starts[len(starts)-1])
	each(func(front uint32, e entry) { entries[starts[front+1]], starts[front+1] = e, starts[front+1]+1 })
	return entries, starts
}
