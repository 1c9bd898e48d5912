package library_test

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/internal/gobatch"
)

// Each model's code draws G from the seed s. Its statistic, averaged over many seeds,
// must be within five standard errors of what theory gives.
var models = []struct {
	code, statistic string
	want            float64
}{
	{"G = erdosRenyi(60, 0.1, s);", "nnz(G) / 2", 177},
	{"G = erdosRenyi(60, 0.1, s);", "(nnz(G) / 2 - 177) .^ 2", 1770 * 0.1 * 0.9},
	{"G = erdosRenyi(60, 0.1, s);", "triangles(G)", 34220 * 0.001},
	{"G = erdosRenyi(5, 0.7, s);", "G[0, 1] + 2 * G[3, 4]", 2.1},
	{"G = erdosRenyi(60, 0.1, s); H = erdosRenyi(60, 0.1, s + 1);", "nnz(G .* H) / 2", 17.7},

	{"G = preferentialAttachment(50, 3, s);", "nnz(G) / 2", 3 * 47},
	// A vertex of degree d in a tree of m edges gains d / 2m.
	{"G = preferentialAttachment(6, 1, s);", "(+%G)[0]", 3.0 / 2 * 5 / 4 * 7 / 6 * 9 / 8},
	// Of a large graph, 2 / (m + 2) keep their first degree.
	{"G = preferentialAttachment(3000, 2, s);", "nnz(+%G .== 2) / 3000", 0.5},

	{"G = smallWorld(40, 4, 0, s);", "triangles(G)", 40},
	{"G = smallWorld(40, 5, 0.9, s);", "nnz(G) / 2", 80},
	{"G = smallWorld(2000, 4, 0.25, s);", "nnz(G .* smallWorld(2000, 4, 0, 1)) / 8000", 0.75},

	// Two draws, of which each joins the two vertices with the chance 0.38.
	{"G = rmat(1, 1, s);", "G[0, 1]", 1 - 0.62*0.62},
	{"G = rmat(2, 1, s);", "G[0, 1] + 2 * G[2, 3]", 3 - math.Pow(1-2*0.57*0.19, 4) - 2*math.Pow(1-2*0.05*0.19, 4)},

	{"H = preferentialAttachment(30, 2, s); G = rewire(H, 200, s);", "+%G == +%H", 1},
	// Six vertices of degree 1 have 15 matchings, of which 3 have any one edge.
	{"G = rewire([0->1; 2->3; 4->5], 30, s);", "G[0, 1] + 2 * G[0, 5]", 0.6},

	{"x = randomNormal(50:1, s);", "sum(x) / 50", 0},
	{"x = randomNormal(50:1, s);", "sum(x .^ 2) / 50", 1},
	{"x = randomNormal(50:1, s);", "nnz(x .> 1) / 50", math.Erfc(1/math.Sqrt2) / 2},
	{"x = randomNormal(50:1, s);", "sum(x .* randomNormal(50:1, s + 1)) / 50", 0},
}

const seeds = 400

func modelsProgram() string {
	var text strings.Builder
	text.WriteString("G = Zero(1);\nchosen = toNumber(arg(0));\n")
	for k, m := range models {
		fmt.Fprintf(&text, `if (chosen == %d) for (s in range(%d)) {
			%s
			if (G != G^T || any(diag(G)) || G != (G .!= 0)) error("seed %%d gives no simple graph", s);
			printM(%s);
		}`, k, seeds, m.code, m.statistic)
	}
	return text.String()
}

func testModels(t *testing.T, built *gobatch.Programs) {
	for k, m := range models {
		out, failure := run(t, built, "models", strconv.Itoa(k))
		var mean, variance float64
		for _, row := range table(t, out) {
			mean += row[0] / seeds
		}
		for _, row := range table(t, out) {
			variance += (row[0] - mean) * (row[0] - mean) / (seeds - 1)
		}
		if failure != "" || math.Abs(mean-m.want) > 5*math.Sqrt(variance/seeds)+1e-9 {
			t.Errorf("after %s, %s has the mean %v, want %v %s", m.code, m.statistic, mean, m.want, failure)
		}
	}
}
