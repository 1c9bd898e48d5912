package gpu_test

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/blastoff-lang/bl2go/internal/gputest"
	"github.com/blastoff-lang/bl2go/rtlib"
	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/device"
	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/driver"
	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/session"
	"github.com/blastoff-lang/bl2go/rtlib/internal/offload"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/rt"
)

// A fixture is a device of a test's own.
type fixture struct {
	*device.Device
	latest *session.Session
}

// open returns the usual device, after change has seen its description.
func open(t *testing.T, change func(*driver.Info)) *fixture {
	gputest.Need(t)
	usual, err := device.Default()
	if err != nil {
		t.Fatal(err)
	}
	if change == nil {
		return &fixture{Device: usual}
	}
	info := usual.Info
	change(&info)
	own, err := device.Open(info)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(own.Free)
	return &fixture{Device: own}
}

func (f *fixture) context() context.Context {
	return offload.With(context.Background(), func(env *store.Env) (offload.Device, error) {
		f.latest = session.New(f.Device, env)
		return f.latest, nil
	})
}

type program func(r *rt.Task) *rt.Matrix

func (p program) run(ctx context.Context) (result *rtlib.Matrix, err error) {
	lines := map[rt.Pos]rt.SourceLine{"1": {Number: 1}, "2": {Number: 2}, "3": {Number: 3}, "7": {Number: 7}}
	err = rt.Run(ctx, &rt.Source{File: "test.bl", Lines: lines, Rearranged: true}, nil, func(r *rt.Task) { result = rt.Export(p(r)) })
	return result, err
}

func (p program) floats(ctx context.Context, t *testing.T) []float64 {
	t.Helper()
	result, err := p.run(ctx)
	if err != nil {
		t.Fatal(err)
	}
	floats, err := result.Floats()
	if err != nil {
		t.Fatal(err)
	}
	return floats
}

const vertices = 1 << 16

// skewed returns a directed graph that is large enough to go to a device unasked. Its first
// vertices have thousands of edges in and out, and its weights are small integers.
func skewed(t *testing.T) *rtlib.Matrix {
	random := rand.New(rand.NewPCG(1, 1))
	end := func() int { return random.IntN(1 + random.IntN(1+random.IntN(vertices))) }
	edges := make([]rtlib.Entry[int64], 20*vertices)
	for k := range edges {
		edges[k] = rtlib.Entry[int64]{Row: end(), Col: end(), Value: 1 + random.Int64N(9)}
	}
	g, err := rtlib.FromEdges(vertices, vertices, edges, rtlib.Repeats("min"))
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func random(r *rt.Task, rows, cols int64) *rt.Matrix {
	return r.Random("", rt.Ints(2, 1, rows, cols), rt.Int(1))
}

// powerMethod multiplies by g so many times, with a sum of floats in each round.
func powerMethod(g *rtlib.Matrix, rounds int) program {
	return func(r *rt.Task) *rt.Matrix {
		G, x := r.Import("G", g), random(r, vertices, 1)
		for range rounds {
			y := r.Eval(r.Product("", rt.Arithmetic, G, x))
			x = r.Eval(r.DotDivide("", y, r.Sum("", rt.Arithmetic, y)))
		}
		return x
	}
}
