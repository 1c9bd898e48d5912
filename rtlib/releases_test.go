package rtlib_test

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib"
)

// Each folder of testdata has what one version of the formats saved. They are never rewritten.
func TestFilesOfEveryReleaseOpen(t *testing.T) {
	const named = `["#go" "=1+1" "Ann" "Bo, Jr." "NA" "Łódź"] float 6x6 0,5:7 1,2:4 2,3:2.5 3,4:-1 4,0:1e-300 5,1:3`
	want := map[string]string{
		"v1/empty":    "int 0x3",
		"v1/floats":   "float 3x3 0,0:0.1 0,2:+Inf 1,1:2 1,2:-1e-300 2,2:NaN",
		"v1/integers": "int 2x3 0,1:9223372036854775807 1,0:-3",
		"v1/pattern":  "int 5x5 0,1:1 1,2:1 2,0:1 4,4:1",
		"v1/tall":     "int 2000000x2 7,1:5",
		"v1/whole":    "float 3x1 0,0:2 2,0:3",

		"v1/packed.mtx.gz": "int 2x2 0,0:1 0,1:2 1,0:3 1,1:4",
		"v1/packed.npy.gz": "float 1x2 0,0:1.5 0,1:2",

		"v2/named":           named,
		"v2/words":           `["from" "to" "weight"] int 3x3 0,1:1 1,2:1`,
		"v2/table.tsv":       `["a" "b"] int 2x2 0,1:3 1,0:4`,
		"v2/costs.csv":       `["a" "b"] float 2x2 0,1:0 1,0:2`,
		"v2/costs":           "float 2x2 0,1:0 1,0:2",
		"v2/undirected":      "int 3x3 0,1:5 1,0:5 1,1:2",
		"v2/bipartite":       "int 2x3 0,1:1 0,2:1 1,0:1",
		"v2/uncompressed":    "float 2x3 0,1:1.5 1,2:-2",
		"v2/counting":        "int 2x3 0,1:1 0,2:2 1,0:5 1,1:6 1,2:7",
		"v2/counting-floats": "float 2x3 0,1:1 0,2:2 1,0:5.5 1,1:6 1,2:7",
		"v2/from-one":        "int 4x4 1,2:1 2,3:1 3,1:1",
		"v2/table":           "float 2x2 0,1:0.25 1,0:1 1,1:0.75",

		"v3/named":      named,
		"v3/costs":      "float 2x2 0,1:0 1,0:2",
		"v3/undirected": "int 3x3 0,1:5 1,0:5 1,1:2",
	}
	paths, err := filepath.Glob("testdata/v*/*")
	if err != nil || len(paths) < len(want) {
		t.Fatalf("found %d files: %v", len(paths), err)
	}
	for _, path := range paths {
		name := strings.TrimPrefix(filepath.ToSlash(path), "testdata/")
		if want[name] == "" {
			name, _, _ = strings.Cut(name, ".")
		}
		if got, err := reopened(t, path, strings.HasPrefix(want[name], "[")); got != want[name] || err != nil {
			t.Errorf("%s gave %s, %v\nwant %s", path, got, err, want[name])
		}
	}
}

// reopened loads a file with what it was saved with and no more, and spells out all that it holds.
func reopened(t *testing.T, path string, named bool) (text string, err error) {
	var m, names *rtlib.Matrix
	absent, option := 0.0, rtlib.Absent(0)
	if strings.Contains(path, "costs") {
		absent, option = math.Inf(1), rtlib.Absent(math.Inf(1))
	}
	switch {
	case named:
		m, names, err = rtlib.LoadLabelled(t.Context(), path, option)
	case strings.Contains(path, "bipartite"):
		m, _, _, err = rtlib.LoadBipartite(t.Context(), path)
	default:
		m, err = rtlib.Load(t.Context(), path, option)
	}
	if err != nil {
		return "", err
	}
	if named {
		labels, err := names.Labels()
		if err != nil {
			return "", err
		}
		text = fmt.Sprintf("%q ", labels)
	}
	rows, cols := m.Dims()
	text += fmt.Sprintf("%s %dx%d", map[bool]string{true: "float", false: "int"}[m.IsFloat()], rows, cols)
	for e := range m.Edges(absent) {
		var value any = e.Value
		if !m.IsFloat() {
			value, _ = m.IntAt(e.Row, e.Col)
		}
		text += fmt.Sprintf(" %d,%d:%v", e.Row, e.Col, value)
	}
	return text, nil
}
