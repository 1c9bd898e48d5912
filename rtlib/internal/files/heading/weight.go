package heading

import (
	"fmt"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

// ChooseWeight picks the weight among the columns that hold numbers. It is -1 if
// none could be one. If that is unclear, rivals are those that could, the likeliest first.
func ChooseWeight(headings []Heading, numbers []int) (weight int, rivals []int) {
	with := func(roles ...Role) []int {
		return slices.DeleteFunc(slices.Clone(numbers), func(i int) bool { return !slices.Contains(roles, headings[i].Role) })
	}
	called, amounts := with(Weight), with(Amount)
	others := slices.DeleteFunc(with(Unknown, Source, Target, Time, Kind), func(i int) bool { return headings[i].isID() })
	if len(called) == 1 {
		return called[0], nil
	}
	if rivals = slices.Concat(called, amounts, others); len(rivals) == 1 && len(amounts) == 1 {
		return amounts[0], nil
	}
	return -1, rivals
}

// UnclearAttribute is the error for rivals that are attributes of edges.
func UnclearAttribute(headings []Heading, rivals []int) error {
	var names []string
	for _, i := range rivals {
		names = append(names, report.Quote([]byte(headings[i].Text)))
	}
	return fmt.Errorf(`it is unclear which is the weight, if any, of the attributes %s; add weight => %s, or weight => "" for none`, report.List(names), names[0])
}
