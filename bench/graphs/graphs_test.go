package graphs

import (
	"slices"
	"testing"
)

func TestGraphsAreSeededSimpleAndSymmetric(t *testing.T) {
	for _, generate := range []func() *Graph{
		func() *Graph { return Kronecker(10) },
		func() *Graph { return Uniform(10, 16) },
		func() *Graph { return Grid(32) },
	} {
		g := generate()
		if g.Vertices() != 1024 || len(g.Columns) < 2500 || !slices.Equal(g.Columns, generate().Columns) {
			t.Errorf("%s has %d vertices and %d entries, or differs between runs", g.Name, g.Vertices(), len(g.Columns))
		}
		for u := range g.Vertices() {
			for p, v := range g.Row(u) {
				if _, back := slices.BinarySearch(g.Row(int(v)), uint32(u)); !back || int(v) == u || p > 0 && g.Row(u)[p-1] >= v {
					t.Fatalf("%s: the edge from %d to %d is one-way, a loop, or out of order", g.Name, u, v)
				}
			}
		}
	}
}

func TestKroneckerHasHubs(t *testing.T) {
	g, busiest := Kronecker(12), 0
	for u := range g.Vertices() {
		busiest = max(busiest, len(g.Row(u)))
	}
	if mean := len(g.Columns) / g.Vertices(); busiest < 20*mean {
		t.Errorf("the busiest vertex has %d neighbours, and the mean is %d", busiest, mean)
	}
}

func TestADirectedGraphIsItsUndirectedOneWithDirections(t *testing.T) {
	g := DirectedKronecker(10)
	if both := Kronecker(10); !slices.Equal(g.Undirected().Columns, both.Columns) || len(g.Columns) >= len(both.Columns) {
		t.Errorf("it has %d entries, and the undirected graph %d", len(g.Columns), len(both.Columns))
	}
	for u := range g.Vertices() {
		for _, v := range g.Row(u) {
			if !slices.Contains(g.Reverse.Row(int(v)), uint32(u)) {
				t.Fatalf("the reverse lacks the edge from %d to %d", v, u)
			}
		}
	}
}
