package library_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/internal/gobatch"
)

// examples are the corners that the peers lack or define otherwise. Each gives
// statements that set x, and the rows of x's transpose.
var examples = []struct{ code, want string }{
	{"v, i = unique([nan, 2, inf, nan, 2, -1]); x = v : i;", "-1 2 inf nan 3 1 2 3 1 0"},
	{"v, i = unique(7); x = v : i;", "7 0"},
	{"v, i = unique([]); x = rows(v) : rows(i);", "0 0"},
	{"x = rows(route([-1, 0, -1], 2)) : route([-1, 0, -1], 0);", "0 0"},
	{"x = route([2.0; -1; 1], 0);", "1 2 0"},

	// Vertex 1 is as near through 2 as 2 is through 1.
	{"d, x = distances(where([3->2; 2->1; 1->2; 0], 0, inf), 3);", "-1 2 3 -1"},
	{"d, x = sssp([2->1: 1; 1->0: -2; 0->1: 2], 2);", "1 2 -1"},
	{"d, x = sssp([2->1: 1e20; 1->0: 1; 0->1: 1], 2);", "1 2 -1"},
	// Going round 1 and 2 lowers 0.3 by rounding, once.
	{"d, x = sssp([0->1: 0.3; 1->2: 2; 2->1: -2; 5], 0);", "-1 0 1 -1 -1 -1"},

	{"x = betweenness([0->1; 1->2]) : betweenness([0->1; 1->2], []);", "0 1 0 0 0 0"},
	{"x = rows(closeness([0->1], []));", "0"},
	{"x = hits([0->1: 1e200; 2->1: 3e200]);", "0.25 0 0.75"},
	{"x = eigenvectorCentrality([0->1; 1->0; 2->3; 3->2]);", "0.5 0.5 0.5 0.5"},
	{"x = eigenvectorCentrality([0->0; 0->1; 1->1]);", "0 1"},
	{"x = round(1e6 .* eigenvectorCentrality([4->0; 0->1; 1->0; 1->2: 1e-12; 2->3; 3->2], 1));", "0 0 707107 707107 0"},
	{"x = modularity([1, 1, 0; 1, 0, 1; 0, 1, 1], [0; 0; 1]);", "0.21875"},
	{"x = pageRankUntil([0->1; 1->0; 2->3; 3->2], restart => [1; 0; 0; 0]) .> 0;", "1 1 0 0"},
	{"x = louvain([0->1; 1->2; 2->0; 3->4; 4->5; 5->3; 2->3; 6]);", "0 0 0 3 3 3 6"},
	{"x = louvain([0->1; 1->2; 2->0; 3->4; 4->5; 5->3; 2->3; 6], 0);", "0 0 0 0 0 0 6"},
	{"v, F = maxFlow([0, inf, 0; 0, 0, 2.5; 0, 0, 0], 0, 2); x = v : F[0, 1] : F[1, 2];", "2.5 2.5 2.5"},
	{"x = maxFlow([0->1: 9007199254740993], 0, 1);", "9007199254740993"},
	// The first path, 0 1 2 5, must be partly undone.
	{"x = maxFlow([0->1; 1->2; 2->5; 0->3; 3->6; 6->2; 1->4; 4->7; 7->5], 0, 5);", "2"},
	{"x = spanningEdges([inf, 0, 5; 0, inf, 1; 5, 1, inf])^T;", "0 1 0\n1 2 1"},

	{"way, length = shortestPath(costs(G), 2, 0); x = way : length;", "inf"},
	{"way, length = shortestPath(costs(G), 1, 1); x = way : length;", "1 0"},
	{"way, length = shortestPath(costs([0->1: 5; 0->2: 2; 1->2: -4]), 0, 2); x = way : length;", "0 1 2 1"},
	// Far enough for products, with and without edges that cost 0, and with no way.
	{`C = costs(gridGraph(150, 150)); way, length = shortestPath(C, 0, 22000); x = length : rows(way) : way[0] : way[rows(way) - 1];`, "246 247 0 22000"},
	{`A = gridGraph(150, 150); C = where(A, mod(range(22500), 150) .> 0, inf);
		way, length = shortestPath(C, 0, 22499); x = length : sum(diag(C[way[range(rows(way) - 1)], way[range(1, rows(way))]]));`, "148 148"},
	{`A = gridGraph(150, 150); A[:, 22499] = 0; way, length = shortestPath(costs(A), 0, 22499); x = way : length;`, "inf"},
	{"way, length = hopPath(G, 2, 0); x = way : length;", "inf"},
	{"x = edges(triu(gridGraph(2, 3), 0))[:, range(2)];", "0 0 1 1 2 3 4\n1 3 2 4 5 4 5"},
	{"x = nnz(erdosRenyi(5, 0, 1)) : nnz(erdosRenyi(5, 1, 1)) : nnz(erdosRenyi(0, 0.5, 1)) : nnz(gridGraph(0, 3));", "0 20 0 0"},

	// A graph without vertices.
	{`x = rows(closeness([]) : betweenness([]) : hits([]) : katz([]) : eigenvectorCentrality([]) : pageRankUntil([]) :
		strongComponents([]) : topologicalOrder([]) : louvain([]) : colouring([]) : independentSet([]) : matching([])) :
		rows(jaccard([])) : rows(recommend([], 1)) : rows(spanningEdges([])) : modularity([], []);`, "0 0 0 0 0"},
}

func examplesProgram() string {
	var text strings.Builder
	text.WriteString(setup)
	for k, e := range examples {
		fmt.Fprintf(&text, "if (chosen == %d) { %s printM(x^T); }\n", k, e.code)
	}
	return text.String()
}

func testExamples(t *testing.T, built *gobatch.Programs) {
	for k, e := range examples {
		if got, failure := run(t, built, "examples", strconv.Itoa(k)); got != e.want+"\n" {
			t.Errorf("%s gives %q %s, want %q", e.code, got, failure, e.want)
		}
	}
}
