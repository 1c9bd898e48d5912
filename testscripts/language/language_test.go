// Package language_test runs BLAStoff programs as a user would, compiled and optimised.
//
// Each script in testdata covers one topic. Besides testscript's own commands it has:
//
//	[!] run prog.bl [arg ...] [<input]   runs a program, for stdout, stderr and cmp to examine
//	prints prog.bl [arg ...] [<input]    the program prints what its //> comments say, and so does the oracle
//	fails prog.bl                        given the argument k, it stops as its k-th ^ comment says
//	refused prog.bl [imported.bl ...]    the compiler reports exactly the ^ comments of those files
//
// In a //> comment, "; " separates lines. A ^ comment points at a place in the
// nearest line of code above it, and gives the message:
//
//	printM(I(2)); //> 1 0; 0 1
//	x = A[9];
//	//   ^ row 9 is out of range for a 2x2 matrix
package language_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/internal/gobatch"
	"github.com/blastoff-lang/bl2go/internal/oracle"
)

var runsProgram = regexp.MustCompile(`(?m)^(?:! )?(?:run|prints|fails) (\S+)`)

func TestScripts(t *testing.T) {
	scripts, err := filepath.Glob("testdata/*.txtar")
	if err != nil {
		t.Fatal(err)
	}
	programs := make(map[string][]byte)
	for _, script := range scripts {
		archive, err := txtar.ParseFile(script)
		if err != nil {
			t.Fatal(err)
		}
		dir := t.TempDir()
		if err := txtar.Write(archive, dir); err != nil {
			t.Fatal(err)
		}
		for _, match := range runsProgram.FindAllStringSubmatch(string(archive.Comment), -1) {
			name := strings.TrimSuffix(filepath.Base(script), ".txtar") + "/" + match[1]
			if programs[name] != nil {
				continue
			}
			if code, err := compile(dir, match[1]); err != nil {
				t.Errorf("%s: %v", name, err)
			} else {
				programs[name] = code
			}
		}
	}
	c := commands{gobatch.Build(t, programs)}
	c.built.Vet(t)
	testscript.Run(t, testscript.Params{
		Files: scripts,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"run":     c.run,
			"prints":  positive(c.prints),
			"fails":   positive(c.fails),
			"refused": positive(refused),
		},
	})
}

func positive(command func(*testscript.TestScript, []string)) func(*testscript.TestScript, bool, []string) {
	return func(ts *testscript.TestScript, negated bool, args []string) {
		if negated || len(args) == 0 {
			ts.Fatalf("this command needs a program, and cannot be negated")
		}
		command(ts, args)
	}
}

type commands struct{ built *gobatch.Programs }

// input reads the words that follow a program's name.
func input(ts *testscript.TestScript, words []string) oracle.Input {
	if last := len(words) - 1; last >= 0 && strings.HasPrefix(words[last], "<") {
		return oracle.Input{Args: words[:last], Stdin: ts.ReadFile(words[last][1:])}
	}
	return oracle.Input{Args: words}
}

func (c commands) execute(ts *testscript.TestScript, program string, in oracle.Input) outcome {
	got, err := execute(c.built.Command(ts.Name()+"/"+program, in.Args...), ts.MkAbs("."), in.Stdin)
	ts.Check(err)
	return got
}

func (c commands) run(ts *testscript.TestScript, negated bool, args []string) {
	got, want := c.execute(ts, args[0], input(ts, args[1:])), 0
	fmt.Fprint(ts.Stdout(), got.stdout)
	fmt.Fprint(ts.Stderr(), got.stderr)
	if negated {
		want = 1
	}
	if got.status != want {
		ts.Fatalf("the exit status is %d, want %d", got.status, want)
	}
}

func (c commands) prints(ts *testscript.TestScript, args []string) {
	in, want := input(ts, args[1:]), printedLines(ts.ReadFile(args[0]))
	got := c.execute(ts, args[0], in)
	if problem := want.differences(got.stdout); problem != "" || got.status != 0 || got.stderr != "" {
		ts.Fatalf("exit status %d\n%s%s", got.status, problem, got.stderr)
	}
	tree, err := load(ts.MkAbs(args[0]))
	ts.Check(err)
	stdout, err := oracle.Run(tree, in)
	ts.Check(err)
	if problem := want.differences(stdout); problem != "" {
		ts.Fatalf("the oracle disagrees:\n%s", problem)
	}
}

// fails also checks that what was printed before the error is kept, that
// standard error has nothing else, and that no case lacks its comment.
func (c commands) fails(ts *testscript.TestScript, args []string) {
	const before = "before\n"
	var wants []outcome
	for _, report := range reports(args[0], ts.ReadFile(args[0])) {
		wants = append(wants, outcome{before, report + "\n", 1})
	}
	var problems strings.Builder
	for k, want := range append(wants, outcome{stdout: before}) {
		if got := c.execute(ts, args[0], oracle.Input{Args: []string{strconv.Itoa(k)}}); got != want {
			fmt.Fprintf(&problems, "case %d gives %v\nwant %v\n", k, got, want)
		}
	}
	if problems.Len() > 0 {
		ts.Fatalf("%s", &problems)
	}
}

func refused(ts *testscript.TestScript, args []string) {
	dir := ts.MkAbs(".")
	var diagnostics source.Diagnostics
	if _, err := compile(dir, args[0]); !errors.As(err, &diagnostics) {
		ts.Fatalf("want errors in the source, got %v", err)
	}
	var got []string
	for _, d := range diagnostics.Sorted() {
		got = append(got, strings.ReplaceAll(d.String(), dir+string(os.PathSeparator), ""))
	}
	var want []string
	for _, file := range args {
		want = append(want, reports(file, ts.ReadFile(file))...)
	}
	if got, want := strings.Join(got, "\n"), strings.Join(want, "\n"); got != want {
		ts.Fatalf("the errors are\n%s\nwant\n%s", got, want)
	}
}
