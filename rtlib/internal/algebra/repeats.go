package algebra

import "fmt"

// Repeats is a rule for the values that are listed for one place. The empty rule says nothing.
type Repeats string

// The rules, as programs spell them.
const (
	Sum      Repeats = "sum"
	Least    Repeats = "min"
	Greatest Repeats = "max"
	Last     Repeats = "last"
	Tally    Repeats = "count" // the sum, with 1 for each value
	Refuse   Repeats = "error"
)

// RepeatRules lists, for a message, those that give a value.
const RepeatRules = `"sum", "min", "max", "last" or "count"`

// ParseRepeats returns the rule that text spells.
func ParseRepeats(text string) (Repeats, error) {
	switch rule := Repeats(text); rule {
	case Sum, Least, Greatest, Last, Tally, Refuse:
		return rule, nil
	}
	return "", fmt.Errorf(`repeats must be "error", %s, not %q`, RepeatRules, text)
}

// Op returns the operator that combines an earlier value with a later one.
func (rule Repeats) Op() *Op {
	switch rule {
	case Sum, Tally:
		return Add
	case Greatest:
		return Max
	case Last:
		return second
	}
	return Min
}

var (
	secondWords = &Loops{One: func(_, b Word) Word { return b }}
	second      = newOp(secondWords, secondWords, AsOperands)
)
