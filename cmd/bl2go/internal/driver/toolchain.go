package driver

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/bundle"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interrupt"
)

// isolation overrides the settings that are meant for the user's own modules.
// None is empty, since that would let the value saved by go env -w through.
var isolation = []string{
	"GO111MODULE=on", "GOFLAGS=-mod=mod", "GOWORK=off", "GOTOOLCHAIN=local", "CGO_ENABLED=0",
}

// A toolchain is the go command, set up to work in one folder.
type toolchain struct {
	path, folder string
	env          []string
	language     string // its version of Go, such as 1.26
	suffix       string // of the executables that it makes
}

// release picks the version out of what development and vendors' builds report.
var release = regexp.MustCompile(`go1\.\d+`)

func findToolchain(ctx context.Context, dir string, parts bundle.Parts, env []string) (toolchain, error) {
	path, err := exec.LookPath("go")
	if err != nil {
		return toolchain{}, needGo("there is no go command on the PATH")
	}
	// What go itself leaves behind when it is interrupted then goes with dir.
	scratch := []string{"GOTMPDIR=" + dir}
	if len(parts) == 0 {
		scratch = append(scratch, "GOPROXY=off", "GOMODCACHE="+filepath.Join(dir, "modules"))
	}
	t := toolchain{path: path, folder: dir, env: slices.Concat(os.Environ(), isolation, scratch, env)}
	reply, err := t.run(ctx, "env", "-json", "GOVERSION", "GOCACHE", "GOEXE")
	var settings struct{ GOVERSION, GOCACHE, GOEXE string }
	if err == nil {
		err = json.Unmarshal(reply, &settings)
	}
	if err != nil {
		return t, needGo(fmt.Sprintf("%s does not work (%v)", path, err))
	}
	found := release.FindString(settings.GOVERSION)
	if version.Compare(found, "go"+bundle.GoVersion) < 0 {
		return t, needGo(strings.TrimSpace(path + " is the older " + settings.GOVERSION))
	}
	if version.Compare(found, version.Lang("go"+parts.GoVersion())) < 0 {
		return t, fmt.Errorf("savePlot needs Go %s or later to compile, and %s is %s; do without: bl2go run -interp prog.bl", parts.GoVersion(), path, settings.GOVERSION)
	}
	t.language, t.suffix = strings.TrimPrefix(found, "go"), settings.GOEXE
	if !writable(settings.GOCACHE) {
		t.env = append(t.env, "GOCACHE="+filepath.Join(dir, "cache"))
	}
	return t, nil
}

func needGo(problem string) error {
	return fmt.Errorf("compiling needs Go %s or later, but %s; install it from https://go.dev/dl, or do without: bl2go run -interp prog.bl",
		bundle.GoVersion, problem)
}

func writable(dir string) bool {
	if !filepath.IsAbs(dir) || os.MkdirAll(dir, 0o777) != nil {
		return false
	}
	probe, err := os.CreateTemp(dir, "bl2go-")
	if err != nil {
		return false
	}
	probe.Close()
	return os.Remove(probe.Name()) == nil
}

func (t toolchain) build(ctx context.Context, flags ...string) error {
	_, err := t.run(ctx, slices.Concat([]string{"build", "-trimpath", "-buildvcs=false"}, flags, []string{"."})...)
	return err
}

// run returns what the go command prints.
func (t toolchain) run(ctx context.Context, args ...string) ([]byte, error) {
	var complaints bytes.Buffer
	cmd := interrupt.Command(ctx, t.path, args...)
	cmd.Dir, cmd.Env, cmd.Stderr = t.folder, t.env, &complaints
	reply, err := cmd.Output()
	if err != nil {
		// Not wrapped: an *exec.ExitError from this package is the program's.
		return nil, fmt.Errorf("go %s: %v\n%s", args[0], err, bytes.TrimSpace(complaints.Bytes()))
	}
	return reply, nil
}
