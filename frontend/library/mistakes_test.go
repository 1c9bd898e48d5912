package library_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/internal/gobatch"
)

const (
	setup         = "G = [0->1; 1->0; 1->2]; wide = One(2:3); nan = sqrt(-1); chosen = toNumber(arg(0));\n"
	notSquare     = " must be square, but is 2x3"
	notAVertex    = " must be among the graph's 3 vertices, which count from 0, but is "
	notACount     = " must be a whole number from 0 up to 1e18, not "
	notAnAmount   = " must be finite and not negative, not "
	wouldRound    = " has integers that floats would round; use a larger unit, or `toFloat` to accept that"
	alphaTooLarge = "alpha must be well below 1 over the largest eigenvalue, and "
)

// Each message follows the name of the function.
var mistakes = []struct{ call, message string }{
	{"bfs(wide, 0)", "G" + notSquare},
	{"bfs(G, 3)", "each of sources" + notAVertex + "3"},
	{"bfs(G, [0, -1])", "each of sources" + notAVertex + "-1"},
	{"bfs(G, [1; 0.5])", "each of sources" + notAVertex + "0.5"},
	{"bfs(G, nan)", "each of sources" + notAVertex + "nan"},
	{"bfs(G, wide)", "each of sources must be a row or a column, not 2x3"},
	{"bfs([], 0)", "each of sources must be among the graph's 0 vertices, which count from 0, but is 0"},
	{"sssp(wide, 0)", "G" + notSquare},
	{"sssp(G, inf)", "source" + notAVertex + "inf"},
	{"sssp(G, [0; 1])", "source must be one number, not 2x1"},
	{"sssp(-G, 0)", "G has a negative cycle that the source reaches"},
	{"sssp(G .* nan, 0)", "G has a weight of nan"},
	{"distances(wide, 0)", "C" + notSquare},
	{"distances(costs(G), 3)", "source" + notAVertex + "3"},
	{"distances(costs(G), [])", "source must be one number, not 0x0"},
	{"distances(-costs(G), 0)", "C has a weight of -inf"},
	{"distances(costs(-G), 0)", "C has a negative cycle that the source reaches"},
	{"allPairs(wide)", "C" + notSquare},
	{"allPairs(costs(G) .* nan)", "C has a weight of nan"},
	{"allPairs(costs(-G))", "C has a negative cycle"},
	{"allPairs(-One(100))", "C has a negative cycle"},
	{"allPairs([0, 4, 0; 0, 0, 5; 0, 0, 0])", "C must be a cost matrix, where inf is no edge, but is mostly 0 like a graph; write `costs(G)`"},
	{"components(inf .* ![0->1; 2])", "G must be a graph, where 0 is no edge, but is mostly inf like a cost matrix; the edges of one are `C .< inf`"},
	{"bfs(G, [0; 0; 1])", "each of sources must be a vertex, but these are a 0 or 1 for each vertex; to list those with a 1, use `rangeFromVector`"},
	{"sssp([0->1: 1e9; 1->2: 1e-8; 2->1: -2e-8], 0)", "G has a negative cycle that the source reaches"},
	{"sssp([0->1: -1e9; 1->0: 2e9; 1->2: 1e-30; 2->1: -2e-30], 0)", "G has a negative cycle that the source reaches"},
	{"sssp([0->1: 1e308; 1->2: 1e308], 0)", "G has a path that is too long for a float; use a larger unit"},
	{"allPairs(costs([0->1: 1e308; 1->2: 1e308]))", "C has a path that is too long for a float; use a larger unit"},
	{"sssp([0->1: 9007199254740991; 1->2: 2], 0)", "G" + wouldRound},
	{"widestPaths([0->1: 9007199254740993], 0)", "G" + wouldRound},
	{"costs([0->1: 9007199254740993])", "G" + wouldRound},
	{"closure(wide)", "G" + notSquare},
	{"widestPaths(wide, 0)", "G" + notSquare},
	{"widestPaths(G, -1)", "source" + notAVertex + "-1"},
	{"widestPaths(G .* nan, 0)", "G has a weight of nan"},
	{"pageRank(wide, 0.85, 1)", "G" + notSquare},
	{"pageRank(G, 85, 1)", "damping must be from 0 to 1, not 85"},
	{"pageRank(G, nan, 1)", "damping must be from 0 to 1, not nan"},
	{"pageRank(G, wide, 1)", "damping must be one number, not 2x3"},
	{"pageRank(G, 0.85, 1e-6)", "rounds" + notACount + "1e-06"},
	{"pageRank(G, 0.85, inf)", "rounds" + notACount + "inf"},
	{"pageRankUntil(wide, 0.85, 0.1)", "G" + notSquare},
	{"pageRankUntil(G, -1, 0.1)", "damping must be from 0 to 1, not -1"},
	{"pageRankUntil(G, 0.85, 0)", "tolerance must be above 0, not 0"},
	{"pageRankUntil(G, 0.85, G)", "tolerance must be one number, not 3x3"},
	// Without damping, a quarter of the rank too much goes to and fro between vertices 0 and 1.
	{"pageRankUntil([0->1; 1->0; 2->0; 3->3], 1, 0.1)", "the change stays at 0.5, above the tolerance"},
	{"betweenness(wide, 0)", "G" + notSquare},
	{"betweenness(G, range(4))", "each of sources" + notAVertex + "3"},
	{"components(wide)", "G" + notSquare},
	{"labelPropagation(wide, 1)", "G" + notSquare},
	{"labelPropagation(G, -1)", "rounds" + notACount + "-1"},
	{"spanningForest(wide)", "G" + notSquare},
	{"triangles(wide)", "G" + notSquare},
	{"clustering(wide)", "G" + notSquare},
	{"coreNumbers(wide)", "G" + notSquare},
	{"truss(wide, 3)", "G" + notSquare},
	{"truss(G, 2.5)", "k" + notACount + "2.5"},
	{"route([-1, 0], 2)", "target must be among the graph's 2 vertices, which count from 0, but is 2"},
	{"route(wide, 0)", "parents must be a row or a column, not 2x3"},
	{"route([1, 2, 1], 0)", "parents has a cycle through vertex 1"},
	{"route([1, 2], 0)", "the parent of 1 must be a vertex or -1, but is 2"},
	{"route([-1, 0.5], 1)", "the parent of 1 must be a vertex or -1, but is 0.5"},
	{"pageRank(G, 0.85, 1, weighted => 2)", "weighted must be 0 or 1, not 2"},
	{"pageRankUntil(-G, weighted => 1)", "G has a weight of -1"},
	{"pageRankUntil(G .* inf, weighted => 1)", "G has a weight of inf"},
	{"pageRankUntil(G, restart => 1)", "restart must have a weight for each of 3 vertices, not 1"},
	{"pageRankUntil(G, restart => [0, 0, 0])", "restart must have a weight above 0"},
	{"pageRankUntil(G, restart => [1, nan, 0])", "restart has a weight of nan"},
	{"closeness(wide)", "G" + notSquare},
	{"closeness(G, 3)", "each of vertices" + notAVertex + "3"},
	{"hits(wide)", "G" + notSquare},
	{"hits(-G)", "G has a weight of -1"},
	{"katz(wide)", "G" + notSquare},
	{"katz(G, -1)", "alpha" + notAnAmount + "-1"},
	{"katz(G, 2)", alphaTooLarge + "2 is not"},
	{"katz(G, 1)", alphaTooLarge + "1 is not"},
	{"katz(One(3), 0.34)", alphaTooLarge + "0.34 is not"},
	{"eigenvectorCentrality(wide)", "G" + notSquare},
	{"eigenvectorCentrality([0->1; 1->2])", "G has no cycle, so no scores satisfy it"},
	{"strongComponents(wide)", "G" + notSquare},
	{"topologicalOrder(wide)", "G" + notSquare},
	{"topologicalOrder([3->0; 1->2; 2->2; 2->3])", "G has a cycle through vertex 2"},
	{"topologicalOrder([1->3; 3->2; 2->4; 4->3; 4->0])", "G has a cycle through vertex 2"},
	{"louvain(wide)", "G" + notSquare},
	{"louvain(-G)", "G has a weight of -1"},
	{"louvain(G, nan)", "resolution" + notAnAmount + "nan"},
	{"modularity(G, [0; 1])", "labels must have an entry for each of 3 vertices, not 2"},
	{"modularity(G, G)", "labels must be a row or a column, not 3x3"},
	{"jaccard(wide)", "G" + notSquare},
	{"recommend(G, -1)", "k" + notACount + "-1"},
	{"independentSet(wide)", "G" + notSquare},
	{"colouring(wide)", "G" + notSquare},
	{"maxFlow(G, 0, 3)", "sink" + notAVertex + "3"},
	{"maxFlow(G, 1, 1)", "source and sink must differ, but both are 1"},
	{"maxFlow(-G, 0, 2)", "G has a capacity of -1"},
	{"maxFlow(G .* inf, 0, 2)", "G has a path of unlimited capacity"},
	{"spanningEdges(wide)", "C" + notSquare},
	{"spanningEdges(G .* nan)", "C has a weight of nan"},
	{"shortestPath(costs(G), 0, 3)", "target" + notAVertex + "3"},
	{"shortestPath(costs(-G), 0, 2)", "C has a negative cycle that the source reaches"},
	{"hopPath(wide, 0, 1)", "G" + notSquare},
	{"assortativity(One(3))", "the edges of G all start or all end at the same degree, so there is no correlation"},
	{"gridGraph(2, -1)", "cols" + notACount + "-1"},
	{"erdosRenyi(5, nan, 1)", "p must be from 0 to 1, not nan"},
	{"preferentialAttachment(3, 3, 1)", "m must be from 1 to n - 1, not 3"},
	{"smallWorld(3, 4, 0, 1)", "k must be at most n, not 4"},
	{"rmat(31, 1, 1)", "scale must be at most 30, not 31"},
	{"rewire(One(5), 1, 1)", "found only 0 of 1 swaps; G has few other graphs with its degrees"},
	{"quantile([1, 2], 50)", "p must be from 0 to 1"},
	{"quantile([], 0.5)", "v has no entries"},
	{"unique(wide)", "v must be a row or a column, not 2x3"},
	{"trace(wide)", "A" + notSquare},
	{"horizontalConcat(G, wide)", "A is 3x3 and B is 2x3, but they need as many rows"},
}

// mistakesProgram makes mistake number k at the start of line 3+2k.
func mistakesProgram() string {
	var text strings.Builder
	text.WriteString(setup)
	for k, m := range mistakes {
		fmt.Fprintf(&text, "if (chosen == %d)\n%s;\n", k, m.call)
	}
	return text.String()
}

func testMistakes(t *testing.T, built *gobatch.Programs) {
	for k, m := range mistakes {
		name, _, _ := strings.Cut(m.call, "(")
		want := fmt.Sprintf("test.bl:%d:1: %s: %s", 3+2*k, name, m.message)
		if _, got := run(t, built, "mistakes", strconv.Itoa(k)); got != want {
			t.Errorf("%s fails with\n%q, want\n%q", m.call, got, want)
		}
	}
}
