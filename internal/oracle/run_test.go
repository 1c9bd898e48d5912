package oracle

import (
	"errors"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

func run(t *testing.T, text string, in Input) (string, error) {
	t.Helper()
	p, err := frontend.Load(&source.File{Name: "t.bl", Text: text})
	if err != nil {
		t.Fatalf("%s\n%v", text, err)
	}
	return Run(p, in)
}

// show prints a matrix on one line, as its kind, shape and entries. Going
// through id hides a shape from the checker.
const prelude = `def show(x) {
	printf("%s%dx%d", where(x[[], []] : 9007199254740993 .== 9007199254740992, 'f', 'i'), rows(x), cols(x));
	for (row in x) for (e in row^T) printf(" %v", e);
	print("\n");
}
def id(x) { return x; }
`

// TestTranscripts runs each line `program ==> result` of the files in testdata.
// The program's last expression, after any `;;`, is shown; a result that starts
// with ! is a part of the error, and | stands for a line break.
func TestTranscripts(t *testing.T) {
	for _, name := range []string{"operators", "builtins", "programs"} {
		data, err := os.ReadFile("testdata/" + name + ".txt")
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(data)) {
			program, want, ok := strings.Cut(strings.TrimSpace(line), " ==> ")
			if !ok {
				continue
			}
			setup, last, ok := strings.Cut(program, " ;; ")
			if !ok {
				setup, last = "", program
			}
			got, err := run(t, prelude+setup+"\nshow("+last+");", Input{Args: []string{"12", "ab"}, Stdin: " 1\n-2.5 "})
			got = strings.ReplaceAll(strings.TrimSpace(got), "\n", "|")
			if message, fails := strings.CutPrefix(want, "!"); fails {
				if err == nil || !strings.Contains(err.Error(), message) {
					t.Errorf("%s\ngot %s, %v; want the error %q", program, got, err, message)
				}
			} else if err != nil || got != want {
				t.Errorf("%s\ngot  %s, %v\nwant %s", program, got, err, want)
			}
		}
	}
}

func TestSpecificationExamples(t *testing.T) {
	page, err := os.ReadFile("../../docs/language.md")
	if err != nil {
		t.Fatal(err)
	}
	examples := regexp.MustCompile("```blastoff\n([^`]*)```\n```output\n([^`]*)```").FindAllStringSubmatch(string(page), -1)
	if len(examples) == 0 {
		t.Fatal("found no examples")
	}
	for _, example := range examples {
		if got, err := run(t, example[1], Input{}); err != nil || got != example[2] {
			t.Errorf("%sgot %q, %v; want %q", example[1], got, err, example[2])
		}
	}
}

func TestErrorPositions(t *testing.T) {
	// Each program fails where its $ is.
	for _, marked := range []string{
		"x = range(argc() + 2); x $+ 1;",
		"x = range(argc()); x$[0];",
		"x = range(argc()); x[0] $= 1;",
		"x = [1, $range(argc())];",
		"if (argc()) x = 1; y = 1 + $x;",
		"def f(x) { return $mod(1, x); } f(argc());",
		"x = 1 + $One(argc() - 1);",
		"x = $map(fn(e) => range(e), argc());",
		"x = map(fn(e) => $div(1, e), argc());",
		"def two(a, b) { return range(argc() + 2); } semiring s(two, two, 0, 1); #s; x = 2 $+ 3;",
	} {
		_, err := run(t, "printM(1); "+strings.Replace(marked, "$", "", 1), Input{})
		want := len("printM(1); ") + strings.Index(marked, "$") + 1
		if located, ok := errors.AsType[*Error](err); !ok || located.Pos.File.Name != "t.bl" || int(located.Pos.Col) != want {
			t.Errorf("%s\ngot %v, want an error in column %d", marked, err, want)
		}
	}
}

func TestGivingUp(t *testing.T) {
	for _, test := range []struct {
		program  string
		maxSteps int
		want     error
	}{
		{"while (1) ;", 1000, ErrTooLong},
		{"def f() { return f(); } f();", 0, ErrTooLong},
		{"Zero(1001);", 0, ErrTooLong},
		{"clock();", 0, ErrUnsupported},
		{"load('a.mtx');", 0, ErrUnsupported},
	} {
		stdout, err := run(t, "printM(1); "+test.program, Input{MaxSteps: test.maxSteps})
		if stdout != "1\n" || !errors.Is(err, test.want) {
			t.Errorf("%s\ngot %q, %v; want what was printed and %v", test.program, stdout, err, test.want)
		}
	}
}
