// Package plain is Go written by hand: the baselines that generated code is
// timed against, and the textbook algorithms that check its answers.
package plain

import (
	"math"
	"math/bits"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/bench/graphs"
)

// parallel hands out 0..n in pieces to GOMAXPROCS workers.
func parallel(n, piece int, do func(worker, lo, hi int)) {
	var next atomic.Int64
	var workers sync.WaitGroup
	for worker := range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for lo := (int(next.Add(1)) - 1) * piece; lo < n; lo = (int(next.Add(1)) - 1) * piece {
				do(worker, lo, min(n, lo+piece))
			}
		})
	}
	workers.Wait()
}

// PlusTimes returns the product of g, with those weights, and x, on one thread.
func PlusTimes(g *graphs.Graph, weights, x []float64) []float64 {
	y := make([]float64, g.Vertices())
	for u := range y {
		row, sum := weights[g.Offsets[u]:g.Offsets[u+1]], 0.0
		for p, v := range g.Row(u) {
			sum += row[p] * x[v]
		}
		y[u] = sum
	}
	return y
}

// MinPlus is PlusTimes in the min-plus semiring.
func MinPlus(g *graphs.Graph, weights, x []float64) []float64 {
	y := make([]float64, g.Vertices())
	for u := range y {
		row, least := weights[g.Offsets[u]:g.Offsets[u+1]], math.Inf(1)
		for p, v := range g.Row(u) {
			least = min(least, row[p]+x[v])
		}
		y[u] = least
	}
	return y
}

// Logical is PlusTimes in the logical semiring.
func Logical(g *graphs.Graph, x []bool) []bool {
	y := make([]bool, g.Vertices())
	for u := range y {
		for _, v := range g.Row(u) {
			if x[v] {
				y[u] = true
				break
			}
		}
	}
	return y
}

// Levels is a breadth-first search that pushes from a small frontier, and
// pulls in parallel into the unseen vertices when it is large.
func Levels(g *graphs.Graph, source int) []int64 {
	n := g.Vertices()
	level, seen := make([]int64, n), make([]uint64, (n+63)/64)
	for u := range level {
		level[u] = -1
	}
	seen[source/64] |= 1 << (source % 64)
	frontier, next := []uint32{uint32(source)}, []uint32(nil)
	for depth := int64(0); len(frontier) > 0; depth++ {
		edges := 0
		for _, u := range frontier {
			level[u] = depth
			edges += len(g.Row(int(u)))
		}
		if next = next[:0]; edges > len(g.Columns)/20 {
			next = pull(g, frontier, seen, next)
		} else {
			for _, u := range frontier {
				for _, v := range g.Row(int(u)) {
					if seen[v/64]&(1<<(v%64)) == 0 {
						seen[v/64] |= 1 << (v % 64)
						next = append(next, v)
					}
				}
			}
		}
		frontier, next = next, frontier
	}
	return level
}

func pull(g *graphs.Graph, frontier []uint32, seen []uint64, next []uint32) []uint32 {
	from, found := make([]uint64, len(seen)), make([]uint64, len(seen))
	for _, u := range frontier {
		from[u/64] |= 1 << (u % 64)
	}
	parallel(g.Vertices(), 4096, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			if seen[v/64]&(1<<(v%64)) != 0 {
				continue
			}
			for _, u := range g.Reverse.Row(v) {
				if from[u/64]&(1<<(u%64)) != 0 {
					found[v/64] |= 1 << (v % 64)
					break
				}
			}
		}
	})
	for k, w := range found {
		for seen[k] |= w; w != 0; w &= w - 1 {
			next = append(next, uint32(64*k+bits.TrailingZeros64(w)))
		}
	}
	return next
}

// Ranks is PageRank with a damping of 0.85, for that many rounds or until a
// round changes the ranks by less than tolerance.
func Ranks(g *graphs.Graph, rounds int, tolerance float64) []float64 {
	const damping = 0.85
	n := g.Vertices()
	rank, share := make([]float64, n), make([]float64, n)
	for u := range rank {
		rank[u] = 1 / float64(n)
	}
	for range rounds {
		sums := make([]float64, n/4096+1)
		total := func() (sum float64) {
			for _, part := range sums {
				sum += part
			}
			return sum
		}
		parallel(n, 4096, func(_, lo, hi int) {
			stuck := 0.0
			for u := lo; u < hi; u++ {
				if out := len(g.Row(u)); out == 0 {
					stuck += rank[u]
				} else {
					share[u] = rank[u] / float64(out)
				}
			}
			sums[lo/4096] = stuck
		})
		base := (1 - damping + damping*total()) / float64(n)
		parallel(n, 4096, func(_, lo, hi int) {
			change := 0.0
			for v := lo; v < hi; v++ {
				sum := 0.0
				for _, u := range g.Reverse.Row(v) {
					sum += share[u]
				}
				next := base + damping*sum
				rank[v], change = next, change+math.Abs(next-rank[v])
			}
			sums[lo/4096] = change
		})
		if total() < tolerance {
			break
		}
	}
	return rank
}

// Triangles takes the lower triangle, and counts the paths of two edges in it
// that a third edge closes.
func Triangles(g *graphs.Graph) int64 {
	n := g.Vertices()
	lower := &graphs.Graph{Offsets: make([]int, n+1), Columns: make([]uint32, 0, len(g.Columns)/2)}
	for u := range n {
		for _, v := range g.Row(u) {
			if int(v) >= u {
				break
			}
			lower.Columns = append(lower.Columns, v)
		}
		lower.Offsets[u+1] = len(lower.Columns)
	}
	var total atomic.Int64
	marks := make([][]uint8, runtime.GOMAXPROCS(0))
	parallel(n, 256, func(worker, lo, hi int) {
		if marks[worker] == nil {
			marks[worker] = make([]uint8, n)
		}
		count, marked := 0, marks[worker]
		for u := lo; u < hi; u++ {
			for _, v := range lower.Row(u) {
				marked[v] = 1
			}
			for _, v := range lower.Row(u) {
				for _, w := range lower.Row(int(v)) {
					count += int(marked[w])
				}
			}
			for _, v := range lower.Row(u) {
				marked[v] = 0
			}
		}
		total.Add(int64(count))
	})
	return total.Load()
}
