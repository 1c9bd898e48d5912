// Package ordering chooses the order in which a sparse matrix is eliminated.
//
// Eliminating a vertex of the matrix's graph joins all its neighbours, and each new
// edge is an entry of the factors. Taking a vertex of least degree keeps those few
// (degree.go). On a solid mesh it is better still to leave small separators for
// last (dissect.go, separator.go). Either order becomes a tree of fronts: dense
// blocks, each of which eliminates some vertices and passes the rest to its parent (tree.go).
package ordering

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A Graph lists the neighbours of vertex v in Idx[Ptr[v]:Ptr[v+1]]. Loops are ignored.
type Graph struct {
	Ptr []int
	Idx []uint32
}

func (g Graph) vertices() int { return len(g.Ptr) - 1 }

func (g Graph) neighbours(v uint32) []uint32 { return g.Idx[g.Ptr[v]:g.Ptr[v+1]] }

// A Cost is that of one triangular factor.
type Cost struct {
	Entries float64
	Terms   float64 // products that are added
}

// costOf returns the cost of a front with that many pivots, and that many other vertices.
func costOf(pivots, others int32) Cost {
	k, e := float64(pivots), float64(others)
	return Cost{k*(k+1)/2 + k*e, k * (k*k/3 + k*e + e*e) / 2}
}

func (c Cost) plus(d Cost) Cost { return Cost{c.Entries + d.Entries, c.Terms + d.Terms} }

func (c Cost) exceeds(limit Cost) bool { return c.Entries > limit.Entries || c.Terms > limit.Terms }

const none = -1

// Order returns the tree of an undirected graph, or nil as soon as it is clear that the cost will
// exceed limit. If blocks is not nil, no edge joins two blocks, and they are eliminated in rising order.
func Order(t *work.Team, g Graph, blocks []uint32, limit Cost) *Tree {
	// Dissection can be so much better that it may be within the limit where minimum degree is not.
	groups := minimumDegree(t, g, nil, Cost{2 * limit.Entries, 4 * limit.Terms})
	if groups == nil {
		return nil
	}
	best := newForest(t, g, groups)
	// It takes about as long as that many terms for each edge.
	if price := stress.Threshold(6000, 1) * len(g.Idx); best.cost.Terms > float64(price) {
		if groups = minimumDegree(t, g, dissect(t, g), best.cost); groups != nil {
			if other := newForest(t, g, groups); other.cost.Terms < best.cost.Terms {
				best = other
			}
		}
	}
	if best.cost.exceeds(limit) {
		return nil
	}
	return best.tree(t, g, blocks)
}
