// Package driver builds and runs generated programs with the go command.
//
// Each build happens in a temporary module of its own, whose one dependency is
// a copy of the runtime in the user's cache. The go command is told to ignore the
// network and whatever surrounds it, but for the modules that optional parts need.
// Paths are trimmed, so Go's build cache knows the runtime wherever it lies, and only the program itself is compiled anew.
package driver

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"

	"github.com/blastoff-lang/bl2go"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/bundle"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interrupt"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/output"
)

// A Linking is what goes into an executable besides the program.
type Linking struct {
	Formats bundle.Formats
	MPI     bool
	Parts   bundle.Parts
}

// Build compiles program into an executable for the system that GOOS and GOARCH
// name. path returns where it goes, given the suffix that executables have there.
func Build(ctx context.Context, program []byte, with Linking, path func(suffix string) string) error {
	w, err := newWorkspace(ctx, program, with)
	if err != nil {
		return err
	}
	defer w.remove()
	executable, err := filepath.Abs(path(w.suffix))
	if err != nil {
		return err
	}
	return w.build(ctx, "-o", executable)
}

// Run compiles program for this system and runs it on this process's standard
// streams: as that many ranks under MPI, or for 0 as a plain process. If the
// program fails, the error is an *exec.ExitError.
func Run(ctx context.Context, program []byte, with Linking, ranks int, args []string) (err error) {
	var launcher string
	if with.MPI = ranks > 0; with.MPI {
		if launcher, err = findMPI("MPIRUN", "mpirun"); err != nil {
			return err
		}
	}
	kept := placeFor(program, with)
	if cmd := command(ctx, string(kept), args); kept.exists() && cmd.Start() == nil {
		return cmd.Wait()
	}
	w, err := newWorkspace(ctx, program, with, "GOOS="+runtime.GOOS, "GOARCH="+runtime.GOARCH)
	if err != nil {
		return err
	}
	defer w.remove()
	executable := filepath.Join(w.dir, "program"+w.suffix)
	// Symbols are of no use here, and take a third of the time.
	if err := w.build(ctx, "-ldflags=-s -w", "-o", executable); err != nil {
		return err
	}
	kept.keep(executable)
	cmd := command(ctx, executable, args)
	if ranks > 0 {
		if cmd, err = launch(ctx, launcher, ranks, executable, args); err != nil {
			return err
		}
		cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	}
	if err := cmd.Start(); err != nil {
		return fmt.Errorf("%w; set GOTMPDIR to a folder that programs may run from, or use bl2go run -interp", err)
	}
	if runtime.GOOS == "linux" && ranks == 0 {
		w.remove() // the program no longer needs its file, and now not even SIGKILL leaves anything
	}
	return cmd.Wait()
}

func command(ctx context.Context, executable string, args []string) *exec.Cmd {
	cmd := interrupt.Command(ctx, executable, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	return cmd
}

// A workspace is the temporary module of one program.
type workspace struct {
	toolchain
	dir, runtimeDir string
}

func newWorkspace(ctx context.Context, program []byte, with Linking, env ...string) (*workspace, error) {
	runtimeFiles := bundle.ModuleWith(with.Formats)
	if with.MPI {
		settings, err := mpiSettings(ctx)
		if err != nil {
			return nil, err
		}
		env = append(env, settings...)
		runtimeFiles.AddMPI()
	}
	runtimeFiles.AddPartsToModule(with.Parts)
	dir, err := os.MkdirTemp(os.Getenv("GOTMPDIR"), "bl2go-")
	if err == nil {
		dir, err = filepath.Abs(dir)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot make a temporary folder to build in: %w", err)
	}
	w := &workspace{dir: dir}
	if w.toolchain, err = findToolchain(ctx, dir, with.Parts, env); err == nil {
		err = w.fill(program, runtimeFiles)
	}
	if err != nil {
		w.remove()
		return nil, err
	}
	return w, nil
}

func (w *workspace) fill(program []byte, runtimeFiles bundle.Files) (err error) {
	if w.runtimeDir, err = installRuntime(runtimeFiles, filepath.Join(w.dir, "runtime")); err != nil {
		return err
	}
	// Naming the toolchain's own version gives the program that version's defaults,
	// such as a number of threads that follows a container's limit.
	goMod := fmt.Appendf(nil, "module program\ngo %s\nrequire %s v0.0.0\nreplace %[2]s => %q\n",
		w.language, bundle.ModulePath, w.runtimeDir)
	return writeAll(w.dir, bundle.Files{"go.mod": goMod, "go.sum": []byte(bl2go.GoSum), "main.go": program})
}

func (w *workspace) remove() { os.RemoveAll(w.dir) }

// installRuntime returns the folder of the runtime's module: one in the user's
// cache, or else fallback. Every build checks every file and replaces it whole, so
// that needs no lock, and a cache that was partly cleaned out mends itself.
func installRuntime(files bundle.Files, fallback string) (string, error) {
	if dir := filepath.Join(cacheDir(), "runtime-"+files.Hash()); cacheDir() != "" && writeAll(dir, files) == nil {
		return dir, nil
	}
	return fallback, writeAll(fallback, files)
}

func writeAll(dir string, files bundle.Files) error {
	for name, text := range files {
		if err := output.ReplaceDerived(filepath.Join(dir, name), text); err != nil {
			return err
		}
	}
	return nil
}
