package released

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/internal/gobatch"
)

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func releases(t *testing.T) []string {
	found := must(filepath.Glob("testdata/v*"))
	if len(found) == 0 {
		t.Fatal("no release is recorded")
	}
	return found
}

// output returns what a command prints. It must succeed.
func output(t *testing.T, dir string, env []string, name string, args ...string) []byte {
	t.Helper()
	var complaints strings.Builder
	cmd := exec.Command(name, args...)
	cmd.Dir, cmd.Env, cmd.Stderr = dir, append(os.Environ(), env...), &complaints
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", name, args[0], err, &complaints)
	}
	return out
}

// build compiles each program of a release with the runtime in checkout. It returns
// a folder with the executables in bin, and the files that they read.
func build(t *testing.T, release, checkout string) (dir string) {
	dir = t.TempDir()
	check(os.CopyFS(dir, os.DirFS(release)))
	goMod := fmt.Sprintf("module released\ngo 1.24\nrequire %s v0.0.0\nreplace %[1]s => %q\n", module, must(filepath.Abs(checkout)))
	check(os.WriteFile(filepath.Join(dir, "go.mod"), []byte(goMod), 0o666))
	output(t, dir, gobatch.Settings(), "go", "build", "-mod=mod", "-ldflags=-s -w", "-o", "bin/", "./...")
	return dir
}

// transcript runs a program in dir, and returns what it printed and why it failed, if it did.
func transcript(cmd *exec.Cmd, dir, name string) string {
	if name == "loading" {
		for _, folder := range []string{"saved", "formats"} {
			for _, file := range must(os.ReadDir(filepath.Join(dir, folder))) {
				cmd.Args = append(cmd.Args, folder+"/"+file.Name())
			}
		}
	}
	var complaints strings.Builder
	cmd.Dir, cmd.Stdin, cmd.Stderr = dir, strings.NewReader("4 5.5"), &complaints
	out, err := cmd.Output()
	if err == nil {
		return string(out)
	}
	// Notes may come before the error, and its source line and a caret come after it.
	lines := strings.Split(strings.TrimSpace(complaints.String()), "\n")
	return fmt.Sprintf("%s%v: %s\n", out, err, lines[max(0, len(lines)-3)])
}

func expectTranscript(t *testing.T, cmd *exec.Cmd, dir, name string) {
	t.Helper()
	want := strings.Split(string(must(os.ReadFile(filepath.Join(dir, name, "transcript.txt")))), "\n")
	got := strings.Split(transcript(cmd, dir, name), "\n")
	for k := range max(len(got), len(want)) {
		if k >= min(len(got), len(want)) || got[k] != want[k] {
			t.Errorf("%s departs from its transcript at line %d: %q", name, k+1, got[min(k, len(got)-1):min(k+3, len(got))])
			return
		}
	}
}

func TestReleasedCodeAndFiles(t *testing.T) {
	// Today's compiler is held to the same transcripts, and so to the same files.
	today := map[string][]byte{}
	for _, name := range []string{"everything", "loading"} {
		tree := must(frontend.Load(must(source.ReadFile("testdata/source/" + name + ".bl"))))
		today[name] = must(gobatch.Compile(tree, "testdata/source"))
	}
	recompiled := gobatch.Build(t, today)

	for _, release := range releases(t) {
		t.Run(filepath.Base(release), func(t *testing.T) {
			dir := build(t, release, "../..")
			for _, name := range programs {
				expectTranscript(t, gobatch.Command(filepath.Join(dir, "bin", name)), dir, name)
			}
			for name := range today {
				expectTranscript(t, recompiled.Command(name), dir, name)
			}
		})
	}
}
