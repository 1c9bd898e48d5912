package frontend_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/internal/oracle"
)

// Each mistake gets its hint. Where that has a fix, the mended program leaves the result in x.
func TestHints(t *testing.T) {
	const values = "A = [1, 2; 3, 4]; v = [4; 0; 3]; a = 1;\n"
	for _, c := range []struct{ mistake, hint, result string }{
		{"x = A(1, 0)", "write `A[1, 0]`, and count from 0", "3"},
		{"A(1, 1) = 2", "as in `A[i, j]`", ""},
		{"x = size(A)", "`rows(A)` and `cols(A)`", "2 2"},
		{"x = size(A, 1)", "`rows(A)` and `cols(A)`", ""},
		{"x = len(v)", "write `rows(v)`", "3"},
		{"x = A.T", "`A^T`", "1 3 2 4"},
		{"x = A.shape", "`|A|`", ""},
		{"x = np.zeros(3)", "no methods or modules", ""},
		{"x = max(v)", "`v[argmax(v)]`", "4"},
		{"x = min(v .+ 1)", "smallest entry", "1"},
		{"x = sum(A, 1)", "`+%A` has the sum of each row", ""},
		{"x = sum(A, axis => 1)", "`plusColumnReduce(A)`", ""},
		{"x = tril(A)", "`tril(A, 0)`", "1 0 3 4"},
		{"x = 6 / numel(v)", "rows(v) .* cols(v)", "2"},
		{"x = mean(A)", "sum(A)", "2.5"},
		{"x = norm(v)", "sqrt", "5"},
		{"x = all(v)", "any", "0"},
		{"x = ceil(a / 2)", "floor", "1"},
		{"x = dot(v, v .+ 1)", "^T", "32"},
		{"x = inv([2, 0; 0, 4])", "solve", "0.5 0 0 0.25"},
		{"x = find(v)", "rangeFromVector", "0 2"},
		{"x = zeros(3)", "`Zero(n:1)`", ""},
		{"x = a & a", "`a .* b` entry by entry", ""},
		{"x = a | a", "`a || b`", ""},
		{"if (a and a) x = 1", "`a && b`", ""},
		{"if (not a) x = 1", "written `!`", ""},
		{"x = [1 2]", "commas", ""},
		{"x = v[end]", "rows(v) - 1", ""},
		{"def f(G) { return bfs(G, 0); } x, y = f(A)", "it must declare them", ""},
		{"x = True", "write 1", "1"},
		{"x = 2\nx++", "missing `;`", "3"},
		{"function f() { return 7; } x = f()", "write `def`", "7"},
		{"x := 1", "to assign one write `=`", "1"},
		{"[x, y] = bfs(A, 0)", "without brackets", ""},
		{"def f() { return (1, 2); }", "`return a, b;`", ""},
		{"x = cumsmu(v)", "did you mean cumsum?", "4 4 7"},
		{"#minplsu; x = a + 2", "did you mean #minplus?", "1"},
		{"x = range(1, 4, stpe => 2)", "did you mean step?", "1 3"},
	} {
		text := values + c.mistake + ";\nprintM(x);"
		_, err := frontend.Load(&source.File{Name: "test.bl", Text: text})
		found, _ := errors.AsType[source.Diagnostics](err)
		if len(found) == 0 || !strings.Contains(found[0].Message, c.hint) {
			t.Errorf("%s: got %v, want the hint %q", c.mistake, err, c.hint)
			continue
		}
		got := ""
		for _, fix := range found[0].Fixes {
			mended := text[:len(values)+int(fix.From.Col)-1] + fix.Text + text[len(values)+int(fix.To.Col)-1:]
			tree, err := frontend.Load(&source.File{Name: "mended.bl", Text: mended})
			if err == nil {
				got, err = oracle.Run(tree, oracle.Input{})
			}
			if err != nil {
				t.Errorf("%s: %v", c.mistake, err)
			}
		}
		if got = strings.Join(strings.Fields(got), " "); got != c.result {
			t.Errorf("%s: the fix gives %q, want %q", c.mistake, got, c.result)
		}
	}
}
