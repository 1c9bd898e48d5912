package interp_test

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interp"
	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/rtlib"
)

var cancelling = flag.Int("cancelling", 400, "how many formulas whose terms cancel to try under each stress")

// An exact is a true value. The written order finds it to within about a rounding of size.
type exact struct {
	value *big.Float
	size  float64
}

func exactly(x float64) exact { return exact{value: new(big.Float).SetPrec(2400).SetFloat64(x)} }

func (a exact) magnitude() float64 { f, _ := a.value.Float64(); return math.Abs(f) }

func (a exact) plus(b exact) exact {
	sum := exact{value: new(big.Float).Add(a.value, b.value)}
	sum.size = a.size + b.size + sum.magnitude()
	return sum
}

func (a exact) minus(b exact) exact { return a.plus(exact{new(big.Float).Neg(b.value), b.size}) }

func (a exact) times(b exact) exact {
	return exact{new(big.Float).Mul(a.value, b.value), a.size*b.magnitude() + a.magnitude()*(b.size+b.magnitude())}
}

func (a exact) least(b exact) exact {
	if b.value.Cmp(a.value) < 0 {
		return b
	}
	return a
}

// A formula is some BLAStoff and its true entries.
type formula struct {
	text    string
	entries [][]exact
}

func tabulate(text string, rows, cols int, entry func(i, j int) exact) formula {
	f := formula{text, make([][]exact, rows)}
	for i := range rows {
		for j := range cols {
			f.entries[i] = append(f.entries[i], entry(i, j))
		}
	}
	return f
}

func (f formula) dims() (rows, cols int) { return len(f.entries), len(f.entries[0]) }

// at broadcasts.
func (f formula) at(i, j int) exact { rows, cols := f.dims(); return f.entries[i%rows][j%cols] }

func (f formula) with(op string, combine func(a, b exact) exact, g formula) formula {
	rows, cols := f.dims()
	gRows, gCols := g.dims()
	return tabulate("("+f.text+" "+op+" "+g.text+")", max(rows, gRows), max(cols, gCols), func(i, j int) exact { return combine(f.at(i, j), g.at(i, j)) })
}

func (f formula) plus(g formula) formula   { return f.with(".+", exact.plus, g) }
func (f formula) minus(g formula) formula  { return f.with(".-", exact.minus, g) }
func (f formula) scaled(g formula) formula { return f.with(".*", exact.times, g) }

func (f formula) flipped() formula {
	rows, cols := f.dims()
	return tabulate("("+f.text+"^T)", cols, rows, func(i, j int) exact { return f.at(j, i) })
}

func (f formula) productIn(plus, times func(a, b exact) exact, g formula) formula {
	rows, inner := f.dims()
	_, cols := g.dims()
	return tabulate("("+f.text+" * "+g.text+")", rows, cols, func(i, j int) exact {
		total := times(f.at(i, 0), g.at(0, j))
		for k := 1; k < inner; k++ {
			total = plus(total, times(f.at(i, k), g.at(k, j)))
		}
		return total
	})
}

func (f formula) times(g formula) formula { return f.productIn(exact.plus, exact.times, g) }

func (f formula) rowSums() formula {
	_, cols := f.dims()
	return formula{"(+%" + f.text + ")", f.times(tabulate("", cols, 1, func(_, _ int) exact { return exactly(1) })).entries}
}

func (f formula) sum() formula {
	return formula{"sum(" + f.text + ")", f.rowSums().flipped().rowSums().entries}
}

func (f formula) diagonal() formula {
	rows, _ := f.dims()
	return tabulate("diag("+f.text+")", rows, 1, func(i, _ int) exact { return f.at(i, i) })
}

// An author draws formulas in which large terms cancel.
type author struct {
	*rand.Rand
	n       int
	program strings.Builder
}

// given declares a variable with those entries.
func (a *author) given(rows, cols int, entry func(i, j int) float64) formula {
	name := fmt.Sprint("v", a.program.Len())
	var entries []string
	f := tabulate(name, rows, cols, func(i, j int) exact {
		x := entry(i, j)
		entries = append(entries, strconv.FormatFloat(x, 'e', -1, 64))
		return exactly(x)
	})
	fmt.Fprintf(&a.program, "%s = reshape([%s], %d:%d);\n", name, strings.Join(entries, ", "), rows, cols)
	return f
}

// plain has no offset. It may be sparse, and may have both signs.
func (a *author) plain(rows, cols int) formula {
	density, shift := []float64{1, 1, 0.3}[a.IntN(3)], float64(a.IntN(2))/2
	return a.given(rows, cols, func(_, _ int) float64 {
		if a.Float64() > density {
			return 0
		}
		return a.Float64() - shift
	})
}

// square returns a formula of modest entries, made from terms that are far larger in some rows or in all.
func (a *author) square(depth int) formula {
	n, offset, only := a.n, math.Pow(10, 9+6*a.Float64()), a.IntN(2*a.n)
	shifted := func(rows, cols int) formula {
		return a.given(rows, cols, func(_, _ int) float64 { return offset + a.Float64() })
	}
	inRows := func(cols int) formula {
		return a.given(n, cols, func(i, _ int) float64 {
			if only < n && i != only {
				return a.Float64()
			}
			return offset + a.Float64()
		})
	}
	switch a.IntN(6 + 5*depth) {
	case 0:
		t := shifted(n, 1)
		return t.minus(t.flipped())
	case 1:
		return shifted(n, n).minus(shifted(1, []int{1, n}[a.IntN(2)]))
	case 2:
		return inRows(n).minus(inRows([]int{1, n}[a.IntN(2)]))
	case 3: // pairs without the diagonal
		q := a.given(n, 1, func(i, _ int) float64 { return math.Ldexp(1, -60*min(1, (i+only)%n)) })
		pairs := q.times(q.flipped())
		return tabulate("("+pairs.text+" - diag("+q.scaled(q).text+"))", n, n, func(i, j int) exact {
			if i == j {
				return exactly(0)
			}
			return pairs.at(i, j)
		})
	case 4: // differences of neighbouring rows, which are exact as written
		steps := a.given(n, n, func(i, j int) float64 { return map[int]float64{i: 1, (i + 1) % n: -1}[j] })
		x := shifted(n, n)
		return tabulate("("+steps.text+" * "+x.text+")", n, n, func(i, j int) exact { return x.at(i, j).minus(x.at(i+1, j)) })
	case 5:
		return a.plain(n, n)
	case 6:
		return a.square(depth - 1).plus(a.square(depth - 1))
	case 7:
		return a.square(depth - 1).times(a.square(depth - 1))
	case 8:
		return a.square(depth - 1).flipped()
	case 9:
		unit := math.Pow(10, float64(a.IntN(161)-80))
		return a.square(depth - 1).scaled(a.given(1, 1, func(_, _ int) float64 { return unit }))
	}
	return a.plain(n, 1).scaled(a.square(depth - 1))
}

// use returns something that the planner would find without forming a square.
func (a *author) use() formula {
	n, f := a.n, a.square(a.IntN(3))
	switch a.IntN(9) {
	case 0:
		return a.plain(1+a.IntN(2), n).times(f)
	case 1:
		return f.rowSums()
	case 2:
		return f.sum()
	case 3:
		return f.times(a.plain(n, n)).diagonal()
	case 4:
		return f.times(a.plain(n, n)).scaled(a.plain(n, n))
	case 5:
		return a.plain(1, n).times(f).times(a.plain(n, 1))
	case 6: // costs that take back what others add
		offset := math.Pow(10, 9+6*a.Float64())
		up := a.given(n, n, func(_, _ int) float64 { return offset + a.Float64() })
		down := a.given(n, n, func(_, _ int) float64 { return a.Float64() - offset })
		x := a.plain(n, 1)
		a.program.WriteString("#minplus;\n")
		return up.productIn(exact.least, exact.plus, down).productIn(exact.least, exact.plus, x)
	}
	return f.times(a.plain(n, 1+a.IntN(3)))
}

func TestRearrangedFormulasAreAsAccurateAsWritten(t *testing.T) {
	if os.Getenv(stressVariable) == "" {
		for _, stress := range []string{"defer", "defer,shuffle,poison", "defer,parts,ranks=2"} {
			child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$", fmt.Sprint("-cancelling=", *cancelling))
			child.Env = append(os.Environ(), stressVariable+"="+stress)
			if out, err := child.CombinedOutput(); err != nil {
				t.Errorf("%s: %v\n%s", stress, err, out)
			}
		}
		return
	}
	for seed := range uint64(*cancelling) {
		a := &author{Rand: rand.New(rand.NewPCG(seed, uint64(len(os.Getenv(stressVariable)))))}
		a.n = 4 + a.IntN(9)
		want := a.use()
		text := fmt.Sprintf("%sfor (row in %s) for (x in row^T) printf('%%.17g ', x);", &a.program, want.text)
		tree, err := frontend.Load(&source.File{Name: "test.bl", Text: text})
		if err != nil {
			t.Fatal(err)
		}
		var printed bytes.Buffer
		if err := interp.Run(rtlib.WithOutput(context.Background(), &printed), sample{tree: tree}.lowered(t, true), nil, nil); err != nil {
			t.Errorf("seed %d: %s: %v", seed, want.text, err)
			continue
		}
		_, cols := want.dims()
		for k, word := range strings.Fields(printed.String()) {
			got, _ := strconv.ParseFloat(word, 64)
			if entry := want.at(k/cols, k); !(exactly(got).minus(entry).magnitude() <= 1e-10*entry.size) {
				t.Errorf("seed %d: entry %d of %s is %v, want %.17g to within a rounding of %g", seed, k, want.text, got, entry.value, entry.size)
				break
			}
		}
	}
}
