package ordering

import (
	"cmp"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/heap"
)

// A side says where a vertex is. No edge joins left and right.
type side uint8

const (
	left side = iota
	right
	between
)

type cut struct {
	weighted
	sides []side
	sizes [3]int32 // the weight on each side
}

// badness is low for a small separator with much on both sides.
func (c *cut) badness() float64 {
	l, r := float64(c.sizes[left]), float64(c.sizes[right])
	return (float64(c.sizes[between]) + 1) * (1/(l+0.1) + 1/(r+0.1))
}

func compareCuts(a, b *cut) int { return cmp.Compare(a.badness(), b.badness()) }

func (c *cut) move(v uint32, to side) {
	c.sizes[c.sides[v]] -= c.weights[v]
	c.sizes[to] += c.weights[v]
	c.sides[v] = to
}

// search moves vertices to the left, nearest to start first, until they weigh enough or none is connected. It returns the last.
func (g weighted) search(sides []side, start uint32, enough *int32) (last uint32) {
	queue := []uint32{start}
	for next := 0; next < len(queue) && *enough > 0; next++ {
		last = queue[next]
		sides[last], *enough = left, *enough-g.weights[last]
		for _, u := range g.neighbours(last) {
			if sides[u] == right {
				sides[u], queue = between, append(queue, u)
			}
		}
	}
	return last
}

func (g weighted) total() (weight int32) {
	for _, w := range g.weights {
		weight += w
	}
	return weight
}

// farEnd returns a vertex that is as far from v as any.
func (g weighted) farEnd(v uint32) uint32 {
	all := g.total()
	return g.search(slices.Repeat([]side{right}, g.vertices()), v, &all)
}

// grownCut has on its left the half of the graph that is nearest to start.
func (g weighted) grownCut(start uint32) *cut {
	sides, wanted := slices.Repeat([]side{right}, g.vertices()), g.total()*9/20
	g.search(sides, start, &wanted)
	for v := uint32(0); wanted > 0; v++ {
		if sides[v] == right {
			g.search(sides, v, &wanted)
		}
	}
	return g.improved(sides)
}

// improved pushes the separator to one side and the other, for as long as that makes it better.
func (g weighted) improved(sides []side) *cut {
	c := &cut{weighted: g, sides: sides}
	var separator []uint32
	for v, s := range sides {
		if c.sizes[s] += g.weights[v]; s == between {
			separator = append(separator, uint32(v))
		}
	}
	losses, to := make([]int32, len(sides)), left
	if c.sizes[right] < c.sizes[left] {
		to = right
	}
	for failures, pass := 0, 0; failures < 2 && pass < 16; pass, to = pass+1, 1-to {
		before := c.badness()
		if separator, failures = c.push(separator, losses, to), failures+1; c.badness() < before {
			failures = 0
		}
	}
	return c
}

// push is a pass of Fiduccia and Mattheyses. A vertex of the separator goes to one side, and draws in its
// neighbours from the other; the one that loses least goes first. Some losses are borne in the hope
// of a gain, and whatever follows the best state is undone. It returns the new separator.
func (c *cut) push(separator []uint32, losses []int32, to side) []uint32 {
	from, patience := 1-to, min(3*len(separator), 400)
	var queue heap.Heap
	offer := func(v uint32) {
		losses[v] = -c.weights[v]
		for _, u := range c.neighbours(v) {
			if c.sides[u] == from {
				losses[v] += c.weights[u]
			}
		}
		queue.Push(losses[v], v)
	}
	for _, v := range separator {
		offer(v)
	}
	var moves []uint32
	best, kept := c.badness(), 0
	for idle := 0; len(queue) > 0 && idle < patience; {
		_, v := queue.Pop()
		if c.sides[v] != between { // losses only fall, so an outdated entry comes after the true one
			continue
		}
		c.move(v, to)
		moves = append(moves, v)
		for _, u := range c.neighbours(v) {
			if c.sides[u] != from {
				continue
			}
			c.move(u, between)
			moves, separator = append(moves, u), append(separator, u)
			offer(u)
			for _, w := range c.neighbours(u) {
				if c.sides[w] == between {
					losses[w] -= c.weights[u]
					queue.Push(losses[w], w)
				}
			}
		}
		if idle++; c.badness() < best {
			best, kept, idle = c.badness(), len(moves), 0
		}
	}
	for _, v := range slices.Backward(moves[kept:]) {
		if c.sides[v] == to {
			c.move(v, between)
		} else {
			c.move(v, from)
		}
	}
	return slices.DeleteFunc(separator, func(v uint32) bool { return c.sides[v] != between })
}
