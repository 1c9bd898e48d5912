package ordering

import (
	"cmp"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A Tree is the fronts of an elimination. Each comes directly after its descendants.
// A vertex's place is its number in the order of elimination.
type Tree struct {
	Order, Place []uint32 // the vertex at each place, and the reverse
	Parent       []int32  // of each front, or -1
	Cost                  // with the zeros that merging fronts has added
	Fill         float64  // the entries without those

	first  []int32 // the place of each front's first pivot
	starts []int   // of each front in places
	places []uint32
}

// Front returns the places of a front's vertices, in rising order, and how many of them it eliminates.
func (t *Tree) Front(f int) (places []uint32, pivots int) {
	return t.places[t.starts[f]:t.starts[f+1]], int(t.first[f+1] - t.first[f])
}

// A forest has a front for each group, and knows only its size.
type forest struct {
	*groups
	parent         []int32
	pivots, others []int32
	cost           Cost
}

func (s *groups) count() int { return len(s.first) - 1 }

func (s *groups) members(group int) []uint32 { return s.order[s.first[group]:s.first[group+1]] }

// byVertex returns the group of each vertex.
func (s *groups) byVertex() []int32 {
	groupOf := make([]int32, len(s.order))
	for group := range s.count() {
		for _, v := range s.members(group) {
			groupOf[v] = int32(group)
		}
	}
	return groupOf
}

// reach visits each vertex with each earlier front that it is in, by rising place. Those fronts lie on the
// paths from its neighbours' fronts up to its own. Where a path ends before that, parent gains the link.
func (s *groups) reach(t *work.Team, g Graph, parent []int32, visit func(front int32, place uint32)) {
	groupOf, seen := s.byVertex(), make([]uint32, s.count())
	for place, v := range s.order {
		if place%1024 == 0 {
			t.Poll()
		}
		own, stamp := groupOf[v], uint32(place+1)
		for _, u := range g.neighbours(v) {
			for f := groupOf[u]; f < own && seen[f] != stamp; f = parent[f] {
				seen[f] = stamp
				if visit(f, uint32(place)); parent[f] == none {
					parent[f] = own
				}
			}
		}
	}
}

func newForest(t *work.Team, g Graph, s *groups) *forest {
	n := s.count()
	f := &forest{groups: s, parent: slices.Repeat([]int32{none}, n), pivots: make([]int32, n), others: make([]int32, n)}
	s.reach(t, g, f.parent, func(front int32, _ uint32) { f.others[front]++ })
	for group := range n {
		f.pivots[group] = s.first[group+1] - s.first[group]
		f.cost = f.cost.plus(costOf(f.pivots[group], f.others[group]))
	}
	return f
}

// amalgamate merges each front into its parent if the zeros that this stores cost less than a
// front does. It returns, for each group, the group whose front it has become part of.
func (f *forest) amalgamate() (home []int32) {
	home = make([]int32, f.count())
	for child, parent := range f.parent {
		if home[child] = int32(child); parent == none {
			continue
		}
		passed := int(f.others[child])
		zeros := int(f.pivots[child]) * (int(f.pivots[parent]+f.others[parent]) - passed)
		if zeros <= 24+passed*min(passed, 64)/32 {
			home[child] = parent
			f.pivots[parent] += f.pivots[child]
		}
	}
	for group := len(home) - 1; group >= 0; group-- {
		home[group] = home[home[group]]
	}
	return home
}

// postorder numbers the fronts that amalgamate has left, and returns the number of each group's front.
func (f *forest) postorder(home []int32, blocks []uint32) (number []int32, fronts int32) {
	sizes := make([]int32, len(home)) // of subtrees
	var roots []int32
	for group, parent := range f.parent {
		if home[group] != int32(group) {
			continue
		}
		if sizes[group]++; parent == none {
			roots = append(roots, int32(group))
		} else {
			sizes[home[parent]] += sizes[group]
		}
	}
	if blocks != nil {
		blockOf := func(group int32) uint32 { return blocks[f.order[f.first[group]]] }
		slices.SortFunc(roots, func(a, b int32) int { return cmp.Compare(blockOf(a), blockOf(b)) })
	}
	number = make([]int32, len(home))
	for _, root := range roots {
		fronts += sizes[root]
		number[root] = fronts - 1
	}
	// Each front deals out the numbers below its own to its children, from the top.
	dealt := make([]int32, len(home))
	for group := len(home) - 1; group >= 0; group-- {
		if own := home[group]; own != int32(group) {
			number[group] = number[own]
		} else if f.parent[group] != none {
			parent := home[f.parent[group]]
			number[group] = number[parent] - 1 - dealt[parent]
			dealt[parent] += sizes[group]
		}
	}
	return number, fronts
}

func (f *forest) tree(team *work.Team, g Graph, blocks []uint32) *Tree {
	home := f.amalgamate()
	number, fronts := f.postorder(home, blocks)
	t := &Tree{
		Order: make([]uint32, len(f.order)), Place: make([]uint32, len(f.order)), Fill: f.cost.Entries,
		Parent: slices.Repeat([]int32{none}, int(fronts)), first: make([]int32, fronts+1), starts: make([]int, fronts+1),
	}
	for group, own := range home {
		if own == int32(group) {
			t.first[number[group]+1], t.starts[number[group]+1] = f.pivots[group], int(f.pivots[group]+f.others[group])
			t.Cost = t.plus(costOf(f.pivots[group], f.others[group]))
		}
	}
	for front := range fronts {
		t.first[front+1] += t.first[front]
		t.starts[front+1] += t.starts[front]
	}
	t.places = make([]uint32, t.starts[fronts])
	ends := slices.Clone(t.starts)
	add := func(front int32, place uint32) { t.places[ends[front]], ends[front] = place, ends[front]+1 }
	for group, front := range number {
		for _, v := range f.members(group) {
			place := uint32(int(t.first[front]) + ends[front] - t.starts[front])
			t.Order[place], t.Place[v] = v, place
			add(front, place)
		}
	}
	(&groups{t.Order, t.first}).reach(team, g, t.Parent, add)
	return t
}
