package rt

import (
	"bytes"
	"context"
	"fmt"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/console"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// runAsStressed is run, unless a test has asked for ranks. The program then runs as a job
// of goroutines, and r passes on its output and its error once all ranks agree on them.
func (r *Task) runAsStressed(ctx context.Context, source *Source, program func(*Task)) error {
	if stress.Defer {
		r.planner.Report = checkSpelling
	}
	if stress.Ranks == 0 || r.env.Ranks != nil {
		return r.run(source, program)
	}
	outputs, errs := make([]bytes.Buffer, stress.Ranks), make([]error, stress.Ranks)
	collective.Together(stress.Ranks, func(g *collective.Group) {
		ctx := console.WithOutput(collective.With(ctx, g), &outputs[g.Rank])
		if g.Rank > 0 {
			ctx = console.WithNotes(ctx, func(string) {})
		}
		rank, release := newTask(ctx, r.args)
		defer release()
		errs[g.Rank] = rank.run(source, program)
	})
	for k := range outputs {
		if !bytes.Equal(outputs[k].Bytes(), outputs[0].Bytes()) || wordsFor(errs[k]) != wordsFor(errs[0]) {
			return fmt.Errorf("internal error: ranks 0 and %d differ, and ended with %v and %v", k, errs[0], errs[k])
		}
	}
	r.out.Print(outputs[0].Bytes()) // Flush reports a failure
	if err := r.out.Flush(); err != nil {
		return err
	}
	return errs[0]
}

// checkSpelling takes the place of a profile, so that every plan of a test is put into words.
func checkSpelling(_, order string) {
	if order == "" || strings.Count(order, "(") != strings.Count(order, ")") {
		panic(fmt.Sprintf("rt: a plan is spelt %q", order))
	}
}
