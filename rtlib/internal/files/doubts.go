package files

import (
	"cmp"
	"fmt"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A repeatRule is what becomes of the entries that are listed for one place.
type repeatRule struct {
	op            *algebra.Op
	refuses       bool
	sparesMirrors bool // an undirected edge that is listed from both of its ends is listed once
}

func (f File) ruleForRepeats(absent algebra.Num) repeatRule {
	isGraph := f.IsGraph || f.Goal != input.AsMatrix && f.Goal != input.AsItIs
	switch told := f.Arguments.Repeats; {
	case told != "":
		return repeatRule{op: told.Op(), refuses: told == algebra.Refuse, sparesMirrors: told == algebra.Refuse}
	case !isGraph:
		return repeatRule{op: cmp.Or(f.Repeats, algebra.Sum).Op()}
	case absent.IsInf(), f.Repeats == "" && !f.HasValues():
		return repeatRule{op: algebra.Min}
	case f.Repeats != "":
		return repeatRule{op: f.Repeats.Op(), sparesMirrors: f.Repeats == algebra.Sum && !f.Multigraph}
	}
	return repeatRule{op: algebra.Min, refuses: true, sparesMirrors: true}
}

func (f File) repeated(repeats store.Loss) error {
	advice := `add repeats => "sum", or one of "min", "max", "last" and "count"`
	if f.Arguments.Repeats == algebra.Refuse {
		advice = `repeats => "error" refuses that`
	}
	return f.refusal(fmt.Errorf("the edge %s is listed more than once; %s", f.edgeAt(repeats), advice))
}

func (f File) otherDoubt(losses store.Losses, absent algebra.Num) error {
	// A matrix format's 0 is just a 0.
	zeroIsNoEdge := f.IsGraph && algebra.Same(absent.Kind(), absent.Word(absent.Kind()), 0)
	if lost := losses.Absent; lost.Count > 0 && zeroIsNoEdge && !f.Arguments.DropZeros {
		return f.refusal(fmt.Errorf(`the edge %s weighs 0, which stands for no edge (%s in all); add zeros => "drop", or weight => "" to read no weights, or load a cost matrix with absent => inf`,
			f.edgeAt(lost), report.Count(lost.Count, "such edge", "such edges")))
	}
	if f.MayCountFromOne {
		return f.refusal(fmt.Errorf("vertex 0 has no edge and each of 1 to %d has one, so they may count from 1; add first => 1 if they do, or first => 0", f.Rows-1))
	}
	return nil
}

func (f File) refusal(err error) error {
	return fault.As(fault.ErrFile, report.InFile(f.Account.File, err))
}

// edgeAt names an edge as the file does.
func (f File) edgeAt(loss store.Loss) string {
	return f.Vertex(f.RowNames, loss.Row) + " → " + f.Vertex(f.ColNames, loss.Col)
}
