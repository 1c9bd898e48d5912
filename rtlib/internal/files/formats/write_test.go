package formats

import (
	"bytes"
	"errors"
	"image/png"
	"maps"
	"math"
	"os/exec"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/picture"
)

func mustLoad(t *testing.T, name, text string) sparse {
	t.Helper()
	m, err := readMatrix(textSource(name, text))
	if err != nil {
		t.Fatal(err)
	}
	return gather(t, m)
}

func written(t *testing.T, name string, m listing.Matrix) string {
	t.Helper()
	var buf strings.Builder
	if err := write(&buf, name, m); err != nil {
		t.Fatal(err)
	}
	return buf.String()
}

func drawMatrix(t *rapid.T, sizes *rapid.Generator[int]) sparse {
	m := sparse{sizes.Draw(t, "rows"), sizes.Draw(t, "cols"), rapid.Bool().Draw(t, "float"), map[listing.Position]numeral.Word{}}
	if rapid.Bool().Draw(t, "square") {
		m.cols = m.rows
	}
	if m.rows == 0 || m.cols == 0 {
		return m
	}
	values := rapid.OneOf(rapid.Just[numeral.Word](1), rapid.Map(rapid.Int64(), func(n int64) numeral.Word { return numeral.Word(n) }))
	if m.float {
		special := rapid.SampledFrom([]float64{1, 2, 1e15, 1e21, math.Inf(1), math.Inf(-1), math.NaN(), math.MaxFloat64, 5e-324})
		values = rapid.Map(rapid.OneOf(rapid.Float64(), special), math.Float64bits)
	}
	for range rapid.IntRange(0, 20).Draw(t, "entries") {
		p := listing.At(uint32(rapid.IntRange(0, m.rows-1).Draw(t, "row")), uint32(rapid.IntRange(0, m.cols-1).Draw(t, "col")))
		delete(m.at, p)
		m.add(p, values.Draw(t, "value"))
	}
	return m
}

func TestRoundTrip(t *testing.T) {
	small := rapid.IntRange(0, 8)
	vast := rapid.OneOf(small, rapid.IntRange(1<<21, listing.MaxDimension))
	for name, sizes := range map[string]*rapid.Generator[int]{
		"a.mtx": vast, "a.el": vast, "a.npz": vast, "a.mtx.gz": vast,
		"a.csv": small, "a.tsv": small, "a.npy": small,
	} {
		t.Run(name, func(outer *testing.T) {
			rapid.Check(outer, func(t *rapid.T) {
				want := drawMatrix(t, sizes)
				var buf bytes.Buffer
				if err := write(&buf, name, want); err != nil {
					t.Fatal(err)
				}
				// Each format must be known by its contents alone.
				read := readMatrix
				if want.rows == want.cols && !strings.HasSuffix(name, "sv") && rapid.Bool().Draw(t, "graph") {
					read = readGraph
				}
				m, err := read(input.Source{Name: "-", Reader: &buf})
				if err != nil {
					t.Fatal(err)
				}
				if got := gather(outer, m); got.rows != want.rows || got.cols != want.cols || got.float != want.float || !maps.Equal(got.at, want.at) {
					t.Fatalf("got %v, want %v", got, want)
				}
			})
		})
	}
}

func TestWrittenText(t *testing.T) {
	m := mustLoad(t, "m", "0 2.0 0\n-inf 0 0\n")
	for name, want := range map[string]string{
		"a.mtx": realBanner + "2 3 2\n1 2 2.0\n2 1 -inf\n",
		"a.el":  "# bl2go edges: 2 x 3 float\n0 1 2.0\n1 0 -inf\n",
		"a.CSV": "0.0,2.0,0.0\n-inf,0.0,0.0\n",
		"a.tsv": "0.0\t2.0\t0.0\n-inf\t0.0\t0.0\n",
	} {
		if got := written(t, name, m); got != want {
			t.Errorf("%s is\n%swant\n%s", name, got, want)
		}
	}
}

// A uniform claims a number of non-zeros that cannot be gone through.
type uniform struct {
	sparse
	nonZeros int64
}

func (u uniform) CountListed() int64 { return u.nonZeros }

func TestRefusalsComeBeforeWriting(t *testing.T) {
	vast := sparse{rows: 1e6, cols: 2e6}
	for _, c := range []struct {
		name string
		m    listing.Matrix
		want string
	}{
		{"a.csv", vast, "a 1000000x2000000 matrix"},
		{"a.tsv", uniform{sparse{rows: 1, cols: 5e7}, 5e7}, "too long to load again"},
		{"a.npy", vast, ".mtx and .npz list only"},
		{"a.dot", vast, "too large for Graphviz"},
		{"a.mtx", uniform{vast, 2e12}, "2000000000000 entries"},
		{"a.xlsx", vast, "must end in .mtx"},
		{"a.mtx.bz2", vast, "use .gz"},
	} {
		if _, err := Prepare(c.name, listing.Graph{Matrix: c.m}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: %v", c.name, err)
		}
	}
}

type fullDisk struct{}

var errFull = errors.New("no space left")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestWriteErrorsSurface(t *testing.T) {
	m := mustLoad(t, "m", "1 2\n")
	for _, name := range []string{"a.mtx", "a.el.gz", "a.csv", "a.npy", "a.npz", "a.graphml", "a.dot", "a.png"} {
		if err := write(fullDisk{}, name, m); !errors.Is(err, errFull) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestDOT(t *testing.T) {
	for table, want := range map[string][]string{
		"0 1 0\n0 0 0\n0 0 0\n": {"digraph {", "\t0 -> 1;", "\t2;"},
		"0 2.5\n2.5 0\n":        {"\ngraph {", "\t0 -- 1 [label=\" 2.5\"];\n}"},
		"0 0 -3\n":              {"digraph {", `r0 -> c2 [label=" -3"];`},
	} {
		got := written(t, `x"]; evil [.dot`, mustLoad(t, "m", table))
		for _, part := range want {
			if !strings.Contains("\n"+got, part) || strings.Contains(got, "evil") {
				t.Errorf("want %q in\n%s", part, got)
			}
		}
		if dot, err := exec.LookPath("dot"); err == nil {
			cmd := exec.Command(dot, "-Tcanon")
			cmd.Stdin = strings.NewReader(got)
			if out, err := cmd.CombinedOutput(); err != nil {
				t.Errorf("Graphviz refuses\n%s%s", got, out)
			}
		}
	}
}

func TestPNG(t *testing.T) {
	const n, white = listing.MaxDimension, 0xffff
	// draw returns the picture's width and the lightness of a pixel inside its frame.
	draw := func(m listing.Matrix) (int, func(x, y int) uint32) {
		img, err := png.Decode(strings.NewReader(written(t, "a.png", m)))
		if err != nil {
			t.Fatal(err)
		}
		return img.Bounds().Dx() - 2, func(x, y int) uint32 { r, _, _, _ := img.At(x+1, y+1).RGBA(); return r }
	}
	width, light := draw(mustLoad(t, "m", "0 5\n0 0\n"))
	if width != 2*picture.LargestCell || light(48, 16) == white || light(16, 48) != white {
		t.Errorf("a small matrix is %d wide, with lightness %d and %d", width, light(48, 16), light(16, 48))
	}
	width, light = draw(sparse{n, n, false, map[listing.Position]numeral.Word{listing.At(0, 0): 1, listing.At(0, 1): 1, listing.At(1, 0): 1, listing.At(n-1, n-1): 1}})
	if last := width - 1; width != picture.Side || !(light(0, 0) < light(last, last) && light(last, last) < white) || light(0, last) != white {
		t.Errorf("a vast matrix is %d wide, with lightness %d, %d and %d", width, light(0, 0), light(last, last), light(0, last))
	}
	if width, light = draw(uniform{sparse{rows: n, cols: 1000}, n * 1000}); width != picture.Thinnest || light(3, 3) == white {
		t.Errorf("a full, thin matrix is %d wide, with lightness %d", width, light(3, 3))
	}
	if _, light = draw(sparse{}); light(3, 3) != white {
		t.Error("an empty matrix is not blank")
	}
}
