package interp_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower"
)

// Each row of the page that ends with a snippet and its result must be true, and draw no warning.
func TestEquivalentsGiveTheirResults(t *testing.T) {
	data, err := os.ReadFile("../../../../docs/equivalents.md")
	if err != nil {
		t.Fatal(err)
	}
	page := strings.ReplaceAll(string(data), "\r\n", "\n")
	values := regexp.MustCompile("```blastoff\n([^`]*)```").FindStringSubmatch(page)[1]
	_, tables, _ := strings.Cut(page, "## NumPy and MATLAB")
	rows := regexp.MustCompile("(?m)\\| `(#\\w+; )?([^`]*)` \\| `([^`]*)` \\|$").FindAllStringSubmatch(tables, -1)
	if lines := strings.Count(tables, "` |\n"); len(rows) != lines || lines == 0 {
		t.Fatalf("understood %d of %d rows", len(rows), lines)
	}
	for _, row := range rows {
		semiring, snippet, result := row[1], strings.ReplaceAll(row[2], `\|`, "|"), row[3]
		got := newSample(t, "snippet.bl", fmt.Sprintf("%s%sprintM(%s); _ = sum(A) : v : sum(G) : seen;", values, semiring, snippet))
		if want := newSample(t, "result.bl", "printM("+result+");"); got.failure != nil || got.stdout != want.stdout {
			t.Errorf("%s gives %q, %v; the page has %s", snippet, got.stdout, got.failure, result)
		}
		if _, err := lower.Program(got.tree, lower.Options{Optimise: true, Warn: func(found source.Diagnostics) { t.Error(found) }}); err != nil {
			t.Error(err)
		}
		got.interpret(t)
	}
}
