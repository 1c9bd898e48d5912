package ordering

import (
	"math/rand/v2"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A domain is a part of the graph that separators have cut off.
type domain struct {
	Graph
	names []uint32 // of its vertices, in the whole graph
}

// Each level of dissection takes as long as the first, and gains less.
const mostLevels = 9

// dissect halves a graph again and again, and returns for each vertex a stage that puts a separator after all that it separates.
func dissect(t *work.Team, g Graph) (stages []uint8) {
	n := g.vertices()
	stages = make([]uint8, n)
	whole, sides := domain{g, make([]uint32, n)}, make([]side, n)
	for v := range uint32(n) {
		if whole.names[v] = v; len(g.neighbours(v)) > HubDegree(n) {
			sides[v] = between
		}
	}
	domains := []domain{whole.part(sides, left)}
	for stage := uint8(mostLevels); stage > 0; stage-- {
		halves := make([]domain, 2*len(domains))
		t.Each(len(domains), func(_, k int) {
			d := domains[k]
			sides := separate(t, d.Graph, rand.New(rand.NewPCG(uint64(stage), uint64(k))))
			for v, s := range sides {
				if s == between {
					stages[d.names[v]] = stage
				}
			}
			halves[2*k], halves[2*k+1] = d.part(sides, left), d.part(sides, right)
		})
		domains = slices.DeleteFunc(halves, func(d domain) bool { return len(d.names) < stress.Threshold(400, 4) })
	}
	return stages
}

// part returns the vertices on one side.
func (d domain) part(sides []side, wanted side) domain {
	part, numbers, edges := domain{}, make([]uint32, len(sides)), 0
	for v, s := range sides {
		if s == wanted {
			numbers[v], part.names = uint32(len(part.names)), append(part.names, d.names[v])
			edges += len(d.neighbours(uint32(v)))
		}
	}
	part.Graph = Graph{make([]int, 1, len(part.names)+1), make([]uint32, 0, edges)}
	for v, s := range sides {
		if s != wanted {
			continue
		}
		for _, u := range d.neighbours(uint32(v)) {
			if sides[u] == wanted && u != uint32(v) {
				part.Idx = append(part.Idx, numbers[u])
			}
		}
		part.Ptr = append(part.Ptr, len(part.Idx))
	}
	return part
}

// A weighted graph has vertices and edges that stand for several.
type weighted struct {
	Graph
	weights, strengths []int32 // of vertices and of edges
}

// separate finds a small separator, as Karypis and Kumar do: on a coarse copy of the graph, and then again
// on each finer one, where a few moves improve it. On a regular mesh a level of a search can be better.
func separate(t *work.Team, g Graph, random *rand.Rand) []side {
	fine := weighted{g, slices.Repeat([]int32{1}, g.vertices()), slices.Repeat([]int32{1}, len(g.Idx))}
	if g.vertices() == 0 {
		return nil
	}
	return slices.MinFunc([]*cut{fine.multilevelCut(t, random), fine.grownCut(fine.farEnd(fine.farEnd(0)))}, compareCuts).sides
}

func (g weighted) multilevelCut(t *work.Team, random *rand.Rand) *cut {
	t.Poll()
	if n := g.vertices(); n > stress.Threshold(100, 4) {
		if coarse, merged := g.coarsened(random); coarse.vertices() < n-n/8 {
			coarseSides, sides := coarse.multilevelCut(t, random).sides, make([]side, n)
			for v, into := range merged {
				sides[v] = coarseSides[into]
			}
			return g.improved(sides)
		}
	}
	tries := make([]*cut, 5)
	for k := range tries {
		tries[k] = g.grownCut(random.Uint32N(uint32(g.vertices())))
	}
	return slices.MinFunc(tries, compareCuts)
}

// coarsened merges each vertex with the free neighbour that it is most strongly tied to.
func (g weighted) coarsened(random *rand.Rand) (coarse weighted, merged []uint32) {
	n := g.vertices()
	partner := slices.Repeat([]int32{none}, n)
	for v := range n {
		if partner[v] != none {
			continue
		}
		best, most := v, uint64(0)
		for e := g.Ptr[v]; e < g.Ptr[v+1]; e++ {
			if u := g.Idx[e]; partner[u] == none {
				// Chance breaks ties, or a mesh would be merged along one axis only.
				if tie := uint64(g.strengths[e])<<32/uint64(g.weights[u]) + random.Uint64()>>48; tie > most {
					best, most = int(u), tie
				}
			}
		}
		partner[v], partner[best] = int32(best), int32(v)
	}
	merged = make([]uint32, n)
	for v, u := range partner {
		if int(u) >= v {
			merged[v], merged[u] = uint32(len(coarse.weights)), uint32(len(coarse.weights))
			coarse.weights = append(coarse.weights, g.weights[v]+g.weights[u]*min(1, u-int32(v)))
		}
	}
	coarse.Graph = Graph{make([]int, 1, len(coarse.weights)+1), make([]uint32, 0, len(g.Idx))}
	coarse.strengths = make([]int32, 0, len(g.Idx))
	edgeTo := slices.Repeat([]int{none}, len(coarse.weights)) // the last edge to each
	for v, u := range partner {
		if int(u) < v {
			continue
		}
		start := len(coarse.Idx)
		for _, end := range slices.Compact([]int{v, int(u)}) {
			for e := g.Ptr[end]; e < g.Ptr[end+1]; e++ {
				if to := merged[g.Idx[e]]; edgeTo[to] >= start {
					coarse.strengths[edgeTo[to]] += g.strengths[e]
				} else if to != merged[v] {
					edgeTo[to] = len(coarse.Idx)
					coarse.Idx, coarse.strengths = append(coarse.Idx, to), append(coarse.strengths, g.strengths[e])
				}
			}
		}
		coarse.Ptr = append(coarse.Ptr, len(coarse.Idx))
	}
	return coarse, merged
}
