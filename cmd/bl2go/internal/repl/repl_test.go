package repl

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/peterh/liner"
)

func TestPiped(t *testing.T) {
	for _, c := range []struct {
		name, input, out string
		errs             []string // the start of each message
	}{
		{name: "values are not echoed", input: "x = 2;\nx + 1;\nprintM(x)\nprintM(3) // three", out: "2\n3\n"},
		{name: "several lines", input: "def f(a)\n{\n return a\n * 2;\n}\nM = [1, 2;\n3, 4];\nprintM(f(M[1])\n);", out: "6\n"},
		{name: "else below", input: "if (0) printM(1);\n\n/* a\nb */\nelse if (0) { printM(2); }\nelse printM(3);", out: "3\n"},
		{name: "operator below", input: "x = 1\n  + 2\n  - 4;\nprintM(x)\n:vars", out: "-1\nx  int 1x1  -1\n"},
		{name: "CRLF and a byte-order mark", input: "\ufeffx = 1;\r\nprintM(x);\r\n", out: "1\n"},
		{name: "the semiring lasts", input: "#minplus\nprintM(1 + 2);\nif (1) #_;\nprintM(1 + 2);", out: "1\n3\n"},
		{name: "a declared one too", input: "semiring s(max, min, 0, 9);\n#s;\nprintM(1 + 2);", out: "2\n"},
		{name: "redefinition", input: "def f() { return 1; }\ndef g() { return f(); }\ndef f() { return 2; }\nprintM(g());", out: "2\n"},
		{name: "assigned on some path", input: "if (1) x = 4; printM(x);", out: "4\n"},
		{name: "the clock goes on", input: "for (i = 0; i < 5000; i++) t = clock();\nprintM(clock() >= t);", out: "1\n"},
		{name: "quit", input: "printM(1);\n:q\nprintM(2);", out: "1\n"},
		{name: "own documentation", input: "def f(a, b) {}\n:doc f", out: "f(a, b)\n"},
		{
			name:  "errors have the lines of the whole input",
			input: "def f(v) {\n  return v[5];\n}\nx = = 1;\n\nprintM(y);\nf([1]);\n:nope\nprintM(7);\nz = (1 +",
			out:   "7\n",
			errs:  []string{"<stdin>:4:5:", "<stdin>:6:8: unknown variable y", "<stdin>:2:11:", "<stdin>:8: unknown command", "<stdin>:10:"},
		},
		{
			name:  "a failed statement changes nothing",
			input: "v = [1; 2]; n = 0;\nm = 1; for (i in range(3)) { #logical; n++; v[i] = 9; } m = 2;\nprintM(v^T); printM(n); printM(m + m);\nprintM(i);",
			out:   "1 2\n0\n2\n",
			errs:  []string{"<stdin>:2:", "<stdin>:4:8: unknown variable i"},
		},
		{
			name:  "nor does a failed call",
			input: "def f(v) { v[0] = 5; error('no'); }\nv = [1; 2];\nf(v);\nprintM(v^T);",
			out:   "1 2\n",
			errs:  []string{"<stdin>:1:22: no"},
		},
		{
			name:  "a bad definition is forgotten",
			input: "def f() { return [1, 2] + [1; 2]; }\nprintM(1);",
			out:   "1\n",
			errs:  []string{"<stdin>:1:25: + needs equal shapes"},
		},
		{
			name:  "commands without their colon",
			input: "exit\nquit()\nhelp(bfs)\nhelp\nexit = 1;\nexit\nprintM(exit)",
			out:   "1\n",
			errs:  []string{"<stdin>:1: commands start with a colon; type :quit", "<stdin>:2:", "<stdin>:3: commands start with a colon; type :doc bfs", "<stdin>:4:"},
		},
		{name: "several results", input: "def f(a, b = 2) { return a, b; }\nx, y = f(1)\nx, y = y, x\nprintM([x, y][0, :])", out: "2 1\n"},
		{name: "read", input: "x = read();\nprintM(1);", out: "1\n", errs: []string{"<stdin>:1:5: there is no input"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			var out, errOut strings.Builder
			err := runPiped(strings.NewReader(c.input), &out, &errOut)
			if out.String() != c.out {
				t.Errorf("printed %q, want %q", &out, c.out)
			}
			messages := slices.DeleteFunc(strings.Split(errOut.String(), "\n"), func(line string) bool {
				return !strings.HasPrefix(line, inputName)
			})
			if !slices.EqualFunc(messages, c.errs, strings.HasPrefix) || (err != nil) != (len(c.errs) > 0) {
				t.Errorf("returned %v after\n%s\nwant %q", err, &errOut, c.errs)
			}
		})
	}
}

func typeLine(ctx context.Context, s *session, line string) error {
	return s.enter(ctx, piece{lines: []string{line}})
}

func TestShownValues(t *testing.T) {
	var out strings.Builder
	s := newSession(&out)
	s.interactive = true
	for _, step := range [][2]string{
		{"x = [1, 2]", ""},
		{"x; x^T", "1 2\n1\n2\n"},
		{"x++", ""},
		{"[]", ""},
		{"range(0)", "0x1 with no entries\n"},
		{"print('a'); 1", "a\n1\n"},
		{"toString(x)", "2 3\n"},
		{"s = 'hi'; s := '!'; s", "hi!\n"},
		{":vars", "s  int 3x1  \"hi!\"\nx  int 1x2  2 non-zero\n"},
		{"s[0] = 1; s^T; s", "1 105 33\n1\n105\n33\n"},
		{"1 / 3", "0.333333333333333\n"},
		{"full(2000:1, 1 / 3)", "2000x1 with 2000 non-zeros\n" + strings.Repeat("0.3333\n", 8) + "...\n"},
		{"Zero(2000:1)", "2000x1 with 0 non-zeros\n" + strings.Repeat("0\n", 8) + "...\n"},
	} {
		out.Reset()
		if err := typeLine(t.Context(), s, step[0]); err != nil || out.String() != step[1] {
			t.Errorf("%s showed %q, %v; want %q", step[0], &out, err, step[1])
		}
	}
}

// A canceller interrupts a program once that has printed something.
type canceller context.CancelFunc

func (cancel canceller) Write(p []byte) (int, error) {
	cancel()
	return len(p), nil
}

func TestInterruptUndoesTheStatement(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	s := newSession(canceller(cancel))
	if err := typeLine(ctx, s, "v = [1; 2]; while (1) { v[0]++; printM(v); }"); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want an interruption", err)
	}
	if err := typeLine(t.Context(), s, "if (v != [1; 2]) error('v is %v', v);"); err != nil {
		t.Error(err)
	}
}

func TestCompletion(t *testing.T) {
	s := newSession(new(strings.Builder))
	if err := typeLine(t.Context(), s, "def triple(x) {} trips = 1; semiring mine(min, max, inf, 0);"); err != nil {
		t.Fatal(err)
	}
	for typed, want := range map[string]string{ // $ is the cursor
		"'é' : trip$(1)":  "'é' : [triple trips](1)",
		"#min$":           "[#mine #minmax #minplus]",
		":v$":             "[:vars]",
		":doc pageRankU$": ":doc [pageRankUntil]",
		"a:whi$":          "a:[while]",
		"$x":              "[    ]x",
	} {
		before, after, _ := strings.Cut(typed, "$")
		head, choices, tail := s.complete(before+after, len([]rune(before)))
		if got := fmt.Sprintf("%s%v%s", head, choices, tail); got != want {
			t.Errorf("%s completes to %s, want %s", typed, got, want)
		}
	}
}

func TestHistoryKeepsTheLatestLines(t *testing.T) {
	h := history(filepath.Join(t.TempDir(), "new", "history"))
	for i := range liner.HistoryLimit + 2 {
		h.add(fmt.Sprint(i))
	}
	h.load()
	h.add("last")
	if lines := h.load(); len(lines) != liner.HistoryLimit || lines[0] != "3" || lines[len(lines)-1] != "last" {
		t.Errorf("got %d lines, from %q to %q", len(lines), lines[0], lines[len(lines)-1])
	}
}
