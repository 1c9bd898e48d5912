package check

import (
	"iter"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// A search looks at every name, so these bounds keep a file that is full of
// errors, or of huge names, from taking quadratic time.
const (
	maxSuggestions = 100
	maxSuggestable = 64
)

// misspelt reports an unknown name, and offers the near one unless that is "".
func (c *checker) misspelt(at ast.Node, message, near string) {
	if near == "" {
		c.errorf(at, "%s", message)
	} else {
		c.fixable(at, near, "%s; did you mean %s?", message, near)
	}
}

// fixable reports an error that is mended by writing text in place of at.
func (c *checker) fixable(at ast.Node, text, format string, args ...any) {
	c.errorf(at, format, args...)
	c.errors.Offer(source.Fix{From: at.Extent().From, To: at.Extent().To, Text: text})
}

// nearest returns the candidate that is spelt most like name, or "" if none is near.
func (c *checker) nearest(name string, candidates ...iter.Seq[string]) string {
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
	return best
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
