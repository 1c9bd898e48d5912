package scan

import (
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend/source"
)

func tokens(text string) []Token {
	var list []Token
	s := New(&source.File{Text: text})
	for t := s.Next(); t.Kind != EOF; t = s.Next() {
		list = append(list, t)
	}
	return list
}

func TestBoundaries(t *testing.T) {
	for text, want := range map[string]string{
		"1./x":           "1 ./ x",
		"2.^3":           "2 .^ 3",
		"1.==.5":         "1 .== .5",
		"1.5.*2.":        "1.5 .* 2.",
		"1./**/+2.//c":   "1. /**/ + 2. //c",
		"1e-4-1.E+2":     "1e-4 - 1.E+2",
		"a++%b":          "a + +% b",
		"a+++b":          "a ++ + b",
		"0->1:-2":        "0 -> 1 : - 2",
		"x:=y:z":         "x := y : z",
		"a||b":           "a | | b",
		"/*/ */info inf": "/*/ */ info inf",
		"return'a'":      "return 'a'",
	} {
		var got []string
		for _, token := range tokens(text) {
			got = append(got, token.Raw)
			if token.Kind == Illegal || token.Kind == Unclosed {
				t.Errorf("%s: %s", text, token.Value)
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %s", text, got, want)
		}
	}
}

func TestText(t *testing.T) {
	for text, want := range map[string]string{
		`'a\n"'`:            `a\n"`,
		"'two\nlines'":      "two\nlines",
		`"a\n\"'é"`:         "a\n\"'é",
		`"\xff\u00e9\101"`:  "\xffé" + "A",
		`"// no comment\\"`: `// no comment\`,
	} {
		if got := tokens(text); len(got) != 1 || got[0].Kind != Text || got[0].Value != want {
			t.Errorf("%s: got %+v, want %q", text, got, want)
		}
	}
}

func TestColumnsCountCharacters(t *testing.T) {
	x := tokens("/* é\n漢 */\tx1")[1]
	if x.From.Line != 2 || x.From.Col != 6 || x.To.Col != 8 {
		t.Errorf("x1 is from %v to %v", x.From, x.To)
	}
}
