package language_test

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/blastoff-lang/bl2go/emit"
	"github.com/blastoff-lang/bl2go/emit/emittest"
	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

func load(path string) (*ast.Program, error) {
	file, err := source.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return frontend.Load(file)
}

// compile returns the Go for a program, whose run-time errors name files from dir.
func compile(dir, name string) ([]byte, error) {
	tree, err := load(filepath.Join(dir, name))
	if err != nil {
		return nil, err
	}
	return emittest.Compile(tree, emit.Options{Dir: dir})
}

type outcome struct {
	stdout, stderr string
	status         int
}

func (o outcome) String() string {
	return fmt.Sprintf("exit status %d after printing %q\n%s", o.status, o.stdout, o.stderr)
}

// execute returns an error only if cmd does not start.
func execute(cmd *exec.Cmd, dir, stdin string) (outcome, error) {
	var stdout, stderr strings.Builder
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = dir, strings.NewReader(stdin), &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		return outcome{}, err
	}
	return outcome{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}, nil
}
