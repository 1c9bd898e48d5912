// Package tests runs the tests that are written in BLAStoff, and reports on them as go test does.
//
// Each test is interpreted as a program of its own, whose one statement calls it.
package tests

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interp"
	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower"
	"github.com/blastoff-lang/bl2go/lower/ir"
	"github.com/blastoff-lang/bl2go/rtlib"
)

// Suffix ends the name of a file of tests.
const Suffix = "_test.bl"

// A Runner writes to Out what becomes of the tests whose names match Only.
type Runner struct {
	Out     io.Writer
	Only    *regexp.Regexp
	Verbose bool // report on those that pass, too
}

type test struct {
	name    string
	program *ir.Program
}

// File runs the tests in a file, in its folder, and reports whether all passed.
func (r Runner) File(ctx context.Context, path string) (passed bool) {
	start := time.Now()
	tests, err := r.compile(path)
	if err != nil {
		fmt.Fprintf(r.Out, "%v\nFAIL\t%s [build failed]\n", err, path)
		return false
	}
	home, err := os.Getwd()
	if err == nil {
		err = os.Chdir(filepath.Dir(path))
	}
	if err != nil {
		fmt.Fprintf(r.Out, "%v\nFAIL\t%s [setup failed]\n", err, path)
		return false
	}
	defer os.Chdir(home)
	passed = true
	for _, t := range tests {
		passed = ctx.Err() == nil && r.run(ctx, t) && passed
	}
	verdict, remark := "ok  ", ""
	if !passed {
		verdict = "FAIL"
	} else if len(tests) == 0 {
		remark = " [no tests to run]"
	}
	fmt.Fprintf(r.Out, "%s\t%s\t%.3fs%s\n", verdict, path, time.Since(start).Seconds(), remark)
	return passed
}

func (r Runner) compile(path string) (tests []test, err error) {
	file, err := source.ReadFile(path)
	if err != nil {
		return nil, err
	}
	tree, err := frontend.Load(file)
	if err != nil {
		return nil, err
	}
	// As a package, the file may have no statements of its own, and functions that no test calls are vetted too.
	whole, err := lower.Program(tree, lower.Options{Library: true})
	if err != nil {
		return nil, err
	}
	for _, f := range whole.Exports {
		if !strings.HasPrefix(f.Name, "test") || !r.Only.MatchString(f.Name) {
			continue
		} else if len(f.Params) > 0 {
			var mistake source.Diagnostics
			mistake.Errorf(f.Pos, "a test takes no arguments; if %s is a helper, give it another name", f.Name)
			return nil, mistake
		}
		t := test{name: f.Name}
		if tree, err = frontend.Load(file, &source.File{Name: "<test>", Text: f.Name + "();"}); err == nil {
			t.program, err = lower.Program(tree, lower.Options{Optimise: true})
		}
		if err != nil {
			return nil, err
		}
		tests = append(tests, t)
	}
	return tests, nil
}

func (r Runner) run(ctx context.Context, t test) (passed bool) {
	if r.Verbose {
		fmt.Fprintf(r.Out, "=== RUN   %s\n", t.name)
	}
	var printed bytes.Buffer
	start := time.Now()
	err := interp.Run(rtlib.WithOutput(ctx, &printed), t.program, []string{}, nil)
	if err == nil && !r.Verbose {
		return true
	}
	verdict, text := "FAIL", printed.String()
	if text != "" && !strings.HasSuffix(text, "\n") {
		text += "\n"
	}
	if located, ok := errors.AsType[*rtlib.Error](err); ok {
		text += located.Report()
	} else if err != nil {
		text += err.Error()
	} else {
		verdict = "PASS"
	}
	fmt.Fprintf(r.Out, "--- %s: %s (%.2fs)\n", verdict, t.name, time.Since(start).Seconds())
	for line := range strings.Lines(text) {
		fmt.Fprintf(r.Out, "    %s\n", strings.TrimSuffix(line, "\n"))
	}
	return err == nil
}
