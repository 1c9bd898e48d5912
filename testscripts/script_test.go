// Package testscripts tests the bl2go command from the outside, as users run it.
//
// Each file in testdata is a transcript, in the language of
// github.com/rogpeppe/go-internal/testscript with the commands below added. They
// run offline, without cgo and with an empty module cache. They share Go's build
// cache and trim paths, so that one compiled runtime serves nearly all of them.
// Those that compile it again, or compile bl2go, are in testdata/packaging,
// those that build for other systems in testdata/ports, and those for a GPU in
// testdata/device. -short leaves out the race detector and the coverage tools.
package testscripts

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/rogpeppe/go-internal/testscript"
)

var (
	bl2go       string   // the executable
	environment []string // what every test adds to its own
	hasCgo      bool
	checkout    fstest.MapFS
)

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "testscripts-")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	if err := prepare(dir); err != nil {
		panic(err)
	}
	m.Run()
}

// goOutput returns what the go command prints, in the checkout.
func goOutput(env []string, args ...string) (string, error) {
	var complaints strings.Builder
	cmd := exec.Command("go", args...)
	cmd.Dir, cmd.Env, cmd.Stderr = "..", append(os.Environ(), env...), &complaints
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", args[0], err, &complaints)
	}
	return strings.TrimSpace(string(out)), nil
}

func prepare(dir string) error {
	settings, err := goOutput(nil, "env", "GOCACHE", "GOMODCACHE", "GOEXE", "GOROOT", "CGO_ENABLED")
	if err != nil {
		return err
	}
	setting := strings.Split(settings, "\n")
	hasCgo = setting[4] == "1"
	bin, home := filepath.Join(dir, "bin"), filepath.Join(dir, "home")
	bl2go = filepath.Join(bin, "bl2go"+setting[2])
	build := []string{"CGO_ENABLED=0", "GOFLAGS=-trimpath -buildvcs=false"}
	if _, err := goOutput(build, "build", "-o", bl2go, "./cmd/bl2go"); err != nil {
		return err
	}
	path := []string{bin, filepath.Join(setting[3], "bin"), os.Getenv("PATH")}
	environment = append(build,
		"PATH="+strings.Join(path, string(os.PathListSeparator)),
		"HOME="+home, "XDG_CACHE_HOME="+home, "XDG_CONFIG_HOME="+home, "LocalAppData="+home, "AppData="+home,
		"GOPROXY=off", "GOTOOLCHAIN=local", "GOTRACEBACK=",
		"GOCACHE="+setting[0], "GOMODCACHE="+filepath.Join(dir, "modules"),
		"PLATFORM="+runtime.GOOS+"/"+runtime.GOARCH, "BL2GO="+bl2go, "GO_WASM="+filepath.Join(setting[3], "lib", "wasm"),
		"DOWNLOADED_MODULES="+setting[1])
	// Otherwise go leaves a process that writes to home while that is being removed.
	_, err = goOutput(environment, "telemetry", "off")
	return err
}

var scripts = flag.String("scripts", "testdata", "the folder of scripts to run")

func TestScripts(t *testing.T) {
	checkout = snapshot(t)
	testscript.Run(t, testscript.Params{
		Dir: *scripts,
		Setup: func(env *testscript.Env) error {
			for _, setting := range environment {
				name, value, _ := strings.Cut(setting, "=")
				env.Setenv(name, value)
			}
			return nil
		},
		Condition: func(name string) (bool, error) {
			_, noPoCL := os.Stat("/etc/OpenCL/vendors/pocl.icd")
			holds, known := map[string]bool{"cgo": hasCgo, "pocl": noPoCL == nil, "root": os.Getuid() == 0}[name]
			if !known {
				return false, fmt.Errorf("unknown condition %q", name)
			}
			return holds, nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"bl2go":       positive(func(ts *testscript.TestScript, args []string) { status(ts, append([]string{"0", bl2go}, args...)) }),
			"status":      positive(status),
			"checkout":    positive(writeCheckout),
			"repeat":      positive(repeat),
			"staticcheck": positive(staticcheck),
			"empty":       positive(empty),
		},
	})
}

// notCopied names the folders that building bl2go does not need.
var notCopied = []string{".git", "bin", "dist", "bench", "testdata", "node_modules"}

// snapshot reads the checkout. Doing so in a test also tells go test that its
// cached result depends on these files.
func snapshot(t *testing.T) fstest.MapFS {
	root, files := os.DirFS(".."), make(fstest.MapFS)
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains(notCopied, entry.Name()):
			return fs.SkipDir
		case name == ".git": // in a worktree it is a file, whose copy would lead git back to the real repository
		case entry.Type().IsRegular():
			files[name] = new(fstest.MapFile)
			files[name].Data, err = fs.ReadFile(root, name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// positive adapts a command that cannot follow a "!".
func positive(command func(*testscript.TestScript, []string)) func(*testscript.TestScript, bool, []string) {
	return func(ts *testscript.TestScript, negated bool, args []string) {
		if negated {
			ts.Fatalf("this command cannot be negated; use status")
		}
		command(ts, args)
	}
}

// status N program args... runs a program, which must exit with that status.
func status(ts *testscript.TestScript, args []string) {
	got, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("the exit status is %d, want %s", got, args[0])
	}
}

// checkout dir copies bl2go's source there.
func writeCheckout(ts *testscript.TestScript, args []string) {
	ts.Check(os.CopyFS(ts.MkAbs(args[0]), checkout))
}

// repeat file N text... writes a file of each text N times, with Go's escapes.
func repeat(ts *testscript.TestScript, args []string) {
	var contents []byte
	for pair := args[1:]; len(pair) > 0; pair = pair[2:] {
		count, err := strconv.Atoi(pair[0])
		ts.Check(err)
		text, err := strconv.Unquote(`"` + pair[1] + `"`)
		ts.Check(err)
		contents = append(contents, strings.Repeat(text, count)...)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), contents, 0o666))
}

// staticcheck args... runs the version that go.mod pins, which must find nothing.
func staticcheck(ts *testscript.TestScript, args []string) {
	tool, err := goOutput(nil, "tool", "-n", "staticcheck")
	ts.Check(err)
	if cache, err := os.UserCacheDir(); err == nil {
		ts.Setenv("STATICCHECK_CACHE", filepath.Join(cache, "staticcheck"))
	}
	ts.Check(ts.Exec(tool, args...))
}

// empty dir checks that a folder holds nothing.
func empty(ts *testscript.TestScript, args []string) {
	entries, err := os.ReadDir(ts.MkAbs(args[0]))
	ts.Check(err)
	if len(entries) > 0 {
		ts.Fatalf("%s holds %v", args[0], entries)
	}
}
