// Package gobatch builds many generated programs with one go build, for tests.
// Linking takes most of the time for a small program, so each becomes a package
// of one executable, which an environment variable tells which to run.
package gobatch

import (
	"bytes"
	"fmt"
	"go/format"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	module   = "github.com/blastoff-lang/bl2go"
	selector = "GOBATCH_PROGRAM"
)

// Programs are built programs, by name.
type Programs struct {
	dir, executable string
	settings        []string
}

// Build builds the generated Go programs, and checks that gofmt would leave them alone.
func Build(t testing.TB, programs map[string][]byte) *Programs {
	t.Helper()
	p := &Programs{dir: t.TempDir()}
	p.executable = filepath.Join(p.dir, "programs.exe")
	write := func(name, text string) {
		path := filepath.Join(p.dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	var imports, cases strings.Builder
	for k, name := range slices.Sorted(maps.Keys(programs)) {
		if formatted, err := format.Source(programs[name]); err != nil || !bytes.Equal(formatted, programs[name]) {
			t.Errorf("%s is not as gofmt would have it: %v", name, err)
		}
		code := strings.Replace(string(programs[name]), "\npackage main\n", fmt.Sprintf("\npackage p%d\n", k), 1)
		write(fmt.Sprintf("p%d/program.go", k), code)
		write(fmt.Sprintf("p%d/start.go", k), fmt.Sprintf("package p%d\n\nvar Start = main\n", k))
		fmt.Fprintf(&imports, "import \"batch/p%d\"\n", k)
		fmt.Fprintf(&cases, "case %q: p%d.Start()\n", name, k)
	}
	write("main.go", fmt.Sprintf("package main\nimport \"os\"\n%sfunc main() { switch os.Getenv(%q) {\n%sdefault: os.Exit(99) } }\n", &imports, selector, &cases))
	root := strings.TrimSpace(run(t, "", "list", "-m", "-f", "{{.Dir}}", module))
	write("go.mod", fmt.Sprintf("module batch\ngo 1.26\nrequire %s v0.0.0\nreplace %[1]s => %q\n", module, root))
	// Go's optimiser would take most of the time, and only the kernels need it.
	run(t, p.dir, "build", "-mod=mod", "-gcflags=batch/...=-N -l -dwarf=false", "-ldflags=-s -w", "-o", p.executable)
	return p
}

// Vet runs go vet on the programs.
func (p *Programs) Vet(t testing.TB) {
	t.Helper()
	run(t, p.dir, "vet", "./...")
}

// With returns the same programs, to be run with a setting such as "NAME=value" in their environment.
func (p *Programs) With(setting string) *Programs {
	return &Programs{p.dir, p.executable, append(slices.Clip(p.settings), setting)}
}

// Command returns the command that runs a program.
func (p *Programs) Command(name string, args ...string) *exec.Cmd {
	cmd := Command(p.executable, args...)
	cmd.Env = append(append(cmd.Env, p.settings...), selector+"="+name)
	return cmd
}

func run(t testing.TB, dir string, args ...string) string {
	t.Helper()
	cmd := exec.Command("go", args...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), Settings()...)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("go %s: %v\n%s", args[0], err, out)
	}
	return string(out)
}
