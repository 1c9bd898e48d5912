package library_test

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/internal/gobatch"
)

// testdata/answers.bl prints what the library makes of a graph, and
// testdata/judge.py compares that with NetworkX and igraph.

func answersProgram(t *testing.T) string {
	text, err := os.ReadFile(filepath.Join("testdata", "answers.bl"))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// judge has the peers check the answers for each file, by its name.
func judge(t *testing.T, built *gobatch.Programs, files map[string]string) {
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import igraph, networkx, scipy").Run() != nil {
		t.Skip("python3-igraph, python3-networkx and python3-scipy are not all installed")
	}
	var answers strings.Builder
	for name, path := range files {
		stdout, failure := run(t, built, "answers", path)
		if failure != "" {
			t.Errorf("%s: %s", name, failure)
			continue
		}
		fmt.Fprintf(&answers, "# %s\n%s", name, stdout)
	}
	cmd := exec.Command(python, filepath.Join("testdata", "judge.py"))
	cmd.Stdin = strings.NewReader(answers.String())
	cmd.Env = append(os.Environ(), "OMP_NUM_THREADS=1") // threads only slow such small problems
	out, err := cmd.CombinedOutput()
	if want := fmt.Sprintf("%d graphs agree\n", len(files)); err != nil || string(out) != want {
		t.Errorf("%v\n%s", err, out)
	}
}

func testPeersOnRandomGraphs(t *testing.T, built *gobatch.Programs) {
	graphs := []*graph{
		newGraph("one vertex", 1),
		newGraph("no edges", 7),
		{"one loop", 1, map[pair]float64{{0, 0}: 2}},
		{"one edge", 2, map[pair]float64{{0, 1}: 3}},
		chains(60),
		grid(12),
	}
	for _, f := range []family{
		{name: "tiny", n: 3, edges: 3, weight: whole, loops: true},
		{name: "directed", n: 30, edges: 90, weight: ones},
		{name: "undirected", n: 40, edges: 100, weight: ones, symmetric: true},
		{name: "weighted", n: 40, edges: 150, weight: fractions},
		{name: "disconnected", n: 60, edges: 150, weight: whole, islands: 4},
		{name: "undirected and disconnected", n: 60, edges: 60, weight: whole, symmetric: true, islands: 4},
		{name: "loops", n: 12, edges: 50, weight: fractions, loops: true},
		{name: "undirected with loops", n: 25, edges: 60, weight: whole, symmetric: true, loops: true},
		{name: "hubs", n: 100, edges: 400, weight: fractions, hubs: true},
		{name: "nearly complete", n: 15, edges: 500, weight: whole, loops: true},
	} {
		for seed := range uint64(3) {
			graphs = append(graphs, f.draw(seed))
		}
	}
	files := make(map[string]string)
	for _, g := range graphs {
		files[g.name] = g.save(t)
	}
	judge(t, built, files)
}

var large = flag.Bool("large", false, "also judge the public graphs on which the peers take a minute")

func testPeersOnRealGraphs(t *testing.T, built *gobatch.Programs) {
	files, names := make(map[string]string), []string{"karate.mtx", "jagmesh7.mtx", "foodweb-baydry.konect"}
	if *large {
		names = append(names, "wiki-Vote.txt", "power.graph")
	}
	for _, name := range names {
		files[name] = dataFile(t, "graphs", name)
	}
	for _, name := range []string{"example-directed.e", "example-undirected.e"} {
		files[name] = dataFile(t, "ldbc", name)
	}
	judge(t, built, files)
}
