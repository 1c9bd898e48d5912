package interp_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/internal/oracle"
	"github.com/blastoff-lang/bl2go/lower"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// A sample is a program and what the reference evaluator makes of it.
type sample struct {
	name, text string
	tree       *ast.Program
	stdout     string
	failure    *oracle.Error

	nearEnds bool // its numbers may leave their range, after which the exact answer is right too
}

func newSample(t *testing.T, name, text string) sample {
	s := sample{name: name, text: text}
	var err error
	if s.tree, err = frontend.Load(&source.File{Name: name, Text: text}); err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	s.stdout, err = oracle.Run(s.tree, oracle.Input{})
	if err != nil && !errors.As(err, &s.failure) {
		t.Fatal(err)
	}
	return s
}

// keptSamples returns the programs in testdata, each of which once showed a
// disagreement or takes a path that generated ones rarely do.
func keptSamples(t *testing.T) (all []sample) {
	paths, err := filepath.Glob("testdata/*.bl")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no programs in testdata: %v", err)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, newSample(t, filepath.Base(path), string(text)))
	}
	return append(all, newSample(t, "long.bl", longProgram()))
}

var levels = map[bool]string{false: "-O0", true: "optimised"}

func (s sample) lowered(t *testing.T, optimise bool) *ir.Program {
	p, err := lower.Program(s.tree, lower.Options{Optimise: optimise, Unvetted: true, AfterPass: func(pass string, p *ir.Program) {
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
	problem := s.differs(stdout, failure)
	if problem != "" && s.nearEnds {
		problem = s.differsFromExact(stdout, failure)
	}
	if problem != "" {
		t.Errorf("%s, %s: %s", s.name, how, problem)
		if *showPrograms {
			t.Log("\n" + s.text)
		}
	}
}

func (s sample) differs(stdout, failure string) (problem string) {
	failsAlike := failure == ""
	if s.failure != nil {
		failsAlike = strings.HasPrefix(failure, fmt.Sprintf("%s:%d:", s.name, s.failure.Pos.Line))
	}
	if !failsAlike || strings.Contains(failure, "internal error") {
		return fmt.Sprintf("failed with %q, but the reference with %v", failure, s.failure)
	}
	got, want := strings.Split(stdout+"(end)", "\n"), strings.Split(s.stdout+"(end)", "\n")
	for k := range min(len(got), len(want)) {
		if got[k] != want[k] {
			return fmt.Sprintf("line %d of the output is %.200q, but the reference has %.200q", k+1, got[k], want[k])
		}
	}
	return ""
}

// differsFromExact allows what a run may do where the written order leaves the
// range of its numbers: give the exact answer, or overflow in its own way.
func (s sample) differsFromExact(stdout, failure string) (problem string) {
	var exactOutput string
	oracle.Unbounded(func() { exactOutput, _ = oracle.Run(s.tree, oracle.Input{}) })
	got, written, exact := strings.Fields(stdout), strings.Fields(s.stdout), strings.Fields(exactOutput)
	overflowed := s.failure != nil && errors.Is(s.failure, oracle.ErrOverflow)
	required := len(written)
	if overflowed {
		oracle.UnboundedIntegers(func() {
			further, _ := oracle.Run(s.tree, oracle.Input{})
			written = strings.Fields(further)
		})
	}
	switch {
	case failure != "" && (!overflowed || !strings.Contains(failure, "integer overflow")):
		return fmt.Sprintf("failed with %q, but the reference with %v", failure, s.failure)
	case len(got) < required, failure == "" && len(got) != len(exact), len(got) > len(exact):
		return fmt.Sprintf("printed %d numbers, but the reference %d, and %d without bounds", len(got), required, len(exact))
	}
	astray := func(n string) bool { f, _ := strconv.ParseFloat(n, 64); return math.IsNaN(f - f) }
	for k, n := range got {
		allowed := []string{exact[k]}
		if k < len(written) {
			allowed = append(allowed, written[k])
		}
		// Once a float has overflowed, which of inf, -inf and nan it becomes is a matter of order.
		bothAstray := k < len(written) && written[k] != exact[k] && astray(n)
		if !slices.Contains(allowed, n) && !bothAstray {
			return fmt.Sprintf("number %d of the output is %s, but the exact and the written ones are %v", k+1, n, allowed)
		}
	}
	return ""
}
