package library_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/emit"
	"github.com/blastoff-lang/bl2go/emit/emittest"
	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/internal/gobatch"
)

// TestLibrary is one test so that all its parts share one go build.
func TestLibrary(t *testing.T) {
	programs := map[string][]byte{
		"mistakes":   compile(t, mistakesProgram()),
		"published":  compile(t, publishedProgram),
		"answers":    compile(t, answersProgram(t)),
		"examples":   compile(t, examplesProgram()),
		"models":     compile(t, modelsProgram()),
		"invariance": compile(t, invarianceProgram(t)),
		"file":       compile(t, driver("load(arg(1))")),
	}
	for _, g := range literalGraphs() {
		programs[g.name] = compile(t, driver(g.literal()))
	}
	built := gobatch.Build(t, programs)

	for name, test := range map[string]func(*testing.T, *gobatch.Programs){
		"algorithms":             testAlgorithms,
		"path counts":            testHugePathCounts,
		"mistakes":               testMistakes,
		"units and numbering":    testInvariance,
		"examples":               testExamples,
		"models":                 testModels,
		"peers on random graphs": testPeersOnRandomGraphs,
		"peers on real graphs":   testPeersOnRealGraphs,
		"LDBC":                   testLDBC,
		"ranks":                  testRanks,
		"without gathering":      testWithoutGathering,
		"real graphs":            testRealGraphs,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, built)
		})
	}
}

func compile(t *testing.T, text string) []byte { return compileWith(t, text, emit.Options{}) }

func compileWith(t *testing.T, text string, options emit.Options) []byte {
	t.Helper()
	tree, err := frontend.Load(&source.File{Name: "test.bl", Text: text})
	if err != nil {
		t.Fatal(err)
	}
	code, err := emittest.Compile(tree, options)
	if err != nil {
		t.Fatal(err)
	}
	return code
}

// run returns what a program prints, and the first line of its error if it fails.
func run(t *testing.T, built *gobatch.Programs, name string, args ...string) (stdout, failure string) {
	t.Helper()
	var out, errs strings.Builder
	cmd := built.Command(name, args...)
	cmd.Stdout, cmd.Stderr = &out, &errs
	err := cmd.Run()
	if err != nil && cmd.ProcessState.ExitCode() != 1 || (err == nil) != (errs.Len() == 0) {
		t.Fatalf("%s %q: %v\n%s", name, args, err, &errs)
	}
	failure, _, _ = strings.Cut(errs.String(), "\n")
	return out.String(), failure
}

// table returns the numbers on each line of text.
func table(t *testing.T, text string) (rows [][]float64) {
	t.Helper()
	for line := range strings.Lines(text) {
		var row []float64
		for word := range strings.FieldsSeq(line) {
			x, err := strconv.ParseFloat(word, 64)
			if err != nil {
				t.Fatal(err)
			}
			row = append(row, x)
		}
		rows = append(rows, row)
	}
	return rows
}

// driver returns a program that prints the size and the non-zero entries of
// algorithm number arg(0) on a graph. The arguments from arg(2) on are x.
func driver(graph string) string {
	var text strings.Builder
	fmt.Fprintf(&text, `
		G = %s;
		x = Zero(0:1);
		for (k in range(2, argc())) x := toNumber(arg(k));
		chosen = toNumber(arg(0));
	`, graph)
	for k, a := range algorithms {
		fmt.Fprintf(&text, "if (chosen == %d) result = %s;\n", k, a.call)
	}
	return text.String() + "printM(|result|^T); printM(edges(result));"
}
