package examples_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/emit"
	"github.com/blastoff-lang/bl2go/emit/emittest"
	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/format"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/internal/gobatch"
)

var usage = regexp.MustCompile(`(?m)^// +(bl2go run examples/(\S+)(.*))$`)

// TestExamples runs the commands in each example's opening comment from the
// root of the repository, and compares with the transcript in testdata.
func TestExamples(t *testing.T) {
	names, err := filepath.Glob("*.bl")
	if err != nil || len(names) == 0 {
		t.Fatalf("no examples: %v", err)
	}
	programs, index := make(map[string][]byte), read(t, "README.md")
	for _, name := range names {
		programs[name] = compile(t, name)
		if !strings.Contains(index, "]("+name+")") {
			t.Errorf("README.md does not list %s", name)
		}
	}
	built := gobatch.Build(t, programs)
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			var got strings.Builder
			for _, command := range usage.FindAllStringSubmatch(read(t, name), -1) {
				got.WriteString("$ " + command[1] + "\n")
				cmd := built.Command(command[2], strings.Fields(command[3])...)
				cmd.Dir, cmd.Stdout, cmd.Stderr = "..", &got, &got
				if err := cmd.Run(); err != nil {
					t.Errorf("%s: %v", command[1], err)
				}
			}
			if want := read(t, "testdata/"+strings.TrimSuffix(name, ".bl")+".out"); got.String() != want {
				t.Errorf("got\n%swant\n%s", &got, want)
			}
		})
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// compile also checks the example's layout.
func compile(t *testing.T, name string) []byte {
	t.Helper()
	file := &source.File{Name: name, Text: read(t, name)}
	tree, err := frontend.Load(file)
	if err != nil {
		t.Fatal(err)
	}
	if string(format.File(tree.Files[0])) != file.Text {
		t.Errorf("%s is not as bl2go fmt would have it", name)
	}
	code, err := emittest.Compile(tree, emit.Options{Dir: ""})
	if err != nil {
		t.Fatal(err)
	}
	return code
}
