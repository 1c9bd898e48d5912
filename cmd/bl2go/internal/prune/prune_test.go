package prune

import (
	"maps"
	"slices"
	"strings"
	"testing"
)

var tree = map[string]string{
	"api.go": `package api

import (
	"fmt"
	"os"

	"m/inner"
)

// Used stays.
func Used() string { return fmt.Sprint(inner.New().Area(), inner.Largest()) }

// Unused goes, with its comment and its import.
func Unused() { os.Exit(inner.Gone) }
`,
	"inner/shapes.go": `package inner

import "sync/atomic"

type Shape interface{ Area() int }

type square struct{}

func New() Shape { return square{} }

func (square) Area() int      { return side() }
func (square) String() string { return "for fmt" }
func (square) corners() int   { return 4 }
func (*square) through() int  { return 0 }

type circle struct{}

func (circle) Area() int { return 3 }

var (
	largest atomic.Pointer[square]
	Gone    int
)

func Largest() int { return largest.Load().through() }
`,
	"inner/side_linux.go": "package inner\n\nfunc side() int { return 1 }\n",
	"inner/side_other.go": "//go:build !linux\n\npackage inner\n\nfunc side() int { return elsewhere }\n\nconst elsewhere = 2\n",
	"inner/fast_amd64.go": "package inner\n\nfunc fast()\n",
	"inner/fast_amd64.s":  "TEXT ·fast(SB), 0, $0\n",
}

func TestKeepsWhatIsReached(t *testing.T) {
	texts := make(map[string][]byte)
	for name, text := range tree {
		texts[name] = []byte(text)
	}
	parsed, err := Parse(texts, "m", "api")
	if err != nil {
		t.Fatal(err)
	}
	parsed.Keep(Name{".", "Used"})
	files, err := parsed.Files()
	if err != nil {
		t.Fatal(err)
	}
	if got := slices.Sorted(maps.Keys(files)); !slices.Equal(got, []string{"api.go", "inner/shapes.go", "inner/side_linux.go", "inner/side_other.go"}) {
		t.Errorf("the files are %q", got)
	}
	all := string(slices.Concat(slices.Collect(maps.Values(files))...))
	for piece, stays := range map[string]bool{
		"// Used stays": true, "(square) Area": true, "for fmt": true, "through() int": true, "const elsewhere": true,
		"Unused": false, `"os"`: false, "corners": false, "circle": false, "Gone": false,
	} {
		if strings.Contains(all, piece) != stays {
			t.Errorf("%s should stay: %v, in\n%s", piece, stays, all)
		}
	}
}
