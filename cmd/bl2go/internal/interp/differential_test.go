package interp_test

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interp"
	"github.com/blastoff-lang/bl2go/emit"
	"github.com/blastoff-lang/bl2go/internal/gobatch"
	"github.com/blastoff-lang/bl2go/internal/gputest"
	"github.com/blastoff-lang/bl2go/internal/progen"
	"github.com/blastoff-lang/bl2go/rtlib"
	"github.com/blastoff-lang/bl2go/rtlib/gpu"
)

var (
	firstSeed    = flag.Int("first", 0, "the seed of each mode's first generated program")
	interpreted  = flag.Int("interpreted", 2720, "how many generated programs to interpret, over all modes")
	compiled     = flag.Int("compiled", 51, "how many generated programs to compile, over all modes")
	onDevice     = flag.Int("device", 0, "how many generated programs to interpret on a GPU, or on whatever has an OpenCL driver")
	showPrograms = flag.Bool("show", false, "print each program that disagrees")
)

// stressVariable turns on the runtime's test modes; see rtlib/internal/stress.
const stressVariable = "BL2GO_STRESS"

// A mode is a kind of program, and the stresses that the runtime is under.
type mode struct {
	name, stress string
	program      func(seed uint64) string
	nearEnds     bool
}

var modes = []mode{
	{name: "plain", program: progen.Program},
	{name: "tiny", stress: "tiny,poison", program: progen.Program},
	{name: "shuffled", stress: "shuffle,poison,factors", program: progen.Program},
	{name: "everything", stress: "tiny,shuffle,poison,defer", program: progen.Program},
	{name: "formulas", stress: "defer", program: progen.Formulas},
	{name: "shuffled-formulas", stress: "tiny,shuffle,poison,defer", program: progen.Formulas},
	{name: "extremes", stress: "tiny,shuffle,poison", program: progen.Extremes, nearEnds: true},
	{name: "deferred-extremes", stress: "poison,defer", program: progen.Extremes, nearEnds: true},
	{name: "rounds", stress: "poison", program: progen.Rounds},
	{name: "tiny-rounds", stress: "tiny,poison", program: progen.Rounds},
	{name: "shuffled-rounds", stress: "tiny,shuffle,poison,defer", program: progen.Rounds},
	{name: "rounds-on-ranks", stress: "parts,ranks=2,tiny,poison", program: progen.Rounds},
	{name: "one-rank", stress: "parts,ranks=1,poison", program: progen.Program},
	{name: "two-ranks", stress: "parts,ranks=2,poison,defer", program: progen.Formulas},
	{name: "three-ranks", stress: "parts,ranks=3,tiny,shuffle,poison,defer", program: progen.Program},
	{name: "four-ranks", stress: "parts,ranks=4,tiny,poison,factors", program: progen.Program},
	{name: "extremes-on-ranks", stress: "parts,ranks=3,tiny,poison,defer", program: progen.Extremes, nearEnds: true},
}

var deviceModes = []mode{
	{name: "device", stress: "device,poison", program: progen.Program},
	{name: "shuffled-device", stress: "device,tiny,shuffle,poison", program: progen.Program},
	{name: "rounds-on-device", stress: "device,tiny,poison", program: progen.Rounds},
	{name: "formulas-on-device", stress: "device,tiny,shuffle,poison,defer", program: progen.Formulas},
	{name: "extremes-on-device", stress: "device,tiny,shuffle,poison", program: progen.Extremes, nearEnds: true},
}

// generated returns the n-th program of the k-th of modes. No two of those share a seed.
func generated(t *testing.T, modes []mode, k, n int) sample {
	seed := (*firstSeed+n)*len(modes) + k
	s := newSample(t, fmt.Sprintf("%s%d.bl", modes[k].name, *firstSeed+n), modes[k].program(uint64(seed)))
	s.nearEnds = modes[k].nearEnds
	return s
}

func (s sample) interpret(t *testing.T) { s.interpretIn(context.Background(), t) }

func (s sample) interpretIn(ctx context.Context, t *testing.T) {
	for optimise, how := range levels {
		var stdout bytes.Buffer
		failure := ""
		if err := interp.Run(rtlib.WithOutput(ctx, &stdout), s.lowered(t, optimise), nil, nil); err != nil {
			failure = err.Error()
		}
		s.check(t, how, stdout.String(), failure)
	}
}

func TestKeptProgramsAgreeWithTheReference(t *testing.T) {
	for _, s := range keptSamples(t) {
		s.interpret(t)
	}
}

func TestInterpretedProgramsAgreeWithTheReference(t *testing.T) {
	interpretAll(context.Background(), t, modes, *interpreted)
}

func TestProgramsOnADeviceAgreeWithTheReference(t *testing.T) {
	if *onDevice == 0 {
		t.Skip("compiling the kernels takes a minute; run make device")
	}
	gputest.Need(t)
	interpretAll(gpu.With(context.Background()), t, deviceModes, *onDevice)
}

// The runtime reads its stresses when it starts, so each mode has a process of its own.
func interpretAll(ctx context.Context, t *testing.T, modes []mode, count int) {
	const childVariable = "BL2GO_TEST_MODE"
	for k, m := range modes {
		t.Run(m.name, func(t *testing.T) {
			if os.Getenv(childVariable) == m.name {
				debug.SetGCPercent(1000) // the heap is small, and collecting it would take a third of the time
				for n := 0; n < count/len(modes) && !t.Failed(); n++ {
					generated(t, modes, k, n).interpretIn(ctx, t)
				}
				return
			}
			t.Parallel()
			args := []string{"-test.run=^" + strings.Replace(t.Name(), "/", "$/^", 1) + "$"}
			flag.Visit(func(f *flag.Flag) {
				if !strings.HasPrefix(f.Name, "test.") || f.Name == "test.gocoverdir" {
					args = append(args, "-"+f.Name+"="+f.Value.String())
				}
			})
			child := exec.Command(os.Args[0], args...)
			child.Env = append(os.Environ(), childVariable+"="+m.name, stressVariable+"="+m.stress)
			if out, err := child.CombinedOutput(); err != nil {
				t.Errorf("%v\n%s", err, out)
			}
		})
	}
}

func TestCompiledProgramsAgreeWithTheReference(t *testing.T) {
	const batch = 12 // of each mode
	for first, end := 0, *compiled/len(modes); first < end; first += batch {
		t.Run(fmt.Sprint(first), func(t *testing.T) {
			var all []sample
			if first == 0 {
				all = keptSamples(t)
			}
			stresses := make(map[string]string)
			for n := first; n < min(first+batch, end); n++ {
				for k, m := range modes {
					s := generated(t, modes, k, n)
					all, stresses[s.name] = append(all, s), m.stress
				}
			}
			built := build(t, all)
			for _, s := range all {
				for _, how := range levels {
					var stdout, stderr bytes.Buffer
					cmd := built.Command(s.name + how)
					cmd.Stdout, cmd.Stderr, cmd.Env = &stdout, &stderr, append(cmd.Env, stressVariable+"="+stresses[s.name])
					var exit *exec.ExitError
					if err := cmd.Run(); err != nil && (!errors.As(err, &exit) || exit.ExitCode() != 1) {
						t.Errorf("%s, %s: %v", s.name, how, err)
					}
					s.check(t, how, stdout.String(), stderr.String())
				}
			}
		})
	}
}

func build(t *testing.T, all []sample) *gobatch.Programs {
	programs := make(map[string][]byte)
	for _, s := range all {
		for optimise, how := range levels {
			code, err := emit.File(s.lowered(t, optimise), emit.Options{})
			if err != nil {
				t.Fatalf("%s, %s: %v", s.name, how, err)
			}
			programs[s.name+how] = code
		}
	}
	return gobatch.Build(t, programs)
}
