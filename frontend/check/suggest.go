package check

import (
	"iter"
	"strings"

	"github.com/agnivade/levenshtein"
)

// A search looks at every name, so these bounds keep a file that is full of
// errors, or of huge names, from taking quadratic time.
const (
	maxSuggestions = 100
	maxSuggestable = 64
)

// suggest returns "; did you mean …?" with the candidate that is spelt most
// like name, after prefix, or "" if none is near.
func (c *checker) suggest(prefix, name string, candidates ...iter.Seq[string]) string {
	if len(c.errors) > maxSuggestions || len(name) > maxSuggestable {
		return ""
	}
	// A short name is near to everything, so it may differ only in case.
	best, least := "", min(len(name)/3, 3)
	for _, names := range candidates {
		for other := range names {
			if other == name || max(len(other)-len(name), len(name)-len(other)) > least {
				continue
			}
			d := distance(strings.ToLower(name), strings.ToLower(other))
			if d < least || d == least && (best == "" || other < best) {
				best, least = other, d
			}
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + prefix + best + "?"
}

// distance counts the edits between a and b; one swap of neighbours is one edit.
func distance(a, b string) int {
	for i := 0; len(a) == len(b) && i+1 < len(a); i++ {
		if a[i] != b[i] {
			if a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:] {
				return 1
			}
			break
		}
	}
	return levenshtein.ComputeDistance(a, b)
}
