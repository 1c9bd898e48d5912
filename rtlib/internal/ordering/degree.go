package ordering

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// This is the approximate minimum degree method of Amestoy, Davis and Duff. The clique that an
// elimination makes is never spelt out. The eliminated vertex stays as an element, which lists
// the clique's vertices and absorbs the elements that it covers, so the graph never grows.
// Vertices with the same neighbours are merged, and a degree is only a bound that is cheap to renew.

// groups are vertices in the order of elimination. Group g is order[first[g]:first[g+1]], and becomes a clique.
type groups struct {
	order []uint32
	first []int32
}

// A node is a vertex until it is eliminated, and then an element.
type node struct {
	start    int   // of its list in the pool
	mark     int64 // 0 for an element that has been absorbed
	length   int32
	elements int32 // how many come first in a vertex's list
	weight   int32 // how many vertices it stands for; negated while it is in the new clique
	degree   int32 // of an element, the weight of its vertices

	next, before int32 // among the vertices of its degree; or in the new clique, the next of its hash, and that hash
	member       int32 // the ring of the vertices that it stands for
	stage        uint8
}

type quotientGraph struct {
	groups
	nodes []node
	pool  []int32

	byDegree, byHash []int32 // the first vertex of each
	least, listed    int32   // no listed degree is below least
	stage            uint8   // only vertices of this stage are listed
	left             int32   // vertices that are yet to be eliminated
	stamp            int64   // above every mark
}

// minimumDegree orders the vertices stage by stage, or all together if stages is nil. It returns nil if the cost exceeds limit.
func minimumDegree(t *work.Team, g Graph, stages []uint8, limit Cost) *groups {
	q, hubs := newQuotientGraph(g, stages)
	var cost Cost
	for ; q.left > 0; q.stage++ {
		for v := range q.nodes {
			if q.nodes[v].weight > 0 {
				q.list(int32(v))
			}
		}
		for q.listed > 0 {
			if len(q.first)%256 == 0 {
				t.Poll()
			}
			pivots, others := q.eliminate(q.takeLeast())
			cost = cost.plus(costOf(pivots, others))
			// At best, the listed vertices are in cliques of this degree.
			rest, degree := float64(q.listed), float64(others)
			if cost.plus(Cost{rest * degree / 2, rest * degree * degree / 6}).exceeds(limit) {
				return nil
			}
		}
	}
	for _, v := range hubs {
		q.order, q.first = append(q.order, v), append(q.first, int32(len(q.order)+1))
	}
	return &groups{q.order, q.first}
}

// newQuotientGraph leaves out the hubs, which would be visited at every step and come last anyway.
func newQuotientGraph(g Graph, stages []uint8) (q *quotientGraph, hubs []uint32) {
	n := g.vertices()
	q = &quotientGraph{
		groups: groups{make([]uint32, 0, n), make([]int32, 1, n+1)},
		nodes:  make([]node, n), pool: make([]int32, 0, 2*len(g.Idx)+4*n), stamp: 2,
		byDegree: slices.Repeat([]int32{none}, n+1), byHash: slices.Repeat([]int32{none}, 1<<10),
	}
	most := HubDegree(n)
	for v := range uint32(n) {
		if len(g.neighbours(v)) > most {
			hubs = append(hubs, v)
			continue
		}
		start := len(q.pool)
		for _, u := range g.neighbours(v) {
			if u != v && len(g.neighbours(u)) <= most {
				q.pool = append(q.pool, int32(u))
			}
		}
		length := int32(len(q.pool) - start)
		q.nodes[v] = node{start: start, mark: 1, length: length, weight: 1, degree: length, member: int32(v)}
		if q.left++; stages != nil {
			q.nodes[v].stage = stages[v]
		}
	}
	return q, hubs
}

// HubDegree is the degree above which a vertex, in a graph of n, is eliminated last.
func HubDegree(n int) int { return 16 + int(8*math.Sqrt(float64(n))) }

func (q *quotientGraph) listOf(x *node) []int32 { return q.pool[x.start:][:x.length] }

func (q *quotientGraph) list(v int32) {
	x := &q.nodes[v]
	if x.stage != q.stage {
		return
	}
	x.before, x.next = none, q.byDegree[x.degree]
	if x.next != none {
		q.nodes[x.next].before = v
	}
	q.byDegree[x.degree], q.least = v, min(q.least, x.degree)
	q.listed++
}

func (q *quotientGraph) unlist(x *node) {
	if x.stage != q.stage {
		return
	}
	if x.next != none {
		q.nodes[x.next].before = x.before
	}
	if x.before != none {
		q.nodes[x.before].next = x.next
	} else {
		q.byDegree[x.degree] = x.next
	}
	q.listed--
}

func (q *quotientGraph) takeLeast() int32 {
	for q.byDegree[q.least] == none {
		q.least++
	}
	v := q.byDegree[q.least]
	q.unlist(&q.nodes[v])
	return v
}

// eliminate turns a vertex into an element, and returns the size of its front.
func (q *quotientGraph) eliminate(p int32) (pivots, others int32) {
	pivot := &q.nodes[p]
	pivot.weight = -pivot.weight
	start := len(q.pool)
	own := q.listOf(pivot)
	for _, e := range own[:pivot.elements] {
		q.enlist(q.listOf(&q.nodes[e]))
		q.nodes[e].mark = 0
	}
	q.enlist(own[pivot.elements:])
	clique := q.pool[start:]

	q.weighOutsides(clique)
	for _, v := range clique {
		q.renew(v, p)
	}
	q.stamp += int64(len(q.nodes)) + 1
	for _, v := range clique {
		if x := &q.nodes[v]; x.weight != 0 {
			q.mergeTwins(x.before)
		}
	}
	kept := 0
	for _, v := range clique {
		if weight := q.nodes[v].weight; weight != 0 {
			clique[kept], kept, others = v, kept+1, others-weight
		}
	}
	clique, pivots = clique[:kept], -pivot.weight
	q.left -= pivots
	for _, v := range clique {
		x := &q.nodes[v]
		x.weight = -x.weight
		x.degree = int32(min(int64(x.degree)+int64(others), int64(q.left))) - x.weight
		q.list(v)
	}
	q.pool = q.pool[:start+len(clique)]
	pivot.start, pivot.length, pivot.weight, pivot.degree, pivot.mark = start, int32(len(clique)), 0, others, 1

	for v := pivot.member; ; v = q.nodes[v].member {
		if q.order = append(q.order, uint32(v)); v == p {
			break
		}
	}
	q.first = append(q.first, int32(len(q.order)))
	return pivots, others
}

// enlist adds vertices to the new clique, at the end of the pool.
func (q *quotientGraph) enlist(vertices []int32) {
	for _, v := range vertices {
		if x := &q.nodes[v]; x.weight > 0 {
			x.weight = -x.weight
			q.unlist(x)
			q.pool = append(q.pool, v)
		}
	}
}

// weighOutsides marks each element that meets the clique with the stamp plus the weight of its vertices outside it.
func (q *quotientGraph) weighOutsides(clique []int32) {
	nodes, stamp := q.nodes, q.stamp
	for _, v := range clique {
		x := &nodes[v]
		for _, e := range q.pool[x.start:][:x.elements] {
			if element := &nodes[e]; element.mark >= stamp {
				element.mark += int64(x.weight)
			} else if element.mark != 0 {
				element.mark = stamp + int64(element.degree+x.weight)
			}
		}
	}
}

// renew drops from v's list all that the element p now covers, and bounds its degree outside p.
func (q *quotientGraph) renew(v, p int32) {
	nodes, x := q.nodes, &q.nodes[v]
	list, kept, outside, hash := q.listOf(x), 0, int64(0), uint32(0)
	for _, e := range list[:x.elements] {
		if beyond := nodes[e].mark - q.stamp; beyond > 0 {
			list[kept], kept, outside, hash = e, kept+1, outside+beyond, hash+uint32(e)
		} else {
			nodes[e].mark = 0
		}
	}
	elements := kept
	for _, u := range list[x.elements:] {
		if weight := nodes[u].weight; weight > 0 {
			list[kept], kept, outside, hash = u, kept+1, outside+int64(weight), hash+uint32(u)
		}
	}
	if kept == 0 && x.stage == q.stage { // eliminating it as well adds no entry
		q.merge(&nodes[p], x)
		return
	}
	// There is room for p, since v has lost either p as a vertex or an element that p absorbed.
	list[kept] = list[elements]
	list[elements] = list[0]
	list[0] = p
	x.length, x.elements, x.degree = int32(kept+1), int32(elements+1), int32(min(int64(x.degree), outside))
	x.before = int32(hash & uint32(len(q.byHash)-1))
	x.next, q.byHash[x.before] = q.byHash[x.before], v
}

func (q *quotientGraph) merge(into, x *node) {
	into.weight, x.weight = into.weight+x.weight, 0
	into.member, x.member = x.member, into.member
}

// mergeTwins merges those vertices of one hash that have the same list.
func (q *quotientGraph) mergeTwins(hash int32) {
	v := q.byHash[hash]
	for q.byHash[hash] = none; v != none && q.nodes[v].next != none; v = q.nodes[v].next {
		x := &q.nodes[v]
		if x.weight == 0 {
			continue
		}
		for _, u := range q.listOf(x)[1:] {
			q.nodes[u].mark = q.stamp
		}
		isUnmarked := func(u int32) bool { return q.nodes[u].mark != q.stamp }
		for u := x.next; u != none; u = q.nodes[u].next {
			y := &q.nodes[u]
			isAlike := y.weight != 0 && y.length == x.length && y.stage == x.stage
			if isAlike && !slices.ContainsFunc(q.listOf(y)[1:], isUnmarked) {
				q.merge(x, y)
			}
		}
		q.stamp++
	}
}
