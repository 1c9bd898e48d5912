package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

const (
	maxShown = 20  // diagnostics in one message
	window   = 100 // characters of a long source line
)

// A Diagnostic is an error or a warning about a place in the source.
type Diagnostic struct {
	Pos     Pos
	Message string
	Warning bool
	Fixes   []Fix // one for each spelling that the message offers
}

// A Fix is an edit that does what a diagnostic advises: Text replaces the
// source from From up to To.
type Fix struct {
	From, To Pos
	Text     string
}

// String returns `file:line:col: message`, the source line and a caret.
func (d Diagnostic) String() string {
	message := d.Message
	if d.Warning {
		message = "warning: " + message
	}
	if d.Pos.File == nil {
		return message
	}
	return d.Pos.String() + ": " + message + excerpt(d.Pos)
}

// Diagnostics is the error of every stage of the compiler.
type Diagnostics []Diagnostic

// Errorf adds an error at pos.
func (ds *Diagnostics) Errorf(pos Pos, format string, args ...any) {
	*ds = append(*ds, Diagnostic{Pos: pos, Message: fmt.Sprintf(format, args...)})
}

// Offer gives the last diagnostic its fixes.
func (ds Diagnostics) Offer(fixes ...Fix) { ds[len(ds)-1].Fixes = fixes }

// Err returns ds in order, or nil if it holds nothing but warnings.
func (ds Diagnostics) Err() error {
	if !slices.ContainsFunc(ds, func(d Diagnostic) bool { return !d.Warning }) {
		return nil
	}
	return ds.Sorted()
}

// Sorted returns a copy of ds without repeats, in order of position within
// each file. Files keep the order in which they first appear.
func (ds Diagnostics) Sorted() Diagnostics {
	var sorted Diagnostics
	rank := map[*File]int{}
	type key struct {
		pos     Pos
		message string
	}
	seen := map[key]bool{}
	for _, d := range ds {
		if _, ok := rank[d.Pos.File]; !ok {
			rank[d.Pos.File] = len(rank)
		}
		if k := (key{d.Pos, d.Message}); !seen[k] {
			seen[k] = true
			sorted = append(sorted, d)
		}
	}
	slices.SortStableFunc(sorted, func(a, b Diagnostic) int {
		p, q := a.Pos, b.Pos
		return cmp.Or(cmp.Compare(rank[p.File], rank[q.File]), cmp.Compare(p.Line, q.Line), cmp.Compare(p.Col, q.Col))
	})
	return sorted
}

// Error renders the first few of ds in order, with no final newline.
func (ds Diagnostics) Error() string {
	var parts []string
	sorted := ds.Sorted()
	for i, d := range sorted {
		if i == maxShown {
			parts = append(parts, fmt.Sprintf("and %d more", len(sorted)-i))
			break
		}
		parts = append(parts, d.String())
	}
	return strings.Join(parts, "\n")
}

// excerpt returns the line of pos and a caret under it, each after a newline.
func excerpt(pos Pos) string {
	line := []rune(pos.File.Line(int(pos.Line)))
	if len(line) == 0 {
		return ""
	}
	at := min(max(int(pos.Col)-1, 0), len(line))
	from := max(min(at-window/2, len(line)-window), 0)
	to := min(from+window, len(line))

	var text, caret strings.Builder
	if from > 0 {
		text.WriteString("...")
		caret.WriteString("   ")
	}
	for i := from; i < to; i++ {
		r := line[i]
		if r != '\t' && !unicode.IsGraphic(r) {
			r = unicode.ReplacementChar // a control character would drive the terminal
		}
		text.WriteRune(r)
		if i < at {
			caret.WriteString(blank(r))
		}
	}
	if to < len(line) {
		text.WriteString("...")
	}
	return "\n" + text.String() + "\n" + caret.String() + "^"
}

// blank returns white space that is as wide in a terminal as r.
func blank(r rune) string {
	switch kind := width.LookupRune(r).Kind(); {
	case r == '\t':
		return "\t"
	case unicode.Is(unicode.Mn, r):
		return ""
	case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
		return "  "
	}
	return " "
}
