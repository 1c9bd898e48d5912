package formats

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
)

// A digest sums up a matrix. Its moment weighs each finite entry by
// (row+1)(col+2)², so that a shifted or transposed one shows.
type digest struct {
	rows, cols, nonZeros int
	moment               float64
}

// publicData has what NumPy and SciPy make of the files in $BL2GO_DATA.
var publicData = map[string]digest{
	"graphs/foodweb-baydry.konect":     {128, 128, 2137, 443815100.42123246},
	"graphs/jagmesh7.mtx":              {1138, 1138, 7450, 2717998679274.0},
	"graphs/karate.mtx":                {34, 34, 156, 1709589.0},
	"graphs/power.graph":               {4941, 4941, 13188, 375995587629249.0},
	"graphs/wiki-Vote.txt":             {8298, 8298, 103689, 7607034078811185.0},
	"ldbc/example-directed-BFS":        {10, 2, 19, 1.9922483599606316e+21},
	"ldbc/example-directed-CDLP":       {10, 2, 20, 2503.0},
	"ldbc/example-directed-LCC":        {10, 2, 16, 1626.1},
	"ldbc/example-directed-PR":         {10, 2, 20, 1584.16635625},
	"ldbc/example-directed-SSSP":       {10, 2, 19, 1717.48},
	"ldbc/example-directed-WCC":        {10, 2, 20, 2035.0},
	"ldbc/example-directed.e":          {10, 10, 17, 943.06},
	"ldbc/example-directed.v":          {10, 1, 10, 1540.0},
	"ldbc/example-undirected-BFS":      {9, 2, 17, 2526.0},
	"ldbc/example-undirected-CDLP":     {9, 2, 18, 2949.0},
	"ldbc/example-undirected-LCC":      {9, 2, 17, 1563.0},
	"ldbc/example-undirected-PR":       {9, 2, 18, 1363.1274027777777},
	"ldbc/example-undirected-SSSP":     {9, 2, 17, 2015.34},
	"ldbc/example-undirected-WCC":      {9, 2, 18, 2130.0},
	"ldbc/example-undirected.e":        {10, 10, 12, 1769.7},
	"ldbc/example-undirected.v":        {9, 1, 9, 1320.0},
	"matrix-market/full_symmetric.mtx": {4, 4, 16, 8453.63106918335},
	"matrix-market/lp_afiro.mtx":       {27, 51, 102, 902763.901},
	"matrix-market/skew_fp64.mtx":      {6, 6, 20, -89.93654089755017},
	"matrix-market/west0067.mtx":       {67, 67, 294, 4004508.9855943797},
	"matrix-market/zenios.mtx":         {2873, 2873, 1314, 16972864607.131},
}

func digestOf(m sparse) digest {
	d := digest{m.rows, m.cols, len(m.at), 0}
	for e := range m.Listed() {
		x := float64(int64(e.Value))
		if m.float {
			x = math.Float64frombits(e.Value)
		}
		if !math.IsInf(x, 0) {
			d.moment += float64(e.Row+1) * float64(e.Col+2) * float64(e.Col+2) * x
		}
	}
	return d
}

func TestPublicData(t *testing.T) {
	dir := os.Getenv("BL2GO_DATA")
	if dir == "" {
		t.Skip("BL2GO_DATA is not set")
	}
	paths, _ := filepath.Glob(filepath.Join(dir, "*", "*"))
	if len(paths) == 0 {
		t.Fatalf("%s has no data", dir)
	}
	for _, path := range paths {
		name := filepath.Base(filepath.Dir(path)) + "/" + filepath.Base(path)
		read := readMatrix
		if strings.HasPrefix(name, "graphs/") {
			read = readGraph
		}
		m, err := read(input.Source{Name: path})
		if err != nil {
			t.Error(err)
			continue
		}
		want, known := publicData[name]
		got := digestOf(gather(t, m))
		if math.Abs(got.moment/want.moment-1) < 1e-9 {
			got.moment = want.moment
		}
		if known && got != want {
			t.Errorf("%s is %v, want %v", name, got, want)
		}
	}
	for name, want := range map[string]int{"graphs/wiki-Vote.txt": 7115, "ldbc/example-undirected.e": 9} {
		g, err := Read(input.Source{Name: filepath.Join(dir, name)}, input.AsLabelled)
		if err != nil {
			t.Error(err)
		} else if g.Rows != want {
			t.Errorf("%s has %d labels, want %d", name, g.Rows, want)
		}
	}
}
