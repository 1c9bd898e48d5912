package formats

import (
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
)

const (
	realBanner    = "%%MatrixMarket matrix coordinate real general\n"
	integerBanner = "%%MatrixMarket matrix coordinate integer general\n"
)

func banner(words string) string { return "%%MatrixMarket " + words + "\n" }

var marketExamples = []example{
	{"plain", realBanner + "2 3 2\n1 1 1.5\n2 3 -2\n", "1.5 0 0; 0 0 -2.0"},
	{"space before the banner", "  " + integerBanner + "1 1 1\n1 1 7\n", "7"},
	{"one percent sign", integerBanner[1:] + "1 1 1\n1 1 7\n", "7"},
	{"case and spacing", "%% matrixMARKET\tMatrix   COORDINATE Integer  General \n1\t1  1\n1 \t1   7 ", "7"},
	{"comment above the banner", "% mine\n" + integerBanner + "1 1 1\n1 1 7\n", "7"},
	{"blank, indented and comment lines", "\n" + integerBanner + "%\n\n  % a\n  1 2 2\n\n\t1 1 3\n% b\n 1 2 4 % c\n\n", "3 4"},
	{"spellings of floats", realBanner + "1 6 6\n1 1 12.\n1 2 .45\n1 3 1.5D-02\n1 4 -Inf\n1 5 NaN\n1 6 +1E2\n", "12.0 0.45 0.015 -inf nan 100.0"},
	{"large integers", integerBanner + "1 2 2\n1 1 4294967297\n1 2 -9223372036854775808\n", "4294967297 -9223372036854775808"},
	{"long integer as a real", realBanner + "1 1 1\n1 1 100000000000000000000\n", "1e+20"},
	{"whole float as an integer", integerBanner + "1 1 1\n1 1 3.0\n", "3"},
	{"array by columns", banner("matrix array integer general") + "2 3\n1\n2\n3\n4\n5\n6\n", "1 3 5; 2 4 6"},
	{"symmetric", banner("matrix coordinate integer symmetric") + "2 2 2\n1 1 5\n2 1 3\n", "5 3; 3 0"},
	{"symmetric in both triangles", banner("matrix coordinate integer symmetric") + "3 3 2\n1 2 5\n3 1 3\n", "0 5 3; 5 0 0; 3 0 0"},
	{"real hermitian", banner("matrix coordinate real hermitian") + "2 2 1\n2 1 3\n", "0 3.0; 3.0 0"},
	{"skew", banner("matrix coordinate real skew-symmetric") + "2 2 2\n2 1 inf\n1 1 0\n", "0 -inf; inf 0"},
	{"symmetric array", banner("matrix array integer symmetric") + "3 3\n1\n2\n3\n4\n5\n6\n", "1 2 3; 2 4 5; 3 5 6"},
	{"skew array", banner("matrix array integer skew-symmetric") + "3 3\n1\n2\n3\n", "0 -1 -2; 1 0 -3; 2 3 0"},
	{"pattern", banner("matrix coordinate pattern general") + "2 2 2\n1 2\n2 2\n", "0 1; 0 1"},
	{"unsorted and repeated", integerBanner + "2 2 4\n2 2 1\n1 1 2\n2 2 3\n1 2 0\n", "2 0; 0 4"},
	{"sparse vector", banner("vector coordinate real general") + "3 1\n2 1.5\n", "0; 1.5; 0"},
	{"dense vector", banner("vector array integer general") + "2\n4\n5\n", "4; 5"},
	{"vector with two dimensions", banner("vector coordinate integer general") + "2 1 1\n2 1 9\n", "0; 9"},
	{"no entries", banner("matrix array real general") + "0 3\n", "0x3"},
	{"largest", integerBanner + "2147483647 2147483647 1\n2147483647 1 2\n", "2147483647x2147483647 2147483646,0=2"},

	{"too few", realBanner + "% c\n2 2 3\n1 1 1\n", "m.mtx:3: this line declares 3 entries, but the file has 1"},
	{"too many", realBanner + "2 2 1\n1 1 1\n2 2 1\n1 2 1\n", "m.mtx:2: this line declares 1 entry, but the file has 3"},
	{"untrusted count", realBanner + "2 2 9000000000000000000\n", "m.mtx:2: this line declares 9000000000000000000 entries, but the file has 0"},
	{"untrusted shape", banner("matrix array real general") + "2000000000 2000000000\n1\n", "m.mtx:2: this line declares 4000000000000000000 entries, but the file has 1"},
	{"index 0", realBanner + "2 2 2\n1 1 1\n1 0 1\n", "m.mtx:4: column 0 is out of range: this format counts from 1"},
	{"index too large", realBanner + "2 2 1\n3 1 1\n", "m.mtx:3: row 3 is out of range: the header declares 2"},
	{"word", realBanner + "2 2 1\n1 1 one\n", `m.mtx:3: expected a number, found "one"`},
	{"word as index", realBanner + "2 2 1\nx 1 1\n", `m.mtx:3: expected a row number, found "x"`},
	{"complex", banner("matrix coordinate complex general") + "1 1 1\n1 1 1 2\n", "m.mtx:1: the values are complex"},
	{"extra field", realBanner + "1 1 1\n1 1 1 2\n", "m.mtx:3: the banner calls for 3 fields in an entry, but this line has 4"},
	{"missing value", realBanner + "1 1 1\n1 1", "m.mtx:3: the banner calls for 3 fields in an entry, but this line has 2"},
	{"fraction as an integer", integerBanner + "1 1 1\n1 1 2.5\n", "m.mtx:3: expected an integer"},
	{"integer too large", integerBanner + "1 1 1\n1 1 9223372036854775808\n", `m.mtx:3: the integer "9223372036854775808" does not fit`},
	{"dimension too large", realBanner + "2147483648 1 0\n", `m.mtx:2: the number of rows, "2147483648", is above the limit`},
	{"no banner", "1 1 1\n1 1 1\n", "m.mtx:1: expected a banner"},
	{"no size", realBanner + "% c\n", "m.mtx:2: the file ends before its size line"},
	{"unknown word", banner("matrix coordinate real upper") + "1 1 0\n", `m.mtx:1: the banner has the unknown word "upper"`},
	{"oblong symmetric", banner("matrix coordinate real symmetric") + "1 2 0\n", "m.mtx:2: a 1x2 matrix cannot be symmetric"},
	{"mirror image listed", banner("matrix coordinate real symmetric") + "2 2 2\n1 2 1\n2 1 1\n", "m.mtx:1: the banner implies one triangle, but both (1, 2) and (2, 1)"},
	{"skew diagonal", banner("matrix coordinate real skew-symmetric") + "2 2 1\n1 1 3\n", "m.mtx:3: the diagonal"},
	{"skew overflow", banner("matrix coordinate integer skew-symmetric") + "2 2 1\n2 1 -9223372036854775808\n", "m.mtx:3: the mirror image"},
	{"array in rows", banner("matrix array real general") + "2 2\n1 2\n3 4\n", "m.mtx:3: an array has one value on each line"},
}

func TestMarket(t *testing.T) { testExamples(t, "m.mtx", input.AsMatrix, marketExamples) }

func TestMarketAsGraph(t *testing.T) {
	testExamples(t, "-", input.AsGraph, []example{
		{"known by its banner", integerBanner + "2 2 1\n1 2 4\n", "0 4; 0 0"},
		{"oblong", integerBanner + "2 3 0\n", "standard input: a graph needs a square matrix, but this one is 2x3; load reads any shape"},
	})
	testExamples(t, "g.mtx", input.AsLabelled, []example{{"no names", integerBanner + "2 2 1\n1 2 4\n", "0 4; 0 0"}})
}

// A cost matrix needs the zeros that a file lists.
func TestExplicitZeroIsListed(t *testing.T) {
	m, err := readGraph(textSource("g.mtx", realBanner+"2 2 1\n1 2 0\n"))
	if err != nil || listing.CountEntries(m) != 1 {
		t.Errorf("got %+v, %v", m, err)
	}
}
