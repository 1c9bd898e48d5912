package frontend_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/internal/oracle"
)

func run(text string) (string, error) {
	tree, err := frontend.Load(&source.File{Name: "test.bl", Text: text})
	if err != nil {
		return "", err
	}
	printed, err := oracle.Run(tree, oracle.Input{})
	return strings.ReplaceAll(strings.TrimSpace(printed), "\n", "; "), err
}

// Each spelling is refused, and its fixes print what its readings do.
func TestSpellingsWithTwoReadings(t *testing.T) {
	const given = "def f(x, p = 1, q = 10) { return x + p * q; } a = 3; b = 4; v = [1; 5];\n"
	for text, want := range map[string][]string{
		"printM(-2^2);":                           {"-4", "4"},
		"printM(-1.5 .^ 2);":                      {"-2.25", "2.25"},
		"printM(a * -1^b);":                       {"-3", "3"},
		"printM(2 .^ -1^2);":                      {"0.5", "2"},
		"printM(0 < 5 < a);":                      {"0", "1"},
		"printM(a == a == a);":                    {"1", "0"},
		"printM(0 .< v .<= a);":                   {"1; 0", "1; 1"},
		"printM([1 -2; 3 -4]);":                   {"1 -2; 3 -4", "-1; -1"},
		"printM([a * 2 -b +1]);":                  {"6 -4 1", "3"},
		"printM([1\n-2]);":                        {"1; -2", "-1"},
		"printM([a [0]]);":                        {"3 0", "3"},
		"if (a = b) printM(a);":                   {"", "4"},
		"while (a ~= 0) a--; printM(a);":          {"0", "0"},
		"for (; a = 0;) {} printM(a);":            {"3", "0"},
		"if ((a ~= 3) && b) printM(a);":           {"", "9"},
		"printM(nnz(a ~= 0));":                    {"1", "0"},
		"printM(f(1, q = 2));":                    {"3", "21"},
		"printM([0->1: 0; 1->0: 3]);":             {"0 0; 3 0"},
		"printM([0->1: 2; 0->1: 2]);":             {"0 2; 0 0"},
		"printM({0->1; 0->1: 2.5;});":             {"0 1; 0 0"},
		"def g(x) { return -1^x; } printM(g(2));": {"-1", "1"},
		"printM(map(fn(x) => 0 < x < 2, v));":     {"1; 0", "1; 1"},
	} {
		_, err := run(given + text)
		found, _ := errors.AsType[source.Diagnostics](err)
		if len(found) != 1 {
			t.Errorf("%s: got %v, want one error", text, err)
			continue
		}
		var got []string
		for _, fix := range found[0].Fixes {
			file := fix.From.File
			end := source.Pos{File: file, Line: int32(strings.Count(file.Text, "\n") + 1)}
			end.Col = int32(len(file.Line(int(end.Line))) + 1)
			printed, err := run(source.Pos{File: file, Line: 1, Col: 1}.TextUpTo(fix.From) + fix.Text + fix.To.TextUpTo(end))
			if got = append(got, printed); err != nil {
				t.Errorf("%s: the fix %s gives %v", text, fix.Text, err)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: the fixes print %q, want %q", text, got, want)
		}
	}
}

func TestSpellingsWithOneReading(t *testing.T) {
	const given = "A = [1, 2; 0, 1]; k = 2; v = [1; 2];\n"
	for text, want := range map[string]string{
		"A^k^T": "1 0; 4 1", "A^-1^T": "1 0; -2 1", "A^-k^T": "1 0; -4 1", "A^(k)^T^T": "1 4; 0 1", "A^k^k^T": "1 0; 8 1",
		"A^T^k": "1 0; 4 1", "A^+%v^T": "1 6; 0 1", "v .^ 2^T": "1 4", "v .^ v^T": "1 1; 2 4",
		"-k^2": "-4", "1 -2^2": "-3", "(0 < 5) < 3": "1", "[1 - 2, 1-2, (1 -2), abs(1 -2)]": "-1 -1 -1 1", "v[k -1]": "2",
		"[0->1; 0->1]": "0 1; 0 0", "(k ~= 3)": "6",
	} {
		if got, err := run(given + "printM(" + text + ");"); got != want || err != nil {
			t.Errorf("%s gives %q, %v; want %q", text, got, err, want)
		}
	}
}
