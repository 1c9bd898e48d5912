package interp_test

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interp"
	"github.com/blastoff-lang/bl2go/emit"
	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/internal/gobatch"
	"github.com/blastoff-lang/bl2go/internal/oracle"
	"github.com/blastoff-lang/bl2go/internal/progen"
	"github.com/blastoff-lang/bl2go/lower"
	"github.com/blastoff-lang/bl2go/lower/ir"
	"github.com/blastoff-lang/bl2go/rtlib"
)

var (
	firstSeed   = flag.Uint64("first", 0, "the seed of the first generated program")
	interpreted = flag.Uint64("interpreted", 600, "how many generated programs to interpret")
	compiled    = flag.Uint64("compiled", 60, "how many generated programs to compile")
)

// A sample is a program and what the reference evaluator makes of it.
type sample struct {
	name, text string
	stdout     string
	failure    *oracle.Error
}

// samples returns the programs in testdata, each of which once showed a
// disagreement or takes a path that generated ones rarely do, and those of n seeds.
func samples(t *testing.T, first, n uint64) (all []sample) {
	paths, err := filepath.Glob("testdata/*.bl")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no programs in testdata: %v", err)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, sample{name: filepath.Base(path), text: string(text)})
	}
	all = append(all, sample{name: "long.bl", text: longProgram()})
	for seed := first; seed < first+n; seed++ {
		all = append(all, sample{name: fmt.Sprintf("seed%d.bl", seed), text: progen.Program(seed)})
	}
	for k := range all {
		s := &all[k]
		tree, err := frontend.Load(&source.File{Name: s.name, Text: s.text})
		if err != nil {
			t.Fatal(err)
		}
		s.stdout, err = oracle.Run(tree, oracle.Input{})
		if err != nil && !errors.As(err, &s.failure) {
			t.Fatal(err)
		}
	}
	return all
}

func (s sample) lowered(t *testing.T, optimise bool) *ir.Program {
	tree, err := frontend.Load(&source.File{Name: s.name, Text: s.text})
	if err != nil {
		t.Fatal(err)
	}
	p, err := lower.Program(tree, lower.Options{Optimise: optimise, AfterPass: func(pass string, p *ir.Program) {
		if err := p.Verify(); err != nil {
			t.Fatalf("%s: after %s: %v", s.name, pass, err)
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// check compares a run with the reference; failure is its error message, if any.
func (s sample) check(t *testing.T, how, stdout, failure string) {
	t.Helper()
	place := ""
	if s.failure != nil {
		place = fmt.Sprintf("%s:%d:", s.name, s.failure.Pos.Line)
	}
	if !strings.HasPrefix(failure, place) || place == "" && failure != "" || strings.Contains(failure, "internal error") {
		t.Errorf("%s, %s: failed with %q, but the reference with %v", s.name, how, failure, s.failure)
		return
	}
	got, want := strings.Split(stdout+"(end)", "\n"), strings.Split(s.stdout+"(end)", "\n")
	for k := range min(len(got), len(want)) {
		if got[k] != want[k] {
			t.Errorf("%s, %s: line %d of the output is %.200q, but the reference has %.200q", s.name, how, k+1, got[k], want[k])
			return
		}
	}
}

var levels = map[bool]string{false: "-O0", true: "optimised"}

func TestInterpretedProgramsAgreeWithTheReference(t *testing.T) {
	for _, s := range samples(t, *firstSeed, *interpreted) {
		for optimise, how := range levels {
			var stdout bytes.Buffer
			failure := ""
			if err := interp.Run(rtlib.WithOutput(context.Background(), &stdout), s.lowered(t, optimise), nil, nil); err != nil {
				failure = err.Error()
			}
			s.check(t, how, stdout.String(), failure)
		}
	}
}

func TestCompiledProgramsAgreeWithTheReference(t *testing.T) {
	const batch = 100
	for first, end := *firstSeed, *firstSeed+*compiled; first < end; first += batch {
		t.Run(fmt.Sprint(first), func(t *testing.T) {
			all, programs := samples(t, first, min(batch, end-first)), make(map[string][]byte)
			for _, s := range all {
				for optimise, how := range levels {
					code, err := emit.File(s.lowered(t, optimise), emit.Options{})
					if err != nil {
						t.Fatalf("%s, %s: %v", s.name, how, err)
					}
					programs[s.name+how] = code
				}
			}
			built := gobatch.Build(t, programs)
			for _, s := range all {
				for _, how := range levels {
					var stdout, stderr bytes.Buffer
					cmd := built.Command(s.name + how)
					cmd.Stdout, cmd.Stderr = &stdout, &stderr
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
