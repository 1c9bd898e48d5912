package rt

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/blastoff-lang/bl2go/internal/oracle"
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/offload"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// TestMain seeds the properties; -rapid.seed=0 picks a seed at random.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "2000", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// A trial runs kernels on random matrices in random storage forms.
type trial struct {
	*rapid.T
	r      *Task
	random *rand.Rand
	ring   *Ring
	large  bool
	inputs []input

	extreme   bool    // the entries are integers near the ends of their range
	unbounded bool    // the reference gives exact answers, and the kernels may overflow instead
	unjudged  bool    // the kernels gave an answer where the reference overflowed
	tolerance float64 // the relative error allowed in the next result
}

// An input is one value as the reference evaluator and as the kernels have it.
type input struct {
	plain  *oracle.Matrix
	stored *Matrix
}

var rings = []*Ring{Arithmetic, Logical, Maxmin, Minmax, Maxplus, Minplus, Gf2, Powerset}

var stresses = []string{"", "poison", "tiny,poison", "tiny,poison", "tiny,shuffle,poison"}

// setting gives the context of every trial, and more stresses for it.
var setting = func(*testing.T) (context.Context, string) { return context.Background(), "" }

// property runs trials. Where the written order overflows, a kernel must fail
// or give the exact answer, so such a trial is run again to see which it gave.
func property(t *testing.T, check func(*trial)) {
	defer stress.Set("")
	ctx, also := setting(t)
	rapid.Check(t, func(t *rapid.T) {
		seed := rapid.Uint64().Draw(t, "seed")
		run := func(unbounded bool) *trial {
			random := rand.New(rand.NewPCG(seed, 0))
			stress.Set(pick(random, stresses...) + also)
			r, release := newTask(ctx, nil)
			defer release()
			if err := offload.Open(ctx, r.env); err != nil {
				t.Fatal(err)
			}
			one := &trial{T: t, r: r, random: random, ring: pick(random, rings...), unbounded: unbounded}
			one.large = !stress.Tiny && random.IntN(40) == 0
			one.extreme = !one.large && one.ring.Domain == algebra.Numbers && random.IntN(4) == 0
			check(one)
			return one
		}
		if run(false).unjudged {
			oracle.Unbounded(func() { run(true) })
		}
	})
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// dim returns a dimension. In a large trial, two of them make work for several threads.
func (t *trial) dim() int {
	if t.large {
		return pick(t.random, 1, 290, 333)
	}
	return pick(t.random, 0, 1, 1, 1, 2, 3, 5, 9, 40, 70)
}

// Floats are multiples of a power of two, so that no order of summation rounds.
func (t *trial) palette() (values []Num) {
	if t.extreme {
		big := pick[int64](t.random, 1, 1<<31, 1<<32, 1<<61, 1<<62, math.MaxInt64)
		return pick(t.random, []Num{Int(0), Int(big)}, []Num{Int(0), Int(big), Int(-big)}, []Num{Int(1), Int(-1), Int(big), Int(-big - 1)})
	}
	switch t.random.IntN(6) {
	case 0:
		return []Num{Int(0), Int(1)}
	case 1:
		return []Num{Int(0), Int(1), Int(2), Int(7)}
	case 2:
		return []Num{Int(0), Int(-1), Int(1), Int(-3), Int(4)}
	case 3:
		return []Num{Float(0), Float(1), Float(-2), Float(math.Copysign(0, -1))}
	case 4:
		return []Num{Float(math.Inf(1)), Float(0), Float(0.5), Float(3)}
	}
	return []Num{Float(0), Float(math.Inf(-1)), Float(math.Inf(1)), Float(-1.5), Float(2), Float(math.NaN())}
}

// matrix returns a matrix that is mostly, or just partly, one value.
func (t *trial) matrix(rows, cols int) input {
	values := t.palette()
	back := pick(t.random, values[0], pick(t.random, values...))
	if zero := t.ring.Zero; zero.Kind() == back.Kind() && t.random.IntN(2) == 0 {
		back = zero
	}
	if t.random.IntN(3) == 0 {
		values = []Num{pick(t.random, values...)}
	}
	density := pick(t.random, 0, 0.01, 0.05, 0.05, 0.3, 1)
	entries := make([]Num, rows*cols)
	for k := range entries {
		if entries[k] = back; t.random.Float64() < density {
			entries[k] = pick(t.random, values...)
		}
	}
	return t.input(rows, cols, back, entries)
}

func (t *trial) input(rows, cols int, back Num, entries []Num) input {
	kind := back.Kind()
	words := make([]algebra.Word, len(entries))
	for k, n := range entries {
		words[k] = n.Word(kind)
	}
	dense := store.NewDense(store.Layout{Rows: rows, Cols: cols, Kind: kind}, words)
	in := input{plainOf(dense), t.inSomeForm(dense, back.Word(kind))}
	t.inputs = append(t.inputs, in)
	return in
}

func (t *trial) inSomeForm(dense *Matrix, back algebra.Word) *Matrix {
	form := t.random.IntN(5)
	if form == 0 || dense.Size() <= 1 {
		return dense
	}
	m := t.r.env.AsRows(dense, back).Normal()
	switch {
	case form == 1 && m.Form == store.List && m.Vals == nil:
		return m.AsBits()
	case form == 1 && m.Form == store.Compressed:
		t.r.env.Transpose(m)
	case form == 2 && m.Form == store.List:
		idx, vals := slices.Clone(m.Idx), slices.Clone(m.Vals)
		slices.Reverse(idx)
		slices.Reverse(vals)
		return store.NewList(m.Layout, idx, vals, m.Iso, true)
	case form == 3: // with writes pending
		if !m.IsVector() && t.random.IntN(3) == 0 {
			m = t.r.env.Turned(t.r.env.Transpose(m))
		}
		for range t.random.IntN(12) {
			i, j := t.random.IntN(m.Rows), t.random.IntN(m.Cols)
			t.r.env.Put(m, i, j, dense.Vals[t.random.IntN(len(dense.Vals))])
			t.r.env.Put(m, i, j, dense.Entry(i, j))
		}
	}
	return m
}

func (t *trial) number(i int) input { return t.input(1, 1, Int(0), []Num{Int(int64(i))}) }

func (t *trial) numbers(values ...int) input {
	entries := make([]Num, len(values))
	for k, i := range values {
		entries[k] = Int(int64(i))
	}
	return t.input(len(values), 1, Int(0), entries)
}

func plainOf(m *Matrix) *oracle.Matrix {
	words := make([]algebra.Word, m.Settle().Size())
	m.Read(words, 0)
	if m.Kind == algebra.Float {
		return &oracle.Matrix{Rows: m.Rows, Cols: m.Cols, IsFloat: true, Floats: algebra.As[float64](words)}
	}
	return &oracle.Matrix{Rows: m.Rows, Cols: m.Cols, Ints: algebra.As[int64](words)}
}

func equal(a, b *oracle.Matrix) bool {
	return a.Rows == b.Rows && a.Cols == b.Cols && a.IsFloat == b.IsFloat && slices.Equal(a.Ints, b.Ints) &&
		slices.EqualFunc(a.Floats, b.Floats, func(x, y float64) bool { return x == y || x != x && y != y })
}

// within reports whether the floats of a differ from those of b by at most that share.
func within(a, b *oracle.Matrix, tolerance float64) bool {
	return a.IsFloat && a.Rows == b.Rows && a.Cols == b.Cols && slices.EqualFunc(a.Floats, b.Floats, func(x, y float64) bool {
		return x == y || x != x && y != y || math.Abs(x-y) < tolerance*max(math.Abs(y), 0x1p-1022)
	})
}

func hasWideInteger(m *oracle.Matrix) bool {
	for k := range m.Ints {
		if m.IsWide(k) {
			return true
		}
	}
	return false
}

// A reference evaluates a compound expression, which fails if any part does.
type reference struct{ err error }

func (ref *reference) must(m *oracle.Matrix, err error) *oracle.Matrix {
	if ref.err = errors.Join(ref.err, err); ref.err != nil {
		return &oracle.Matrix{}
	}
	return m
}

// expect checks that the kernels give want, or fail if the reference did. It
// also checks that the result is well formed, and is no alias of an operand.
func (t *trial) expect(what string, want *oracle.Matrix, wantErr error, compute func() Operand) {
	var got *Matrix
	err := fault.Catch(func() {
		x := compute()
		if got, _ = x.(*Matrix); got == nil {
			got = t.r.Eval(x)
		}
	})
	fail := func(format string, args ...any) {
		for _, in := range t.inputs {
			t.Logf("operand, form %d over %v: %.400s", in.stored.Form, in.stored.Kind.Num(in.stored.Back), in.plain)
		}
		t.Fatalf("%s in #%s: %s", what, t.ring.Name, fmt.Sprintf(format, args...))
	}
	switch {
	case errors.Is(wantErr, oracle.ErrTooLong):
		return
	case errors.Is(wantErr, oracle.ErrOverflow) && err == nil && !t.unbounded:
		t.unjudged = true
	case errors.As(err, new(fault.Overflow)) && t.unbounded: // the first run has checked that it may
	case (err == nil) != (wantErr == nil):
		fail("failed with %v, but the reference with %v", err, wantErr)
	case err == nil:
		if problem := malformed(got); problem != "" {
			fail("the result %s", problem)
		}
		if !equal(plainOf(got), want) && !within(plainOf(got), want, t.tolerance) || hasWideInteger(want) {
			fail("got %s, float %v: %.400s\nwant %dx%d, float %v: %.400s", got.Shape(), got.Kind == algebra.Float, plainOf(got), want.Rows, want.Cols, want.IsFloat, want)
		}
		if got.Size() > 0 {
			t.r.SetInt("", got, 0, 0, 1-Bit(t.r.FloatAt("", got, 0, 0) == 1))
		}
	}
	for _, in := range t.inputs {
		if !equal(plainOf(in.stored), in.plain) {
			fail("an operand changed")
		}
	}
}

func malformed(m *Matrix) string {
	rising := func(idx []uint32) bool {
		return slices.IsSorted(idx) && len(slices.Compact(slices.Clone(idx))) == len(idx)
	}
	switch m.Settle(); {
	case m.IsView():
		return "is a view"
	case m.Form == store.Dense:
		return ""
	case m.Size() <= 1, m.Form == store.Compressed && m.IsVector(), (m.Form == store.List || m.Form == store.Bits) && !m.IsVector():
		return "has a form that its shape forbids"
	case !rising(m.Idx):
		return "has indices out of order"
	}
	for i := 0; m.Form == store.Compressed && i < m.Rows; i++ {
		if !rising(m.Pattern.Row(i)) {
			return "has a row out of order"
		}
	}
	for p := range m.Stored() {
		if algebra.Same(m.Kind, m.Value(p), m.Back) && !math.IsNaN(m.Kind.Num(m.Back).Float()) {
			return "stores its background"
		}
	}
	return ""
}
