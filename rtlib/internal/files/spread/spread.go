// Package spread settles facts about a file whose lines are spread over the ranks of a job.
//
// Lower ranks have the earlier lines. Each function is a collective, but for a nil group,
// which stands for one process that has the whole file. So a reader is written once for both.
package spread

import (
	"cmp"
	"errors"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

// Each returns the value of each rank. T must hold no pointers.
func Each[T any](g *collective.Group, mine T) []T {
	if g == nil {
		return []T{mine}
	}
	return collective.Each(g, mine)
}

// Sum returns the total of the ranks' counts.
func Sum(g *collective.Group, mine int64) (total int64) {
	for _, n := range Each(g, mine) {
		total += n
	}
	return total
}

// Max returns the greatest of the ranks' values.
func Max(g *collective.Group, mine int) int { return slices.Max(Each(g, mine)) }

// Any reports whether something holds on any rank.
func Any(g *collective.Group, mine bool) bool { return slices.Contains(Each(g, mine), true) }

// First returns the value of the lowest rank whose value is not zero.
func First[T comparable](g *collective.Group, mine T) T { return cmp.Or(Each(g, mine)...) }

// FirstText is First for text.
func FirstText(g *collective.Group, mine string) string {
	if g == nil {
		return mine
	}
	for _, text := range collective.AllGather(g, []byte(mine)) {
		if len(text) > 0 {
			return string(text)
		}
	}
	return ""
}

// FirstError returns the error of the lowest rank that has one, with its place and its class.
func FirstError(g *collective.Group, mine error) error {
	if g == nil {
		return mine
	}
	type facts struct {
		failed, outOfMemory bool
		line                int
	}
	place, located := mine.(*report.FileError)
	if !located {
		place = &report.FileError{Err: mine}
	}
	all := collective.Each(g, facts{mine != nil, errors.Is(mine, fault.ErrMemory), place.Line})
	first := slices.IndexFunc(all, func(f facts) bool { return f.failed })
	if first < 0 {
		return nil
	}
	var name, text []byte
	if first == g.Rank {
		name, text = []byte(place.Name), []byte(place.Err.Error())
	}
	name, text = collective.Share(g, name, first), collective.Share(g, text, first)
	err := errors.New(string(text))
	if all[first].outOfMemory {
		err = fault.As(fault.ErrMemory, err)
	}
	return &report.FileError{Name: string(name), Line: all[first].line, Err: err}
}
