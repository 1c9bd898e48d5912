package library_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/blastoff-lang/bl2go/internal/gobatch"
)

// publishedProgram takes a mode, a file and a source vertex.
const publishedProgram = `
// A row for each vertex: its label, then its results in the order of ldbcResults.
def ldbc(G, label, sourceLabel) {
    source = argmax(label .== sourceLabel);
    hops = bfs(G, source);
    printM((label^T : where(hops .< 0, inf, hops)^T : label[labelPropagation(G, 2)]^T :
        clustering(G)^T : pageRank(G, 0.85, 2)^T : sssp(G, source)^T : label[components(G)]^T)^T);
}

def figures(G, source) {
    level = bfs(G, source);
    printM([rows(G), nnz(G), nnz(level .>= 0), level[argmax(level)], sum(max(level, 0)),
        nnz(components(G) .== range(rows(G))), triangles(G)]);
    rank = pageRankUntil(G, 0.85, 1e-12);
    printM([argmax(rank), rank[argmax(rank)]]);
}

def is(a, b) { return |a| == |b| && a == b; }

if (is(arg(0), 'figures')) {
    figures(loadGraph(arg(1)), toNumber(arg(2)));
} else {
    G = loadLabelled(arg(1));
    if (is(arg(0), 'undirected')) G = max(G, G^T);
    ldbc(G, loadLabels(arg(1)), toNumber(arg(2)));
}
`

// dataFile finds public data that is not part of the repository.
func dataFile(t *testing.T, folder, name string) string {
	root := os.Getenv("BL2GO_DATA")
	if root == "" {
		t.Skip("BL2GO_DATA does not name a folder of public graphs")
	}
	return filepath.Join(root, folder, name)
}

func published(t *testing.T, built *gobatch.Programs, mode, path string, source int) [][]float64 {
	t.Helper()
	stdout, failure := run(t, built, "published", mode, path, strconv.Itoa(source))
	if failure != "" {
		t.Fatal(failure)
	}
	return table(t, stdout)
}

var ldbcResults = []string{"BFS", "CDLP", "LCC", "PR", "SSSP", "WCC"}

// testLDBC checks the validation graphs of LDBC Graphalytics, to its own tolerance.
func testLDBC(t *testing.T, built *gobatch.Programs) {
	for mode, source := range map[string]int{"directed": 1, "undirected": 2} {
		stem := dataFile(t, "ldbc", "example-"+mode)
		got := published(t, built, mode, stem+".e", source)
		for k, result := range ldbcResults {
			text, err := os.ReadFile(stem + "-" + result)
			if err != nil {
				t.Fatal(err)
			}
			want := table(t, string(text))
			if len(got) != len(want) {
				t.Fatalf("%s %s has %d vertices, want %d", mode, result, len(got), len(want))
			}
			for v, line := range want {
				if line[1] == math.MaxInt64 {
					line[1] = inf
				}
				if got[v][0] != line[0] || !near(got[v][1+k], line[1], 1e-4) {
					t.Errorf("%s %s has %v for vertex %v, want %v for %v", mode, result, got[v][1+k], got[v][0], line[1], line[0])
				}
			}
		}
	}
}

// testRealGraphs compares with what NetworkX 2.8.8 gives.
func testRealGraphs(t *testing.T, built *gobatch.Programs) {
	const tied = -1
	for _, g := range []struct {
		file   string
		source int
		counts []float64 // vertices, entries, reached, deepest level, sum of levels, components, triangles
		top    float64   // the vertex with the highest PageRank
		rank   float64
	}{
		{"wiki-Vote.txt", 3, []float64{8298, 103689, 2316, 5, 6975, 1207, 608389}, 4037, 0.00434751},
		{"karate.mtx", 0, []float64{34, 156, 34, 3, 58, 1, 45}, 33, 0.10091918},
		{"jagmesh7.mtx", 0, []float64{1138, 7450, 1138, 54, 31836, 1, 2016}, tied, 0.00100613},
		{"power.graph", 0, []float64{4941, 13188, 4941, 27, 74749, 1, 651}, 4458, 0.00121472},
	} {
		got := published(t, built, "figures", dataFile(t, "graphs", g.file), g.source)
		if !slices.Equal(got[0], g.counts) {
			t.Errorf("%s has the counts %v, want %v", g.file, got[0], g.counts)
		}
		if top, rank := got[1][0], got[1][1]; g.top != tied && top != g.top || math.Abs(rank-g.rank) > 0.5e-8 {
			t.Errorf("%s has the top rank %v at %v, want %v at %v", g.file, rank, top, g.rank, g.top)
		}
	}
}
