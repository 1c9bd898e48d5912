package interp_test

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"runtime"
	"testing"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interp"
	"github.com/blastoff-lang/bl2go/internal/progen"
	"github.com/blastoff-lang/bl2go/rtlib"
)

var scaled = flag.Int("scaled", 40, "how many generated programs to run at two sizes")

// Work is counted in bytes allocated, which no load on the machine can change:
// whatever forms a matrix, a transpose or a list of indices allocates it. On four
// times the rows, one more order of growth is four times the work.
func TestTheOptimiserNeverRaisesTheOrderOfGrowth(t *testing.T) {
	const small, large = 128, 512
	for seed := range *scaled {
		s := newSample(t, fmt.Sprintf("scalable%d.bl", seed), progen.Scalable(uint64(*firstSeed+seed)))
		work := func(optimise bool, n int) (float64, string) {
			program := s.lowered(t, optimise)
			var stdout bytes.Buffer
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			if err := interp.Run(rtlib.WithOutput(context.Background(), &stdout), program, []string{fmt.Sprint(n)}, nil); err != nil {
				t.Fatalf("%v\n%s", err, s.text)
			}
			runtime.ReadMemStats(&after)
			return float64(after.TotalAlloc - before.TotalAlloc), stdout.String()
		}
		plain, want := work(false, large)
		optimised, got := work(true, large)
		if got != want {
			t.Errorf("printed %q, but %q at -O0\n%s", got, want, s.text)
		}
		if optimised < 2*plain {
			continue
		}
		plainBefore, _ := work(false, small)
		optimisedBefore, _ := work(true, small)
		if growth, plainGrowth := optimised/optimisedBefore, plain/plainBefore; growth > 1.5*plainGrowth {
			t.Errorf("the work grows %.1f times, but %.1f at -O0\n%s", growth, plainGrowth, s.text)
		}
	}
}
