package gpu_test

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/blastoff-lang/bl2go/rtlib"
	"github.com/blastoff-lang/bl2go/rtlib/gpu"
	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/driver"
	"github.com/blastoff-lang/bl2go/rtlib/rt"
)

func TestConcurrentCallsGiveTheSameBits(t *testing.T) {
	open(t, nil)
	p, ctx := powerMethod(skewed(t), 4), gpu.With(t.Context())
	results := make([]*rtlib.Matrix, 6)
	var calls sync.WaitGroup
	for k := range results {
		calls.Go(func() { results[k], _ = p.run(ctx) })
	}
	calls.Go(gpu.Free)
	calls.Wait()
	want := p.floats(ctx, t)
	for k, result := range results {
		if result == nil {
			t.Fatalf("call %d failed", k)
		}
		if got, _ := result.Floats(); !slices.Equal(got, want) {
			t.Errorf("call %d differs", k)
		}
	}
}

func TestAContextCancelsALoop(t *testing.T) {
	f, g := open(t, nil), skewed(t)
	powerMethod(g, 1).floats(f.context(), t)
	ctx, cancel := context.WithTimeout(f.context(), 100*time.Millisecond)
	defer cancel()
	if _, err := powerMethod(g, math.MaxInt).run(ctx); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
	f.agrees(t, powerMethod(g, 2), 1e-12)
}

func TestMemoryIsUsedAgainAndGivenBack(t *testing.T) {
	// The graph takes half of this, and the rounds drop more than all of it without a word.
	f := open(t, func(info *driver.Info) { info.Memory = 32 << 20 })
	f.agrees(t, powerMethod(skewed(t), 80), 1e-10)
	if f.Held() == 0 {
		t.Fatal("the device holds nothing")
	}
	for deadline := time.Now().Add(time.Minute); f.Held() > 0; time.Sleep(50 * time.Millisecond) {
		if runtime.GC(); time.Now().After(deadline) {
			t.Fatalf("%d bytes are still held, though the graph is garbage", f.Held())
		}
	}
}

func TestAFullDeviceIsAnError(t *testing.T) {
	f := open(t, func(info *driver.Info) { info.Memory = 4 << 20 })
	_, err := powerMethod(skewed(t), 1).run(f.context())
	if !errors.Is(err, rtlib.ErrMemory) || !strings.Contains(err.Error(), f.Name+" is out of memory") {
		t.Errorf("got %v", err)
	}
	if f.Free(); f.Held() > 0 {
		t.Errorf("%d bytes are still held", f.Held())
	}
}

// A watched driver counts what it compiles, after adding to the source.
type watched struct {
	driver.Driver
	compiled *atomic.Int32
	addition string
}

func (w watched) Compile(source string) ([]byte, error) {
	w.compiled.Add(1)
	return w.Driver.Compile(source + w.addition)
}

func openWatched(t *testing.T, compiled *atomic.Int32, addition string) *fixture {
	return open(t, func(info *driver.Info) {
		plain := info.Open
		info.Version += addition // so that the cache does not have its kernels
		info.Open = func() (driver.Driver, error) {
			d, err := plain()
			return watched{d, compiled, addition}, err
		}
	})
}

func oneProduct(g *rtlib.Matrix) program {
	return func(r *rt.Task) *rt.Matrix {
		return r.Eval(r.Product("7:3", rt.Arithmetic, r.Import("G", g), random(r, vertices, 1)))
	}
}

func TestAFailedCompileIsAnError(t *testing.T) {
	_, err := oneProduct(skewed(t)).run(openWatched(t, new(atomic.Int32), "\nnonsense here").context())
	if !errors.Is(err, rtlib.ErrDevice) || !strings.HasPrefix(err.Error(), "test.bl:7:3: ") ||
		!strings.Contains(err.Error(), "cannot compile a kernel") || !strings.Contains(err.Error(), "nonsense") {
		t.Errorf("got %v", err)
	}
}

func TestKernelsAreCachedOnDisk(t *testing.T) {
	open(t, nil)
	cache := t.TempDir()
	t.Setenv("XDG_CACHE_HOME", cache)
	if dir, _ := os.UserCacheDir(); dir != cache {
		t.Skip("this system's cache folder cannot be moved")
	}
	p := oneProduct(skewed(t))
	compiles := func() int32 {
		var count atomic.Int32
		openWatched(t, &count, "").agrees(t, p, 1e-12)
		return count.Load()
	}
	if first, second := compiles(), compiles(); first != 1 || second != 0 {
		t.Errorf("compiled %d kernels and then %d, want 1 and 0", first, second)
	}
	files, _ := filepath.Glob(filepath.Join(cache, "bl2go", "kernels", "*"))
	if err := os.Truncate(files[0], 100); err != nil {
		t.Fatal(err)
	}
	if compiles() != 1 {
		t.Error("a damaged file was used")
	}
}
