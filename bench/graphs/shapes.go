package graphs

import (
	"math"
	"math/rand/v2"
)

// Shapes returns graphs of about n vertices, each of which is hard for some method.
func Shapes(n int) []*Graph {
	r, width := rand.New(rand.NewPCG(6, uint64(n))), int(math.Sqrt(float64(n)))
	joining := func(name string, others func(v int) []int) *Graph {
		var edges []Edge
		for v := range n {
			for _, u := range others(v) {
				if u < n {
					edges = append(edges, Edge{uint32(v), uint32(u)})
				}
			}
		}
		return FromEdges(name, n, edges, false)
	}
	grid, powerLaw := Grid(width), Kronecker(int(math.Round(math.Log2(float64(n)/2))))
	grid.Name, powerLaw.Name = "grid", "power law"
	return []*Graph{
		joining("path", func(v int) []int { return []int{v + 1} }),
		joining("star", func(int) []int { return []int{0} }),
		grid,
		joining("triangles", func(v int) []int { return []int{v - v%3 + (v+1)%3} }),
		// Its upper triangle is a DAG.
		joining("layers", func(v int) []int {
			next := (v/width + 1) * width
			return []int{next + r.IntN(width), next + r.IntN(width), next + r.IntN(width)}
		}),
		powerLaw,
	}
}
