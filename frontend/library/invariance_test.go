package library_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend/library"
	"github.com/blastoff-lang/bl2go/internal/gobatch"
)

func invarianceProgram(t *testing.T) string {
	text, err := os.ReadFile("testdata/invariance.bl")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range library.Files() {
		for _, def := range regexp.MustCompile(`(?m)^def ([a-z]\w*)\((G|C|B|parents)\b`).FindAllStringSubmatch(file.Text, -1) {
			if !strings.Contains(string(text), def[1]+"(") {
				t.Errorf("testdata/invariance.bl does not call %s", def[1])
			}
		}
	}
	return string(text)
}

// No answer may depend on the unit of the weights, or on the order of the vertices.
func testInvariance(t *testing.T, built *gobatch.Programs) {
	// The first is 2^-1060, at which these weights are still exact; at the last their sums overflow.
	units := []string{"8.095e-320", "1e-300", "1e-160", "1e-12", "0.1", "3", "1e12", "1e160", "1e300", "2e306"}
	for _, f := range []family{
		{name: "undirected", n: 40, edges: 90, weight: ones, symmetric: true},
		{name: "undirected with loops", n: 25, edges: 80, weight: whole, symmetric: true, loops: true},
		{name: "directed", n: 30, edges: 100, weight: fractions, loops: true},
		{name: "disconnected", n: 60, edges: 120, weight: whole, islands: 4},
		{name: "hubs", n: 200, edges: 900, weight: fractions, hubs: true},
	} {
		for seed := range uint64(2) {
			g := f.draw(seed)
			path := g.save(t)
			for k, unit := range units {
				if differing, failure := run(t, built, "invariance", path, unit, fmt.Sprint(k)); differing+failure != "" {
					t.Errorf("%s, times %s: %s %s", g.name, unit, strings.Fields(differing), failure)
				}
			}
		}
	}
}
