package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/bench/analyses"
	"github.com/blastoff-lang/bl2go/rtlib"
)

// These reduce the answers of the library section to one number each.

func columnOf(m *rtlib.Matrix, col int) []float64 {
	rows, _ := m.Dims()
	values := make([]float64, rows)
	for i := range values {
		values[i] = m.At(i, col)
	}
	return values
}

func total(_ subject, m *rtlib.Matrix) float64 { return sumOf(m) }

// spread is a sum that changes if the values are shuffled.
func spread(_ subject, m *rtlib.Matrix) (sum float64) {
	for e := range m.NonZeros() {
		sum += e.Value * float64(1+e.Row%7)
	}
	return sum
}

func countAssigned(_ subject, m *rtlib.Matrix) float64 {
	return countIf(columnOf(m, 0), func(_ int, x float64) bool { return x >= 0 })
}

func totalCost(_ subject, edges *rtlib.Matrix) (sum float64) {
	for _, cost := range columnOf(edges, 2) {
		sum += cost
	}
	return sum
}

func routeLength(x subject, route *rtlib.Matrix) (sum float64) {
	way := columnOf(route, 0)
	for k, v := range way[1:] {
		sum += x.matrix.At(int(way[k]), int(v))
	}
	return sum
}

func modularity(x subject, labels *rtlib.Matrix) float64 {
	return must(analyses.Quality(ctx, x.matrix, labels)).At(0, 0)
}

// countInOrder counts the vertices that come once, and after all their lower neighbours.
func countInOrder(x subject, order *rtlib.Matrix) float64 {
	placed := make([]bool, x.Vertices())
	return countIf(columnOf(order, 0), func(_ int, vertex float64) bool {
		v := int(vertex)
		ready := !placed[v] && !slices.ContainsFunc(x.Row(v), func(u uint32) bool { return int(u) < v && !placed[u] })
		placed[v] = true
		return ready
	})
}

// countColours is infinite if two neighbours share one.
func countColours(x subject, m *rtlib.Matrix) float64 {
	colour := columnOf(m, 0)
	for v := range colour {
		if slices.ContainsFunc(x.Row(v), func(u uint32) bool { return colour[u] == colour[v] }) {
			return math.Inf(1)
		}
	}
	return slices.Max(colour) + 1
}

// countMisplaced counts the members that are beside a member, and the others that are not.
func countMisplaced(x subject, m *rtlib.Matrix) float64 {
	member := columnOf(m, 0)
	return countIf(member, func(v int, in float64) bool {
		besideMember := slices.ContainsFunc(x.Row(v), func(u uint32) bool { return member[u] == 1 })
		return besideMember == (in == 1)
	})
}

// checkTree checks that each vertex beyond the source is one edge further away than its parent.
func checkTree(x subject, distances, parents *rtlib.Matrix) {
	dist := columnOf(distances, 0)
	for v, parent := range columnOf(parents, 0) {
		what := fmt.Sprintf("the parent of %d in %s", v, x.Name)
		if u := int(parent); dist[v] > 0 && !math.IsInf(dist[v], 1) {
			agree(what, dist[u]+x.matrix.At(u, v), dist[v])
		} else {
			agree(what, parent, -1)
		}
	}
}
