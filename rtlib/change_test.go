package rtlib_test

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"runtime"
	"sync"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib"
	"github.com/blastoff-lang/bl2go/rtlib/rt"
)

// A twin is a cost matrix beside a plain map of its edges.
type twin struct {
	m     *rtlib.Matrix
	n     int
	edges map[[2]int]float64
}

var inf = math.Inf(1)

func newTwin(t *testing.T, random *rand.Rand, n, count int, symmetric bool) twin {
	x := twin{n: n, edges: make(map[[2]int]float64)}
	for range count {
		u, v, w := random.IntN(n), random.IntN(n), float64(random.IntN(50))
		if x.edges[[2]int{u, v}] = w; symmetric {
			x.edges[[2]int{v, u}] = w
		}
	}
	var entries []rtlib.Entry[float64]
	for at, w := range x.edges {
		entries = append(entries, rtlib.Entry[float64]{Row: at[0], Col: at[1], Value: w})
	}
	var err error
	if x.m, err = rtlib.FromEdges(n, n, entries, rtlib.Absent(inf)); err != nil {
		t.Fatal(err)
	}
	return x
}

// changed adds a vertex or sets some edges, from Go or as generated code does.
func (x twin) changed(t *testing.T, random *rand.Rand) (next twin, err error) {
	next = twin{x.m, x.n, maps.Clone(x.edges)}
	if random.IntN(8) == 0 {
		next.n++
		next.m, err = x.m.Resized(next.n, next.n)
		return next, err
	}
	u, v, w := random.IntN(x.n), x.n-1-random.IntN(x.n), []float64{inf, float64(random.IntN(54) - 2)}[random.IntN(2)]
	for at := range x.edges {
		if random.IntN(2) == 0 {
			u, v = at[0], at[1]
		}
		break
	}
	for _, at := range [][2]int{{u, v}, {v, u}}[:1+random.IntN(2)] {
		if next.edges[at] = w; w == inf {
			delete(next.edges, at)
		}
		if random.IntN(2) == 0 {
			next.m, err = next.m.With(rtlib.Entry[float64]{Row: at[0], Col: at[1], Value: w})
		} else {
			err = rt.Do(t.Context(), new(rt.Source), "", func(r *rt.Task) {
				G := r.Import("G", next.m)
				r.SetFloat("", G, int64(at[0]), int64(at[1]), w)
				next.m = rt.Export(rt.Copy(G))
			})
		}
	}
	return next, err
}

// check reads a row, a column and the least entry as generated code does, and now and then everything.
func (x twin) check(t *testing.T, random *rand.Rand) error {
	k, whole := random.IntN(x.n), random.IntN(40) == 0
	for at := range x.edges {
		k = at[random.IntN(2)]
		break
	}
	var row, column, turned *rtlib.Matrix
	var least float64
	err := rt.Do(t.Context(), new(rt.Source), "", func(r *rt.Task) {
		G := r.Import("G", x.m)
		row, column = rt.Export(r.SelectRow("", G, int64(k), int64(x.n))), rt.Export(r.SelectColumn("", G, int64(k), int64(x.n)))
		if least = r.Sum("", rt.Minplus, G).Float(); whole {
			turned = rt.Export(r.Eval(r.Transpose("", G)))
		}
	})
	if err != nil {
		return err
	}
	inRow, inColumn, all, wantLeast := map[[2]int]float64{}, map[[2]int]float64{}, map[[2]int]float64{}, inf
	for at, w := range x.edges {
		if wantLeast, all[[2]int{at[1], at[0]}] = min(wantLeast, w), w; at[0] == k {
			inRow[[2]int{0, at[1]}] = w
		}
		if at[1] == k {
			inColumn[[2]int{at[0], 0}] = w
		}
	}
	for m, want := range map[*rtlib.Matrix]map[[2]int]float64{x.m: x.edges, row: inRow, column: inColumn, turned: all} {
		if m == nil {
			continue
		}
		got := map[[2]int]float64{}
		for e := range m.Edges(inf) {
			got[[2]int{e.Row, e.Col}] = m.At(e.Row, e.Col)
		}
		if !maps.Equal(got, want) || least != wantLeast {
			return fmt.Errorf("at vertex %d: got %v and the least %v\nwant %v and %v", k, got, least, want, wantLeast)
		}
	}
	return nil
}

// Goroutines change and read versions that they pick from a common pool.
func TestVersionsAgreeWithMaps(t *testing.T) {
	for seed := range uint64(4) {
		first := newTwin(t, rand.New(rand.NewPCG(seed, 0)), 2000, []int{3, 200}[seed%2], seed >= 2)
		var mu sync.Mutex
		pool := []twin{first}
		var all sync.WaitGroup
		for worker := range uint64(6) {
			all.Add(1)
			go func() {
				defer all.Done()
				for turn, random := 0, rand.New(rand.NewPCG(seed, 1+worker)); turn < 300; turn++ {
					mu.Lock()
					old, recent := pool[random.IntN(len(pool))], pool[max(0, len(pool)-1-random.IntN(2))]
					mu.Unlock()
					next, err := recent.changed(t, random)
					if err == nil {
						err = errors.Join(old.check(t, random), next.check(t, random))
					}
					if err != nil {
						t.Error(err)
						return
					}
					mu.Lock()
					pool = append(pool, next)
					mu.Unlock()
				}
			}()
		}
		all.Wait()
	}
}

func TestMemoryStaysFlatOverManyVersions(t *testing.T) {
	const n, updates = 20_000, 1_000_000
	if testing.Short() {
		t.Skip("a million updates")
	}
	random := rand.New(rand.NewPCG(1, 1))
	edge := func() rtlib.Entry[int] {
		u := random.IntN(n)
		return rtlib.Entry[int]{Row: u, Col: (u*31 + random.IntN(8)) % n, Value: random.IntN(9)}
	}
	m, _ := rtlib.FromEdges[int](n, n, nil)
	var early uint64
	for k := 1; k <= updates; k++ {
		var err error
		if m, err = m.With(edge()); err != nil {
			t.Fatal(err)
		}
		if k%(updates/4) == 0 {
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			if early = cmp.Or(early, stats.HeapAlloc); stats.HeapAlloc > 2*early {
				t.Fatalf("after %d updates %d bytes are held, and at first %d", k, stats.HeapAlloc, early)
			}
		}
	}
}

func TestResized(t *testing.T) {
	of := func(rows ...[]float64) *rtlib.Matrix { m, _ := rtlib.FromRows(rows); return m }
	for _, c := range []struct {
		m          *rtlib.Matrix
		rows, cols int
		options    []rtlib.Option
		want       string
	}{
		{of([]float64{1, 2}, []float64{3, 4}), 3, 1, nil, "1\n3\n0"},
		{of([]float64{inf, 0}, []float64{inf, inf}), 2, 3, nil, "inf 0 inf\ninf inf inf"},
		{of([]float64{inf, 2}, []float64{2, inf}), 1, 1, nil, "inf"},
		{of([]float64{inf, 2}, []float64{2, inf}), 3, 3, nil, "Resized cannot tell whether new entries are to be 0 or inf; add rtlib.Absent(0) or rtlib.Absent(math.Inf(1))"},
		{rtlib.Scalar(5), 2, 2, []rtlib.Option{rtlib.Absent(inf)}, "5 inf\ninf inf"},
		{rtlib.Column(1, 2), 3, 1, nil, "1\n2\n0"},
		{new(rtlib.Matrix), 1, 2, nil, "0 0"},
		{rtlib.Scalar(5), -1, 2, nil, "a matrix cannot be -1x2: a size is negative"},
		{nil, 1, 1, nil, "the matrix is nil"},
	} {
		m, err := c.m.Resized(c.rows, c.cols, c.options...)
		if got := m.String(); err == nil && got != c.want || err != nil && (err.Error() != c.want || !errors.Is(err, rtlib.ErrArgument)) {
			t.Errorf("%v to %dx%d: got %s, %v", c.m, c.rows, c.cols, got, err)
		}
	}
}

func TestWithLeavesTheOriginal(t *testing.T) {
	m := rtlib.Column(1, 2, 3)
	changed, err := m.With(rtlib.Entry[int]{Row: 0, Value: 7}, []rtlib.Entry[float64]{{Row: 2, Value: 0.5}})
	if err != nil || changed.String() != "7\n2\n0.5" || m.String() != "1\n2\n3" {
		t.Errorf("got %v, %v from %v", changed, err, m)
	}
	for _, change := range []any{rtlib.Entry[int]{Row: 3}, 7, nil} {
		if _, err := m.With(change); !errors.Is(err, rtlib.ErrArgument) {
			t.Errorf("%v gives %v", change, err)
		}
	}
}

func TestNamesGrowAndFork(t *testing.T) {
	for _, names := range []*rtlib.Matrix{new(rtlib.Matrix), rtlib.Column(10, 20)} {
		start, _ := names.Dims()
		lists := []*rtlib.Matrix{names}
		for k := range 3000 {
			longer, err := lists[k].With(fmt.Sprint("user", k))
			if err != nil {
				t.Fatal(err)
			}
			lists = append(lists, longer)
		}
		fork, err := lists[2000].With("a much longer name", "user2500")
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range []struct {
			names *rtlib.Matrix
			name  string
			want  int // after the first ones
		}{
			{lists[3000], "user2500", 2500}, {lists[2501], "user2500", 2500}, {lists[2500], "user2500", -1},
			{fork, "user2500", 2001}, {fork, "user7", 7}, {fork, "user2000", -1}, {lists[3000], "a much longer name", -1},
		} {
			v, ok := c.names.Lookup(c.name)
			again, err := c.names.Vertex(t.Context(), c.name)
			label, _ := c.names.Label(v)
			if ok != (c.want >= 0) || ok != (err == nil) || ok && (v != int64(start+c.want) || again != v || label != c.name) {
				t.Errorf("%s is vertex %d, %v, or %d, %v, called %s; want %d", c.name, v, ok, again, err, label, c.want)
			}
		}
		for _, change := range []any{"user7", "a\x00b"} {
			if _, err := fork.With(change); !errors.Is(err, rtlib.ErrArgument) {
				t.Errorf("%q gives %v", change, err)
			}
		}
	}
}
