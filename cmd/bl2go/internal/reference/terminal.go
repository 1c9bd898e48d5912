package reference

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"

	"github.com/blastoff-lang/bl2go/frontend/ast"
)

const (
	lineWidth    = 80
	widestColumn = 32 // of signatures in the index; a longer one stands above its summary
)

// Write describes the function, operator, statement or semiring of that name, whose
// # may be left out. If name is "", it lists them all by group.
func Write(w io.Writer, name string) error {
	text, found := index(), true
	if name != "" {
		text, found = article(name)
	}
	if !found {
		return fmt.Errorf("the library has no function or semiring %s%s", name, suggestion(name))
	}
	_, err := io.WriteString(w, text)
	return err
}

// Describe returns what Write would say of one of a program's own functions.
func Describe(f *ast.Func) string { return entryOf(f).String() }

func (e entry) String() string { return e.signature + "\n" + wrap("    ", e.doc) }

func article(name string) (text string, found bool) {
	for _, g := range groups() {
		for _, e := range g.entries {
			switch {
			case e.name != name && e.name != "#"+name:
			case g.graphs:
				return e.String() + "\n" + wrap("    ", conventions), true
			default:
				return e.String(), true
			}
		}
	}
	e, found := lookupForm(name)
	return e.String(), found
}

func index() string {
	var b strings.Builder
	for _, g := range slices.Concat(groups(), syntaxGroups()) {
		column := 0
		for _, e := range g.entries {
			if width := utf8.RuneCountInString(e.signature); width <= widestColumn {
				column = max(column, width)
			}
		}
		b.WriteString(g.title + "\n")
		for _, e := range g.entries {
			summary, _, _ := strings.Cut(e.doc, ". ")
			beside := e.signature
			if utf8.RuneCountInString(beside) > column {
				b.WriteString(wrap("  ", beside))
				beside = ""
			}
			b.WriteString(wrap(fmt.Sprintf("  %-*s  ", column, beside), strings.TrimSuffix(summary, ".")))
		}
		b.WriteString("\n")
	}
	return b.String() + wrap("", conventions)
}

// wrap fills lines with text. The first starts with head, and the rest with as many spaces.
func wrap(head, text string) string {
	var b strings.Builder
	indent := utf8.RuneCountInString(head)
	words := strings.Fields(text)
	for len(words) > 0 {
		n, width := 1, indent+utf8.RuneCountInString(words[0])
		for ; n < len(words); n++ {
			if width += 1 + utf8.RuneCountInString(words[n]); width > lineWidth {
				break
			}
		}
		b.WriteString(head + strings.Join(words[:n], " ") + "\n")
		head, words = strings.Repeat(" ", indent), words[n:]
	}
	return b.String()
}

// suggestion offers the name that is spelt most like name, or else those that contain it.
func suggestion(name string) string {
	plain := func(s string) string { return strings.ToLower(strings.TrimPrefix(s, "#")) }
	var nearest, longer []string
	wanted := plain(name)
	least := min((len(wanted)+1)/3, 3)
	for _, other := range Names() {
		switch d := levenshtein.ComputeDistance(wanted, plain(other)); {
		case d < least:
			nearest, least = []string{other}, d
		case d == least:
			nearest = append(nearest, other)
		case len(wanted) >= 3 && strings.Contains(plain(other), wanted):
			longer = append(longer, other)
		}
	}
	if len(nearest) == 0 {
		nearest = longer
	}
	if len(nearest) == 0 {
		return ""
	}
	return "; did you mean " + strings.Join(nearest, " or ") + "?"
}
