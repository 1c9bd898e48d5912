package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interrupt"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/tests"
)

func setupTest(flags *flag.FlagSet) action {
	runner := tests.Runner{Out: os.Stdout, Only: regexp.MustCompile("")}
	flags.BoolVar(&runner.Verbose, "v", false, "also list the tests that pass, with what they print")
	flags.Func("run", "run only the tests whose names match this `regexp`", func(pattern string) (err error) {
		runner.Only, err = regexp.Compile(pattern)
		return err
	})
	return func(operands []string) error {
		if len(operands) == 0 {
			operands = []string{"."}
		}
		var paths []string
		for _, operand := range operands {
			found, err := sourcesIn(operand)
			if err != nil {
				return err
			}
			if found = slices.DeleteFunc(found, func(path string) bool { return !strings.HasSuffix(path, tests.Suffix) }); len(found) == 0 {
				return fmt.Errorf("%s has no tests, which are in files named *%s", operand, tests.Suffix)
			}
			paths = append(paths, found...)
		}
		offerUnpacking()
		return interrupt.Guard(interpreterPatience, func(ctx context.Context) (err error) {
			for _, path := range paths {
				if !runner.File(ctx, path) {
					err = errReported
				}
			}
			return err
		})
	}
}
