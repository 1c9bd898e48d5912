package gomod

import "testing"

func TestPathForAnyFolder(t *testing.T) {
	for folder, want := range map[string]string{
		"graphs":          "example/graphs",
		"My Graphs (old)": "example/my-graphs-old",
		"math":            "example/math",
		"графы":           "example/program",
		"/":               "example/program",
		"v1":              "example/program",
		"nul":             "example/program",
	} {
		if got := pathFor(folder); got != want {
			t.Errorf("pathFor(%q) = %q, want %q", folder, got, want)
		}
	}
}
